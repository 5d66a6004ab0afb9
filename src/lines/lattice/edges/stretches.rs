//! The pass `evaluate_stretches`: the points between two edges get the polynomial of the lines that reach them.

use std::ops::Range;

use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::vectorised::{has_copies, vectorised};
use crate::lanes::{Pair, Vector};
use crate::lines::lattice::cell::Cell;
use crate::lines::lattice::far::weights::CHUNK;
use crate::lines::memory::AnyBytes;
use crate::lines::tuning::FEW_CHUNK_POINTS;
use crate::lines::window::Window;

/// The most nodes in an edge cell.
const MOST_NODES: usize = 16;

/// What is needed to take the sums at the nodes of an edge cell to its points.
pub struct Frame {
    pub cell: Cell,
    pub order: &'static Order,
    /// The factor from the cohort's values to the caller's.
    pub unit: f64,
}

/// A chunk of lines, and the stretches between their edges. Each line has one stretch, which gets the running sum just
/// after that line.
#[repr(align(64))]
pub struct Stretches {
    /// For each stretch, the sum at each node of the lines that reach it. The coefficients of its polynomial later
    /// replace those sums.
    pub values: [f64; CHUNK * MOST_NODES],
    /// For each stretch, its line's position, centre and pedestal.
    pub positions: [usize; CHUNK],
    pub centers: [f64; CHUNK],
    pub pedestals: [f64; CHUNK],
    /// The [thresholds](super::threshold) of the edges, which ascend. Stretch j holds the points that are above
    /// threshold j, and not above threshold j + 1.
    pub thresholds: [f64; CHUNK + 1],
    /// How many stretches there are.
    pub len: usize,
}

// SAFETY: it holds only numbers.
unsafe impl AnyBytes for Stretches {}

impl Stretches {
    /// Adds the polynomials at those of `points` that lie in any of the stretches, and returns those points.
    pub fn evaluate_stretches(&mut self, frame: &Frame, window: &mut Window, points: Range<usize>) -> Range<usize> {
        let first_past = |edge: usize, points| window.first_from(points, self.thresholds[edge].next_up());
        let start = first_past(0, points.clone());
        let points = start..first_past(self.len, start..points.end);
        if points.is_empty() {
            return points;
        }
        let used = self.used_by(&window.grid[points.clone()]);
        self.fit_all(frame, used.clone());
        // The processor cannot foresee how many edges a vector of points spans, and loses time at the end of each. So
        // where the polynomials are short, vectors of twice the length are quicker.
        let (own, all) = (&*self, points.clone());
        vectorised!(Wide, |vector| match frame.order.len {
            4 if has_copies(vector) => own.add_at_points(Pair(vector, vector), frame, 4, used, window, all),
            8 if has_copies(vector) => own.add_at_points(Pair(vector, vector), frame, 8, used, window, all),
            len => own.add_at_points(vector, frame, len, used, window, all),
        });
        points
    }

    /// A range of stretches that holds all of `points`, of which there must be some. Where lines are much denser than
    /// the grid, a chunk has only a point or two, and most of its stretches can be skipped.
    fn used_by(&self, points: &[f64]) -> Range<usize> {
        if points.len() > FEW_CHUNK_POINTS {
            return 0..self.len;
        }
        let stretch = |point: f64| self.thresholds[1..self.len].partition_point(|&threshold| threshold < point);
        stretch(points[0])..stretch(points[points.len() - 1]) + 1
    }

    /// Replaces the sums of each `used` stretch by the coefficients of its polynomial.
    fn fit_all(&mut self, frame: &Frame, used: Range<usize>) {
        vectorised!(Four, |vector| match (frame.order.fixed::<4, _>(vector), frame.order.fixed::<8, _>(vector)) {
            (Some(order), _) => self.fit(vector, &order, used),
            (_, Some(order)) => self.fit(vector, &order, used),
            _ => self.fit(vector, frame.order, used),
        });
    }

