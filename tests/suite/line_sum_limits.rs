//! Bad arguments, overflow, extreme ranges and untouched memory: with a few lines, with unmerged lines, and with near multipoles.

use std::f64::consts::PI;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use approx::assert_relative_eq;
use faddeyeva::{Collisions, Digits, Error, Line, SumOptions, WingSegment, add_derivative, add_lines, add_lines_with};

use crate::line_sum::{problem, term};
use crate::line_sum_random::pick;
use crate::support::{emulator, observing, taking};

/// So many lines in one place take this route.
pub const CROWDS: [(usize, &str); 3] = [(4, "few"), (21, "near P2L"), (4099, "near multipole")];
const LINE: Line = Line { center: 50.0, strength: 2.0, doppler_hwhm: 0.1, lorentz_hwhm: 1.0, mixing: 0.0 };

/// The line, among copies that have no strength.
pub fn among(count: usize, line: Line) -> Vec<Line> {
    (0..count).map(|j| if j == count / 2 { line } else { Line { strength: 0.0, ..line } }).collect()
}

fn ramp(count: u32, step: f64) -> Vec<f64> {
    (0..count).map(|j| step * f64::from(j)).collect()
}

#[test]
fn a_grid_may_span_any_range() {
    let line = Line { center: 1.0, strength: 1.0, doppler_hwhm: 0.0, lorentz_hwhm: 1.0, mixing: 0.5 };
    let grid = [-1e300, -1e100, -1e14, 1.0, 2.0, 1e100, 1e300];
    let truth = [-0.5e-300, -0.5e-100, -0.499999999999985e-14, 1.0, 0.75, 0.5e-100, 0.5e-300].map(|value| value / PI);
    for (count, route) in CROWDS {
        let (mut sums, routes) = ([0.0; 7], [route, if route == "few" { route } else { "remote" }]);
        taking(&routes, || add_lines(&among(count, line), &grid, f64::INFINITY, Digits::MAX, 1, &mut sums)).unwrap();
        for (got, truth) in sums.into_iter().zip(truth) {
            assert_relative_eq!(got, truth, epsilon = 0.0, max_relative = 1e-13);
        }
    }
}

#[test]
fn adds_inside_the_cutoff_and_touches_nothing_outside() {
    let grid = ramp(400, 0.25);
    // The thin line ends on a tile that it is near.
    let cases = [(LINE, 3.0), (LINE, 30.0), (Line { center: 50.9, lorentz_hwhm: 0.01, ..LINE }, 2.6)];
    for ((count, route), (line, cutoff)) in CROWDS.into_iter().flat_map(|crowd| cases.map(|case| (crowd, case))) {
        let is_inside = |point: f64| (point - line.center).abs() <= cutoff;
        let mut spectrum: Vec<_> = grid.iter().map(|&point| if is_inside(point) { 1.0 } else { -0.0 }).collect();
        let routes = &[route][..usize::from(cutoff > 3.0)];
        taking(routes, || add_lines(&among(count, line), &grid, cutoff, Digits::MAX, 1, &mut spectrum)).unwrap();
        for (&point, got) in grid.iter().zip(spectrum) {
            if is_inside(point) {
                assert_relative_eq!(got, 1.0 + term(&line, point).0, max_relative = 1e-13);
            } else {
                assert_eq!(got.to_bits(), (-0f64).to_bits(), "at {point}, with {count} lines");
            }
        }
    }
}

/// The points 48 and 48.25 share a tile with the upper line, but are beyond both cutoffs.
#[test]
fn a_gap_between_two_cutoffs_is_untouched() {
    let lines = [45.0, 50.9].map(|center| among(21, Line { center, lorentz_hwhm: 0.01, ..LINE })).concat();
    let mut spectrum = [-0.0; 400];
    taking(&["near P2L"], || add_lines(&lines, &ramp(400, 0.25), 2.6, Digits::MAX, 1, &mut spectrum)).unwrap();
    assert!(spectrum[191..194].iter().all(|sum| sum.to_bits() == (-0f64).to_bits()) && spectrum[194] > 0.0);
}

