//! The pass `add_rim`: the lines whose band starts or ends inside a cell.
//!
//! The lines are added at the nodes in the order of their edges, and the running sum is kept after each one. Between two
//! edges, the points get the polynomial of just those lines that reach them. So a cutoff is exact, and no line is
//! ever taken away from a sum.

pub mod fringe;
pub mod stretches;

use std::ops::Range;

use super::cell::Cell;
use super::far::wings::{BATCH, Nodes, Weights};
use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::Vector;
use crate::lanes::vectorised::{has_copies, vectorised};
use crate::lines::input::factors::Factor;
use crate::lines::kinds::{Kind, Series};
use crate::lines::prepare::cohort::Cohort;
use crate::lines::routes;
use crate::lines::window::Window;
use stretches::{Frame, Stretches};

/// A line, and the offset beyond which a point has passed its edge.
#[derive(Clone, Copy)]
pub struct Edge {
    pub position: usize,
    pub offset: f64,
}

/// A cell in which a band starts or ends.
pub struct Rim<'a, K> {
    pub cohort: &'a Cohort<'a, K>,
    pub cell: Cell,
    pub order: &'static Order,
    pub factor: Factor,
    pub points: Range<usize>,
    /// Whether the edges come in the order of the lines.
    pub is_even: bool,
}

/// What every batch of one rim shares.
struct Sweep {
    nodes: Nodes,
    frame: Frame,
    series: Series,
    is_entering: bool,
    /// The part of χ that depends on the node.
    factors: Terms,
    /// The sums of the batches so far.
    values: Terms,
}

impl<K: Kind> Rim<'_, K> {
    /// Adds `count` lines, whose edges ascend. A point gets those whose edge it has passed if they are entering, and
    /// the others if they are leaving. No line is nearer to the cell than `distance`.
    #[inline(always)]
    pub fn add_rim(
        &self,
        count: usize,
        edge: impl Fn(usize) -> Edge,
        is_entering: bool,
        distance: f64,
        stretches: &mut Stretches,
        window: &mut Window,
    ) {
        let (cohort, mut points) = (self.cohort, self.points.clone());
        let mut sweep = self.start(is_entering, distance);
        for done in (0..count).step_by(BATCH) {
            if points.is_empty() || cohort.input.is_stopped() {
                break;
            }
            // Entering lines are taken from the bottom up, and leaving ones from the top down.
            let (len, shift) = (BATCH.min(count - done), usize::from(!is_entering));
            let first = if is_entering { done } else { count - done - len };
            for (j, (position, offset)) in
                stretches.positions[..len].iter_mut().zip(&mut stretches.offsets[shift..]).enumerate()
            {
                Edge { position: *position, offset: *offset } = edge(first + j);
            }
            // The last edge belongs to the next batch, or lies beyond every point.
            let (j, beyond) = if is_entering { (len, f64::INFINITY) } else { (0, f64::NEG_INFINITY) };
            let next = (done + len < count).then(|| edge(if is_entering { first + len } else { first - 1 }));
            (stretches.centers[j], stretches.offsets[j]) =
                next.map_or((0.0, beyond), |next| (cohort.center(next.position), next.offset));
            stretches.len = len;
            points = self.add_batch(&mut sweep, stretches, window, points);
        }
    }

    fn start(&self, is_entering: bool, distance: f64) -> Sweep {
        let (cohort, length) = (self.cohort, self.cohort.layout.units.length);
        let nodes = Nodes::of(self.cell, self.order, length);
        Sweep {
            factors: if self.factor.tilt == 0.0 { Terms([1.0; _]) } else { nodes.factors(self.factor.tilt / length) },
            nodes,
            frame: Frame { cell: self.cell, order: self.order, unit: cohort.layout.units.value },
            series: cohort.series(distance * length),
            is_entering,
            values: Terms::default(),
        }
    }

    /// Returns the points that are left for later batches.
    fn add_batch(
        &self,
        sweep: &mut Sweep,
        stretches: &mut Stretches,
        window: &mut Window,
        points: Range<usize>,
    ) -> Range<usize> {
        routes::note(if self.order.len < self.cohort.accuracy.rim_order.len { "slim rim" } else { "rim" });
        sum_rim(self, sweep, stretches);
        let passed = stretches.evaluate_rim(&sweep.frame, window, points.clone());
        if sweep.is_entering { passed.end..points.end } else { points.start..passed.start }
    }
}

/// The running sums of a batch, and the centres of its edges.
fn sum_rim<K: Kind>(rim: &Rim<K>, sweep: &mut Sweep, stretches: &mut Stretches) {
    #[inline(always)]
    fn at_nodes<K: Kind, V: Vector<Element = f64>>(
        vector: V,
        cohort: &Cohort<K>,
        weights: Weights,
        (series, stride): (Series, usize),
        sweep: &mut Sweep,
        stretches: &mut Stretches,
    ) {
        let (lines, middle, len) = (cohort.view(), sweep.nodes.middle, stretches.len);
        let (first, step, shift) = if sweep.is_entering { (0, 1, 0) } else { (len - 1, BATCH - 1, 1) };
        for at in (0..stride).step_by(V::LEN) {
            let (offsets, mut sum) = (vector.load(&sweep.nodes.offsets.0[at..]), vector.load(&sweep.values.0[at..]));
            let factors = vector.load(&sweep.factors.0[at..]);
            for j in (0..len).map(|turn| (first + turn * step) % BATCH) {
                lines.look_ahead(stretches.positions[j], shift == 0);
                let (center, line) = lines.get(stretches.positions[j]);
                let delta = offsets + offsets.splat((middle - center) * lines.length());
                let term = weights.on(j, line).wing(series)(delta, series.terms, vector.lit(-0.0));
                sum = sum + term.mul_add(factors, vector.splat(-stretches.pedestals[j]));
                sum.store(&mut stretches.values[j * stride + at..]);
                stretches.centers[j + shift] = center;
            }
            sum.store(&mut sweep.values.0[at..]);
        }
    }
    let (cohort, positions) = (rim.cohort, &stretches.positions[..stretches.len]);
    let own = &mut stretches.pedestals[..positions.len()];
    if rim.is_even && cohort.has_pedestals() {
        cohort.with_pedestals(positions[0]..positions[0] + own.len(), |all| own.copy_from_slice(all));
    } else if cohort.has_pedestals() {
        own.iter_mut().zip(positions).for_each(|(own, &position)| *own = cohort.pedestal(position));
    } else {
        own.fill(0.0);
    }
    let room = &mut None;
    let weights = Weights::new(cohort, rim.factor, sweep.nodes.middle, positions.iter().copied(), room);
    let (series, len) = (sweep.series, sweep.nodes.len);
    if !K::IS_KEPT && len == 4 {
        // Only a slim rim has so few nodes, and it has no χ.
        vectorised!(Four, |vector| match series == Series::plain(1) && has_copies(vector) {
            true => at_nodes(vector, cohort, Weights::ONE, (Series::plain(1), 4), sweep, stretches),
            false => at_nodes(vector, cohort, Weights::ONE, (series, 4), sweep, stretches),
        });
    } else {
        let is_usual = !K::IS_KEPT && weights.are_one() && series == Series::plain(1) && len == 8;
        vectorised!(Narrow, |vector| match is_usual && has_copies(vector) {
            true => at_nodes(vector, cohort, Weights::ONE, (Series::plain(1), 8), sweep, stretches),
            false => at_nodes(vector, cohort, weights, (series, len), sweep, stretches),
        });
    }
}
