//! Where a panel must end because a line is not smooth there: at each cutoff, where each segment of χ starts, and at
//! the ends and the centre of each hole. The last keeps a node of great weight away from the peak.

use std::collections::BinaryHeap;

use super::integrand::Integrand;
use super::{Job, Least, Span};
use crate::error::Error;
use crate::lines::memory::{push, reserve};
use crate::lines::{Line, WingSegment};

/// Where χ rises or falls, its scale is this over its decay. The table in `rules.rs` holds for it.
const DECAY_PER_SCALE: f64 = 0.25;
/// Once χ has changed by e to this power, any term has underflowed or overflowed.
const GREATEST_EXPONENT: f64 = 2200.0;

/// A break that every line has, at the same signed offset from its centre.
struct Shared {
    offset: f64,
    /// The scale of χ from here to the next such break.
    scale: f64,
    /// For how many of the lines the panels have passed it.
    passed: usize,
}

/// The breaks of some lines, for panels that are taken in ascending order. Those that the lines share are merged as
/// they are needed, so that memory grows with the lines plus the segments.
pub struct Breaks<'a> {
    /// In order of their centres.
    lines: &'a [Line],
    /// In order of their offsets.
    shared: Vec<Shared>,
    /// For each of those, where it next falls, and its index.
    coming: BinaryHeap<(Least, usize)>,
    /// The indices of those after which χ is not constant, from the least scale on.
    sloping: Vec<usize>,
    /// The breaks at the lines' own cutoffs and holes that have not been passed, in descending order.
    own: Vec<f64>,
}

impl<'a> Breaks<'a> {
    /// For panels within `span`.
    pub fn new(job: &Job, Integrand { lines, cutoffs, holes, .. }: &'a Integrand, span: Span) -> Result<Self, Error> {
        let at_cutoffs =
            lines.iter().zip(cutoffs).flat_map(|(line, cutoff)| [line.center - cutoff, line.center + cutoff]);
        let at_holes = holes.iter().flat_map(|&(position, hole)| {
            [-hole.radius, 0.0, hole.radius].map(|offset| lines[position].center + offset)
        });
        let mut own = Vec::new();
        at_cutoffs
            .chain(at_holes)
            .filter(|&at| span.low < at && at < span.high)
            .try_for_each(|at| push(&mut own, at))?;
        own.sort_unstable_by(|a, b| b.total_cmp(a));

        let wing = job.input.options.wing;
        let wing = &wing[..wing.partition_point(|segment| segment.offset < job.reach)];
        let mut shared = shared_breaks(wing, if cutoffs.is_empty() { job.reach } else { f64::INFINITY })?;
        let (mut coming, mut sloping) = (reserve(shared.len())?, reserve(shared.len())?);
        for (index, one) in shared.iter_mut().enumerate() {
            one.passed = lines.partition_point(|line| line.center + one.offset <= span.low);
            coming.push((one.next_place(lines), index));
        }
        sloping.extend((0..shared.len()).filter(|&index| shared[index].scale.is_finite()));
        sloping.sort_unstable_by(|&a, &b| shared[a].scale.total_cmp(&shared[b].scale));
        Ok(Self { lines, shared, coming: coming.into(), sloping, own })
    }

    /// The first break above `point`, or +∞.
    pub fn next_after(&mut self, point: f64) -> f64 {
        while self.own.pop_if(|end| *end <= point).is_some() {}
        let own = self.own.last().copied().unwrap_or(f64::INFINITY);
        while let Some(mut first) = self.coming.peek_mut() {
            let (Least(place), index) = *first;
            if place > point {
                return place.min(own);
            }
            self.shared[index].passed += 1;
            first.0 = self.shared[index].next_place(self.lines);
        }
        own
    }

    /// The least scale of any line's χ, from the last point given to [`Self::next_after`] up to the break that it gave.
    pub fn wing_scale(&self) -> f64 {
        let has_a_line = |&&index: &&usize| self.shared[index].passed > self.shared[index + 1].passed;
        self.sloping.iter().find(has_a_line).map_or(f64::INFINITY, |&index| self.shared[index].scale)
    }
}

impl Shared {
    fn next_place(&self, lines: &[Line]) -> Least {
        Least(lines.get(self.passed).map_or(f64::INFINITY, |line| line.center + self.offset))
    }
}

/// Those on both sides of a centre, for segments that all start within `cutoff`.
fn shared_breaks(wing: &[WingSegment], cutoff: f64) -> Result<Vec<Shared>, Error> {
    // The distance of each break, and the scale beyond it.
    let mut outwards = reserve(2 * wing.len() + 1)?;
    for (index, &WingSegment { offset, factor, decay }) in wing.iter().enumerate() {
        let slope = if factor == 0.0 { 0.0 } else { decay.abs() };
        let spent = offset + GREATEST_EXPONENT / slope;
        outwards.push((offset, DECAY_PER_SCALE / slope));
        if spent < wing.get(index + 1).map_or(cutoff, |next| next.offset) {
            outwards.push((spent, f64::INFINITY));
        }
    }
    outwards.push((cutoff, f64::INFINITY));

    let scale_within = |index: usize| index.checked_sub(1).map_or(f64::INFINITY, |inner| outwards[inner].1);
    let below = (0..outwards.len()).rev().map(|index| (-outwards[index].0, scale_within(index)));
    let mut shared = reserve(2 * outwards.len())?;
    shared.extend(below.chain(outwards.iter().copied()).map(|(offset, scale)| Shared { offset, scale, passed: 0 }));
    Ok(shared)
}
