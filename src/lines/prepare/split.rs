//! The pass `split`: divides the lines of one kind into cohorts, so that a few odd lines do not slow the rest.
//!
//! The lines are first counted in tallies, one for each family and each octave of the tile that suits them. Tallies of
//! one family with nearly the same tile are then joined into a cohort.

use super::survey::{Census, Survey};
use crate::error::Error;
use crate::lines::call::Call;
use crate::lines::kinds::Kind;
use crate::lines::memory::{insert, push};
use crate::lines::routes;
use crate::lines::tuning::{LEAST_PART, MOST_DIRECT, MOST_OCTAVES, SMALL_COHORT, USUAL_RATIO};
use crate::lines::units::exponent;

/// Lines that differ in any of these are never in one cohort.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Family {
    half_widths_clear: u32,
    has_far_multipoles: bool,
    /// See [`height`].
    height: i32,
    /// How many octaves the cutoff is below the longest finite one, or −1 if it is infinite.
    shortness: i32,
}

/// A family, and the octave of the tile that suits a line.
type Key = (Family, i32);

/// The lines that share a key.
struct Tally {
    key: Key,
    survey: Survey,
    /// The number of the cohort that they are in, or `None` if they are direct.
    cohort: Option<usize>,
}

pub struct Split {
    pub cohorts: Vec<Survey>,
    /// How many lines are in no cohort.
    direct: usize,
    /// In ascending order of their keys. There are none if the list was found to be one cohort without counting.
    tallies: Vec<Tally>,
    /// The longest cutoff that is finite, if any is.
    longest: f64,
}

/// 0 for lines whose peaks are below 2⁶⁰⁰, and one more for each further factor of 2⁴⁰⁰. A cohort scales its strongest
/// line to a fixed size, so it scales such high lines down. A faint line in the same cohort would then underflow.
fn height(survey: &Survey) -> i32 {
    (exponent(survey.size) - exponent(survey.width) - 200).max(0) / 400
}

pub fn split<K: Kind>(call: &Call, census: &Census) -> Result<Split, Error> {
    let all = &census.lattice;
    let mut split = Split { cohorts: Vec::new(), direct: census.direct, tallies: Vec::new(), longest: all.cutoffs[1] };
    if is_one_cohort(all) {
        push(&mut split.cohorts, *all)?;
    } else if all.count > 0 {
        routes::note("split");
        if all.cutoffs[0].is_finite() && all.cutoffs[1].is_infinite() {
            let cutoffs = indices::<K>(call).map(|index| call.input.cutoff(index));
            split.longest = cutoffs.filter(|cutoff| cutoff.is_finite()).fold(0.0, f64::max);
        }
        split.count_tallies::<K>(call)?;
        split.join_tallies()?;
    }
    Ok(split)
}

/// Whether the survey of all the lines shows that they are alike, as those of a real list nearly always are.
fn is_one_cohort(all: &Survey) -> bool {
    let is_alike = all.half_widths_clear[0] == all.half_widths_clear[1]
        && all.extents[0].is_finite() == all.extents[1].is_finite();
    let is_close = all.tiles[1] <= USUAL_RATIO * all.tiles[0] && all.cutoffs[1] <= 2.0 * all.cutoffs[0];
    is_alike && is_close && height(all) == 0 && all.count > MOST_DIRECT
}

/// The indices of the lines of this kind.
fn indices<K: Kind>(call: &Call) -> impl Iterator<Item = usize> {
    (0..call.input.lines.len()).filter(|&index| call.is_of_kind(index, K::NAME))
}

impl Split {
    /// How many lines each cohort has, and last how many are direct.
    pub fn counts(&self) -> impl Iterator<Item = usize> {
        self.cohorts.iter().map(|survey| survey.count).chain([self.direct])
    }

    /// The place in [`Split::counts`] of the list that line `index` belongs to.
    #[inline(always)]
    pub fn list_of<K: Kind>(&self, call: &Call, index: usize) -> usize {
        let cohort =
            |own| if self.tallies.is_empty() { Some(0) } else { self.tallies[self.find(self.key(&own)).ok()?].cohort };
        Survey::of::<K>(call, index).and_then(cohort).unwrap_or(self.cohorts.len())
    }

    /// The key of one line, given its survey.
    #[inline(always)]
    fn key(&self, own: &Survey) -> Key {
        // The difference of the bits of two positive numbers has the whole octaves between them in its top bits.
        let octaves = |cutoff: f64| (self.longest.to_bits().saturating_sub(cutoff.to_bits()) >> 52) as i32;
        let shortness = if own.cutoffs[0].is_finite() { octaves(own.cutoffs[0]) } else { -1 };
        let (half_widths_clear, has_far_multipoles) = (own.half_widths_clear[0], own.extents[0].is_finite());
        (Family { half_widths_clear, has_far_multipoles, height: height(own), shortness }, exponent(own.tiles[0]))
    }

