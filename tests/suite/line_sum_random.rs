//! Seeded random lists of lines, with every option, against a plain direct sum.
//!
//! `FADDEYEVA_TEST_ROUNDS` asks for more lists than the usual number.

use std::env;

use faddeyeva::{Collisions, Digits, Line, SumOptions, WingSegment, add_derivative, add_lines_with, hartmann_tran};
use fastrand::Rng;

use crate::line_sum::term;
use crate::line_sum_single::chi;
use crate::support::{Errors, emulator, epsilon, on_every_backend, table, taking};

#[derive(Clone, Default)]
struct Problem {
    /// Each line with its own cutoff and collisions.
    lines: Vec<(Line, f64, Collisions)>,
    wing: Vec<WingSegment>,
    /// The sum is then that of the derivatives, with the rates of [`rates`].
    is_derivative: bool,
    grid: Vec<f64>,
    cutoff: f64,
    has_cutoffs: bool,
    has_collisions: bool,
    subtract_pedestal: bool,
}

pub fn log_uniform(random: &mut Rng, low: f64, high: f64) -> f64 {
    10f64.powf(low + (high - low) * random.f64())
}

pub fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// Some of them are zero, and they go with the line wherever it is in the list.
fn rates(line: &Line) -> Line {
    let random = &mut Rng::with_seed(line.center.to_bits() ^ line.doppler_hwhm.to_bits());
    let mut rate = |size: f64| size * pick(random, &[0.0, 0.0, 1.0, -0.3, 20.0]);
    let width = line.doppler_hwhm + line.lorentz_hwhm;
    let (center, strength, mixing) = (rate(width), rate(line.strength), rate(0.1));
    Line { center, strength, doppler_hwhm: rate(width), lorentz_hwhm: rate(width), mixing }
}

/// Segments from far below the width of a line to far beyond it, some of them very short, steep or zero.
fn wing(random: &mut Rng, unit: f64) -> Vec<WingSegment> {
    let mut offset = unit * pick(random, &[0.0, 1e-4, 0.01, 0.25, 0.25, 1.0]);
    let segment = |_| {
        let length = (offset + 0.01 * unit) * pick(random, &[1e-13, 1e-3, 0.1, 1.0, 1.0, 9.0]);
        let decay = pick(random, &[0.0, 0.1, 1.0, -1.0, 5.0, 300.0]) / length;
        let factor = pick(random, &[0.0, 1.0, 0.5, 0.5, 3.0, 1e-9]);
        let end = offset + length;
        WingSegment { offset: std::mem::replace(&mut offset, end), factor, decay }
    };
    let mut wing: Vec<_> = (0..12).map(segment).collect();
    wing.truncate(pick(random, &[1, 2, 3, 3, 12]));
    wing.last_mut().unwrap().decay = pick(random, &[0.0, 0.05, 3.0]) / unit;
    wing
}

/// A line's derivative at one offset, and ten times its size. Each field's part is from a call of its own, which
/// goes straight to the point, and which `line_sum_single` checks against Arb.
pub fn derivative(line: &Line, rates: Line, offset: f64, slope: f64) -> (f64, f64) {
    let (centred, zero) = (Line { center: 0.0, ..*line }, Line::default());
    let part = |rates: Line| {
        let mut sum = [0.0];
        add_derivative(
            &[centred],
            &[rates],
            &[offset],
            f64::INFINITY,
            Digits::MAX,
            1,
            &SumOptions::default(),
            &mut sum,
        )
        .unwrap();
        sum[0]
    };
    let Line { center, strength, doppler_hwhm, lorentz_hwhm, mixing } = rates;
    let parts = [
        part(Line { center, ..zero }) + slope * center * term(&centred, offset).0,
        part(Line { strength, ..zero }),
        part(Line { doppler_hwhm, ..zero }),
        part(Line { lorentz_hwhm, ..zero }),
        part(Line { mixing, ..zero }),
    ];
    let [re, both] = [0.0, offset.signum()].map(|mixing| term(&Line { strength: 1.0, mixing, ..centred }, offset).0);
    let (size, width) = (re.hypot(both - re), line.doppler_hwhm + line.lorentz_hwhm);
    let motion = (center.abs() + doppler_hwhm.abs() + lorentz_hwhm.abs()) / width;
    let rest = (strength.abs() + line.strength.abs() * motion) * (re + line.mixing.abs() * size)
        + (line.strength * mixing).abs() * size;
    (parts.iter().sum(), 10.0 * (parts.iter().map(|part| part.abs()).sum::<f64>() + rest))
}

