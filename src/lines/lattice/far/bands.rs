//! Bands: the stretches on each side of a line over which its χ has one formula, out to its cutoff.
//!
//! Without χ there are two, one below the centre and one above. The lines are sorted, so those whose band covers a cell
//! are one run of them, and so are those whose band starts or ends in it.

use std::ops::Range;

use crate::error::Error;
use crate::kernels::chebyshev::Order;
use crate::lanes::{greater, lesser};
use crate::lines::accuracy::{Accuracy, CELL_PER_RIM};
use crate::lines::input::SumOptions;
use crate::lines::input::factors::{Factor, Piece, edge_below, lifetime, piece};
use crate::lines::kinds::Kind;
use crate::lines::lattice::cell::Cell;
use crate::lines::memory::push;
use crate::lines::prepare::{cohort::Cohort, layout::Layout};
use crate::lines::tuning::SLIM_LINES;
use crate::lines::units::power_below;

/// In tiles: the narrowest rim that is ever needed for the lines' sake, and for that of χ.
const LEAST_RIM: f64 = 1.0 / 8.0;
const LEAST_CELL: f64 = 1.0 / 1024.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Ends {
    /// Every line has the same, so that the lines start and end in the order of their centres.
    Even,
    /// The lines have cutoffs of their own.
    Ragged,
    /// The band is too short for any cell, and goes to its points.
    Close,
}

/// Of two edges, the first is the one at which a point enters the band as it moves up.
pub struct Band {
    pub is_above: bool,
    /// No line has the band outside the offsets `reach[0]` < δ ≤ `reach[1]`.
    pub reach: [f64; 2],
    pub factor: Factor,
    pub ends: Ends,
    /// The widest cell on which χ is smooth.
    pub widest: f64,
    /// The width of the cells that deal with each edge.
    rims: [f64; 2],
    pub rim_order: &'static Order,
}

/// The bands of a cohort, from the centre outwards.
pub fn bands(layout: &Layout, options: &SumOptions, accuracy: &Accuracy) -> Result<Vec<Band>, Error> {
    let (wing, longest, mut bands) = (options.wing, layout.survey.cutoffs[1], Vec::new());
    let mut add =
        |inner, outer, factor, is_above| push(&mut bands, Band::new(layout, accuracy, inner, outer, factor, is_above));
    for passed in 0..=wing.partition_point(|segment| segment.offset < longest) {
        let (start, end) = (passed.checked_sub(1).map(|last| &wing[last]), wing.get(passed));
        let (inner, outer) = (start.map(|start| start.offset), end.map_or(longest, |end| end.offset.min(longest)));
        let faded = start.map_or(outer, |start| (start.offset + lifetime(start)).min(outer));
        for is_above in [false, true] {
            let Piece { factor, .. } = piece(wing, passed, is_above);
            if inner != Some(faded) {
                add(inner, faded, factor, is_above)?;
            }
            if faded < outer && options.subtract_pedestal {
                add(Some(faded), outer, Factor { scale: 0.0, ..Factor::ONE }, is_above)?;
            }
        }
    }
    Ok(bands)
}

impl Band {
    /// The distances beyond `inner` and up to `outer`. The first band has no inner edge, as the tiles take its start.
    fn new(
        layout: &Layout,
        accuracy: &Accuracy,
        inner: Option<f64>,
        outer: f64,
        factor: Factor,
        is_above: bool,
    ) -> Self {
        let (start, decay) = (inner.unwrap_or(0.0), factor.tilt.abs());
        let (sure, length) =
            (layout.survey.cutoffs[0].min(outer).max(start), inner.map_or(f64::INFINITY, |_| outer - start));

        // The manual derives these limits, from how the slope of χ adds to the error of each kind of cell.
        let mut widest = (0.5 / decay).max((start / (2.0 * layout.clearance)).min(2.0 / decay));
        let rim = |distance: f64| {
            let for_lines = (distance / (CELL_PER_RIM * layout.clearance + 1.0)).max(LEAST_RIM * layout.tile);
            let for_factor = (0.25 / decay).max((distance / (16.0 * layout.clearance)).min(1.0 / decay));
            // No line may both enter and leave in one rim, however its offsets round.
            power_below(for_lines.min(for_factor).min(widest).min(0.999 * length))
        };
        let (mut rims, mut ends) = ([inner.map_or(f64::INFINITY, rim), rim(sure)], Ends::Even);
        let (narrowest, mut rim_order) = (rims[0].min(rims[1]), accuracy.rim_order);
        let slim = power_below(sure / (accuracy.cell_per_slim_rim() * layout.clearance + 1.0));
        if length < LEAST_RIM * layout.tile || narrowest < (LEAST_CELL * layout.tile).max(1e-12 * start) {
            (rims, ends, widest) = ([layout.tile; 2], Ends::Close, 0.0);
        } else if sure < outer {
            (rims, ends) = ([narrowest; 2], Ends::Ragged);
        } else if inner.is_none()
            && layout.is_quick
            && slim >= (layout.tile / 2.0).max(layout.tile.min(SLIM_LINES * layout.survey.spacing()))
        {
            (rims[1], rim_order) = (slim, accuracy.slim_order);
        }

        let reach = match is_above {
            true => [inner.unwrap_or(f64::NEG_INFINITY), outer],
            false => [edge_below(outer), inner.map_or(f64::INFINITY, edge_below)],
        };
        let rims = if is_above { rims } else { [rims[1], rims[0]] };
        Self { is_above, reach, factor, ends, widest, rims, rim_order }
    }