    /// The number of the tally with this key, or else the place where it belongs.
    #[inline(always)]
    fn find(&self, key: Key) -> Result<usize, usize> {
        self.tallies.binary_search_by_key(&key, |tally| tally.key)
    }

    /// Adds each line that the lattice can take to the tally for its key.
    fn count_tallies<K: Kind>(&mut self, call: &Call) -> Result<(), Error> {
        let mut at = 0;
        for own in indices::<K>(call).filter_map(|index| Survey::of::<K>(call, index)) {
            let key = self.key(&own);
            // A line is likely to have the key of the one before it.
            if self.tallies.get(at).is_none_or(|tally| tally.key != key) {
                let found = self.find(key);
                at = found.unwrap_or_else(|place| place);
                if found.is_err() {
                    insert(&mut self.tallies, at, Tally { key, survey: Survey::NONE, cohort: None })?;
                }
            }
            self.tallies[at].survey = self.tallies[at].survey.join(own);
        }
        Ok(())
    }

    /// Joins neighbouring tallies into cohorts, from the narrow lines up. Too few lines for a cohort become direct.
    fn join_tallies(&mut self) -> Result<(), Error> {
        let mut tallies = &mut self.tallies[..];
        while let [first, others @ ..] = &*tallies {
            let (mut survey, mut len) = (first.survey, 1);
            for Tally { key: (family, octave), survey: next, .. } in others {
                let is_alike = *family == first.key.0 && octave - first.key.1 < MOST_OCTAVES;
                let is_too_few = survey.count >= SMALL_COHORT && next.count * LEAST_PART < survey.count;
                if !is_alike || is_too_few {
                    break;
                }
                (survey, len) = (survey.join(*next), len + 1);
            }
            let cohort = (survey.count > MOST_DIRECT).then_some(self.cohorts.len());
            tallies.split_off_mut(..len).unwrap_or_default().iter_mut().for_each(|tally| tally.cohort = cohort);
            if cohort.is_some() { push(&mut self.cohorts, survey)? } else { self.direct += survey.count }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lines::accuracy::Accuracy;
    use crate::lines::input::{Input, Line};
    use crate::lines::kinds::Voigt;
    use crate::lines::prepare::survey::survey;
    use crate::lines::testing::{LINE, input, log_uniform};

    /// The split, and the list of each line.
    fn split_of(input: &Input) -> (Split, Vec<usize>) {
        let call = Call::new(input, Accuracy::of(6));
        let split = split::<Voigt>(&call, &survey::<Voigt>(&call, input.lines.len()).unwrap()).unwrap();
        let lists = (0..input.lines.len()).map(|index| split.list_of::<Voigt>(&call, index)).collect();
        (split, lists)
    }

    #[test]
    fn a_faint_line_is_never_with_one_that_would_scale_it_to_nothing() {
        let lines = [1e300, 1e-250].map(|strength| [Line { strength, ..LINE }; 20]).concat();
        let (split, lists) = split_of(&input(&lines, 1.0));
        assert!(split.cohorts.len() == 2 && lists[0] != lists[20]);
    }

    /// A cohort's layout is right only for the lines that its survey counted. There are hundreds of tallies here.
    #[test]
    fn each_line_goes_to_a_cohort_that_counted_it() {
        let random = &mut fastrand::Rng::with_seed(2);
        let line = |_| {
            let width = log_uniform(random, -7.0, 0.0);
            let line = Line { center: random.f64(), doppler_hwhm: width, lorentz_hwhm: width, ..LINE };
            (line, width * log_uniform(random, 1.0, 8.0))
        };
        let (lines, cutoffs): (Vec<_>, Vec<_>) = (0..30_000).map(line).unzip();
        let mut input = input(&lines, f64::INFINITY);
        input.options.cutoffs = Some(&cutoffs);
        let (split, lists) = split_of(&input);
        assert!(split.tallies.len() > 300 && split.direct > 0);

        let mut counts = vec![0; split.cohorts.len() + 1];
        for (&list, cutoff) in lists.iter().zip(cutoffs) {
            counts[list] += 1;
            if let Some(&Survey { cutoffs: [shortest, longest], tiles, .. }) = split.cohorts.get(list) {
                assert!((shortest..=longest).contains(&cutoff) && longest <= 2.0 * shortest);
                assert!(exponent(tiles[1]) - exponent(tiles[0]) < MOST_OCTAVES);
            }
        }
        assert_eq!(counts, split.counts().collect::<Vec<_>>());
    }
}
