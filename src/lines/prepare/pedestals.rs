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

/// How many are found at a time. The compiler takes the last of any number alone, so there is room for one more.
const CHUNK: usize = 128;

impl<K: Kind> Cohort<'_, K> {
    #[inline(always)]
    pub fn has_pedestals(&self) -> bool {
        self.input.options.subtract_pedestal && self.layout.survey.cutoffs[0].is_finite()
    }

    /// Those of every line, unless there are none or they are best found as they are needed.
    #[inline(never)]
    pub(super) fn keep_pedestals(&self) -> Result<Numbers, Error> {
        let (input, [cutoff, longest], run) = (self.input, self.layout.survey.cutoffs, self.members.as_run());
        let are_quick = K::WEIGHTS == 1 && cutoff == longest && cutoff > FAR_PEDESTAL * self.layout.survey.sigma;
        if !self.has_pedestals() || (are_quick && run.is_some() && self.len() > MOST_KEPT_PEDESTALS) {
            return Numbers::new(0);
        }
        let mut all = Numbers::new(self.len())?;
        if !are_quick {
            let each = |at: usize| pedestal(input, self.members.index(at), &self.line(at), self.layout.units);
            all.iter_mut().enumerate().for_each(|(at, own)| *own = each(at));
        } else if let Some(run) = run {
            self.find_pedestals(&input.lines[run], &mut all);
        } else {
            let (indices, mut copies) = (self.members.indices(), [Line::default(); CHUNK + 1]);
            for (start, some) in (0..).step_by(copies.len()).zip(all.chunks_mut(copies.len())) {
                (0..some.len()).for_each(|j| copies[j] = input.lines[indices.of(start + j)]);
                self.find_pedestals(&copies, some);
            }
        }
        Ok(all)
    }

    /// Hands `take` the pedestals of `lines`, some at a time.
    #[inline(always)]
    pub fn with_pedestals(&self, lines: Range<usize>, mut take: impl FnMut(&[f64])) {
        for start in lines.clone().step_by(CHUNK).take_while(|_| self.has_pedestals()) {
            let (len, mut room) = (CHUNK.min(lines.end - start), None);
            take(self.pedestals.get(start..start + len).unwrap_or_else(|| {
                routes::note("pedestals again");
                let found = room.insert([0.0; CHUNK + 1]);
                self.find_pedestals(&self.input.lines[self.members.index(start)..], &mut found[..=len]);
                &found[..len]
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

    /// For plain lines that share one far cutoff. They lie side by side, so that the compiler puts them in lanes.
    #[inline(never)]
    fn find_pedestals(&self, lines: &[Line], found: &mut [f64]) {
        let (input, units, cutoff) = (self.input, self.layout.units, self.layout.survey.cutoffs[0]);
        // From the greatest offset on, a line falls as 1/δ² to every digit.
        let (reach, part) =
            ((cutoff * units.length).min(GREATEST_OFFSET), (GREATEST_OFFSET / (cutoff * units.length)).min(1.0));
        let factor = piece_at(input.options.wing, cutoff).factor.at(Scalar::<f64, false>(cutoff)).0 * part;
        let of = move |line: K| line.far_pedestal(reach) * factor * part;
        vectorised!(Single, |_vector| {
            let input = &Input { lines, ..*input };
            for (index, own) in (0..lines.len()).zip(found) {
                *own = K::new(input, index, units, self.accuracy).map_or(0.0, of);
            }
        });
    }
}