fn refusal(lines: &[Line], grid: &[f64], cutoff: f64, options: &SumOptions) -> Error {
    let mut spectrum = [7.0; 90];
    let error = add_lines_with(lines, grid, cutoff, Digits::MIN, 1, options, &mut spectrum).unwrap_err();
    assert_eq!(spectrum, [7.0; 90]);
    error
}

#[test]
fn refusals_name_the_fault_and_leave_the_spectrum() {
    let (grid, inf, nan, plain) = (ramp(90, 1.0), f64::INFINITY, f64::NAN, SumOptions::default());
    let mut bad_lines = vec![
        Line { doppler_hwhm: -1e-3, ..LINE },
        Line { lorentz_hwhm: -1e-300, ..LINE },
        Line { doppler_hwhm: 0.0, lorentz_hwhm: 0.0, ..LINE },
    ];
    for value in [inf, -inf, nan] {
        bad_lines.extend([
            Line { center: value, ..LINE },
            Line { strength: value, ..LINE },
            Line { doppler_hwhm: value, ..LINE },
            Line { lorentz_hwhm: value, ..LINE },
            Line { mixing: value, ..LINE },
        ]);
    }
    for (count, route) in CROWDS {
        let (lines, cutoffs, mut with_cutoffs) = (vec![LINE; count], vec![30.0; count], plain);
        taking(&[route], || add_lines(&lines, &grid, 30.0, Digits::MIN, 1, &mut [0.0; 90])).unwrap();
        // A list with cutoffs is surveyed line by line, and one without is read in vectors.
        with_cutoffs.cutoffs = Some(&cutoffs);
        for (&bad, options) in bad_lines.iter().flat_map(|bad| [(bad, &plain), (bad, &with_cutoffs)]) {
            for index in (0..count).filter(|&index| index < 12 || index == count / 2 || index + 9 >= count) {
                let mut lines = lines.clone();
                lines[index] = bad;
                assert_eq!(refusal(&lines, &grid, 30.0, options), Error::Line { index }, "{bad:?} among {count}");
            }
            let twice = [&lines[2..], &[bad, bad]].concat();
            assert_eq!(refusal(&twice, &grid, 30.0, options), Error::Line { index: count - 2 });
        }
        for (index, value) in [(0, -inf), (0, nan), (4, nan), (4, 2.5), (33, 31.9), (64, inf), (89, 0.0), (89, inf)] {
            let mut grid = grid.clone();
            grid[index] = value;
            assert_eq!(refusal(&lines, &grid, 30.0, &plain), Error::Grid { index });
        }
        assert_eq!([-1e-300, -inf, nan].map(|cutoff| refusal(&lines, &grid, cutoff, &plain)), [Error::Cutoff; 3]);
        assert_eq!(refusal(&lines, &grid[1..], 1.0, &plain), Error::Length { expected: 89, found: 90 });
    }
}

#[test]
fn bad_options_name_their_line_and_leave_the_spectrum() {
    for (count, _) in CROWDS {
        let refusal = |cutoffs: Option<&[f64]>, collisions: Option<&[Collisions]>| {
            let mut options = SumOptions::default();
            (options.cutoffs, options.collisions) = (cutoffs, collisions);
            refusal(&vec![LINE; count], &ramp(90, 1.0), 30.0, &options)
        };
        for bad in [-1e-300, f64::NAN, f64::NEG_INFINITY] {
            let cutoffs = [vec![f64::INFINITY; count - 2], vec![bad; 2]].concat();
            assert_eq!(refusal(Some(&cutoffs), None), Error::Cutoffs { index: count - 2 });
        }
        for bad in crate::hartmann_tran::outside_the_domain(LINE.lorentz_hwhm) {
            let collisions = [vec![Collisions::default(); count - 1], vec![bad]].concat();
            assert_eq!(refusal(None, Some(&collisions)), Error::Collisions { index: count - 1 });
        }
        assert_eq!(refusal(Some(&[1.0]), None), Error::Length { expected: count, found: 1 });
        assert_eq!(refusal(None, Some(&[])), Error::Length { expected: count, found: 0 });
    }
}

