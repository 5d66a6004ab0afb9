//! The lines near the grid, sorted, and split by the way that they are summed.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;

use super::check::Survey;
use super::collisional::Collisional;
use super::extreme::Extreme;
use super::groups::Groups;
use super::shape::{Accuracy, Bounds, Shape};
use super::{Line, SumOptions, reserve, sort, voigt};
use crate::error::Error;

/// Lines of one kind, in the order in which they are added.
pub struct List<'a, S: Clone> {
    pub lines: Cow<'a, [S]>,
    /// Empty if every line has the greatest cutoff.
    cutoffs: Cow<'a, [f64]>,
    pub least_cutoff: f64,
    pub greatest_cutoff: f64,
    /// Empty if none is subtracted.
    pedestals: Vec<f64>,
    pub bounds: Bounds,
    pub groups: Groups,
}

pub struct Lists<'a> {
    pub voigt: List<'a, Line>,
    pub collisional: List<'a, Collisional>,
    pub extreme: Vec<Extreme>,
    pub subtract_pedestal: bool,
}

impl<'a, S: Shape> List<'a, S> {
    fn new(
        lines: Cow<'a, [S]>,
        cutoffs: Cow<'a, [f64]>,
        [least_cutoff, greatest_cutoff]: [f64; 2],
        options: &SumOptions,
        accuracy: &Accuracy,
    ) -> Result<Self, Error> {
        let bounds = S::bounds(&lines, accuracy);
        let mut list = Self {
            lines,
            cutoffs,
            least_cutoff,
            greatest_cutoff,
            pedestals: Vec::new(),
            bounds,
            groups: Groups::default(),
        };
        if options.subtract_pedestal {
            let mut pedestals = reserve(list.lines.len())?;
            pedestals
                .extend(list.lines.iter().enumerate().map(|(index, line)| line.pedestal(list.cutoff(index), accuracy)));
            list.pedestals = pedestals;
        }
        Ok(list)
    }

    #[inline(always)]
    pub fn cutoff(&self, index: usize) -> f64 {
        match self.cutoffs.get(index) {
            Some(&own) if own < self.greatest_cutoff => own,
            _ => self.greatest_cutoff,
        }
    }

    pub fn has_one_cutoff(&self) -> bool {
        self.least_cutoff == self.greatest_cutoff
    }

    #[inline(always)]
    pub fn has_pedestals(&self) -> bool {
        !self.pedestals.is_empty()
    }

    #[inline(always)]
    pub fn pedestal(&self, index: usize) -> f64 {
        self.pedestals.get(index).copied().unwrap_or(0.0)
    }

    /// The lines that could reach a point from `low` to `high`.
    pub fn reaching(&self, low: f64, high: f64) -> Range<usize> {
        reaching(&self.lines, low, high, self.greatest_cutoff)
    }
}

fn reaching<S: Shape>(lines: &[S], low: f64, high: f64, cutoff: f64) -> Range<usize> {
    let start = lines.partition_point(|line| low - line.center() > cutoff);
    start..start + lines[start..].partition_point(|line| line.center() - high <= cutoff)
}

/// The order of two of the caller's lines. Everything about them breaks ties, so the input's order leaves no trace.
pub fn order(lines: &[Line], options: &SumOptions, a: usize, b: usize) -> Ordering {
    let extras =
        |index| (options.cutoff(index, f64::INFINITY).to_bits(), options.collisions(index).fields().map(f64::to_bits));
    lines[a].order(&lines[b]).then_with(|| extras(a).cmp(&extras(b)))
}

impl<'a> Lists<'a> {
    pub fn new(
        lines: &'a [Line],
        grid: &[f64],
        cutoff: f64,
        options: &SumOptions<'a>,
        survey: &Survey,
        accuracy: &Accuracy,
        threads: usize,
    ) -> Result<Self, Error> {
        let (low, high) = (grid.first().copied().unwrap_or(f64::NAN), grid.last().copied().unwrap_or(f64::NAN));
        // A line that only reaches a box, and none of its points, still decides whether the box is halved. No box
        // that holds a polynomial is wider than a cutoff.
        let greatest = 2.5 * survey.cutoffs[1];
        let reaches = |center: f64| low - center <= greatest && center - high <= greatest;
        let range = [survey.centers[0].max(low - greatest), survey.centers[1].min(high + greatest)];

        let (mut plain, mut collisional, mut extreme) = (Split::default(), Split::default(), Vec::new());
        if survey.is_plain && survey.is_sorted {
            let run = reaching(lines, low, high, greatest);
            plain = Split(lines[run.clone()].into(), options.cutoffs.map_or(&[][..], |cutoffs| &cutoffs[run]).into());
        } else if survey.is_plain && options.cutoffs.is_none() {
            let items = lines.iter().copied().filter(|line| reaches(line.center));
            plain.0 = sort::sorted(items, lines.len(), range, threads, |line| line.center, Line::order)?.into();
        } else {
            let keys = lines.iter().map(|line| line.center).zip(0..).filter(|key| reaches(key.0));
            let by_line =
                |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then_with(|| order(lines, options, a.1, b.1));
            for (_, index) in sort::sorted(keys, lines.len(), range, threads, |key| key.0, by_line)? {
                let (line, collisions) = (lines[index], options.collisions(index));
                let own = options.cutoffs.map(|cutoffs| cutoffs[index]);
                if collisions.are_none() && voigt::is_ordinary(&line) {
                    plain.push(line, own, lines.len())?;
                } else if let Some(line) = Collisional::new(&line, &collisions, accuracy) {
                    collisional.push(line, own, lines.len())?;
                } else {
                    extreme.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
                    extreme.push(Extreme { line, collisions, cutoff: options.cutoff(index, cutoff) });
                }
            }
        }

        let is_dropped = |&(index, line): &(usize, &Line)| {
            low - line.center > greatest
                && (survey.is_plain || (options.collisions(index).are_none() && voigt::is_ordinary(line)))
        };
        let dropped =
            if low - survey.centers[0] > greatest { lines.iter().enumerate().filter(is_dropped).count() } else { 0 };
        let groups = Groups::new(&plain.0, dropped, accuracy.tier.digits, threads)?;
        Ok(Self {
            voigt: List { groups, ..List::new(plain.0, plain.1, survey.cutoffs, options, accuracy)? },
            collisional: List::new(collisional.0, collisional.1, survey.cutoffs, options, accuracy)?,
            extreme,
            subtract_pedestal: options.subtract_pedestal,
        })
    }
}

/// The lines of one kind and their own cutoffs, as they are gathered.
struct Split<'a, S: Clone>(Cow<'a, [S]>, Cow<'a, [f64]>);

impl<S: Clone> Default for Split<'_, S> {
    fn default() -> Self {
        Self(Cow::default(), Cow::default())
    }
}

impl<S: Clone> Split<'_, S> {
    /// There will be at most `most` lines.
    fn push(&mut self, line: S, cutoff: Option<f64>, most: usize) -> Result<(), Error> {
        fn push<T>(items: &mut Vec<T>, item: T, most: usize) -> Result<(), Error> {
            if items.len() == items.capacity() {
                items.try_reserve_exact(items.len().max(64).min(most - items.len())).map_err(|_| Error::OutOfMemory)?;
            }
            items.push(item);
            Ok(())
        }
        push(self.0.to_mut(), line, most)?;
        cutoff.map_or(Ok(()), |cutoff| push(self.1.to_mut(), cutoff, most))
    }
}
