//! A cohort: lines of one kind that share their units and the width of their tiles.

use std::ops::Range;

use super::members::{Indices, Members};
use super::survey::Survey;
use crate::error::Error;
use crate::lanes::{fetch, greater};
use crate::lines::accuracy::Accuracy;
use crate::lines::input::{Input, Line};
use crate::lines::kinds::{Kind, Series};
use crate::lines::memory::reserve;
use crate::lines::points::{Located, pedestal};
use crate::lines::search::bisect;
use crate::lines::units::{Units, exponent, power_above, power_below};

/// The most cells that the tiles in use at one time may have.
const MOST_CELLS: usize = 8192;
/// A short list may have this many groups. A long one has two for each of the greatest.
const USUAL_GROUPS: usize = 16384;
/// The bounds on the fewest lines in a group. Lines that are slow to evaluate gain from any group at all.
const GROUP_SIZES: [usize; 2] = [24, 128];
const SLOW_GROUP_SIZE: usize = 2;
/// A list with this many lines in each σ is in large clusters.
const CROWDED: f64 = 16.0;
/// With more lines than this in each width, their moments cost more than their clusters do.
const MOST_ROOMY: f64 = 64.0;
/// The fewest lines in a block, on average.
const BLOCK_LINES: f64 = 16.0;
/// How many lines ahead memory is fetched.
const AHEAD: isize = 48;
/// A search first looks at every so many centres, which are kept together.
const SAMPLE: usize = 8;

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
    first_edge: f64,
}

impl Layout {
    pub fn new<K: Kind>(input: &Input, survey: &Survey, accuracy: &Accuracy) -> Self {
        let (clearance, ring) =
            (f64::from(survey.clearances[1]) / 2.0, (survey.clearances[1] as usize + 2).next_power_of_two());
        let lists = 1 + 2 * input.options.wing.len().min(4);
        let least_group = if K::IS_KEPT { SLOW_GROUP_SIZE } else { GROUP_SIZES[0] };
        let group_size = (2 * lists * input.lines.len() / USUAL_GROUPS).clamp(least_group, GROUP_SIZES[1]);

        // Below the width that holds a group, each line goes to each cell in any case, and a tile does that quickest.
        let (best, spacing) = (survey.tiles[1], survey.spacing());
        // A long list is even enough that every half tile can have its group. A short one has them in its clumps.
        let lines = group_size as f64 * if group_size > 2 * GROUP_SIZES[0] { 2.4 } else { 1.0 };
        let mut wide = power_above(lines * spacing).min(power_below(64.0 * survey.finest));
        if CROWDED * spacing < survey.sigma && 4.0 * survey.width > survey.sigma {
            // Levels then cost nothing, and outside such a tile a line needs only the shortest series.
            wide = power_above(2.0 * survey.sigma * accuracy.tier.wing_borders[0].sqrt().min(32.0));
        }
        // The lines that are near a tile should not end in it, nor their χ change there.
        let first_edge = input.options.wing.first().map_or(f64::INFINITY, |first| first.offset).min(survey.cutoffs[0]);
        let unbroken = power_below(first_edge / (clearance + 1.0));
        let tile = power_above(best).max(wide).min(unbroken).max(power_above(survey.least_tile));

        let narrowest =
            if accuracy.has_clusters(survey.count) { survey.finest.min(survey.width / 8.0) } else { survey.finest };
        let depth = (exponent(tile) - exponent(narrowest)).clamp(0, (MOST_CELLS / ring).ilog2() as i32 - 1) as u32;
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

pub struct Cohort<'a, K> {
    pub input: &'a Input<'a>,
    pub accuracy: &'static Accuracy,
    pub layout: Layout,
    pub members: Members,
    /// These have an entry for each member, or are empty.
    kept: Vec<K>,
    pedestals: Vec<f64>,
    samples: Vec<f64>,
}

/// A cohort's lines, for a loop. It is a copy, so that the compiler can keep it in registers.
#[derive(Clone, Copy)]
pub struct View<'a, K> {
    input: Input<'a>,
    accuracy: &'static Accuracy,
    units: Units,
    indices: Indices<'a>,
    kept: &'a [K],
}

impl<K: Kind> View<'_, K> {
    /// The centre, in the caller's units, and the line.
    #[inline(always)]
    pub fn get(&self, position: usize) -> (f64, K) {
        let index = self.indices.of(position);
        (self.input.lines[index].center, if K::IS_KEPT { self.kept[position] } else { self.make(index) })
    }

    /// Asks for the memory of the line that a loop will reach a little later, going up or down.
    #[inline(always)]
    pub fn look_ahead(&self, position: usize, is_upwards: bool) {
        let index = self.indices.near(position.wrapping_add_signed(if is_upwards { AHEAD } else { -AHEAD }));
        let start = self.input.lines.as_ptr().wrapping_add(index).addr();
        fetch(start);
        fetch(start.wrapping_add(size_of::<Line>() - 1));
    }

    #[inline(always)]
    fn make(&self, index: usize) -> K {
        K::new(&self.input, index, self.units, self.accuracy).expect("the survey made every line of a cohort")
    }

    /// The factor from the caller's lengths to the cohort's.
    #[inline(always)]
    pub fn length(&self) -> f64 {
        self.units.length
    }
}

