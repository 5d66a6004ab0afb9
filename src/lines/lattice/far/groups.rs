//! Groups: the lines of one cell, merged into an [`Outer`] polynomial that stands in for them far away.
//!
//! The groups form a tree. Each is made from those inside it, by the same `add_run` that later uses it.

use std::ops::Range;

use super::outer::Outer;
use super::wings::{Nodes, Sums, add_wings};
use crate::error::Error;
use crate::kernels::chebyshev::Terms;
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Scalar, Vector, lesser};
use crate::lines::input::factors::Factor;
use crate::lines::kinds::Kind;
use crate::lines::lattice::cell::Cell;
use crate::lines::memory::{Numbers, push};
use crate::lines::prepare::cohort::Cohort;
use crate::lines::routes;
use crate::lines::threads;
use crate::lines::tuning::SHARED_GROUPS;

/// After its terms, a group has the A of its tail and the sum of its pedestals.
const EXTRAS: usize = 2;

struct Group {
    lines: Range<usize>,
    middle: f64,
    /// It serves from this far from its middle.
    distance: f64,
    /// The first group that is not inside it.
    next: usize,
}

/// The groups for bands with one tilt. Their lines have the weight 1 at the group's middle.
pub struct Groups {
    pub tilt: f64,
    /// Each comes before those inside it.
    all: Vec<Group>,
    numbers: Numbers,
}

/// The later groups of a tree, with their numbers.
#[derive(Clone, Copy, Default)]
pub struct Tree<'a> {
    all: &'a [Group],
    first: usize,
    numbers: &'a [f64],
}

impl Groups {
    /// The pass `build_groups`. It leaves out those that no point of `grid` can use.
    pub fn build_groups<K: Kind>(cohort: &Cohort<K>, tilt: f64, grid: &[f64], threads: usize) -> Result<Self, Error> {
        let (mut all, stride) = (Vec::new(), cohort.accuracy.order.terms + EXTRAS);
        list(cohort, cohort.all(), 2.0 / tilt.abs(), Some(grid), &mut all)?;
        let mut numbers = Numbers::new(all.len() * stride)?;

        // The groups with none inside them hold nearly all the lines, and do not wait for each other.
        let shares = numbers.chunks_mut(SHARED_GROUPS * stride).zip((0..all.len()).step_by(SHARED_GROUPS));
        threads::share(
            threads,
            shares,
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
        for (number, group) in all.iter().enumerate().rev().filter(|(number, group)| group.next > number + 1) {
            let (own, later) = numbers[number * stride..].split_at_mut(stride);
            merge(cohort, group, tilt, Tree { all: &all[..group.next], first: number + 1, numbers: later }, own);
        }
        Ok(Self { tilt, all, numbers })
    }

    /// It is empty if no groups have this tilt.
    pub fn tree(each: &[Self], tilt: f64) -> Tree<'_> {
        let own = each.iter().find(|groups| groups.tilt == tilt);
        own.map_or_else(Tree::default, |Self { all, numbers, .. }| Tree { all, first: 0, numbers })
    }
}

