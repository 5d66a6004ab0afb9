//! A scan of the corners: of every class of near multipole, of the cells of an unmerged line, and of cells under χ.
//!
//! The truth is the line alone, which goes straight to its points, and which `line_sum_single` checks against Arb.

use std::f64::consts::LN_2;

use faddeyeva::{Digits, Line, SumOptions, WingSegment, add_derivative, add_lines_with};

use crate::line_sum_random::derivative;
use crate::support::{Errors, Precision, emulator, epsilon, on_every_backend, taking};

#[allow(dead_code, clippy::approx_constant)]
#[path = "../../src/kernels/tables/classes.rs"]
mod table;
use table::{CELL_PER_SIGMA, GAMMAS, GRADES, MIDDLE_GAIN, OCTAVES, SIGMA2_FLOOR, STEPS_PER_OCTAVE};

const ZERO: Line = Line { center: 0.0, strength: 0.0, doppler_hwhm: 0.0, lorentz_hwhm: 0.0, mixing: 0.0 };
const RATES: [Line; 5] = [
    Line { center: 1.0, ..ZERO },
    Line { doppler_hwhm: 1.0, ..ZERO },
    Line { lorentz_hwhm: 1.0, ..ZERO },
    Line { strength: 1.0, ..ZERO },
    Line { mixing: 1.0, ..ZERO },
];

fn sum(lines: &[Line], rates: Option<Line>, wing: &[WingSegment], grid: &[f64], digits: Digits<f64>) -> Vec<f64> {
    let (mut options, mut sums) = (SumOptions::default(), vec![0.0; grid.len()]);
    options.wing = wing;
    match rates.map(|rates| vec![rates; lines.len()]) {
        Some(rates) => add_derivative(lines, &rates, grid, f64::INFINITY, digits, 1, &options, &mut sums).unwrap(),
        None => add_lines_with(lines, grid, f64::INFINITY, digits, 1, &options, &mut sums).unwrap(),
    }
    sums
}

/// One line, and the points at which it is checked.
pub struct Corner {
    pub line: Line,
    pub grid: Vec<f64>,
    wing: Vec<WingSegment>,
    digits: Digits<f64>,
}

impl Corner {
    pub fn new(center: f64, sigma: f64, gamma: f64, mixing: f64, digits: Digits<f64>) -> Self {
        let line = Line { center, strength: 1.0, doppler_hwhm: sigma * LN_2.sqrt(), lorentz_hwhm: gamma, mixing };
        let near = (-24..=24).map(|j| f64::from(j) / 8.0);
        let far =
            (1..=40).flat_map(|j| [-1.0, 1.0].map(|side| side * (3.0 + (0.3 * sigma + 0.1) * f64::from(j)).round()));
        // Whole numbers are the edges of cells. Each offset from the centre is exact.
        let mut grid: Vec<_> = near.chain(far).map(|offset| center.round() + offset).chain([center]).collect();
        grid.sort_by(f64::total_cmp);
        grid.dedup();
        Self { line, grid, wing: Vec::new(), digits }
    }

    /// `lines` must add up to `copies` times the line.
    pub fn check(&self, name: &str, lines: &[Line], copies: f64, rates: Option<Line>, errors: &mut Errors) {
        let Self { line, ref grid, ref wing, digits } = *self;
        let alone = |line: Line| sum(&[line], rates, wing, grid, Digits::MAX);
        let (truth, even) = (alone(line), alone(Line { mixing: 0.0, ..line }));
        for (j, got) in sum(lines, rates, wing, grid, digits).into_iter().enumerate() {
            let size = match rates {
                Some(rates) => derivative(&line, rates, grid[j] - line.center, 0.0).1,
                None => even[j] + (truth[j] - even[j]).abs(),
            };
            // The truth has an error too. The sum of the copies is rounded, in the same direction at every step.
            let of_truth = if line.doppler_hwhm > 0.0 { 1e-13 } else { 1e-14 };
            let bound = (epsilon(digits) + of_truth + copies * f64::EPSILON / 4.0) * size;
            let name = format!("{name}{} at {:2} digits", rates.map_or("", |_| "'s derivative"), digits.get());
            errors.check::<f64>(&name, got / copies, truth[j], bound, (grid[j], line, rates, wing));
        }
    }
}

