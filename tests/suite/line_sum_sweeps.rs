//! Unmerged lines at 4 to 6 digits: the borders of their fractions, and inputs on which single precision would show.

use std::f64::consts::LN_2;

use faddeyeva::{Digits, Line, add_lines};
use fastrand::Rng;

use crate::line_sum::term;
use crate::line_sum_classes::Corner;
use crate::line_sum_limits::among;
use crate::support::{Errors, emulator, epsilon, on_every_backend, taking};

/// From 4 digits on, the powers of two of each y from which a core takes fewer poles, in double lanes.
const LOWEST: [[f64; 5]; 3] =
    [[0.25, -2.75, -10.0, -17.0, -26.0], [1.0, -1.0, -5.0, -13.0, -21.0], [2.0, 0.0, -2.0, -9.0, -16.0]];
/// The same for the lowest y that single lanes take.
const LOWEST_SINGLE: [f64; 3] = [-13.0, -9.0, f64::INFINITY];

fn route(digits: u32, y: f64, mixing: f64) -> &'static str {
    let tier = digits as usize - 4;
    if mixing.abs() > 1.0 || y < LOWEST[tier][4].exp2() {
        "scatter"
    } else if y > LOWEST_SINGLE[tier].exp2() && faddeyeva::backend() != "baseline" {
        "single sweep"
    } else {
        "double sweep"
    }
}

fn sum(lines: &[Line], grid: &[f64], cutoff: f64, digits: u32) -> Vec<f64> {
    let mut sums = vec![0.0; grid.len()];
    add_lines(lines, grid, cutoff, Digits::clamped(digits), 1, &mut sums).unwrap();
    sums
}

fn check(name: &str, lines: &[Line], grid: &[f64], cutoff: f64, digits: u32, errors: &mut Errors) {
    let got = taking(&[route(digits, 1.0, 0.0)], || sum(lines, grid, cutoff, digits));
    for (got, &point) in got.into_iter().zip(grid) {
        let terms = lines.iter().filter(|line| (point - line.center).abs() <= cutoff).map(|line| term(line, point));
        let (truth, size) = terms.fold((0.0, 0.0), |all, own| (all.0 + own.0, all.1 + own.1));
        let bound = epsilon(Digits::<f64>::clamped(digits)) * size;
        errors.check::<f64>(&format!("{name} at {digits} digits"), got, truth, bound, point);
    }
}

/// 64 copies are the longest sum in single lanes, and all round the same way. A line without strength, a little way off,
/// makes the batch sparse, which widens its cores.
fn check_copies(name: &str, digits: u32, [sigma, y]: [f64; 2], random: &mut Rng, errors: &mut Errors) {
    let center = f64::from(random.i32(-64..64)) / 32.0 + [1.0, -1.0, 0.0][random.usize(..3)] * 0.5f64.powi(20);
    let mixing = [0.0, 0.0, 0.0, 1.0, -1.0, 1.0 + 1e-9][random.usize(..6)];
    let mut corner = Corner::new(center, sigma, sigma * y, mixing, Digits::clamped(digits));
    corner.grid = (-400..400).map(|j| (center * 8.0).round() / 8.0 + f64::from(j) / 128.0).collect();
    corner.line.strength = 1.0 + random.f64();
    let (mut lines, copies) = if random.bool() { (vec![corner.line; 64], 64.0) } else { (among(9, corner.line), 1.0) };
    lines.extend(random.bool().then_some(Line { center: center + 0.5, strength: 0.0, ..corner.line }));
    taking(&[route(digits, y, mixing)], || corner.check(name, &lines, copies, None, errors));
}

/// σ runs through an octave, so that each wing is met at its nearest.
#[test]
fn a_line_keeps_its_bound_on_both_sides_of_each_lowest_y() {
    on_every_backend(|| {
        let (random, mut errors) = (&mut Rng::with_seed(28), Errors::default());
        for ((digits, powers), single) in (4..).zip(LOWEST).zip(LOWEST_SINGLE) {
            for power in powers.into_iter().chain(single.is_finite().then_some(single)) {
                for step in (0..192).step_by(if emulator().is_some() { 13 } else { 1 }) {
                    let sigma = 0.04 * (f64::from(step / 2) / 96.0).exp2();
                    let y = power.exp2() * if step % 2 == 0 { 1.0 + 1e-9 } else { 1.0 - 1e-9 };
                    check_copies("a thin line", digits, [sigma, y], random, &mut errors);
                }
            }
        }
        errors.finish();
    });
}

