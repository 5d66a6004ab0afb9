//! The line sum on its jobs: times, errors, and how it scales.

use std::ffi::c_int;
use std::fmt::Write;
use std::thread;

use faddeyeva::{Collisions, Digits, Line, SumOptions, add_lines_with, profile};

use crate::jobs::{self, CUTOFF};
use crate::library::Library;
use crate::report::{self, Target::AtLeast, Target::AtMost, figure};
use crate::{Options, memory, timing};

type AddLines = unsafe extern "C" fn(usize, *const Line, usize, *const f64, f64, c_int, c_int, *mut f64) -> c_int;

/// One way to call the sum.
#[derive(Clone, Copy)]
struct Call<'a> {
    lines: &'a [Line],
    grid: &'a [f64],
    cutoff: f64,
    digits: u32,
    threads: usize,
    options: SumOptions<'a>,
    /// How many lines each call takes.
    batch: usize,
    /// The earlier release, in place of this one.
    earlier: Option<AddLines>,
}

impl<'a> Call<'a> {
    fn new(lines: &'a [Line], grid: &'a [f64]) -> Self {
        let options = SumOptions::default();
        Self { lines, grid, cutoff: CUTOFF, digits: 6, threads: 1, options, batch: usize::MAX, earlier: None }
    }

    fn run(self, spectrum: &mut [f64]) {
        let Self { grid, cutoff, digits, threads, options, .. } = self;
        let spectrum = &mut spectrum[..grid.len()];
        for lines in self.lines.chunks(self.batch) {
            if let Some(add) = self.earlier {
                // SAFETY: the arrays have these lengths.
                let status = unsafe {
                    add(lines.len(), lines.as_ptr(), grid.len(), grid.as_ptr(), cutoff, 6, 1, spectrum.as_mut_ptr())
                };
                assert_eq!(status, 0);
            } else {
                add_lines_with(lines, grid, cutoff, Digits::clamped(digits), threads, &options, spectrum)
                    .expect("valid lines");
            }
        }
    }

    /// The worst relative error on some hundreds of points, against a sum of profiles with 13 digits.
    fn error(self) -> f64 {
        let mut spectrum = vec![0.0; self.grid.len()];
        self.run(&mut spectrum);
        let errors = self.grid.iter().zip(spectrum).step_by(self.grid.len() / 300 + 1).map(|(point, got)| {
            // Kahan's summation, since there can be 30,000 terms.
            let (mut sum, mut lost) = (0.0, 0.0);
            for line in self.lines.iter().filter(|line| (point - line.center).abs() <= CUTOFF) {
                let term = line.strength
                    * profile(point - line.center, line.doppler_hwhm, line.lorentz_hwhm, Digits::MAX)
                    - lost;
                (sum, lost) = (sum + term, ((sum + term) - sum) - term);
            }
            if got == sum { 0.0 } else { (got / sum - 1.0).abs() }
        });
        errors.fold(0.0, f64::max)
    }
}

