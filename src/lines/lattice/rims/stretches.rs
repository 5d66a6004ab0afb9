//! The pass `evaluate_rim`: between two edges, the points of a rim get the polynomial of the lines that reach them.

use std::ops::Range;

use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::vectorised::{has_copies, vectorised};
use crate::lanes::{Lanes, Vector};
use crate::lines::lattice::cell::Cell;
use crate::lines::lattice::far::wings::BATCH;
use crate::lines::search::bisect;
use crate::lines::tuning::SHORT_STRETCH;
use crate::lines::window::Window;

const MOST_NODES: usize = 16;
const STRIDE: usize = 4;

/// What takes the sums at the nodes of a rim to its points.
pub struct Frame {
    pub cell: Cell,
    pub order: &'static Order,
    /// The part of χ that depends on the node, unless it is 1.
    pub factors: Option<Terms>,
    /// The factor from the cohort's values to the caller's.
    pub unit: f64,
}

/// A batch of lines, and the stretches between their edges. Stretch j lies between the edges j and j + 1.
#[repr(align(64))]
pub struct Stretches {
    /// For each stretch, the sums at the nodes of the lines that reach it. Its polynomial later takes their place.
    pub values: [f64; (BATCH + STRIDE) * MOST_NODES],
    pub pedestals: [f64; BATCH],
    /// For each edge, its centre and its offset.
    pub centers: [f64; BATCH + STRIDE],
    pub offsets: [f64; BATCH + STRIDE],
    /// The line that each stretch has and its neighbour lacks.
    pub positions: [usize; BATCH],
    pub len: usize,
}

impl Default for Stretches {
    fn default() -> Self {
        let (values, pedestals, edges) = ([0.0; _], [0.0; BATCH], [0.0; BATCH + STRIDE]);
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
        self.offsets[self.len..][..STRIDE].fill(f64::INFINITY);
        let (own, all) = (&*self, points.clone());
        if points.len() < SHORT_STRETCH * self.len {
            vectorised!(Narrow, |vector| match frame.order.len {
                4 if has_copies(vector) => own.add_at_all::<_, STRIDE>(vector, frame, 4, window, all),
                len => own.add_at_all::<_, STRIDE>(vector, frame, len, window, all),
            });
        } else {
            vectorised!(Wide, |vector| match frame.order.len {
                4 if has_copies(vector) => own.add_at_all::<_, 1>(vector, frame, 4, window, all),
                8 if has_copies(vector) => own.add_at_all::<_, 1>(vector, frame, 8, window, all),
                len => own.add_at_all::<_, 1>(vector, frame, len, window, all),
            });
        }
        points
    }

    #[inline(always)]
    fn has_passed(&self, edge: usize, point: f64) -> bool {
        point - self.centers[edge] > self.offsets[edge]
    }

    fn fit_some(&mut self, frame: &Frame, numbers: Range<usize>) {
        vectorised!(Four, |vector| match (frame.order.fixed::<4, _>(vector), frame.order.fixed::<8, _>(vector)) {
            (Some(order), _) => self.fit(vector, &order, &None, numbers),
            (_, Some(order)) => self.fit(vector, &order, &frame.factors, numbers),
            _ => self.fit(vector, frame.order, &frame.factors, numbers),
        });
    }

    /// Replaces the sums of some stretches by their polynomials, less the pedestals.
    #[inline(always)]
    fn fit<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        order: &Order,
        factors: &Option<Terms>,
        numbers: Range<usize>,
    ) {
        let (mut terms, first) = (Terms::default(), vector.load(&[1.0, 0.0, 0.0, 0.0]));
        for j in numbers.map(|j| j % BATCH) {
            let (values, mut common) = (&mut self.values[j * order.len..][..order.len], 0.0);
            if order.len > 4 {
                // On a slim rim the values hardly differ. Without their common part, a quick fit keeps every digit.
                common = values[0];
                for at in (0..order.len).step_by(V::LEN) {
                    let factors = factors.as_ref().map_or(vector.lit(1.0), |factors| vector.load(&factors.0[at..]));
                    vector.load(&values[at..]).mul_add(factors, vector.splat(-common)).store(&mut values[at..]);
                }
            }
            order.fit(vector, values, &mut terms);
            for at in (0..order.len).step_by(V::LEN) {
                let constant = vector.splat(if at == 0 { common - self.pedestals[j] } else { 0.0 });
                first.mul_add(constant, vector.load(&terms.0[at..])).store(&mut values[at..]);
            }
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
                    Some(order) => self.fit(vector, &order, &None, j..j + 1),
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
    fn add_at_all<V: Vector<Element = f64>, const STRIDE: usize>(
        &self,
        vector: V,
        frame: &Frame,
        len: usize,
        window: &mut Window,
        points: Range<usize>,
    ) {
        let (grid, mut j) = (window.grid, 0);
        let (middle, scale, unit) =
            (vector.splat(frame.cell.middle()), vector.splat(2.0 / frame.cell.width), vector.splat(frame.unit));
        window.update(
            vector,
            points,
            #[inline(always)]
            |lanes, points, sums| {
                let (t, top) = ((points - middle) * scale, grid[lanes.end - 1]);
                let mut value = self.value(len, j, t);
                let mut has_edge = STRIDE > 1 || self.has_passed(j % BATCH + 1, top);
                while has_edge {
                    let first = j % BATCH + 1;
                    let (centers, offsets) = (&self.centers[first..][..STRIDE], &self.offsets[first..][..STRIDE]);
                    for (step, terms) in self.values[first * len..][..STRIDE * len].chunks_exact(len).enumerate() {
                        let beyond = t.splat(offsets[step]).lt(points - t.splat(centers[step]));
                        value = V::select(beyond, Order::value(terms, t), value);
                    }
                    j += (0..STRIDE).filter(|&step| STRIDE == 1 || top - centers[step] > offsets[step]).count();
                    has_edge = self.has_passed(j % BATCH + 1, top);
                }
                value.mul_add(unit, sums)
            },
        );
    }
}
