//! The pass `descend`: from the widest cells down to the tiles and the edge cells. It visits only the cells that hold a
//! grid point, from the lowest up.

use std::ops::Range;

use super::cell::Cell;
use super::edges::EdgeCell;
use super::edges::list::Edges;
use super::far::cutoffs::Cutoffs;
use super::far::meeting::Meeting;
use super::far::multipoles::FarMultipoles;
use super::far::nodes::{Nodes, Sums};
use super::far::segments::{Ends, Segment};
use super::near::tiles::add_polynomial;
use super::workspace::Workspace;
use crate::kernels::chebyshev::{MOST_TERMS, Terms};
use crate::lanes::lesser;
use crate::lanes::vectorised::vectorised;
use crate::lines::input::factors::{Factor, edge_below};
use crate::lines::kinds::Kind;
use crate::lines::prepare::cohort::Cohort;
use crate::lines::tuning::POINTS_AHEAD;
use crate::lines::window::Window;

/// One descent through a window, for some of a cohort's segments.
pub struct Descent<'a, 'b, K> {
    pub cohort: &'a Cohort<'a, K>,
    pub segments: &'a [Segment],
    pub multipoles: &'a [FarMultipoles],
    /// Whether this descent adds the near lines too. Only the first descent of a cohort does.
    pub has_near: bool,
    pub work: &'a mut Workspace,
    pub window: &'a mut Window<'b>,
}

/// A cell on the way down. Its polynomial and its meetings are in the workspace, at its `depth`.
struct Visit {
    cell: Cell,
    depth: usize,
    points: Range<usize>,
    /// The lines that are too near to be smooth on the cell. Inside a tile, these stay the tile's near lines.
    near: Range<usize>,
    /// Whether any line has been added to the cell or to a cell above it. If none has, its points must stay untouched.
    has_polynomial: bool,
    /// Whether the sums at its points must be inspected here or further down. If not, a wider cell will still add to
    /// them, and will inspect them then.
    owes_inspection: bool,
}

impl<K: Kind> Descent<'_, '_, K> {
    /// Descends from each cell of this `width` that holds some of `points` and that a line reaches. The width must be
    /// that of a [root](super::root).
    pub fn through_roots(&mut self, width: f64, cutoffs: &Cutoffs, mut points: Range<usize>) {
        let (cohort, layout) = (self.cohort, &self.cohort.layout);
        let cutoff = layout.survey.cutoffs[1];
        self.work.near.restart();
        while !points.is_empty() && !cohort.input.is_stopped() {
            let point = self.window.grid[points.start];
            let cell = Cell::new(Cell::number(point, width), width);
            let end = self.window.first_from(points.start + 1..points.end, cell.high());
            let first = cohort.end_of_passed(cohort.all(), cell.low, cutoff);
            let lines = first..cohort.end_of_passed(first..cohort.len(), cell.high(), edge_below(cutoff));
            if lines.is_empty() {
                let next = if first < cohort.len() { cohort.center(first) } else { f64::INFINITY };
                points.start = self.window.within(end..points.end, [next; 2], cutoff).start;
                continue;
            }
            let cutoffs = cutoffs.around(cell.low);
            for (segment, meeting) in self.segments.iter().zip(&mut self.work.meetings) {
                *meeting = Meeting::new(cohort, segment, cell, lines.clone(), cutoffs);
            }
            let near = self.near(cell, cohort.all());
            self.descend(
                Visit { cell, depth: 0, points: points.start..end, near, has_polynomial: false, owes_inspection: true },
                false,
            );
            points.start = end;
        }
    }

