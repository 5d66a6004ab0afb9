//! The pass `evaluate_stretches`: the points between two edges get the polynomial of the lines that reach them.

use std::ops::Range;

use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::Vector;
use crate::lanes::vectorised::{has_copies, vectorised};
use crate::lines::lattice::cell::Cell;
use crate::lines::lattice::far::weights::CHUNK;
use crate::lines::memory::AnyBytes;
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

/// A chunk of lines, and the stretches between their edges. Stretch j lies between the edges j and j + 1.
#[repr(align(64))]
pub struct Stretches {
    /// For each stretch, the sum at each node of the lines that reach it. The coefficients of its polynomial later
    /// replace those sums.
    pub values: [f64; CHUNK * MOST_NODES],
    /// For each edge, the centre of its line and its offset from that centre.
    pub centers: [f64; CHUNK + 1],
    pub offsets: [f64; CHUNK + 1],
    /// For each stretch, the line that was last added to its sum, and that line's pedestal.
    pub positions: [usize; CHUNK],
    pub pedestals: [f64; CHUNK],
    /// How many stretches there are.
    pub len: usize,
}

// SAFETY: it holds only numbers.
unsafe impl AnyBytes for Stretches {}

impl Stretches {
    /// Adds the polynomials at those of `points` that lie between the first edge and the last, and returns those
    /// points.
    pub fn evaluate_stretches(&mut self, frame: &Frame, window: &mut Window, points: Range<usize>) -> Range<usize> {
        let first_past = |edge: usize, points| window.first_beyond(points, self.centers[edge], self.offsets[edge]);
        let start = first_past(0, points.clone());
        let points = start..first_past(self.len, start..points.end);
        self.fit_all(frame);
        // None of these points has passed the last edge. But on a bad grid one might seem to, and run off the last
        // stretch.
        self.offsets[self.len] = f64::INFINITY;
        let (own, all) = (&*self, points.clone());
        vectorised!(Wide, |vector| match frame.order.len {
            4 if has_copies(vector) => own.add_at_points(vector, frame, 4, window, all),
            8 if has_copies(vector) => own.add_at_points(vector, frame, 8, window, all),
            len => own.add_at_points(vector, frame, len, window, all),
        });
        points
    }

    /// Replaces the sums of each stretch by the coefficients of its polynomial.
    fn fit_all(&mut self, frame: &Frame) {
        vectorised!(Four, |vector| match (frame.order.fixed::<4, _>(vector), frame.order.fixed::<8, _>(vector)) {
            (Some(order), _) => self.fit(vector, &order),
            (_, Some(order)) => self.fit(vector, &order),
            _ => self.fit(vector, frame.order),
        });
    }

    #[inline(always)]
    fn fit<V: Vector<Element = f64>>(&mut self, vector: V, order: &Order) {
        let (mut terms, first) = (Terms::default(), vector.load(&[1.0, 0.0, 0.0, 0.0]));
        for j in 0..self.len.min(CHUNK) {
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
                    (j, terms, center, offset) = stretch((j + 1) % CHUNK);
                    value = V::select(is_beyond, Order::value(terms, t), value);
                }
                value.mul_add(unit, sums)
            },
        );
    }
}
