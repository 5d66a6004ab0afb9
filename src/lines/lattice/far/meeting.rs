//! A meeting: the lines whose segment overlaps one cell.
//!
//! The lines are sorted by centre, so those whose segment covers the whole cell are one range of them. The lines just
//! below that range have the upper edge of their segment in the cell, and are called *leaving*, since a point that
//! moves up through the cell leaves their segments. The lines just above it are *entering*.

use std::ops::Range;

use super::segments::{Ends, Segment};
use crate::lines::kinds::Kind;
use crate::lines::lattice::cell::Cell;
use crate::lines::prepare::cohort::Cohort;

/// The ranges are of positions in the cohort.
#[derive(Clone, Default)]
pub struct Meeting {
    /// The lines whose segment may end in the cell.
    pub leaving: Range<usize>,
    /// The lines whose segment may start in the cell.
    pub entering: Range<usize>,
    /// The lines that are already in the polynomial of this cell.
    pub taken: Range<usize>,
    /// The edges of the segment for the line with the shortest cutoff, and for the one with the longest.
    sure: [f64; 2],
    reach: [f64; 2],
}

impl Meeting {
    /// The meeting for a root cell. `lines` must hold every line that reaches the cell, and `cutoffs` must bound their
    /// cutoffs.
    pub fn new<K: Kind>(
        cohort: &Cohort<K>,
        segment: &Segment,
        cell: Cell,
        lines: Range<usize>,
        cutoffs: [f64; 2],
    ) -> Self {
        let passed = |edge: f64, point: f64| cohort.end_of_passed(lines.clone(), point, edge);
        let [sure, reach] = cutoffs.map(|cutoff| segment.edges(cutoff));
        let leaving = passed(reach[1], cell.low)..passed(sure[1], cell.high());
        Self { leaving, entering: passed(sure[0], cell.low)..passed(reach[0], cell.high()), taken: 0..0, sure, reach }
    }

    /// The meeting without the lines for which a cell of this `width` is an edge cell. Those have been added in full.
    #[inline(always)]
    pub fn after_edge_cells(&self, segment: &Segment, width: f64) -> Self {
        let (mut rest, [has_entered, has_left]) = (self.clone(), segment.has_edge_cells(width));
        if segment.ends == Ends::Close && has_left {
            return Self::default();
        }
        if has_entered {
            rest.entering.end = rest.entering.start;
        }
        if has_left {
            rest.leaving.start = rest.leaving.end;
        }
        rest
    }

    /// The meeting for one half of `cell`, given that `self` is the meeting for `cell`.
    #[inline(always)]
    pub fn half<K: Kind>(&self, cohort: &Cohort<K>, segment: &Segment, cell: Cell, is_upper: bool) -> Self {
        let passed = |edge: f64, lines: &Range<usize>| cohort.end_of_passed(lines.clone(), cell.middle(), edge);
        let Self { mut leaving, mut entering, taken, sure, reach } = self.after_edge_cells(segment, cell.width);
        if is_upper {
            (leaving.start, entering.start) = (passed(reach[1], &leaving), passed(sure[0], &entering));
        } else {
            (leaving.end, entering.end) = (passed(sure[1], &leaving), passed(reach[0], &entering));
        }
        Self { leaving, entering, taken, sure, reach }
    }

    /// The lines whose segment is sure to cover the whole cell.
    #[inline(always)]
    pub fn covering(&self) -> Range<usize> {
        self.leaving.end..self.entering.start
    }

    /// All the lines: leaving, covering and entering.
    #[inline(always)]
    pub fn all(&self) -> Range<usize> {
        self.leaving.start..self.entering.end
    }

    /// Those of `lines` that are not yet taken, as the range below the taken ones and the range above. `lines` must
    /// include all that are taken.
    #[inline(always)]
    pub fn untaken(&self, lines: Range<usize>) -> [Range<usize>; 2] {
        if self.taken.is_empty() { [lines, 0..0] } else { [lines.start..self.taken.start, self.taken.end..lines.end] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lines::lattice::far::segments::segments;
    use crate::lines::testing::{input, scattered, with_cohort};

    /// The centres and the cutoff are multiples of 1/8, so many edges lie exactly on the ends of cells.
    #[test]
    fn the_meeting_of_a_half_is_the_one_that_it_would_have_as_a_root() {
        let mut lines = scattered(8, 600, [-40.0, 40.0]);
        lines.iter_mut().for_each(|line| line.center = (8.0 * line.center).round() / 8.0);
        with_cohort(&input(&lines, 12.5), 6, |cohort| {
            for segment in segments(&cohort.layout, &cohort.input.options, cohort.accuracy).unwrap() {
                let meeting = |cell| Meeting::new(cohort, &segment, cell, cohort.all(), [12.5; 2]);
                for (cell, is_upper) in
                    (-4..4).flat_map(|number| [false, true].map(|half| (Cell::new(number, 8.0), half)))
                {
                    let (half, own) = (meeting(cell).half(cohort, &segment, cell, is_upper), cell.half(is_upper));
                    assert_eq!((half.covering(), half.all()), (meeting(own).covering(), meeting(own).all()));
                    for (position, center) in cohort.all().map(|position| (position, cohort.center(position))) {
                        let holds =
                            |point: f64| segment.reach[0] < point - center && point - center <= segment.reach[1];
                        let ends = [holds(own.low), holds(own.high().next_down())];
                        assert!(ends == [true; 2] || !half.covering().contains(&position));
                        assert!(ends == [false; 2] || half.all().contains(&position));
                    }
                }
            }
        });
    }
}
