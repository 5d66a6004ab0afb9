//! Means over bins, against adaptive quadrature of each line alone, and against closed forms.

use std::f64::consts::{LN_2, PI};
use std::sync::atomic::AtomicBool;

use faddeyeva::{Collisions, Digits, Error, Line, SumOptions, WingSegment, add_bin_means, hartmann_tran};
use fastrand::Rng;

use crate::support::{Errors, in_every_rounding_mode};

#[derive(Clone, Debug, Default)]
struct Case {
    lines: Vec<Line>,
    edges: Vec<f64>,
    cutoff: f64,
    cutoffs: Option<Vec<f64>>,
    wing: Vec<WingSegment>,
    subtract_pedestal: bool,
    grid_is_checked: bool,
}

impl Case {
    fn new(lines: Vec<Line>, edges: Vec<f64>, cutoff: f64) -> Self {
        Self { lines, edges, cutoff, ..Self::default() }
    }

    fn add(&self, digits: u32, threads: usize, means: &mut [f64]) -> Result<(), Error> {
        let mut options = SumOptions::default();
        (options.cutoffs, options.wing) = (self.cutoffs.as_deref(), &self.wing);
        (options.subtract_pedestal, options.grid_is_checked) = (self.subtract_pedestal, self.grid_is_checked);
        add_bin_means(&self.lines, &self.edges, self.cutoff, Digits::clamped(digits), threads, &options, means)
    }

    fn means(&self, digits: u32, threads: usize) -> Vec<f64> {
        let mut means = vec![0.0; self.edges.len() - 1];
        self.add(digits, threads, &mut means).unwrap();
        means
    }

    /// A line's term at an offset, and its size, with the χ of the segment that holds the offset `within`.
    fn term(&self, line: &Line, offset: f64, within: f64) -> [f64; 2] {
        let segment = self.wing.iter().rfind(|segment| segment.offset < within.abs());
        let chi = segment.map_or(1.0, |one| one.factor * (-one.decay * (offset.abs() - one.offset)).exp());
        let shape = hartmann_tran(offset, line.doppler_hwhm, line.lorentz_hwhm, &Collisions::default(), Digits::MAX);
        let [v, l] = [shape.re, line.mixing * shape.im].map(|part| line.strength * chi * part);
        [v + l, v.abs() + l.abs()]
    }

    /// The mean over a bin, the mean of the terms' sizes, and the allowance for the Gaussian tails.
    fn reference(&self, bin: usize) -> [f64; 3] {
        let (width, mut total) = (self.edges[bin + 1] - self.edges[bin], [0.0; 3]);
        for (index, line) in self.lines.iter().enumerate() {
            let cutoff = self.cutoffs.as_ref().map_or(self.cutoff, |own| own[index].min(self.cutoff));
            let (low, high) =
                ((self.edges[bin] - line.center).max(-cutoff), (self.edges[bin + 1] - line.center).min(cutoff));
            if low >= high {
                continue;
            }
            // Simpson's rule starts on intervals that cannot hide a peak or a jump.
            let first = 0.25 * line.doppler_hwhm.max(line.lorentz_hwhm);
            let octaves =
                std::iter::successors(Some(first), |last| Some(2.0 * last)).take_while(|&one| one < high.max(-low));
            let distances = octaves.chain(self.wing.iter().map(|segment| segment.offset)).chain([0.0]);
            let mut breaks: Vec<_> =
                distances.flat_map(|one| [-one, one]).filter(|&one| low < one && one < high).collect();
            breaks.extend([low, high]);
            breaks.sort_by(f64::total_cmp);
            let term = |offset: f64, pair: &[f64]| self.term(line, offset, pair[0].midpoint(pair[1]));
            // The steepest tail falls by a factor e in a hundredth of a half width. So this is under 1e-10 of the whole.
            let least =
                |pair: &[f64]| term(pair[0], pair)[1].max(term(pair[1], pair)[1]) * first.min(pair[1] - pair[0]);
            let negligible = 1e-12 * breaks.windows(2).map(least).fold(1e-305, f64::max);
            for pair in breaks.windows(2) {
                let [integral, size] = simpson(&|offset| term(offset, pair), [pair[0], pair[1]], negligible, 0);
                total = [total[0] + integral / width, total[1] + size / width, total[2]];
            }
            if self.subtract_pedestal && cutoff.is_finite() {
                let pedestal = self.term(line, -cutoff, cutoff)[0].midpoint(self.term(line, cutoff, cutoff)[0]);
                total[0] -= pedestal * (high - low) / width;
            }
            if low.max(-high) <= 30.0 * line.doppler_hwhm {
                total[2] += 1e-12 * self.term(line, 0.0, 0.0)[1];
            }
        }
        total
    }

