//! The pass `sort`: putting the lines near the grid in order, without copying them.
//!
//! A key holds a line's index in its low bits, and its centre, rounded, in the rest. The keys are spread over coarse
//! buckets, then each of those over fine ones, and the few that are still out of order are moved one by one.

use std::cmp::Ordering;
use std::ops::Range;

use super::members::Members;
use super::survey::Census;
use crate::error::Error;
use crate::lanes::{greater, lesser};
use crate::lines::input::Input;
use crate::lines::kinds::Kind;
use crate::lines::memory::{filled, reserve};
use crate::lines::routes;
use crate::lines::threads;
use crate::lines::tuning::{LEAST_SORTED, MOST_BUCKET_BITS, MOST_BUFFERED};

/// Only the lines within `margin` of `span` are kept. A list that was sorted keeps those of other kinds too.
pub fn sort<K: Kind>(
    input: &Input,
    census: &Census,
    [low, high]: [f64; 2],
    margin: f64,
    threads: usize,
) -> Result<Members, Error> {
    let lines = input.lines;
    let (is_below, is_above) = (move |center: f64| low - center > margin, move |center: f64| center - high > margin);
    if census.is_ascending {
        let start = lines.partition_point(|line| is_below(line.center));
        let near = start..start + lines[start..].partition_point(|line| !is_above(line.center));
        return if census.is_sorted { Ok(Members::run(near)) } else { sort_ties::<K>(input, near) };
    }

    routes::note("sort");
    let [first, last] = census.centers;
    let (first, last) = (greater(low - margin, first), lesser(high + margin, last));
    let index_bits = usize::BITS - lines.len().leading_zeros();
    let most = (u64::MAX >> index_bits).min((1 << 52) - 1);
    let scale = lesser(most as f64 / (last - first), f64::MAX);
    let own = *input;
    let keys = lines.iter().enumerate().filter_map(
        #[inline(always)]
        move |(index, line)| {
            let is_kept = K::takes(&own, index) & !is_below(line.center) & !is_above(line.center);
            let rounded = lesser(greater(lesser(line.center - first, f64::MAX) * scale, 0.0), most as f64);
            // Added to 2⁵², a smaller number is rounded into the low bits.
            let rounded = (rounded + (1u64 << 52) as f64).to_bits() & most;
            is_kept.then_some(rounded << index_bits | index as u64)
        },
    );

    let bucket_bits = index_bits.saturating_sub(10).min(MOST_BUCKET_BITS);
    let coarse = Buckets::new([0, most << index_bits], bucket_bits, index_bits);
    let (mut ends, mut all) = (reserve(coarse.count)?, Vec::new());
    coarse.spread(keys, &mut ends, &mut all)?;
    sort_buckets(Keys { input, index_bits }, all, &ends, threads)
}

/// The meaning of the keys.
#[derive(Clone, Copy)]
struct Keys<'a> {
    input: &'a Input<'a>,
    index_bits: u32,
}

impl Keys<'_> {
    #[inline(always)]
    fn index(self, key: u64) -> usize {
        (key & !(u64::MAX << self.index_bits)) as usize
    }

    #[inline(always)]
    fn order(self, a: u64, b: u64) -> Ordering {
        if (a ^ b) >> self.index_bits != 0 { a.cmp(&b) } else { self.input.order(self.index(a), self.index(b)) }
    }

    #[inline(never)]
    fn sort(self, keys: &mut [u64]) {
        keys.sort_unstable_by(|&a, &b| self.order(a, b));
    }
}

/// Sorts the keys of each coarse bucket, given where those end.
#[inline(never)]
fn sort_buckets(keys: Keys, mut all: Vec<u64>, ends: &[usize], threads: usize) -> Result<Members, Error> {
    let input = keys.input;
    let mut unsorted = (0, &mut all[..]);
    let buckets = ends.iter().map(|&end| {
        let bucket = unsorted.1.split_off_mut(..end - unsorted.0).unwrap_or_default();
        unsorted.0 = end;
        bucket
    });
    let room = ends.iter().zip(&ends[1..]).map(|(start, end)| end - start).fold(ends[0], usize::max).min(MOST_BUFFERED);
    let new_buffers = || Some((filled(2 * room, 0).ok()?, reserve(room).ok()?));
    let mut buffers = new_buffers().ok_or(Error::OutOfMemory)?;
    threads::share(
        threads.min(input.lines.len() / LEAST_SORTED),
        buckets,
        &mut buffers,
        new_buffers,
        |buffers, bucket| {
            if !input.is_stopped() {
                sort_bucket(keys, bucket, buffers);
            }
            bucket.iter_mut().for_each(|key| *key = keys.index(*key) as u64);
        },
    );
    if input.is_stopped() { Err(Error::Stopped) } else { Ok(Members::Listed(all)) }
}

