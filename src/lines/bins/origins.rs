//! The origin from which nodes are measured.
//!
//! A node is a double, so it misses its place by up to half an ulp. On a line that is narrower than about 1e-7 of its
//! distance from the origin, that would cost digits. The lines of a real gas are wider, and keep the origin at 0.
//! So does a narrower line that has a wide enough hole. For any other, the origin moves to a centre. If no one origin
//! suits every line, the work is split until one does. That is exact,
//! since an integral is a sum over parts of the axis, and over parts of the list.

use super::holes::{Hole, LEAST_RADIUS};
use super::quadrature::Bins;
use super::{Entry, Span};
use crate::error::Error;

/// A line's half width, times the bound, must be this part of its distance from the origin. The steepest flank that
/// counts falls by a factor e in 1/60 of a half width, so half an ulp then costs it an eighth of the bound.
const LEAST_WIDTH: f64 = 5e-14;
/// This many half widths from its centre, a line changes no faster than 1/δ² does.
const WING_WIDTHS: f64 = 64.0;
/// Far lines are summed apart once there are this many for each near one. Until then they go with each part of a span.
const MOST_FAR_PER_NEAR: usize = 16;

impl Bins<'_> {
    /// Adds what the lines of `entries` give to the means within `span`.
    pub fn add(&mut self, span: Span, entries: &[Entry]) -> Result<(), Error> {
        let entries = &entries[span.near(entries, |entry| entry.center, self.job.reach)];
        if entries.is_empty() {
            return Ok(());
        }
        // The other lines are so far from the span that any origin in it or this near suits them.
        let margin = 4.0 * WING_WIDTHS * self.least_width() * (span.high - span.low);
        let near = span.near(entries, |entry| entry.center, margin);
        let middle = entries[near.clone()].get(near.len() / 2).map_or(span.low, |entry| entry.center);
        let suits_all = |&origin: &f64| (0..entries.len()).all(|position| self.suits(origin, span, entries, position));
        if let Some(origin) = [0.0, middle].into_iter().find(suits_all).or((entries.len() == 1).then_some(middle)) {
            return self.add_from(origin, span, entries);
        }

        let start = entries.partition_point(|entry| entry.center <= span.low);
        let inside = &entries[start..entries.partition_point(|entry| entry.center < span.high)];
        let has_far_lines = !near.is_empty() && near.len() < entries.len();
        if has_far_lines && (inside.len() < 2 || entries.len() > MOST_FAR_PER_NEAR * near.len()) {
            let parts = [&entries[..near.start], &entries[near.clone()], &entries[near.end..]];
            parts.into_iter().try_for_each(|part| self.add(span, part))
        } else if inside.len() >= 2 {
            let cut = inside[inside.len() / 2 - 1].center.midpoint(inside[inside.len() / 2].center);
            self.add(Span { high: cut, ..span }, entries)?;
            self.add(Span { low: cut, ..span }, entries)
        } else {
            let (lower, upper) = entries.split_at(entries.len() / 2);
            self.add(span, lower)?;
            self.add(span, upper)
        }
    }

    /// As a part of a line's distance from the origin.
    fn least_width(&self) -> f64 {
        LEAST_WIDTH * f64::from(10u32.pow(self.job.digits as u32))
    }

    /// Whether nodes that are measured from `origin` are fine enough for a line, everywhere in `span`.
    fn suits(&self, origin: f64, span: Span, entries: &[Entry], position: usize) -> bool {
        let Entry { center, index } = entries[position];
        let (input, least) = (self.job.input, self.least_width() * (center - origin).abs());
        let width = input.lines[index].doppler_hwhm.max(input.lines[index].lorentz_hwhm).min(input.cutoff(index));
        width >= least
            || (span.low - center).max(center - span.high) >= WING_WIDTHS * least
            || Hole::of(self.job, entries, position, span, self.edges)
                .is_some_and(|hole| hole.radius >= LEAST_RADIUS * least)
    }
}