impl Problem {
    /// The lines lie within a unit of a middle. `shapes` are rows of the Hartmann–Tran table.
    fn new(seed: u64, shapes: &[Vec<f64>]) -> Self {
        let random = &mut Rng::with_seed(seed);
        let unit = log_uniform(random, -40.0, 40.0).log2().round().exp2();
        let middle = unit * pick(random, &[0.0, 0.0, -3.0, 1024.0, 1e6]);
        let cutoff = unit * pick(random, &[0.0, 0.01, 0.25, 0.3, 1.7, 50.0, f64::INFINITY]);
        let (has_cutoffs, has_collisions) = (random.u8(..3) == 0, random.u8(..3) == 0);
        // Widths from far below the grid's step to far above the cutoff, alike or not.
        let (width, damping) = (log_uniform(random, -7.0, 1.0), log_uniform(random, -4.0, 3.0));
        let (variety, mixing) = (pick(random, &[0.1, 0.1, 1.0, 5.0]), pick(random, &[0.0, 0.0, 0.0, 0.3, 1e4]));
        let (count, has_giant, has_signs) = (pick(random, &[1, 2, 9, 9, 70, 400]), random.bool(), random.u8(..4) == 0);

        // Beside lines of no strength, which take it through the lattice, a line has nothing to hide behind.
        let is_alone = random.u8(..3) == 0;

        let line = |j: usize| {
            let place =
                if random.u8(..4) == 0 { f64::from(random.i8(-16..=16)) / 16.0 } else { 2.0 * random.f64() - 1.0 };
            let size = unit * width * log_uniform(random, -variety, variety);
            let mut line = Line {
                center: middle + unit * place,
                strength: if has_giant && j == 0 { 1e14 } else { log_uniform(random, -3.0, 0.0) },
                doppler_hwhm: size,
                lorentz_hwhm: size * damping * log_uniform(random, -variety, variety),
                mixing: mixing * (2.0 * random.f64() - 1.0) * f64::from(random.u8(..2)),
            };
            match random.u8(..40) {
                0 => line.doppler_hwhm = 0.0,
                1 => line.lorentz_hwhm = 0.0,
                2 => line.lorentz_hwhm *= 1e-12,
                3 if count < 10 => line.strength = 1e-260,
                4..20 if has_signs => line.strength = -line.strength,
                _ => {}
            }
            if is_alone && j > 0 {
                line.strength = 0.0;
            }
            let mut collisions = Collisions::default();
            if has_collisions && seed.is_multiple_of(3) {
                let [shift, gamma2, delta2] =
                    [0.5, 0.2, 0.1].map(|most| most * line.lorentz_hwhm * (2.0 * random.f64() - 1.0));
                collisions = Collisions { shift, gamma2: gamma2.abs(), delta2, ..collisions };
            } else if has_collisions && random.u8(..4) > 0 {
                let row = &shapes[random.usize(..shapes.len())];
                let scale = (size / (row[1] + row[2])).log2().round().exp2();
                let row: Vec<_> = row[..8].iter().map(|value| value * scale).chain([row[8]]).collect();
                (line.doppler_hwhm, line.lorentz_hwhm, collisions) =
                    (row[1], row[2], crate::hartmann_tran::collisions(&row));
            }
            let own =
                if has_cutoffs { unit * pick(random, &[0.0, 0.125, 1.0, 1.0, f64::INFINITY]) } else { f64::INFINITY };
            (
                line,
                own * pick(random, &[1.0, 0.3, 1.1]) * if random.bool() { 1.0 } else { 1.0 + random.f64() },
                collisions,
            )
        };
        let lines: Vec<_> = (0..count).map(line).collect();

        let wing = if random.u8(..3) == 0 { wing(random, unit) } else { Vec::new() };
        let mut grid = Vec::new();
        while grid.len() < if count > 100 { 120 } else { 500 } {
            let ((line, own, _), side) =
                (pick(random, &lines[..if is_alone { 1 } else { count }]), pick(random, &[-1.0, 1.0]));
            let edge = wing.get(random.usize(..=wing.len())).map_or(own.min(cutoff), |segment| segment.offset);
            let end = line.center + side * edge;
            match random.u8(..8) {
                0 if end.is_finite() => grid.extend([end.next_down(), end, end.next_up()]),
                1 => grid.push(middle + unit * f64::from(random.i8(..)) / 32.0),
                2 | 3 => grid.push(middle + side * unit * log_uniform(random, -1.0, 2.0)),
                _ => grid.push(
                    line.center + side * (line.doppler_hwhm + line.lorentz_hwhm) * log_uniform(random, -1.0, 2.5),
                ),
            }
        }
        grid.sort_by(f64::total_cmp);
        let (is_derivative, subtract_pedestal) = (!has_collisions && random.u8(..3) == 0, random.u8(..3) == 0);
        Self { lines, wing, is_derivative, grid, cutoff, has_cutoffs, has_collisions, subtract_pedestal }
    }

