//! The pass `add_unsorted_edges`: the edge cells of a segment whose lines have cutoffs of their own.
//!
//! The edges of such lines do not come in the order of their centres, so they are sorted first.

use std::cmp::Ordering;
use std::ops::Range;

use super::EdgeCell;
use super::list::{Edge, Edges};
use super::stretches::Stretches;
use super::threshold::threshold;
use crate::error::Error;
use crate::lanes::Scalar;
use crate::lines::kinds::Kind;
use crate::lines::lattice::far::segments::{Ends, Segment};
use crate::lines::memory::reserve;
use crate::lines::points::add_points;
use crate::lines::routes;
use crate::lines::window::Window;

/// How many lines are sorted at a time.
const MOST_LINES: usize = 4096;

/// Room in which to sort the lines of one edge cell.
#[derive(Default)]
pub struct UnsortedEdges {
    entering: Vec<Edge>,
    /// A line whose segment turns out to cover the whole cell counts as one that leaves beyond every point.
    leaving: Vec<Edge>,
}

/// The order in which a point that moves up passes two edges. The position breaks a tie, so that the sum has one order.
fn by_threshold(a: &Edge, b: &Edge) -> Ordering {
    a.threshold.total_cmp(&b.threshold).then(a.position.cmp(&b.position))
}

impl UnsortedEdges {
    pub fn new(lines: usize) -> Result<Self, Error> {
        let most = lines.min(MOST_LINES);
        Ok(Self { entering: reserve(most)?, leaving: reserve(most)? })
    }

    /// Adds each of `lines` at those points of the cell that its segment holds. No line is nearer to the cell than
    /// `distance`.
    pub fn add_unsorted_edges<K: Kind>(
        &mut self,
        edge_cell: &EdgeCell<K>,
        segment: &Segment,
        lines: Range<usize>,
        distance: f64,
        stretches: &mut Stretches,
        window: &mut Window,
    ) {
        for start in lines.clone().step_by(MOST_LINES).take_while(|_| !edge_cell.cohort.input.is_stopped()) {
            (start..lines.end.min(start + MOST_LINES))
                .for_each(|position| self.sort_in(edge_cell, segment, position, window));
            routes::note("unsorted edges");
            for (edges, is_entering) in [(&mut self.entering, true), (&mut self.leaving, false)] {
                if !edges.is_empty() {
                    edges.sort_unstable_by(by_threshold);
                    edge_cell.add_edge_cell(Edges::Sorted(edges), is_entering, distance, stretches, window);
                    edges.clear();
                }
            }
        }
    }

    /// Puts one line in the list that it belongs to. If both its edges are in the cell, or the segment's ends are
    /// [close](Ends::Close), the line is added at its points at once.
    #[inline(always)]
    fn sort_in<K: Kind>(&mut self, edge_cell: &EdgeCell<K>, segment: &Segment, position: usize, window: &mut Window) {
        let (cohort, center) = (edge_cell.cohort, edge_cell.cohort.center(position));
        let ([from, to], [low, high]) =
            (segment.edges(cohort.cutoff(position)), [edge_cell.cell.low - center, edge_cell.cell.high() - center]);
        if high <= from || low > to || from >= to {
            return;
        }
        let edge = |offset: f64| Edge { threshold: threshold(Scalar::<f64, false>(center), offset).0, position };
        let (is_close, starts_inside, ends_inside) = (segment.ends == Ends::Close, low <= from, high > to);
        match (is_close, starts_inside, ends_inside) {
            (false, false, false) => self.leaving.push(Edge { threshold: f64::INFINITY, position }),
            (false, true, false) => self.entering.push(edge(from)),
            (false, false, true) => self.leaving.push(edge(to)),
            _ => {
                let start = window.first_beyond(edge_cell.points.clone(), center, from);
                let end = window.first_beyond(start..edge_cell.points.end, center, to);
                if start < end {
                    add_points(&cohort.located(position, cohort.pedestal(position)), window, start..end);
                }
            }
        }
    }
}