/// The rows of one job's column. `target` is its speed-up over release 0.1.
fn column(
    options: &Options,
    name: &str,
    lines: &[Line],
    target: f64,
    earlier: Option<AddLines>,
) -> Vec<(&'static str, String)> {
    let (grid, fine_grid, is_hot) = (jobs::grid(options, 1), jobs::grid(options, 10), name.starts_with("Hot"));
    let coarse_grid: Vec<_> = grid.iter().copied().step_by(2048).collect();
    let nine_points: Vec<_> = grid.iter().copied().skip(12_345).step_by(grid.len() / 9).collect();
    let mut sorted = lines.to_vec();
    sorted.sort_by(|a, b| a.center.total_cmp(&b.center));
    let tenth: Vec<_> = lines.iter().copied().step_by(10).collect();
    let speed_dependent = |line: &Line| {
        let [shift, gamma2, delta2] = [-0.05, 0.12, 0.01].map(|part| part * line.lorentz_hwhm);
        Collisions { shift, gamma2, delta2, ..Collisions::default() }
    };
    let collisions: Vec<_> = lines.iter().filter(|_| !is_hot).map(speed_dependent).collect();
    let [mut vouched, mut with_collisions, mut with_pedestal] = [SumOptions::default(); 3];
    (vouched.grid_is_checked, with_collisions.collisions, with_pedestal.subtract_pedestal) =
        (true, Some(&collisions[..]), true);

    // The earlier release takes a minute over the hot job, so it gets a part of the grid, with the lines sorted.
    let part = if is_hot { &grid[grid.len() / 2..][..grid.len() / 64] } else { &grid };
    let plain = Call::new(lines, &grid);
    let calls = [
        Some(plain),
        Some(Call { digits: 13, ..plain }),
        Some(Call { threads: 2, ..plain }),
        Some(Call { lines: &tenth, ..plain }),
        Some(Call { grid: &fine_grid, ..plain }),
        Some(Call { cutoff: f64::INFINITY, ..plain }),
        Some(Call { options: with_pedestal, ..plain }),
        (!is_hot).then_some(Call { lines: &sorted, batch: 100, options: vouched, ..plain }),
        (!is_hot).then_some(Call { options: with_collisions, ..plain }),
        Some(Call { grid: &coarse_grid, ..plain }),
        Some(Call { grid: &nine_points, ..plain }),
        earlier.map(|_| Call { lines: &sorted, grid: part, earlier, ..plain }),
        earlier.map(|_| Call { grid: &coarse_grid, earlier, ..plain }),
        earlier.map(|_| Call { grid: &nine_points, earlier, ..plain }),
    ];
    let mut spectrum = vec![0.0; fine_grid.len()];
    let times = timing::best(name, options.rounds, calls.len() + 1, |j| match calls.get(j) {
        Some(call) => call.iter().for_each(|call| call.run(&mut spectrum)),
        // Two sums that share nothing show what a second core is worth on this machine.
        None => thread::scope(|scope| {
            let (one, other) = spectrum.split_at_mut(grid.len());
            scope.spawn(|| plain.run(one));
            plain.run(other);
        }),
    });
    let (ratio, milliseconds) = (|j: usize| times[j] / times[0], |j: usize| figure(1e3 * times[j]));
    let if_run = |j: usize, text: String| if calls[j].is_some() { text } else { String::new() };
    let earlier_time = times[11] * jobs::pairs(lines, &grid) / jobs::pairs(lines, part);
    vec![
        ("6 digits, ms (worst error)", format!("{} ({:.0e})", milliseconds(0), plain.error())),
        ("13 digits, ms (worst error)", format!("{} ({:.0e})", milliseconds(1), Call { digits: 13, ..plain }.error())),
        ("release 0.1, ms", if_run(11, figure(1e3 * earlier_time))),
        ("speed-up over release 0.1", if_run(11, AtLeast(target).judge(earlier_time / times[0]))),
        ("13 digits ÷ 6", AtMost(3.0).judge(ratio(1))),
        ("speed-up of two threads", if is_hot { AtLeast(1.7).judge(1.0 / ratio(2)) } else { figure(1.0 / ratio(2)) }),
        ("the same for two separate sums", figure(2.0 / ratio(calls.len()))),
        ("all the lines ÷ a tenth of them", figure(1.0 / ratio(3))),
        ("ten times the points", figure(ratio(4))),
        ("no cutoff", figure(ratio(5))),
        ("with the pedestal", figure(ratio(6))),
        ("100 lines a call, with `grid_is_checked`", if_run(7, figure(ratio(7)))),
        ("speed dependence on every line", if_run(8, AtMost(5.0).judge(ratio(8)))),
        ("a step of 1 cm⁻¹, ms", milliseconds(9)),
        ("the same ÷ release 0.1", if_run(12, AtMost(2.0).judge(times[9] / times[12]))),
        ("nine points, ms", milliseconds(10)),
        ("the same ÷ release 0.1", if_run(13, AtMost(2.0).judge(times[10] / times[13]))),
        ("heap, MB", figure(memory::peak(|| plain.run(&mut spectrum)) as f64 / 1e6)),
    ]
}