    /// Adds all that belongs to the points of one cell. `is_upper` says which half of its parent the cell is.
    fn descend(&mut self, mut visit: Visit, is_upper: bool) {
        let is_tile = visit.cell.width == self.cohort.layout.tile && self.has_near && !visit.near.is_empty();
        self.add_far(&mut visit, is_upper);
        if is_tile {
            self.add_tile(&mut visit);
        }
        let (needs_halves, has_edge_cells) = (self.needs_halves(&visit), self.has_edge_cells(&visit));
        let inspects = visit.owes_inspection && (is_tile || has_edge_cells || (visit.has_polynomial && !needs_halves));
        visit.owes_inspection &= !inspects;
        if needs_halves && !self.cohort.input.is_stopped() {
            let middle = self.window.halve(visit.points.clone(), visit.cell.middle());
            for (is_upper, points) in [(false, visit.points.start..middle), (true, middle..visit.points.end)] {
                if !points.is_empty() {
                    let half = self.half(&visit, is_upper, points);
                    self.descend(half, is_upper);
                }
            }
        } else if visit.has_polynomial {
            self.far_l2p(&visit);
        }
        // The edges are added last. A core may have been added to these points while an earlier tile was in hand, or
        // while this one is, depending on the grid. The edges must follow it in both cases, or the bits would differ.
        if has_edge_cells {
            self.add_edge_cells(&visit);
        }
        if inspects {
            self.window.inspect(visit.points);
        }
    }

    #[inline(always)]
    fn meetings(&self, visit: &Visit) -> impl Iterator<Item = (&Segment, &Meeting)> {
        self.segments.iter().zip(&self.work.meetings[visit.depth * self.segments.len()..])
    }

    /// Those of `lines` that are too near to be smooth on `cell`, which is a tile or wider.
    fn near(&self, cell: Cell, lines: Range<usize>) -> Range<usize> {
        let margin = self.cohort.layout.clearance * cell.width;
        let start = self.cohort.first_from(lines.clone(), cell.low - margin);
        start..self.cohort.first_from(start..lines.end, cell.high() + margin)
    }

    /// The visit to one half of `parent`. It also finds that half's meetings.
    #[inline(never)]
    fn half(&mut self, parent: &Visit, is_upper: bool, points: Range<usize>) -> Visit {
        let (cell, count) = (parent.cell.half(is_upper), self.segments.len());
        let (above, own) = self.work.meetings[parent.depth * count..].split_at_mut(count);
        for ((segment, above), own) in self.segments.iter().zip(above).zip(own) {
            *own = above.half(self.cohort, segment, parent.cell, is_upper);
        }
        let near = if cell.width < self.cohort.layout.tile {
            parent.near.clone()
        } else {
            self.near(cell, parent.near.clone())
        };
        Visit { cell, depth: parent.depth + 1, points, near, ..*parent }
    }

