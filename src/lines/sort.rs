//! Sorting lines by their centres, in less time than summing them takes.

use std::cmp::Ordering;

use super::{reserve, threads};
use crate::error::Error;

/// Few enough that the ends of all the buckets stay in the cache while they are filled.
const MOST_BUCKETS: usize = 1024;
/// The most items that are spread over buckets a second time, through a buffer.
const MOST_BUFFERED: usize = 8192;
/// The fewest items worth another thread.
const LEAST_SHARE: usize = 8192;

/// Equal buckets between two centres. Their order is that of the centres, whatever the range.
#[derive(Clone, Copy)]
struct Buckets {
    start: f64,
    scale: f64,
    count: usize,
}

impl Buckets {
    fn new([start, end]: [f64; 2], count: usize) -> Self {
        Self { start, scale: (count as f64 / (end - start)).min(f64::MAX), count }
    }

    #[inline(always)]
    fn of(self, center: f64) -> usize {
        let place = (center - self.start).min(f64::MAX) * self.scale;
        (place as u32 as usize).min(self.count - 1)
    }

    /// Copies `items` into `to`, bucket by bucket. `ends` receives where each bucket ends.
    fn spread<T: Copy>(
        self,
        items: impl Iterator<Item = T> + Clone,
        center: impl Fn(&T) -> f64,
        ends: &mut Vec<usize>,
        to: &mut Vec<T>,
    ) -> Result<(), Error> {
        ends.clear();
        ends.resize(self.count, 0);
        items.clone().for_each(|item| ends[self.of(center(&item))] += 1);
        let total = ends.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        to.clear();
        to.try_reserve_exact(total).map_err(|_| Error::OutOfMemory)?;
        let room = to.spare_capacity_mut();
        items.for_each(|item| {
            let end = &mut ends[self.of(center(&item))];
            room[*end].write(item);
            *end += 1;
        });
        // SAFETY: the second pass met the items that the first one counted, so it filled every place.
        unsafe { to.set_len(total) };
        Ok(())
    }
}

/// `items` in `order`, which must go by `center` first. `range` holds the centres, and there are at most `count`.
pub fn sorted<T: Copy + Send>(
    items: impl Iterator<Item = T> + Clone,
    count: usize,
    range: [f64; 2],
    threads: usize,
    center: impl Fn(&T) -> f64 + Sync,
    order: impl Fn(&T, &T) -> Ordering + Sync,
) -> Result<Vec<T>, Error> {
    let coarse = Buckets::new(range, (count / 1024).clamp(1, MOST_BUCKETS));
    let (mut ends, mut all) = (reserve(coarse.count)?, Vec::new());
    coarse.spread(items, &center, &mut ends, &mut all)?;

    let mut unsorted = (0, &mut all[..]);
    let buckets = ends.iter().map(|&end| {
        let bucket = unsorted.1.split_off_mut(..end - unsorted.0).unwrap_or_default();
        unsorted.0 = end;
        bucket
    });
    let room = count.min(MOST_BUFFERED);
    let new_buffers = || Some((reserve(room).ok()?, reserve(room).ok()?));
    let mut buffers = new_buffers().ok_or(Error::OutOfMemory)?;
    threads::share(threads.min(count / LEAST_SHARE), buckets, &mut buffers, new_buffers, |(ends, buffer), bucket| {
        let extent = |[low, high]: [f64; 2], item: &T| [low.min(center(item)), high.max(center(item))];
        let fine = Buckets::new(bucket.iter().fold([f64::MAX, f64::MIN], extent), bucket.len());
        // With a bucket for each item, few are left out of order, unless the centres crowd together.
        if (1..=room).contains(&bucket.len())
            && fine.spread(bucket.iter().copied(), &center, ends, buffer).is_ok()
            && ends[0] <= 16
            && ends.is_sorted_by(|start, end| end - start <= 16)
        {
            insert_each(buffer, bucket, &order);
        } else {
            bucket.sort_unstable_by(&order);
        }
    });
    Ok(all)
}

/// Insertion sort, from `items` into `to`.
fn insert_each<T: Copy>(items: &[T], to: &mut [T], order: impl Fn(&T, &T) -> Ordering) {
    for (mut place, item) in items.iter().enumerate() {
        while place > 0 && order(item, &to[place - 1]).is_lt() {
            to[place] = to[place - 1];
            place -= 1;
        }
        to[place] = *item;
    }
}