    fn sum(&self, grid: &[f64], digits: Digits<f64>, threads: usize, grid_is_checked: bool) -> Vec<f64> {
        let (lines, cutoffs, collisions): (Vec<_>, Vec<_>, Vec<_>) = self.lines.iter().copied().collect();
        let (mut options, mut spectrum) = (SumOptions::default(), vec![0.0; grid.len()]);
        options.cutoffs = self.has_cutoffs.then_some(&cutoffs[..]);
        options.collisions = self.has_collisions.then_some(&collisions[..]);
        (options.subtract_pedestal, options.grid_is_checked) = (self.subtract_pedestal, grid_is_checked);
        options.wing = &self.wing;
        if self.is_derivative {
            let rates: Vec<_> = lines.iter().map(rates).collect();
            add_derivative(&lines, &rates, grid, self.cutoff, digits, threads, &options, &mut spectrum).unwrap();
        } else {
            add_lines_with(&lines, grid, self.cutoff, digits, threads, &options, &mut spectrum).unwrap();
        }
        spectrum
    }

    /// The sum at each point, the size that its error is measured against, and the size of its pedestals.
    fn direct(&self) -> Vec<(f64, f64, f64)> {
        let mut sums = vec![(0.0, 0.0, 0.0); self.grid.len()];
        for (line, own, collisions) in &self.lines {
            let (cutoff, centred) = (own.min(self.cutoff), Line { center: 0.0, ..*line });
            let bare = |offset: f64, slope: f64, is_end: bool| {
                if self.is_derivative {
                    let rates = rates(line);
                    return derivative(
                        line,
                        Line { center: if is_end { 0.0 } else { rates.center }, ..rates },
                        offset,
                        slope,
                    );
                }
                if *collisions == Collisions::default() {
                    return term(&centred, offset);
                }
                let i = hartmann_tran(offset, line.doppler_hwhm, line.lorentz_hwhm, collisions, Digits::MAX);
                let size = if collisions.nu_re >= collisions.eta * line.lorentz_hwhm { i.re.abs() } else { i.norm() };
                (
                    line.strength * (i.re + line.mixing * i.im),
                    line.strength.abs() * (size + line.mixing.abs() * i.norm()),
                )
            };
            let at = |offset: f64, is_end: bool| {
                let (factor, slope) = chi(&self.wing, offset);
                let (value, size) = bare(offset, slope, is_end);
                (factor * value, factor * size)
            };
            let has_pedestal = self.subtract_pedestal && cutoff.is_finite();
            let ends = if has_pedestal { [at(-cutoff, true), at(cutoff, true)] } else { [(0.0, 0.0); 2] };
            // With a shift or χ, a line can be higher at an end than inside. Its pedestal has all the digits there are.
            let pedestal_size = ends[0].1 + ends[1].1;
            let lost = 1e-287 * line.strength.abs() / (line.doppler_hwhm + line.lorentz_hwhm);
            for (point, sum) in
                self.grid.iter().zip(&mut sums).filter(|(point, _)| (*point - line.center).abs() <= cutoff)
            {
                let (value, size) = at(point - line.center, false);
                *sum = (sum.0 + value - (ends[0].0 + ends[1].0) / 2.0, sum.1 + size + lost, sum.2 + pedestal_size);
            }
        }
        sums
    }