#[test]
fn an_overflowing_sum_is_reported() {
    let line = Line { center: 1.0, strength: 1e308, doppler_hwhm: 1e-3, ..Line::default() };
    let mut spectrum = [0.0; 3];
    let outcome = add_lines(&[line], &[0.0, 1.0, 2.0], 5.0, Digits::MIN, 1, &mut spectrum);
    assert_eq!((outcome, spectrum), (Err(Error::Overflow { index: 1 }), [0.0, f64::INFINITY, 0.0]));

    // In the core, in a near cell, in a far one and on an edge cell, the line takes a sum past the largest number.
    let (line, grid) = (Line { strength: 1e304, lorentz_hwhm: 0.05, ..LINE }, ramp(400, 0.25));
    for ((count, route), index) in CROWDS.into_iter().flat_map(|crowd| [200, 205, 150, 318].map(|index| (crowd, index)))
    {
        for is_checked in [false, true] {
            let (mut options, mut spectrum) = (SumOptions::default(), vec![0.0; 400]);
            (options.grid_is_checked, spectrum[index]) = (is_checked, f64::MAX);
            let add = |spectrum: &mut [f64], line| {
                add_lines_with(&among(count, line), &grid, 30.0, Digits::MIN, 1, &options, spectrum)
            };
            assert_eq!(add(&mut spectrum, line), Err(Error::Overflow { index }), "{count} lines");
            // Such a line may be too strong for the lattice. This one is not.
            let outcome = taking(&[route], || add(&mut spectrum, Line { strength: 1e200, ..line }));
            assert_eq!(outcome, Err(Error::Overflow { index }), "{count} lines");
        }
    }
}

#[test]
fn a_sum_that_was_not_finite_is_reported_unless_the_grid_is_vouched_for() {
    let (grid, line) = (ramp(1000, 1.0), Line { center: 500.0, ..LINE });
    for (count, route) in CROWDS {
        let lines = [among(count, line), among(count, Line { center: 700.0, ..line })].concat();
        let places = [0, 459, 461, 480, 495, 500, 600, 710, 739, 999];
        for (index, is_checked) in places.into_iter().flat_map(|index| [(index, false), (index, true)]) {
            let (mut options, mut spectrum) = (SumOptions::default(), vec![0.0; 1000]);
            (options.grid_is_checked, spectrum[index]) = (is_checked, f64::NAN);
            let outcome =
                taking(&[route], || add_lines_with(&lines, &grid, 40.0, Digits::MIN, 1, &options, &mut spectrum));
            if !is_checked || index.abs_diff(500) <= 40 || index.abs_diff(700) <= 40 {
                assert_eq!(outcome, Err(Error::Overflow { index }), "{count} lines");
            } else if index != 459 {
                assert_eq!(outcome, Ok(()), "{index}, {count} lines");
            }
        }
    }
}

#[test]
fn a_bad_grid_that_is_vouched_for_does_no_harm() {
    let mut random = fastrand::Rng::with_seed(12);
    let rounds = || {
        for round in 0..if emulator().is_some() { 90 } else { 450 } {
            let (mut lines, mut grid) = problem(round, [4, 60, 60][round as usize % 3], 300);
            if round % 3 == 2 {
                lines.extend([Line { center: 2001.0, doppler_hwhm: 0.01, lorentz_hwhm: 0.003, ..LINE }; 3000]);
            }
            for _ in 0..1 << (round / 3 % 9) {
                let bad = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1e300, -1e59, 0.0, 2000.0 + 10.0 * random.f64()];
                grid[random.usize(..300)] = bad[random.usize(..bad.len())];
            }
            let (mut options, mut spectrum) = (SumOptions::default(), [0.0; 300]);
            let rate = |j: usize| if j < 60 && j % 2 == 1 { 1e-3 } else { 0.0 };
            let collisions: Vec<_> =
                (0..lines.len()).map(|j| Collisions { nu_re: rate(j), ..Collisions::default() }).collect();
            (options.grid_is_checked, options.collisions) = (true, Some(&collisions[..]));
            let (cutoff, threads) = ([0.5, f64::INFINITY][round as usize % 2], random.usize(1..=3));
            let outcome = add_lines_with(&lines, &grid, cutoff, Digits::MIN, threads, &options, &mut spectrum);
            assert!(matches!(outcome, Ok(()) | Err(Error::Overflow { .. })), "{outcome:?}");
        }
    };
    taking(&["few", "near P2L", "near multipole", "edge cell"], rounds);
}

