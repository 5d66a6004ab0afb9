//! The sum of lines on a grid.

use std::f64::consts::{LN_2, PI};

use faddeyeva::{Complex, Digits, Line, add_lines, alg916};

use crate::support::{Errors, Precision, epsilon, in_every_host, on_every_backend, table, taking};

/// One term by the method as published, and its size.
pub fn term(line: &Line, point: f64) -> (f64, f64) {
    let (offset, gamma) = (point - line.center, line.lorentz_hwhm);
    let shape = if line.doppler_hwhm == 0.0 {
        Complex::new(gamma, offset) / (PI * (offset * offset + gamma * gamma))
    } else {
        let s = LN_2.sqrt() / line.doppler_hwhm;
        alg916(Complex::new(s * offset, s * gamma), Digits::MAX).w * (s / PI.sqrt())
    };
    let (even, odd) = (line.strength * shape.re, line.strength * line.mixing * shape.im);
    (even + odd, even.abs() + odd.abs())
}

/// Lines of every kind in no order, and an uneven grid with repeated points and points on line centres.
pub fn problem(seed: u64, n_lines: usize, n: usize) -> (Vec<Line>, Vec<f64>) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut grid: Vec<_> = (0..n).map(|_| 2000.0 + 10.0 * random.f64().powi(2)).collect();
    grid.sort_by(f64::total_cmp);
    if n > 2 {
        grid[1] = grid[0];
    }
    let line = |j: usize| Line {
        center: if j.is_multiple_of(5) && n > 0 { grid[random.usize(..n)] } else { 1998.0 + 14.0 * random.f64() },
        strength: 1e-20 * (random.f64() - 0.1),
        doppler_hwhm: if j % 11 == 3 { 0.0 } else { 1e-3f64.powf(random.f64()) },
        lorentz_hwhm: if j % 11 == 4 { 0.0 } else { 1e-12f64.powf(random.f64().powi(3)) },
        mixing: if j.is_multiple_of(3) { random.f64() - 0.5 } else { 0.0 },
    };
    ((0..n_lines).map(line).collect(), grid)
}

fn sum(lines: &[Line], grid: &[f64], cutoff: f64, digits: Digits<f64>, threads: usize) -> Vec<f64> {
    let mut spectrum = vec![0.0; grid.len()];
    add_lines(lines, grid, cutoff, digits, threads, &mut spectrum).unwrap();
    spectrum
}

#[test]
fn matches_a_direct_sum() {
    on_every_backend(|| {
        let mut errors = Errors::default();
        // Single lines too, where no strong neighbour can hide an error in a wing.
        let (lines, grid) = problem(1, 44, 2500);
        for (lines, cutoff) in
            lines.chunks(1).map(|one| (one, f64::INFINITY)).chain([0.0, 0.3, 3.0].map(|cutoff| (&lines[..], cutoff)))
        {
            let direct = grid.iter().map(|&point| {
                let terms =
                    lines.iter().filter(|line| (point - line.center).abs() <= cutoff).map(|line| term(line, point));
                terms.fold((0.0, 0.0), |sum, term| (sum.0 + term.0, sum.1 + term.1))
            });
            let direct: Vec<_> = direct.collect();
            for digits in f64::every_digits() {
                for ((got, (truth, size)), point) in
                    sum(lines, &grid, cutoff, digits, 1).into_iter().zip(&direct).zip(&grid)
                {
                    // Rounding x moves a Gaussian tail by up to 5e-13, and the reference has 2e-13 of its own.
                    let at = (point, cutoff, lines[0], digits.get());
                    errors.check::<f64>("line sum", got, *truth, (epsilon(digits) + 7e-13) * size, at);
                }
            }
        }
        errors.finish();
    });
}

#[test]
fn one_line_matches_the_profile_from_arb() {
    in_every_host(|errors| {
        for row in table("profile") {
            let line = Line { strength: 1.0, doppler_hwhm: row[1], lorentz_hwhm: row[2], ..Line::default() };
            let rounding = 2.0 * f64::EPSILON * row[7];
            let floor = 1e-300 / (row[1] + row[2]);
            for digits in f64::every_digits() {
                let got = sum(&[line], &row[..1], f64::INFINITY, digits, 1)[0];
                errors.check::<f64>(
                    "one line",
                    got,
                    row[3],
                    epsilon(digits) * row[3] + rounding + floor,
                    (&row[..3], digits.get()),
                );
            }
        }
    });
}

#[test]
fn bits_do_not_depend_on_threads_order_or_the_rest_of_the_grid() {
    on_every_backend(|| {
        for (n, cutoff) in [(0, 1.0), (1, 1.0), (37, 0.5), (700, f64::INFINITY), (9001, 0.7), (200_001, 0.7)] {
            let ((mut lines, grid), digits) = (problem(2, 120, n), Digits::clamped(6));
            let whole = taking(&["near P2L"][..usize::from(n > 1)], || sum(&lines, &grid, cutoff, digits, 1));
            for threads in [0, 2, 3, 64, usize::MAX] {
                lines.rotate_left(7);
                assert_eq!(sum(&lines, &grid, cutoff, digits, threads), whole, "{threads} threads");
            }
            let pieces: Vec<_> =
                grid.chunks(333.max(n / 30)).flat_map(|piece| sum(&lines, piece, cutoff, digits, 1)).collect();
            assert_eq!(pieces, whole);
        }
    });
}

#[test]
fn lines_that_share_a_centre_may_come_in_any_order() {
    let ((mut lines, grid), digits) = (problem(3, 300, 2000), Digits::clamped(6));
    for tie in lines.chunks_mut(5) {
        let center = tie[0].center;
        tie.iter_mut().for_each(|line| line.center = center);
    }
    let unsorted = taking(&["sort"], || sum(&lines, &grid, 0.7, digits, 1));
    for _ in 0..2 {
        lines.reverse();
        lines.sort_by(|a, b| a.center.total_cmp(&b.center));
        assert_eq!(taking(&["ties"], || sum(&lines, &grid, 0.7, digits, 1)), unsorted);
    }
}

#[test]
fn a_spectrum_matches_arb() {
    let line = |row: &Vec<f64>| Line {
        center: row[0],
        strength: row[1],
        doppler_hwhm: row[2],
        lorentz_hwhm: row[3],
        mixing: row[4],
    };
    let lines: Vec<_> = table("lines").iter().map(line).collect();
    in_every_host(|errors| {
        for (row, digits) in
            table("spectrum").iter().flat_map(|row| f64::every_digits().map(move |digits| (row, digits)))
        {
            let got = sum(&lines, &row[..1], row[1], digits, 1)[0];
            errors.check::<f64>("spectrum", got, row[2], epsilon(digits) * row[3], (&row[..2], digits.get()));
        }
    });
}