    fn check(&self, name: &str, seed: u64, all_digits: &[u32], errors: &mut Errors) {
        let direct = self.direct();
        for digits in all_digits.iter().copied().map(Digits::clamped) {
            for (got, (truth, size, pedestals)) in self.sum(&self.grid, digits, 1, false).into_iter().zip(&direct) {
                let bound = (epsilon(digits) + 7e-13) * (size + pedestals);
                errors.check::<f64>(name, got, *truth, bound, (seed, digits.get()));
            }
        }
    }
}

fn problems(rounds: u64) -> impl Iterator<Item = (u64, Problem)> {
    let rounds = if emulator().is_some() { rounds / 6 } else { rounds };
    let rounds = env::var("FADDEYEVA_TEST_ROUNDS").map_or(rounds, |text| text.parse().unwrap());
    let is_moderate = |row: &Vec<f64>| (1e-20..1e20).contains(&(row[1] + row[2]));
    let shapes: Vec<_> = table("hartmann_tran").into_iter().filter(is_moderate).collect();
    (0..rounds).map(move |seed| (seed, Problem::new(seed, &shapes)))
}

#[test]
fn match_a_direct_sum() {
    on_every_backend(|| {
        let mut errors = Errors::default();
        let routes = [
            "few",
            "speed-dependent",
            "collisional",
            "direct",
            "sort",
            "split",
            "near P2L",
            "core",
            "far P2L",
            "far multipole",
            "edge cell",
            "unsorted edges",
        ];
        taking(&routes, || {
            for (seed, problem) in problems(600) {
                // The references have errors of their own, and rounding x moves a Gaussian tail by up to 5e-13.
                let (most, theirs) = if problem.has_collisions { (Collisions::MAX_DIGITS, 3e-12) } else { (13, 7e-13) };
                let direct = problem.direct();
                for digits in (4..=most).map(Digits::clamped) {
                    let name = format!(
                        "{} at {:2} digits",
                        if problem.has_collisions {
                            "collisions"
                        } else {
                            ["Voigt", "derivative"][usize::from(problem.is_derivative)]
                        },
                        digits.get()
                    );
                    for ((got, (truth, size, pedestals)), point) in
                        problem.sum(&problem.grid, digits, 1, false).into_iter().zip(&direct).zip(&problem.grid)
                    {
                        let for_pedestals = if problem.is_derivative { epsilon(digits) + theirs } else { 3.0 * theirs };
                        let bound = (epsilon(digits) + theirs) * size + for_pedestals * pedestals;
                        errors.check::<f64>(&name, got, *truth, bound, (seed, point));
                    }
                }
            }
        });
        errors.finish();
    });
}

