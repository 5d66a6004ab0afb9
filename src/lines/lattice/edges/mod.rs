//! The pass `add_edge_cell`: the lines whose segment starts or ends inside a cell.
//!
//! Such a line reaches only some of the cell's points, so it cannot go into the cell's polynomial. Instead the lines
//! are added at the nodes in the order of their edges, and the running sum is kept after each line. Between two edges
//! lies a *stretch*, and its points get the polynomial of just the lines that reach them. So a cutoff is exact, and no
//! line is ever subtracted from a sum, which would lose the digits of faint lines.

pub mod list;
pub mod stretches;
mod threshold;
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
use list::Edges;
use stretches::{Frame, Stretches};

/// A cell in which a segment starts or ends.
pub struct EdgeCell<'a, K> {
    pub cohort: &'a Cohort<'a, K>,
    pub cell: Cell,
    pub order: &'static Order,
    pub factor: Factor,
    pub points: Range<usize>,
}

/// The sum of the lines so far at the nodes of an edge cell, and what each chunk of lines needs to extend it.
struct RunningSum {
    nodes: Nodes,
    series: Series,
    is_entering: bool,
    /// The part of χ that depends on the node.
    factors: Terms,
    /// The sum of the chunks so far.
    values: Terms,
}

impl<K: Kind> EdgeCell<'_, K> {
    /// Adds the lines of `edges`. If they are entering, a point gets those whose edge it has passed. If they are leaving,
    /// it gets the others. No line is nearer to the cell than `distance`.
    #[inline(never)]
    pub fn add_edge_cell(
        &self,
        edges: Edges,
        is_entering: bool,
        distance: f64,
        stretches: &mut Stretches,
        window: &mut Window,
    ) {
        let (cohort, count, mut points) = (self.cohort, edges.len(), self.points.clone());
        let frame = Frame { cell: self.cell, order: self.order, unit: cohort.layout.units.value };
        let (mut running, is_low_order) =
            (self.start(is_entering, distance), self.order.len < cohort.accuracy.edge_order.len);
        for done in (0..count).step_by(CHUNK) {
            if points.is_empty() || cohort.input.is_stopped() {
                break;
            }
            routes::note(if is_low_order { "low-order edge cell" } else { "edge cell" });
            // The sum must only ever gain lines. So entering lines are taken from the lowest edge up, and leaving lines
            // from the highest edge down.
            let len = CHUNK.min(count - done);
            let numbers = if is_entering { done..done + len } else { count - done - len..count - done };
            self.take_lines(edges, numbers.clone(), stretches);
            sum_at_edges(self, &mut running, stretches);
            self.take_thresholds(edges, numbers, is_entering, stretches);
            let added = stretches.evaluate_stretches(&frame, window, points.clone());
            points = if is_entering { added.end..points.end } else { points.start..added.start };
        }
    }

    /// Gives `stretches` the positions and the pedestals of the lines of the edges with these `numbers`.
    fn take_lines(&self, edges: Edges, numbers: Range<usize>, stretches: &mut Stretches) {
        let (cohort, len) = (self.cohort, numbers.len());
        let (positions, pedestals) = (&mut stretches.positions[..len], &mut stretches.pedestals[..len]);
        positions.iter_mut().zip(numbers).for_each(|(position, number)| *position = edges.position(number));
        match edges {
            _ if !cohort.has_pedestals() => pedestals.fill(0.0),
            Edges::Even { .. } => {
                cohort.with_pedestals(positions[0]..positions[0] + len, |all| pedestals.copy_from_slice(all));
            }
            Edges::Sorted(_) => pedestals.iter_mut().zip(positions).for_each(|(own, at)| *own = cohort.pedestal(*at)),
        }
        stretches.len = len;
    }

    /// Gives `stretches` the thresholds of the edges with these `numbers`. The stretch of an entering line is above its
    /// edge, and that of a leaving line is below. The last stretch to be summed ends at the nearest edge of the next
    /// chunk, or else beyond every point.
    fn take_thresholds(&self, edges: Edges, numbers: Range<usize>, is_entering: bool, stretches: &mut Stretches) {
        let (Stretches { centers, thresholds, .. }, Range { start, end }) = (stretches, numbers);
        if is_entering {
            edges.write_thresholds(start..end, centers, thresholds);
            thresholds[end - start] = if end < edges.len() { edges.threshold(self.cohort, end) } else { f64::INFINITY };
        } else {
            thresholds[0] = if start > 0 { edges.threshold(self.cohort, start - 1) } else { f64::NEG_INFINITY };
            edges.write_thresholds(start..end, centers, &mut thresholds[1..]);
        }
    }

    fn start(&self, is_entering: bool, distance: f64) -> RunningSum {
        let (cohort, length) = (self.cohort, self.cohort.layout.units.length);
        let nodes = Nodes::of(self.cell, self.order, length);
        RunningSum {
            factors: if self.factor.tilt == 0.0 { Terms([1.0; _]) } else { nodes.factors(self.factor.tilt / length) },
            nodes,
            series: cohort.series(distance * length),
            is_entering,
            values: Terms::default(),
        }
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
        let (first, step) = if running.is_entering { (0, 1) } else { (len - 1, CHUNK - 1) };
        for at in (0..stride).step_by(V::LEN) {
            let (offsets, mut sum) =
                (vector.load(&running.nodes.offsets.0[at..]), vector.load(&running.values.0[at..]));
            let factors = vector.load(&running.factors.0[at..]);
            for j in (0..len).map(|turn| (first + turn * step) % CHUNK) {
                lines.look_ahead(stretches.positions[j], step == 1);
                let (center, line) = lines.get(stretches.positions[j]);
                let delta = offsets + offsets.splat((middle - center) * lines.length());
                let term = weights.on(j, line).wing(series)(delta, series.terms, vector.lit(-0.0));
                sum = sum + term.mul_add(factors, vector.splat(-stretches.pedestals[j]));
                sum.store(&mut stretches.values[j * stride + at..]);
                stretches.centers[j] = center;
            }
            sum.store(&mut running.values.0[at..]);
        }
    }
    let (cohort, positions) = (edge_cell.cohort, &stretches.positions[..stretches.len]);
    let room = &mut None;
    let weights = Weights::new(cohort, edge_cell.factor, running.nodes.middle, positions.iter().copied(), room);
    let (series, len) = (running.series, running.nodes.len);
    if !K::IS_SLOW_TO_EVALUATE && len == 4 {
        // Only a low-order edge cell has so few nodes, and it has no χ. Slow kinds have no such cells, so this branch
        // is not compiled for them.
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
