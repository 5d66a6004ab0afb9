//! The line sum, the row and the profile.

use std::f64::consts::{LN_2, PI};
use std::ops::Range;

use errorfunctions::ComplexErrorFunctions;
use faddeyeva::{Digits, Function, Line, add_lines, voigt_array};
use num_complex::Complex64;

use crate::report::{self, Target::AtLeast, Target::AtMost, figure};
use crate::{Options, cases, memory, timing};

/// The spacing of every grid, in cm⁻¹.
const STEP: f64 = 0.002;

fn grid(count: usize) -> Vec<f64> {
    (0..count).map(|j| 2000.0 + STEP * j as f64).collect()
}

fn window(line: &Line, grid: &[f64], cutoff: f64) -> Range<usize> {
    grid.partition_point(|point| line.center - point > cutoff)
        ..grid.partition_point(|point| point - line.center <= cutoff)
}

fn pairs(lines: &[Line], grid: &[f64], cutoff: f64) -> f64 {
    lines.iter().map(|line| window(line, grid, cutoff).len()).sum::<usize>() as f64
}

/// The loop that a user of `errorfunctions` would write.
fn plain_sum(lines: &[Line], grid: &[f64], cutoff: f64, spectrum: &mut [f64]) {
    for line in lines {
        let s = LN_2.sqrt() / line.doppler_hwhm;
        let (height, window) = (line.strength * s / PI.sqrt(), window(line, grid, cutoff));
        for (point, sum) in grid[window.clone()].iter().zip(&mut spectrum[window]) {
            *sum += height * Complex64::new(s * (point - line.center), s * line.lorentz_hwhm).w().re;
        }
    }
}

/// The lines at 1 atm, as the Fortran example lists them.
fn carbon_monoxide(options: &Options) -> Option<Vec<Line>> {
    let text = std::fs::read_to_string(options.build.join("co_lines.txt")).ok()?;
    let lines = text.lines().filter(|line| !line.starts_with('#')).map(|line| {
        let fields: Vec<f64> = line.split_whitespace().map(|word| word.parse().expect("a number")).collect();
        Line { center: fields[0], strength: fields[1], doppler_hwhm: fields[2], lorentz_hwhm: fields[3], mixing: 0.0 }
    });
    Some(lines.collect())
}

/// The column of the table for one pressure.
fn line_sum(options: &Options, at_one_atmosphere: &[Line], pressure: f64) -> [String; 8] {
    let digits = Digits::new(6).expect("6 digits are offered");
    let lines: Vec<_> =
        at_one_atmosphere.iter().map(|line| Line { lorentz_hwhm: pressure * line.lorentz_hwhm, ..*line }).collect();
    let (small_grid, large_grid) = (grid(150_000), grid(if options.quick { 100_000 } else { 1_000_000 }));
    let mut random = fastrand::Rng::with_seed(7);
    let scatter = |line: &Line| Line { center: 2000.0 + STEP * large_grid.len() as f64 * random.f64(), ..*line };
    let many: Vec<_> = lines.iter().cycle().take(large_grid.len()).map(scatter).collect();
    let (cutoff, narrow_cutoff) = (25.0, 1000.0 * STEP);
    let (mut small, mut large) = (vec![0.0; small_grid.len()], vec![0.0; large_grid.len()]);

    let mut sum_many = || add_lines(&many, &large_grid, narrow_cutoff, digits, 1, &mut large).expect("valid lines");
    // The short sums run several times, so that each timing is long enough to mean something.
    const REPEATS: usize = 10;
    let times = timing::best(&format!("lines at {pressure} atm"), options.rounds, 4, |j| match j {
        0 => plain_sum(&lines, &small_grid, cutoff, &mut small),
        1 | 2 => (0..REPEATS)
            .for_each(|_| add_lines(&lines, &small_grid, cutoff, digits, j, &mut small).expect("valid lines")),
        _ => sum_many(),
    });
    let bytes = memory::peak(sum_many) as f64 / many.len() as f64;

    let count = pairs(&lines, &small_grid, cutoff);
    let [plain, one, two] =
        [times[0], times[1] / REPEATS as f64, times[2] / REPEATS as f64].map(|time| time * 1e9 / count);
    let million = times[3] * 1e9 / pairs(&many, &large_grid, narrow_cutoff);
    [
        figure(plain),
        figure(one),
        figure(two),
        figure(million),
        AtLeast(25.0).judge(plain / one),
        AtLeast(1.8).judge(one / two),
        AtLeast(0.5).judge(one / million),
        AtMost(64.0).judge(bytes),
    ]
}

