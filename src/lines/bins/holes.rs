//! Holes: how a narrow line is integrated without resolving its peak.
//!
//! If a line is far narrower than its distance to anything else, its peak matters only through its area. So around the
//! centre there is a hole, in which the panels ignore the line, and its values are taken out of the sum at their nodes.
//! The bin gets the line's area within the hole instead, which has a closed form. Time then does not depend on the width.

use std::f64::consts::{FRAC_2_PI, LN_2};

use super::{Entry, Job, NARROWEST, Span};
use crate::lines::Line;

/// The radius of a hole is at least this many half widths. The first term that [`Hole::area`] omits is then 3e-8.
pub const LEAST_RADIUS: f64 = 32.0;
/// A Doppler width of this part of the radius changes a wing beyond the hole by at most 2e-8 of itself.
const HARMLESS_DOPPLER: f64 = 1e-4;

/// It lies within one bin and within the line's cutoff, ends before χ starts, and meets no other hole.
#[derive(Clone, Copy)]
pub struct Hole {
    pub radius: f64,
    pub bin: usize,
}

impl Hole {
    /// That of the line at `position` in `entries`, if there is room for one within `span`.
    pub fn of(job: &Job, entries: &[Entry], position: usize, span: Span, edges: &[f64]) -> Option<Self> {
        let Entry { center, index } = entries[position];
        let line = &job.input.lines[index];
        let least = LEAST_RADIUS * line.doppler_hwhm.max(line.lorentz_hwhm).max(NARROWEST);
        let half_way = |other: usize| entries.get(other).map_or(f64::MAX, |other| 0.5 * (other.center - center).abs());
        let limits = [
            half_way(position.wrapping_sub(1)),
            half_way(position + 1),
            center - span.low,
            span.high - center,
            job.input.cutoff(index),
            job.input.options.wing.first().map_or(f64::MAX, |segment| segment.offset),
        ];
        let room = Some(limits.into_iter().fold(f64::MAX, f64::min)).filter(|&room| room > least)?;
        let bin = edges.partition_point(|&edge| edge <= center) - 1;
        let radius = room.min(center - edges[bin]).min(edges[bin + 1] - center);
        (radius > least).then_some(Self { radius, bin })
    }

    /// The line with a peak that is low enough to be taken out of the sum again, even at a node on its very centre.
    pub fn widened(self, line: Line) -> Line {
        Line { doppler_hwhm: line.doppler_hwhm.max(HARMLESS_DOPPLER * self.radius), ..line }
    }

    /// The line's integral over the hole. Its mixing adds nothing, since L is odd.
    ///
    /// Beyond the radius R, the profile is the Lorentzian plus s²/2 times its second derivative, where s² is the variance
    /// of the Gaussian. So the two wings there hold (2/π)·(atan(γ/R) + s²γR/(R² + γ²)²) of the area.
    pub fn area(self, line: &Line) -> f64 {
        let (doppler, gamma) = (line.doppler_hwhm / self.radius, line.lorentz_hwhm / self.radius);
        let (variance, spread) = (doppler * doppler / (2.0 * LN_2), 1.0 + gamma * gamma);
        line.strength * (1.0 - FRAC_2_PI * (libm::atan(gamma) + variance * gamma / (spread * spread)))
    }
}
