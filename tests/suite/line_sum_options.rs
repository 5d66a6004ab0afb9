//! Wing factors and derivatives at their edges, and sums in any units.

use approx::assert_relative_eq;
use faddeyeva::{Collisions, Digits, Error, Line, SumOptions, WingSegment, add_derivative, add_lines_with};

use crate::line_sum::term;
use crate::line_sum_single::chi;
use crate::support::taking;

const LINE: Line = Line { center: 0.0, strength: 1.0, doppler_hwhm: 0.01, lorentz_hwhm: 0.07, mixing: 0.0 };
const SEGMENT: WingSegment = WingSegment { offset: 3.0, factor: 0.5, decay: 0.1 };

fn sum(lines: &[Line], grid: &[f64], cutoff: f64, wing: &[WingSegment], subtract_pedestal: bool) -> Vec<f64> {
    let (mut options, mut spectrum) = (SumOptions::default(), vec![0.0; grid.len()]);
    (options.wing, options.subtract_pedestal) = (wing, subtract_pedestal);
    add_lines_with(lines, grid, cutoff, Digits::clamped(8), 1, &options, &mut spectrum).unwrap();
    spectrum
}

fn comb(count: u32) -> Vec<Line> {
    (0..count).map(|j| Line { center: f64::from(j) / 64.0, ..LINE }).collect()
}

#[test]
fn bad_segments_and_rates_are_named_and_nothing_is_written() {
    for lines in [comb(3), comb(30)] {
        let refusal = |rates: &[Line], wing: &[WingSegment], collisions: Option<&[Collisions]>| {
            let (mut options, mut sums) = (SumOptions::default(), [7.0]);
            (options.wing, options.collisions) = (wing, collisions);
            let error = add_derivative(&lines, rates, &[0.0], 9.0, Digits::MIN, 1, &options, &mut sums).unwrap_err();
            assert_eq!(sums, [7.0]);
            error
        };
        let (next, mut rates) = (WingSegment { offset: 4.0, ..SEGMENT }, lines.clone());
        let mut bad = vec![SEGMENT, WingSegment { offset: 2.0, ..next }, WingSegment { factor: -1e-300, ..next }];
        for value in [f64::NAN, f64::INFINITY] {
            bad.extend([
                WingSegment { offset: value, ..next },
                WingSegment { factor: value, ..next },
                WingSegment { decay: -value, ..next },
            ]);
        }
        for bad in bad {
            assert_eq!(refusal(&rates, &[SEGMENT, bad], None), Error::Wing { index: 1 }, "{bad:?}");
        }
        assert_eq!(refusal(&rates, &[WingSegment { offset: -1.0, ..SEGMENT }], None), Error::Wing { index: 0 });
        let too_many: Vec<_> = (0..5000).map(|j| WingSegment { offset: f64::from(j), ..SEGMENT }).collect();
        assert_eq!(refusal(&rates, &too_many, None), Error::Wing { index: 4096 });
        assert_eq!(
            refusal(&rates, &[], Some(&vec![Collisions::default(); lines.len()])),
            Error::CollisionsInDerivative
        );
        assert_eq!(refusal(&rates[1..], &[], None), Error::Length { expected: lines.len(), found: lines.len() - 1 });
        rates[2].mixing = f64::NAN;
        assert_eq!(refusal(&rates, &[], None), Error::Rates { index: 2 });
    }
}

#[test]
fn where_chi_is_zero_a_line_adds_only_its_pedestal() {
    let wing = [WingSegment { factor: 0.0, ..SEGMENT }, WingSegment { offset: 20.0, ..SEGMENT }];
    let grid: Vec<_> = (0..1000).map(|j| 5.0 + 0.01 * f64::from(j)).collect();
    for lines in [comb(1), comb(100)] {
        assert!(sum(&lines, &grid, 25.0, &wing, false).iter().all(|sum| sum.to_bits() == 0));
        let pedestal = lines.len() as f64 * chi(&wing, 25.0).0 * term(&LINE, 25.0).0;
        for got in sum(&lines, &grid, 25.0, &wing, true) {
            assert_relative_eq!(got, -pedestal, max_relative = 1e-12, epsilon = 0.0);
        }
    }
}

/// The lines without a cutoff have edges where χ starts. On two threads the grid is taken in slices, so those edges
/// are added just after the edges of lines that do have pedestals, in the same memory.
#[test]
fn a_line_without_a_cutoff_has_no_pedestal_beside_lines_that_have() {
    let lines: Vec<_> = (0..200).map(|j| Line { center: 0.3 * f64::from(j), ..LINE }).collect();
    let cutoffs: Vec<_> = (0..lines.len()).map(|j| [10.0, f64::INFINITY][j % 2]).collect();
    let grid: Vec<_> = (0..300_000).map(|j| 2e-4 * f64::from(j)).collect();
    let (mut options, mut spectrum) = (SumOptions::default(), vec![0.0; grid.len()]);
    (options.wing, options.subtract_pedestal, options.cutoffs) = (&[SEGMENT], true, Some(&cutoffs[..]));
    add_lines_with(&lines, &grid, f64::INFINITY, Digits::clamped(8), 2, &options, &mut spectrum).unwrap();

    let at_offset = |offset: f64| chi(&[SEGMENT], offset).0 * term(&LINE, offset).0;
    for (&got, point) in spectrum.iter().zip(&grid).step_by(499) {
        let terms = lines.iter().zip(&cutoffs).map(|(line, &cutoff)| match point - line.center {
            offset if cutoff.is_infinite() => at_offset(offset),
            offset if offset.abs() <= cutoff => at_offset(offset) - at_offset(cutoff),
            _ => 0.0,
        });
        assert_relative_eq!(got, terms.sum::<f64>(), max_relative = 1e-8, epsilon = 0.0);
    }
}

