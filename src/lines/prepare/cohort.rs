//! A cohort: lines of one kind, sorted by centre, that are alike enough to share their units and the width of their
//! tiles.
//!
//! A *position* counts the lines of a cohort in that order. An *index* counts lines in the caller's arrays.

use std::ops::Range;

use super::directory::Directory;
use super::layout::Layout;
use super::members::{Indices, Members};
use crate::error::Error;
use crate::lanes::{fetch, greater};
use crate::lines::accuracy::Accuracy;
use crate::lines::input::{Input, Line};
use crate::lines::kinds::{Kind, Series};
use crate::lines::memory::{Numbers, reserve};
use crate::lines::points::Located;
use crate::lines::tuning::LINES_AHEAD;
use crate::lines::units::Units;

pub struct Cohort<'a, K> {
    pub input: &'a Input<'a>,
    pub accuracy: &'static Accuracy,
    pub layout: Layout,
    pub members: Members,
    /// Each line in the cohort's units, if lines of this kind are slow to make. Otherwise this is empty.
    kept: Vec<K>,
    /// The pedestal of each line. This is empty if there are none, or if they are found as they are needed.
    pub(super) pedestals: Numbers,
    /// For searches by centre.
    directory: Directory,
}

/// What a loop needs to read the lines of a cohort. It is a copy of those fields, so that the compiler can keep them in
/// registers.
#[derive(Clone, Copy)]
pub struct View<'a, K> {
    input: Input<'a>,
    accuracy: &'static Accuracy,
    units: Units,
    indices: Indices<'a>,
    kept: &'a [K],
}

impl<K: Kind> View<'_, K> {
    /// The centre of the line at `position`, in the caller's units, and the line itself, in the cohort's.
    #[inline(always)]
    pub fn get(&self, position: usize) -> (f64, K) {
        let index = self.indices.of(position);
        (self.input.lines[index].center, if K::IS_SLOW_TO_MAKE { self.kept[position] } else { self.make(index) })
    }

    /// Prefetches the line that a loop will reach a little later, as it goes up or down from `position`.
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
        let (kept, pedestals, directory) = Default::default();
        let mut cohort = Self { input, accuracy, layout, members, kept, pedestals, directory };
        debug_assert!(cohort.all().skip(1).all(|next| cohort.center(next - 1) <= cohort.center(next)));
        if K::IS_SLOW_TO_MAKE {
            let mut kept = reserve(cohort.len())?;
            kept.extend(cohort.all().map(|position| cohort.view().make(cohort.members.index(position))));
            cohort.kept = kept;
        }
        cohort.pedestals = cohort.keep_pedestals()?;
        cohort.directory = Directory::new(cohort.len(), |position| cohort.center(position), cohort.layout.tile)?;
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

    /// A line with all that is needed to evaluate it at points, where `pedestal` is subtracted from it.
    #[inline(always)]
    pub fn located(&self, position: usize, pedestal: f64) -> Located<'_, K> {
        let (&Self { input, accuracy, .. }, (center, line)) = (self, self.view().get(position));
        Located { line, center, pedestal, units: self.layout.units, input, accuracy }
    }

    /// The first of `lines` whose centre is not below `target`.
    #[inline(always)]
    pub fn first_from(&self, lines: Range<usize>, target: f64) -> usize {
        self.end_of_passed(lines, target, 0.0)
    }

    /// A point has *passed* the edge of a line if its offset from the centre is greater than `edge`. The lines whose
    /// edge `point` has passed come first in `lines`, and this is the position after the last of them.
    #[inline(never)]
    pub fn end_of_passed(&self, lines: Range<usize>, point: f64, edge: f64) -> usize {
        if lines.is_empty() {
            return lines.start;
        }
        let (all, indices) = (self.input.lines, self.members.indices());
        let center = |position: usize| all[indices.of(position)].center;
        self.directory.first_failing(lines, point - edge, center, |center| point - center > edge)
    }

    /// Whether any line may be [broken](Cohort::is_broken).
    #[inline(always)]
    pub fn has_broken_lines(&self) -> bool {
        self.layout.first_edge < (self.layout.clearance + 1.0) * self.layout.tile
    }

    /// Whether the line's cutoff, or the start of χ, may fall within its neighbour tiles. The line is then not smooth
    /// there, and is evaluated at each point of those tiles.
    #[inline(always)]
    pub fn is_broken(&self, position: usize) -> bool {
        let reach = (self.layout.clearance + 1.0) * self.layout.tile;
        self.has_broken_lines()
            && (self.cutoff(position) < reach
                || self.input.options.wing.first().is_some_and(|first| first.offset < reach))
    }

    /// The series that serves every line of the cohort at this `distance`, which is in the cohort's units.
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