/// Small calls: the example's lines, and one line that reaches few points of a long grid.
fn small_calls(options: &Options, earlier: Option<AddLines>) {
    let Some(band) = jobs::example(options) else {
        return println!("\nSKIPPED: the small sums, whose lines `make bench` lists.");
    };
    let (thin_band, long_grid) = (jobs::at_pressure(&band, 1e-4), jobs::grid(options, 1));
    let grid: Vec<_> = (0..150_000).map(|j| 2000.0 + 0.002 * f64::from(j)).collect();
    let one = [Line { center: long_grid[long_grid.len() / 2], ..band[0] }];
    let (one_line, mut vouched) = (Call { cutoff: 0.25, ..Call::new(&one, &long_grid) }, SumOptions::default());
    vouched.grid_is_checked = true;
    let calls = [
        (format!("{} lines on 150,000 points, 1 atm", band.len()), Call::new(&band, &grid)),
        ("the same at 1e-4 atm".to_owned(), Call::new(&thin_band, &grid)),
        (format!("one line on 1,025 of {} points", long_grid.len()), one_line),
        ("the same with `grid_is_checked`".to_owned(), Call { options: vouched, ..one_line }),
    ];
    let mut spectrum = vec![0.0; long_grid.len()];
    let times = timing::best("small sums", 4 * options.rounds, 2 * calls.len(), |j| {
        Call { earlier: earlier.filter(|_| j % 2 == 1), ..calls[j / 2].1 }.run(&mut spectrum);
    });
    report::header("Small sums at 6 digits", &["", "µs", "Release 0.1, µs"]);
    for ((name, _), times) in calls.iter().zip(times.chunks(2)) {
        report::row([name.clone(), figure(1e6 * times[0]), earlier.map_or(String::new(), |_| figure(1e6 * times[1]))]);
    }
}

pub(crate) fn run(options: &Options) {
    // SAFETY: that is the function's type.
    let earlier = options
        .against
        .as_ref()
        .map(|path| unsafe { Library::open(path).expect("a library").function("faddeyeva_add_lines") });
    let (ammonia, hot) = (jobs::ammonia(options), jobs::hot(options, 1_000_000));
    let all = [
        ("Ammonia, 1 atm", &ammonia, 1.0, 40.0),
        ("Ammonia, 1e-3 atm", &ammonia, 1e-3, 25.0),
        ("Hot, 1 atm", &hot, 1.0, 100.0),
        ("Hot, 1e-3 atm", &hot, 1e-3, 50.0),
    ];
    let columns = all.map(|(name, lines, pressure, target)| {
        column(options, name, &jobs::at_pressure(lines, pressure), target, earlier)
    });
    let source = if options.ammonia.is_some() { "real" } else { "made-up" };
    let title = format!(
        "The sum of {} {source} and {} hot lines; plain ratios are over the first row",
        ammonia.len(),
        hot.len()
    );
    report::header(&title, &[&[""][..], &all.map(|job| job.0)].concat());
    let mut table = format!("row\t{}\n", all.map(|job| job.0).join("\t"));
    for (row, (name, _)) in columns[0].iter().enumerate().filter(|(_, (_, cell))| !cell.is_empty()) {
        let cells = columns.each_ref().map(|column| column[row].1.clone());
        writeln!(table, "{name}\t{}", cells.join("\t")).expect("a string has room");
        report::row([(*name).to_owned()].into_iter().chain(cells));
    }
    std::fs::write(options.build.join("spectra.tsv"), table).expect("the build directory should be writable");
    if earlier.is_none() {
        println!("\nThe targets against release 0.1 need its library: ARGS='--against FILE'.");
    }
    small_calls(options, earlier);
}
