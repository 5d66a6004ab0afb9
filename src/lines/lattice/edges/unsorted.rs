//! The pass `add_unsorted_edges`: the edge cells of a segment whose lines have cutoffs of their own.
//!
//! The edges of such lines do not come in the order of their centres, so they are sorted first.

use std::cmp::Ordering;
use std::ops::Range;

use super::stretches::Stretches;
use super::{Edge, EdgeCell};
use crate::error::Error;
use crate::lines::kinds::Kind;
use crate::lines::lattice::far::segments::{Ends, Segment};
use crate::lines::memory::reserve;
use crate::lines::points::add_points;
use crate::lines::routes;
use crate::lines::window::Window;

/// How many lines are sorted at a time.
const MOST_LINES: usize = 4096;

/// The centre of a line, and one of its edges.
type CentredEdge = (f64, Edge);

/// Room in which to sort the lines of one edge cell.
#[derive(Default)]
pub struct UnsortedEdges {
    entering: Vec<CentredEdge>,
    leaving: Vec<CentredEdge>,
    /// The positions of the lines whose segment turns out to cover the whole cell.
    staying: Vec<usize>,
}

/// The order in which a point that moves up passes two edges. The rounded places of the edges decide, unless they are
/// so close that rounding could have swapped them.
#[inline(always)]
fn order(a: &CentredEdge, b: &CentredEdge) -> Ordering {
    let (gap, size) =
        ((a.0 + a.1.offset) - (b.0 + b.1.offset), a.0.abs() + a.1.offset.abs() + b.0.abs() + b.1.offset.abs());
    if gap.abs() > 1e-14 * size { gap.total_cmp(&0.0) } else { exact_order(a, b) }
}

/// The order of two edges by the test that the points will use, which rounds a point's offset from the centre.
#[cold]
fn exact_order(a: &CentredEdge, b: &CentredEdge) -> Ordering {
    // The greatest double that has not passed the edge.
    let last_before = |&(center, Edge { offset, .. }): &CentredEdge| {
        // An offset still rounds to `offset` until it is half a unit in the last place beyond it.
        let guess = (center + offset) + (offset.next_up() - offset) / 2.0;
        let nearby = std::iter::successors(Some(guess.next_up().next_up()), |point| Some(point.next_down()));
        nearby.take(5).find(|point| point - center <= offset).unwrap_or(guess) + 0.0
    };
    last_before(a).total_cmp(&last_before(b)).then(a.1.position.cmp(&b.1.position))
}

impl UnsortedEdges {
    pub fn new(lines: usize) -> Result<Self, Error> {
        let most = lines.min(MOST_LINES);
        Ok(Self { entering: reserve(most)?, leaving: reserve(most)?, staying: reserve(most)? })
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
            for edges in [&mut self.entering, &mut self.leaving] {
                edges.sort_unstable_by(order);
            }
            let Self { entering, leaving, staying } = &*self;
            // A line that stays is treated as one that leaves beyond every point.
            let leaving_edge = |k: usize| match leaving.get(k) {
                Some(&(_, edge)) => edge,
                None => Edge { position: staying[k - leaving.len()], offset: f64::INFINITY },
            };
            if !entering.is_empty() {
                edge_cell.add_edge_cell(entering.len(), |k| entering[k].1, true, distance, stretches, window);
            }
            edge_cell.add_edge_cell(leaving.len() + staying.len(), leaving_edge, false, distance, stretches, window);
            self.entering.clear();
            self.leaving.clear();
            self.staying.clear();
        }
    }

    /// Puts one line in the list that it belongs to. If both its edges are in the cell, it is added at its points at
    /// once.
    #[inline(always)]
    fn sort_in<K: Kind>(&mut self, edge_cell: &EdgeCell<K>, segment: &Segment, position: usize, window: &mut Window) {
        let (cohort, center) = (edge_cell.cohort, edge_cell.cohort.center(position));
        let ([from, to], [low, high]) =
            (segment.edges(cohort.cutoff(position)), [edge_cell.cell.low - center, edge_cell.cell.high() - center]);
        if high <= from || low > to || from >= to {
            return;
        }
        let centred = |offset: f64| (center, Edge { position, offset });
        match (segment.ends == Ends::Close, low <= from, high > to) {
            (false, false, false) => self.staying.push(position),
            (false, true, false) => self.entering.push(centred(from)),
            (false, false, true) => self.leaving.push(centred(to)),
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Centres and cutoffs in steps of 0.01 give many edges that differ only by rounding.
    #[test]
    fn a_point_that_has_passed_an_edge_has_passed_all_those_before_it() {
        for (end, side) in [(3, 1.0), (700, 1.0), (100_037, 1.0), (3, -1.0), (700, -1.0), (100_037, -1.0)] {
            let edge = |(position, steps): (usize, i32)| {
                let center = 0.01 * (f64::from(end) - side * f64::from(steps));
                (center, Edge { position, offset: side * 0.01 * f64::from(steps) })
            };
            let mut edges: Vec<_> = (100..400).enumerate().map(edge).collect();
            edges.sort_unstable_by(order);
            let places = edges.iter().map(|(center, edge)| center + edge.offset);
            let nearby =
                |place: f64| (-40..=40).map(move |ulps| f64::from_bits(place.to_bits().wrapping_add_signed(ulps)));
            for point in places.flat_map(nearby) {
                assert!(edges.iter().is_sorted_by_key(|(center, edge)| point - center <= edge.offset), "at {point}");
            }
        }
    }
}
