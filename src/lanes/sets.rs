//! Sets of up to 64 numbers, with a bit for each.

use std::num::NonZero;

use super::Vector;

/// From the least up.
#[inline(always)]
pub fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let first = NonZero::new(set)?.trailing_zeros() as usize;
            set &= set - 1;
            Some(first)
        },
    )
}

/// Cuts `set` before each of `starts`.
#[inline(always)]
pub fn runs(mut set: u64, starts: u64) -> impl Iterator<Item = u64> {
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let later_starts = starts & !(set ^ set.wrapping_sub(1));
            let run = set & later_starts.wrapping_sub(1) & !later_starts;
            set ^= run;
            (run != 0).then_some(run)
        },
    )
}

/// The bits for the lanes of a vector that starts `at`.
#[inline(always)]
pub fn part<V: Vector>(_: V, set: u64, at: usize) -> u64 {
    set >> at & ((1 << V::LEN) - 1)
}
