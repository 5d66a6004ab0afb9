//! The pass `keep_pedestals`. A line's pedestal is the constant that is subtracted from it inside its cutoff, if the
//! caller asks for that.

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

/// How many pedestals are found at a time. The vectorised loop always leaves its last line to slower scalar code, so it
/// is given one line more than this.
const CHUNK: usize = 128;

impl<K: Kind> Cohort<'_, K> {
    #[inline(always)]
    pub fn has_pedestals(&self) -> bool {
        self.input.options.subtract_pedestal && self.layout.survey.cutoffs[0].is_finite()
    }

    /// The pedestal of every line, for the cohort to keep. The result is empty if there are no pedestals, or if they
    /// are so many and so quick that they are best found as they are needed.
    #[inline(never)]
    pub(super) fn keep_pedestals(&self) -> Result<Numbers, Error> {
        let (input, [cutoff, longest], range) = (self.input, self.layout.survey.cutoffs, self.members.as_range());
        let are_quick = K::HAS_QUICK_PEDESTAL && cutoff == longest && cutoff > FAR_PEDESTAL * self.layout.survey.sigma;
        if !self.has_pedestals() || (are_quick && range.is_some() && self.len() > MOST_KEPT_PEDESTALS) {
            return Numbers::new(0);
        }
        let mut all = Numbers::new(self.len())?;
        if !are_quick {
            let each = |at: usize| pedestal(input, self.members.index(at), &self.line(at), self.layout.units);
            all.iter_mut().enumerate().for_each(|(at, own)| *own = each(at));
        } else if let Some(range) = range {
            self.find_pedestals(&input.lines[range], &mut all);
        } else {
            let (indices, mut copies) = (self.members.indices(), [Line::default(); CHUNK + 1]);
            for (start, some) in (0..).step_by(copies.len()).zip(all.chunks_mut(copies.len())) {
                (0..some.len()).for_each(|j| copies[j] = input.lines[indices.of(start + j)]);
                self.find_pedestals(&copies, some);
            }
        }
        Ok(all)
    }

    /// Calls `take` with the pedestals of `lines`, in chunks of up to [`CHUNK`].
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

    /// The quick way, for lines that share one cutoff beyond [`FAR_PEDESTAL`]. `lines` are side by side in memory, so
    /// the compiler vectorises the loop.
    #[inline(never)]
    fn find_pedestals(&self, lines: &[Line], found: &mut [f64]) {
        let (input, units, cutoff) = (self.input, self.layout.units, self.layout.survey.cutoffs[0]);
        // Beyond the greatest offset a line falls as 1/δ² to every digit. So a longer cutoff takes the value at that
        // offset, times the square of `part`.
        let (reach, part) =
            ((cutoff * units.length).min(GREATEST_OFFSET), (GREATEST_OFFSET / (cutoff * units.length)).min(1.0));
        let factor = piece_at(input.options.wing, cutoff).factor.at(Scalar::<f64, false>(cutoff)).0 * part;
        let of = move |line: K| line.far_pedestal(reach) * factor * part;
        vectorised!(Register, |_vector| {
            let input = &Input { lines, ..*input };
            for (index, own) in (0..lines.len()).zip(found) {
                *own = K::new(input, index, units, self.accuracy).map_or(0.0, of);
            }
        });
    }
}
