//! The sum of lines on a grid.

use std::f64::consts::{LN_2, PI};
use std::sync::atomic::AtomicBool;

use faddeyeva::{Collisions, Complex, Digits, Error, Line, SumOptions, add_lines, add_lines_with, alg916};

use crate::support::{Errors, Precision, epsilon, in_every_host, on_every_backend, table};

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
fn problem(seed: u64, n_lines: usize, n: usize) -> (Vec<Line>, Vec<f64>) {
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
            let whole = sum(&lines, &grid, cutoff, digits, 1);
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
    let unsorted = sum(&lines, &grid, 0.7, digits, 1);
    for _ in 0..2 {
        lines.reverse();
        lines.sort_by(|a, b| a.center.total_cmp(&b.center));
        assert_eq!(sum(&lines, &grid, 0.7, digits, 1), unsorted);
    }
}

#[test]
fn a_grid_may_span_any_range() {
    let line = Line { center: 1.0, strength: 1.0, doppler_hwhm: 0.0, lorentz_hwhm: 1.0, mixing: 0.5 };
    let grid = [-1e300, -1e100, 1.0, 2.0, 1e100, 1e300];
    let truth = [-0.5e-300, -0.5e-100, 1.0, 0.75, 0.5e-100, 0.5e-300].map(|value| value / PI);
    for (got, truth) in sum(&[line], &grid, f64::INFINITY, Digits::MAX, 1).into_iter().zip(truth) {
        approx::assert_relative_eq!(got, truth, epsilon = 0.0, max_relative = 1e-13);
    }
}

#[test]
fn adds_inside_the_cutoff_and_touches_nothing_outside() {
    let line = Line { center: 50.0, strength: 2.0, doppler_hwhm: 0.0, lorentz_hwhm: 1.0, mixing: 0.0 };
    let grid: Vec<_> = (0..100).map(f64::from).collect();
    let mut spectrum: Vec<_> = (0..100).map(|j| if (47..=53).contains(&j) { 1.0 } else { -0.0 }).collect();
    add_lines(&[line], &grid, 3.0, Digits::MAX, 1, &mut spectrum).unwrap();
    for (point, got) in grid.into_iter().zip(spectrum) {
        if (point - 50.0).abs() <= 3.0 {
            approx::assert_relative_eq!(got, 1.0 + term(&line, point).0, max_relative = 1e-13);
        } else {
            assert_eq!(got.to_bits(), (-0f64).to_bits(), "at {point}");
        }
    }
}

#[test]
fn refusals_name_the_fault_and_leave_the_spectrum() {
    let ((lines, grid), (inf, nan)) = (problem(3, 5, 9), (f64::INFINITY, f64::NAN));
    let refusal = |lines: &[Line], grid: &[f64], cutoff: f64| {
        let mut spectrum = [7.0; 9];
        let error = add_lines(lines, grid, cutoff, Digits::MIN, 1, &mut spectrum).unwrap_err();
        assert_eq!(spectrum, [7.0; 9]);
        error
    };
    let good = lines[0];
    let mut bad_lines = vec![
        Line { doppler_hwhm: -1.0, ..good },
        Line { lorentz_hwhm: -1e-300, ..good },
        Line { doppler_hwhm: 0.0, lorentz_hwhm: 0.0, ..good },
    ];
    for value in [inf, -inf, nan] {
        bad_lines.extend([
            Line { center: value, ..good },
            Line { strength: value, ..good },
            Line { doppler_hwhm: value, ..good },
            Line { lorentz_hwhm: value, ..good },
            Line { mixing: value, ..good },
        ]);
    }
    for bad in bad_lines {
        assert_eq!(refusal(&[good, good, bad, bad], &grid, 1.0), Error::Line { index: 2 }, "{bad:?}");
    }
    for (index, value) in [(0, -inf), (0, nan), (4, nan), (4, 1999.0), (8, inf)] {
        let mut grid = grid.clone();
        grid[index] = value;
        assert_eq!(refusal(&lines, &grid, 1.0), Error::Grid { index });
    }
    assert_eq!([-1e-300, -inf, nan].map(|cutoff| refusal(&lines, &grid, cutoff)), [Error::Cutoff; 3]);
    assert_eq!(refusal(&lines, &grid[1..], 1.0), Error::Length { expected: 8, found: 9 });
}

