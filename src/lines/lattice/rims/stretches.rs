//! The pass `evaluate_rim`: between two edges, the points of a rim get the polynomial of the lines that reach them.

use std::ops::Range;

use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::vectorised::{has_copies, vectorised};
use crate::lanes::{Lanes, Vector};
use crate::lines::lattice::cell::Cell;
use crate::lines::lattice::far::wings::BATCH;
use crate::lines::search::bisect;
use crate::lines::window::Window;

const MOST_NODES: usize = 16;

/// What takes the sums at the nodes of a rim to its points.
pub struct Frame {
    pub cell: Cell,
    pub order: &'static Order,
    /// The factor from the cohort's values to the caller's.
    pub unit: f64,
}

/// A batch of lines, and the stretches between their edges. Stretch j lies between the edges j and j + 1.
#[repr(align(64))]
pub struct Stretches {
    /// For each stretch, the sums at the nodes of the lines that reach it. Its polynomial later takes their place.
    pub values: [f64; BATCH * MOST_NODES],
    /// For each edge, its centre and its offset.
    pub centers: [f64; BATCH + 1],
    pub offsets: [f64; BATCH + 1],
    /// The line that each stretch has and its neighbour lacks, and its pedestal.
    pub positions: [usize; BATCH],
    pub pedestals: [f64; BATCH],
    pub len: usize,
}

impl Default for Stretches {
    fn default() -> Self {
        let (values, pedestals, edges) = ([0.0; _], [0.0; BATCH], [0.0; BATCH + 1]);
        Self { values, pedestals, centers: edges, offsets: edges, positions: [0; BATCH], len: 0 }
    }
}

impl Stretches {
    /// Adds to those of `points` that lie between the first edge and the last, and returns them.
    pub fn evaluate_rim(&mut self, frame: &Frame, window: &mut Window, points: Range<usize>) -> Range<usize> {
        let passing = |edge: usize, points| window.passing(points, self.centers[edge], self.offsets[edge]);
        let start = passing(0, points.clone());
        let points = start..passing(self.len, start..points.end);
        if 2 * points.len() < self.len {
            self.add_at_few(frame, window, points.clone());
            return points;
        }
        self.fit_some(frame, 0..self.len);
        // No point has passed the last edge, and this keeps a grid in disorder from seeming to.
        self.offsets[self.len] = f64::INFINITY;
        let (own, all) = (&*self, points.clone());
        vectorised!(Wide, |vector| match frame.order.len {
            4 if has_copies(vector) => own.add_at_all(vector, frame, 4, window, all),
            8 if has_copies(vector) => own.add_at_all(vector, frame, 8, window, all),
            len => own.add_at_all(vector, frame, len, window, all),
        });
        points
    }

    #[inline(always)]
    fn has_passed(&self, edge: usize, point: f64) -> bool {
        point - self.centers[edge] > self.offsets[edge]
    }

    fn fit_some(&mut self, frame: &Frame, numbers: Range<usize>) {
        vectorised!(Four, |vector| match (frame.order.fixed::<4, _>(vector), frame.order.fixed::<8, _>(vector)) {
            (Some(order), _) => self.fit(vector, &order, numbers),
            (_, Some(order)) => self.fit(vector, &order, numbers),
            _ => self.fit(vector, frame.order, numbers),
        });
    }

    /// Replaces the sums of some stretches by their polynomials.
    #[inline(always)]
    fn fit<V: Vector<Element = f64>>(&mut self, vector: V, order: &Order, numbers: Range<usize>) {
        let (mut terms, first) = (Terms::default(), vector.load(&[1.0, 0.0, 0.0, 0.0]));
        for j in numbers.map(|j| j % BATCH) {
            let values = &mut self.values[j * order.len..][..order.len];
            // On a slim rim the values hardly differ. Without their common part, a quick fit keeps every digit.
            let common = vector.splat(if order.len > 4 { values[0] } else { 0.0 });
            for at in (0..order.len).step_by(V::LEN) {
                (vector.load(&values[at..]) - common).store(&mut values[at..]);
            }
            order.fit(vector, values, &mut terms);
            first.mul_add(common, vector.load(&terms.0)).store(&mut terms.0);
            values.copy_from_slice(&terms.0[..order.len]);
        }
    }

    #[inline(always)]
    fn value<V: Vector<Element = f64>>(&self, len: usize, j: usize, t: V) -> V {
        Order::value(&self.values[j % BATCH * len..][..len], t)
    }

    /// Most stretches have no point, so each point looks for its own.
    fn add_at_few(&mut self, frame: &Frame, window: &mut Window, points: Range<usize>) {
        let (mut fitted, scale) = (self.len, 2.0 / frame.cell.width);
        let (grid, sums) = (&window.grid[points.clone()], &mut window.sums[points]);
        vectorised!(Four, |vector| for (&point, sum) in grid.iter().zip(sums) {
            let j = bisect(1..self.len, |edge| self.has_passed(edge, point)) - 1;
            if std::mem::replace(&mut fitted, j) != j {
                match frame.order.fixed::<4, _>(vector) {
                    Some(order) => self.fit(vector, &order, j..j + 1),
                    None => self.fit_some(frame, j..j + 1),
                }
            }
            let value = self.value(frame.order.len, j, vector.splat((point - frame.cell.middle()) * scale));
            let mut lanes = [0.0; 4];
            value.mul_add(vector.splat(frame.unit), vector.splat(*sum)).store(&mut lanes);
            *sum = lanes[0];
        });
    }

    /// The polynomials have `len` terms.
    #[inline(always)]
    fn add_at_all<V: Vector<Element = f64>>(
        &self,
        vector: V,
        frame: &Frame,
        len: usize,
        window: &mut Window,
        points: Range<usize>,
    ) {
        let (scale, unit, grid) = (vector.splat(2.0 / frame.cell.width), vector.splat(frame.unit), window.grid);
        let shift = vector.splat(-frame.cell.middle()) * scale;
        // The stretch in hand: its number, its terms, and the edge at its end.
        let stretch = |j: usize| (j, &self.values[j * len..][..len], self.centers[j + 1], self.offsets[j + 1]);
        let (mut j, mut terms, mut center, mut offset) = stretch(0);
        window.update(
            vector,
            points,
            #[inline(always)]
            |lanes, points, sums| {
                let (t, top) = (points.mul_add(scale, shift), grid[lanes.end - 1]);
                let mut value = Order::value(terms, t);
                while top - center > offset {
                    let is_beyond = t.splat(offset).lt(points - t.splat(center));
                    (j, terms, center, offset) = stretch((j + 1) % BATCH);
                    value = V::select(is_beyond, Order::value(terms, t), value);
                }
                value.mul_add(unit, sums)
            },
        );
    }
}