fn assert_same_bits_however_summed(seed: u64, problem: &Problem) -> u64 {
    let (mut random, mut other) = (Rng::with_seed(seed), problem.clone());
    let digits = Digits::clamped(random.u32(4..=13));
    let bits = |sums: Vec<f64>| sums.into_iter().map(f64::to_bits).collect::<Vec<_>>();
    let whole = bits(problem.sum(&problem.grid, digits, 1, false));

    random.shuffle(&mut other.lines);
    assert!(bits(other.sum(&other.grid, digits, 3, true)) == whole, "shuffled, seed {seed}");
    other.lines.sort_by(|a, b| a.0.center.total_cmp(&b.0.center));
    let pieces =
        other.grid.chunks(other.grid.len() / 9 + 1).flat_map(|piece| other.sum(piece, digits, 1, random.bool()));
    assert!(bits(pieces.collect()) == whole, "in pieces, seed {seed}");
    for j in (0..6).map(|_| random.usize(..whole.len())) {
        assert_eq!(other.sum(&other.grid[j..=j], digits, 1, false)[0].to_bits(), whole[j], "point {j}, seed {seed}");
    }
    whole.into_iter().fold(0, |digest: u64, word| digest.rotate_left(7) ^ word)
}

#[test]
fn have_the_same_bits_however_they_are_summed() {
    let printed = on_every_backend(|| {
        let digests = problems(400).map(|(seed, problem)| assert_same_bits_however_summed(seed, &problem));
        println!("\ndigest {}", digests.fold(0, u64::wrapping_add));
    });
    assert_same_digests(&printed);
}

fn assert_same_digests(printed: &[(&str, String)]) {
    let with_fma = printed.iter().filter(|(backend, _)| *backend != "baseline");
    let digests: Vec<_> =
        with_fma.flat_map(|(_, text)| text.lines()).filter(|line| line.starts_with("digest")).collect();
    assert!(digests.windows(2).all(|pair| pair[0] == pair[1]), "{digests:?}");
}

/// So many lines, of such mixed widths and cutoffs, that every buffer fills.
#[test]
fn a_crowded_list_is_right_too() {
    let random = &mut Rng::with_seed(14);
    let line = |_| {
        let (center, lorentz_hwhm) = (8.0 + random.f64(), log_uniform(random, -3.0, 1.0));
        let line = Line { center, strength: random.f64(), doppler_hwhm: 1e-4, lorentz_hwhm, mixing: 0.0 };
        (line, 2.0 + random.f64(), Collisions::default())
    };
    let lines: Vec<_> = (0..150_000).map(line).collect();
    let grid: Vec<_> = (0..24).map(|j| 5.0 + 0.3 * f64::from(j)).collect();
    for has_cutoffs in [false, true] {
        let (lines, grid, cutoff) = (lines.clone(), grid.clone(), if has_cutoffs { 9.0 } else { 2.0 });
        let problem =
            Problem { lines, grid, cutoff, has_cutoffs, subtract_pedestal: has_cutoffs, ..Problem::default() };
        let (mut errors, digits) = (Errors::default(), Digits::clamped(9));
        for (got, (truth, size, _)) in problem.sum(&problem.grid, digits, 2, false).into_iter().zip(problem.direct()) {
            errors.check::<f64>("crowded", got, truth, epsilon(digits) * size, has_cutoffs);
        }
        errors.finish();
        taking(&["split", "far multipole"], || assert_same_bits_however_summed(1, &problem));
    }
}

/// On every backend, `checked` makes a problem from each seed and checks its values. The problem that it returns, whose
/// grid may be in any order, must then have the same bits however it is summed.
fn check_and_keep_bits(seeds: u64, checked: impl Fn(u64, &mut Errors) -> Problem) {
    let printed = on_every_backend(|| {
        let (mut errors, mut digest) = (Errors::default(), 0u64);
        for seed in 0..seeds {
            let mut problem = checked(seed, &mut errors);
            problem.grid.sort_by(f64::total_cmp);
            digest = digest.wrapping_add(assert_same_bits_however_summed(seed, &problem));
        }
        errors.finish();
        println!("\ndigest {digest}");
    });
    assert_same_digests(&printed);
}