/// Real lists come in order, but for the lines that share a centre.
fn sort_ties<K: Kind>(input: &Input, near: Range<usize>) -> Result<Members, Error> {
    routes::note("ties");
    let mut indices = reserve(near.len())?;
    indices.extend(near.filter(|&index| K::takes(input, index)).map(|index| index as u64));
    let center = |index: u64| input.lines[index as usize].center;
    for tie in indices.chunk_by_mut(|&a, &b| center(a) == center(b)) {
        if tie.len() > 1 {
            // An index is a key whose centre is rounded to nothing.
            Keys { input, index_bits: u64::BITS - 1 }.sort(tie);
        }
    }
    Ok(Members::Listed(indices))
}

fn sort_bucket(keys: Keys, bucket: &mut [u64], (ends, buffer): &mut (Vec<usize>, Vec<u64>)) {
    if (2..=buffer.capacity()).contains(&bucket.len()) {
        let extent = bucket.iter().fold([u64::MAX, 0], |[low, high], &key| [low.min(key), high.max(key)]);
        let fine = Buckets::new(extent, bucket.len().ilog2() + 1, keys.index_bits);
        // With a bucket for each key, few are left out of order, unless the centres crowd together.
        if fine.spread(bucket.iter().copied(), ends, buffer).is_ok()
            && ends[0] < 32
            && ends.iter().zip(&ends[1..]).fold(0, |all, (start, end)| all | (end - start)) < 32
        {
            return insert_each(keys, buffer, bucket);
        }
    }
    keys.sort(bucket);
}

/// Equal buckets over a range of keys.
#[derive(Clone, Copy)]
struct Buckets {
    start: u64,
    shift: u32,
    count: usize,
}

impl Buckets {
    /// There are at most 2^`bits`, or two. Keys that differ only in their `index_bits` share one.
    fn new([first, last]: [u64; 2], bits: u32, index_bits: u32) -> Self {
        let start = first >> index_bits << index_bits;
        let shift = (u64::BITS - (last - start).leading_zeros()).saturating_sub(bits.max(1)).max(index_bits);
        Self { start, shift, count: ((last - start) >> shift) as usize + 1 }
    }

    /// Copies `keys` into `to`, bucket by bucket. `ends` receives where each bucket ends.
    fn spread(
        self,
        keys: impl Iterator<Item = u64> + Clone,
        ends: &mut Vec<usize>,
        to: &mut Vec<u64>,
    ) -> Result<(), Error> {
        let bucket = move |key: u64| ((key - self.start) >> self.shift) as usize;
        ends.clear();
        ends.resize(self.count, 0);
        let ends = &mut ends[..];
        for key in keys.clone() {
            ends[bucket(key)] += 1;
        }
        let total = ends.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        to.clear();
        to.try_reserve_exact(total).map_err(|_| Error::OutOfMemory)?;
        let room = to.spare_capacity_mut();
        for key in keys {
            let end = &mut ends[bucket(key)];
            room[*end].write(key);
            *end += 1;
        }
        // SAFETY: the second pass met the keys that the first one counted, so it filled every place.
        unsafe { to.set_len(total) };
        Ok(())
    }
}

/// Insertion sort, from one slice into another.
fn insert_each(keys: Keys, from: &[u64], to: &mut [u64]) {
    for (mut at, key) in from.iter().enumerate() {
        while at > 0 && keys.order(*key, to[at - 1]).is_lt() {
            to[at] = to[at - 1];
            at -= 1;
        }
        to[at] = *key;
    }
}
