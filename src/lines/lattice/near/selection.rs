//! The pass `select_lines`: which lines of a batch can be swept in one format of lanes, and down to which level.
//!
//! Lengths are in tiles, and y is γ/σ.

use super::batch::{BATCH, Batch};
use crate::kernels::fraction::{Choice, Limits};
use crate::lanes::sets::part;
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Vector, greater, lesser};
use crate::lines::units::{exponent, power_below};

/// With a greater γ, the denominator of a fraction might overflow.
const GREATEST_GAMMA: f64 = 8.0;
/// L is zero at the centre, so a greater multiple of its error would show there beside V.
const GREATEST_MIXING: f64 = 1.0;
/// Where lines are sparse, a core may take cells that are this many times as wide as it needs. The error bounds of the
/// fractions were found only that far out.
const MOST_WIDENING: f64 = 3.0;

/// The lines of a batch that one sweep takes, and what they have in common.
pub struct Selection {
    pub lines: u64,
    /// The lines that have no core: they are smooth on every cell of their last level.
    pub smooth: u64,
    /// The lines at which a run must start in any case, so that no run is too long to be summed in these lanes.
    pub breaks: u64,
    /// The fractions that hold for the thinnest line.
    pub choice: &'static Choice,
    pub has_mixing: bool,
    /// The last level that any line needs.
    pub deepest: u32,
    pub greatest_sigma: f64,
    pub least_y: f64,
    /// The greatest [wing height](super::batch::Lines::wing_height), rounded down to a power of two.
    pub wing_height: f64,
}

/// The lines that are within the limits of a format, and the extremes of their fields.
struct Extremes {
    lines: u64,
    greatest_sigma: f64,
    least_y: f64,
    greatest_height: f64,
    has_mixing: bool,
}

/// Selects those of the `offered` lines that are within `limits`, and need no level below `depth`. If it can, a line
/// stops at cells that are `steps` times as wide as the mean step between the centres. `None` if no line is selected.
pub fn select_lines(batch: &mut Batch, offered: u64, limits: &Limits, depth: u32, steps: f64) -> Option<Selection> {
    let (wanted, thinnest) = (lesser(steps * batch.spacing(), 1.0), limits.choices.last()?);
    vectorised!(Register, |vector| {
        let extremes = within_limits(vector, batch, offered, thinnest.core.lowest);
        let choice = limits.choices.iter().find(|choice| choice.core.lowest <= extremes.least_y).unwrap_or(thinnest);
        let smooth = find_finest_cells(vector, batch, choice.borders[2], limits.cell_per_gamma, wanted);
        let (lines, deepest) = within_depth(vector, batch, extremes.lines, depth);
        (lines != 0).then(|| Selection {
            lines,
            smooth,
            breaks: every_nth(limits.longest_run),
            choice,
            has_mixing: extremes.has_mixing,
            deepest,
            greatest_sigma: extremes.greatest_sigma,
            least_y: extremes.least_y,
            wing_height: power_below(greater(extremes.greatest_height, f64::MIN_POSITIVE)),
        })
    })
}

/// The set of the lines 0, `step`, 2·`step` and so on. `step` must divide 64.
#[inline(always)]
fn every_nth(step: usize) -> u64 {
    u64::MAX / (u64::MAX >> (BATCH - step))
}

/// Those of the `offered` lines whose y is above `lowest_y`, and whose γ and mixing a fraction can take.
#[inline(always)]
fn within_limits<V: Vector<Element = f64>>(vector: V, batch: &Batch, offered: u64, lowest_y: f64) -> Extremes {
    let (zero, mut lines) = (vector.lit(0.0), 0);
    let [mut sigmas, mut inverse_ys, mut heights, mut mixings] = [zero; 4];
    for at in batch.vectors(vector) {
        let own = batch.lines(vector, at);
        let is_within = (own.sigma * zero.splat(lowest_y)).lt(own.gamma)
            & own.gamma.lt(zero.lit(GREATEST_GAMMA))
            & !zero.lit(GREATEST_MIXING).lt(own.mixing.abs())
            & vector.mask_from_bits(part(vector, offered, at));
        lines |= V::mask_to_bits(is_within) << at;
        sigmas = V::select(is_within, sigmas.max(own.sigma), sigmas);
        inverse_ys = V::select(is_within, inverse_ys.max(own.sigma / own.gamma), inverse_ys);
        heights = V::select(is_within, heights.max(own.wing_height()), heights);
        mixings = V::select(is_within, mixings.max(own.mixing.abs()), mixings);
    }
    Extremes {
        lines,
        greatest_sigma: sigmas.greatest(),
        least_y: 1.0 / inverse_ys.greatest(),
        greatest_height: heights.greatest(),
        has_mixing: mixings.greatest() > 0.0,
    }
}