#[test]
fn an_overflowing_sum_is_reported() {
    let line = Line { center: 1.0, strength: 1e308, doppler_hwhm: 1e-3, ..Line::default() };
    let mut spectrum = [0.0; 3];
    assert_eq!(
        add_lines(&[line], &[0.0, 1.0, 2.0], 5.0, Digits::MIN, 1, &mut spectrum),
        Err(Error::Overflow { index: 1 })
    );
    assert_eq!(spectrum, [0.0, f64::INFINITY, 0.0]);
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

#[test]
fn bad_options_name_their_line_and_leave_the_spectrum() {
    let (lines, grid) = problem(3, 3, 9);
    let refusal = |cutoffs: Option<&[f64]>, collisions: Option<&[Collisions]>| {
        let (mut options, mut spectrum) = (SumOptions::default(), [7.0; 9]);
        (options.cutoffs, options.collisions) = (cutoffs, collisions);
        let error = add_lines_with(&lines, &grid, 1.0, Digits::MIN, 1, &options, &mut spectrum).unwrap_err();
        assert_eq!(spectrum, [7.0; 9]);
        error
    };
    for bad in [-1e-300, f64::NAN, f64::NEG_INFINITY] {
        assert_eq!(refusal(Some(&[f64::INFINITY, bad, bad]), None), Error::Cutoffs { index: 1 });
    }
    for bad in crate::hartmann_tran::outside_the_domain(lines[2].lorentz_hwhm) {
        assert_eq!(
            refusal(None, Some(&[Collisions::default(), Collisions::default(), bad])),
            Error::Collisions { index: 2 }
        );
    }
    assert_eq!(refusal(Some(&[1.0]), None), Error::Length { expected: 3, found: 1 });
    assert_eq!(refusal(None, Some(&[])), Error::Length { expected: 3, found: 0 });
}

#[test]
fn a_sum_that_was_not_finite_is_reported_unless_the_grid_is_vouched_for() {
    let (line, grid) =
        (Line { center: 500.0, strength: 1.0, doppler_hwhm: 1.0, ..Line::default() }, (0..1000).map(f64::from));
    let (grid, lines): (Vec<_>, _) = (grid.collect(), [line, Line { center: 700.0, ..line }]);
    for (index, is_reached) in [(0, false), (495, true), (600, false), (710, true), (999, false)] {
        for is_checked in [false, true] {
            let (mut options, mut spectrum) = (SumOptions::default(), vec![0.0; 1000]);
            (options.grid_is_checked, spectrum[index]) = (is_checked, f64::NAN);
            let outcome = add_lines_with(&lines, &grid, 10.0, Digits::MIN, 1, &options, &mut spectrum);
            assert_eq!(outcome, if is_reached || !is_checked { Err(Error::Overflow { index }) } else { Ok(()) });
        }
    }
}

#[test]
fn a_bad_grid_that_is_vouched_for_does_no_harm() {
    let mut random = fastrand::Rng::with_seed(12);
    for round in 0..300 {
        let (lines, mut grid) = problem(round, 60, 300);
        for _ in 0..1 << (round % 9) {
            let bad = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1e300, -1e59, 0.0, 2000.0 + 10.0 * random.f64()];
            grid[random.usize(..300)] = bad[random.usize(..bad.len())];
        }
        let (mut options, mut spectrum) = (SumOptions::default(), [0.0; 300]);
        let collisions: Vec<_> =
            (0..60).map(|j| Collisions { nu_re: f64::from(j % 2) * 1e-3, ..Collisions::default() }).collect();
        (options.grid_is_checked, options.collisions) = (true, Some(&collisions[..]));
        let cutoff = [0.5, f64::INFINITY][round as usize % 2];
        let outcome =
            add_lines_with(&lines, &grid, cutoff, Digits::MIN, 1 + round as usize % 3, &options, &mut spectrum);
        assert!(matches!(outcome, Ok(()) | Err(Error::Overflow { .. })), "{outcome:?}");
    }
}

#[test]
fn a_sum_can_be_stopped() {
    let ((lines, grid), stop) = (problem(4, 50, 500), AtomicBool::new(true));
    let (mut options, mut spectrum) = (SumOptions::default(), [0.0; 500]);
    options.stop = Some(&stop);
    assert_eq!(add_lines_with(&lines, &grid, 1.0, Digits::MIN, 2, &options, &mut spectrum), Err(Error::Stopped));
    assert_eq!(spectrum, [0.0; 500]);
}
