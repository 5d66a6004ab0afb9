//! The tiles, the units and the sizes that suit a cohort.

use super::survey::Survey;
use crate::lines::accuracy::{Accuracy, CELL_PER_RIM};
use crate::lines::input::Input;
use crate::lines::kinds::Kind;
use crate::lines::tuning::{
    BLOCK_LINES, CROWDED, GROUP_SIZES, GROUPS_PER_TILE, MOST_CROWDED_SIGMAS, MOST_FINEST, MOST_ROOMY,
    MOST_SWEPT_FINEST, SLIM_LINES, SLOW_GROUP_SIZE, SWEPT_LINES, USUAL_GROUPS,
};
use crate::lines::units::{Units, exponent, power_above, power_below};

/// The most values that the cells of the tiles in use at one time may have.
const MOST_VALUES: usize = 1 << 18;

/// What all the lines of a cohort decide, near the grid or not. So none of it depends on the grid.
pub struct Layout {
    pub survey: Survey,
    /// The width of a tile, in the caller's units. In the cohort's it is 1.
    pub tile: f64,
    pub units: Units,
    /// How many of its widths from a cell a line is far, where the cell is a tile or wider.
    pub clearance: f64,
    /// How many tiles are in use at one time, and how often each can be halved.
    pub ring: usize,
    pub depth: u32,
    /// The fewest lines in a group.
    pub group_size: usize,
    /// Whether its lines are quick to evaluate.
    pub is_quick: bool,
    /// Whether its broad lines form fewer clusters, with more moments. Among thin lines that would leave more alone.
    pub is_roomy: bool,
    /// If the range of the cutoffs is kept for each block of the axis, its width. That is longer than any of them.
    pub block: Option<f64>,
    /// The least distance at which a line ends or its χ changes.
    pub first_edge: f64,
}

/// The tile with which the near lines and the far lines together take the least time.
fn quickest_tile<K: Kind>(survey: &Survey, accuracy: &Accuracy, group_size: usize, first_edge: f64) -> f64 {
    let spacing = survey.spacing();
    if CROWDED * spacing < survey.sigma && 4.0 * survey.width > survey.sigma {
        // Levels then cost nothing, and outside such a tile a line needs only the shortest series.
        return power_above(
            2.0 * survey.sigma
                * accuracy.tier.wing_borders[0].sqrt().min(MOST_CROWDED_SIGMAS[usize::from(accuracy.digits >= 12)]),
        );
    }
    // Below the width that holds a group, each line goes to each cell in any case, and a tile does that quickest.
    // A long list is even enough that every half tile can have its group. A short one has them in its clumps.
    let lines = group_size as f64 * if group_size > 2 * GROUP_SIZES[0] { GROUPS_PER_TILE } else { 1.0 };
    let grouped = power_above(lines * spacing).min(power_below(MOST_FINEST * survey.finest));
    if !K::has_sweeps(accuracy) {
        return grouped;
    }
    // A sweep is much cheaper than a step of the descent. But a rim inside a tile would take a polynomial of its own.
    let [slim, usual] = [accuracy.cell_per_slim_rim(), CELL_PER_RIM].map(|widths| first_edge / (widths / 2.0 + 1.0));
    let rim = if slim > SLIM_LINES * spacing { slim } else { usual };
    grouped.max(
        power_above(SWEPT_LINES.min(survey.count as f64) * spacing)
            .min(power_below(rim.min(MOST_SWEPT_FINEST * survey.finest))),
    )
}

impl Layout {
    pub fn new<K: Kind>(input: &Input, survey: &Survey, accuracy: &Accuracy) -> Self {
        let (clearance, ring) =
            (f64::from(survey.clearances[1]) / 2.0, (survey.clearances[1] as usize + 2).next_power_of_two());
        let lists = 1 + 2 * input.options.wing.len().min(4);
        let least_group = if K::IS_KEPT { SLOW_GROUP_SIZE } else { GROUP_SIZES[0] };
        let group_size = (2 * lists * input.lines.len() / USUAL_GROUPS).clamp(least_group, GROUP_SIZES[1]);

        let (best, spacing) = (survey.tiles[1], survey.spacing());
        let first_edge = input.options.wing.first().map_or(f64::INFINITY, |first| first.offset).min(survey.cutoffs[0]);
        let wide = quickest_tile::<K>(survey, accuracy, group_size, first_edge);
        // The lines that are near a tile should not end in it, nor their χ change there.
        let unbroken = power_below(first_edge / (clearance + 1.0));
        let tile = power_above(best).max(wide).min(unbroken).max(power_above(survey.least_tile));

        // To a sweep, some lines that have a core are smooth, on narrower cells.
        let finest = if K::has_sweeps(accuracy) { survey.finest / 4.0 } else { survey.finest };
        let narrowest = if accuracy.has_clusters(survey.count) { finest.min(survey.width / 8.0) } else { finest };
        let depth = (exponent(tile) - exponent(narrowest))
            .clamp(0, (MOST_VALUES / accuracy.order.len / ring).ilog2() as i32 - 1) as u32;
        let [shortest, longest] = survey.cutoffs;
        let has_blocks =
            shortest < longest && (BLOCK_LINES * spacing..spacing * survey.count as f64).contains(&longest);
        Self {
            survey: *survey,
            tile,
            units: Units::new(tile, survey.size),
            clearance,
            ring,
            depth,
            group_size,
            is_quick: !K::IS_KEPT,
            is_roomy: accuracy.has_roomy_clusters() && (survey.sigma..MOST_ROOMY * spacing).contains(&survey.width),
            block: has_blocks.then(|| power_above(tile.max(1.001 * longest))),
            first_edge,
        }
    }

    /// A line that is further than this from the grid has no say in any bit of the sum.
    pub fn margin(&self) -> f64 {
        let reach = (3.0 * self.survey.cutoffs[1]).max(2.0 * self.block.unwrap_or(0.0));
        reach + 2.0 * (self.clearance + 2.0) * self.tile
    }
}
