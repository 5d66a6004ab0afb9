//! One line at a time against Arb, by each way through the sum, where no neighbour can hide an error.

use faddeyeva::{Complex, Digits, Line, SumOptions, WingSegment, add_derivative, add_lines_with};

use crate::support::{Errors, Precision, emulator, epsilon, on_every_backend, table, taking};

/// χ at an offset, and the slope of its logarithm as the centre moves up.
pub fn chi(wing: &[WingSegment], offset: f64) -> (f64, f64) {
    let segment = wing.iter().rfind(|segment| segment.offset < offset.abs());
    segment.map_or((1.0, 0.0), |&WingSegment { offset: start, factor, decay }| {
        (factor * (-decay * (offset.abs() - start)).exp(), decay * offset.signum())
    })
}

/// The line of some rows of the table, with its options.
struct Case<'a> {
    rows: &'a [Vec<f64>],
    line: Line,
    wing: Vec<WingSegment>,
    /// The row at the cutoff, if the pedestal is subtracted.
    end: Option<&'a [f64]>,
    /// The line comes with copies that have no strength. One line goes straight to its points, nine go through the
    /// lattice one by one, and thousands form a near multipole.
    count: usize,
    /// How far away the first copy is. A list that is spread out has coarse near multipoles.
    span: f64,
}

impl<'a> Case<'a> {
    fn new(rows: &'a [Vec<f64>], count: usize, random: &mut fastrand::Rng) -> Self {
        // At either edge of a cell, or in its middle.
        let center = f64::from(random.i32(-70..70)) + [0.0, 0.5f64.powi(20), -0.5f64.powi(20), 0.5][random.usize(..4)];
        let mixing = [0.0, 0.0, 1.0, -2.0][random.usize(..4)];
        let line = Line { center, strength: 3.0, doppler_hwhm: rows[0][1], lorentz_hwhm: rows[0][2], mixing };
        let width = line.doppler_hwhm + line.lorentz_hwhm;
        let segment = |(offset, factor, decay): (f64, f64, f64)| WingSegment {
            offset: offset * width,
            factor,
            decay: decay / width,
        };
        let wing = match random.u8(..4) {
            0 => [(40.0, 1.1, 0.02), (300.0, 0.0, 1.0), (400.0, 0.2, 0.001)].map(segment).to_vec(),
            1 if count < 100 => [(1.0, 0.9, -0.1), (3.0, 0.5, 0.002)].map(segment).to_vec(),
            _ => Vec::new(),
        };
        let end = rows.iter().max_by(|a, b| a[0].abs().total_cmp(&b[0].abs())).filter(|_| random.u8(..3) == 0);
        let span = if count > 100 && random.bool() { 200.0 * width } else { 0.0 };
        Self { rows, line, wing, end: end.map(|row| &row[..]), count, span }
    }

    /// The sum at each row's point, or its derivative with these rates.
    fn sum(&self, rates: Option<Line>, digits: Digits<f64>) -> Vec<f64> {
        let mut lines = vec![Line { strength: 0.0, ..self.line }; self.count];
        lines[0].center -= self.span;
        lines[self.count - 1] = self.line;
        let grid: Vec<_> = self.rows.iter().map(|row| self.line.center + row[0]).collect();
        let (mut options, mut sums) = (SumOptions::default(), vec![0.0; grid.len()]);
        (options.wing, options.subtract_pedestal) = (&self.wing[..], self.end.is_some());
        let cutoff = self.end.map_or(f64::INFINITY, |row| row[0].abs());
        if let Some(rates) = rates {
            // A line whose rates are all zero would be left out.
            let mut all = vec![Line { center: 1.0, ..Line::default() }; self.count];
            all[self.count - 1] = rates;
            add_derivative(&lines, &all, &grid, cutoff, digits, 1, &options, &mut sums).unwrap();
        } else {
            add_lines_with(&lines, &grid, cutoff, digits, 1, &options, &mut sums).unwrap();
        }
        sums
    }