impl<'a, K: Kind> Cohort<'a, K> {
    pub fn new(
        input: &'a Input<'a>,
        accuracy: &'static Accuracy,
        layout: Layout,
        members: Members,
    ) -> Result<Self, Error> {
        let mut cohort =
            Self { input, accuracy, layout, members, kept: Vec::new(), pedestals: Vec::new(), samples: Vec::new() };
        debug_assert!(cohort.all().skip(1).all(|next| cohort.center(next - 1) <= cohort.center(next)));
        let mut samples = reserve(cohort.len().div_ceil(SAMPLE))?;
        samples.extend(cohort.all().step_by(SAMPLE).map(|position| cohort.center(position)));
        cohort.samples = samples;
        if K::IS_KEPT {
            let mut kept = reserve(cohort.len())?;
            kept.extend(cohort.all().map(|position| cohort.view().make(cohort.members.index(position))));
            cohort.kept = kept;
        }
        if input.options.subtract_pedestal {
            cohort.pedestals = cohort.find_pedestals()?;
        }
        Ok(cohort)
    }

    fn find_pedestals(&self) -> Result<Vec<f64>, Error> {
        let (mut pedestals, lines) = (reserve(self.len())?, self.view());
        let own = |position| pedestal(&lines.input, lines.indices.of(position), &lines.get(position).1, lines.units);
        pedestals.extend(self.all().map(own));
        Ok(pedestals)
    }

    #[inline(always)]
    pub fn view(&self) -> View<'_, K> {
        let (units, indices) = (self.layout.units, self.members.indices());
        View { input: *self.input, accuracy: self.accuracy, units, indices, kept: &self.kept }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.members.len()
    }

    #[inline(always)]
    pub fn all(&self) -> Range<usize> {
        0..self.len()
    }

    #[inline(always)]
    pub fn line(&self, position: usize) -> K {
        self.view().get(position).1
    }

    #[inline(always)]
    pub fn center(&self, position: usize) -> f64 {
        self.input.lines[self.members.index(position)].center
    }

    #[inline(always)]
    pub fn cutoff(&self, position: usize) -> f64 {
        self.input.cutoff(self.members.index(position))
    }

    #[inline(always)]
    pub fn has_pedestals(&self) -> bool {
        !self.pedestals.is_empty()
    }

    #[inline(always)]
    pub fn pedestal(&self, position: usize) -> f64 {
        self.pedestals.get(position).copied().unwrap_or(0.0)
    }

    #[inline(always)]
    pub fn located(&self, position: usize, pedestal: f64) -> Located<'_, K> {
        let &Self { input, accuracy, .. } = self;
        Located {
            line: self.line(position),
            center: self.center(position),
            pedestal,
            units: self.layout.units,
            input,
            accuracy,
        }
    }

    /// The first of `lines` whose centre is not below `target`.
    #[inline(always)]
    pub fn reaching(&self, lines: Range<usize>, target: f64) -> usize {
        self.passed(lines, target, 0.0)
    }

    /// The end of those of `lines` from whose centres `point` has an offset beyond `edge`.
    #[inline(never)]
    pub fn passed(&self, lines: Range<usize>, point: f64, edge: f64) -> usize {
        let test = |center: f64| point - center > edge;
        if lines.is_empty() {
            return lines.start;
        }
        let sample =
            bisect(lines.start.div_ceil(SAMPLE)..lines.end.div_ceil(SAMPLE), |sample| test(self.samples[sample]));
        let (all, indices) = (self.input.lines, self.members.indices());
        let between = ((SAMPLE * sample + 1).saturating_sub(SAMPLE)).max(lines.start)..(SAMPLE * sample).min(lines.end);
        // These reads do not wait for each other, as those of a bisection would.
        between.start + between.filter(|&position| test(all[indices.of(position)].center)).count()
    }

    #[inline(always)]
    pub fn has_broken_lines(&self) -> bool {
        self.layout.first_edge < (self.layout.clearance + 1.0) * self.layout.tile
    }

    /// Whether a line ends, or its χ changes, on a tile that it is near. There it then goes to each point.
    #[inline(always)]
    pub fn is_broken(&self, position: usize) -> bool {
        let reach = (self.layout.clearance + 1.0) * self.layout.tile;
        self.has_broken_lines()
            && (self.cutoff(position) < reach
                || self.input.options.wing.first().is_some_and(|first| first.offset < reach))
    }

    /// The series for any line that is `distance` away, in the cohort's units.
    #[inline(always)]
    pub fn series(&self, distance: f64) -> Series {
        let Layout { survey, units, .. } = &self.layout;
        let (sigma, width) = (survey.sigma * units.length, survey.width * units.length);
        // No line has a smaller γ² than this.
        let gamma2 = greater(width * width - sigma * sigma, 0.0);
        Series {
            terms: self.accuracy.terms(sigma * sigma, distance * distance + gamma2),
            has_mixing: survey.has_mixing,
        }
    }
}