    /// The narrowest cell that the band needs. It may be infinite.
    pub fn narrowest(&self) -> f64 {
        self.rims[0].min(self.rims[1])
    }

    /// Whether the band covers so many cells that groups pay.
    pub fn is_long(&self, shortest_cutoff: f64) -> bool {
        let [from, to] = self.edges(shortest_cutoff);
        self.ends != Ends::Close && to - from >= 3.0 * self.narrowest().min(f64::MAX / 4.0)
    }

    /// The edges for one line.
    #[inline(always)]
    pub fn edges(&self, cutoff: f64) -> [f64; 2] {
        let [from, to] = self.reach;
        match self.is_above {
            true => [from, lesser(greater(cutoff, from), to)],
            false => [greater(lesser(edge_below(cutoff), to), from), to],
        }
    }

    /// Whether the first and the last of `lines` are far from the cell, and have the band on all of it.
    pub fn covers<K: Kind>(&self, cohort: &Cohort<K>, lines: Range<usize>, cell: Cell) -> bool {
        [lines.start, lines.end - 1].into_iter().all(|position| {
            let ([from, to], center) = (self.edges(cohort.cutoff(position)), cohort.center(position));
            let is_far = cell.distance(center) >= cohort.layout.clearance * cell.width * (1.0 - 1e-9);
            is_far && from < cell.low - center && cell.high() - center <= to
        })
    }

    /// Those of `lines` that are on the band's side of the `near` ones.
    #[inline(always)]
    pub fn far(&self, lines: Range<usize>, near: &Range<usize>) -> Range<usize> {
        if self.is_above { lines.start..lines.end.min(near.start) } else { lines.start.max(near.end)..lines.end }
    }

    /// Whether a cell this wide deals with the first edge, and with the second, if no wider cell has.
    #[inline(always)]
    pub fn has_rims(&self, width: f64) -> [bool; 2] {
        self.rims.map(|rim| width <= rim)
    }
}

/// The lines whose band meets one cell. From the lowest centre up they are leaving, covering and entering.
#[derive(Clone, Default)]
pub struct Meeting {
    /// Those whose band may end in the cell, and may start in it.
    pub leaving: Range<usize>,
    pub entering: Range<usize>,
    /// Those that are in the polynomial of this cell already.
    pub taken: Range<usize>,
    /// Every line has the band between the edges `sure`, and none has it outside `reach`.
    sure: [f64; 2],
    reach: [f64; 2],
}

impl Meeting {
    /// For a cell that has no parent. `lines` must hold every line that reaches it, and `cutoffs` bound theirs.
    pub fn new<K: Kind>(cohort: &Cohort<K>, band: &Band, cell: Cell, lines: Range<usize>, cutoffs: [f64; 2]) -> Self {
        let passed = |edge: f64, point: f64| cohort.passed(lines.clone(), point, edge);
        let [sure, reach] = cutoffs.map(|cutoff| band.edges(cutoff));
        let leaving = passed(reach[1], cell.low)..passed(sure[1], cell.high());
        Self { leaving, entering: passed(sure[0], cell.low)..passed(reach[0], cell.high()), taken: 0..0, sure, reach }
    }

    /// What is left once a cell this wide has dealt with its rims.
    #[inline(always)]
    pub fn after_rims(&self, band: &Band, width: f64) -> Self {
        let (mut rest, [has_entered, has_left]) = (self.clone(), band.has_rims(width));
        if band.ends == Ends::Close && has_left {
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

    /// For one half of `cell`.
    #[inline(always)]
    pub fn half<K: Kind>(&self, cohort: &Cohort<K>, band: &Band, cell: Cell, is_upper: bool) -> Self {
        let passed = |edge: f64, lines: &Range<usize>| cohort.passed(lines.clone(), cell.middle(), edge);
        let Self { mut leaving, mut entering, taken, sure, reach } = self.after_rims(band, cell.width);
        if is_upper {
            (leaving.start, entering.start) = (passed(reach[1], &leaving), passed(sure[0], &entering));
        } else {
            (leaving.end, entering.end) = (passed(sure[1], &leaving), passed(reach[0], &entering));
        }
        Self { leaving, entering, taken, sure, reach }
    }

    #[inline(always)]
    pub fn covering(&self) -> Range<usize> {
        self.leaving.end..self.entering.start
    }

    #[inline(always)]
    pub fn reaching(&self) -> Range<usize> {
        self.leaving.start..self.entering.end
    }

    /// Those of `lines` that are not taken, which must lie around those that are.
    #[inline(always)]
    pub fn untaken(&self, lines: Range<usize>) -> [Range<usize>; 2] {
        if self.taken.is_empty() { [lines, 0..0] } else { [lines.start..self.taken.start, self.taken.end..lines.end] }
    }
}