    /// Checks every `step`th bin, at each number of digits.
    fn check(&self, errors: &mut Errors, name: &str, step: usize) {
        let all = [4, 5, 6].map(|digits| (digits, self.means(digits, 1)));
        for bin in (0..self.edges.len() - 1).step_by(step) {
            let [truth, size, allowance] = self.reference(bin);
            for (digits, means) in &all {
                let bound = 0.1f64.powi(*digits as i32) * size + allowance;
                let at = (digits, &self.edges[bin..bin + 2], &self.lines[..self.lines.len().min(2)], self.cutoff);
                errors.check::<f64>(name, means[bin], truth, bound, at);
            }
        }
    }

    fn area(&self) -> f64 {
        self.means(6, 1).iter().zip(self.edges.windows(2)).map(|(mean, ends)| mean * (ends[1] - ends[0])).sum()
    }
}

/// The integrals of a term and of its size, by Simpson's rule on halves until they agree, with Richardson's correction.
fn simpson(term: &dyn Fn(f64) -> [f64; 2], [low, high]: [f64; 2], negligible: f64, depth: u32) -> [f64; 2] {
    let f = [0.0, 0.25, 0.5, 0.75, 1.0].map(|part| term(low + part * (high - low)));
    let coarse = [0, 1].map(|k| (f[0][k] + 4.0 * f[2][k] + f[4][k]) / 6.0);
    let fine = [0, 1].map(|k| (f[0][k] + 4.0 * f[1][k] + 2.0 * f[2][k] + 4.0 * f[3][k] + f[4][k]) / 12.0);
    let is_negligible = f.iter().all(|[_, size]| size * (high - low) <= negligible);
    if is_negligible || (depth > 0 && (fine[0] - coarse[0]).abs() <= 1e-6 * fine[1]) || depth > 30 {
        return [0, 1].map(|k| (high - low) * (fine[k] + (fine[k] - coarse[k]) / 15.0));
    }
    let middle = low.midpoint(high);
    let halves = [[low, middle], [middle, high]].map(|half| simpson(term, half, negligible, depth + 1));
    [0, 1].map(|k| halves[0][k] + halves[1][k])
}

fn line(center: f64, doppler_hwhm: f64, lorentz_hwhm: f64) -> Line {
    Line { center, strength: 1.0, doppler_hwhm, lorentz_hwhm, mixing: 0.0 }
}

fn even(low: f64, high: f64, bins: usize) -> Vec<f64> {
    (0..=bins).map(|j| low + (high - low) * j as f64 / bins as f64).collect()
}

fn log_uniform(random: &mut Rng, least: f64, greatest: f64) -> f64 {
    least * (greatest / least).powf(random.f64())
}

/// Lines of a gas from 2000 on, whose strengths span eight decades.
fn gas(random: &mut Rng, count: usize, width: f64, bar: f64) -> Vec<Line> {
    let one = |_| Line {
        strength: log_uniform(random, 1e-27, 1e-19),
        ..line(2000.0 + width * random.f64(), 0.002 + 0.001 * random.f64(), bar * (0.03 + 0.07 * random.f64()))
    };
    (0..count).map(one).collect()
}

#[test]
fn from_a_microbar_to_a_hundred_bar() {
    let (mut random, mut errors) = (Rng::with_seed(36), Errors::default());
    for bar in [1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1.0, 10.0, 100.0] {
        // A few lines go straight to their nodes, and a crowd takes the lattice.
        for (count, bins, step) in [(5, 7, 1), (5, 3000, 29), (60, 50, 3), (3000, 300, 149)] {
            let case = Case::new(gas(&mut random, count, 6.0, bar), even(1998.5, 2007.0, bins), 1.1);
            case.check(&mut errors, "gas", step);
        }
    }
    errors.finish();
}

/// One bin is one panel or a few, so this finds a rule that is trusted with too long a panel.
#[test]
fn one_bin_of_any_length_anywhere_on_a_line() {
    let (mut random, mut errors) = (Rng::with_seed(37), Errors::default());
    for trial in 0..12_000 {
        let (doppler, lorentz) = [(1.0, 0.0), (0.0, 1.0), (1.0, log_uniform(&mut random, 1e-9, 3.0))][trial % 3];
        let one = Line { mixing: [0.0, 0.0, 0.0, 30.0][trial % 4], ..line(0.0, doppler, lorentz) };
        let low = [3.0, 8.0, 40.0][random.usize(..3)] * (2.0 * random.f64() - 1.0);
        let length = log_uniform(&mut random, 0.03, 3.0) * (low.abs() - 4.0).max(1.0);
        let mut case = Case::new(vec![one], vec![low, low + length], f64::INFINITY);
        if trial % 5 == 0 {
            let decay = log_uniform(&mut random, 0.01, 1.0) * [1.0, -1.0][random.usize(..2)];
            case.wing = vec![WingSegment { offset: 0.0, factor: 1.0, decay }];
        }
        case.check(&mut errors, "one bin", 1);
    }
    errors.finish();
}