/// The σ and γ at the corners of every class, for lines whose cell is 1 wide. The last says whether they are coarse.
fn class_corners(digits: Digits<f64>) -> Vec<(f64, f64, bool)> {
    let (cell, mut corners) = (CELL_PER_SIGMA[digits.get() as usize - 4], Vec::new());
    let steps = (0..OCTAVES * STEPS_PER_OCTAVE).map(|step| {
        let part = 1.0 + (step % STEPS_PER_OCTAVE) as f64 / STEPS_PER_OCTAVE as f64;
        (SIGMA2_FLOOR * (2f64.powi((step / STEPS_PER_OCTAVE) as i32) * part - 1.0)).sqrt()
    });
    let ends =
        GRADES.iter().map(|grade| grade.1).chain([MIDDLE_GAIN]).flat_map(|part| [1.0, 2.0].map(|x| x / (part * cell)));
    let both_sides = |value: f64| [value * (1.0 - 1e-9), value * (1.0 + 1e-9)];
    for sigma in steps.chain(ends).flat_map(both_sides) {
        let thin = GRADES.map(|(power, _)| sigma * 2f64.powi(power));
        for gamma in GAMMAS.iter().flat_map(|range| [range[0], range[1]]).chain(thin).flat_map(both_sides) {
            let Some(grade) = thin.iter().position(|&least| gamma > least) else { continue };
            let unless_broad =
                (GRADES[grade].1 * cell * sigma).max((MIDDLE_GAIN * cell * sigma).min(gamma / GAMMAS[2][0]));
            for is_coarse in [false, true] {
                let is_own_cell = (1.0..2.0).contains(&unless_broad.max(gamma / GAMMAS[usize::from(is_coarse)][0]));
                let is_merged = digits.get() < 13 || (gamma > GAMMAS[0][0] && unless_broad < 1.0);
                if is_own_cell && is_merged && (!is_coarse || (digits.get() <= 9 && gamma > sigma.max(GAMMAS[1][0]))) {
                    corners.push((sigma, gamma, is_coarse));
                }
            }
        }
    }
    corners.sort_by(|a, b| a.partial_cmp(b).unwrap());
    corners.dedup();
    corners
}

/// `FADDEYEVA_TEST_ROUNDS` takes every corner on every side, with every rate. Otherwise each gets one at random.
#[test]
fn every_class_of_near_multipole_keeps_its_bound() {
    const COUNT: usize = 4096;
    on_every_backend(|| {
        let (random, mut errors) = (&mut fastrand::Rng::with_seed(25), Errors::default());
        let is_whole = std::env::var_os("FADDEYEVA_TEST_ROUNDS").is_some();
        // The backends with FMA have the same bits.
        let is_first = std::env::var_os("FADDEYEVA_TEST_IS_BEST").is_some();
        let every = if emulator().is_some() {
            100
        } else if is_first || is_whole {
            1
        } else {
            8
        };
        for digits in f64::every_digits() {
            for (sigma, gamma, is_coarse) in class_corners(digits).into_iter().step_by(every) {
                let (side, mixing, rate) = (random.usize(..2), random.usize(..3), random.usize(..4));
                for (center, mixing) in (0..6).filter(|k| is_whole || *k == side * 3 + mixing).map(|k| (k / 3, k % 3)) {
                    let center = [18.0 + 0.5f64.powi(20), -7.0 - 0.5f64.powi(20)][center];
                    let corner = Corner::new(center, sigma, gamma, [0.0, 2.0, -2.0][mixing], digits);
                    let mut lines = vec![corner.line; COUNT];
                    // A list that is spread out has coarse near multipoles. A derivative would count this line, through its rate.
                    lines.extend(is_coarse.then_some(Line { center: -900.0, strength: 0.0, ..corner.line }));
                    let routes = &["near multipole"];
                    taking(routes, || corner.check("a near multipole", &lines, COUNT as f64, None, &mut errors));
                    // The derivative by the Doppler width is the hardest.
                    let chosen = (0..if is_coarse { 3 } else { 5 }).filter(|&k| is_whole || k == [1, 1, 0, 2][rate]);
                    for rates in chosen.map(|k| Some(RATES[k])) {
                        taking(routes, || corner.check("a near multipole", &lines, COUNT as f64, rates, &mut errors));
                    }
                }
            }
        }
        errors.finish();
    });
}