/// The grids are short and in no order, so that two searches often give a start above its end. The lines have every
/// option that makes the sum search the grid.
#[test]
fn a_scrambled_grid_that_is_vouched_for_does_no_harm() {
    let random = &mut fastrand::Rng::with_seed(17);
    let rounds = || {
        for round in 0..if emulator().is_some() { 300 } else { 6000 } {
            let lorentz_hwhm = pick(random, &[1e-4, 0.05, 8.0]);
            let line = |_| Line { center: 9.0 + 3.0 * random.f64(), doppler_hwhm: 0.001, lorentz_hwhm, ..LINE };
            let lines: Vec<_> = (0..[12, 100][round % 2]).map(line).collect();
            let (step, count) = (pick(random, &[0.01, 0.25, 2.0]), random.usize(2..40));
            let mut grid: Vec<_> = (0..count).map(|_| 10.0 + step * f64::from(random.i32(-8..8))).collect();
            grid[random.usize(..count)] = pick(random, &[f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 10.0]);

            let cutoff = pick(random, &[0.01, 0.7, 5.0, 100.0]);
            let cutoffs: Vec<_> = lines.iter().map(|_| cutoff * (0.5 + random.f64())).collect();
            let wing = [WingSegment { offset: pick(random, &[0.0, 0.5, 3.0]), factor: 0.9, decay: 0.1 }];
            let mut options = SumOptions::default();
            (options.grid_is_checked, options.subtract_pedestal) = (true, random.bool());
            (options.cutoffs, options.wing) = (random.bool().then_some(&cutoffs[..]), &wing[..random.usize(..2)]);
            let digits = Digits::clamped(pick(random, &[4, 6, 9]));
            let outcome = add_lines_with(&lines, &grid, cutoff, digits, 1, &options, &mut vec![0.0; count]);
            assert!(matches!(outcome, Ok(()) | Err(Error::Overflow { .. })), "{outcome:?}");
        }
    };
    taking(&["core", "fraction", "edge cell", "unsorted edges", "direct"], rounds);
}

#[test]
fn a_sum_that_is_stopped_before_it_starts_writes_nothing() {
    for (count, _) in CROWDS {
        let (mut options, mut spectrum, stop) = (SumOptions::default(), [0.0; 90], AtomicBool::new(true));
        options.stop = Some(&stop);
        let outcome = add_lines_with(&vec![LINE; count], &ramp(90, 1.0), 30.0, Digits::MIN, 2, &options, &mut spectrum);
        assert_eq!((outcome, spectrum), (Err(Error::Stopped), [0.0; 90]));
    }
}

/// The flag is set from inside the sum, as it first takes each route. The sum must then do little more.
#[test]
fn a_running_sum_can_be_stopped() {
    let random = &mut fastrand::Rng::with_seed(34);
    let line = |j| Line {
        center: random.f64() * if j % 2 == 0 { 400.0 } else { 4.0 },
        doppler_hwhm: 0.003,
        lorentz_hwhm: 0.05,
        ..LINE
    };
    let (lines, grid): (Vec<_>, _) = ((0..20_000).map(line).collect(), ramp(4000, 0.1));
    let cutoffs: Vec<_> = lines.iter().map(|_| 15.0 + 10.0 * random.f64()).collect();
    // The outcome, and how many routes the sum took after the flag was set.
    let run = |route: &'static str, cutoff: f64, cutoffs: Option<&[f64]>, is_heeded: bool| {
        let (stop, later) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicUsize::new(0)));
        let (own_stop, own_later, mut options) = (Arc::clone(&stop), Arc::clone(&later), SumOptions::default());
        (options.stop, options.cutoffs) = (is_heeded.then_some(&*stop), cutoffs);
        let observer = move |taken| _ = own_later.fetch_add(own_stop.fetch_or(taken == route, Relaxed).into(), Relaxed);
        let add = || add_lines_with(&lines, &grid, cutoff, Digits::clamped(7), 1, &options, &mut [0.0; 4000]);
        (observing(observer, add), later.load(Relaxed))
    };
    let routes = ["sort", "far P2L", "near P2L", "near multipole", "edge cell", "unsorted edges"];
    let cases = routes.map(|route| (route, 25.0, Some(&cutoffs[..])));
    for (route, cutoff, cutoffs) in cases.into_iter().chain([("direct", 0.0, None)]) {
        let ((unheeded, all), (outcome, later)) =
            (run(route, cutoff, cutoffs, false), run(route, cutoff, cutoffs, true));
        assert_eq!((unheeded, outcome), (Ok(()), Err(Error::Stopped)), "at {route}");
        assert!(later < all / 10, "at {route}, it went on for {later} of {all} steps");
    }
}