/// From the y at which a line loses its core, through those at which its wing has fewer poles, on its widest cells.
#[test]
fn a_smooth_line_keeps_its_bound_on_both_sides_of_each_border() {
    const BORDERS: [[f64; 3]; 3] = [[4.05, 4.35, 16.35], [4.05, 5.7, 29.0], [4.05, 7.0, 51.4]];
    const CELL_PER_GAMMA: [f64; 3] = [2.75, 2.0, 1.75];
    on_every_backend(|| {
        let (random, mut errors) = (&mut Rng::with_seed(29), Errors::default());
        for ((digits, borders), cell) in (4..).zip(BORDERS).zip(CELL_PER_GAMMA) {
            for round in 0..if emulator().is_some() { 24 } else { 600 } {
                let y = borders[round % 3] * [1.0 + 1e-9, 1.0 - 1e-9, 1.0 + random.f64()][round / 3 % 3];
                let gamma = 0.25 / cell * if random.bool() { 1.0 + 1e-9 } else { 1.0 + random.f64() };
                check_copies("a smooth line", digits, [gamma / y, y], random, &mut errors);
            }
        }
        errors.finish();
    });
}

/// Lines a few widths apart, which are thin and broad by turns.
fn unlike_lines(random: &mut Rng, count: usize, [start, sigma]: [f64; 2]) -> Vec<Line> {
    let line = |_| {
        let own = sigma * (0.5 + random.f64());
        let (center, lorentz_hwhm) =
            (start + 4.0 * sigma * count as f64 * random.f64(), own * 30.0 * 1e-5f64.powf(random.f64()));
        Line { center, strength: random.f64(), doppler_hwhm: own * LN_2.sqrt(), lorentz_hwhm, mixing: 0.0 }
    };
    (0..count).map(line).collect()
}

fn ramp(start: f64, step: f64, count: u32) -> Vec<f64> {
    (0..count).map(|j| start + step * f64::from(j)).collect()
}

#[test]
fn strengths_may_span_the_range_of_a_double() {
    on_every_backend(|| {
        let (random, mut errors) = (&mut Rng::with_seed(30), Errors::default());
        for (digits, (highest, decades)) in (4..=6).flat_map(|digits| {
            [(170, 460), (-250, 40), (30, 20), (0, 35), (0, 80), (290, 40)].map(|range| (digits, range))
        }) {
            let mut lines = unlike_lines(random, 200, [0.0, 1e-3]);
            for line in &mut lines {
                line.strength *= 10f64.powi(highest - random.i32(0..decades)) * if random.bool() { 1.0 } else { -1.0 };
            }
            check("wide strengths", &lines, &ramp(-0.1, 3e-3, 330), 0.25, digits, &mut errors);
        }
        errors.finish();
    });
}

/// The faint line is thin and narrow, and the strong one as far and as low as a line of its batch can be.
#[test]
fn a_faint_line_shows_beside_the_wing_of_a_strong_one() {
    on_every_backend(|| {
        let mut errors = Errors::default();
        for (digits, decades) in (4..=6).flat_map(|digits| (0..32).map(move |decades| (digits, decades))) {
            let strong = Line { center: 0.01, strength: 1.0, doppler_hwhm: 1e-4, lorentz_hwhm: 1e-6, mixing: 0.0 };
            let faint = Line { center: 0.03, strength: 10f64.powi(-decades), ..strong };
            let lines = [among(9, strong), vec![faint]].concat();
            check("a faint line", &lines, &ramp(0.029, 2e-5, 100), 25.0, digits, &mut errors);
        }
        errors.finish();
    });
}

#[test]
fn a_narrow_line_may_be_far_from_zero() {
    on_every_backend(|| {
        let (random, mut errors) = (&mut Rng::with_seed(31), Errors::default());
        for (digits, start) in (4..=6).flat_map(|digits| [1e7, -1e7, -0.2].map(|start| (digits, start))) {
            let lines = unlike_lines(random, 100, [start, 1e-3]);
            check("far centres", &lines, &ramp(start - 0.05, 7e-4, 700), 25.0, digits, &mut errors);
        }
        errors.finish();
    });
}

/// A thousand are swept, and a million are in near multipoles.
#[test]
fn identical_lines_lose_nothing_in_their_sum() {
    on_every_backend(|| {
        let mut errors = Errors::default();
        for (digits, copies) in [(4, 1000), (5, 1000), (4, 1_000_000), (5, 1_000_000)] {
            let corner = Corner::new(18.3, 0.3, 0.02, 0.0, Digits::clamped(digits));
            let routes = [if copies > 1000 { "near multipole" } else { route(digits, 1.0, 0.0) }];
            taking(&routes, || corner.check("copies", &vec![corner.line; copies], copies as f64, None, &mut errors));
        }
        errors.finish();
    });
}

