//! Speed-dependent lines at 4 to 6 digits: the corners of their quick formulas, and both sides of each border.
//!
//! The reference is the general Hartmann–Tran profile, which shares no formula with them and is tested against Arb.

use std::f64::consts::LN_2;

use faddeyeva::{Collisions, Digits, Line, SumOptions, add_lines_with, hartmann_tran};
use fastrand::Rng;

use crate::line_sum_limits::among;
use crate::line_sum_random::{log_uniform, pick};
use crate::support::{Errors, emulator, epsilon, on_every_backend, taking};

const JUST_BELOW: f64 = 1.0 - 1e-9;
const JUST_ABOVE: f64 = 1.0 + 1e-9;
/// The greatest shift, Γ₂ and Δ₂ over Γ₀, and the greatest mixing.
const LIMITS: [f64; 4] = [0.5, 0.2, 0.1, 1.0];

/// Sums one line, whose `parts` are as in [`LIMITS`], from its centre to a million widths away.
fn check(route: &str, digits: u32, y: f64, parts: [f64; 4], random: &mut Rng, errors: &mut Errors) {
    let width = 0.01 * (1.0 + random.f64());
    let (sigma, lorentz_hwhm) = (width / y.max(1.0), width * y.min(1.0));
    let center = [0.0, 1.0 - 1e-12, random.f64()][random.usize(..3)];
    let line = Line { center, strength: 1.0, doppler_hwhm: sigma * LN_2.sqrt(), lorentz_hwhm, mixing: parts[3] };
    let [shift, gamma2, delta2, _] = parts.map(|part| part * lorentz_hwhm);
    let own = Collisions { shift, gamma2, delta2, ..Collisions::default() };

    let mut offsets: Vec<_> = (0..120).map(|_| 8.0 * random.f64()).collect();
    offsets.extend((0..180).map(|j| log_uniform(random, 0.7, if j % 3 == 0 { 6.0 } else { 2.0 })));
    let mut grid: Vec<_> = offsets.iter().map(|offset| center + width * offset * pick(random, &[-1.0, 1.0])).collect();
    grid.sort_by(f64::total_cmp);

    // Alone, the line is evaluated at each point. Among others, it goes through the cells, and among enough of
    // them through the far multipoles too.
    let ways = [(vec![line], "few"), (among(9, line), "near P2L"), (among(24, line), "far multipole")];
    for (lines, way) in ways {
        let (mut options, mut sums, all) = (SumOptions::default(), vec![0.0; grid.len()], vec![own; lines.len()]);
        options.collisions = Some(&all);
        let (name, digits) = (format!("{route}, {} lines, {digits} digits", lines.len()), Digits::clamped(digits));
        taking(&[route, way], || add_lines_with(&lines, &grid, f64::INFINITY, digits, 1, &options, &mut sums).unwrap());
        for (got, point) in sums.into_iter().zip(&grid) {
            let i = hartmann_tran(point - center, line.doppler_hwhm, lorentz_hwhm, &own, Digits::MAX);
            let (truth, size) = (i.re + line.mixing * i.im, i.re + line.mixing.abs() * i.norm());
            errors.check::<f64>(&name, got, truth, epsilon(digits) * size, (y, parts, (point - center) / width));
        }
    }
}

/// Each part is at a limit, zero, or in between.
fn corner(random: &mut Rng) -> [f64; 4] {
    let [shift, gamma2, delta2, mixing] = LIMITS.map(|limit| {
        let between = 2.0 * random.f64() - 1.0;
        limit * pick(random, &[JUST_BELOW, JUST_BELOW, -JUST_BELOW, 0.0, 0.0, between])
    });
    [shift, gamma2.abs().max(1e-30), delta2, mixing]
}

/// The formulas change at powers of two of y.
#[test]
fn a_line_keeps_its_bound_on_both_sides_of_each_lowest_y() {
    on_every_backend(|| {
        let (random, mut errors) = (&mut Rng::with_seed(40), Errors::default());
        for (digits, power) in (4..=6).flat_map(|digits| (-16..8).chain([20, 900]).map(move |power| (digits, power))) {
            for round in 0..if emulator().is_some() { 3 } else { 60 } {
                let side = [JUST_BELOW, JUST_ABOVE, 1.0 + random.f64()][round % 3];
                let route = if power == -16 && side < 1.0 { "collisional" } else { "speed-dependent" };
                check(route, digits, side * 2f64.powi(power), corner(random), random, &mut errors);
            }
        }
        errors.finish();
    });
}

#[test]
fn a_line_beyond_any_limit_takes_the_general_formula() {
    let (random, mut errors) = (&mut Rng::with_seed(41), Errors::default());
    for (part, y) in (0..LIMITS.len()).flat_map(|part| [1e-3, 1.0, 30.0].map(|y| (part, y))) {
        let mut parts = corner(random);
        check("collisional", 7, y, parts, random, &mut errors);
        parts[part] = LIMITS[part] * JUST_ABOVE;
        check("collisional", 4, y, parts, random, &mut errors);
    }
    errors.finish();
}