/// Each field of a line, of its rates, of its collisions and of a segment is zero in turn, and so are the cutoffs.
#[test]
fn the_sign_of_a_zero_matters_in_no_field() {
    const USUAL: [f64; 21] = [
        0.37, 1.0, 0.003, 0.07, 0.1, 0.2, -0.3, 0.001, 0.002, 0.01, -0.005, 0.008, 0.01, 0.002, 0.001, 0.1, 1.5, 0.5,
        0.2, 5.0, 6.0,
    ];
    let sum = |count: usize, kind: usize, field: usize, zero: f64| {
        let of = |j: usize| {
            let mut fields = USUAL;
            fields[0] *= (j % 20) as f64 - 2.0;
            // Only some lines get the sign, so that it could also change their order.
            fields[field] = if j % 3 == 1 && !(16..20).contains(&field) { 0.0 } else { zero };
            if field == 3 {
                fields[11] = 0.0;
            }
            fields
        };
        let line = |at: usize| {
            move |j| {
                let [center, strength, doppler_hwhm, lorentz_hwhm, mixing] = *of(j)[at..].first_chunk().unwrap();
                Line { center, strength: strength * (1 + j % 7) as f64, doppler_hwhm, lorentz_hwhm, mixing }
            }
        };
        let collisions = |j| {
            let [shift, gamma2, delta2, nu_re, nu_im, eta] = *of(j)[10..].first_chunk().unwrap();
            Collisions { shift, gamma2, delta2, nu_re, nu_im, eta }
        };
        let (lines, rates): (Vec<_>, Vec<_>) = ((0..count).map(line(0)).collect(), (0..count).map(line(5)).collect());
        let (collisions, cutoffs): (Vec<_>, Vec<_>) = (0..count).map(|j| (collisions(j), of(j)[20])).unzip();
        let [offset, factor, decay, cutoff] = *of(0)[16..].first_chunk().unwrap();
        let (mut options, wing) = (SumOptions::default(), [WingSegment { offset, factor, decay }]);
        (options.wing, options.cutoffs, options.subtract_pedestal) =
            (&wing, (field == 20).then_some(&cutoffs[..]), true);
        options.collisions = (kind == 1).then_some(&collisions[..]);
        let grid: Vec<_> = (-20..60).map(|j| if j == 0 { zero } else { 0.123 * f64::from(j) }).collect();
        let (mut sums, digits) = (vec![0.0; grid.len()], Digits::clamped(6));
        match kind {
            2 => add_derivative(&lines, &rates, &grid, cutoff, digits, 1, &options, &mut sums).unwrap(),
            _ => add_lines_with(&lines, &grid, cutoff, digits, 1, &options, &mut sums).unwrap(),
        }
        sums
    };
    for (count, route) in CROWDS {
        // Lines with collisions form no near multipoles.
        for kind in (0..3).filter(|&kind| kind != 1 || route != "near multipole") {
            let all = || (0..USUAL.len()).find(|&field| sum(count, kind, field, -0.0) != sum(count, kind, field, 0.0));
            assert_eq!(taking(&[route], all), None, "{count} lines of kind {kind}");
        }
    }
}

