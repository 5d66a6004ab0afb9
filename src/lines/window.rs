//! A stretch of the grid, with its sums.

use std::hint::cold_path;
use std::ops::Range;

use crate::lanes::backend::{self, Job};
use crate::lanes::{Lanes, Mask, Pair, Vector, load_up_to, store_up_to};

pub struct Window<'a> {
    pub grid: &'a [f64],
    pub sums: &'a mut [f64],
    /// The index of the first point in the caller's grid.
    offset: usize,
}

impl<'a> Window<'a> {
    pub fn new(grid: &'a [f64], sums: &'a mut [f64]) -> Self {
        Self { grid, sums, offset: 0 }
    }

    #[inline(always)]
    pub fn part(&mut self, points: Range<usize>) -> Window<'_> {
        Window { grid: &self.grid[points.clone()], offset: self.offset + points.start, sums: &mut self.sums[points] }
    }

    pub fn slices(self, size: usize) -> impl Iterator<Item = Self> {
        let slices = self.grid.chunks(size).zip(self.sums.chunks_mut(size)).enumerate();
        slices.map(move |(number, (grid, sums))| Self { grid, sums, offset: self.offset + number * size })
    }

    /// The points within `distance` of a centre from `low` to `high`. It is a range even if the grid is in disorder.
    #[inline(always)]
    pub fn within(&self, low: f64, high: f64, distance: f64) -> Range<usize> {
        let start = leading(self.grid, |&point| low - point > distance);
        start..start + leading(&self.grid[start..], |&point| point - high <= distance)
    }

    /// The index in the caller's grid of the first sum that is not finite.
    pub fn first_overflow(&self) -> Option<usize> {
        first_fault(self.sums, None).map(|index| self.offset + index)
    }

    /// Replaces the sums at `points` with `new(grid, sums)`, a vector at a time from the point `from` on. A vector
    /// may take in other points of the window, which keep their sums.
    #[inline(always)]
    pub fn update<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        points: Range<usize>,
        from: usize,
        mut new: impl FnMut(V, V) -> V,
    ) {
        let (len, mut at) = (self.grid.len(), from);
        let (grid, all_sums) = (self.grid, &mut self.sums[..len]);
        while at < points.end.min(len) {
            let lanes = if at + V::LEN <= len {
                at..at + V::LEN
            } else {
                cold_path();
                at..len
            };
            let old = load_up_to(vector, &all_sums[lanes.clone()]);
            let mut sums = new(load_up_to(vector, &grid[lanes.clone()]), old);
            if at < points.start || at + V::LEN > points.end {
                let wanted = ((1 << V::LEN.min(points.end - at)) - 1) & (u64::MAX << points.start.saturating_sub(at));
                sums = V::select(vector.mask_from_bits(wanted), sums, old);
            }
            store_up_to(sums, &mut all_sums[lanes]);
            at += V::LEN;
        }
    }
}

/// How many of the first points pass a test that the rest fail. Most such ranges are all of a slice or none of it.
#[inline(always)]
pub fn leading<T>(points: &[T], test: impl Fn(&T) -> bool) -> usize {
    match points {
        [first, ..] if !test(first) => 0,
        [.., last] if test(last) => points.len(),
        _ => points.partition_point(test),
    }
}

/// The first point that is not finite, or is below the one before it.
pub fn first_disorder(grid: &[f64]) -> Option<usize> {
    let (first, others) = grid.split_first()?;
    if first.is_finite() { first_fault(others, Some(grid)).map(|index| index + 1) } else { Some(0) }
}

/// The first of `values` that is not finite, or is below its number in `floors`. This runs at the speed of memory.
fn first_fault(values: &[f64], floors: Option<&[f64]>) -> Option<usize> {
    struct CountSound<'a>(&'a [f64], &'a [f64]);

    impl Job<f64> for CountSound<'_> {
        type Output = usize;

        #[inline(always)]
        fn run<V: Vector<Element = f64>>(self, token: V::Token) -> usize {
            Pair::<Pair<V>>::enable(
                token,
                #[inline(always)]
                |vector| {
                    let (len, mut sound) = (Pair::<Pair<V>>::LEN, 0);
                    for (values, floors) in self.0.chunks_exact(len).zip(self.1.chunks_exact(len)) {
                        let values = vector.load(values);
                        if (!values.abs().lt(vector.lit(f64::INFINITY)) | values.lt(vector.load(floors))).any() {
                            break;
                        }
                        sound += len;
                    }
                    sound
                },
            )
        }
    }

    let floors = floors.unwrap_or(values);
    (backend::run(CountSound(values, floors))..values.len()).find(|&j| !values[j].is_finite() || values[j] < floors[j])
}