    /// The line's term and its size. At an end of the cutoff, it is the mean over both ends.
    fn term(&self, row: &[f64], rates: Option<Line>, is_end: bool) -> (f64, f64) {
        let [value, by_offset, by_doppler, by_lorentz] = [3, 5, 7, 9].map(|k| Complex::new(row[k], row[k + 1]));
        let (Line { strength, mixing, .. }, (factor, slope)) = (self.line, chi(&self.wing, row[0]));
        let mixed = |number: Complex<f64>| number.re + if is_end { 0.0 } else { mixing * number.im };
        let Some(rates) = rates else {
            return (factor * strength * mixed(value), factor * strength * (value.re + (mixing * value.im).abs()));
        };
        let parts = [
            rates.strength * mixed(value),
            strength * rates.doppler_hwhm * mixed(by_doppler),
            strength * rates.lorentz_hwhm * mixed(by_lorentz),
            if is_end { 0.0 } else { strength * rates.center * (slope * mixed(value) - mixed(by_offset)) },
            if is_end { 0.0 } else { strength * rates.mixing * value.im },
        ];
        let motion = (rates.center.abs() + rates.doppler_hwhm.abs() + rates.lorentz_hwhm.abs()) / (row[1] + row[2]);
        let size = parts.iter().map(|part| part.abs()).sum::<f64>()
            + (rates.strength.abs() + strength * motion) * (value.re + mixing.abs() * value.norm())
            + strength * rates.mixing.abs() * value.norm();
        (factor * parts.iter().sum::<f64>(), 10.0 * factor * size)
    }

    fn check(&self, name: &str, rates: Option<Line>, digits: Digits<f64>, errors: &mut Errors) {
        let (pedestal, end_size) = self.end.map_or((0.0, 0.0), |row| self.term(row, rates, true));
        for (row, got) in self.rows.iter().zip(self.sum(rates, digits)) {
            let (truth, size) = self.term(row, rates, false);
            // Two ulps in the offset or a width move a Gaussian tail, and χ.
            let x2 =
                if row[1] > 0.0 && row[4].abs() > 1e6 * row[3] { (row[0] / row[1]).powi(2).min(800.0) } else { 0.0 };
            let moved = 2.0
                * f64::EPSILON
                * (if row[2] > 1e-14 { 4.0 } else { 4.0 + 3.0 * x2 } + (row[0] * chi(&self.wing, row[0]).1).abs());
            let for_pedestal = if rates.is_some() { epsilon(digits) } else { 1e-14 };
            let bound = (epsilon(digits) + moved) * size + for_pedestal * end_size + 1e-299;
            let at = (row[0], self.line, rates, self.wing.len(), self.end.is_some(), digits.get());
            errors.check::<f64>(&format!("{name}, {} lines", self.count), got, truth - pedestal, bound, at);
        }
    }
}

/// Runs `check` on each line of the table, by each way and with each number of digits.
fn for_every_case(check: impl Fn(Case, Digits<f64>, &mut fastrand::Rng, &mut Errors)) {
    on_every_backend(|| {
        let (rows, random, mut errors) = (table("single_lines"), &mut fastrand::Rng::with_seed(17), Errors::default());
        for rows in
            rows.chunk_by(|a, b| a[1..3] == b[1..3] && a[0] < b[0]).step_by(if emulator().is_some() { 5 } else { 1 })
        {
            for (count, route) in [(1, "few"), (9, "near P2L"), (9, "near P2L"), (4096, "")] {
                let all = || {
                    f64::every_digits()
                        .for_each(|digits| check(Case::new(rows, count, random), digits, random, &mut errors))
                };
                // Some of these lines have no class. `line_sum_classes` makes sure of the near multipoles.
                taking(&[route][..usize::from(count < 100)], all);
            }
        }
        errors.finish();
    });
}

#[test]
fn a_line_matches_arb() {
    for_every_case(|case, digits, _, errors| case.check("a line", None, digits, errors));
}

