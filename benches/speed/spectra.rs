//! The line sum on its jobs: times, errors, and how it scales.

use std::fmt::Write;
use std::thread;

use faddeyeva::{Collisions, Line, SumOptions, WingSegment};

use crate::report::{self, Target::AtLeast, Target::AtMost, figure};
use crate::sum_call::{AddLinesWith, Call, earlier};
use crate::{Options, jobs, memory, timing};

/// Perrin and Hartmann's factor for carbon dioxide, at 296 K.
const CHI: [WingSegment; 3] = [
    WingSegment { offset: 3.0, factor: 1.0, decay: 0.04126 },
    WingSegment { offset: 30.0, factor: 0.3282, decay: 0.03354 },
    WingSegment { offset: 120.0, factor: 0.01604, decay: 0.0232 },
];

/// The best time of each call. With an earlier release, also how many times as long that takes, where it can.
fn race(options: &Options, name: &str, calls: &[Call], earlier: Option<AddLinesWith>) -> Vec<(f64, String)> {
    let mut spectrum = vec![0.0; calls.iter().map(|call| call.grid.len()).max().unwrap_or(0)];
    let times = timing::best(name, options.rounds, 2 * calls.len(), |j| match earlier {
        _ if j % 2 == 0 => calls[j / 2].run(&mut spectrum),
        Some(add) => calls[j / 2].run_earlier(add, &mut spectrum),
        None => {}
    });
    let with_note = |(call, times): (&Call, &[f64])| {
        let is_compared = earlier.is_some() && call.rates.is_none() && call.options.wing.is_empty();
        (times[0], if is_compared { format!(" [{}]", AtLeast(0.9).judge(times[1] / times[0])) } else { String::new() })
    };
    calls.iter().zip(times.chunks(2)).map(with_note).collect()
}

/// A name, the call, and the row that its time is divided by, with the most that this may give.
type Row<'a> = (&'static str, Call<'a>, Option<(usize, Option<f64>)>);

/// The rows of one job's column.
fn column(options: &Options, name: &str, lines: &[Line], earlier: Option<AddLinesWith>) -> Vec<(&'static str, String)> {
    let (grid, fine_grid, is_hot) = (jobs::grid(options, 1), jobs::grid(options, 10), name.starts_with("Hot"));
    let coarse_grid: Vec<_> = grid.iter().copied().step_by(2048).collect();
    let nine_points: Vec<_> = grid.iter().copied().skip(12_345).step_by(grid.len() / 9).collect();
    let (sorted, tenth) = (jobs::sorted(lines.to_vec()), lines.iter().copied().step_by(10).collect::<Vec<_>>());
    let speed_dependent = |line: &Line| {
        let [shift, gamma2, delta2] = [-0.05, 0.12, 0.01].map(|part| part * line.lorentz_hwhm);
        Collisions { shift, gamma2, delta2, ..Collisions::default() }
    };
    let collisions: Vec<_> = lines.iter().filter(|_| !is_hot).map(speed_dependent).collect();
    let table: Vec<_> = (1..=500)
        .map(|j| WingSegment { offset: 0.5 * f64::from(j), factor: 1.0 / f64::from(j), decay: 0.04 })
        .collect();
    let [mut vouched, mut with_collisions, mut with_pedestal, mut with_chi, mut with_table] =
        [SumOptions::default(); 5];
    (vouched.grid_is_checked, with_collisions.collisions, with_pedestal.subtract_pedestal) =
        (true, Some(&collisions[..]), true);
    (with_chi.wing, with_table.wing) = (&CHI[..], &table[..]);

    let plain = Call::new(lines, &grid);
    let (in_order, long) = (Call { lines: &sorted, ..plain }, Call { cutoff: 250.0, ..plain });
    let mut rows = vec![
        ("6 digits, ms (worst error)", plain, None),
        ("13 digits, ms (worst error)", Call { digits: 13, ..plain }, None),
        ("in order, ms", in_order, None),
        ("a cutoff of 250, ms", long, None),
        ("a step of 1 cm⁻¹, ms", Call { grid: &coarse_grid, ..plain }, None),
        ("nine points, ms", Call { grid: &nine_points, ..plain }, None),
        ("two threads", Call { threads: 2, ..plain }, Some((0, None))),
        ("a tenth of the lines", Call { lines: &tenth, ..plain }, Some((0, None))),
        ("ten times the points", Call { grid: &fine_grid, ..plain }, Some((0, None))),
        ("no cutoff", Call { cutoff: f64::INFINITY, ..plain }, Some((0, None))),
        ("with the pedestal", Call { options: with_pedestal, ..plain }, Some((0, None))),
        ("the derivative ÷ the sum, in order", Call { rates: Some(&sorted), ..in_order }, Some((2, Some(1.6)))),
        (
            "three segments of χ ÷ none, out to 250",
            Call { options: with_chi, ..long },
            Some((3, (!is_hot).then_some(4.0))),
        ),
    ];
    if !is_hot {
        rows.extend([
            ("500 segments ÷ three", Call { options: with_table, ..long }, Some((12, Some(167.0)))),
            (
                "100 lines a call, with `grid_is_checked`",
                Call { batch: 100, options: vouched, ..in_order },
                Some((0, None)),
            ),
            ("speed dependence on every line", Call { options: with_collisions, ..plain }, Some((0, Some(5.0)))),
        ]);
    }
    let times = race(options, name, &rows.iter().map(|row| row.1).collect::<Vec<_>>(), earlier);
    let cell = |(number, (&(name, call, over), (time, note))): (usize, (&Row, &(f64, String)))| {
        let text = match over {
            Some((row, Some(most))) => AtMost(most).judge(time / times[row].0),
            Some((row, None)) => figure(time / times[row].0),
            None if number < 2 => format!("{} ({:.0e})", figure(1e3 * time), call.error()),
            None => figure(1e3 * time),
        };
        (name, text + note)
    };
    let mut cells: Vec<_> = rows.iter().zip(&times).enumerate().map(cell).collect();

    // The plain loop would take a minute over the hot job, so it gets a part of the grid.
    let len = grid.len() / if is_hot { 64 } else { 1 };
    let (part, mut spectrum) = (&grid[(grid.len() - len) / 2..][..len], vec![0.0; 2 * grid.len()]);
    let others = timing::best(name, options.rounds.min(3), 3, |j| match j {
        0 => Call { grid: part, ..in_order }.run_plain_loop(&mut spectrum),
        1 => Call { grid: &coarse_grid, ..plain }.run_plain_loop(&mut spectrum),
        // Two sums that share nothing show what a second core is worth on this machine.
        _ => thread::scope(|scope| {
            let (one, other) = spectrum.split_at_mut(grid.len());
            scope.spawn(|| plain.run(one));
            plain.run(other);
        }),
    });
    cells.extend([
        ("a plain loop, ms", figure(1e3 * others[0] * jobs::pairs(lines, &grid) / jobs::pairs(lines, part))),
        ("the same at a step of 1 cm⁻¹", figure(1e3 * others[1])),
        ("each of two separate sums at once", figure(others[2] / 2.0 / times[0].0)),
        ("heap, MB", figure(memory::peak(|| plain.run(&mut spectrum)) as f64 / 1e6)),
    ]);
    cells
}

