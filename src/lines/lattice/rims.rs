//! The pass `add_rim`: the lines whose band starts or ends inside a cell.
//!
//! The lines are added at the nodes in the order of their edges, and the running sum is kept after each one. Between two
//! edges, the points get the polynomial of just those lines that reach them. So a cutoff is exact, and nothing is
//! ever taken away from a sum.

use std::ops::Range;

use super::cell::Cell;
use super::wings::{BATCH, Nodes, Weights};
use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::Vector;
use crate::lanes::vectorised::vectorised;
use crate::lines::input::factors::Factor;
use crate::lines::kinds::{Kind, Series};
use crate::lines::prepare::layer::Layer;
use crate::lines::search::bisect;
use crate::lines::window::Window;

const MOST_NODES: usize = 16;

/// A line, and the offset beyond which a point has passed its edge.
#[derive(Clone, Copy)]
pub struct Edge {
    pub position: usize,
    pub offset: f64,
}

/// A cell in which a band starts or ends.
pub struct Rim<'a, K> {
    pub layer: &'a Layer<'a, K>,
    pub cell: Cell,
    pub factor: Factor,
    pub points: Range<usize>,
}

/// A batch of lines, and the stretches between their edges. Stretch j lies between the edges j and j + 1.
#[repr(align(64))]
pub struct Stretches {
    /// For each stretch, the sums at the nodes of the lines that reach it. Its polynomial later takes their place.
    values: [f64; BATCH * MOST_NODES],
    pedestals: [f64; BATCH],
    /// For each edge, its centre and its offset.
    centers: [f64; BATCH + 1],
    offsets: [f64; BATCH + 1],
    /// The line that each stretch has and its neighbour lacks.
    positions: [usize; BATCH],
    len: usize,
}

impl Default for Stretches {
    fn default() -> Self {
        let (values, pedestals, edges) = ([0.0; BATCH * MOST_NODES], [0.0; BATCH], [0.0; BATCH + 1]);
        Self { values, pedestals, centers: edges, offsets: edges, positions: [0; BATCH], len: 0 }
    }
}

impl Stretches {
    #[inline(always)]
    fn has_passed(&self, edge: usize, point: f64) -> bool {
        point - self.centers[edge] > self.offsets[edge]
    }

    /// Replaces the sums of stretch `j` by their polynomial.
    #[inline(always)]
    fn fit<V: Vector<Element = f64>>(&mut self, vector: V, order: &Order, factors: Option<&Terms>, j: usize) {
        let (values, mut terms) = (&mut self.values[j % BATCH * order.len..][..order.len], Terms::default());
        if let Some(factors) = factors {
            for at in (0..order.len).step_by(V::LEN) {
                (vector.load(&values[at..]) * vector.load(&factors.0[at..])).store(&mut values[at..]);
            }
        }
        order.combine(vector, None, Some(values), &mut terms);
        values.copy_from_slice(&terms.0[..order.len]);
    }

    #[inline(always)]
    fn value<V: Vector<Element = f64>>(&self, order: &Order, j: usize, t: V) -> V {
        Order::value(&self.values[j % BATCH * order.len..][..order.len], t) - t.splat(self.pedestals[j % BATCH])
    }
}

/// What every batch of one rim shares.
struct Sweep {
    nodes: Nodes,
    /// The part of χ that depends on the node, unless it is 1.
    factors: Option<Terms>,
    series: Series,
    is_entering: bool,
    /// The sums of the batches so far.
    values: Terms,
    pedestal: f64,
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
        let (layer, mut points) = (self.layer, self.points.clone());
        let mut sweep = self.start(is_entering, distance);
        for done in (0..count).step_by(BATCH) {
            if points.is_empty() || layer.input.is_stopped() {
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
                next.map_or((0.0, beyond), |next| (layer.center(next.position), next.offset));
            stretches.len = len;
            points = self.add_batch(&mut sweep, stretches, window, points);
        }
    }