#[test]
fn a_point_one_ulp_from_a_cutoff_is_on_its_own_side() {
    on_every_backend(|| {
        let (random, mut errors) = (&mut Rng::with_seed(32), Errors::default());
        for digits in 4..=6 {
            let lines = unlike_lines(random, 60, [1000.0, 1e-2]);
            let ends = lines.iter().flat_map(|line| [line.center - 25.0, line.center + 25.0, line.center]);
            let mut grid: Vec<_> = ends.flat_map(|end| [end.next_down(), end, end.next_up()]).collect();
            grid.sort_by(f64::total_cmp);
            check("cutoffs", &lines, &grid, 25.0, digits, &mut errors);
        }
        errors.finish();
    });
}

/// Counted from the start of its zone, such a centre rounds up to the next half tile.
#[test]
fn a_centre_may_be_just_below_an_edge() {
    on_every_backend(|| {
        let mut errors = Errors::default();
        for (digits, center) in (4..=6).flat_map(|digits| [-1e-30, 0.0, 0.0625f64.next_down()].map(|c| (digits, c))) {
            for lorentz_hwhm in [1e-3, 0.03] {
                let line = Line { center, strength: 1.0, doppler_hwhm: 3e-3, lorentz_hwhm, mixing: 0.0 };
                check("an edge", &among(9, line), &ramp(-1.0, 1.0 / 256.0, 512), 25.0, digits, &mut errors);
            }
        }
        errors.finish();
    });
}

/// The bound at 5 digits counts on two things that no error is likely to show: an offset is rounded only once it is
/// formed, and only 16 lines are summed in single lanes.
#[test]
fn a_core_is_rounded_no_more_than_its_bound_allows() {
    let line = Line { center: 0.0, strength: 1.1, doppler_hwhm: 0.01, lorentz_hwhm: 1e-3, mixing: 0.0 };
    let offsets: Vec<_> = (-500..500).map(|j| f64::from(j * 67_109) * 0.5f64.powi(30)).collect();
    let alone = taking(&["fraction"], || sum(&among(64, line), &offsets, 25.0, 5));
    let moved = Line { center: 53_687_091.0 * 0.5f64.powi(30), ..line };
    let grid: Vec<_> = offsets.iter().map(|offset| offset + moved.center).collect();
    assert!(sum(&among(64, moved), &grid, 25.0, 5) == alone);
    for (copies, alone) in sum(&[line; 64], &offsets, 25.0, 5).into_iter().zip(alone) {
        // The partial sums of 16 equal terms add up to 8.5 times the last.
        assert!((copies / 64.0 - alone).abs() <= 8.5 * 0.5f64.powi(24) * alone);
    }
}

/// A line that reaches no point of a short grid is skipped. It must still have its say in the formulas of the others.
#[test]
fn a_skipped_line_moves_no_bit() {
    let (random, grid) = (&mut Rng::with_seed(33), ramp(-0.1, 1e-3, 700));
    for digits in (4..=6).cycle().take(if emulator().is_some() { 3 } else { 30 }) {
        let count = random.usize(9..120);
        let lines = unlike_lines(random, count, [0.0, 1e-3]);
        for (j, whole) in sum(&lines, &grid, 25.0, digits).into_iter().enumerate() {
            assert_eq!(
                sum(&lines, &grid[j..=j], 25.0, digits)[0].to_bits(),
                whole.to_bits(),
                "{count} lines, point {j}"
            );
        }
    }
}

/// A cutoff that is short beside γ leaves tiles that are too narrow for a fraction.
#[test]
fn a_line_may_be_far_wider_than_its_cutoff() {
    let mut errors = Errors::default();
    for (digits, gamma) in (4..=6).flat_map(|digits| [3.9, 4.1, 1e4].map(|gamma| (digits, gamma))) {
        let line = Line { center: 0.3, strength: 1.0, doppler_hwhm: 0.01, lorentz_hwhm: gamma, mixing: 0.5 };
        let (grid, routes) = (ramp(-0.5, 0.01, 160), [if gamma > 4.0 { "scatter" } else { route(digits, 1.0, 0.0) }]);
        for (got, point) in taking(&routes, || sum(&among(9, line), &grid, 0.9, digits)).into_iter().zip(grid) {
            let (truth, size) = term(&line, point);
            errors.check::<f64>(
                "a wide line",
                got,
                truth,
                epsilon(Digits::<f64>::clamped(digits)) * size,
                (point, gamma),
            );
        }
    }
    errors.finish();
}
