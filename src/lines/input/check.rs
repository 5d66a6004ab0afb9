//! The pass `check`: refusing bad arguments.

use super::{Input, WingSegment};
use crate::error::Error;
use crate::lines::window::first_disorder;

/// Reports the first fault, in the order of the arguments.
pub fn check(input: &Input, grid: &[f64]) -> Result<(), Error> {
    check_lengths(input)?;
    check_lines(input)?;
    check_all_but_lines(input, grid)
}

#[inline(always)]
pub fn check_lines(input: &Input) -> Result<(), Error> {
    input.lines.iter().position(|line| !line.is_valid()).map_or(Ok(()), |index| Err(Error::Line { index }))
}

/// Each array that goes with the lines must have an entry for each line.
#[inline(always)]
pub fn check_lengths(Input { lines, rates, options, .. }: &Input) -> Result<(), Error> {
    let lengths = [rates.map(<[_]>::len), options.cutoffs.map(<[_]>::len), options.collisions.map(<[_]>::len)];
    let wrong = lengths.into_iter().flatten().find(|&found| found != lines.len());
    wrong.map_or(Ok(()), |found| Err(Error::Length { expected: lines.len(), found }))
}

/// The checks that follow [`check_lines`]. A long list has its lines checked by the survey instead, so that they are
/// read only once.
#[inline(always)]
pub fn check_all_but_lines(&Input { lines, rates, cutoff, ref options }: &Input, grid: &[f64]) -> Result<(), Error> {
    let is_bad_cutoff = |cutoff: &f64| cutoff.is_nan() || *cutoff < 0.0;
    if let Some(index) = rates.unwrap_or_default().iter().position(|rate| !rate.is_finite()) {
        return Err(Error::Rates { index });
    }
    if !options.grid_is_checked
        && let Some(index) = first_disorder(grid)
    {
        return Err(Error::Grid { index });
    }
    if is_bad_cutoff(&cutoff) {
        return Err(Error::Cutoff);
    }
    if let Some(index) = options.cutoffs.unwrap_or_default().iter().position(is_bad_cutoff) {
        return Err(Error::Cutoffs { index });
    }
    if rates.is_some() && options.collisions.is_some() {
        return Err(Error::CollisionsInDerivative);
    }
    let mut collisions = options.collisions.unwrap_or_default().iter().zip(lines);
    if let Some(index) = collisions.position(|(own, line)| !own.are_valid(line.doppler_hwhm, line.lorentz_hwhm)) {
        return Err(Error::Collisions { index });
    }
    first_bad_segment(options.wing).map_or(Ok(()), |(index, _)| Err(Error::Wing { index }))
}

/// The index of the first segment of χ that breaks a rule, and that rule.
pub fn first_bad_segment(wing: &[WingSegment]) -> Option<(usize, &'static str)> {
    const _: () = assert!(WingSegment::MAX_COUNT == 4096);
    wing.iter().enumerate().find_map(|(index, &WingSegment { offset, factor, decay })| {
        let rules = [
            ("must be finite", offset.is_finite() && factor.is_finite() && decay.is_finite()),
            ("must not have a negative offset or factor", offset >= 0.0 && factor >= 0.0),
            ("must have ascending offsets", index == 0 || offset > wing[index - 1].offset),
            ("must have at most 4096 segments", index < WingSegment::MAX_COUNT),
        ];
        rules.into_iter().find(|rule| !rule.1).map(|rule| (index, rule.0))
    })
}
