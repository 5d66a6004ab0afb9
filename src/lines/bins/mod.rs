//! The mean of the line sum over each of some bins, by quadrature. The last section of
//! `docs/internals/line-sum-method.md` explains the method.
//!
//! A bin is cut into panels on which every line is smooth, the line sum gives its values at the Gauss–Legendre nodes of
//! the panels, and their weighted sum is the mean. Each of these files uses only those after it.
//!
//! | File | Job |
//! |---|---|
//! | [`pieces`] | Cuts the bins that the lines reach into pieces, which threads share |
//! | [`origins`] | Moves the origin of the axis where doubles are too coarse for a narrow line |
//! | [`quadrature`] | Places the panels, and adds up the values at their nodes |
//! | [`breaks`], [`scales`], [`rules`] | Where a panel must end, how long it may be, and how many nodes it needs |
//! | [`integrand`] | The values at the nodes, from the line sum |
//! | [`holes`], [`surrogates`] | Keep a narrow line from costing more panels, and from slowing the line sum |

mod breaks;
mod holes;
mod integrand;
mod origins;
mod pieces;
mod quadrature;
mod rules;
mod scales;
mod surrogates;

use std::cmp::Ordering;

use super::memory::reserve;
use super::{Input, threads};
use crate::error::Error;
use crate::lanes::traps;
use pieces::Piece;
use quadrature::Nodes;

/// The rules are calibrated up to this many digits.
pub const MOST_DIGITS: u32 = 6;
/// The nodes of a narrower line would be subnormal, so it is widened to this.
const NARROWEST: f64 = 1e-300;
/// For the choice of threads: a bin and a line take about as long as this many points of a plain sum do.
const POINTS_PER_BIN: usize = 8;
const POINTS_PER_LINE: usize = 256;

/// What every part of one call needs.
struct Job<'a> {
    input: &'a Input<'a>,
    digits: usize,
    /// No line has a longer cutoff.
    reach: f64,
    /// The threads that each line sum may use.
    threads: usize,
}

/// A line's centre, and its index among the caller's lines.
#[derive(Clone, Copy)]
struct Entry {
    center: f64,
    index: usize,
}

/// A part of the axis.
#[derive(Clone, Copy)]
struct Span {
    low: f64,
    high: f64,
}

impl Span {
    /// The length itself could overflow.
    fn half_length(self) -> f64 {
        0.5 * self.high - 0.5 * self.low
    }

    fn within(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// Those of `items`, which are in order of `center`, whose centres are within `distance` of the span.
    fn near<T>(self, items: &[T], center: impl Fn(&T) -> f64, distance: f64) -> std::ops::Range<usize> {
        let start = items.partition_point(|item| self.low - center(item) > distance);
        start..start + items[start..].partition_point(|item| center(item) - self.high <= distance)
    }
}

fn measured_from(origin: f64, point: f64) -> f64 {
    (point - origin).clamp(f64::MIN, f64::MAX)
}

/// A number as the key of a heap, which gives the least first.
#[derive(Clone, Copy, PartialEq)]
struct Least(f64);

impl Eq for Least {}

impl Ord for Least {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.total_cmp(&self.0)
    }
}

impl PartialOrd for Least {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The refusal, if any, that [`add`] would give.
pub fn check(input: &Input, edges: &[f64]) -> Result<(), Error> {
    if input.options.collisions.is_some() {
        return Err(Error::CollisionsInBinMeans);
    }
    super::check(input, &[])?;
    let fault = if input.options.grid_is_checked { None } else { traps::in_default_mode(|| first_bad_edge(edges)) };
    fault.map_or(Ok(()), |index| Err(Error::Edges { index }))
}

fn first_bad_edge(edges: &[f64]) -> Option<usize> {
    (0..edges.len()).find(|&j| !edges[j].is_finite() || (j > 0 && edges[j] <= edges[j - 1]))
}

/// Adds the mean over each bin to `means`, which has one element fewer than `edges`.
pub fn add(input: &Input, edges: &[f64], digits: usize, threads: usize, means: &mut [f64]) -> Result<(), Error> {
    check(input, edges)?;
    traps::in_default_mode(|| {
        let entries = sorted_entries(input, edges)?;
        let reach = entries.iter().map(|entry| input.cutoff(entry.index)).fold(0.0, f64::max);
        let mut pieces = pieces::cut(edges, &entries, reach)?;

        let bins: usize = pieces.iter().map(|piece| piece.bins.len()).sum();
        let work = bins.saturating_mul(POINTS_PER_BIN).saturating_add(entries.len().saturating_mul(POINTS_PER_LINE));
        let threads = threads::in_use(threads, work);
        let workers = threads.min(pieces.len()).max(1);
        let job = Job { input, digits, reach, threads: threads / workers };
        let find_means = |nodes: &mut Nodes, piece: &mut Piece| piece.find_means(&job, edges, &entries, nodes);
        threads::share(workers, pieces.iter_mut(), &mut Nodes::default(), || Some(Nodes::default()), find_means);

        // Nothing is written until every piece has had its memory.
        pieces.iter().try_for_each(|piece| piece.outcome)?;
        for piece in &pieces {
            means[piece.bins.clone()].iter_mut().zip(&piece.means).for_each(|(sum, mean)| *sum += mean);
        }
        let is_bad = |&bin: &usize| !means[bin].is_finite();
        let overflow = if input.options.grid_is_checked {
            pieces.iter().flat_map(|piece| piece.bins.clone()).find(is_bad)
        } else {
            (0..means.len()).find(is_bad)
        };
        overflow.map_or(Ok(()), |index| Err(Error::Overflow { index }))
    })
}

/// The lines that add anything to a bin, in an order that does not depend on the caller's.
fn sorted_entries(input: &Input, edges: &[f64]) -> Result<Vec<Entry>, Error> {
    let &[low, .., high] = edges else { return Ok(Vec::new()) };
    let counts = |&Entry { center, index }: &Entry| {
        let cutoff = input.cutoff(index);
        input.lines[index].strength != 0.0 && cutoff > 0.0 && low - center <= cutoff && center - high <= cutoff
    };
    // Adding 0 takes the sign from a zero.
    let all = || input.lines.iter().enumerate().map(|(index, line)| Entry { center: line.center + 0.0, index });
    let mut entries = reserve(all().filter(counts).count())?;
    entries.extend(all().filter(counts));
    entries.sort_unstable_by(|a, b| a.center.total_cmp(&b.center).then_with(|| input.order(a.index, b.index)));
    Ok(entries)
}
