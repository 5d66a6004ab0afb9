//! Lines that are smooth on a box, but end inside it.
//!
//! A sweep starts from the side of the box that the lines do not cover. At each line's end it adds that line
//! to the nodes, and the points up to the next end get the polynomial so far. So a line ends exactly at its
//! cutoff, nothing is ever subtracted, and the cost is one fit for each line and one value for each point.

use std::ops::Range;

use super::cell::Cell;
use super::list::List;
use super::polynomial::Polynomial;
use super::shape::{Accuracy, AtNodes, Shape};
use super::window::Window;
use crate::kernels::chebyshev::Terms;

/// The lines that take each step of a sweep together, so that none waits for the one before it.
const BATCH: usize = 12;

/// What a sweep needs for one batch.
#[derive(Default)]
pub struct Batch {
    /// The values at the nodes after each line.
    trail: [Terms; BATCH],
    polynomials: [Polynomial; BATCH],
}

/// Adds `lines`, of which there is at least one, at those of the `points` that they reach, and clears them. With
/// `UPWARD` they cover the top of the box, and otherwise its bottom. Each is an index, with room for its end.
pub fn sweep<S: Shape, const UPWARD: bool>(
    list: &List<S>,
    accuracy: &Accuracy,
    cell: Cell,
    lines: &mut Vec<(f64, usize)>,
    Batch { trail, polynomials }: &mut Batch,
    window: &mut Window,
    mut points: Range<usize>,
) {
    if !list.has_one_cutoff() {
        let side = if UPWARD { -1.0 } else { 1.0 };
        for (end, index) in lines.iter_mut() {
            *end = side * last_within(side * list.lines[*index].center(), list.cutoff(*index));
        }
        lines.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    }
    if !UPWARD {
        lines.reverse();
    }

    take_short_of::<S, UPWARD>(list, lines[0].1, window, &mut points);
    let (mut values, mut pedestal, mut next) = (Terms::default(), 0.0, 0);
    while !points.is_empty() {
        // A step is a line's place in the batch, the pedestals so far, and the points that the next line misses.
        let (mut runs, mut steps) = ([const { 0..0 }; BATCH], [const { (0, 0.0, 0..0) }; BATCH]);
        let (size, mut count) = (BATCH.min(lines.len() - next), 0);
        for (place, run) in runs[..size].iter_mut().enumerate() {
            let index = lines[next].1;
            (*run, pedestal, next) = (index..index + 1, pedestal + list.pedestal(index), next + 1);
            let own = match lines.get(next) {
                Some(&(_, following)) => take_short_of::<S, UPWARD>(list, following, window, &mut points),
                None => std::mem::take(&mut points),
            };
            let has_points = !own.is_empty();
            steps[count] = (place, pedestal, own);
            count += usize::from(has_points);
        }
        let (lines, groups, runs) = (&*list.lines, &list.groups, &runs[..size]);
        S::add_at_nodes(&mut AtNodes { lines, groups, runs, cell, accuracy, values: &mut values, trail });
        for (polynomial, &(place, pedestal, _)) in polynomials.iter_mut().zip(&steps[..count]) {
            polynomial.set(None, Some(&trail[place]), pedestal, S::order(accuracy));
        }
        for (polynomial, (_, _, own)) in polynomials.iter().zip(&steps[..count]) {
            polynomial.add_to(window, own.clone(), cell, S::order(accuracy));
        }
    }
    lines.clear();
}

/// Takes off the `points` that a line does not reach, and returns them.
#[inline(always)]
fn take_short_of<S: Shape, const UPWARD: bool>(
    list: &List<S>,
    index: usize,
    window: &Window,
    points: &mut Range<usize>,
) -> Range<usize> {
    let (center, cutoff, grid) = (list.lines[index].center(), list.cutoff(index), &window.grid[points.clone()]);
    if UPWARD {
        let count = count_passing::<true>(grid, |&point| center - point > cutoff);
        points.start += count;
        points.start - count..points.start
    } else {
        let count = count_passing::<false>(grid, |&point| point - center > cutoff);
        points.end -= count;
        points.end..points.end + count
    }
}

/// How many points at the start, or else at the end, pass a test that the rest fail.
#[inline(always)]
fn count_passing<const AT_START: bool>(points: &[f64], test: impl Fn(&f64) -> bool) -> usize {
    // This is the first read of these points. A steady walk gets them fetched ahead, where a bisection would wait.
    const STEP: usize = 8;
    let count = |points: &[f64]| points.iter().map(|point| usize::from(test(point))).sum::<usize>();
    if AT_START {
        let (steps, rest) = points.as_chunks::<STEP>();
        let whole = steps.iter().take_while(|step| test(&step[STEP - 1])).count();
        STEP * whole + steps.get(whole).map_or_else(|| count(rest), |step| count(step))
    } else {
        let (rest, steps) = points.as_rchunks::<STEP>();
        let whole = steps.iter().rev().take_while(|step| test(&step[0])).count();
        STEP * whole + steps.iter().nth_back(whole).map_or_else(|| count(rest), |step| count(step))
    }
}

/// The greatest point with point − `center` ≤ `cutoff`, as that difference is rounded.
fn last_within(center: f64, cutoff: f64) -> f64 {
    // A difference rounds down to the cutoff from up to half a step above it. The estimate is a few steps off at most.
    let mut point = ((center + cutoff) + (cutoff.next_up() - cutoff) / 2.0).next_up().next_up();
    for _ in 0..4 {
        if point - center > cutoff {
            point = point.next_down();
        }
    }
    point
}
