//! Far multipoles: the lines of one cell, merged into an [`Outer`] polynomial that stands in for them far away.
//!
//! The multipoles form a binary tree. A leaf is made from its lines (P2M), and any other multipole from those inside it
//! (M2M). The descent later adds them to its cells (M2L). The three steps differ only in the nodes at which they
//! evaluate, so `add_far_lines` does them all.

use std::ops::Range;

use super::nodes::{Nodes, Sums};
use super::outer::Outer;
use super::p2l::far_p2l;
use crate::error::Error;
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Scalar, Vector, lesser};
use crate::lines::input::factors::Factor;
use crate::lines::kinds::Kind;
use crate::lines::lattice::cell::Cell;
use crate::lines::memory::{Numbers, push};
use crate::lines::prepare::cohort::Cohort;
use crate::lines::routes;
use crate::lines::threads;
use crate::lines::tuning::MULTIPOLES_PER_TASK;

/// The numbers of a multipole are the terms of its polynomial, and then two more: the sum of its lines' tails, and the
/// sum of their pedestals.
const EXTRAS: usize = 2;

struct FarMultipole {
    lines: Range<usize>,
    middle: f64,
    /// The multipole serves at this distance from its middle, and beyond.
    distance: f64,
    /// The number of the first later multipole that is not inside this one.
    next: usize,
}

/// The tree for the segments that have one tilt. Each line is weighted by a χ that is 1 at the middle of its multipole.
pub struct FarMultipoles {
    pub tilt: f64,
    /// In preorder: each multipole comes just before those inside it.
    all: Vec<FarMultipole>,
    /// The numbers of each multipole in turn.
    numbers: Numbers,
}

/// The multipoles of a tree from number `first` on. `numbers` starts with the numbers of that one. While a multipole is
/// built, its `Tree` has just those inside it.
#[derive(Clone, Copy, Default)]
pub struct Tree<'a> {
    all: &'a [FarMultipole],
    first: usize,
    numbers: &'a [f64],
}

impl FarMultipoles {
    /// The pass `build_far_multipoles`. It leaves out the multipoles that no point of `grid` can use.
    pub fn build_far_multipoles<K: Kind>(
        cohort: &Cohort<K>,
        tilt: f64,
        grid: &[f64],
        threads: usize,
    ) -> Result<Self, Error> {
        let (mut all, stride) = (Vec::new(), cohort.accuracy.order.terms + EXTRAS);
        list(cohort, cohort.all(), 2.0 / tilt.abs(), Some(grid), &mut all)?;
        let mut numbers = Numbers::new(all.len() * stride)?;

        // The leaves hold nearly all the work, and do not depend on each other, so the threads share them.
        let tasks = numbers.chunks_mut(MULTIPOLES_PER_TASK * stride).zip((0..all.len()).step_by(MULTIPOLES_PER_TASK));
        threads::share(
            threads,
            tasks,
            &mut (),
            || Some(()),
            |(), (numbers, first)| {
                for (own, number) in
                    numbers.chunks_mut(stride).zip(first..).filter(|(_, number)| all[*number].next == number + 1)
                {
                    merge(cohort, &all[number], tilt, Tree::default(), own);
                }
            },
        );
        for (number, multipole) in
            all.iter().enumerate().rev().filter(|(number, multipole)| multipole.next > number + 1)
        {
            let (own, later) = numbers[number * stride..].split_at_mut(stride);
            merge(
                cohort,
                multipole,
                tilt,
                Tree { all: &all[..multipole.next], first: number + 1, numbers: later },
                own,
            );
        }
        Ok(Self { tilt, all, numbers })
    }

    /// The one of these trees that has this tilt, or an empty tree if none has.
    pub fn tree(each: &[Self], tilt: f64) -> Tree<'_> {
        let own = each.iter().find(|multipoles| multipoles.tilt == tilt);
        own.map_or_else(Tree::default, |Self { all, numbers, .. }| Tree { all, first: 0, numbers })
    }
}