    /// The pass `add_far`: finds the cell's polynomial. That is the sum of the lines that are smooth on this cell but
    /// were not on its parent, plus the parent's polynomial at this cell's nodes (the L2L translation).
    #[inline(never)]
    fn add_far(&mut self, visit: &mut Visit, is_upper: bool) {
        let (cohort, order, length) = (self.cohort, self.cohort.accuracy.order, self.cohort.layout.units.length);
        let (nodes, mut sums, mut has_values) = (Nodes::of(visit.cell, order, length), Sums::default(), false);
        for (segment, meeting) in self.segments.iter().zip(&mut self.work.meetings[visit.depth * self.segments.len()..])
        {
            let smooth = segment.far(meeting.covering(), &visit.near);
            if visit.cell.width > segment.widest || smooth.len() == meeting.taken.len() {
                continue;
            }
            debug_assert!(
                meeting.taken.is_empty() || (smooth.start <= meeting.taken.start && meeting.taken.end <= smooth.end)
            );
            debug_assert!(segment.covers(cohort, smooth.clone(), visit.cell));
            let tree = FarMultipoles::tree(self.multipoles, segment.factor.tilt);
            let add_new_lines = |sums: &mut Sums| {
                let new = meeting.untaken(smooth.clone()).into_iter().filter(|lines| !lines.is_empty());
                new.for_each(|lines| tree.add_far_lines(cohort, lines, segment.factor, &nodes, sums));
            };
            match segment.factor {
                Factor { tilt: 0.0, .. } => add_new_lines(&mut sums),
                Factor { tilt, .. } => {
                    let mut own = Sums::default();
                    add_new_lines(&mut own);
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

    /// Adds the tile's near lines, and evaluates the tile at its points. That uses up the polynomial of the far lines,
    /// so any edge cells inside the tile start without one.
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
                false => FarMultipoles::tree(self.multipoles, 0.0).pedestals(cohort, visit.near.clone()),
            };
        }
        let far = std::mem::take(&mut visit.has_polynomial).then_some(&*far);
        near.tiles.evaluate_tile(&cohort.layout, tile, far, self.window, visit.points.clone());
    }

    /// Whether any line that reaches the cell has yet to be added, so that the descent must go on to the cell's halves.
    #[inline(never)]
    fn needs_halves(&self, visit: &Visit) -> bool {
        let is_wide = visit.cell.width > self.cohort.layout.tile;
        let has_lines_left = |(segment, meeting): (&Segment, &Meeting)| {
            let rest = meeting.after_edge_cells(segment, visit.cell.width);
            let lines = if is_wide { rest.all() } else { segment.far(rest.all(), &visit.near) };
            lines.len() > rest.taken.len()
        };
        (is_wide && self.has_near && !visit.near.is_empty()) || self.meetings(visit).any(has_lines_left)
    }

    /// Whether the cell is an edge cell for any line of any segment.
    #[inline(never)]
    fn has_edge_cells(&self, visit: &Visit) -> bool {
        self.meetings(visit)
            .any(|(segment, meeting)| edge_lines(segment, meeting, visit).iter().any(|lines| !lines.is_empty()))
    }

    /// Adds the lines for which the cell is an edge cell.
    #[inline(never)]
    fn add_edge_cells(&mut self, visit: &Visit) {
        let (cohort, cell, Workspace { meetings, stretches, unsorted, .. }) =
            (self.cohort, visit.cell, &mut *self.work);
        for (segment, meeting) in self.segments.iter().zip(&meetings[visit.depth * self.segments.len()..]) {
            let points = visit.points.clone();
            let edge_cell = EdgeCell { cohort, cell, order: segment.edge_order, factor: segment.factor, points };
            for (side, lines) in
                edge_lines(segment, meeting, visit).into_iter().enumerate().filter(|(_, lines)| !lines.is_empty())
            {
                let distance =
                    lesser(cell.distance(cohort.center(lines.start)), cell.distance(cohort.center(lines.end - 1)));
                if segment.ends == Ends::Even {
                    let edges = Edges::Even { first: lines.start, count: lines.len(), offset: segment.reach[side] };
                    edge_cell.add_edge_cell(edges, side == 0, distance, stretches, self.window);
                } else {
                    unsorted.add_unsorted_edges(&edge_cell, segment, lines, distance, stretches, self.window);
                }
            }
        }
    }

    /// The pass `far_l2p`: adds the polynomial of a cell that is not halved at the cell's points.
    #[inline(never)]
    fn far_l2p(&mut self, visit: &Visit) {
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

/// The lines of a segment for which this cell is an edge cell, as two ranges. If the segment has [even
/// ends](Ends::Even), they are the entering lines and the leaving lines. Otherwise they are the lines on either side of
/// those already taken.
#[inline(always)]
fn edge_lines(segment: &Segment, meeting: &Meeting, visit: &Visit) -> [Range<usize>; 2] {
    let if_due = |is_due: bool, lines: Range<usize>| if is_due { segment.far(lines, &visit.near) } else { 0..0 };
    match segment.has_edge_cells(visit.cell.width) {
        [enter, leave] if segment.ends == Ends::Even => {
            [if_due(enter, meeting.entering.clone()), if_due(leave, meeting.leaving.clone())]
        }
        [true, _] => meeting.untaken(if_due(true, meeting.all())),
        _ => [0..0, 0..0],
    }
}