/// Writes the width of each line's narrowest cell to the batch, and returns the lines that are smooth on all such cells.
/// A core has a radius of `core_per_sigma` times σ. No cell need be narrower than `wanted`, if the line allows that.
#[inline(always)]
fn find_finest_cells<V: Vector<Element = f64>>(
    vector: V,
    batch: &mut Batch,
    core_per_sigma: f64,
    cell_per_gamma: f64,
    wanted: f64,
) -> u64 {
    let mut smooth = 0;
    for at in batch.vectors(vector) {
        let own = batch.lines(vector, at);
        let (core, if_smooth) = (own.sigma * vector.splat(core_per_sigma), own.gamma * vector.splat(cell_per_gamma));
        // A sweep leaves out the two cells around the centre, whose ends are at least half a cell from it. So a cell must
        // be two radii wide, and four radii is still that wide when it is rounded down to a power of two.
        let needed = core * vector.lit(4.0);
        let widened = vector.splat(wanted).min(needed * vector.lit(MOST_WIDENING));
        let is_smooth = !own.gamma.lt(core) & !if_smooth.lt(widened);
        let finest = V::select(is_smooth, if_smooth, needed.max(widened)).min(vector.lit(1.0));
        // The bits of infinity are those of the exponent, so this rounds down to a power of two.
        finest.and(vector.lit(f64::INFINITY)).store(&mut batch.finest[at..]);
        smooth |= V::mask_to_bits(is_smooth) << at;
    }
    smooth
}

/// Those of `lines` that need no level below `depth`, and the last level that any of those needs.
#[inline(always)]
fn within_depth<V: Vector<Element = f64>>(vector: V, batch: &Batch, lines: u64, depth: u32) -> (u64, u32) {
    let (allowed, mut narrowest) = (lines & batch.ended(vector, depth), vector.lit(1.0));
    for at in batch.vectors(vector) {
        let is_allowed = vector.mask_from_bits(part(vector, allowed, at));
        narrowest = V::select(is_allowed, narrowest.min(vector.load(&batch.finest[at..])), narrowest);
    }
    (allowed, -exponent(1.0 - (vector.lit(1.0) - narrowest).greatest()) as u32)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernels::tables::poles::SINGLE;
    use crate::lanes::sets::{members, runs};
    use crate::lines::lattice::near::scatter::Neighbours;
    use crate::lines::memory::zeroed;
    use crate::lines::testing::{input, log_uniform, scattered, with_cohort};

    #[test]
    fn a_selected_line_is_within_every_limit_of_its_fractions() {
        let (random, mut batch) = (&mut fastrand::Rng::with_seed(12), zeroed::<Batch>().unwrap());
        for (limits, count) in SINGLE.iter().flat_map(|limits| (9..=BATCH).map(move |count| (limits, count))) {
            let mut lines = scattered(count as u64, count, [0.0, 0.01]);
            for line in &mut lines[1..] {
                line.lorentz_hwhm = line.doppler_hwhm * log_uniform(random, -5.0, 1.2);
                line.mixing = [0.0, 1.0, -1f64.next_up()][random.usize(..3)];
            }
            with_cohort(&input(&lines, 25.0), 4, |cohort| {
                let (positions, depth) = (cohort.all().collect::<Vec<_>>(), cohort.layout.depth);
                let offered =
                    batch.read_lines(cohort, &positions, &Neighbours { half: 0, tiles: -1..1, is_sparse: false });
                let selection = select_lines(&mut batch, offered, limits, depth, 3.0).unwrap();
                assert!(
                    runs(selection.lines, selection.breaks).all(|run| run.count_ones() as usize <= limits.longest_run)
                );
                for (j, line) in members(selection.lines).map(|j| (j, cohort.line(j))) {
                    let (width, core) = (batch.finest[j], selection.choice.borders[2] * line.sigma);
                    assert!(line.mixing.abs() <= 1.0 && line.gamma / line.sigma >= selection.choice.core.lowest);
                    assert!(-exponent(width) <= selection.deepest as i32 && selection.deepest <= depth);
                    match selection.smooth >> j & 1 {
                        1 => assert!(line.gamma >= core && width <= limits.cell_per_gamma * line.gamma),
                        _ => assert!((2.0 * core..=12.0 * core).contains(&width)),
                    }
                }
            });
        }
    }
}
