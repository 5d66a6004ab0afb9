//! Pieces: runs of bins whose means are found together. They do not depend on the threads, so neither do the bits.

use std::ops::Range;

use super::quadrature::{Bins, Nodes};
use super::{Entry, Job, Span, first_bad_edge};
use crate::error::Error;
use crate::lines::memory::{filled, push};

/// A piece ends after this many bins or this many centres. If more lines than that reach its start, it ends after as
/// many as they are, so that the time to read them for each piece stays in proportion.
const USUAL_SIZE: usize = 2048;

pub struct Piece {
    pub bins: Range<usize>,
    pub means: Vec<f64>,
    pub outcome: Result<(), Error>,
}

impl Piece {
    pub fn find_means(&mut self, job: &Job, edges: &[f64], entries: &[Entry], nodes: &mut Nodes) {
        let edges = &edges[self.bins.start..=self.bins.end];
        if job.input.is_stopped() {
            self.outcome = Err(Error::Stopped);
        } else if first_bad_edge(edges).is_none() {
            // The caller may have vouched for bad edges, on which the panels might never end.
            let span = Span { low: edges[0], high: edges[edges.len() - 1] };
            self.outcome = Bins { job, edges, means: &mut self.means, nodes }.add(span, entries);
        }
    }
}

/// The pieces that hold every bin within `reach` of a line. A long run of other bins is in none.
pub fn cut(edges: &[f64], entries: &[Entry], reach: f64) -> Result<Vec<Piece>, Error> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    while let Some(bins) = next_bins(edges, start, entries, reach) {
        start = bins.end;
        push(&mut pieces, Piece { means: filled(bins.len(), 0.0)?, bins, outcome: Ok(()) })?;
    }
    Ok(pieces)
}

/// The bins of the first piece from bin `start` on. They are never none, whatever the edges are.
fn next_bins(edges: &[f64], start: usize, entries: &[Entry], reach: f64) -> Option<Range<usize>> {
    let (lows, highs) = (edges.split_last()?.1, &edges[1..]);
    let reaching = |low: f64, high: f64| Span { low, high }.near(entries, |entry| entry.center, reach);

    let first = entries.get(reaching(edges[start], edges[start]).start)?;
    let start = start + highs[start..].partition_point(|&high| first.center - high > reach);
    let low = *lows.get(start)?;

    let size = reaching(low, low).len().max(USUAL_SIZE);
    let later = &lows[start + 1..lows.len().min(start + size)];
    let too_many = entries.get(entries.partition_point(|entry| entry.center < low) + size);
    let later = &later[..later.partition_point(|&edge| too_many.is_none_or(|entry| edge < entry.center))];

    let last = entries[reaching(low, highs[start + later.len()])].last().unwrap_or(first);
    Some(start..start + 1 + later.partition_point(|&edge| edge - last.center <= reach))
}