/// Lists that are long and close enough for near multipoles, on grids fine enough for threads.
#[test]
fn near_multipoles_are_right_and_keep_their_bits() {
    check_and_keep_bits(if emulator().is_some() { 4 } else { 12 }, |seed, errors| {
        let random = &mut Rng::with_seed(seed);
        let (pressure, mixing) = ([1.0, 0.1, 1e-3, 1e-7][seed as usize % 4], pick(random, &[0.0, 0.0, 2.5]));
        let line = |_| {
            // Half of them crowd towards a band head.
            let center = if random.bool() { 3.0 * random.f64() - 1.0 } else { 1.0 - random.f64().powi(4) };
            let (strength, doppler_hwhm) = (log_uniform(random, -12.0, 0.0), 0.004 * pick(random, &[1.0, 1.0, 0.8]));
            let (lorentz_hwhm, mixing) = (pressure * (0.03 + 0.07 * random.f64()), mixing * (random.f64() - 0.5));
            (Line { center, strength, doppler_hwhm, lorentz_hwhm, mixing }, f64::INFINITY, Collisions::default())
        };
        let lines = (0..if seed % 3 == 2 { 6000 } else { 20_000 }).map(line).collect();
        let mut grid: Vec<_> = (0..30).map(|_| 6.0 * random.f64() - 2.5).collect();
        grid.sort_by(f64::total_cmp);
        let segments =
            [(0.7, 1.0, 0.3), (2.1, 0.5, -0.1)].map(|(offset, factor, decay)| WingSegment { offset, factor, decay });
        let (wing, cutoff) = (
            segments[..random.usize(..3)].to_vec(),
            pick(random, &[1.3, 2.9, f64::INFINITY]).min(if seed % 2 == 0 { 99.0 } else { 2.9 }),
        );
        let mut problem = Problem {
            lines,
            wing,
            grid,
            cutoff,
            is_derivative: seed % 3 == 2,
            subtract_pedestal: random.bool(),
            ..Problem::default()
        };
        taking(&["near multipole", "far multipole"], || problem.check("near multipoles", seed, &[4, 6, 9, 12], errors));
        problem.grid.extend((0..3000).map(|j| 0.002 * f64::from(j) - 2.5));
        problem
    });
}

/// Their edge cells are of low order, and the grids have from no point to hundreds between one edge and the next.
#[test]
fn long_lists_end_exactly_and_keep_their_bits() {
    check_and_keep_bits(if emulator().is_some() { 3 } else { 12 }, |seed, errors| {
        let random = &mut Rng::with_seed(seed);
        let (cutoff, mixing) = (22.0 + 20.0 * random.f64(), pick(random, &[0.0, 0.0, 0.5]));
        let line = |_| {
            let (center, strength) = (3.0 * random.f64(), log_uniform(random, -3.0, 0.0));
            let (doppler_hwhm, lorentz_hwhm) = (pick(random, &[0.002, 0.003]), 0.03 + 0.07 * random.f64());
            (Line { center, strength, doppler_hwhm, lorentz_hwhm, mixing }, f64::INFINITY, Collisions::default())
        };
        let lines: Vec<_> = (0..1500).map(line).collect();
        let ends = lines[..8].iter().flat_map(|line| [line.0.center - cutoff, line.0.center + cutoff]);
        let mut grid: Vec<_> = ends.flat_map(|end| [end.next_down(), end, end.next_up()]).collect();
        grid.sort_by(f64::total_cmp);
        let (is_derivative, subtract_pedestal) = (seed % 3 == 2, random.bool());
        let mut problem = Problem { lines, grid, cutoff, is_derivative, subtract_pedestal, ..Problem::default() };
        taking(&["low-order edge cell"], || problem.check("long lists", seed, &[4, 6, 9, 13], errors));
        let count = pick(random, &[2000, 30_000]);
        let offsets = (0..count).map(|j| 3.0 * f64::from(j) / f64::from(count));
        problem.grid.extend(offsets.flat_map(|offset| [offset - cutoff, offset + cutoff]));
        problem
    });
}

