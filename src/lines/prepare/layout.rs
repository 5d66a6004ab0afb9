//! The layout of a cohort: the width of its tiles, its units, and the sizes of its multipoles and blocks.

use super::survey::Survey;
use crate::lines::accuracy::{Accuracy, CELL_PER_EDGE_CELL};
use crate::lines::input::{Input, KindName};
use crate::lines::kinds::Kind;
use crate::lines::tuning::{
    BLOCK_LINES, CROWDED, FAR_MULTIPOLES_PER_TILE, LEAST_MERGED, LEAST_MERGED_IF_GENERAL, LOW_ORDER_LINES, MOST_COARSE,
    MOST_CROWDED_SIGMAS, MOST_FINEST, MOST_SWEPT_FINEST, SWEPT_LINES, USUAL_FAR_MULTIPOLES,
};
use crate::lines::units::{Units, exponent, power_above, power_below};

/// The most values that the cells inside the tiles in use may have together. It bounds a thread's memory, and so the
/// depth.
const MOST_VALUES: usize = 1 << 18;

/// The layout is decided by all the lines of a cohort, whether or not they are near the grid. So it does not depend on
/// the grid, and neither do the bits of the sum.
pub struct Layout {
    pub survey: Survey,
    /// The width of a tile, in the caller's units. In the cohort's units it is 1.
    pub tile: f64,
    pub units: Units,
    /// A line is far from a tile, or from a wider cell, if it is at least this many of that cell's widths away.
    pub clearance: f64,
    /// How many tiles are in use at one time. It is a power of two.
    pub ring: usize,
    /// How often a tile can be halved.
    pub depth: u32,
    /// The fewest lines in a far multipole.
    pub least_merged: usize,
    /// Whether low-order edge cells are worth trying. They save nothing on lines that are slow to evaluate.
    pub allows_low_order: bool,
    /// Whether broad lines take the coarse classes, which give fewer near multipoles with more moments each.
    pub is_coarse: bool,
    /// The width of the blocks for which the range of the cutoffs is kept, if it is. A block is longer than any cutoff.
    pub block: Option<f64>,
    /// The least distance from a centre at which a line ends or its χ changes.
    pub first_edge: f64,
}

impl Layout {
    pub fn new<K: Kind>(input: &Input, survey: &Survey, accuracy: &Accuracy) -> Self {
        let clearance = f64::from(survey.half_widths_clear[1]) / 2.0;
        // The lines of half a tile have one more neighbour tile than their clearance in half widths.
        let ring = (survey.half_widths_clear[1] as usize + 2).next_power_of_two();
        let first_edge = input.options.wing.first().map_or(f64::INFINITY, |first| first.offset).min(survey.cutoffs[0]);
        let least_merged = least_merged::<K>(input);
        let quickest = quickest_tile::<K>(survey, accuracy, least_merged, first_edge);
        let tile = allowed_tile(quickest, survey, clearance, first_edge);
        Self {
            survey: *survey,
            tile,
            units: Units::new(tile, survey.size),
            clearance,
            ring,
            depth: depth::<K>(survey, accuracy, tile, ring),
            least_merged,
            allows_low_order: !K::IS_SLOW_TO_EVALUATE,
            is_coarse: is_coarse(survey, accuracy),
            block: block(survey, tile),
            first_edge,
        }
    }

    /// A line that is further than this from the grid cannot change any bit of the sum, and may be left out. A nearer
    /// one can, even beyond its cutoff, since it may share a multipole or a block with lines that do reach the grid.
    pub fn margin(&self) -> f64 {
        let reach = (3.0 * self.survey.cutoffs[1]).max(2.0 * self.block.unwrap_or(0.0));
        reach + 2.0 * (self.clearance + 2.0) * self.tile
    }
}

/// The fewest lines in a far multipole. It grows with the list, so that the multipoles take little memory.
fn least_merged<K: Kind>(input: &Input) -> usize {
    // There is a tree of multipoles for χ = 1, and one for each side of the first few segments of χ.
    let trees = 1 + 2 * input.options.wing.len().min(4);
    let fewest = match K::NAME {
        KindName::Voigt | KindName::SpeedDependent | KindName::Derivative => LEAST_MERGED[0],
        KindName::Collisional => LEAST_MERGED_IF_GENERAL,
    };
    // A binary tree has about twice as many multipoles as leaves.
    (2 * trees * input.lines.len() / USUAL_FAR_MULTIPOLES).clamp(fewest, LEAST_MERGED[1])
}

