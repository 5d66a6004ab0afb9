//! A stretch of the grid, with its sums.

use std::hint::cold_path;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::{search, threads};
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Mask, Pair, Vector, load_up_to, store_up_to};

pub struct Window<'a> {
    pub grid: &'a [f64],
    pub sums: &'a mut [f64],
    /// The index of the first point in the caller's grid.
    offset: usize,
    /// The least such index at which a sum was found not finite.
    pub overflow: Option<usize>,
    /// If every sum must be inspected, how many of the first have been.
    inspected: Option<usize>,
}

impl<'a> Window<'a> {
    pub fn new(grid: &'a [f64], sums: &'a mut [f64]) -> Self {
        Self { grid, sums, offset: 0, overflow: None, inspected: None }
    }

    #[inline(always)]
    pub fn all(&self) -> Range<usize> {
        0..self.grid.len()
    }

    /// Runs `work`, which must inspect the sums that it adds to. With `inspects_all`, the others are inspected too.
    #[inline(always)]
    pub fn inspecting(&mut self, inspects_all: bool, work: impl FnOnce(&mut Self)) {
        self.inspected = inspects_all.then_some(0);
        work(self);
        if let Some(inspected) = self.inspected.take() {
            self.inspect(inspected..self.grid.len());
        }
    }

    /// The same on `points` alone, in slices of `size` that are [shared](threads::share) among threads.
    #[expect(clippy::too_many_arguments)]
    pub fn in_slices<State>(
        &mut self,
        points: Range<usize>,
        size: usize,
        threads: usize,
        inspects_all: bool,
        own: &mut State,
        new_state: impl Fn() -> Option<State> + Sync,
        work: impl Fn(&mut State, &mut Window) + Sync,
    ) {
        let (first, overflow) = (self.offset + points.start, AtomicUsize::new(self.overflow.unwrap_or(usize::MAX)));
        let slices = self.grid[points.clone()].chunks(size).zip(self.sums[points.clone()].chunks_mut(size)).enumerate();
        threads::share(threads, slices, own, new_state, |state, (number, (grid, sums))| {
            let mut slice = Window { offset: first + number * size, ..Window::new(grid, sums) };
            slice.inspecting(inspects_all, |slice| work(state, slice));
            overflow.fetch_min(slice.overflow.unwrap_or(usize::MAX), Relaxed);
        });
        self.overflow = Some(overflow.into_inner()).filter(|&index| index != usize::MAX);
        if inspects_all {
            self.inspect(0..points.start);
            self.inspect(points.end..self.grid.len());
        }
    }

    /// The first of `points` that is not below `middle`, which is likely to be half way through them.
    #[inline(always)]
    pub fn halve(&self, points: Range<usize>, middle: f64) -> usize {
        search::around(points.clone(), points.start + points.len() / 2, |j| self.grid[j] < middle)
    }

    /// The first of `points` that is not below `target`.
    #[inline(never)]
    pub fn reaching(&self, points: Range<usize>, target: f64) -> usize {
        self.find(points, target, |point| point < target)
    }

    /// The first of `points` whose offset from `center` is beyond `edge`.
    #[inline(never)]
    pub fn passing(&self, points: Range<usize>, center: f64, edge: f64) -> usize {
        self.find(points, center + edge, |point| point - center <= edge)
    }

    /// The first of `points` that fails `test`, which changes at about `target`. On an even grid that takes no search.
    #[inline(always)]
    fn find(&self, points: Range<usize>, target: f64, test: impl Fn(f64) -> bool) -> usize {
        match self.grid[points.clone()] {
            ref few if few.len() <= 8 => points.start + few.iter().filter(|&&point| test(point)).count(),
            [first, ..] if !test(first) => points.start,
            [first, .., last] if !test(last) => {
                let guess = (target - first) / (last - first) * (points.len() - 1) as f64;
                search::around(points.clone(), points.start + 1 + guess as u32 as usize, |j| test(self.grid[j]))
            }
            _ => points.end,
        }
    }

    /// Those of `points` within `distance` of a centre from `low` to `high`. It is a range even in disorder.
    #[inline(never)]
    pub fn within(&self, points: Range<usize>, [low, high]: [f64; 2], distance: f64) -> Range<usize> {
        let start = self.find(points.clone(), low - distance, |point| low - point > distance);
        start..self.find(start..points.end, high + distance, |point| point - high <= distance)
    }