fn line_sums(options: &Options) {
    let Some(lines) = carbon_monoxide(options) else {
        return println!("\nSKIPPED: the line sum, whose lines `make bench` lists.");
    };
    let names = [
        "plain loop over errorfunctions, ns per pair",
        "one thread, ns per pair",
        "two threads, ns per pair",
        "a million lines, ns per pair",
        "speed-up over the plain loop",
        "speed-up of two threads",
        "rate with a million lines over that with few",
        "extra bytes per line, with a million",
    ];
    let [high, low] = [1.0, 1e-4].map(|pressure| line_sum(options, &lines, pressure));
    report::header(&format!("The sum of {} CO lines at 6 digits", lines.len()), &["", "1 atm", "1e-4 atm"]);
    for ((name, high), low) in names.into_iter().zip(high).zip(low) {
        report::row([name.to_owned(), high, low]);
    }
}

fn rows(options: &Options) {
    let columns = cases::row_length(options.quick);
    let mut table = [vec!["13 digits".to_owned()], vec!["6 digits".to_owned()], vec!["4 digits".to_owned()]];
    for case in 1..=3 {
        let z = cases::points(case, columns);
        let x: Vec<_> = z.iter().map(|z| z.re).collect();
        let (mut w, mut v) = (z.clone(), x.clone());
        let times = timing::best(&format!("rows of Case {case}"), 2 * options.rounds, 6, |j| {
            let digits = Digits::clamped([13, 6, 4][j / 2]);
            for row in (0..z.len()).step_by(columns).map(|start| start..start + columns) {
                let outcome = match j % 2 {
                    0 => Function::W.map(&z[row.clone()], digits, &mut w[row]),
                    _ => voigt_array(&x[row.clone()], z[row.start].im, digits, &mut v[row], None),
                };
                outcome.expect("w is finite");
            }
        });
        for (row, times) in table.iter_mut().zip(times.chunks(2)) {
            row.push(AtLeast(1.3).judge(times[0] / times[1]));
        }
    }
    report::header("Speed-up of the V-only row over the array call", &["", "Case 1", "Case 2", "Case 3"]);
    table.into_iter().for_each(report::row);
}

fn profiles(options: &Options) {
    let offsets: Vec<_> = (-20_000..=20_000).map(|j| 1e-3 * f64::from(j)).collect();
    let (mut values, mut gradients) = (offsets.clone(), vec![[0.0; 3]; offsets.len()]);
    let (doppler, lorentz, digits) = (1.0, 0.1, Digits::MAX);
    let times = timing::best("the profile", 4 * options.rounds, 4, |j| match j {
        0 => {
            offsets.iter().zip(&mut values).for_each(|(&at, to)| *to = faddeyeva::profile(at, doppler, lorentz, digits))
        }
        1 => offsets
            .iter()
            .zip(&mut gradients)
            .for_each(|(&at, to)| *to = faddeyeva::profile_with_gradient(at, doppler, lorentz, digits).1),
        _ => faddeyeva::profile_array(
            &offsets,
            doppler,
            lorentz,
            digits,
            &mut values,
            (j == 3).then_some(&mut gradients),
        )
        .expect("finite"),
    });
    let columns = ["scalar", "scalar with gradient", "array", "array with gradient"];
    report::header("The profile at 13 digits out to 20 Doppler widths, ns per point", &columns);
    report::row(times.iter().map(|time| figure(time * 1e9 / offsets.len() as f64)));
}

pub(crate) fn run(options: &Options) {
    line_sums(options);
    rows(options);
    profiles(options);
}