/// Appends the multipoles among `lines` to `all`, in preorder. Each belongs to the narrowest cell that holds its lines.
/// That cell is at least half a tile wide, and at most `widest`, so that χ is smooth across it.
///
/// A multipole is of use only if all its lines reach one point of `grid`. Once that is known for some lines, it holds
/// for any part of them, and `grid` is `None`.
fn list<K: Kind>(
    cohort: &Cohort<K>,
    lines: Range<usize>,
    widest: f64,
    mut grid: Option<&[f64]>,
    all: &mut Vec<FarMultipole>,
) -> Result<(), Error> {
    let (layout, reach) = (&cohort.layout, cohort.layout.survey.cutoffs[1]);
    if lines.len() < layout.least_merged {
        return Ok(());
    }
    let [low, high] = [cohort.center(lines.start), cohort.center(lines.end - 1)];
    if let Some(points) = grid {
        let has_point = |above: f64, below: f64| {
            points
                .get(points.partition_point(|point| above - point > reach))
                .is_some_and(|point| point - below <= reach)
        };
        if has_point(high, low) {
            grid = None;
        } else if !has_point(low, high) {
            return Ok(());
        }
    }
    let [first, last] = [low, high].map(|center| Cell::number(center, layout.tile / 2.0));
    let level = i64::BITS - (first ^ last).leading_zeros();
    let number = all.len();
    // If the lines lie on both sides of zero, no cell holds them all, and they are divided at zero.
    let mut border = 0.0;
    if level < i64::BITS {
        let cell = Cell::new(first >> level, layout.tile / 2.0 * (1u64 << level) as f64);
        // The extent is rounded up to sixteenths of a tile, so that the distances of a multipole and its parent compare
        // exactly.
        let extent = libm::ceil(16.0 * layout.survey.extents[1] / layout.tile) * layout.tile / 16.0;
        let distance = cell.width / 2.0 + extent.max(2.0 * layout.clearance * cell.width);
        if grid.is_none() && cell.width <= widest && distance < reach {
            push(all, FarMultipole { lines: lines.clone(), middle: cell.middle(), distance, next: 0 })?;
        }
        border = cell.middle();
    }
    let is_multipole = all.len() > number;
    if level > 0 {
        let middle = cohort.first_from(lines.clone(), border);
        list(cohort, lines.start..middle, widest, grid, all)?;
        list(cohort, middle..lines.end, widest, grid, all)?;
    }
    if is_multipole {
        all[number].next = all.len();
    }
    Ok(())
}

/// Writes the `numbers` of `multipole`, given the multipoles `inside` it.
fn merge<K: Kind>(cohort: &Cohort<K>, multipole: &FarMultipole, tilt: f64, inside: Tree, numbers: &mut [f64]) {
    let (order, distance) = (cohort.accuracy.order, multipole.distance * cohort.layout.units.length);
    let nodes = Nodes {
        middle: multipole.middle,
        radius: multipole.distance,
        offsets: Outer::offsets(order, distance),
        len: order.len,
    };
    let mut sums = Sums::default();
    inside.add_far_lines(cohort, multipole.lines.clone(), Factor::tilted(tilt), &nodes, &mut sums);
    let (slope, values) = (sums.tail / distance, sums.values);
    let terms = vectorised!(Wide, |vector| Outer::fit(vector, order, slope, values));
    numbers[..order.terms].copy_from_slice(&terms.0[..order.terms]);
    numbers[order.terms..].copy_from_slice(&[sums.tail, sums.pedestal]);
}