#[test]
fn a_speed_dependence_of_minus_zero_is_none() {
    let line = |j| Line {
        center: 2100.0 + 0.37 * f64::from(j),
        strength: 1.0,
        doppler_hwhm: 0.003,
        lorentz_hwhm: 0.07,
        mixing: 0.0,
    };
    let (lines, own): (Vec<_>, _) = ((0..20).map(line).collect(), Collisions { delta2: 0.01, ..Collisions::default() });
    let (grid, signed): (Vec<_>, _) =
        (ramp(500, 0.02).iter().map(|x| x + 2099.0).collect(), Collisions { gamma2: -0.0, ..own });
    let (mut options, collisions, mut sums) = (SumOptions::default(), [signed; 20], [0.0; 500]);
    options.collisions = Some(&collisions);
    taking(&["near P2L"], || add_lines_with(&lines, &grid, 25.0, Digits::clamped(8), 1, &options, &mut sums)).unwrap();
    for (point, got) in grid.into_iter().zip(sums) {
        let at = |line: &Line, own| faddeyeva::hartmann_tran(point - line.center, 0.003, 0.07, own, Digits::MAX);
        assert_relative_eq!(
            got,
            lines.iter().map(|line| at(line, &own).re).sum::<f64>(),
            max_relative = 1e-8,
            epsilon = 0.0
        );
        assert_eq!(at(&lines[0], &signed), at(&lines[0], &own));
    }
}

/// The sum of copies of a line that has no Doppler width, with χ and the pedestal written out.
#[test]
fn a_chi_that_rises_for_ever_is_right_near_and_far() {
    let line = Line { doppler_hwhm: 0.0, ..LINE };
    let wing = [(0.0, 0.0), (3.0, -0.01)].map(|(offset, decay)| WingSegment { offset, factor: 1.0, decay });
    let value = |delta: f64| 2.0 / PI / (delta * delta + 1.0) * (0.01 * (delta.abs() - 3.0).max(0.0)).exp();
    // χ is tame up to 2,503.
    let grid: Vec<_> = (-2000..2000).map(|j| 50.0 + 1.5 * f64::from(j)).collect();
    for ((count, route), cutoff) in CROWDS.into_iter().flat_map(|crowd| [(crowd, f64::INFINITY), (crowd, 2900.0)]) {
        for subtract_pedestal in [false, true] {
            let (mut options, mut sums) =
                (SumOptions::default(), vec![0.0; grid.len() / if count > 99 { 8 } else { 1 }]);
            (options.wing, options.subtract_pedestal) = (&wing, subtract_pedestal);
            let grid: Vec<_> = grid.iter().copied().step_by(grid.len() / sums.len()).collect();
            let pedestal = if subtract_pedestal && cutoff.is_finite() { value(cutoff) } else { 0.0 };
            let add = || add_lines_with(&among(count, line), &grid, cutoff, Digits::clamped(9), 1, &options, &mut sums);
            taking(&[route][..usize::from(pedestal == 0.0)], add).unwrap();
            for (delta, got) in grid.iter().map(|point| point - 50.0).zip(sums) {
                let truth = if delta.abs() <= cutoff { value(delta) - pedestal } else { 0.0 };
                assert!(
                    (got - truth).abs() <= 1e-9 * (value(delta) + pedestal),
                    "{got} for {truth} at {delta}, {count} lines"
                );
            }
        }
    }
}

#[test]
fn a_pedestal_is_right_however_far_the_cutoff() {
    let (line, mut options) = (Line { strength: 1e100, ..LINE }, SumOptions::default());
    options.subtract_pedestal = true;
    for ((count, _), power) in CROWDS.into_iter().flat_map(|crowd| (4..80).map(move |power| (crowd, power))) {
        let cutoff = 1.3 * 2f64.powi(power);
        let (grid, mut sums) = ([50.0, 50.0 + cutoff / 64.0, 50.0 + cutoff / 2.0], [0.0; 3]);
        add_lines_with(&among(count, line), &grid, cutoff, Digits::clamped(11), 1, &options, &mut sums).unwrap();
        for (point, got) in grid.into_iter().zip(sums) {
            let (whole, pedestal) = (term(&line, point).0, term(&line, 50.0 + cutoff).0);
            assert!((got - (whole - pedestal)).abs() <= 1e-11 * whole, "{count} lines, a cutoff of {cutoff}");
        }
    }
}

