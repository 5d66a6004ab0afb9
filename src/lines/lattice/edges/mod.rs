//! The pass `add_edge_cell`: the lines whose segment starts or ends inside a cell.
//!
//! Such a line reaches only some of the cell's points, so it cannot go into the cell's polynomial. Instead the lines
//! are added at the nodes in the order of their edges, and the running sum is kept after each line. Between two edges
//! lies a *stretch*, and its points get the polynomial of just the lines that reach them. So a cutoff is exact, and no
//! line is ever subtracted from a sum, which would lose the digits of faint lines.

pub mod stretches;
pub mod unsorted;

use std::ops::Range;

use super::cell::Cell;
use super::far::nodes::Nodes;
use super::far::weights::{CHUNK, Weights};
use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::Vector;
use crate::lanes::vectorised::{has_copies, vectorised};
use crate::lines::input::factors::Factor;
use crate::lines::kinds::{Kind, Series};
use crate::lines::prepare::cohort::Cohort;
use crate::lines::routes;
use crate::lines::window::Window;
use stretches::{Frame, Stretches};

/// One edge of one line. A point has passed the edge if its offset from the line's centre is greater than `offset`.
#[derive(Clone, Copy)]
pub struct Edge {
    pub position: usize,
    pub offset: f64,
}

/// A cell in which a segment starts or ends.
pub struct EdgeCell<'a, K> {
    pub cohort: &'a Cohort<'a, K>,
    pub cell: Cell,
    pub order: &'static Order,
    pub factor: Factor,
    pub points: Range<usize>,
    /// Whether the edges come in the order of the lines, so that the positions of a chunk are consecutive.
    pub is_even: bool,
}

/// The sum of the lines so far at the nodes of an edge cell, and what each chunk of lines needs to extend it.
struct RunningSum {
    nodes: Nodes,
    frame: Frame,
    series: Series,
    is_entering: bool,
    /// The part of χ that depends on the node.
    factors: Terms,
    /// The sum of the chunks so far.
    values: Terms,
}

impl<K: Kind> EdgeCell<'_, K> {
    /// Adds `count` lines. `edge(k)` gives the kth edge, and the edges must ascend. If the lines are entering, a point
    /// gets those whose edge it has passed. If they are leaving, it gets the others. No line is nearer to the cell than
    /// `distance`.
    #[inline(always)]
    pub fn add_edge_cell(
        &self,
        count: usize,
        edge: impl Fn(usize) -> Edge,
        is_entering: bool,
        distance: f64,
        stretches: &mut Stretches,
        window: &mut Window,
    ) {
        let (cohort, mut points) = (self.cohort, self.points.clone());
        let mut running = self.start(is_entering, distance);
        for done in (0..count).step_by(CHUNK) {
            if points.is_empty() || cohort.input.is_stopped() {
                break;
            }
            // The sum must only ever gain lines. So entering lines are taken from the lowest edge up, and leaving lines
            // from the highest edge down.
            let (len, shift) = (CHUNK.min(count - done), usize::from(!is_entering));
            let first = if is_entering { done } else { count - done - len };
            for (j, (position, offset)) in
                stretches.positions[..len].iter_mut().zip(&mut stretches.offsets[shift..]).enumerate()
            {
                Edge { position: *position, offset: *offset } = edge(first + j);
            }
            // The chunk's last stretch ends at the first edge of the next chunk, or else beyond every point.
            let (j, beyond) = if is_entering { (len, f64::INFINITY) } else { (0, f64::NEG_INFINITY) };
            let next = (done + len < count).then(|| edge(if is_entering { first + len } else { first - 1 }));
            (stretches.centers[j], stretches.offsets[j]) =
                next.map_or((0.0, beyond), |next| (cohort.center(next.position), next.offset));
            stretches.len = len;
            points = self.add_chunk(&mut running, stretches, window, points);
        }
    }

    fn start(&self, is_entering: bool, distance: f64) -> RunningSum {
        let (cohort, length) = (self.cohort, self.cohort.layout.units.length);
        let nodes = Nodes::of(self.cell, self.order, length);
        RunningSum {
            factors: if self.factor.tilt == 0.0 { Terms([1.0; _]) } else { nodes.factors(self.factor.tilt / length) },
            nodes,
            frame: Frame { cell: self.cell, order: self.order, unit: cohort.layout.units.value },
            series: cohort.series(distance * length),
            is_entering,
            values: Terms::default(),
        }
    }

    /// Adds the stretches of one chunk at their points, and returns the points that are left for later chunks.
    fn add_chunk(
        &self,
        running: &mut RunningSum,
        stretches: &mut Stretches,
        window: &mut Window,
        points: Range<usize>,
    ) -> Range<usize> {
        routes::note(if self.order.len < self.cohort.accuracy.edge_order.len {
            "low-order edge cell"
        } else {
            "edge cell"
        });
        sum_at_edges(self, running, stretches);
        let passed = stretches.evaluate_stretches(&running.frame, window, points.clone());
        if running.is_entering { passed.end..points.end } else { points.start..passed.start }
    }
}

