//! How long a panel may be.
//!
//! A line's scale is a length over which it changes little. It is a fixed part of the line's widths within its Doppler
//! core, and outside the core it grows by the distance from it. A panel may be a fixed multiple of the least scale that
//! any line has on it. So panels grow geometrically away from a narrow line.

use std::collections::BinaryHeap;

use super::holes::Hole;
use super::integrand::Integrand;
use super::{Least, Span};
use crate::error::Error;
use crate::lines::Line;
use crate::lines::memory::push;

// The table in `rules.rs` holds for these three. The last two are in Doppler half widths.
const SCALE_PER_LORENTZ: f64 = 0.6;
const SCALE_PER_DOPPLER: f64 = 0.7;
const CORE_RADIUS: f64 = 5.0;

/// The bound has an allowance for the Gaussian's steep tail, but only out to the first of these Doppler half widths.
/// At the second, the tail of any line has underflowed.
const FAR_TAIL: [f64; 2] = [30.0, 56.0];
/// That far tail falls by a factor e² in this part of a half width, at worst, as 1/δ² does in its own scale.
const FAR_TAIL_SCALE: f64 = 0.025;
/// With a Lorentz width of more than this part of the Doppler width, the far tail is lost under the wing.
const FAR_TAIL_LORENTZ: f64 = 1e-250;

/// Overlapping cores whose scales differ by less than this factor count as one, which is quicker on a crowded list.
const ALIKE: f64 = 1.2;

/// A part of the axis on which a line has its least scale.
#[derive(Clone, Copy)]
struct Core {
    span: Span,
    scale: f64,
    /// The least of `span.low` + `scale`, over this core and all that start later.
    ahead: f64,
}

/// The least scale of any line, for panels that are taken in ascending order.
pub struct Scales {
    /// In order of their starts. The last is a stand-in that is never reached.
    cores: Vec<Core>,
    /// How many have started.
    started: usize,
    /// The scale and the end of those that have started, and may not have ended.
    around: BinaryHeap<(Least, Least)>,
    /// The least of `scale` − `span.high`, over those that have ended.
    behind: f64,
}

impl Scales {
    /// For panels within `span`. `has_edge` tells whether an edge of a bin is in some range.
    pub fn new(integrand: &Integrand, span: Span, has_edge: impl Fn(Span) -> bool) -> Result<Self, Error> {
        let (mut cores, mut behind, mut beyond) = (Vec::new(), f64::INFINITY, f64::INFINITY);
        let mut note = |own: Span, scale: f64| {
            if own.high < span.low {
                behind = behind.min(scale - own.high);
            } else if own.low > span.high {
                beyond = beyond.min(own.low + scale);
            } else {
                push(&mut cores, Core { span: own, scale, ahead: 0.0 })?;
            }
            Ok(())
        };
        let mut holes = integrand.holes.iter().peekable();
        for (position, &Line { center, doppler_hwhm, lorentz_hwhm, .. }) in integrand.lines.iter().enumerate() {
            let between =
                |from: f64, to: f64| Span { low: center + from * doppler_hwhm, high: center + to * doppler_hwhm };
            let scale = (SCALE_PER_LORENTZ * lorentz_hwhm + SCALE_PER_DOPPLER * doppler_hwhm).min(f64::MAX);
            if let Some(&(_, Hole { radius, .. })) = holes.next_if(|hole| hole.0 == position) {
                // Throughout its hole, a line keeps the scale that it has at the ends.
                note(Span { low: center - radius, high: center + radius }, radius - CORE_RADIUS * doppler_hwhm)?;
            } else {
                note(between(-CORE_RADIUS, CORE_RADIUS), scale)?;
            }
            if lorentz_hwhm <= FAR_TAIL_LORENTZ * doppler_hwhm {
                // The far tail matters only to a bin that starts in it.
                let [from, to] = FAR_TAIL;
                let mut tails = [between(-to, -from), between(from, to)].into_iter().filter(|&tail| has_edge(tail));
                tails.try_for_each(|tail| note(tail, FAR_TAIL_SCALE * doppler_hwhm))?;
            }
        }

        cores.sort_unstable_by(|a, b| a.span.low.total_cmp(&b.span.low));
        let never = Span { low: f64::INFINITY, high: f64::INFINITY };
        push(&mut cores, Core { span: never, scale: f64::INFINITY, ahead: 0.0 })?;
        for core in cores.iter_mut().rev() {
            beyond = beyond.min(core.span.low + core.scale);
            core.ahead = beyond;
        }
        let mut around = BinaryHeap::new();
        around.try_reserve_exact(cores.len()).map_err(|_| Error::OutOfMemory)?;
        Ok(Self { cores, started: 0, around, behind })
    }

    /// The end of the panel from `start`, which is at most `limit`, and the least scale on it, which is at most
    /// `greatest`. A panel may be `longest` times its scale.
    pub fn panel(&mut self, start: f64, limit: f64, greatest: f64, longest: f64) -> (f64, f64) {
        let mut scale = self.of_started_cores(start).min(greatest);
        let mut end = limit.min(start + longest * scale);
        // Towards a core the scale falls, to `ahead` − `end` at the end of the panel.
        let part = longest / (1.0 + longest);
        let end_before = |ahead: f64| (1.0 - part) * start + part * ahead;
        let mut next = self.started;
        while self.cores[next].span.low < end {
            let core = self.cores[next];
            end = end.min(end_before(core.span.low + core.scale).max(start + longest * core.scale));
            scale = scale.min(core.scale);
            next += 1;
        }
        let ahead = self.cores[next].ahead;
        // However small a scale is, a panel makes progress, even if the host takes subnormal numbers for zero.
        let least_end = start.next_up().max(start + f64::MIN_POSITIVE);
        end = end.min(end_before(ahead)).max(least_end).min(limit);
        (end, scale.min(ahead - end))
    }

    /// The least scale at `point` of the cores that start there or before.
    fn of_started_cores(&mut self, point: f64) -> f64 {
        while self.cores[self.started].span.low <= point {
            let Core { span, scale, .. } = self.cores[self.started];
            let is_covered = self.around.peek_mut().is_some_and(|mut finest| {
                let (Least(least), Least(end)) = *finest;
                if (least..ALIKE * least).contains(&scale) && span.low <= end {
                    finest.1 = Least(end.max(span.high));
                }
                least <= scale && finest.1.0 >= span.high
            });
            if !is_covered {
                self.around.push((Least(scale), Least(span.high)));
            }
            self.started += 1;
        }
        while let Some(&(Least(scale), Least(end))) = self.around.peek() {
            if end >= point {
                return scale.min(self.behind + point);
            }
            self.behind = self.behind.min(scale - end);
            self.around.pop();
        }
        self.behind + point
    }
}
