//! Lists that fill the caches of the line sum, or reach the ends of its ranges. Usual lists come nowhere near these.

use faddeyeva::{Digits, Line, SumOptions, add_lines, add_lines_with};
use fastrand::Rng;

use crate::api::BYTES;
use crate::line_sum::term;
use crate::line_sum_random::log_uniform;
use crate::support::{Errors, emulator, epsilon, taking};

const LINE: Line = Line { center: 0.0, strength: 1.0, doppler_hwhm: 0.003, lorentz_hwhm: 0.05, mixing: 0.0 };

/// Compares the sum with the method as published. Each line comes with its own cutoff.
fn check(route: &str, lines: &[(Line, f64)], grid: &[f64], digits: u32) {
    let ((bare, cutoffs), digits): ((Vec<_>, Vec<_>), _) = (lines.iter().copied().unzip(), Digits::clamped(digits));
    let (mut options, mut sums, mut errors) = (SumOptions::default(), vec![0.0; grid.len()], Errors::default());
    options.cutoffs = Some(&cutoffs);
    taking(&[route], || add_lines_with(&bare, grid, f64::INFINITY, digits, 1, &options, &mut sums)).unwrap();
    for (got, &point) in sums.into_iter().zip(grid) {
        let reaching = lines.iter().filter(|(line, cutoff)| (point - line.center).abs() <= *cutoff);
        let truth = reaching.map(|(line, _)| term(line, point).0).sum();
        errors.check::<f64>(route, got, truth, epsilon(digits) * truth, point);
    }
    errors.finish();
}

fn even(count: u32, [low, high]: [f64; 2]) -> Vec<f64> {
    (0..count).map(|j| low + (high - low) * f64::from(j) / f64::from(count - 1)).collect()
}

/// The lines are of so many classes that their M2L matrices do not all fit in the cache.
#[test]
fn a_crowd_may_have_every_class() {
    let random = &mut Rng::with_seed(35);
    let line = |_| {
        let (doppler_hwhm, lorentz_hwhm) = (log_uniform(random, -3.4, -2.0), log_uniform(random, -11.0, -2.0));
        (Line { center: 0.02 * random.f64(), doppler_hwhm, lorentz_hwhm, ..LINE }, 25.0)
    };
    let lines: Vec<_> = (0..if emulator().is_some() { 30_000 } else { 300_000 }).map(line).collect();
    check("near multipole", &lines, &even(12, [-0.03, 0.05]), 10);
}

#[test]
fn faint_lines_keep_their_digits_beyond_the_cutoff_of_vast_ones() {
    let kinds = [(0.0, 1e300), (10.0, 1e-250)];
    let lines = kinds.map(|(center, strength)| [(Line { center, strength, ..LINE }, 3.0); 20]).concat();
    check("split", &lines, &even(41, [-5.0, 15.0]), 6);
}

#[test]
fn a_list_may_split_into_hundreds_of_cohorts() {
    let random = &mut Rng::with_seed(36);
    let line = |_| {
        let width = log_uniform(random, -7.0, 0.0);
        let line = Line { center: random.f64(), doppler_hwhm: width, lorentz_hwhm: width, ..LINE };
        (line, width * log_uniform(random, 1.0, 8.0))
    };
    check("split", &(0..30_000).map(line).collect::<Vec<_>>(), &even(30, [-0.5, 1.5]), 6);
}

/// Many lines end at the same place but for rounding, so their rounded ends come in the wrong order.
#[test]
fn ends_that_differ_only_by_rounding_are_exact() {
    let random = &mut Rng::with_seed(37);
    let mut steps = |range| 0.01 * f64::from(random.i32(range));
    let lines: Vec<_> = (0..1500).map(|_| (Line { center: steps(0..300), ..LINE }, steps(300..500))).collect();
    let ends = lines[..40].iter().flat_map(|(line, cutoff)| [line.center - cutoff, line.center + cutoff]);
    let nearby = |end: f64| (-2..=2).map(move |ulps| f64::from_bits(end.to_bits().wrapping_add_signed(ulps)));
    let mut grid: Vec<_> = ends.filter(|&end| end != 0.0).flat_map(nearby).collect();
    grid.sort_by(f64::total_cmp);
    check("unsorted edges", &lines, &grid, 6);
}

/// Doubles are much closer together near zero than near the cutoff. So many points there have the same rounded offset from
/// a centre, and a line ends well beyond its centre plus its cutoff.
#[test]
fn ends_beside_zero_are_exact() {
    for (side, cutoff) in [-1.0, 1.0].into_iter().flat_map(|side| [25.0, 32.0, 17.3].map(|cutoff: f64| (side, cutoff)))
    {
        let step = cutoff.next_up() - cutoff;
        let line = |steps: i32| (Line { center: side * (cutoff + f64::from(steps) * step), ..LINE }, cutoff);
        let near_ends = (-40..=40).map(|quarters| f64::from(quarters) * step / 4.0);
        let grid: Vec<_> = near_ends.flat_map(|point| [point.next_down(), point, point.next_up()]).collect();
        for digits in [4, 6, 13] {
            check("low-order edge cell", &(-8..=8).map(line).collect::<Vec<_>>(), &grid, digits);
        }
    }
}

/// The wing of the strong line is so low that a line of 1e-13 of its strength shows above it.
#[test]
fn a_very_faint_line_shows_beside_a_very_thin_one() {
    let strong = Line { center: 0.001, doppler_hwhm: 1e-3, lorentz_hwhm: 3e-11, ..LINE };
    for (widths, decades) in
        [50.0, 100.0, 200.0].into_iter().flat_map(|widths| (10..18).map(move |decades| (widths, decades)))
    {
        let faint = Line { center: strong.center + widths * 1e-3, strength: 10f64.powi(-decades), ..strong };
        // Lines without strength, far apart, make the tiles wide enough for one batch to hold both.
        let others = (1..20).map(|j| Line { center: 10.0 * f64::from(j), strength: 0.0, ..strong });
        let lines: Vec<_> = others.chain([strong, faint]).map(|line| (line, 25.0)).collect();
        check("double sweep", &lines, &even(21, [faint.center - 2e-3, faint.center + 2e-3]), 4);
    }
}

/// The lines are of one width, or one of them is broad, or they are of six widths that need a cohort each. The manual
/// allows 15 bytes a line. Eight of them are for the index, and one is for the samples of the centres.
#[test]
fn an_unsorted_list_of_any_widths_takes_one_index_for_each_line() {
    let (count, random) = (if emulator().is_some() { 100_000 } else { 3_000_000 }, &mut Rng::with_seed(38));
    let widths: [fn(usize) -> f64; 3] =
        [|_| 0.05, |j| if j == 7 { 50.0 } else { 0.05 }, |j| 0.01 * 40f64.powi(j as i32 % 6)];
    for width in widths {
        let line = |j| Line { center: 1500.0 * random.f64(), lorentz_hwhm: width(j), ..LINE };
        let lines: Vec<_> = (0..count).map(line).collect();
        BYTES.set(0);
        taking(&["sort"], || add_lines(&lines, &[0.0, 1500.0], 25.0, Digits::MIN, 1, &mut [0.0; 2])).unwrap();
        assert!((8 * count..10 * count + (16 << 20)).contains(&BYTES.get()), "it took {} bytes", BYTES.get());
    }
}
