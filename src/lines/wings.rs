//! The wings of Voigt lines, at the nodes of a box.

use std::f64::consts::LN_2;
use std::mem::MaybeUninit;

use super::shape::AtNodes;
use super::{Line, groups};
use crate::kernels::{FRAC_1_SQRT_PI, moments, wing::Wing};
use crate::lanes::backend::Job;
use crate::lanes::{Lanes, Many, Piecewise, Vector};

/// The lines whose divisions are started before the first of their results is needed.
const BATCH: usize = 12;

impl Job<f64> for &mut AtNodes<'_, Line> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector<Element = f64>>(self, token: V::Token) {
        V::enable(
            token,
            #[inline(always)]
            move |vector| self.in_pieces(vector, self.accuracy.order.terms()),
        );
    }
}

impl<V: Vector<Element = f64>> Piecewise<V> for AtNodes<'_, Line> {
    #[inline(always)]
    fn piece<const R: usize>(&mut self, vector: V, at: usize) {
        let Self { lines, groups, runs, cell, accuracy, .. } = *self;
        let mut sums = Many::<V, R>::load(vector, &self.values.0[at..]);
        let nodes = Many::load(vector, &accuracy.order.nodes.0[at..]) * sums.splat(cell.width / 2.0);
        let (middle, terms) = (sums.splat(cell.middle()), accuracy.wing_terms(cell));
        let mut batch = [const { MaybeUninit::<(&Line, Wing<Many<V, R>>)>::uninit() }; BATCH];

        // The lines that are still to be taken one by one, then perhaps a group, and then the rest of their run.
        let (mut runs, mut singles, mut group, mut rest) =
            (runs.iter(), lines[..0].iter(), None::<groups::Group>, 0..0);
        let (has_trail, mut trail) = (!self.trail.is_empty(), self.trail.iter_mut());
        let is_far = terms == 2 && !accuracy.has_mixing;
        macro_rules! add {
            ($line:expr, $wing:expr, $terms:expr, $has_mixing:expr, $may_have_trail:expr) => {{
                sums = add($line, $wing, $terms, $has_mixing, sums);
                if $may_have_trail && let Some(values) = trail.next() {
                    sums.store(&mut values.0[at..]);
                }
            }};
        }
        loop {
            let mut count = 0;
            while count < BATCH {
                if is_far {
                    // So little follows the division that nothing is gained by a batch.
                    for line in singles.by_ref() {
                        add!(line, &start(line, nodes, middle), 2, false, true);
                    }
                }
                if let Some(line) = singles.next() {
                    batch[count].write((line, start(line, nodes, middle)));
                    count += 1;
                    continue;
                }
                if let Some(group) = &group {
                    if count > 0 {
                        break;
                    }
                    let nearness = sums.splat(group.radius) / (nodes + (middle - sums.splat(group.middle)));
                    sums = moments::add_group(group.moments, nearness, sums);
                }
                group = None;
                if rest.is_empty() {
                    let Some(run) = runs.next() else { break };
                    rest = run.clone();
                }
                let mut end = rest.end;
                if rest.len() >= groups::SIZE
                    && let Some((first, next)) = groups.next(rest.clone(), cell)
                {
                    (end, group) = (first, Some(next));
                }
                singles = lines[rest.start..end].iter();
                rest.start = if group.is_some() { end + groups::SIZE } else { end };
            }
            if count == 0 {
                return sums.store(&mut self.values.0[at..]);
            }

            // SAFETY: the first `count` have just been written.
            let batch = unsafe { batch[..count].assume_init_ref() };
            // The commonest cases get loops of their own, with no test in them.
            macro_rules! add_each {
                ($($how:expr),*) => {
                    for (line, wing) in batch {
                        add!(line, wing, $($how),*)
                    }
                };
            }
            match (terms, accuracy.has_mixing || has_trail) {
                (3, false) => add_each!(3, false, false),
                (4, false) => add_each!(4, false, false),
                (5, false) => add_each!(5, false, false),
                _ => add_each!(terms, accuracy.has_mixing, true),
            }
        }
    }
}

#[inline(always)]
fn start<L: Lanes<Element = f64>>(line: &Line, nodes: L, middle: L) -> Wing<L> {
    Wing::new(nodes + (middle - nodes.splat(line.center)), nodes.splat(line.lorentz_hwhm))
}

#[inline(always)]
fn add<L: Lanes<Element = f64>>(line: &Line, wing: &Wing<L>, terms: usize, has_mixing: bool, sums: L) -> L {
    let (doppler, area) = (sums.splat(line.doppler_hwhm), sums.splat(line.strength) * sums.lit(FRAC_1_SQRT_PI));
    let line_values = [doppler * doppler * sums.lit(1.0 / LN_2), sums.splat(line.lorentz_hwhm), area];
    wing.add(line_values, has_mixing.then_some(line.mixing), terms, sums)
}
