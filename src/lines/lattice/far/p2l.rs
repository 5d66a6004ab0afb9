//! The pass `far_p2l`: far lines, evaluated one by one at a set of nodes.

use std::ops::Range;

use super::nodes::{Nodes, Sums};
use super::weights::{CHUNK, Weights};
use crate::kernels::chebyshev::Terms;
use crate::lanes::vectorised::{has_copies, vectorised};
use crate::lanes::{Pair, Vector};
use crate::lines::input::factors::Factor;
use crate::lines::kinds::{Kind, Series};
use crate::lines::prepare::cohort::Cohort;
use crate::lines::routes;

/// Adds each of `lines` to `sums`, with its weight under `factor`. `series` must serve for the nearest of them.
#[inline(never)]
pub fn far_p2l<K: Kind>(
    cohort: &Cohort<K>,
    lines: Range<usize>,
    factor: Factor,
    nodes: &Nodes,
    series: Series,
    sums: &mut Sums,
) {
    for start in lines.clone().step_by(CHUNK).take_while(|_| factor.scale != 0.0 && !cohort.input.is_stopped()) {
        routes::note("far P2L");
        let (chunk, values) = (start..lines.end.min(start + CHUNK), &mut sums.values);
        let room = &mut None;
        let weights = Weights::new(cohort, factor, nodes.middle, chunk.clone(), room);
        if series.has_mixing {
            let tails =
                chunk.clone().enumerate().map(|(number, position)| weights.on(number, cohort.line(position)).tail());
            sums.tail = tails.fold(sums.tail, |sum, tail| sum + tail);
        }
        // Nearly all the time goes to plain lines with a short series, so the loop is compiled once for each of those.
        let is_usual = !K::IS_SLOW_TO_EVALUATE && weights.are_one() && !series.has_mixing;
        let own = (chunk.clone(), &mut *values);
        let is_done = is_usual
            && vectorised!(Narrow, |vector| {
                let (chunk, values) = own;
                match (has_copies(vector), series.terms) {
                    (true, 1) => add_chunk(vector, cohort, chunk, Weights::ONE, nodes, Series::plain(1), values),
                    (true, 2) => add_chunk(vector, cohort, chunk, Weights::ONE, nodes, Series::plain(2), values),
                    (true, 3) => add_chunk(vector, cohort, chunk, Weights::ONE, nodes, Series::plain(3), values),
                    _ => return false,
                }
                true
            });
        if !is_done {
            vectorised!(Register, |vector| add_chunk(vector, cohort, chunk, weights, nodes, series, values));
        }
    }
    sums.pedestal += cohort.pedestals(lines);
}

/// Takes a vector of nodes together with their mirror images, and keeps both sums in registers through all the lines.
#[inline(always)]
fn add_chunk<K: Kind, V: Vector<Element = f64>>(
    vector: V,
    cohort: &Cohort<K>,
    chunk: Range<usize>,
    weights: Weights,
    nodes: &Nodes,
    series: Series,
    values: &mut Terms,
) {
    let (lines, middle) = (cohort.view(), nodes.middle);
    let (positive, images) = values.0[..nodes.len].split_at_mut(nodes.len / 2);
    for at in (0..nodes.len / 2).step_by(V::LEN) {
        let offsets = vector.load(&nodes.offsets.0[at..]);
        let mut sum = Pair(vector.load(&positive[at..]), vector.load(&images[at..]));
        for (number, position) in chunk.clone().enumerate() {
            lines.look_ahead(position, true);
            let (center, line) = lines.get(position);
            let shift = offsets.splat((middle - center) * lines.length());
            sum = weights.on(number, line).wing_at_nodes()(Pair(shift + offsets, shift - offsets), series, sum);
        }
        sum.0.store(&mut positive[at..]);
        sum.1.store(&mut images[at..]);
    }
}
