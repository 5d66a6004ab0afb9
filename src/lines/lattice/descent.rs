//! The pass `descend`: from the widest cells down to the tiles and the rims, through those that hold a point.

use std::ops::Range;

use super::cell::Cell;
use super::far::bands::{Band, Ends, Meeting};
use super::far::cutoffs::Cutoffs;
use super::far::groups::Groups;
use super::far::wings::{Nodes, Sums};
use super::near::tiles::add_polynomial;
use super::rims::{Edge, Rim};
use super::workspace::Workspace;
use crate::kernels::chebyshev::{MOST_TERMS, Terms};
use crate::lanes::lesser;
use crate::lanes::vectorised::vectorised;
use crate::lines::input::factors::{Factor, edge_below};
use crate::lines::kinds::Kind;
use crate::lines::prepare::cohort::Cohort;
use crate::lines::tuning::POINTS_AHEAD;
use crate::lines::window::Window;

/// One way down through a window, for some of a cohort's bands.
pub struct Descent<'a, 'b, K> {
    pub cohort: &'a Cohort<'a, K>,
    pub bands: &'a [Band],
    pub groups: &'a [Groups],
    /// Whether it adds the near lines too.
    pub has_near: bool,
    pub work: &'a mut Workspace,
    pub window: &'a mut Window<'b>,
}

/// A cell on the way down. Its polynomial and its meetings are in the workspace, at its depth.
struct Visit {
    cell: Cell,
    depth: usize,
    points: Range<usize>,
    /// The lines that are too near to be smooth on it. Below a tile they stay the tile's.
    near: Range<usize>,
    has_polynomial: bool,
    /// Whether no wider cell will add to its points, nor inspect them.
    is_last: bool,
}

impl<K: Kind> Descent<'_, '_, K> {
    /// Through cells of this width, on none of whose parents any line is smooth.
    pub fn through_roots(&mut self, width: f64, cutoffs: &Cutoffs, mut points: Range<usize>) {
        let (cohort, layout) = (self.cohort, &self.cohort.layout);
        let cutoff = layout.survey.cutoffs[1];
        self.work.near.restart();
        while !points.is_empty() && !cohort.input.is_stopped() {
            let point = self.window.grid[points.start];
            let cell = Cell::new(Cell::number(point, width), width);
            let end = self.window.reaching(points.start + 1..points.end, cell.high());
            let first = cohort.passed(cohort.all(), cell.low, cutoff);
            let lines = first..cohort.passed(first..cohort.len(), cell.high(), edge_below(cutoff));
            if lines.is_empty() {
                let next = if first < cohort.len() { cohort.center(first) } else { f64::INFINITY };
                points.start = self.window.within(end..points.end, [next; 2], cutoff).start;
                continue;
            }
            let cutoffs = cutoffs.around(cell.low);
            for (band, meeting) in self.bands.iter().zip(&mut self.work.meetings) {
                *meeting = Meeting::new(cohort, band, cell, lines.clone(), cutoffs);
            }
            let near = self.near(cell, cohort.all());
            self.descend(
                Visit { cell, depth: 0, points: points.start..end, near, has_polynomial: false, is_last: true },
                false,
            );
            points.start = end;
        }
    }

    fn descend(&mut self, mut visit: Visit, is_upper: bool) {
        let is_tile = visit.cell.width == self.cohort.layout.tile && self.has_near && !visit.near.is_empty();
        self.add_far(&mut visit, is_upper);
        if is_tile {
            self.add_tile(&mut visit);
        }
        let (is_open, has_rims) = (self.is_open(&visit), self.has_rims(&visit));
        let inspects = visit.is_last && (is_tile || has_rims || (visit.has_polynomial && !is_open));
        visit.is_last &= !inspects;
        if is_open && !self.cohort.input.is_stopped() {
            let middle = self.window.halve(visit.points.clone(), visit.cell.middle());
            for (is_upper, points) in [(false, visit.points.start..middle), (true, middle..visit.points.end)] {
                if !points.is_empty() {
                    let half = self.half(&visit, is_upper, points);
                    self.descend(half, is_upper);
                }
            }
        } else if visit.has_polynomial {
            self.evaluate_cell(&visit);
        }
        // The rims come last, since the cores of a tile may have been added while an earlier one was in hand.
        if has_rims {
            self.add_rims(&visit);
        }
        if inspects {
            self.window.inspect(visit.points);
        }
    }

