//! A window: a slice of the grid with its sums, which one thread adds to.
//!
//! The sum must report the first element of the spectrum that ends up infinite or NaN. To *inspect* some sums is to
//! look for such an element. Each pass inspects the sums that it has just finished, while they are still in the cache.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::{search, threads, tuning::CHECKED_AHEAD};
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Mask, Pair, Vector, fetch};

pub struct Window<'a> {
    pub grid: &'a [f64],
    pub sums: &'a mut [f64],
    /// The index of the first point in the caller's grid.
    offset: usize,
    /// The least index in the caller's grid at which a sum was found to be infinite or NaN.
    pub overflow: Option<usize>,
    /// While every sum is to be inspected, this counts the sums from the start that have been.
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

    /// As [`Window::inspecting`], but `work` runs on slices of `points`. Each slice has `size` points, and the slices
    /// are [shared](threads::share) among threads.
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

    /// The first of `points` that is not below `middle`. It is quickest if that is half way through them.
    #[inline(always)]
    pub fn halve(&self, points: Range<usize>, middle: f64) -> usize {
        search::around(points.clone(), points.start + points.len() / 2, |j| self.grid[j] < middle)
    }

    /// The first of `points` that is not below `target`.
    #[inline(never)]
    pub fn first_from(&self, points: Range<usize>, target: f64) -> usize {
        self.find(points, target, |point| point < target)
    }

    /// The first of `points` whose offset from `center` is greater than `edge`. The offset is rounded as the caller's
    /// would be.
    #[inline(never)]
    pub fn first_beyond(&self, points: Range<usize>, center: f64, edge: f64) -> usize {
        self.find(points, center + edge, |point| point - center <= edge)
    }

    /// The first of `points` that fails `test`, given that the test starts to fail at about `target`. On an even grid
    /// the answer is found without a search.
    #[inline(always)]
    fn find(&self, points: Range<usize>, target: f64, test: impl Fn(f64) -> bool) -> usize {
        match self.grid[points.clone()] {
            ref few if few.len() <= 8 => points.start + few.iter().filter(|&&point| test(point)).count(),
            [first, ..] if !test(first) => points.start,
            [first, .., last] if !test(last) => {
                let guess = (target - first) / (last - first) * (points.len() - 1) as f64;
                search::around(points.clone(), (points.start + 1).wrapping_add(guess as u32 as usize), |j| {
                    test(self.grid[j])
                })
            }
            _ => points.end,
        }
    }

    /// Those of `points` that are within `distance` of some centre from `low` to `high`. The result is a valid range
    /// even if the grid does not ascend.
    #[inline(never)]
    pub fn within(&self, points: Range<usize>, [low, high]: [f64; 2], distance: f64) -> Range<usize> {
        let start = self.find(points.clone(), low - distance, |point| low - point > distance);
        start..self.find(start..points.end, high + distance, |point| point - high <= distance)
    }

    /// Joins the `next` points that were added to with the `pending` ones, so that lines that overlap are inspected
    /// once. If the two do not meet, the pending points are inspected now. It returns the points that are still pending.
    #[inline(always)]
    pub fn extend_or_inspect(&mut self, pending: Range<usize>, next: Range<usize>) -> Range<usize> {
        if next.is_empty() {
            pending
        } else if next.start <= pending.end && pending.start <= next.end {
            pending.start.min(next.start)..pending.end.max(next.end)
        } else {
            self.inspect(pending);
            next
        }
    }

    /// Notes the first of the sums at `points` that is infinite or NaN. Such a sum stays so, whatever is added later.
    /// If every sum is to be inspected, any that were skipped before `points` are inspected too.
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
        // The first loop has no early exit, so the compiler vectorises it. The second runs only if there is a fault.
        if !vectorised!(Register, |_vector| sums.iter().fold(true, |all, sum| all & sum.is_finite()))
            && let Some(index) = sums.iter().position(|sum| !sum.is_finite())
        {
            let index = self.offset + points.start + index;
            self.overflow = Some(self.overflow.map_or(index, |known| known.min(index)));
        }
    }

    /// Replaces the sums at `points` with `new(indices, grid, sums)`, a vector at a time. The last vector may be partly
    /// filled, and its spare lanes repeat a point.
    #[inline(always)]
    pub fn update<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        points: Range<usize>,
        mut new: impl FnMut(Range<usize>, V, V) -> V,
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

/// The index of the first point that is not finite, or is below the one before it. This runs at the speed of memory.
pub fn first_disorder(grid: &[f64]) -> Option<usize> {
    #[inline(always)]
    fn count_sound<V: Vector<Element = f64>>(vector: V, grid: &[f64]) -> usize {
        let mut sound = 1;
        while sound < grid.len() && grid.len() > V::LEN {
            // The last vector overlaps the one before it.
            let at = sound.min(grid.len() - V::LEN);
            for lane in (0..V::LEN).step_by(8) {
                fetch(grid.as_ptr().addr() + size_of::<f64>() * (at + lane + CHECKED_AHEAD));
            }
            let points = vector.load(&grid[at..]);
            if (!points.abs().lt(vector.lit(f64::INFINITY)) | points.lt(vector.load(&grid[at - 1..]))).any() {
                break;
            }
            sound = at + V::LEN;
        }
        sound
    }
    if !grid.first()?.is_finite() {
        return Some(0);
    }
    let sound = vectorised!(Narrow, |vector| count_sound(Pair(vector, vector), grid));
    (sound..grid.len()).find(|&j| !grid[j].is_finite() || grid[j] < grid[j - 1])
}
