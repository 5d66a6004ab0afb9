//! The line sum's jobs: lists of lines, and the grid that they share.

use std::path::Path;

use faddeyeva::Line;

use crate::Options;

pub const CUTOFF: f64 = 25.0;
const START: f64 = 500.0;
const PER_WAVENUMBER: usize = 2048;

/// The width of the grid, in cm⁻¹. A quick run has a tenth of it, with lines as dense.
fn span(options: &Options) -> usize {
    if options.quick { 150 } else { 1500 }
}

/// The grid, with `fineness` times its usual number of points.
pub(crate) fn grid(options: &Options, fineness: usize) -> Vec<f64> {
    let per_wavenumber = PER_WAVENUMBER * fineness;
    (0..span(options) * per_wavenumber).map(|j| START + j as f64 / per_wavenumber as f64).collect()
}

/// The Doppler half width over the centre.
pub const HOT_DOPPLER: f64 = 2.747e-6;

/// At 1 atm and in no order, from `start` on.
pub fn drawn(start: f64, width: f64, count: usize, doppler_ratio: f64) -> Vec<Line> {
    let mut random = fastrand::Rng::with_seed(11);
    let line = |_| {
        let center = start + width * random.f64();
        let (strength, lorentz_hwhm) = (1e-19 * 1e-12f64.powf(random.f64()), 0.03 + 0.07 * random.f64());
        Line { center, strength, doppler_hwhm: doppler_ratio * center, lorentz_hwhm, mixing: 0.0 }
    };
    (0..count).map(line).collect()
}

/// Lines that reach the grid. The count is that for the full grid.
fn around_grid(options: &Options, count: usize, doppler_ratio: f64) -> Vec<Line> {
    drawn(START - CUTOFF, span(options) as f64 + 2.0 * CUTOFF, count * span(options) / 1500, doppler_ratio)
}

pub fn sorted(mut lines: Vec<Line>) -> Vec<Line> {
    lines.sort_unstable_by(|a, b| a.center.total_cmp(&b.center));
    lines
}

pub(crate) fn hot(options: &Options, count: usize) -> Vec<Line> {
    around_grid(options, count, HOT_DOPPLER)
}

/// From a file with a centre, a strength and an air width on each line, or else as many made-up lines.
pub(crate) fn ammonia(options: &Options) -> Vec<Line> {
    const DOPPLER_RATIO: f64 = 1.493e-6;
    let Some(path) = &options.ammonia else { return sorted(around_grid(options, 34_192, DOPPLER_RATIO)) };
    let line = |[center, strength, lorentz_hwhm]: [f64; 3]| Line {
        center,
        strength,
        doppler_hwhm: DOPPLER_RATIO * center,
        lorentz_hwhm,
        mixing: 0.0,
    };
    rows(path).into_iter().map(line).collect()
}

/// The lines that the Fortran example lists, if it has.
pub(crate) fn example(options: &Options) -> Option<Vec<Line>> {
    let path = Some(options.build.join("co_lines.txt")).filter(|path| path.exists())?;
    let line = |[center, strength, doppler_hwhm, lorentz_hwhm, mixing]: [f64; 5]| Line {
        center,
        strength,
        doppler_hwhm,
        lorentz_hwhm,
        mixing,
    };
    Some(rows(&path).into_iter().map(line).collect())
}

fn rows<const N: usize>(path: &Path) -> Vec<[f64; N]> {
    let text = std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let rows = text
        .trim_start_matches('\u{feff}')
        .lines()
        .zip(1..)
        .filter(|(row, _)| !row.starts_with('#') && !row.trim().is_empty());
    let parse = |(row, number): (&str, usize)| {
        let numbers: Option<Vec<f64>> = row.split_whitespace().map(|word| word.parse().ok()).collect();
        numbers
            .and_then(|all| all.try_into().ok())
            .unwrap_or_else(|| panic!("{}, line {number}: not {N} numbers", path.display()))
    };
    rows.map(parse).collect()
}

pub fn at_pressure(lines: &[Line], pressure: f64) -> Vec<Line> {
    lines.iter().map(|line| Line { lorentz_hwhm: pressure * line.lorentz_hwhm, ..*line }).collect()
}

/// How many pairs of a line and a point are inside the cutoff.
pub fn pairs(lines: &[Line], grid: &[f64]) -> f64 {
    let below = |limit: f64| grid.partition_point(|&point| point < limit);
    lines.iter().map(|line| below(line.center + CUTOFF) - below(line.center - CUTOFF)).sum::<usize>() as f64
}
