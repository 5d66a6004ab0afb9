//! What the panels integrate: the sum of some lines, each of which is left out of its own hole.

use super::holes::Hole;
use super::surrogates::Surrogate;
use super::{Entry, Job, NARROWEST, Span, measured_from};
use crate::error::Error;
use crate::lines::memory::{push, reserve};
use crate::lines::{self, Input, Line, SumOptions};

/// Lines that are added directly have this many digits, so that their errors do not count beside that of the sum.
const DIRECT_DIGITS: usize = 9;

pub struct Integrand<'a> {
    job: &'a Job<'a>,
    /// In order of their centres, which like the nodes are measured from the origin.
    pub lines: Vec<Line>,
    /// Their own cutoffs, or none.
    pub cutoffs: Vec<f64>,
    /// Each with the position of its line, in order.
    pub holes: Vec<(usize, Hole)>,
    /// Likewise, the radius of each surrogate.
    radii: Vec<(usize, f64)>,
    /// The lines with their surrogates in their places. It is empty if there are no surrogates.
    summed: Vec<Line>,
}

impl<'a> Integrand<'a> {
    /// For the part of some bins that is within `span`.
    pub fn new(job: &'a Job<'a>, entries: &[Entry], origin: f64, span: Span, edges: &[f64]) -> Result<Self, Error> {
        let (mut lines, mut cutoffs, mut holes) = (reserve(entries.len())?, Vec::new(), Vec::new());
        for (position, &Entry { center, index }) in entries.iter().enumerate() {
            let mut line = Line { center: measured_from(origin, center), ..job.input.lines[index] };
            if let Some(hole) = Hole::of(job, entries, position, span, edges) {
                line = hole.widened(line);
                push(&mut holes, (position, hole))?;
            }
            let width = line.doppler_hwhm.max(line.lorentz_hwhm);
            if width < NARROWEST {
                line.doppler_hwhm *= NARROWEST / width;
                line.lorentz_hwhm *= NARROWEST / width;
            }
            lines.push(line);
            if job.input.options.cutoffs.is_some() {
                push(&mut cutoffs, job.input.cutoff(index))?;
            }
        }
        Self { job, lines, cutoffs, holes, radii: Vec::new(), summed: Vec::new() }.with_surrogates()
    }

    fn with_surrogates(mut self) -> Result<Self, Error> {
        let greatest_radius = Surrogate::greatest_radius(&self.lines);
        for position in 0..self.lines.len() {
            // At the cutoff the two must agree, so that they have the same pedestal.
            let cutoff = self.cutoffs.get(position).copied().unwrap_or(self.job.reach);
            if let Some(Surrogate { line, radius }) = Surrogate::of(&self.lines, position, greatest_radius.min(cutoff))
            {
                if self.summed.is_empty() {
                    self.summed = reserve(self.lines.len())?;
                    self.summed.extend(&self.lines);
                }
                self.summed[position] = line;
                push(&mut self.radii, (position, radius))?;
            }
        }
        Ok(self)
    }

    /// Adds the values at some ascending points, which are all within `span`.
    pub fn add_values(&self, span: Span, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        let Job { input, digits, reach, threads } = *self.job;
        let reaching = span.near(&self.lines, |line| line.center, reach);
        let summed = if self.summed.is_empty() { &self.lines } else { &self.summed };
        let cutoffs = input.options.cutoffs.map(|_| &self.cutoffs[reaching.clone()]);
        let options = SumOptions { cutoffs, grid_is_checked: true, ..input.options };
        // With one more digit, the sum takes a tenth of the bound and leaves the rest to the rules.
        let all = Input { lines: &summed[reaching], options, ..*input };
        but_for_overflow(lines::add(&all, points, digits + 1, threads, values))?;

        let options = SumOptions { cutoffs: None, subtract_pedestal: false, ..options };
        let mut add_within = |radius: f64, lines: &[Line]| {
            let near = Span { low: lines[0].center, high: lines[0].center }.near(points, |&point| point, radius);
            let few = Input { lines, cutoff: radius, options, ..*input };
            but_for_overflow(lines::add(&few, &points[near.clone()], DIRECT_DIGITS, 1, &mut values[near]))
        };
        let negative = |line: Line| Line { strength: -line.strength, ..line };
        let center = |position: usize| self.lines[position].center;

        let near = span.near(&self.radii, |one| center(one.0), Surrogate::greatest_radius(&self.lines));
        for &(position, radius) in &self.radii[near] {
            add_within(radius, &[self.lines[position], negative(summed[position])])?;
        }
        // Holes do not meet, so only the nearest on each side can reach in from outside the span.
        let near = span.near(&self.holes, |one| center(one.0), 0.0);
        for &(position, hole) in &self.holes[near.start.saturating_sub(1)..self.holes.len().min(near.end + 1)] {
            add_within(hole.radius, &[negative(self.lines[position])])?;
        }
        Ok(())
    }
}

/// An overflow is reported later, when it shows in a mean.
fn but_for_overflow(outcome: Result<(), Error>) -> Result<(), Error> {
    if matches!(outcome, Err(Error::Overflow { .. })) { Ok(()) } else { outcome }
}
