//! The panels of some bins, and the weighted sum over their nodes.

use super::breaks::Breaks;
use super::integrand::Integrand;
use super::rules::{Rule, Rules};
use super::scales::Scales;
use super::{Entry, Job, Span, measured_from};
use crate::error::Error;

/// The line sum is called for this many nodes at a time, which keeps them in the cache and bounds their memory.
const USUAL_NODES: usize = 1 << 15;
/// Each call reads its lines again. So that this stays in proportion, a long list has this many nodes for each line.
const NODES_PER_LINE: usize = 2;

/// The nodes that wait for the line sum. A thread keeps their memory from one piece to the next.
#[derive(Default)]
pub struct Nodes {
    points: Vec<f64>,
    /// The weights in one bin add up to 1.
    weights: Vec<f64>,
    values: Vec<f64>,
    /// Each bin that has nodes here, and where they end.
    bins: Vec<(usize, usize)>,
}

impl Nodes {
    fn clear(&mut self) {
        self.points.clear();
        self.weights.clear();
        self.values.clear();
        self.bins.clear();
    }

    /// Appends the nodes of a panel, which is this `part` of its bin.
    fn push(&mut self, bin: usize, panel: Span, part: f64, rule: Rule) -> Result<(), Error> {
        let room = self.points.try_reserve(rule.len()).and(self.weights.try_reserve(rule.len()));
        room.and(self.bins.try_reserve(1)).map_err(|_| Error::OutOfMemory)?;
        let (Span { low, high }, half) = (panel, panel.half_length());
        // Rounding must not take a node out of its panel, since the sum needs them in order.
        self.points.extend(rule.iter().map(|&(place, _)| ((low + half) + half * place).max(low).min(high)));
        self.weights.extend(rule.iter().map(|&(_, weight)| 0.5 * part * weight));
        self.bins.pop_if(|last| last.0 == bin);
        self.bins.push((bin, self.points.len()));
        Ok(())
    }

    /// Adds the weighted values at the nodes to the means, and clears the nodes.
    fn integrate(&mut self, integrand: &Integrand, means: &mut [f64]) -> Result<(), Error> {
        let (Some(&low), Some(&high)) = (self.points.first(), self.points.last()) else { return Ok(()) };
        self.values.try_reserve(self.points.len()).map_err(|_| Error::OutOfMemory)?;
        self.values.resize(self.points.len(), 0.0);
        integrand.add_values(Span { low, high }, &self.points, &mut self.values)?;
        let mut start = 0;
        for &(bin, end) in &self.bins {
            let terms = self.weights[start..end].iter().zip(&self.values[start..end]);
            means[bin] += terms.map(|(weight, value)| weight * value).sum::<f64>();
            start = end;
        }
        self.clear();
        Ok(())
    }
}

/// The bins of one piece, and their means so far.
pub struct Bins<'a> {
    pub job: &'a Job<'a>,
    pub edges: &'a [f64],
    pub means: &'a mut [f64],
    pub nodes: &'a mut Nodes,
}

impl Bins<'_> {
    /// Adds what the lines of `entries` give to the means within `span`, with nodes that are measured from `origin`.
    pub fn add_from(&mut self, origin: f64, span: Span, entries: &[Entry]) -> Result<(), Error> {
        let (job, edges) = (self.job, self.edges);
        let bin_span = |bin: usize| Span { low: edges[bin], high: edges[bin + 1] };
        let integrand = Integrand::new(job, entries, origin, span, edges)?;
        for &(position, hole) in &integrand.holes {
            self.means[hole.bin] += 0.5 * hole.area(&integrand.lines[position]) / bin_span(hole.bin).half_length();
        }

        // No line adds anything where the distance from the origin overflows.
        let span = span.within(Span { low: origin - f64::MAX, high: origin + f64::MAX });
        let local = |point: f64| measured_from(origin, point);
        let local_span = |Span { low, high }| Span { low: local(low), high: local(high) };
        let has_edge = |Span { low, high }| {
            edges.get(edges.partition_point(|&edge| local(edge) < low)).is_some_and(|&edge| local(edge) <= high)
        };
        let mut scales = Scales::new(&integrand, local_span(span), has_edge)?;
        let mut breaks = Breaks::new(job, &integrand, local_span(span))?;
        let (rules, most_nodes) = (Rules::of(job.digits), USUAL_NODES.max(NODES_PER_LINE * entries.len()));

        self.nodes.clear();
        let first = edges[1..].partition_point(|&edge| edge <= span.low);
        for bin in (first..self.means.len()).take_while(|&bin| edges[bin] < span.high) {
            let covered = bin_span(bin).within(span);
            // Seen from a far origin, a bin can shrink to a point. It then has one panel of no length.
            let (part, whole) = (share_of(covered, bin_span(bin)), local_span(covered));
            let mut start = whole.low;
            loop {
                let limit = breaks.next_after(start).min(whole.high);
                let (end, scale) = scales.panel(start, limit, breaks.wing_scale(), rules.longest());
                let panel = Span { low: start, high: end };
                self.nodes.push(bin, panel, part * share_of(panel, whole), rules.for_panel(end - start, scale))?;
                if self.nodes.points.len() >= most_nodes {
                    self.nodes.integrate(&integrand, self.means)?;
                }
                if end >= whole.high {
                    break;
                }
                start = end;
            }
        }
        self.nodes.integrate(&integrand, self.means)
    }
}

/// The length of `part` over that of `whole`. It is 1 if they are the same, even if they have no length.
fn share_of(part: Span, whole: Span) -> f64 {
    let [own, all] = [part, whole].map(Span::half_length);
    if own < all { own / all } else { 1.0 }
}