/// The lines have unlike widths, the edges are uneven and may be negative, and each option is there or not.
fn any_case(random: &mut Rng, narrowest: f64) -> Case {
    let start = [2000.0, -3.0, 0.0, -700.0][random.usize(..4)];
    let mut lines = Vec::new();
    for _ in 0..[1, 4, 25][random.usize(..3)] {
        let width = log_uniform(random, narrowest, 1.0);
        let (doppler, lorentz) =
            [(width, 0.0), (0.0, width), (width, width * log_uniform(random, 1e-6, 10.0))][random.usize(..3)];
        let mixing = if random.u8(..4) == 0 { random.f64() - 0.5 } else { 0.0 };
        let strength = log_uniform(random, 1e-6, 1.0) * if random.u8(..8) == 0 { -1.0 } else { 1.0 };
        // Some lines overlap the one before, however narrow they are.
        let beside = lines.last().filter(|_| random.u8(..4) == 0).map(|last: &Line| last.center + width * random.f64());
        lines.push(Line { strength, mixing, ..line(beside.unwrap_or(start + 6.0 * random.f64()), doppler, lorentz) });
    }
    let mut edges: Vec<_> = (0..random.usize(2..12)).map(|_| start - 2.0 + 10.0 * random.f64()).collect();
    // Some edges are on the flank of a line, or at its very centre.
    for one in lines.iter().take(4) {
        edges.push(one.center + one.doppler_hwhm.max(one.lorentz_hwhm) * f64::from(random.i8(-3..4)));
    }
    edges.sort_by(f64::total_cmp);
    edges.dedup();

    let mut case = Case::new(lines, edges, [f64::INFINITY, 1.37, 0.21][random.usize(..3)]);
    case.cutoffs = (random.u8(..3) == 0).then(|| case.lines.iter().map(|_| log_uniform(random, 0.01, 10.0)).collect());
    let mut offset = 0.0;
    for _ in 0..[0, 0, 1, 5][random.usize(..4)] {
        offset += log_uniform(random, 0.01, 1.0);
        let decay = [0.0, -1.0, 0.3, 4.0, 60.0][random.usize(..5)];
        case.wing.push(WingSegment { offset, factor: [0.0, 0.3, 1.0, 2.0][random.usize(..4)], decay });
    }
    (case.subtract_pedestal, case.grid_is_checked) = (random.bool(), random.bool());
    case
}

#[test]
fn every_option() {
    let (mut random, mut errors) = (Rng::with_seed(38), Errors::default());
    for _ in 0..150 {
        any_case(&mut random, 1e-3).check(&mut errors, "options", 1);
    }
    errors.finish();
}

/// Down to far less than an ulp of the centre.
#[test]
fn lines_too_narrow_for_the_doubles_around_them() {
    let (mut random, mut errors) = (Rng::with_seed(39), Errors::default());
    for narrowest in [1e-8, 1e-13, 1e-25] {
        for _ in 0..40 {
            any_case(&mut random, narrowest).check(&mut errors, "narrow", 1);
        }
    }
    errors.finish();
}

/// These lines have holes and surrogates. Fine bins sample the wings on both sides of where each of those ends.
#[test]
fn many_lines_that_are_far_narrower_than_their_spacing() {
    let (mut random, mut errors) = (Rng::with_seed(44), Errors::default());
    for (doppler, bar) in [(1e-4, 1e-3), (3e-4, 1e-6), (0.0, 1e-4), (1e-7, 1e-9)] {
        for (bins, step, cutoff) in [(3, 1, 0.9), (150, 1, 0.9), (20_000, 97, 0.9), (150, 3, 0.1)] {
            let mut lines = gas(&mut random, 60, 6.0, bar);
            lines.iter_mut().for_each(|line| line.doppler_hwhm = doppler);
            let mut case = Case::new(lines, even(1999.5, 2005.0, bins), cutoff);
            case.subtract_pedestal = random.bool();
            case.wing.extend(random.bool().then_some(WingSegment { offset: 0.05, factor: 0.5, decay: 2.0 }));
            case.check(&mut errors, "sparse", step);
        }
    }
    errors.finish();
}

