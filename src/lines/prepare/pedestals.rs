//! The pass `find_pedestals`: what each line of a cohort is lowered by.

use std::ops::Range;

use super::cohort::Cohort;
use crate::error::Error;
use crate::lanes::Scalar;
use crate::lanes::vectorised::vectorised;
use crate::lines::input::{Input, Line, factors::piece_at};
use crate::lines::kinds::{FAR_PEDESTAL, Kind};
use crate::lines::memory::Numbers;
use crate::lines::points::{GREATEST_OFFSET, pedestal};
use crate::lines::routes;
use crate::lines::tuning::MOST_KEPT_PEDESTALS;

/// How many are found at a time. The compiler takes the last alone, and the others fill its vectors.
const CHUNK: usize = 129;

impl<K: Kind> Cohort<'_, K> {
    #[inline(always)]
    pub fn has_pedestals(&self) -> bool {
        self.input.options.subtract_pedestal && self.layout.survey.cutoffs[0].is_finite()
    }

    /// Whether the lines are plain, and have one cutoff that is far out in their wings.
    fn has_quick_pedestals(&self) -> bool {
        let [cutoff, longest] = self.layout.survey.cutoffs;
        K::WEIGHTS == 1 && cutoff == longest && cutoff > FAR_PEDESTAL * self.layout.survey.sigma
    }

    /// Those of every line, unless there are none or they are best found as they are needed.
    pub(super) fn keep_pedestals(&self) -> Result<Numbers, Error> {
        let is_vast = self.len() > MOST_KEPT_PEDESTALS && self.has_quick_pedestals() && self.members.as_run().is_some();
        let mut all = Numbers::new(if self.has_pedestals() && !is_vast { self.len() } else { 0 })?;
        (0..).step_by(CHUNK).zip(all.chunks_mut(CHUNK)).for_each(|(start, some)| self.find_pedestals(start, some));
        Ok(all)
    }

    /// Hands `take` the pedestals of `lines`, some at a time.
    #[inline(always)]
    pub fn with_pedestals(&self, lines: Range<usize>, mut take: impl FnMut(&[f64])) {
        for start in lines.clone().step_by(CHUNK).take_while(|_| self.has_pedestals()) {
            let (some, mut room) = (start..lines.end.min(start + CHUNK), None);
            take(self.pedestals.get(some.clone()).unwrap_or_else(|| {
                routes::note("pedestals again");
                let found = &mut room.insert([0.0; CHUNK])[..some.len()];
                self.find_pedestals(start, found);
                found
            }));
        }
    }

    #[inline(always)]
    pub fn pedestal(&self, position: usize) -> f64 {
        self.pedestals.get(position).copied().unwrap_or_else(|| self.pedestals(position..position + 1))
    }

    /// The sum of the pedestals of some lines.
    pub fn pedestals(&self, lines: Range<usize>) -> f64 {
        let mut total = 0.0;
        self.with_pedestals(lines, |some| {
            let (fours, rest) = some.as_chunks::<4>();
            let sums = fours.iter().fold([0.0; 4], |sums, four| std::array::from_fn(|k| sums[k] + four[k]));
            total += sums.iter().chain(rest).sum::<f64>();
        });
        total
    }

    /// Fills `found`, which is at most a chunk, from the line at `start` on.
    #[inline(never)]
    fn find_pedestals(&self, start: usize, found: &mut [f64]) {
        let (input, units, cutoff) = (self.input, self.layout.units, self.layout.survey.cutoffs[0]);
        if !self.has_quick_pedestals() {
            let each = |at: usize| pedestal(input, self.members.index(at), &self.line(at), units);
            return found.iter_mut().zip(start..).for_each(|(own, at)| *own = each(at));
        }
        // From the greatest offset on, a line falls as 1/δ² to every digit.
        let (reach, part) =
            ((cutoff * units.length).min(GREATEST_OFFSET), (GREATEST_OFFSET / (cutoff * units.length)).min(1.0));
        let factor = piece_at(input.options.wing, cutoff).factor.at(Scalar::<f64, false>(cutoff)).0 * part;
        let (indices, mut copies) = (self.members.indices(), None);
        let lines =
            self.members.as_run().map(|run| &input.lines[run.start + start..][..found.len()]).unwrap_or_else(|| {
                let copies = &mut copies.insert([Line::default(); CHUNK])[..found.len()];
                copies.iter_mut().zip(start..).for_each(|(copy, at)| *copy = input.lines[indices.of(at)]);
                copies
            });
        // The compiler puts lines that lie side by side in lanes.
        vectorised!(Single, |_vector| {
            let input = &Input { lines, ..*input };
            for (index, own) in (0..lines.len()).zip(found) {
                *own = K::new(input, index, units, self.accuracy)
                    .map_or(0.0, |line| line.far_pedestal(reach) * factor * part);
            }
        });
    }
}