/// Where L vanishes, the error of a near multipole would show under such a mixing.
#[test]
fn a_crowd_with_a_large_mixing_keeps_its_bound() {
    let (digits, mut errors) = (Digits::clamped(5), Errors::default());
    for (sigma, gamma, _) in class_corners(digits).into_iter().step_by(if emulator().is_some() { 200 } else { 20 }) {
        let corner = Corner::new(18.0 + 0.5f64.powi(20), sigma, gamma, 900.0, digits);
        taking(&["near P2L"], || corner.check("a crowd", &vec![corner.line; 2048], 2048.0, None, &mut errors));
    }
    errors.finish();
}

/// The values are Arb's.
#[test]
fn near_multipoles_match_arb_at_hard_corners() {
    for (is_derivative, digits, [center, doppler_hwhm, lorentz_hwhm], point, truth) in [
        (true, 6, [18.000001, 0.285, 1.2499], 18.65, -21.9384771),
        (true, 11, [17.000001, 1.41165, 0.003312], 4.0, 5.05070387030e-4),
        (true, 12, [16.000001, 2.3913, 0.005611], -6.0, 1.767552368529e-4),
        (false, 11, [18.000001, 4.76446, 5.3303e-9], 46.0, 1.2842288835786e-8),
    ] {
        let (line, digits) =
            (Line { center, strength: 1.0, doppler_hwhm, lorentz_hwhm, mixing: 0.0 }, Digits::clamped(digits));
        let rates = is_derivative.then_some(RATES[1]);
        let got = taking(&["near multipole"], || sum(&[line; 4096], rates, &[], &[point], digits)[0] / 2.0);
        let size = rates.map_or(truth, |rates| 2048.0 * derivative(&line, rates, point - center, 0.0).1);
        assert!((got - truth).abs() <= epsilon(digits) * size, "{got:e} for {truth:e}");
    }
}

/// From the widest cell that a line allows down to half that, and from a pure Lorentzian through the border of having
/// a core to the thinnest line.
#[test]
fn an_unmerged_line_keeps_its_bound_on_its_widest_cells() {
    on_every_backend(|| {
        let (random, mut errors) = (&mut fastrand::Rng::with_seed(26), Errors::default());
        for round in 0..if emulator().is_some() { 150 } else { 4000 } {
            let digits = Digits::clamped([4, 5, 6, random.u32(4..=13)][round % 4]);
            let y = [1e9, 5.0 + 4.0 * random.f64(), 6.0 * random.f64(), 1e-9f64.powf(random.f64())][round / 4 % 4];
            let gamma = 0.65 * if random.bool() { 1.0 + 1e-9 } else { 1.0 + random.f64() };
            let (sigma, gamma) = if y > 5.0 { (gamma / y, gamma) } else { (gamma / 8.0, gamma * y / 8.0) };
            let mixing = [0.0, 0.0, 1.0, -9.0, 900.0, 1e290][random.usize(..6)];
            let center =
                f64::from(random.i32(-64..64)) / 16.0 + [0.0, 0.5f64.powi(20), -0.5f64.powi(20)][random.usize(..3)];
            let mut corner = Corner::new(center, sigma, gamma, mixing, digits);
            corner.grid.extend((-128..128).map(|j| center.round() + f64::from(j) / 64.0));
            corner.grid.sort_by(f64::total_cmp);
            let lines = crate::line_sum_limits::among(9, corner.line);
            taking(&["near P2L"], || corner.check("an unmerged line", &lines, 1.0, None, &mut errors));
            if round % 5 == 0 && mixing < 1e9 {
                let rates = Some(RATES[random.usize(..3)]);
                taking(&["near P2L"], || corner.check("an unmerged line", &lines, 1.0, rates, &mut errors));
            }
        }
        errors.finish();
    });
}