/// The edge is just far enough for a hole, or just too near.
#[test]
fn both_sides_of_the_least_hole() {
    let mut errors = Errors::default();
    for (doppler, lorentz) in [(1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (1.0, 0.01)] {
        for room in [4.0, 8.1, 16.1, 31.9, 32.1, 64.1] {
            let one = Line { mixing: 0.1 * lorentz, ..line(0.0, doppler, lorentz) };
            Case::new(vec![one], vec![-300.0, -room, 200.0], f64::INFINITY).check(&mut errors, "hole", 1);
        }
    }
    errors.finish();
}

#[test]
fn area_is_conserved() {
    let mut random = Rng::with_seed(40);
    for width in [0.05, 1e-3, 1e-6, 1e-9, 1e-14] {
        // There are enough lines and bins for several pieces, and each Gaussian lies well within the edges.
        let mut lines = gas(&mut random, 5000, 500.0, 0.0);
        lines.iter_mut().for_each(|line| (line.doppler_hwhm, line.strength) = (width, 1.0 + random.f64()));
        let strength: f64 = lines.iter().map(|line| line.strength).sum();
        for bins in [1, 7, 9000] {
            let area = Case::new(lines.clone(), even(1990.0, 2510.0, bins), 1.0).area();
            assert!((area / strength - 1.0).abs() < 1e-6, "Gaussians of {width:e} in {bins} bins: {area}");
        }
        lines.iter_mut().for_each(|line| (line.doppler_hwhm, line.lorentz_hwhm) = (0.0, width));
        let area = Case::new(lines, even(1990.0, 2510.0, 9000), 5.0).area();
        let exact = strength * 2.0 / PI * (5.0 / width).atan();
        assert!((area / exact - 1.0).abs() < 1e-6, "Lorentzians of {width:e}: {area} for {exact}");
    }
}

#[test]
fn extreme_numbers() {
    in_every_rounding_mode(|| {
        let half_of = |one: Line, edges: [f64; 2]| Case::new(vec![one], edges.into(), f64::INFINITY).area();
        for (center, width) in [(0.0, 1e-320), (1.0, 1e-300), (-1e300, 1e280), (1e-200, 1e-290), (0.0, 1e290)] {
            for one in [line(center, width, 0.0), line(center, 0.0, width)] {
                let area = half_of(one, [center, center + (1e9 * width).max(center.abs()).max(1e-280)]);
                assert!((area - 0.5).abs() < 1e-6, "{one:?}: {area}");
            }
        }
        // Neither the length of the bin nor an offset in it is a double.
        let one = Line { strength: 1e300, ..line(1e308, 1e290, 0.0) };
        let mean = Case::new(vec![one], vec![-1.5e308, 1.5e308], f64::INFINITY).means(6, 1)[0];
        assert!((mean * 3e8 - 1.0).abs() < 2e-6, "{mean}");
        // A bin of one ulp has the value at that point.
        let mean = Case::new(vec![line(2000.0, 0.1, 0.0)], vec![2000.1, 2000.1f64.next_up()], 25.0).means(6, 1)[0];
        assert!((mean / (5.0 * (LN_2 / PI).sqrt()) - 1.0).abs() < 2e-6, "{mean}");
        // A wing that falls at once, or would overflow beyond the cutoff, takes few panels.
        let mut case = Case::new(vec![line(0.0, 0.0, 1.0)], vec![-1e6, 1e6], 1e5);
        let segment = |offset, decay| WingSegment { offset, factor: 1.0, decay };
        case.wing = vec![segment(1.0, 1e12), segment(1e5, -1e300)];
        assert!((case.area() - 0.5).abs() < 1e-6);
    });
}

#[test]
fn bits_depend_on_neither_the_threads_nor_the_order() {
    let mut random = Rng::with_seed(41);
    for (cutoff, doppler) in [(3.0, 0.002), (f64::INFINITY, 0.002), (3.0, 1e-7)] {
        let mut lines = gas(&mut random, 6000, 300.0, 1e-6);
        lines.iter_mut().for_each(|line| line.doppler_hwhm = doppler);
        // Some lines share a centre.
        (0..500).for_each(|j| lines[j].center = lines[j + 500].center);
        let mut case = Case::new(lines, even(1990.0, 2290.0, 5000), cutoff);
        let bits = |means: Vec<f64>| means.into_iter().map(f64::to_bits).collect::<Vec<_>>();
        let first = bits(case.means(5, 1));
        for threads in [0, 2, 7] {
            random.shuffle(&mut case.lines);
            assert!(first == bits(case.means(5, threads)), "{threads} threads, cutoff {cutoff}");
        }
    }
}

/// The bins between two far clusters are skipped, and a chunk adds to what is there.
#[test]
fn chunks_add_up_and_leave_far_bins_alone() {
    let mut lines = gas(&mut Rng::with_seed(42), 400, 4.0, 0.1);
    lines[200..].iter_mut().for_each(|line| line.center += 500.0);
    let whole = Case::new(lines, even(1900.0, 2600.0, 70_000), 2.0);
    let mut errors = Errors::default();
    whole.check(&mut errors, "two clusters", 61);
    errors.finish();

    let mut means = vec![0.0; 70_000];
    means[35_000] = f64::NAN;
    for chunk in whole.lines.chunks(30) {
        Case { lines: chunk.into(), grid_is_checked: true, ..whole.clone() }.add(6, 1, &mut means).unwrap();
    }
    means[35_000] = 0.0;
    assert!(means.iter().zip(whole.means(6, 1)).all(|(chunks, one)| (chunks - one).abs() <= 2e-6 * one));
}

#[test]
fn refusals_leave_the_means() {
    let good = Case::new(vec![line(0.5, 0.1, 0.1); 2], vec![-1.0, 0.0, 1.0], 25.0);
    let bad_wing = vec![WingSegment { offset: -1.0, factor: 1.0, decay: 0.0 }];
    let cases = [
        (Case { edges: vec![-1.0, 0.0, 0.0], ..good.clone() }, Error::Edges { index: 2 }),
        (Case { edges: vec![1.0, 0.0, 2.0], ..good.clone() }, Error::Edges { index: 1 }),
        (Case { edges: vec![f64::NEG_INFINITY, 0.0, 2.0], ..good.clone() }, Error::Edges { index: 0 }),
        (Case { edges: vec![0.0, 1.0, f64::NAN], ..good.clone() }, Error::Edges { index: 2 }),
        (Case { edges: vec![0.0, 1.0], ..good.clone() }, Error::Length { expected: 1, found: 2 }),
        (Case { lines: vec![good.lines[0], line(1e9, 0.0, 0.0)], ..good.clone() }, Error::Line { index: 1 }),
        (Case { cutoff: f64::NAN, ..good.clone() }, Error::Cutoff),
        (Case { cutoffs: Some(vec![1.0, -1.0]), ..good.clone() }, Error::Cutoffs { index: 1 }),
        (Case { wing: bad_wing, ..good.clone() }, Error::Wing { index: 0 }),
    ];
    let mut means = [7.0; 2];
    for (case, error) in cases {
        assert_eq!(case.add(6, 1, &mut means), Err(error));
    }
    let (mut collisional, mut stopped) = (SumOptions::default(), SumOptions::default());
    let (collisions, stop) = ([Collisions::default(); 2], AtomicBool::new(true));
    (collisional.collisions, stopped.stop) = (Some(&collisions[..]), Some(&stop));
    for (options, error) in [(collisional, Error::CollisionsInBinMeans), (stopped, Error::Stopped)] {
        assert_eq!(add_bin_means(&good.lines, &good.edges, 25.0, Digits::MAX, 1, &options, &mut means), Err(error));
    }
    for nothing in [Case { lines: Vec::new(), ..good.clone() }, Case { cutoff: 0.0, ..good.clone() }] {
        assert_eq!(nothing.add(6, 1, &mut means), Ok(()));
    }
    assert_eq!(means, [7.0; 2]);

    for edges in [vec![], vec![1.0]] {
        assert_eq!(Case { edges, ..good.clone() }.add(6, 1, &mut []), Ok(()));
    }
    assert_eq!(good.means(13, 1), good.means(6, 1));
    let strong = Case::new(vec![Line { strength: 1e308, ..line(0.05, 1e-3, 0.0) }], vec![-1.0, 0.0, 0.1], 25.0);
    assert_eq!(strong.add(6, 1, &mut means), Err(Error::Overflow { index: 1 }));
}

#[test]
fn edges_that_were_wrongly_vouched_for_do_no_harm() {
    let mut random = Rng::with_seed(43);
    for _ in 0..200 {
        let mut case = Case { grid_is_checked: true, ..any_case(&mut random, 1e-6) };
        for _ in 0..random.usize(1..4) {
            let place = random.usize(..case.edges.len());
            case.edges[place] =
                [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1e300, -5.0, case.edges[0]][random.usize(..6)];
        }
        let outcome = case.add(4, 2, &mut vec![0.0; case.edges.len() - 1]);
        assert!(matches!(outcome, Ok(()) | Err(Error::Overflow { .. })), "{outcome:?}");
    }
}
