//! Segments: the ranges of offsets over which a line has one formula for χ, out to its cutoff.
//!
//! Each segment of χ that the caller gives becomes two here, one below the centre and one above. Without χ there are
//! just two segments, from the centre to each cutoff. The ends of a segment are its *edges*, and a cell in which an
//! edge falls is an *edge cell*.

use std::ops::Range;

use crate::error::Error;
use crate::kernels::chebyshev::Order;
use crate::lanes::{greater, lesser};
use crate::lines::accuracy::{Accuracy, CELL_PER_EDGE_CELL};
use crate::lines::input::SumOptions;
use crate::lines::input::factors::{Factor, Piece, edge_below, lifetime, piece};
use crate::lines::kinds::Kind;
use crate::lines::lattice::cell::Cell;
use crate::lines::memory::push;
use crate::lines::prepare::{cohort::Cohort, layout::Layout};
use crate::lines::tuning::LOW_ORDER_LINES;
use crate::lines::units::power_below;

/// In tiles. The nearness of the lines never makes an edge cell narrower than this, since they are all far from the tile.
const LEAST_EDGE_CELL: f64 = 1.0 / 8.0;
/// In tiles. A segment whose χ would need narrower cells than this is evaluated at each point instead.
const LEAST_CELL: f64 = 1.0 / 1024.0;

/// How the edges of a segment lie, from one line to the next.
#[derive(Clone, Copy, PartialEq)]
pub enum Ends {
    /// Every line has its edges at the same offsets, so the edges come in the order of the centres.
    Even,
    /// Some lines have their own cutoffs within the segment, so the edges must be sorted.
    Ragged,
    /// The edges are too close together for any cell, or χ is too steep. The segment is evaluated at each point.
    Close,
}

/// In a pair, the first entry is for the lower edge and the second for the upper one.
pub struct Segment {
    /// Whether the segment is above the centre of its line.
    pub is_above: bool,
    /// The segment holds the offsets `reach[0]` < δ ≤ `reach[1]`, unless a line's own cutoff shortens it. The inner
    /// edge of the first segment is infinite: it starts where a line is no longer near.
    pub reach: [f64; 2],
    pub factor: Factor,
    pub ends: Ends,
    /// The widest cell on which χ is smooth.
    pub widest: f64,
    /// The width of the edge cells.
    edge_cells: [f64; 2],
    /// The nodes of the edge cells.
    pub edge_order: &'static Order,
}

/// The distances from a centre that a segment spans.
#[derive(Clone, Copy)]
struct Span {
    /// `None` for the first segment, which has no inner edge.
    inner: Option<f64>,
    outer: f64,
}

impl Span {
    fn start(self) -> f64 {
        self.inner.unwrap_or(0.0)
    }

    /// The distance between the two edges.
    fn length(self) -> f64 {
        self.inner.map_or(f64::INFINITY, |inner| self.outer - inner)
    }
}

/// The segments of a cohort, from the centre outwards. Where χ is zero there is none, unless a pedestal is subtracted.
pub fn segments(layout: &Layout, options: &SumOptions, accuracy: &Accuracy) -> Result<Vec<Segment>, Error> {
    let (wing, longest, mut segments) = (options.wing, layout.survey.cutoffs[1], Vec::new());
    let mut add = |span, factor, is_above| push(&mut segments, Segment::new(layout, accuracy, span, factor, is_above));
    for passed in 0..=wing.partition_point(|given| given.offset < longest) {
        let (own, next) = (passed.checked_sub(1).map(|last| &wing[last]), wing.get(passed));
        let (inner, outer) = (own.map(|own| own.offset), next.map_or(longest, |next| next.offset.min(longest)));
        let faded = own.map_or(outer, |own| (own.offset + lifetime(own)).min(outer));
        for is_above in [false, true] {
            let Piece { factor, .. } = piece(wing, passed, is_above);
            if inner != Some(faded) {
                add(Span { inner, outer: faded }, factor, is_above)?;
            }
            if faded < outer && options.subtract_pedestal {
                add(Span { inner: Some(faded), outer }, Factor { scale: 0.0, ..Factor::ONE }, is_above)?;
            }
        }
    }
    Ok(segments)
}

