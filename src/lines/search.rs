//! Finding where a sorted run passes from one side of a test to the other. In disorder, any place may come out.

use std::ops::Range;

/// The first place in `range` that fails `test`, or the end of the range.
#[inline(always)]
pub fn bisect(Range { mut start, end }: Range<usize>, test: impl Fn(usize) -> bool) -> usize {
    if start >= end {
        return start;
    }
    let mut len = end - start;
    while len > 1 {
        let middle = start + len / 2;
        start = std::hint::select_unpredictable(test(middle), middle, start);
        len -= len / 2;
    }
    start + usize::from(test(start))
}

/// The same, where the place is likely to be near the start.
#[inline(always)]
pub fn gallop(Range { mut start, end }: Range<usize>, test: impl Fn(usize) -> bool) -> usize {
    let mut stride = 8;
    while start + stride < end && test(start + stride) {
        (start, stride) = (start + stride, 4 * stride);
    }
    bisect(start..end.min(start + stride), test)
}

/// The same, where the place is likely to be at `guess` or next to it.
#[inline(always)]
pub fn around(range: Range<usize>, guess: usize, test: impl Fn(usize) -> bool) -> usize {
    if range.start + 2 <= guess && guess.saturating_add(1) < range.end && test(guess - 2) && !test(guess + 1) {
        return guess - 1 + usize::from(test(guess - 1)) + usize::from(test(guess));
    }
    bisect(range, test)
}

/// It makes a number of steps positive, so that a conversion rounds it down.
const BIAS: f64 = 1048576.0;

/// Some points, for many searches. Where they are nearly even, a search takes no more than a product.
pub struct Ruler {
    points: Range<usize>,
    first: f64,
    over_step: f64,
    /// Otherwise a guess is corrected once.
    is_even: bool,
}

impl Ruler {
    pub fn new(grid: &[f64], points: Range<usize>) -> Self {
        let own @ &[first, .., last] = &grid[points.clone()] else {
            return Self { points, first: 0.0, over_step: 0.0, is_even: true };
        };
        let (over_step, middle) = ((own.len() - 1) as f64 / (last - first), own.len() / 2);
        Self { points, first, over_step, is_even: ((own[middle] - first) * over_step - middle as f64).abs() < 0.01 }
    }

    /// The first of the points that is not below `target`.
    #[inline(always)]
    pub fn reaching(&self, grid: &[f64], target: f64) -> usize {
        // A point that is on the target must not count as below it, however this rounds.
        let steps = |from: f64| ((target - from) * self.over_step + (BIAS + 0.999_999)) as u32 as usize;
        let mut guess = (self.points.start + steps(self.first)).wrapping_sub(BIAS as usize);
        if !self.is_even
            && let Some(&point) = grid.get(guess)
        {
            guess = (guess + steps(point)).wrapping_sub(BIAS as usize);
        }
        match grid.get(guess.wrapping_sub(1)..) {
            Some(&[below, above, ..]) if below < target && target <= above => guess,
            _ => around(self.points.clone(), guess, |j| grid[j] < target),
        }
    }
}
