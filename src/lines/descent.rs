//! The walk down through the boxes that hold grid points.

use std::ops::Range;

use super::cell::{Cell, GREATEST_POINT, GREATEST_WIDTH, LEAST_WIDTH, MOST_LEVELS};
use super::list::List;
use super::polynomial::Polynomial;
use super::shape::Shape;
use super::visit::{Buffers, Run, Visit};
use super::window::{Window, leading};
use super::{Sum, reserve};
use crate::error::Error;

/// A box on the path from the root.
#[derive(Default)]
struct Level {
    cell: Cell,
    /// Every line that is smooth on this box or on one above it.
    polynomial: Polynomial,
    /// The points that no half has taken yet.
    points: Range<usize>,
    /// Where the lines that go on to the halves are, among the workspace's runs.
    runs: Range<usize>,
}

/// One thread's memory. Nothing in it grows once it is made.
pub struct Workspace {
    path: Vec<Level>,
    buffers: Buffers,
}

impl Workspace {
    pub fn new(lines: usize) -> Result<Self, Error> {
        Ok(Self { path: reserve(MOST_LEVELS)?, buffers: Buffers::new(lines)? })
    }
}

/// Adds `list` to `slice`. Returns the first sum that is not finite, of those that the list reaches or of `all`.
pub fn add<S: Shape>(
    sum: &Sum,
    list: &List<S>,
    workspace: &mut Workspace,
    slice: &mut Window,
    all: bool,
) -> Option<usize> {
    let boxed = slice.within(0.0, 0.0, GREATEST_POINT);
    let (mut at, mut scanned, mut overflow) = (boxed.start, 0, None);
    if let ([first, ..], [.., last], false) = (&*list.lines, &*list.lines, boxed.is_empty()) {
        // No line is smooth on a box wider than this, or evaluated in it, so starting higher would change nothing.
        let span = slice.grid[boxed.end - 1].max(last.center()) - slice.grid[boxed.start].min(first.center());
        let widest = list.bounds.certain_widths2(f64::INFINITY, &sum.accuracy)[1].sqrt();
        let limit = (2.0 * (span + widest)).min(list.greatest_cutoff).max(widest).clamp(LEAST_WIDTH, GREATEST_WIDTH);

        while at < boxed.end && !sum.is_stopped() {
            // Skip to the first point that a line reaches, and take the box around it.
            let Some(next) = list.lines.get(list.reaching(slice.grid[at], slice.grid[at]).start) else { break };
            let skipped = leading(&slice.grid[at..boxed.end], |&point| next.center() - point > list.greatest_cutoff);
            if skipped > 0 {
                at += skipped;
                continue;
            }
            let cell = Cell::around(slice.grid[at], limit);
            let end = at + leading(&slice.grid[at..boxed.end], |&point| point < cell.high()).max(1);
            let lines = list.reaching(cell.low, cell.high());
            if let Some(last) = list.lines[lines.clone()].last() {
                let end = at + leading(&slice.grid[at..end], |&point| point - last.center() <= list.greatest_cutoff);
                descend(sum, list, workspace, &mut slice.part(at..end), cell, lines);
                overflow = overflow.or_else(|| slice.part(if all { scanned } else { at }..end).first_overflow());
                scanned = end;
            }
            at = end;
        }
    }
    if all { overflow.or_else(|| slice.part(scanned..slice.grid.len()).first_overflow()) } else { overflow }
}

/// Adds `lines` to `window`, which lies in the box `root`.
fn descend<S: Shape>(
    sum: &Sum,
    list: &List<S>,
    workspace: &mut Workspace,
    window: &mut Window,
    root: Cell,
    lines: Range<usize>,
) {
    let Workspace { path, buffers } = workspace;
    buffers.runs.clear();
    buffers.runs.push(Run { lines, is_mixed: false });
    let (mut cell, mut points, mut runs, mut depth) = (root, 0..window.grid.len(), 0..1, 0);
    while !sum.is_stopped() {
        if depth == path.len() {
            path.push(Level::default());
        }
        let (above, [level, ..]) = path.split_at_mut(depth) else { return };
        let parent = above.last().map(|parent| (parent.cell, &parent.polynomial));
        let visit = Visit { list, sum, cell, points: points.clone(), window, buffers };
        let below = visit.take(runs, parent, &mut level.polynomial);
        if below.is_empty() {
            level.polynomial.add_to(window, points, cell, S::order(&sum.accuracy));
        } else {
            (level.cell, level.points, level.runs, depth) = (cell, points, below, depth + 1);
        }

        // Go on with the next half that holds points.
        let Some(parent) = path[..depth].iter().rposition(|level| !level.points.is_empty()) else { return };
        let level = &mut path[parent];
        let (middle, remaining) = (level.cell.middle(), &window.grid[level.points.clone()]);
        let on_left = count_below(remaining, middle);
        let (is_right, count) = if on_left == 0 { (true, remaining.len()) } else { (false, on_left) };
        (cell, runs, depth) = (level.cell.half(is_right), level.runs.clone(), parent + 1);
        points = level.points.start..level.points.start + count;
        level.points.start += count;
        buffers.runs.truncate(runs.end);
    }
}

/// How many `points` are below `middle`. On an even grid that is half of them, which is quick to confirm.
#[inline(always)]
fn count_below(points: &[f64], middle: f64) -> usize {
    let half = points.len() / 2;
    match points.get(half.saturating_sub(2)..half + 2) {
        Some(near @ [first, _, _, last]) if *first < middle && *last >= middle => {
            half - 2 + near.iter().filter(|&&point| point < middle).count()
        }
        _ => leading(points, |&point| point < middle),
    }
}
