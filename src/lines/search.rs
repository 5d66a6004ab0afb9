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