#[test]
fn its_derivative_matches_arb() {
    for_every_case(|mut case, digits, random, errors| {
        let (all, zero) =
            (Line { center: 0.7, strength: -2.0, doppler_hwhm: 0.4, lorentz_hwhm: -1.3, mixing: 0.2 }, Line::default());
        let choices = [
            Line { center: all.center, ..zero },
            Line { strength: all.strength, ..zero },
            Line { doppler_hwhm: all.doppler_hwhm, ..zero },
            Line { lorentz_hwhm: all.lorentz_hwhm, ..zero },
            Line { mixing: all.mixing, ..zero },
            all,
        ];
        // A near multipole takes too long for every choice.
        for rates in choices.into_iter().filter(|_| case.count < 100 || random.u8(..5) == 0) {
            case.check("a derivative", Some(rates), digits, errors);
        }
        if case.count < 100 {
            case.line.strength = 0.0;
            case.check("a derivative at no strength", Some(all), digits, errors);
        }
    });
}

/// An edge cell is widest beside its lines where the cutoff is just over 3.1 of its widths, and a slim one at 21.5.
#[test]
fn a_line_is_right_across_the_widest_edge_cells() {
    on_every_backend(|| {
        let (random, mut errors) = (&mut fastrand::Rng::with_seed(21), Errors::default());
        for round in 0..if emulator().is_some() { 60 } else { 400 } {
            // Hundreds of lines in one place have low-order edge cells, and nine that are far apart do not.
            let (widths, count, step) = if round % 4 == 0 { (3.1, 9, -1.0) } else { (21.5, 300, 0.0) };
            let (edge_cell, width) = (2f64.powi(random.i32(-1..8)), 0.1 * 0.01f64.powf(random.f64()));
            let (doppler, lorentz) = [(0.0, 1.0), (1.0, 1e-3), (0.3, 1.0)][random.usize(..3)];
            let (cutoff, mixing) = (widths * edge_cell * (1.0 + 1e-9), [0.0, 0.0, 1.5][random.usize(..3)]);
            // The line ends at the far edge of an edge cell, on one side or the other.
            let center = (cutoff % edge_cell + 1e-6 * edge_cell) * if random.bool() { 1.0 } else { -1.0 };
            let line =
                Line { center, strength: 3.0, doppler_hwhm: doppler * width, lorentz_hwhm: lorentz * width, mixing };
            let copy = |j: i32| Line { center: center + step * f64::from(j), strength: 0.0, ..line };
            let lines: Vec<_> = (1..count).map(copy).chain([line]).collect();
            let offsets = (0..=40).map(|j| cutoff - edge_cell * f64::from(j) / 40.0 - 1e-7 * edge_cell);
            let mut grid: Vec<_> = offsets.flat_map(|offset| [center - offset, center + offset]).collect();
            grid.sort_by(f64::total_cmp);
            for digits in f64::every_digits() {
                let mut sums = vec![0.0; grid.len()];
                add_lines_with(&lines, &grid, cutoff, digits, 1, &SumOptions::default(), &mut sums).unwrap();
                for (&point, got) in grid.iter().zip(sums) {
                    let (truth, size) = crate::line_sum::term(&line, point);
                    let at = (point, line, cutoff, digits.get());
                    // Without a Doppler width the reference is exact, and with one it is Algorithm 916's.
                    let bound = (epsilon(digits) + if doppler > 0.0 { 1e-13 } else { 0.0 }) * size;
                    errors.check::<f64>(&format!("a line on an edge cell, {count} lines"), got, truth, bound, at);
                }
            }
        }
        errors.finish();
    });
}

#[test]
fn a_point_just_below_zero_is_not_lost() {
    for (center, point) in
        [-9.0, 3.0, 20.0].into_iter().flat_map(|center| [-5e-324, 0.0, 5e-324].map(|point| (center, point)))
    {
        let line = Line { center, strength: 1.0, doppler_hwhm: 0.0, lorentz_hwhm: 16.0, mixing: 0.0 };
        let mut sum = [0.0];
        add_lines_with(&[line; 9], &[point], 1e4, Digits::clamped(6), 1, &SumOptions::default(), &mut sum).unwrap();
        approx::assert_relative_eq!(sum[0], 9.0 * crate::line_sum::term(&line, point).0, max_relative = 1e-6);
    }
}
