//! A cohort: lines of one kind that share their units and the width of their tiles.

use std::ops::Range;

use super::layout::Layout;
use super::members::{Indices, Members};
use crate::error::Error;
use crate::lanes::{fetch, greater};
use crate::lines::accuracy::Accuracy;
use crate::lines::input::{Input, Line};
use crate::lines::kinds::{Kind, Series};
use crate::lines::memory::{Numbers, reserve};
use crate::lines::points::Located;
use crate::lines::search::bisect;
use crate::lines::tuning::{LINES_AHEAD, SAMPLE};
use crate::lines::units::Units;

pub struct Cohort<'a, K> {
    pub input: &'a Input<'a>,
    pub accuracy: &'static Accuracy,
    pub layout: Layout,
    pub members: Members,
    /// These have an entry for each member, or are empty.
    kept: Vec<K>,
    pub(super) pedestals: Numbers,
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
        let index =
            self.indices.near(position.wrapping_add_signed(if is_upwards { LINES_AHEAD } else { -LINES_AHEAD }));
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
        let (kept, pedestals, samples) = Default::default();
        let mut cohort = Self { input, accuracy, layout, members, kept, pedestals, samples };
        debug_assert!(cohort.all().skip(1).all(|next| cohort.center(next - 1) <= cohort.center(next)));
        if K::IS_KEPT {
            let mut kept = reserve(cohort.len())?;
            kept.extend(cohort.all().map(|position| cohort.view().make(cohort.members.index(position))));
            cohort.kept = kept;
        }
        cohort.pedestals = cohort.keep_pedestals()?;
        let mut samples = reserve(cohort.len().div_ceil(SAMPLE))?;
        samples.extend(cohort.all().step_by(SAMPLE).map(|position| cohort.center(position)));
        cohort.samples = samples;
        Ok(cohort)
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
    pub fn located(&self, position: usize, pedestal: f64) -> Located<'_, K> {
        let (&Self { input, accuracy, .. }, (center, line)) = (self, self.view().get(position));
        Located { line, center, pedestal, units: self.layout.units, input, accuracy }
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
