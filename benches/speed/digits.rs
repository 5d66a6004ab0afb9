//! The line sum at each number of digits, over the density of the lines, the pressure and the step of the grid.
//!
//! Each number of digits takes other routes. This shows where fewer digits are slower than more.

use faddeyeva::{Digits, add_lines};

use crate::jobs::{self, CUTOFF, HOT_DOPPLER};
use crate::report::{self, Target::AtMost, figure};
use crate::{Options, timing};

const START: f64 = 1000.0;
const DIGITS: [u32; 6] = [4, 5, 6, 7, 9, 12];
const LINES_PER_WAVENUMBER: [f64; 5] = [65.0, 200.0, 650.0, 2000.0, 6500.0];
const PRESSURES: [f64; 4] = [1.0, 1e-2, 1e-3, 1e-5];
const POINTS_PER_DOPPLER: [f64; 3] = [4.0, 16.0, 70.0];

/// The greatest time of any number of digits over that of a greater number, and those two numbers.
fn worst_pair(times: &[f64]) -> (f64, [u32; 2]) {
    let pairs = (0..times.len()).flat_map(|more| (0..more).map(move |fewer| (fewer, more)));
    let ratios = pairs.map(|(fewer, more)| (times[fewer] / times[more], [DIGITS[fewer], DIGITS[more]]));
    ratios.max_by(|a, b| a.0.total_cmp(&b.0)).expect("there are several digits")
}

/// The worst pair over the pressures, and the pressure that has it.
fn worst_pressure(options: &Options, density: f64, points: f64) -> ((f64, [u32; 2]), f64) {
    let count = if options.quick { 1000 } else { 40_000 };
    let (span, step) = (count as f64 / density, HOT_DOPPLER * START / points);
    let grid: Vec<_> = (0..(span / step) as usize).map(|j| START + j as f64 * step).collect();
    let (lines, mut sums) = (jobs::sorted(jobs::drawn(START, span, count, HOT_DOPPLER)), vec![0.0; grid.len()]);
    let at = |pressure: f64| {
        let lines = jobs::at_pressure(&lines, pressure);
        let times = timing::best("digits", options.rounds.min(3), DIGITS.len(), |j| {
            add_lines(&lines, &grid, CUTOFF, Digits::clamped(DIGITS[j]), 1, &mut sums).expect("valid lines");
        });
        (worst_pair(&times), pressure)
    };
    PRESSURES.map(at).into_iter().max_by(|a, b| a.0.0.total_cmp(&b.0.0)).expect("there are several pressures")
}

pub(crate) fn run(options: &Options) {
    report::header(
        "The time of fewer digits over that of more, at its worst",
        &["Lines in a cm⁻¹", "Points in a Doppler half width", "Worst ratio", "Digits", "atm"],
    );
    for density in LINES_PER_WAVENUMBER {
        for points in POINTS_PER_DOPPLER {
            let ((ratio, [fewer, more]), pressure) = worst_pressure(options, density, points);
            let digits = format!("{fewer} over {more}");
            report::row([figure(density), figure(points), AtMost(1.5).judge(ratio), digits, format!("{pressure:e}")]);
        }
    }
}
