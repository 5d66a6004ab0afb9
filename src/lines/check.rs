//! One pass over the arguments: refusing bad ones, and noting what the later steps need to know.

use super::{Line, SumOptions, voigt, window};
use crate::error::Error;
use crate::lanes::{greater, lesser, traps};

/// Pairs are the least value and the greatest.
pub struct Survey {
    pub centers: [f64; 2],
    pub cutoffs: [f64; 2],
    /// The greatest Doppler width, and the greatest ratio of one to its centre.
    pub doppler: f64,
    pub doppler_ratio: f64,
    pub has_mixing: bool,
    /// Whether every line is an ordinary Voigt one.
    pub is_plain: bool,
    /// Whether the lines are in the order that the sum takes them in.
    pub is_sorted: bool,
}

pub fn check(lines: &[Line], grid: &[f64], cutoff: f64, options: &SumOptions) -> Result<(), Error> {
    traps::masked(|| survey(lines, grid, cutoff, options).map(drop))
}

#[inline(always)]
fn extend([least, greatest]: [f64; 2], value: f64) -> [f64; 2] {
    [lesser(value, least), greater(value, greatest)]
}

pub fn survey(lines: &[Line], grid: &[f64], cutoff: f64, options: &SumOptions) -> Result<Survey, Error> {
    for found in [options.cutoffs.map(<[_]>::len), options.collisions.map(<[_]>::len)].into_iter().flatten() {
        if found != lines.len() {
            return Err(Error::Length { expected: lines.len(), found });
        }
    }

    let (mut centers, mut is_plain) = ([f64::MAX, f64::MIN], true);
    let (mut doppler, mut doppler_ratio, mut has_mixing) = (0.0, 0.0, false);
    for (index, line) in lines.iter().enumerate() {
        if !voigt::is_ordinary(line) {
            if !line.is_valid() {
                return Err(Error::Line { index });
            }
            is_plain = false;
        }
        centers = extend(centers, line.center);
        doppler = greater(line.doppler_hwhm, doppler);
        doppler_ratio = greater(line.doppler_hwhm / line.center.abs(), doppler_ratio);
        has_mixing |= line.mixing != 0.0;
    }
    if !options.grid_is_checked
        && let Some(index) = window::first_disorder(grid)
    {
        return Err(Error::Grid { index });
    }
    if cutoff.is_nan() || cutoff < 0.0 {
        return Err(Error::Cutoff);
    }

    let mut cutoffs = if options.cutoffs.is_some() { [cutoff, 0.0] } else { [cutoff; 2] };
    for (index, &own) in options.cutoffs.unwrap_or_default().iter().enumerate() {
        if own.is_nan() || own < 0.0 {
            return Err(Error::Cutoffs { index });
        }
        cutoffs = extend(cutoffs, own.min(cutoff));
    }
    for (index, (collisions, line)) in options.collisions.unwrap_or_default().iter().zip(lines).enumerate() {
        if !collisions.are_none() {
            if !collisions.are_valid(line.doppler_hwhm, line.lorentz_hwhm) {
                return Err(Error::Collisions { index });
            }
            is_plain = false;
        }
    }

    let is_sorted = (1..lines.len()).all(|next| {
        lines[next - 1].center < lines[next].center || super::list::order(lines, options, next - 1, next).is_le()
    });
    Ok(Survey { centers, cutoffs, doppler, doppler_ratio, has_mixing, is_plain, is_sorted })
}