/// The widest cell on which a line times χ is smooth. A cell that is further from every line may span more of χ's decay.
/// `docs/internals/line-sum-method.md` derives both limits, and those of [`edge_cell_width`], under "Cutoffs and χ".
fn widest_cell(layout: &Layout, span: Span, decay: f64) -> f64 {
    let anywhere = 0.5 / decay;
    let if_distant = (span.start() / (2.0 * layout.clearance)).min(2.0 / decay);
    anywhere.max(if_distant)
}

/// The width of the edge cells for an edge at this `distance` from the centre.
fn edge_cell_width(layout: &Layout, span: Span, decay: f64, distance: f64) -> f64 {
    let for_lines = (distance / (CELL_PER_EDGE_CELL * layout.clearance + 1.0)).max(LEAST_EDGE_CELL * layout.tile);
    let for_chi = (0.25 / decay).max((distance / (16.0 * layout.clearance)).min(1.0 / decay));
    // No line may have both its edges in one cell, however its offsets round.
    let for_length = 0.999 * span.length();
    power_below(for_lines.min(for_chi).min(widest_cell(layout, span, decay)).min(for_length))
}

/// The width of low-order edge cells for the outer edge of a segment with even ends, if they would save time. They have
/// half the nodes, so they must be narrower. Only the first segment can have them, since they leave no room for χ.
fn low_order_width(layout: &Layout, accuracy: &Accuracy, span: Span) -> Option<f64> {
    let width = power_below(span.outer / (accuracy.cell_per_low_order_cell() * layout.clearance + 1.0));
    let least = (layout.tile / 2.0).max(layout.tile.min(LOW_ORDER_LINES * layout.survey.spacing()));
    (span.inner.is_none() && layout.allows_low_order && width >= least).then_some(width)
}

impl Segment {
    fn new(layout: &Layout, accuracy: &Accuracy, span: Span, factor: Factor, is_above: bool) -> Self {
        let decay = factor.tilt.abs();
        // The nearest that the outer edge is for any line.
        let nearest_end = layout.survey.cutoffs[0].min(span.outer).max(span.start());
        let inner = span.inner.map_or(f64::INFINITY, |inner| edge_cell_width(layout, span, decay, inner));
        let outer = edge_cell_width(layout, span, decay, nearest_end);
        let narrowest = inner.min(outer);

        let is_short = span.length() < LEAST_EDGE_CELL * layout.tile;
        // The second limit keeps the ends of an edge cell exact.
        let is_steep = narrowest < (LEAST_CELL * layout.tile).max(1e-12 * span.start());
        let (ends, [inner, outer], edge_order) = if is_short || is_steep {
            (Ends::Close, [layout.tile; 2], accuracy.edge_order)
        } else if nearest_end < span.outer {
            (Ends::Ragged, [narrowest; 2], accuracy.edge_order)
        } else if let Some(outer) = low_order_width(layout, accuracy, span) {
            (Ends::Even, [inner, outer], accuracy.low_edge_order)
        } else {
            (Ends::Even, [inner, outer], accuracy.edge_order)
        };

        let widest = if ends == Ends::Close { 0.0 } else { widest_cell(layout, span, decay) };
        let (reach, edge_cells) = match is_above {
            true => ([span.inner.unwrap_or(f64::NEG_INFINITY), span.outer], [inner, outer]),
            false => ([edge_below(span.outer), span.inner.map_or(f64::INFINITY, edge_below)], [outer, inner]),
        };
        Self { is_above, reach, factor, ends, widest, edge_cells, edge_order }
    }

    /// The width of the narrowest cell that the segment needs. It is infinite if the segment has no edge.
    pub fn narrowest(&self) -> f64 {
        self.edge_cells[0].min(self.edge_cells[1])
    }

    /// Whether the segment spans enough cells for far multipoles to be of use.
    pub fn is_long(&self, shortest_cutoff: f64) -> bool {
        let [from, to] = self.edges(shortest_cutoff);
        self.ends != Ends::Close && to - from >= 3.0 * self.narrowest().min(f64::MAX / 4.0)
    }

    /// The lower and the upper edge, for a line with this cutoff. They are equal if the line ends before the segment
    /// starts.
    #[inline(always)]
    pub fn edges(&self, cutoff: f64) -> [f64; 2] {
        let [from, to] = self.reach;
        match self.is_above {
            true => [from, lesser(greater(cutoff, from), to)],
            false => [greater(lesser(edge_below(cutoff), to), from), to],
        }
    }