impl Tree<'_> {
    /// Adds `lines` at the nodes, with their weights under `factor`. It uses the largest
    /// multipoles that are far enough from the nodes, and adds the lines between those one by one.
    pub fn add_far_lines<K: Kind>(
        self,
        cohort: &Cohort<K>,
        lines: Range<usize>,
        factor: Factor,
        nodes: &Nodes,
        sums: &mut Sums,
    ) {
        let [first, last] = [lines.start, lines.end - 1].map(|position| nodes.distance(cohort.center(position)));
        let (length, serves) = (cohort.layout.units.length, |multipole: &FarMultipole| {
            nodes.distance(multipole.middle) >= multipole.distance
        });
        let series = cohort.series(lesser(first, last) * length);
        // One multipole is so little work that choosing the backend for each would show, so it is chosen once here.
        vectorised!(Wide, |vector| self.cover(
            cohort,
            lines,
            serves,
            #[inline(always)]
            |lines, multipole| match multipole {
                Some((multipole, numbers)) => far_m2l(vector, multipole, numbers, factor, nodes, length, sums),
                None => far_p2l(cohort, lines, factor, nodes, series, sums),
            }
        ));
    }

    /// The sum of the pedestals of `lines`, which must all reach one point of the grid.
    pub fn pedestals<K: Kind>(self, cohort: &Cohort<K>, lines: Range<usize>) -> f64 {
        let mut sum = 0.0;
        let own = |lines, multipole: Option<(&FarMultipole, &[f64])>| {
            multipole.map_or_else(|| cohort.pedestals(lines), |(_, all)| all[all.len() - 1])
        };
        self.cover(cohort, lines, |_| true, |lines, multipole| sum += own(lines, multipole));
        sum
    }

    /// Divides `lines` into the largest multipoles for which `serves` is true, and the ranges of lines between those.
    /// From the lowest up, it calls `take` with each multipole and its numbers, or with a range and `None`.
    #[inline(always)]
    fn cover<K: Kind>(
        &self,
        cohort: &Cohort<K>,
        lines: Range<usize>,
        serves: impl Fn(&FarMultipole) -> bool,
        mut take: impl FnMut(Range<usize>, Option<(&FarMultipole, &[f64])>),
    ) {
        let (stride, mut done, mut number) = (cohort.accuracy.order.terms + EXTRAS, lines.start, self.all.len());
        if lines.len() >= cohort.layout.least_merged {
            number =
                self.first + self.all[self.first..].partition_point(|multipole| multipole.lines.start < lines.start);
        }
        while let Some(multipole) = self.all.get(number).filter(|multipole| multipole.lines.start < lines.end) {
            if multipole.lines.end > lines.end || !serves(multipole) {
                number += 1;
                continue;
            }
            if done < multipole.lines.start {
                take(done..multipole.lines.start, None);
            }
            take(0..0, Some((multipole, &self.numbers[(number - self.first) * stride..][..stride])));
            (done, number) = (multipole.lines.end, multipole.next);
        }
        if done < lines.end {
            take(done..lines.end, None);
        }
    }
}

/// The pass `far_m2l`: adds one multipole at the nodes. `length` is the factor from the caller's lengths to the
/// cohort's.
#[inline(always)]
fn far_m2l<V: Vector<Element = f64>>(
    vector: V,
    multipole: &FarMultipole,
    numbers: &[f64],
    factor: Factor,
    nodes: &Nodes,
    length: f64,
    sums: &mut Sums,
) {
    routes::note("far multipole");
    let &[ref terms @ .., tail, pedestal] = numbers else { return };
    let (shift, distance, values) = (nodes.middle - multipole.middle, multipole.distance * length, &mut sums.values);
    let weight = if factor.tilt == 0.0 { factor.scale } else { factor.at(Scalar::<f64, false>(shift)).0 };
    let outer = Outer { distance, slope: tail / distance, terms };
    for (offsets, values) in nodes.offsets.0[..nodes.len].chunks_exact(V::LEN).zip(values.0.chunks_exact_mut(V::LEN)) {
        let value = outer.at(vector.load(offsets) + vector.splat(shift * length));
        value.mul_add(vector.splat(weight), vector.load(values)).store(values);
    }
    (sums.tail, sums.pedestal) = (sums.tail + weight * tail, sums.pedestal + pedestal);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lines::testing::{input, scattered, with_cohort};

    #[test]
    fn any_range_is_covered_once_by_multipoles_that_are_far_from_their_lines() {
        let (lines, random) = (scattered(9, 5000, [-3.0, 5.0]), &mut fastrand::Rng::with_seed(9));
        with_cohort(&input(&lines, 25.0), 6, |cohort| {
            let trees = [FarMultipoles::build_far_multipoles(cohort, 0.0, &[0.0], 1).unwrap()];
            assert!(trees[0].all.len() > 50);
            for FarMultipole { lines, middle, distance, .. } in &trees[0].all {
                // The poles of the outer polynomial must be at |s| ≥ 3 along the axis, and at |s| ≥ 1.6 across it.
                let offset = lines.clone().map(|position| (cohort.center(position) - middle).abs()).fold(0.0, f64::max);
                assert!(*distance >= 3.0 * offset && *distance >= offset + 1.6 * 0.05);
            }
            for _ in 0..300 {
                let (start, nearest) = (random.usize(..5000), 4.0 * random.f64());
                let (range, mut done) = (start..random.usize(start..=5000), start);
                let serves = |multipole: &FarMultipole| multipole.distance <= nearest;
                FarMultipoles::tree(&trees, 0.0).cover(cohort, range.clone(), serves, |lines, multipole| {
                    assert!(multipole.is_none_or(|(own, _)| serves(own)));
                    let taken = multipole.map_or(lines, |(own, _)| own.lines.clone());
                    assert_eq!(std::mem::replace(&mut done, taken.end), taken.start);
                });
                assert_eq!(done, range.end);
            }
        });
    }
}