    fn start(&self, is_entering: bool, distance: f64) -> Sweep {
        let (layer, length) = (self.layer, self.layer.layout.units.length);
        let nodes = Nodes::of(self.cell, layer.accuracy.rim_order, length);
        let factors = (self.factor.tilt != 0.0).then(|| nodes.factors(self.factor.tilt / length));
        Sweep {
            nodes,
            factors,
            series: layer.series(distance * length),
            is_entering,
            values: Terms::default(),
            pedestal: 0.0,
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
        sum_rim(self, sweep, stretches);
        let passing = |edge: usize, points| {
            window.find(points, stretches.centers[edge] + stretches.offsets[edge], |point| {
                !stretches.has_passed(edge, point)
            })
        };
        let start = passing(0, points.clone());
        let end = passing(stretches.len, start..points.end);
        if start < end {
            evaluate_rim(
                self.layer.accuracy.rim_order,
                self.layer.layout.units.value,
                sweep,
                stretches,
                window,
                start..end,
            );
        }
        if sweep.is_entering { end..points.end } else { points.start..start }
    }
}

/// The running sums of a batch, and the centres of its edges.
fn sum_rim<K: Kind>(rim: &Rim<K>, sweep: &mut Sweep, stretches: &mut Stretches) {
    #[inline(always)]
    fn at_nodes<K: Kind, V: Vector<Element = f64>>(
        vector: V,
        layer: &Layer<K>,
        weights: &Weights,
        (series, stride): (Series, usize),
        sweep: &mut Sweep,
        stretches: &mut Stretches,
    ) {
        let (lines, middle, len) = (layer.view(), sweep.nodes.middle, stretches.len);
        let (first, step, shift) = if sweep.is_entering { (0, 1, 0) } else { (len - 1, BATCH - 1, 1) };
        for at in (0..stride).step_by(V::LEN) {
            let (offsets, mut sum) = (vector.load(&sweep.nodes.offsets.0[at..]), vector.load(&sweep.values.0[at..]));
            for j in (0..len).map(|turn| (first + turn * step) % BATCH) {
                lines.look_ahead(stretches.positions[j], shift == 0);
                let (center, line) = lines.get(stretches.positions[j]);
                let delta = offsets + offsets.splat((middle - center) * lines.length());
                sum = weights.on(j, line).add_wing(delta, series, sum);
                sum.store(&mut stretches.values[j * stride + at..]);
                stretches.centers[j + shift] = center;
            }
            sum.store(&mut sweep.values.0[at..]);
        }
    }
    let (layer, positions) = (rim.layer, &stretches.positions[..stretches.len]);
    if layer.has_pedestals() {
        let add = |(total, &position): (&mut f64, &usize)| {
            sweep.pedestal += layer.pedestal(position);
            *total = sweep.pedestal;
        };
        let totals = stretches.pedestals.iter_mut().zip(positions);
        if sweep.is_entering { totals.for_each(add) } else { totals.rev().for_each(add) }
    }
    let weights = &Weights::new(layer, rim.factor, sweep.nodes.middle, positions.iter().copied());
    vectorised!(Narrow, |vector| match (sweep.series, sweep.nodes.len) {
        usual @ (Series::SHORTEST, 8) if !K::IS_KEPT && weights.are_one() => {
            at_nodes(vector, layer, &Weights::ONE, usual, sweep, stretches);
        }
        other => at_nodes(vector, layer, weights, other, sweep, stretches),
    });
}

/// Adds each stretch's polynomial at its points, all of which lie within the batch.
fn evaluate_rim(
    order: &Order,
    unit: f64,
    sweep: &Sweep,
    stretches: &mut Stretches,
    window: &mut Window,
    points: Range<usize>,
) {
    #[inline(always)]
    fn at_points<V: Vector<Element = f64>>(
        vector: V,
        order: &Order,
        unit: f64,
        sweep: &Sweep,
        stretches: &mut Stretches,
        window: &mut Window,
        points: Range<usize>,
    ) {
        let (grid, len, factors) = (&window.grid[..points.end], stretches.len, sweep.factors.as_ref());
        let [middle, scale, unit] =
            [vector.splat(sweep.nodes.middle), vector.splat(1.0 / sweep.nodes.edge), vector.splat(unit)];
        if 2 * points.len() < len {
            // Most stretches have no point, so each point looks for its own.
            let mut fitted = len;
            for (&point, sum) in grid[points.clone()].iter().zip(&mut window.sums[points]) {
                let j = bisect(1..len, |edge| stretches.has_passed(edge, point)) - 1;
                if std::mem::replace(&mut fitted, j) != j {
                    stretches.fit(vector, order, factors, j);
                }
                let value = stretches.value(order, j, (vector.splat(point) - middle) * scale);
                let mut lanes = [0.0; MOST_NODES];
                value.mul_add(unit, vector.splat(*sum)).store(&mut lanes);
                *sum = lanes[0];
            }
            return;
        }
        for j in 0..len {
            stretches.fit(vector, order, factors, j);
        }
        // No point has passed the last edge, and this keeps a grid in disorder from seeming to.
        stretches.offsets[len] = f64::INFINITY;
        let mut j = 0;
        window.update(
            vector,
            points,
            #[inline(always)]
            |at, points, sums| {
                let (t, top) = ((points - middle) * scale, grid[(at + V::LEN).min(grid.len()) - 1]);
                let mut value = stretches.value(order, j, t);
                while stretches.has_passed(j + 1, top) {
                    j += 1;
                    let beyond = t.splat(stretches.offsets[j]).lt(points - t.splat(stretches.centers[j]));
                    value = V::select(beyond, stretches.value(order, j, t), value);
                }
                value.mul_add(unit, sums)
            },
        );
    }
    vectorised!(Narrow, |vector| match order.fixed::<8>() {
        Some(order) => at_points(vector, &order, unit, sweep, stretches, window, points),
        None => at_points(vector, order, unit, sweep, stretches, window, points),
    });
}