    #[inline(always)]
    fn fit<V: Vector<Element = f64>>(&mut self, vector: V, order: &Order, used: Range<usize>) {
        let (mut terms, first) = (Terms::default(), vector.load(&[1.0, 0.0, 0.0, 0.0]));
        for j in used.start..used.end.min(CHUNK) {
            let values = &mut self.values[j * order.len..][..order.len];
            // The values hardly differ across an edge cell. A quick fit loses digits in proportion to their size, so
            // their common part is taken out first and put back after. With four nodes the loss is too small to matter.
            let common = vector.splat(if order.len > 4 { values[0] } else { 0.0 });
            for at in (0..order.len).step_by(V::LEN) {
                (vector.load(&values[at..]) - common).store(&mut values[at..]);
            }
            order.fit(vector, values, &mut terms);
            first.mul_add(common, vector.load(&terms.0)).store(&mut terms.0);
            values.copy_from_slice(&terms.0[..order.len]);
        }
    }

    /// Adds the polynomial of its own stretch at each point. Each polynomial has `len` terms. A vector of points that
    /// spans several stretches is evaluated once for each.
    #[inline(always)]
    fn add_at_points<V: Vector<Element = f64>>(
        &self,
        vector: V,
        frame: &Frame,
        len: usize,
        used: Range<usize>,
        window: &mut Window,
        points: Range<usize>,
    ) {
        let (scale, unit, grid) = (vector.splat(2.0 / frame.cell.width), vector.splat(frame.unit), window.grid);
        let shift = vector.splat(-frame.cell.middle()) * scale;
        // Neither `% CHUNK` nor `min` changes a value. They show the compiler that every index is in range.
        let (terms, end) = (|j: usize| &self.values[j % CHUNK * len..][..len], used.end.min(CHUNK));
        // The stretch in hand.
        let mut j = used.start;
        window.update(
            vector,
            points,
            #[inline(always)]
            |lanes, points, sums| {
                let (t, top) = (points.mul_add(scale, shift), grid[lanes.end - 1]);
                let mut value = t.polynomial(terms(j));
                // `total_cmp` compares integers, so this branch is decided without waiting for the vector arithmetic.
                while j + 1 < end && top.total_cmp(&self.thresholds[j + 1]).is_gt() {
                    j += 1;
                    value = V::select(t.splat(self.thresholds[j]).lt(points), t.polynomial(terms(j)), value);
                }
                value.mul_add(unit, sums)
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernels::chebyshev::{EXACT_16, QUICK_4, QUICK_8};
    use crate::lines::memory::zeroed;

    /// Stretch j has the constant j + 1. The points and the thresholds are multiples of 1/512, so that many coincide.
    /// A vector of points spans from no edges to all of them, on both sides of zero.
    #[test]
    fn each_point_gets_the_polynomial_of_its_own_stretch() {
        let (random, mut stretches) = (&mut fastrand::Rng::with_seed(14), zeroed::<Stretches>().unwrap());
        for round in 0..300 {
            let (order, cell) = ([&QUICK_4, &QUICK_8, &EXACT_16][round % 3], Cell::new(random.i64(-2..2), 1.0));
            let (len, points) = (random.usize(1..=CHUNK), 1 << random.u32(..10));
            let mut ascending = |count: usize| {
                let mut all: Vec<_> = (0..count).map(|_| cell.low + f64::from(random.u32(..512)) / 512.0).collect();
                all.sort_by(f64::total_cmp);
                all
            };
            let (thresholds, grid) = (ascending(len + 1), ascending(points + round % 7));
            stretches.len = len;
            stretches.thresholds[..=len].copy_from_slice(&thresholds);
            stretches.values.chunks_mut(order.len).zip(1..).for_each(|(values, j)| values.fill(f64::from(j)));

            let (frame, mut sums) = (Frame { cell, order, unit: 1.0 }, vec![0.0; grid.len()]);
            let added = stretches.evaluate_stretches(&frame, &mut Window::new(&grid, &mut sums), 0..grid.len());
            for (index, (point, sum)) in grid.iter().zip(sums).enumerate() {
                // A point that has passed every edge, like one that has passed none, is in no stretch.
                let passed = thresholds.partition_point(|threshold| threshold < point) % (len + 1);
                assert!((sum - passed as f64).abs() < 1e-9, "{sum} at {point}, in round {round}");
                assert_eq!(added.contains(&index), passed > 0);
            }
        }
    }
}
