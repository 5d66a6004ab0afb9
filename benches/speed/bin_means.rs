//! Means over bins: narrow lines, a list in chunks, and a crowded list beside plain quadrature.

use faddeyeva::{Digits, Line, SumOptions, add_bin_means, add_lines, profile_hwhm};

use crate::jobs::{self, CUTOFF};
use crate::report::{self, Target, figure};
use crate::{Options, memory, timing};

const START: f64 = 2000.0;

fn even_edges(width: f64, bins: usize) -> Vec<f64> {
    (0..=bins).map(|j| START + width * j as f64 / bins as f64).collect()
}

fn add_in_chunks(lines: &[Line], chunk: usize, edges: &[f64], means: &mut [f64]) {
    let mut options = SumOptions::default();
    options.grid_is_checked = chunk < lines.len();
    for lines in lines.chunks(chunk) {
        add_bin_means(lines, edges, CUTOFF, Digits::clamped(6), 1, &options, means).expect("valid lines");
    }
}

/// What a user would write: one sum at eight Gauss–Legendre nodes on each panel. The panels break at the edges and the
/// cutoffs, and are at most two half widths of the narrowest line long.
fn add_plainly(lines: &[Line], edges: &[f64], means: &mut [f64]) {
    const PLACES: [f64; 4] = [0.9602898564975363, 0.7966664774136267, 0.525532409916329, 0.1834346424956498];
    const WEIGHTS: [f64; 4] = [0.1012285362903763, 0.2223810344533745, 0.3137066458778873, 0.362683783378362];
    let nodes: [(f64, f64); 8] =
        std::array::from_fn(|k| if k < 4 { (-PLACES[k], WEIGHTS[k]) } else { (PLACES[7 - k], WEIGHTS[7 - k]) });
    let least = |width: fn(&Line) -> f64| lines.iter().map(width).fold(f64::INFINITY, f64::min);
    let longest = 2.0 * profile_hwhm(least(|line| line.doppler_hwhm), least(|line| line.lorentz_hwhm));

    let ends = [-CUTOFF, CUTOFF].into_iter().flat_map(|offset| lines.iter().map(move |line| line.center + offset));
    let mut breaks: Vec<_> = ends.filter(|&end| edges[0] < end && end < edges[means.len()]).collect();
    breaks.extend(edges);
    breaks.sort_by(f64::total_cmp);
    let (mut grid, mut panels, mut bin) = (Vec::new(), Vec::new(), 0);
    for pair in breaks.windows(2) {
        bin += usize::from(pair[0] >= edges[bin + 1]);
        let count = ((pair[1] - pair[0]) / longest).ceil();
        let half = 0.5 * (pair[1] - pair[0]) / count;
        for panel in 0..count as usize {
            grid.extend(nodes.map(|(place, _)| pair[0] + half * ((2 * panel + 1) as f64 + place)));
            panels.push((bin, half / (edges[bin + 1] - edges[bin])));
        }
    }
    let mut values = vec![0.0; grid.len()];
    add_lines(lines, &grid, CUTOFF, Digits::clamped(6), 1, &mut values).expect("valid lines");
    for (values, (bin, part)) in values.chunks(nodes.len()).zip(panels) {
        means[bin] += part * values.iter().zip(nodes).map(|(value, (_, weight))| value * weight).sum::<f64>();
    }
}

/// The same lines and bins, spread over `width`.
fn narrow_and_chunked(options: &Options, width: f64) {
    let count = if options.quick { 4000 } else { 20_000 };
    let width = width * count as f64 / 20_000.0;
    let (edges, mut means) = (even_edges(width, count), vec![0.0; count]);
    let lines = jobs::sorted(jobs::drawn(START, width, count, jobs::HOT_DOPPLER));
    let narrower = |line: &Line| Line { doppler_hwhm: 1e-3 * line.doppler_hwhm, ..*line };
    let thin = jobs::at_pressure(&lines, 1e-3);
    let narrow: Vec<_> = thin.iter().map(narrower).collect();

    let calls = [(&lines, count), (&thin, count), (&narrow, count), (&lines, 100)];
    let seconds = timing::best("means over bins", options.rounds, calls.len(), |job| {
        add_in_chunks(calls[job].0, calls[job].1, &edges, &mut means);
    });
    let targets = [Target::AtMost(4.0), Target::AtMost(4.0), Target::AtMost(2.0)];
    let ratios = targets.into_iter().zip(&seconds[1..]).map(|(target, own)| target.judge(own / seconds[0]));
    report::row([count.to_string(), figure(width / count as f64), figure(1e3 * seconds[0])].into_iter().chain(ratios));
}

fn crowded(options: &Options, pressure: f64) {
    let count = if options.quick { 100_000 } else { 1_000_000 };
    let lines =
        jobs::at_pressure(&jobs::sorted(jobs::drawn(START - CUTOFF, 150.0, count, jobs::HOT_DOPPLER)), pressure);
    let (edges, mut means) = (even_edges(100.0, 1000), vec![0.0; 1000]);
    let mut add = |job: usize| match job {
        0 => add_in_chunks(&lines, count, &edges, &mut means),
        _ => add_plainly(&lines, &edges, &mut means),
    };
    let seconds = timing::best("means of a crowded list", options.rounds.min(3), 2, &mut add);
    let heap = [0, 1].map(|job| figure(memory::peak(|| add(job)) as f64 / 1e6));
    let ratio = Target::AtMost(1.0).judge(seconds[0] / seconds[1]);
    report::row([count.to_string(), pressure.to_string(), figure(1e3 * seconds[0]), ratio].into_iter().chain(heap));
}

pub(crate) fn run(options: &Options) {
    report::header(
        "Means over bins at 6 digits, and each change's time over that",
        &["Lines, and bins", "A bin, cm⁻¹", "1 atm, ms", "1e-3 atm", "Both widths 1000 times less", "100 lines a call"],
    );
    for width in [20_000.0, 2000.0, 200.0] {
        narrow_and_chunked(options, width);
    }
    report::header(
        "Means of a crowded list over 1,000 bins, at 6 digits",
        &["Lines", "atm", "Milliseconds", "Over plain quadrature", "Heap, MB", "That of plain quadrature"],
    );
    for pressure in [1.0, 1e-3] {
        crowded(options, pressure);
    }
}