/// Such cutoffs differ little between neighbours, but for a rare line that reaches as far as any does.
#[test]
fn cutoffs_that_grow_along_the_axis_are_exact_and_keep_their_bits() {
    let mut errors = Errors::default();
    for seed in 0..if emulator().is_some() { 4 } else { 40 } {
        let random = &mut Rng::with_seed(seed);
        let (longest, scatter) = (pick(random, &[1.0, 1.01, 1.6]), pick(random, &[0.0, 0.003, 0.05]));
        let line = |_| {
            let center = (40.0 * random.f64() * 1024.0).round() / 1024.0 - 20.0;
            let (strength, lorentz_hwhm) = (log_uniform(random, -3.0, 0.0), 0.002 * (1.0 + random.f64()));
            let part = if random.u8(..) == 0 { 1.0 } else { (0.8 + 0.01 * center) * (1.0 - scatter * random.f64()) };
            let line = Line { center, strength, doppler_hwhm: 0.001, lorentz_hwhm, mixing: 0.0 };
            (line, longest * part, Collisions::default())
        };
        let lines: Vec<_> = (0..2000).map(line).collect();
        let chosen = lines.iter().enumerate().filter(|(index, (_, cutoff, _))| *index < 20 || *cutoff == longest);
        let ends = chosen.flat_map(|(_, (line, cutoff, _))| [line.center - cutoff, line.center + cutoff]);
        let mut grid: Vec<_> = ends.flat_map(|end| [end.next_down(), end, end.next_up()]).collect();
        grid.sort_by(f64::total_cmp);
        // The second segment starts beyond the cutoffs of the lower lines.
        let segments = [0.3, 0.8].map(|part| WingSegment { offset: part * longest, factor: part, decay: 0.2 });
        let (wing, subtract_pedestal) = (segments[..random.usize(..3)].to_vec(), random.bool());
        let problem =
            Problem { lines, wing, grid, cutoff: 9.0, has_cutoffs: true, subtract_pedestal, ..Problem::default() };
        taking(&["blocks", "unsorted edges"], || problem.check("growing cutoffs", seed, &[4, 6, 12], &mut errors));
        assert_same_bits_however_summed(seed, &problem);
    }
    errors.finish();
}

/// Δ₂ gives a line a tail on one side, which may be a large part of its cutoff.
#[test]
fn a_line_with_a_long_tail_is_right() {
    let mut errors = Errors::default();
    for seed in 0..if emulator().is_some() { 20 } else { 200 } {
        let random = &mut Rng::with_seed(seed);
        let (lorentz_hwhm, doppler_hwhm) = (0.03 + 0.07 * random.f64(), log_uniform(random, -3.0, -1.0));
        let line = Line { center: random.f64(), strength: 1.0, doppler_hwhm, lorentz_hwhm, mixing: 0.0 };
        let [shift, gamma2, nu_re] = [-0.1, pick(random, &[0.0, 0.03, 0.1]), pick(random, &[0.0, 0.3])];
        let delta2 = log_uniform(random, -0.7, 0.3) * pick(random, &[-1.0, 1.0]);
        let [shift, gamma2, delta2, nu_re] = [shift, gamma2, delta2, nu_re].map(|part| part * lorentz_hwhm);
        let collisions = Collisions { shift, gamma2, delta2, nu_re, ..Collisions::default() };
        let mut lines = vec![(Line { strength: 0.0, ..line }, f64::INFINITY, collisions); 9];
        lines[0].0 = line;
        let point = |_| line.center + log_uniform(random, -2.0, 1.5) * pick(random, &[-1.0, 1.0]);
        let mut grid: Vec<_> = (0..300).map(point).collect();
        grid.sort_by(f64::total_cmp);
        let cutoff = pick(random, &[10.0, 25.0, f64::INFINITY]);
        let problem = Problem { lines, grid, cutoff, has_collisions: true, ..Problem::default() };
        taking(&["near P2L"], || problem.check("collisions with a tail", seed, &[4, 6, 9], &mut errors));
    }
    errors.finish();
}
