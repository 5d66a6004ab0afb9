//! Groups of neighbouring Voigt lines, which distant boxes take by their [moments](crate::kernels::moments).

use std::f64::consts::{FRAC_1_PI, LN_2};
use std::ops::Range;

use super::cell::Cell;
use super::{Line, reserve, threads};
use crate::error::Error;
use crate::kernels::moments::{self, LEAST_RADII, MOST_MOMENTS};
use crate::lanes::backend::{self, Job};
use crate::lanes::{Complex, Pair, Vector, greater};

/// The lines in a group. A group costs about as much as one or two of them.
pub const SIZE: usize = 32;
/// The groups in a thread's task.
const SHARE: usize = 512;

#[derive(Default)]
pub struct Groups {
    /// The list's first line that starts a group.
    first: usize,
    /// For each group its midpoint, its radius and its moments.
    records: Vec<f64>,
    stride: usize,
}

pub struct Group<'a> {
    pub middle: f64,
    pub radius: f64,
    pub moments: &'a [f64],
}

impl Groups {
    /// `dropped` lines came before `lines`. They count, so that the grid has no say in where groups begin.
    pub fn new(lines: &[Line], dropped: usize, digits: usize, threads: usize) -> Result<Self, Error> {
        let (first, stride) = (dropped.wrapping_neg() % SIZE, 2 + moments::count(digits));
        let (lines, _) = lines.get(first..).unwrap_or_default().as_chunks();
        let mut records = reserve(lines.len() * stride)?;
        records.resize(lines.len() * stride, 0.0);
        let tasks = lines.chunks(SHARE).zip(records.chunks_mut(SHARE * stride));
        threads::share(
            threads,
            tasks,
            &mut (),
            || Some(()),
            |(), (lines, records)| backend::run(Expand { lines, records, stride }),
        );
        Ok(Self { first, records, stride })
    }

    /// The first whole group in `run` that is far enough from `cell`, and the index of its first line.
    #[inline(always)]
    pub fn next(&self, run: Range<usize>, cell: Cell) -> Option<(usize, Group<'_>)> {
        let mut number = run.start.saturating_sub(self.first).div_ceil(SIZE);
        while self.first + (number + 1) * SIZE <= run.end {
            let [middle, radius, moments @ ..] = self.records.get(number * self.stride..(number + 1) * self.stride)?
            else {
                return None;
            };
            if cell.distance(*middle) >= LEAST_RADII * radius {
                return Some((self.first + number * SIZE, Group { middle: *middle, radius: *radius, moments }));
            }
            number += 1;
        }
        None
    }
}

struct Expand<'a> {
    lines: &'a [[Line; SIZE]],
    records: &'a mut [f64],
    stride: usize,
}

impl Job<f64> for Expand<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector<Element = f64>>(self, token: V::Token) {
        Pair::<V>::enable(
            token,
            #[inline(always)]
            |vector| {
                for (groups, records) in
                    self.lines.chunks(2 * V::LEN).zip(self.records.chunks_mut(2 * V::LEN * self.stride))
                {
                    expand(vector, groups, records, self.stride);
                }
            },
        );
    }
}

/// Each lane takes a group, so that every backend adds the lines in the same order.
#[inline(always)]
fn expand<V: Vector<Element = f64>>(vector: V, groups: &[[Line; SIZE]], records: &mut [f64], stride: usize) {
    const LANES: usize = 16;
    let count = (stride - 2).min(MOST_MOMENTS);
    let (mut middles, mut scales) = ([0.0; LANES], [1.0; LANES]);
    for (lane, (lines, record)) in groups.iter().zip(records.chunks_mut(stride)).enumerate() {
        let (mut gamma, mut doppler) = (0.0, 0.0);
        for line in lines {
            (gamma, doppler) = (greater(gamma, line.lorentz_hwhm), greater(doppler, line.doppler_hwhm));
        }
        let middle = (lines[0].center + lines[SIZE - 1].center) / 2.0;
        let half_span = greater(middle - lines[0].center, lines[SIZE - 1].center - middle);
        let radius = (half_span * half_span + gamma * gamma).sqrt() + doppler * (count as f64 / 2.0 / LN_2).sqrt();
        (record[0], record[1], middles[lane], scales[lane]) = (middle, radius, middle, 1.0 / radius);
    }

    let (middle, scale, mut sums) = (vector.load(&middles), vector.load(&scales), [vector.lit(0.0); MOST_MOMENTS]);
    // Two lines are read ahead, so that a load need not wait for the stores that it spans.
    let mut fields = [[[0.0; LANES]; 5]; 2];
    for next in 0..=SIZE {
        for (lane, line) in groups.iter().filter_map(|lines| lines.get(next)).enumerate().take(V::LEN) {
            for (field, value) in fields[next % 2].iter_mut().zip(line.fields()) {
                field[lane] = value;
            }
        }
        if next > 0 {
            let [center, strength, doppler, gamma, mixing] = &fields[(next - 1) % 2];
            let (area, doppler) =
                (vector.load(strength) * (scale * scale.lit(FRAC_1_PI)), vector.load(doppler) * scale);
            let zeta = Complex::new(vector.load(center) - middle, -vector.load(gamma)).scale(scale);
            let first = Complex::new(area * vector.load(mixing), area);
            moments::add_line(first, zeta, doppler * doppler * scale.lit(0.5 / LN_2), &mut sums[..count]);
        }
    }
    for (k, sum) in sums[..count].iter().enumerate() {
        sum.store(&mut middles);
        records.chunks_mut(stride).zip(&middles).for_each(|(record, moment)| record[2 + k] = *moment);
    }
}
