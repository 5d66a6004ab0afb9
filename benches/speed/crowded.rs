//! The line sum on lists that have far more lines than the grid has points.

use faddeyeva::{Digits, Line, add_lines};

use crate::report::{self, figure};
use crate::{Options, jobs, memory, timing};

/// Three molecules, with the small disorder that pressure shifts leave.
fn mixture(lines: &[Line]) -> Vec<Line> {
    let mut random = fastrand::Rng::with_seed(20);
    let change = |line: &Line| {
        let doppler_hwhm = line.doppler_hwhm * [1.0, 0.8, 0.64][random.usize(..3)];
        Line {
            center: line.center - 0.003 * random.f64(),
            doppler_hwhm,
            lorentz_hwhm: 0.3 * line.lorentz_hwhm,
            ..*line
        }
    };
    lines.iter().map(change).collect()
}

pub(crate) fn run(options: &Options) {
    let grid: Vec<_> = (0..51_200).map(|j| 2000.0 + f64::from(j) / 512.0).collect();
    let list = |count: usize| jobs::sorted(jobs::drawn(1975.0, 150.0, count, jobs::HOT_DOPPLER));
    let (count, mut spectrum) = (if options.quick { 300_000 } else { 10_000_000 }, vec![0.0; grid.len()]);
    report::header(
        "Crowded lists on 51,200 points, at 6 digits",
        &["", "Lines", "Seconds", "Million lines a second", "Heap, MB"],
    );
    let mut measure = |name: &str, lines: &[Line]| {
        let mut sum =
            || add_lines(lines, &grid, jobs::CUTOFF, Digits::clamped(6), 1, &mut spectrum).expect("valid lines");
        let (seconds, heap) = (timing::best(name, options.rounds.min(3), 1, |_| sum())[0], memory::peak(sum));
        let figures = [seconds, lines.len() as f64 / seconds / 1e6, heap as f64 / 1e6].map(figure);
        report::row([name.to_owned(), lines.len().to_string()].into_iter().chain(figures));
    };
    let lines = list(count);
    for (name, pressure) in [("1 atm", 1.0), ("1e-3 atm", 1e-3), ("1e-6 atm", 1e-6)] {
        measure(name, &jobs::at_pressure(&lines, pressure));
    }
    measure("a shifted mixture at 0.3 atm", &mixture(&lines));
    // In a full run this takes 8 GB.
    let lines = list(10 * count);
    measure("ten times the lines, 1 atm", &lines);
    measure("ten times the lines, the mixture", &mixture(&lines));
}