/// Small calls: the example's lines, and one line that reaches few points of a long grid.
fn small_calls(options: &Options, earlier: Option<AddLinesWith>) {
    let Some(band) = jobs::example(options) else {
        return println!("\nSKIPPED: the small sums, whose lines `make bench` lists.");
    };
    let (thin_band, long_grid) = (jobs::at_pressure(&band, 1e-4), jobs::grid(options, 1));
    let grid: Vec<_> = (0..150_000).map(|j| 2000.0 + 0.002 * f64::from(j)).collect();
    let one = [Line { center: long_grid[long_grid.len() / 2], ..band[0] }];
    let (one_line, mut vouched) = (Call { cutoff: 0.25, ..Call::new(&one, &long_grid) }, SumOptions::default());
    vouched.grid_is_checked = true;
    let (names, calls): (Vec<_>, Vec<_>) = [
        (format!("{} lines on 150,000 points, 1 atm", band.len()), Call::new(&band, &grid)),
        ("the same at 1e-4 atm".to_owned(), Call::new(&thin_band, &grid)),
        (format!("one line on 1,025 of {} points", long_grid.len()), one_line),
        ("the same with `grid_is_checked`".to_owned(), Call { options: vouched, ..one_line }),
    ]
    .into_iter()
    .unzip();
    report::header("Small sums at 6 digits", &["", "µs"]);
    for (name, (time, note)) in names.into_iter().zip(race(options, "small sums", &calls, earlier)) {
        report::row([name, figure(1e6 * time) + &note]);
    }
}

pub(crate) fn run(options: &Options) {
    let earlier = earlier(options);
    let (ammonia, hot) = (jobs::ammonia(options), jobs::hot(options, 1_000_000));
    let all = [
        ("Ammonia, 1 atm", &ammonia, 1.0),
        ("Ammonia, 1e-3 atm", &ammonia, 1e-3),
        ("Hot, 1 atm", &hot, 1.0),
        ("Hot, 1e-3 atm", &hot, 1e-3),
    ];
    let columns =
        all.map(|(name, lines, pressure)| column(options, name, &jobs::at_pressure(lines, pressure), earlier));
    let source = if options.ammonia.is_some() { "real" } else { "made-up" };
    let title = format!(
        "The sum of {} {source} and {} hot lines; plain ratios are over the first row",
        ammonia.len(),
        hot.len()
    );
    report::header(&title, &[&[""][..], &all.map(|job| job.0)].concat());
    let mut table = format!("row\t{}\n", all.map(|job| job.0).join("\t"));
    for (name, _) in &columns[0] {
        let cells = columns
            .each_ref()
            .map(|column| column.iter().find(|row| row.0 == *name).map_or("", |row| &row.1).to_owned());
        writeln!(table, "{name}\t{}", cells.join("\t")).expect("a string has room");
        report::row([(*name).to_owned()].into_iter().chain(cells));
    }
    std::fs::write(options.build.join("spectra.tsv"), table).expect("the build directory should be writable");
    if earlier.is_some() {
        println!("\nIn brackets is how many times as fast as the other library this one is.");
    }
    small_calls(options, earlier);
}
