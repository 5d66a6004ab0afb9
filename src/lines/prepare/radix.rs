//! A radix sort of integers that takes little memory.
//!
//! The integers are first divided in place into *piles* by their top bits. Each pile then fits in the cache, and is
//! sorted on its own. On ten million lines that pressure shifts have left nearly in order, the standard library's sort
//! made the whole sum a fifth slower.

use std::ops::Range;

use crate::error::Error;
use crate::lines::input::Input;
use crate::lines::memory::{filled, reserve};
use crate::lines::threads;
use crate::lines::tuning::{LEAST_SORTED, MOST_BUFFERED, MOST_PILE_BITS};

/// Sorts `keys`, which have no bit above `bits`, and calls `finish` on each sorted pile while it is in the cache. Keys
/// that differ only below `bits` are in the same pile. It gives up if the sum is stopped.
pub fn sort_integers(
    input: &Input,
    keys: &mut [u64],
    bits: Range<u32>,
    threads: usize,
    finish: impl Fn(&mut [u64]) + Sync,
) -> Result<(), Error> {
    // A pile has about a thousand keys, unless that would make too many piles.
    let pile_bits = (keys.len() / 1024).max(2).ilog2().min(MOST_PILE_BITS).min(bits.end - bits.start);
    let ends = divide(keys, Piles { start: 0, shift: bits.end - pile_bits, count: 1 << pile_bits })?;
    let lengths = ends.iter().scan(0, |start, &end| Some(end - std::mem::replace(start, end)));

    let (threads, mut rest) = (threads.min(keys.len() / LEAST_SORTED), keys);
    let longest = lengths.clone().max().unwrap_or(0).min(MOST_BUFFERED);
    let piles = lengths.map(|len| rest.split_off_mut(..len).unwrap_or_default());
    let sort_pile = |buffers: &mut Buffers, pile: &mut [u64]| {
        if !input.is_stopped() {
            buffers.sort(pile);
            finish(pile);
        }
    };
    threads::share(threads, piles, &mut Buffers::new(longest)?, || Buffers::new(longest).ok(), sort_pile);
    if input.is_stopped() { Err(Error::Stopped) } else { Ok(()) }
}

/// `count` equal ranges of keys, from `start` on. Each is 2 to the power `shift` long.
#[derive(Clone, Copy)]
struct Piles {
    start: u64,
    shift: u32,
    count: usize,
}

impl Piles {
    #[inline(always)]
    fn of(self, key: u64) -> usize {
        ((key - self.start) >> self.shift) as usize
    }

    /// Fills `starts` with the place at which each pile starts, once the keys are divided. It returns how many keys the
    /// largest pile has.
    fn find_starts(self, keys: &[u64], starts: &mut [usize]) -> usize {
        starts.fill(0);
        keys.iter().for_each(|&key| starts[self.of(key)] += 1);
        let (mut start, mut largest) = (0, 0);
        for entry in starts {
            let count = std::mem::replace(entry, start);
            (start, largest) = (start + count, largest.max(count));
        }
        largest
    }
}

/// Moves each key into its pile, in place, and returns where each pile ends.
fn divide(keys: &mut [u64], piles: Piles) -> Result<Vec<usize>, Error> {
    // For each pile, the first place that does not yet hold one of its own keys.
    let (mut next, mut ends) = (filled(piles.count, 0)?, reserve(piles.count)?);
    piles.find_starts(keys, &mut next);
    ends.extend(next[1..].iter().copied().chain([keys.len()]));
    // Each swap puts one key in its pile for good. The key that it displaces waits for the next round.
    while next != ends {
        for pile in 0..piles.count {
            for at in next[pile]..ends[pile] {
                let place = &mut next[piles.of(keys[at])];
                keys.swap(at, *place);
                *place += 1;
            }
        }
    }
    Ok(ends)
}

/// Room for one thread to sort a pile.
struct Buffers {
    keys: Vec<u64>,
    starts: Vec<usize>,
}

impl Buffers {
    fn new(longest: usize) -> Result<Self, Error> {
        Ok(Self { keys: filled(longest, 0)?, starts: filled(2 * longest, 0)? })
    }

    /// Divides the keys again, into about as many piles as there are keys. Few keys are then out of order, and an
    /// insertion sort moves those. If the keys are too many or too bunched for that, the standard library sorts them.
    fn sort(&mut self, keys: &mut [u64]) {
        const LARGEST_PILE: usize = 32;

        if !(2..=self.keys.len()).contains(&keys.len()) {
            return keys.sort_unstable();
        }
        let [least, greatest] = keys.iter().fold([u64::MAX, 0], |[low, high], &key| [low.min(key), high.max(key)]);
        let shift = (u64::BITS - (greatest - least).leading_zeros()).saturating_sub(keys.len().ilog2() + 1);
        let piles = Piles { start: least, shift, count: ((greatest - least) >> shift) as usize + 1 };
        let (starts, divided) = (&mut self.starts[..piles.count], &mut self.keys[..keys.len()]);
        if piles.find_starts(keys, starts) > LARGEST_PILE {
            return keys.sort_unstable();
        }
        for &key in &*keys {
            let place = &mut starts[piles.of(key)];
            divided[*place] = key;
            *place += 1;
        }
        for (mut at, &key) in divided.iter().enumerate() {
            while at > 0 && key < keys[at - 1] {
                keys[at] = keys[at - 1];
                at -= 1;
            }
            keys[at] = key;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lines::testing::input;

    #[test]
    fn it_agrees_with_the_standard_library() {
        let random = &mut fastrand::Rng::with_seed(13);
        // The keys are spread over all their bits, bunched towards zero, or all equal.
        let shapes: [fn(u64) -> u64; 3] = [|key| key, |key| key >> (key % 64), |_| u64::MAX];
        for (len, shape) in
            [2, 3, 1000, 50_000, MOST_BUFFERED + 1].into_iter().flat_map(|len| shapes.map(|shape| (len, shape)))
        {
            let mut keys: Vec<_> = (0..len).map(|_| shape(random.u64(..))).collect();
            let mut sorted = keys.clone();
            sorted.sort_unstable();
            sort_integers(&input(&[], 1.0), &mut keys, 20..64, 2, |pile| assert!(pile.is_sorted())).unwrap();
            assert!(keys == sorted, "{len} keys");
        }
    }
}