/// The width of tile with which the near lines and the far lines together take the least time.
fn quickest_tile<K: Kind>(survey: &Survey, accuracy: &Accuracy, least_merged: usize, first_edge: f64) -> f64 {
    let is_crowded = CROWDED * survey.spacing() < survey.sigma && 4.0 * survey.width > survey.sigma;
    if is_crowded {
        tile_for_crowds(survey, accuracy)
    } else if K::has_sweeps(accuracy) {
        tile_for_far_multipoles(survey, least_merged).max(tile_for_sweeps(survey, accuracy, first_edge))
    } else {
        tile_for_far_multipoles(survey, least_merged)
    }
}

/// In a crowded list the near lines are merged, so more levels inside a tile cost little. The tile is then made so wide
/// that the far lines need only the shortest series.
fn tile_for_crowds(survey: &Survey, accuracy: &Accuracy) -> f64 {
    let most_sigmas = MOST_CROWDED_SIGMAS[usize::from(accuracy.digits >= 12)];
    power_above(2.0 * survey.sigma * accuracy.tier.wing_borders[0].sqrt().min(most_sigmas))
}

/// On cells that are too narrow to hold a far multipole, each line must be added on its own, and that is quicker inside
/// a tile than in the descent. So a tile is as wide as a multipole.
fn tile_for_far_multipoles(survey: &Survey, least_merged: usize) -> f64 {
    // A long list is even enough for each half tile to have a multipole. A short one has them only where lines bunch.
    let is_long = least_merged > 2 * LEAST_MERGED[0];
    let lines = least_merged as f64 * if is_long { FAR_MULTIPOLES_PER_TILE } else { 1.0 };
    power_above(lines * survey.spacing()).min(power_below(MOST_FINEST * survey.finest))
}

/// A level of a sweep is much cheaper than a level of the descent, so swept lines gain from a still wider tile. But it
/// should be no wider than an edge cell, since the descent would then have to go on below the tiles.
fn tile_for_sweeps(survey: &Survey, accuracy: &Accuracy, first_edge: f64) -> f64 {
    let edge_cell = |cell_per_edge_cell: f64| first_edge / (cell_per_edge_cell / 2.0 + 1.0);
    let low_order = edge_cell(accuracy.cell_per_low_order_cell());
    let edge_cell =
        if low_order > LOW_ORDER_LINES * survey.spacing() { low_order } else { edge_cell(CELL_PER_EDGE_CELL) };
    let wanted = power_above(SWEPT_LINES.min(survey.count as f64) * survey.spacing());
    wanted.min(power_below(edge_cell.min(MOST_SWEPT_FINEST * survey.finest)))
}

/// The tile nearest to `quickest` that the lines allow. Only the last limit guards the bound.
fn allowed_tile(quickest: f64, survey: &Survey, clearance: f64, first_edge: f64) -> f64 {
    // With a narrower tile than this, some lines could be in no far multipole of half a tile.
    let for_widths = power_above(survey.tiles[1]);
    // With a wider one, some lines would end or their χ change within their neighbour tiles, which is slow.
    let unbroken = power_below(first_edge / (clearance + 1.0));
    quickest.max(for_widths).min(unbroken).max(power_above(survey.least_tile))
}

/// How often a tile must be halved to reach the narrowest cell that any line needs, as far as the memory allows.
fn depth<K: Kind>(survey: &Survey, accuracy: &Accuracy, tile: f64, ring: usize) -> u32 {
    // A sweep's core is narrower than the geometry's. So it finds some lines smooth that the geometry does not, and
    // takes those to narrower cells.
    let finest = if K::has_sweeps(accuracy) { survey.finest / 4.0 } else { survey.finest };
    // The cell of a near multipole may be a small part of the width of its lines.
    let narrowest = if accuracy.has_near_multipoles(survey.count) { finest.min(survey.width / 8.0) } else { finest };
    let most = (MOST_VALUES / accuracy.order.len / ring).ilog2() as i32 - 1;
    (exponent(tile) - exponent(narrowest)).clamp(0, most) as u32
}

/// The coarse classes suit lines that are all broad, and are not so many that summing their moments takes the time.
/// Beside thin lines they would leave more lines unmerged.
fn is_coarse(survey: &Survey, accuracy: &Accuracy) -> bool {
    accuracy.has_coarse_classes() && (survey.sigma..MOST_COARSE * survey.spacing()).contains(&survey.width)
}

/// Blocks pay if the cutoffs differ, the list is longer than a cutoff, and a block has enough lines.
fn block(survey: &Survey, tile: f64) -> Option<f64> {
    let ([shortest, longest], spacing) = (survey.cutoffs, survey.spacing());
    let pays = shortest < longest && (BLOCK_LINES * spacing..spacing * survey.count as f64).contains(&longest);
    pays.then(|| power_above(tile.max(1.001 * longest)))
}
