//! Searches in sorted lists.
//!
//! Each finds the first index that fails a test, where all the indices before it pass. If the list is not sorted after
//! all, the answer means nothing, but is still an index of the list or its end.

use std::ops::Range;

/// The first index in the range that fails `test`, or the end of the range.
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

/// As [`bisect`], but quicker where the answer is near the start of the range.
#[inline(always)]
pub fn gallop(Range { mut start, end }: Range<usize>, test: impl Fn(usize) -> bool) -> usize {
    let mut stride = 8;
    while start + stride < end && test(start + stride) {
        (start, stride) = (start + stride, 4 * stride);
    }
    bisect(start..end.min(start + stride), test)
}

/// As [`bisect`], but quicker where the answer is a little above `last`, as it is for most searches of a series that
/// moves up a list.
#[inline(always)]
pub fn resume(range: Range<usize>, last: usize, test: impl Fn(usize) -> bool) -> usize {
    let last = last.min(range.end).max(range.start);
    if last == range.start || test(last - 1) {
        return gallop(last..range.end, test);
    }
    last - gallop(0..last - range.start, |back| !test(last - 1 - back))
}

/// As [`bisect`], but quicker where the answer is `guess` or next to it.
#[inline(always)]
pub fn around(range: Range<usize>, guess: usize, test: impl Fn(usize) -> bool) -> usize {
    if range.start + 2 <= guess && guess.saturating_add(1) < range.end && test(guess - 2) && !test(guess + 1) {
        return guess - 1 + usize::from(test(guess - 1)) + usize::from(test(guess));
    }
    bisect(range, test)
}

/// This is added to a number of steps to make it positive, so that converting it to an integer rounds it down. For a
/// target that is very far away the conversion saturates, and the guess then fails its check.
const BIAS: f64 = 1048576.0;

/// Some grid points that are to be searched many times. It guesses each answer from the mean step between the points,
/// so on an even grid a search is one multiplication and one check.
pub struct Ruler {
    points: Range<usize>,
    first: f64,
    /// One over the mean step.
    over_step: f64,
    /// Whether the points seem evenly spaced. If not, each guess is corrected once, from the point that it lands on.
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

    /// The index of the first of the points that is not below `target`. If the answer for the whole grid is outside the
    /// ruler's points, the result may be that index instead.
    #[inline(always)]
    pub fn first_from(&self, grid: &[f64], target: f64) -> usize {
        // This rounds the number of steps up, unless it is within a millionth of a whole number. A point that lies on
        // the target is then guessed right, however the product rounds.
        let steps = |from: f64| ((target - from) * self.over_step + (BIAS + 0.999_999)) as u32 as usize;
        let mut guess = self.points.start.wrapping_add(steps(self.first)).wrapping_sub(BIAS as usize);
        if !self.is_even
            && let Some(&point) = grid.get(guess)
        {
            guess = guess.wrapping_add(steps(point)).wrapping_sub(BIAS as usize);
        }
        match grid.get(guess.wrapping_sub(1)..) {
            Some(&[below, above, ..]) if below < target && target <= above => guess,
            _ => around(self.points.clone(), guess, |j| grid[j] < target),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_search_finds_every_answer() {
        for (start, len) in [0, 3].into_iter().flat_map(|start| (0..50).map(move |len| (start, len))) {
            let range = start..start + len;
            for answer in start..=start + len {
                let test = |index: usize| {
                    assert!(range.contains(&index), "it read outside the range");
                    index < answer
                };
                assert_eq!([bisect(range.clone(), test), gallop(range.clone(), test)], [answer; 2]);
                assert!((0..60).all(|last| resume(range.clone(), last, test) == answer));
                assert!((0..60).chain([usize::MAX]).all(|guess| around(range.clone(), guess, test) == answer));
            }
        }
    }

    #[test]
    fn a_ruler_is_exact_on_any_grid() {
        let shapes: [fn(f64) -> f64; 4] = [|j| 0.1 * j, |j| 1.01f64.powf(j), |j| (j / 7.0).floor(), |_| 2.0];
        for shape in shapes {
            let grid: Vec<_> = (0..200).map(|j| shape(f64::from(j))).collect();
            let ruler = Ruler::new(&grid, 0..grid.len());
            let targets = grid.iter().flat_map(|point| [point.next_down(), *point, point.next_up()]);
            for target in targets.chain([-1e300, 1e300]) {
                assert_eq!(ruler.first_from(&grid, target), grid.partition_point(|&point| point < target));
            }
        }
    }
}