/// χ at the cutoff is beyond any double, but the pedestal is not.
#[test]
fn a_pedestal_under_a_wild_chi_is_right() {
    let line = Line { strength: 1e-300, doppler_hwhm: 0.0, ..LINE };
    let (mut options, wing) = (SumOptions::default(), [WingSegment { offset: 1.0, factor: 1.0, decay: -0.01 }]);
    (options.wing, options.subtract_pedestal) = (&wing, true);
    for (count, _) in CROWDS {
        let mut sums = [0.0];
        add_lines_with(&among(count, line), &[50.0], 80_001.0, Digits::MAX, 1, &options, &mut sums).unwrap();
        let truth = -1e-300 * 400f64.exp() / PI / (80_001f64.powi(2) + 1.0) * 400f64.exp();
        assert_relative_eq!(sums[0], truth, max_relative = 1e-12);
    }
}

#[test]
fn the_order_of_a_few_lines_moves_no_bit() {
    let sum = |lines: &[Line]| {
        let mut sums = vec![0.0; 200];
        taking(&["few"], || add_lines(lines, &ramp(200, 0.5), 90.0, Digits::MIN, 1, &mut sums)).unwrap();
        sums
    };
    let lines: Vec<_> = ramp(8, 3.7).into_iter().map(|center| Line { center, ..LINE }).collect();
    assert_eq!(sum(&lines), sum(&lines.iter().copied().rev().collect::<Vec<_>>()));
}

/// A point on the edge of a cell takes far multipoles right out to its cutoff, where a single point's list of lines is cut.
#[test]
fn a_single_point_on_an_edge_has_the_bits_that_it_has_in_a_grid() {
    let (mut random, grid) = (fastrand::Rng::with_seed(30), ramp(if emulator().is_some() { 20 } else { 160 }, 0.5));
    let line = |_| Line { center: 140.0 * random.f64() - 30.0, doppler_hwhm: 1e-3, lorentz_hwhm: 0.02, ..LINE };
    let mut lines: Vec<_> = (0..40_000).map(line).collect();
    lines.sort_by(|a, b| a.center.total_cmp(&b.center));
    for cutoff in [23.9, 25.3, 28.8] {
        let sum = |grid: &[f64]| {
            let mut sums = vec![0.0; grid.len()];
            taking(&["far multipole"], || add_lines(&lines, grid, cutoff, Digits::clamped(7), 1, &mut sums)).unwrap();
            sums
        };
        assert_eq!(grid.chunks(1).flat_map(sum).collect::<Vec<_>>(), sum(&grid));
    }
}

/// From the point to the last line is just over a power of two, and that difference rounds down to it.
#[test]
fn the_width_of_the_widest_cells_moves_no_bit() {
    for (power, side) in (8..18).flat_map(|power| [(power, 1.0), (power, -1.0)]) {
        for extent in [2f64.powi(power).next_down(), 2f64.powi(power), 2f64.powi(power).next_up()] {
            let line =
                |j| Line { center: side * extent * f64::from(j) / 8.0, doppler_hwhm: 1.0, lorentz_hwhm: 50.0, ..LINE };
            let lines: Vec<_> = (0..9).map(line).collect();
            let sum = |grid: &[f64]| {
                let mut sums = vec![0.0; grid.len()];
                taking(&["near P2L"], || add_lines(&lines, grid, 1.8e6, Digits::MIN, 1, &mut sums)).unwrap();
                sums
            };
            for point in [-1e-13, -1e-300, 0.0, 1e-300, 1e-13] {
                assert_eq!(sum(&[point])[0], sum(&[-1e6, point, 1e6])[1], "at {point}, with lines to {extent}");
            }
        }
    }
}
