//! The pass `sort`: puts a list of indices in the [order](Input::order) in which their lines are added.
//!
//! Comparing two lines reads memory all over the caller's array, which is slow. So each index is first made into a key,
//! whose high bits hold the line's centre, rounded. Sorting the keys [as integers](super::radix) leaves only the lines
//! whose rounded centres are equal to be compared in full.

use super::radix::sort_integers;
use super::survey::Census;
use crate::error::Error;
use crate::lanes::{greater, lesser};
use crate::lines::input::Input;
use crate::lines::routes;

/// `indices` must ascend, and `centers` bound the centres of their lines.
#[inline(never)]
pub fn sort(
    input: &Input,
    census: &Census,
    centers: [f64; 2],
    indices: &mut [u64],
    threads: usize,
) -> Result<(), Error> {
    if census.is_sorted || indices.len() < 2 {
        return Ok(());
    }
    if census.is_ascending {
        // Real lists are like this: in order, except for the lines that share a centre.
        routes::note("ties");
        let center = |index: u64| input.lines[index as usize].center;
        indices.chunk_by_mut(|&a, &b| center(a) == center(b)).for_each(|tie| sort_in_full(input, tie));
        return Ok(());
    }

    routes::note("sort");
    let keys = Keys::new(input.lines.len(), centers);
    for entry in &mut *indices {
        *entry = keys.of(*entry, input.lines[*entry as usize].center);
    }
    sort_integers(input, indices, keys.index_bits..keys.bits(), threads, |sorted| {
        for tie in sorted.chunk_by_mut(|&a, &b| keys.rounded_center(a) == keys.rounded_center(b)) {
            tie.iter_mut().for_each(|key| *key = keys.index(*key));
            sort_in_full(input, tie);
        }
    })
}

#[inline(always)]
fn sort_in_full(input: &Input, indices: &mut [u64]) {
    if indices.len() > 1 {
        indices.sort_unstable_by(|&a, &b| input.order(a as usize, b as usize));
    }
}

/// The format of a key: a line's index in the low bits, and its centre in the rest, as a number of steps from `first`.
#[derive(Clone, Copy)]
struct Keys {
    index_bits: u32,
    first: f64,
    steps_per_unit: f64,
    /// One less than a power of two, and below 2⁵².
    most_steps: u64,
}

impl Keys {
    /// For a list of this many `lines`, whose centres are from `first` to `last`.
    fn new(lines: usize, [first, last]: [f64; 2]) -> Self {
        let index_bits = usize::BITS - lines.leading_zeros();
        let most_steps = (u64::MAX >> index_bits).min((1 << 52) - 1);
        Self { index_bits, first, steps_per_unit: lesser(most_steps as f64 / (last - first), f64::MAX), most_steps }
    }

    /// How many bits a key may have.
    fn bits(self) -> u32 {
        self.index_bits + self.most_steps.count_ones()
    }

    /// A greater centre never gets fewer steps, even if a difference overflows.
    #[inline(always)]
    fn of(self, index: u64, center: f64) -> u64 {
        let steps = lesser(center - self.first, f64::MAX) * self.steps_per_unit;
        let steps = lesser(greater(steps, 0.0), self.most_steps as f64);
        // Adding 2⁵² rounds a smaller number to a whole one, and leaves that in the low bits.
        let rounded = (steps + (1u64 << 52) as f64).to_bits() & self.most_steps;
        rounded << self.index_bits | index
    }

    #[inline(always)]
    fn index(self, key: u64) -> u64 {
        key & !(u64::MAX << self.index_bits)
    }

    #[inline(always)]
    fn rounded_center(self, key: u64) -> u64 {
        key >> self.index_bits
    }
}