/// Lists the groups among `lines`. Each is the narrowest cell that holds its lines, but at least half a tile.
/// None is wider than `widest`. There is no `grid` once all the lines are known to reach one point.
fn list<K: Kind>(
    cohort: &Cohort<K>,
    lines: Range<usize>,
    widest: f64,
    mut grid: Option<&[f64]>,
    all: &mut Vec<Group>,
) -> Result<(), Error> {
    let (layout, reach) = (&cohort.layout, cohort.layout.survey.cutoffs[1]);
    if lines.len() < layout.group_size {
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
    // No cell holds lines on both sides of zero.
    let mut border = 0.0;
    if level < i64::BITS {
        let cell = Cell::new(first >> level, layout.tile / 2.0 * (1u64 << level) as f64);
        // In sixteenths of a tile, so that the distances of a group and of its parent compare exactly.
        let extent = libm::ceil(16.0 * layout.survey.extents[1] / layout.tile) * layout.tile / 16.0;
        let distance = cell.width / 2.0 + extent.max(2.0 * layout.clearance * cell.width);
        if grid.is_none() && cell.width <= widest && distance < reach {
            push(all, Group { lines: lines.clone(), middle: cell.middle(), distance, next: 0 })?;
        }
        border = cell.middle();
    }
    let is_group = all.len() > number;
    if level > 0 {
        let middle = cohort.reaching(lines.clone(), border);
        list(cohort, lines.start..middle, widest, grid, all)?;
        list(cohort, middle..lines.end, widest, grid, all)?;
    }
    if is_group {
        all[number].next = all.len();
    }
    Ok(())
}

/// Writes the numbers of `group`, given the groups inside it.
fn merge<K: Kind>(cohort: &Cohort<K>, group: &Group, tilt: f64, inside: Tree, numbers: &mut [f64]) {
    let (order, distance) = (cohort.accuracy.order, group.distance * cohort.layout.units.length);
    let nodes =
        Nodes { middle: group.middle, edge: group.distance, offsets: Outer::offsets(order, distance), len: order.len };
    let mut sums = Sums::default();
    inside.add_run(cohort, group.lines.clone(), Factor::tilted(tilt), &nodes, &mut sums);
    let (slope, values) = (sums.tail / distance, sums.values);
    let terms = vectorised!(Wide, |vector| Outer::fit(vector, order, slope, values));
    numbers[..order.terms].copy_from_slice(&terms.0[..order.terms]);
    numbers[order.terms..].copy_from_slice(&[sums.tail, sums.pedestal]);
}

impl Tree<'_> {
    /// The pass `add_run`: adds a run of far lines with their weights, through the largest groups that serve.
    pub fn add_run<K: Kind>(
        self,
        cohort: &Cohort<K>,
        run: Range<usize>,
        factor: Factor,
        nodes: &Nodes,
        sums: &mut Sums,
    ) {
        let [first, last] = [run.start, run.end - 1].map(|position| nodes.distance(cohort.center(position)));
        let (length, serves) =
            (cohort.layout.units.length, |group: &Group| nodes.distance(group.middle) >= group.distance);
        let series = cohort.series(lesser(first, last) * length);
        self.cover(cohort, run, serves, |lines, group| match group {
            Some((group, numbers)) => add_group(group, numbers, factor, nodes, length, sums),
            None => add_wings(cohort, lines, factor, nodes, series, sums),
        });
    }

    /// The sum of the pedestals of some lines, which all reach one point.
    pub fn pedestals<K: Kind>(self, cohort: &Cohort<K>, run: Range<usize>) -> f64 {
        let mut sum = 0.0;
        let own = |lines, group: Option<(&Group, &[f64])>| {
            group.map_or_else(|| cohort.pedestals(lines), |(_, all)| all[all.len() - 1])
        };
        self.cover(cohort, run, |_| true, |lines, group| sum += own(lines, group));
        sum
    }

    /// Hands `take` the largest groups in `run` that serve, with their numbers, and the lines between those.
    #[inline(always)]
    fn cover<K: Kind>(
        &self,
        cohort: &Cohort<K>,
        run: Range<usize>,
        serves: impl Fn(&Group) -> bool,
        mut take: impl FnMut(Range<usize>, Option<(&Group, &[f64])>),
    ) {
        let (stride, mut done, mut number) = (cohort.accuracy.order.terms + EXTRAS, run.start, self.all.len());
        if run.len() >= cohort.layout.group_size {
            number = self.first + self.all[self.first..].partition_point(|group| group.lines.start < run.start);
        }
        while let Some(group) = self.all.get(number).filter(|group| group.lines.start < run.end) {
            if group.lines.end > run.end || !serves(group) {
                number += 1;
                continue;
            }
            if done < group.lines.start {
                take(done..group.lines.start, None);
            }
            take(0..0, Some((group, &self.numbers[(number - self.first) * stride..][..stride])));
            (done, number) = (group.lines.end, group.next);
        }
        if done < run.end {
            take(done..run.end, None);
        }
    }
}

fn add_group(group: &Group, numbers: &[f64], factor: Factor, nodes: &Nodes, length: f64, sums: &mut Sums) {
    #[inline(always)]
    fn at_nodes<V: Vector<Element = f64>>(
        vector: V,
        outer: Outer,
        shift: f64,
        weight: f64,
        nodes: &Nodes,
        values: &mut Terms,
    ) {
        for (offsets, values) in
            nodes.offsets.0[..nodes.len].chunks_exact(V::LEN).zip(values.0.chunks_exact_mut(V::LEN))
        {
            let value = outer.at(vector.load(offsets) + vector.splat(shift));
            value.mul_add(vector.splat(weight), vector.load(values)).store(values);
        }
    }
    routes::note("group");
    let &[ref terms @ .., tail, pedestal] = numbers else { return };
    let (shift, distance, values) = (nodes.middle - group.middle, group.distance * length, &mut sums.values);
    let weight = if factor.tilt == 0.0 { factor.scale } else { factor.at(Scalar::<f64, false>(shift)).0 };
    let outer = Outer { distance, slope: tail / distance, terms };
    vectorised!(Wide, |vector| at_nodes(vector, outer, shift * length, weight, nodes, values));
    (sums.tail, sums.pedestal) = (sums.tail + weight * tail, sums.pedestal + pedestal);
}