/// The pass `sum_at_edges`: writes the running sum after each line of a chunk to `stretches`, and the centre of that
/// line.
fn sum_at_edges<K: Kind>(edge_cell: &EdgeCell<K>, running: &mut RunningSum, stretches: &mut Stretches) {
    #[inline(always)]
    fn at_nodes<K: Kind, V: Vector<Element = f64>>(
        vector: V,
        cohort: &Cohort<K>,
        weights: Weights,
        (series, stride): (Series, usize),
        running: &mut RunningSum,
        stretches: &mut Stretches,
    ) {
        let (lines, middle, len) = (cohort.view(), running.nodes.middle, stretches.len);
        // Modulo `CHUNK`, a step of `CHUNK` − 1 counts down.
        let (first, step, shift) = if running.is_entering { (0, 1, 0) } else { (len - 1, CHUNK - 1, 1) };
        for at in (0..stride).step_by(V::LEN) {
            let (offsets, mut sum) =
                (vector.load(&running.nodes.offsets.0[at..]), vector.load(&running.values.0[at..]));
            let factors = vector.load(&running.factors.0[at..]);
            for j in (0..len).map(|turn| (first + turn * step) % CHUNK) {
                lines.look_ahead(stretches.positions[j], shift == 0);
                let (center, line) = lines.get(stretches.positions[j]);
                let delta = offsets + offsets.splat((middle - center) * lines.length());
                let term = weights.on(j, line).wing(series)(delta, series.terms, vector.lit(-0.0));
                sum = sum + term.mul_add(factors, vector.splat(-stretches.pedestals[j]));
                sum.store(&mut stretches.values[j * stride + at..]);
                stretches.centers[j + shift] = center;
            }
            sum.store(&mut running.values.0[at..]);
        }
    }
    let (cohort, positions) = (edge_cell.cohort, &stretches.positions[..stretches.len]);
    let own = &mut stretches.pedestals[..positions.len()];
    if edge_cell.is_even && cohort.has_pedestals() {
        cohort.with_pedestals(positions[0]..positions[0] + own.len(), |all| own.copy_from_slice(all));
    } else if cohort.has_pedestals() {
        own.iter_mut().zip(positions).for_each(|(own, &position)| *own = cohort.pedestal(position));
    } else {
        own.fill(0.0);
    }
    let room = &mut None;
    let weights = Weights::new(cohort, edge_cell.factor, running.nodes.middle, positions.iter().copied(), room);
    let (series, len) = (running.series, running.nodes.len);
    if !K::IS_SLOW_TO_EVALUATE && len == 4 {
        // Only a low-order edge cell has so few nodes, and it has no χ.
        vectorised!(Four, |vector| match series == Series::plain(1) && has_copies(vector) {
            true => at_nodes(vector, cohort, Weights::ONE, (Series::plain(1), 4), running, stretches),
            false => at_nodes(vector, cohort, Weights::ONE, (series, 4), running, stretches),
        });
    } else {
        let is_usual = !K::IS_SLOW_TO_EVALUATE && weights.are_one() && series == Series::plain(1) && len == 8;
        vectorised!(Narrow, |vector| match is_usual && has_copies(vector) {
            true => at_nodes(vector, cohort, Weights::ONE, (Series::plain(1), 8), running, stretches),
            false => at_nodes(vector, cohort, weights, (series, len), running, stretches),
        });
    }
}