    /// Both runs of points as one, if they meet. Otherwise the first is inspected.
    #[inline(always)]
    pub fn extend_or_inspect(&mut self, run: Range<usize>, next: Range<usize>) -> Range<usize> {
        if next.is_empty() {
            run
        } else if next.start <= run.end && run.start <= next.end {
            run.start.min(next.start)..run.end.max(next.end)
        } else {
            self.inspect(run);
            next
        }
    }

    /// Notes the first of the sums at `points` that is not finite. Such a sum stays so, whatever is added later.
    #[inline(never)]
    pub fn inspect(&mut self, mut points: Range<usize>) {
        if points.is_empty() {
            return;
        }
        if let Some(inspected) = &mut self.inspected {
            points.start = points.start.min(*inspected);
            *inspected = points.end.max(*inspected);
        }
        let sums = &self.sums[points.clone()];
        if let Some(index) = first_fault(sums, sums) {
            let index = self.offset + points.start + index;
            self.overflow = Some(self.overflow.map_or(index, |known| known.min(index)));
        }
    }

    /// Replaces the sums at `points` with `new(lanes, grid, sums)`, a vector at a time. The last vector may take in
    /// other points of the window, which keep their sums.
    #[inline(always)]
    pub fn update<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        points: Range<usize>,
        mut new: impl FnMut(Range<usize>, V, V) -> V,
    ) {
        let (len, mut at) = (self.grid.len(), points.start);
        let (grid, all_sums) = (self.grid, &mut self.sums[..len]);
        while at < points.end.min(len) {
            let lanes = if at + V::LEN <= len {
                at..at + V::LEN
            } else {
                cold_path();
                at..len
            };
            let old = load_up_to(vector, &all_sums[lanes.clone()]);
            let mut sums = new(lanes.clone(), load_up_to(vector, &grid[lanes.clone()]), old);
            if at + V::LEN > points.end {
                sums = V::select(vector.mask_from_bits((1 << (points.end - at)) - 1), sums, old);
            }
            store_up_to(sums, &mut all_sums[lanes]);
            at += V::LEN;
        }
    }

    /// The same for a short formula, which is worth a second copy for the last vector.
    #[inline(always)]
    pub fn update_briefly<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        points: Range<usize>,
        new: impl Fn(Range<usize>, V, V) -> V,
    ) {
        let (mut at, points) = (points.start, points.start..points.end.max(points.start));
        let (mut grid, mut sums) = (&self.grid[points.clone()], &mut self.sums[points]);
        while grid.len() >= V::LEN && sums.len() >= V::LEN {
            new(at..at + V::LEN, vector.load(grid), vector.load(sums)).store(sums);
            (at, grid, sums) = (at + V::LEN, &grid[V::LEN..], &mut sums[V::LEN..]);
        }
        if let [first, ..] = *grid {
            new(at..at + grid.len(), vector.splat(first).load_part(grid), vector.load_part(sums)).store_part(sums);
        }
    }
}

/// The first point that is not finite, or is below the one before it.
#[inline(always)]
pub fn first_disorder(grid: &[f64]) -> Option<usize> {
    let (first, others) = grid.split_first()?;
    if first.is_finite() { first_fault(others, grid).map(|index| index + 1) } else { Some(0) }
}

/// The first of `values` that is not finite, or is below its number in `floors`. This runs at the speed of memory.
fn first_fault(values: &[f64], floors: &[f64]) -> Option<usize> {
    #[inline(always)]
    fn count_sound<V: Vector<Element = f64>>(vector: V, values: &[f64], floors: &[f64]) -> usize {
        let mut sound = 0;
        while sound < values.len() && values.len() >= V::LEN {
            // The last vector overlaps the one before it.
            let at = sound.min(values.len() - V::LEN);
            let values = vector.load(&values[at..]);
            if (!values.abs().lt(vector.lit(f64::INFINITY)) | values.lt(vector.load(&floors[at..]))).any() {
                break;
            }
            sound = at + V::LEN;
        }
        sound
    }
    let sound = vectorised!(Narrow, |vector| count_sound(Pair(vector, vector), values, floors));
    (sound..values.len()).find(|&j| !values[j].is_finite() || values[j] < floors[j])
}
