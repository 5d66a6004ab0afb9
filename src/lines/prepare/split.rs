//! The pass `split`: putting lines that are alike into one cohort, so that an odd line does not slow the rest.

use super::survey::{Census, Survey};
use crate::error::Error;
use crate::lines::call::Call;
use crate::lines::kinds::Kind;
use crate::lines::memory::{filled, insert, push};
use crate::lines::routes;
use crate::lines::tuning::{LEAST_PART, MOST_DIRECT, MOST_OCTAVES, SMALL_COHORT, USUAL_RATIO};
use crate::lines::units::exponent;

/// Lines that differ in any of these are never in one cohort.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Family {
    clearance: u32,
    has_groups: bool,
    /// Peaks beyond 2⁶⁰⁰ are scaled down, which would lose a faint line.
    height: i32,
    /// How many octaves the cutoff is below the greatest finite one, or −1 if it is infinite.
    shortness: i32,
}

/// The family, and the octave of the tile.
type Key = (Family, i32);

/// A line with this tag, or with none, is surveyed again to find its tally.
const NO_TAG: u8 = u8::MAX;

/// The lines that share a key.
struct Tally {
    key: Key,
    tag: u8,
    survey: Survey,
    cohort: Option<usize>,
}

pub struct Split {
    pub cohorts: Vec<Survey>,
    /// How many lines are in none.
    pub direct: usize,
    /// By ascending key. It is empty if there is only one cohort.
    tallies: Vec<Tally>,
    longest: f64,
    /// The tag of each line's tally, and the cohort of each tag. They spare an unsorted list a read in random order.
    tags: Vec<u8>,
    tagged: [Option<u16>; NO_TAG as usize],
}

fn height(survey: &Survey) -> i32 {
    (exponent(survey.size) - exponent(survey.width) - 200).max(0) / 400
}

impl Split {
    #[inline(always)]
    fn key(&self, own: &Survey) -> Key {
        // The bits of a positive number are its logarithm, but for a sawtooth that is the same in each octave.
        let octaves = |cutoff: f64| (self.longest.to_bits().saturating_sub(cutoff.to_bits()) >> 52) as i32;
        let shortness = if own.cutoffs[0].is_finite() { octaves(own.cutoffs[0]) } else { -1 };
        let (clearance, has_groups) = (own.clearances[0], own.extents[0].is_finite());
        (Family { clearance, has_groups, height: height(own), shortness }, exponent(own.tiles[0]))
    }

    #[inline(always)]
    fn find(&self, own: &Survey) -> Result<usize, usize> {
        self.tallies.binary_search_by_key(&self.key(own), |tally| tally.key)
    }

    /// The cohort of a line, or the number of cohorts if it is direct.
    #[inline(always)]
    pub fn list_of<K: Kind>(&self, call: &Call, index: usize) -> usize {
        if let Some(&Some(cohort)) = self.tags.get(index).and_then(|&tag| self.tagged.get(usize::from(tag))) {
            return cohort.into();
        }
        let cohort = |own| if self.tallies.is_empty() { Some(0) } else { self.tallies[self.find(&own).ok()?].cohort };
        Survey::of::<K>(call, index).and_then(cohort).unwrap_or(self.cohorts.len())
    }

    /// Joins runs of tallies into cohorts, from the narrow lines up.
    fn merge_tallies(&mut self) -> Result<(), Error> {
        let mut tallies = &mut self.tallies[..];
        while let [first, others @ ..] = &*tallies {
            let (mut survey, mut len) = (first.survey, 1);
            for Tally { key, survey: next, .. } in others {
                let is_alike = key.0 == first.key.0 && key.1 - first.key.1 < MOST_OCTAVES;
                if !is_alike || (survey.count >= SMALL_COHORT && next.count * LEAST_PART < survey.count) {
                    break;
                }
                (survey, len) = (survey.join(*next), len + 1);
            }
            let cohort = (survey.count > MOST_DIRECT).then_some(self.cohorts.len());
            for tally in tallies.split_off_mut(..len).unwrap_or_default() {
                tally.cohort = cohort;
                if let Some(tagged) = self.tagged.get_mut(usize::from(tally.tag)) {
                    *tagged = cohort.and_then(|cohort| cohort.try_into().ok());
                }
            }
            if cohort.is_some() { push(&mut self.cohorts, survey)? } else { self.direct += survey.count }
        }
        Ok(())
    }
}

fn is_one_cohort(all: &Survey) -> bool {
    let is_alike = all.clearances[0] == all.clearances[1] && all.extents[0].is_finite() == all.extents[1].is_finite();
    let is_close = all.tiles[1] <= USUAL_RATIO * all.tiles[0] && all.cutoffs[1] <= 2.0 * all.cutoffs[0];
    is_alike && is_close && height(all) == 0 && all.count > MOST_DIRECT
}

pub fn split<K: Kind>(call: &Call, census: &Census) -> Result<Split, Error> {
    let (input, all) = (call.input, &census.lattice);
    let (cohorts, tallies, tags) = (Vec::new(), Vec::new(), Vec::new());
    let mut split = Split { cohorts, direct: census.direct, tallies, longest: all.cutoffs[1], tags, tagged: [None; _] };
    if is_one_cohort(all) {
        push(&mut split.cohorts, *all)?;
    } else if all.count > 0 {
        let indices = (0..input.lines.len()).filter(|&index| K::takes(input, index));
        if split.longest.is_infinite() && all.cutoffs[0].is_finite() {
            let cutoffs = indices.clone().map(|index| input.cutoff(index));
            split.longest = cutoffs.filter(|cutoff| cutoff.is_finite()).fold(0.0, f64::max);
        }
        split.tags = filled(if census.is_ascending { 0 } else { input.lines.len() }, NO_TAG)?;
        let mut at = 0;
        for index in indices {
            let Some(own) = Survey::of::<K>(call, index) else { continue };
            let key = split.key(&own);
            // Neighbours are mostly alike.
            if split.tallies.get(at).is_none_or(|tally| tally.key != key) {
                at = split.tallies.partition_point(|tally| tally.key < key);
                if split.tallies.get(at).is_none_or(|tally| tally.key != key) {
                    let tag = split.tallies.len().try_into().unwrap_or(NO_TAG);
                    insert(&mut split.tallies, at, Tally { key, tag, survey: Survey::NONE, cohort: None })?;
                }
            }
            let tally = &mut split.tallies[at];
            tally.survey = tally.survey.join(own);
            if let Some(tag) = split.tags.get_mut(index) {
                *tag = tally.tag;
            }
        }
        routes::note("split");
        split.merge_tallies()?;
    }
    Ok(split)
}