    /// For assertions: whether the first and the last of `lines` are far from `cell`, and their segments cover all of
    /// it.
    pub fn covers<K: Kind>(&self, cohort: &Cohort<K>, lines: Range<usize>, cell: Cell) -> bool {
        [lines.start, lines.end - 1].into_iter().all(|position| {
            let ([from, to], center) = (self.edges(cohort.cutoff(position)), cohort.center(position));
            let is_far = cell.distance(center) >= cohort.layout.clearance * cell.width * (1.0 - 1e-9);
            is_far && from < cell.low - center && cell.high() - center <= to
        })
    }

    /// Those of `lines` that are far from a cell, on the side from which this segment reaches it. `near` has the cell's
    /// near lines.
    #[inline(always)]
    pub fn far(&self, lines: Range<usize>, near: &Range<usize>) -> Range<usize> {
        if self.is_above { lines.start..lines.end.min(near.start) } else { lines.start.max(near.end)..lines.end }
    }

    /// For each edge, whether a cell of this width is narrow enough to be its edge cell.
    #[inline(always)]
    pub fn has_edge_cells(&self, width: f64) -> [bool; 2] {
        self.edge_cells.map(|edge_cell| width <= edge_cell)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lines::input::{WingSegment, factors::piece_at};
    use crate::lines::testing::{input, log_uniform, scattered, with_cohort};

    /// Runs `check` on the segments for many random χ, at a cutoff of 25.
    fn for_random_chi(check: impl Fn(&Layout, &[WingSegment], &[Segment])) {
        let (lines, random) = (scattered(7, 900, [0.0, 1.0]), &mut fastrand::Rng::with_seed(7));
        for count in (0..4).cycle().take(200) {
            let mut offset = 0.5;
            let segment = |_| {
                offset += log_uniform(random, -3.0, 1.3);
                WingSegment { offset, factor: 0.5, decay: log_uniform(random, -2.0, 1.0) }
            };
            let (wing, mut input) = ((0..count).map(segment).collect::<Vec<_>>(), input(&lines, 25.0));
            input.options.wing = &wing;
            with_cohort(&input, 6, |cohort| {
                check(&cohort.layout, &wing, &segments(&cohort.layout, &input.options, cohort.accuracy).unwrap());
            });
        }
    }

    #[test]
    fn each_offset_within_the_cutoff_is_in_one_segment_with_its_own_chi() {
        for_random_chi(|_, wing, segments| {
            let edges = wing.iter().map(|given| given.offset).chain([25.0]);
            for distance in edges.flat_map(|edge| [edge.next_down(), edge, edge.next_up()]) {
                for delta in [-distance, distance] {
                    let holds =
                        |own: &&Segment| own.is_above == (delta > 0.0) && own.reach[0] < delta && delta <= own.reach[1];
                    let found: Vec<_> = segments.iter().filter(holds).collect();
                    assert_eq!(found.len(), usize::from(distance <= 25.0), "at {delta}");
                    assert!(found.iter().all(|own| own.factor == piece_at(wing, delta).factor));
                }
            }
        });
    }

    /// These are the limits that the method's page derives. There, a is half a cell's width times the decay.
    #[test]
    fn cells_are_narrow_enough_for_their_lines_and_their_chi() {
        for_random_chi(|layout, _, segments| {
            for own in segments.iter().filter(|own| own.ends != Ends::Close) {
                let (decay, distances) = (own.factor.tilt.abs(), own.reach.map(f64::abs));
                let start = if distances.contains(&f64::INFINITY) { 0.0 } else { distances[0].min(distances[1]) };
                let most_a = if own.widest <= start { 1.0 } else { 0.25 };
                assert!(decay == 0.0 || own.widest / 2.0 * decay <= most_a * (1.0 + 1e-12));
                for (width, distance) in own.edge_cells.into_iter().zip(distances).filter(|(_, at)| at.is_finite()) {
                    let widths_away = (distance - width) / width;
                    assert!(
                        widths_away >= if own.edge_order.len == 4 { 20.5 } else { 2.1 } || width <= layout.tile / 8.0
                    );
                    assert!(width / 2.0 * decay <= if widths_away >= 7.0 { 0.5 } else { 0.125 });
                    assert!(width < own.reach[1] - own.reach[0]);
                }
            }
        });
    }
}