    #[inline(always)]
    fn meetings(&self, visit: &Visit) -> impl Iterator<Item = (&Band, &Meeting)> {
        self.bands.iter().zip(&self.work.meetings[visit.depth * self.bands.len()..])
    }

    /// Those of `lines` that are near a tile, or a wider cell.
    fn near(&self, cell: Cell, lines: Range<usize>) -> Range<usize> {
        let margin = self.cohort.layout.clearance * cell.width;
        let start = self.cohort.reaching(lines.clone(), cell.low - margin);
        start..self.cohort.reaching(start..lines.end, cell.high() + margin)
    }

    #[inline(never)]
    fn half(&mut self, parent: &Visit, is_upper: bool, points: Range<usize>) -> Visit {
        let (cell, count) = (parent.cell.half(is_upper), self.bands.len());
        let (above, own) = self.work.meetings[parent.depth * count..].split_at_mut(count);
        for ((band, above), own) in self.bands.iter().zip(above).zip(own) {
            *own = above.half(self.cohort, band, parent.cell, is_upper);
        }
        let near = if cell.width < self.cohort.layout.tile {
            parent.near.clone()
        } else {
            self.near(cell, parent.near.clone())
        };
        Visit { cell, depth: parent.depth + 1, points, near, ..*parent }
    }

    /// The pass `add_far`: the cell's polynomial is half of its parent's, plus the lines that have become smooth.
    #[inline(never)]
    fn add_far(&mut self, visit: &mut Visit, is_upper: bool) {
        let (cohort, order, length) = (self.cohort, self.cohort.accuracy.order, self.cohort.layout.units.length);
        let (nodes, mut sums, mut has_values) = (Nodes::of(visit.cell, order, length), Sums::default(), false);
        for (band, meeting) in self.bands.iter().zip(&mut self.work.meetings[visit.depth * self.bands.len()..]) {
            let smooth = band.far(meeting.covering(), &visit.near);
            if visit.cell.width > band.widest || smooth.len() == meeting.taken.len() {
                continue;
            }
            debug_assert!(
                meeting.taken.is_empty() || (smooth.start <= meeting.taken.start && meeting.taken.end <= smooth.end)
            );
            debug_assert!(band.covers(cohort, smooth.clone(), visit.cell));
            let tree = Groups::tree(self.groups, band.factor.tilt);
            let add_runs = |sums: &mut Sums| {
                let runs = meeting.untaken(smooth.clone()).into_iter().filter(|run| !run.is_empty());
                runs.for_each(|run| tree.add_run(cohort, run, band.factor, &nodes, sums));
            };
            match band.factor {
                Factor { tilt: 0.0, .. } => add_runs(&mut sums),
                Factor { tilt, .. } => {
                    let mut own = Sums::default();
                    add_runs(&mut own);
                    sums.add(&own, &nodes.factors(tilt / length));
                }
            }
            (meeting.taken, has_values) = (smooth, true);
        }
        if has_values || visit.has_polynomial {
            let (above, [own, ..]) = self.work.polynomials.split_at_mut(visit.depth) else { return };
            *own = sums;
            if let Some(parent) = above.last().filter(|_| visit.has_polynomial) {
                let mut halves = [0.0; 2 * MOST_TERMS];
                let (values, both) = (&parent.values.0, &mut halves);
                vectorised!(Narrow, |vector| order.add_to_halves(vector, values, both));
                let half = &halves[usize::from(is_upper) * order.len..][..MOST_TERMS];
                own.values.0.iter_mut().zip(half).for_each(|(value, half)| *value += half);
                own.pedestal += parent.pedestal;
            }
            visit.has_polynomial = true;
        }
    }