#[test]
fn the_longest_table_and_a_growing_factor_work() {
    let table = |j: i32| WingSegment {
        offset: 0.01 * f64::from(j),
        factor: 1.0 + f64::from(j % 7),
        decay: f64::from(j % 3 - 1),
    };
    let grid: Vec<_> = (-70..70).map(|j| 0.613 * f64::from(j)).collect();
    let growing = [WingSegment { decay: -9.0, ..SEGMENT }];
    for (wing, lines) in [&(0..4096).map(table).collect::<Vec<_>>()[..], &growing]
        .into_iter()
        .flat_map(|wing| [(wing, comb(2)), (wing, comb(40))])
    {
        for (got, &point) in sum(&lines, &grid, f64::INFINITY, wing, false).into_iter().zip(&grid) {
            let terms = lines.iter().map(|line| chi(wing, point - line.center).0 * term(line, point).0);
            assert_relative_eq!(got, terms.sum::<f64>(), max_relative = 1e-8, epsilon = 0.0);
        }
    }
}

/// Scaling by a power of two is exact, so in other units a sum is the same but for that power.
#[test]
fn units_and_strengths_do_not_change_the_bits() {
    let grid: Vec<_> = (-2000..3000).map(|j| 0.007 * f64::from(j)).collect();
    for (lines, route) in [(comb(2), "few"), (comb(500), "near P2L"), (comb(100).repeat(100), "near multipole")] {
        let usual = taking(&[route], || sum(&lines, &grid, 9.0, &[SEGMENT], true));
        for (length, strength) in [(-76, 0), (35, 0), (0, -900), (0, 1000), (-800, -1000), (800, 1000), (-500, 400)] {
            let [length, strength] = [length, strength].map(|power| 2f64.powi(power));
            let scale = |line: &Line| {
                let [center, doppler_hwhm, lorentz_hwhm] =
                    [line.center, line.doppler_hwhm, line.lorentz_hwhm].map(|field| field * length);
                Line { center, strength, doppler_hwhm, lorentz_hwhm, mixing: 0.0 }
            };
            let (lines, grid): (Vec<_>, Vec<_>) =
                (lines.iter().map(scale).collect(), grid.iter().map(|point| point * length).collect());
            let wing = [WingSegment { offset: SEGMENT.offset * length, decay: SEGMENT.decay / length, ..SEGMENT }];
            let scaled = sum(&lines, &grid, 9.0 * length, &wing, true).into_iter().map(|sum| sum * (length / strength));
            assert!(scaled.eq(usual.iter().copied()), "lengths times {length:e}, strengths times {strength:e}");
        }
    }
}

/// A few odd lines are gaps in a sorted list, and many make lists of their own.
#[test]
fn odd_lines_among_the_rest_are_summed_too() {
    let grid: Vec<_> = (-30..90).map(|j| 0.371 * f64::from(j)).collect();
    for every in [3, 401] {
        let mut lines = comb(2000);
        for (number, line) in lines.iter_mut().step_by(every).enumerate() {
            match number % 4 {
                0 => line.lorentz_hwhm = 30.0,
                1 => (line.doppler_hwhm, line.lorentz_hwhm) = (1e-7, 1e-8),
                2 => line.strength = 1e-300,
                _ => (line.doppler_hwhm, line.lorentz_hwhm) = (3.0, 0.0),
            }
        }
        let routes = ["split", if every > 3 { "excluded" } else { "direct" }];
        for (got, &point) in taking(&routes, || sum(&lines, &grid, 9.0, &[], false)).into_iter().zip(&grid) {
            let terms = lines.iter().filter(|line| (point - line.center).abs() <= 9.0).map(|line| term(line, point).0);
            assert_relative_eq!(got, terms.sum::<f64>(), max_relative = 1e-8, epsilon = 0.0);
        }
    }
}

/// Such a list keeps no pedestals. The few lines that reach a short grid do, and must give the same bits.
#[test]
fn the_pedestals_of_a_vast_list_are_right() {
    let line = |j: u32| {
        let (center, strength) = (f64::from(j) / 8192.0, f64::from(1 + j % 7));
        Line { center, strength, doppler_hwhm: 1e-3, lorentz_hwhm: 0.05, mixing: 0.0 }
    };
    let (lines, grid): (Vec<_>, _) = ((0..2_200_000).map(line).collect(), [0.3, 100.01, 100.7, 268.0]);
    let all = taking(&["pedestals again"], || sum(&lines, &grid, 1.5, &[], true));
    for (got, point) in all.into_iter().zip(grid) {
        let near = lines.iter().filter(|line| (point - line.center).abs() <= 1.5);
        let truth: f64 = near.map(|line| term(line, point).0 - term(line, line.center + 1.5).0).sum();
        assert_relative_eq!(got, truth, max_relative = 1e-8);
        assert_eq!(got.to_bits(), sum(&lines, &[point], 1.5, &[], true)[0].to_bits());
    }
}