/// A low-order edge cell is as near as it can be where the cutoff is a power of two times 1 plus half its number of widths.
#[test]
fn a_low_order_edge_cell_keeps_its_bound_at_its_nearest() {
    on_every_backend(|| {
        let mut errors = Errors::default();
        for (digits, cutoff) in [(4, 6.25), (5, 12.5), (6, 21.5), (13, 21.5)] {
            for (step, mixing) in (0..16).flat_map(|step| [(step, 0.0), (step, 3.0)]) {
                // A shorter cutoff must take a narrower edge cell, or more nodes.
                let route = if step % 4 == 3 { "near P2L" } else { "low-order edge cell" };
                let cutoff = cutoff * if step % 4 == 3 { 0.55 + 0.025 * f64::from(step) } else { 1.0 };
                let center = f64::from(step) / 16.0 + 0.5f64.powi(20);
                let line = Line { center, strength: 1.0, doppler_hwhm: 0.01, lorentz_hwhm: 0.001, mixing };
                let grid: Vec<_> = (-1600..1600).map(|j| f64::from(j) / 64.0).collect();
                let sum = |lines: &[Line], digits| {
                    let mut sums = vec![0.0; grid.len()];
                    faddeyeva::add_lines(lines, &grid, cutoff, digits, 1, &mut sums).unwrap();
                    sums
                };
                let (digits, lines) = (Digits::clamped(digits), crate::line_sum_limits::among(99, line));
                let (got, truth) = (taking(&[route], || sum(&lines, digits)), sum(&[line], Digits::MAX));
                for (j, even) in sum(&[Line { mixing: 0.0, ..line }], Digits::MAX).into_iter().enumerate() {
                    let bound = (epsilon(digits) + 1e-13) * (even + (truth[j] - even).abs());
                    errors.check::<f64>(
                        &format!("a low-order edge cell at {}", digits.get()),
                        got[j],
                        truth[j],
                        bound,
                        (grid[j], line),
                    );
                }
            }
        }
        errors.finish();
    });
}

/// Under χ a cell is widest where the decay, or the offset of its segment, is a power of two.
#[test]
fn a_line_keeps_its_bound_on_the_widest_cells_under_chi() {
    on_every_backend(|| {
        let (random, mut errors) = (&mut fastrand::Rng::with_seed(27), Errors::default());
        for round in 0..if emulator().is_some() { 60 } else { 1500 } {
            let digits = Digits::clamped([4, 6, random.u32(4..=13)][round % 3]);
            let center = f64::from(random.i32(-64..64)) / 2.0 + [0.5f64.powi(20), -0.5f64.powi(20)][random.usize(..2)];
            let mut corner = Corner::new(center, 0.0, 0.01, [0.0, 1.0][random.usize(..2)], digits);
            let (offset, length) = (2f64.powi(random.i32(-1..6)), 2f64.powi(random.i32(-1..6)));
            let decay = [1.0, -1.0][random.usize(..2)] / length;
            let end = offset + 24.0 * length;
            corner.wing =
                vec![WingSegment { offset, factor: 1.0, decay }, WingSegment { offset: end, factor: 0.0, decay }];
            corner.grid = (-400..400).map(|j| center.round() + f64::from(j) * length / 16.0).collect();
            let lines = crate::line_sum_limits::among([9, 300][round % 2], corner.line);
            taking(&["far P2L"], || corner.check("a line under χ", &lines, 1.0, None, &mut errors));
        }
        errors.finish();
    });
}