    /// The tile takes over the polynomial.
    #[inline(never)]
    fn add_tile(&mut self, visit: &mut Visit) {
        let (cohort, near) = (self.cohort, &mut self.work.near);
        let (tile, far) = (Cell::number(visit.cell.low, visit.cell.width), &mut self.work.polynomials[visit.depth]);
        near.add_near(cohort, tile, visit.near.clone(), self.window, visit.points.start);
        let whole = visit.near.clone().filter(|&position| !cohort.is_broken(position));
        if cohort.has_pedestals() && whole.clone().next().is_some() {
            if !std::mem::replace(&mut visit.has_polynomial, true) {
                *far = Sums::ZERO;
            }
            far.pedestal += match cohort.has_broken_lines() {
                true => whole.map(|position| cohort.pedestal(position)).sum(),
                false => Groups::tree(self.groups, 0.0).pedestals(cohort, visit.near.clone()),
            };
        }
        let far = std::mem::take(&mut visit.has_polynomial).then_some(&*far);
        near.tiles.evaluate_tile(&cohort.layout, tile, far, self.window, visit.points.clone());
    }

    /// Whether any line is left for the cell's halves.
    #[inline(never)]
    fn is_open(&self, visit: &Visit) -> bool {
        let is_wide = visit.cell.width > self.cohort.layout.tile;
        let has_lines_left = |(band, meeting): (&Band, &Meeting)| {
            let rest = meeting.after_rims(band, visit.cell.width);
            let lines = if is_wide { rest.reaching() } else { band.far(rest.reaching(), &visit.near) };
            lines.len() > rest.taken.len()
        };
        (is_wide && self.has_near && !visit.near.is_empty()) || self.meetings(visit).any(has_lines_left)
    }

    #[inline(never)]
    fn has_rims(&self, visit: &Visit) -> bool {
        self.meetings(visit)
            .any(|(band, meeting)| rim_lines(band, meeting, visit).iter().any(|lines| !lines.is_empty()))
    }

    #[inline(never)]
    fn add_rims(&mut self, visit: &Visit) {
        let (cohort, cell, Workspace { meetings, stretches, fringe, .. }) = (self.cohort, visit.cell, &mut *self.work);
        for (band, meeting) in self.bands.iter().zip(&meetings[visit.depth * self.bands.len()..]) {
            let (points, is_even) = (visit.points.clone(), band.ends == Ends::Even);
            let rim = Rim { cohort, cell, order: band.rim_order, factor: band.factor, points, is_even };
            for (side, lines) in
                rim_lines(band, meeting, visit).into_iter().enumerate().filter(|(_, lines)| !lines.is_empty())
            {
                let distance =
                    lesser(cell.distance(cohort.center(lines.start)), cell.distance(cohort.center(lines.end - 1)));
                if is_even {
                    let edge = |k: usize| Edge { position: lines.start + k, offset: band.reach[side] };
                    rim.add_rim(lines.len(), edge, side == 0, distance, &mut stretches[0], self.window);
                } else {
                    fringe.add_fringe(&rim, band, lines, distance, &mut stretches[0], self.window);
                }
            }
        }
    }

    #[inline(never)]
    fn evaluate_cell(&mut self, visit: &Visit) {
        let (order, Sums { values, pedestal, .. }) = (self.cohort.accuracy.order, &self.work.polynomials[visit.depth]);
        let (frame, window) =
            ([visit.cell.middle(), 2.0 / visit.cell.width, self.cohort.layout.units.value], &mut *self.window);
        vectorised!(Wide, |vector| {
            let mut terms = Terms::default();
            order.fit(vector, &values.0, &mut terms);
            terms.0[0] -= pedestal;
            add_polynomial(vector, &terms.0[..order.terms], frame, window, visit.points.clone(), POINTS_AHEAD[0]);
        });
    }
}

/// The lines of a band that the cell's rims take. With even ends they are the entering ones, and the leaving ones.
#[inline(always)]
fn rim_lines(band: &Band, meeting: &Meeting, visit: &Visit) -> [Range<usize>; 2] {
    let if_due = |is_due: bool, lines: Range<usize>| if is_due { band.far(lines, &visit.near) } else { 0..0 };
    match band.has_rims(visit.cell.width) {
        [enter, leave] if band.ends == Ends::Even => {
            [if_due(enter, meeting.entering.clone()), if_due(leave, meeting.leaving.clone())]
        }
        [true, _] => meeting.untaken(if_due(true, meeting.reaching())),
        _ => [0..0, 0..0],
    }
}
