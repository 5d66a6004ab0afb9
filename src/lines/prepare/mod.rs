//! From the caller's list to layers: sorted lists of lines that are alike enough to share one lattice.

pub mod layer;
pub mod members;
mod ranges;
mod sort;
mod split;
pub mod survey;

use std::ops::Range;

use super::direct::Direct;
use super::kinds::Kind;
use super::memory::{push, reserve};
use crate::error::Error;
use layer::{Layer, Layout};
use members::Members;
use split::{Split, split};
use survey::Census;

/// The lines of one kind that are near the grid.
pub struct Prepared<'a, K> {
    pub layers: Vec<Layer<'a, K>>,
    /// Those that go straight to their points.
    pub direct: Members,
}

/// `span` holds the grid.
pub fn prepare<'a, K: Kind>(
    sum: &'a Direct<'a>,
    census: &Census,
    span: [f64; 2],
    threads: usize,
) -> Result<Prepared<'a, K>, Error> {
    let (input, split) = (sum.input, split::<K>(sum, census)?);
    let mut layouts = reserve(split.layers.len())?;
    layouts.extend(split.layers.iter().map(|survey| Layout::new::<K>(input, survey, sum.accuracy)));

    let margin = layouts.iter().map(Layout::margin).fold(census.greatest_cutoff, f64::max);
    let order = sort::sort::<K>(input, census, span, margin, threads)?;
    let mut lists = deal::<K>(sum, census, &split, order)?;

    let (direct, mut layers) = (lists.pop().unwrap_or_default(), reserve(layouts.len())?);
    for (layout, members) in layouts.into_iter().zip(lists).filter(|(_, members)| members.len() > 0) {
        layers.push(Layer::new(input, sum.accuracy, layout, members)?);
    }
    Ok(Prepared { layers, direct })
}

/// The pass `deal`: hands each line of `order` to its layer. The last list is that of the direct lines.
fn deal<K: Kind>(sum: &Direct, census: &Census, split: &Split, order: Members) -> Result<Vec<Members>, Error> {
    let counts = split.layers.iter().map(|survey| survey.count).chain([split.direct]);
    let mut lists = reserve(split.layers.len() + 1)?;
    let run: Option<Range<usize>> = order.as_run();
    let total = if run.is_some() { sum.input.lines.len() } else { census.lattice.count + census.direct };
    if let Some(only) = counts.clone().position(|count| count == total) {
        lists.resize_with(split.layers.len() + 1, Members::default);
        lists[only] = order;
        return Ok(lists);
    }

    // A few odd lines in a sorted list are only gaps in it, so that the rest need no memory.
    let main = counts.clone().position(|count| run.is_some() && total - count <= Members::MOST_GAPS.min(count));
    for (number, count) in counts.enumerate() {
        lists.push(match &run {
            Some(run) if main == Some(number) => Members::run(run.clone()),
            _ => Members::Listed(reserve(count.min(order.len()))?),
        });
    }
    for index in (0..order.len()).map(|position| order.index(position)) {
        let list = K::takes(sum.input, index).then(|| split.list_of::<K>(sum, index));
        if list != main {
            if let Some(Members::Listed(indices)) = list.map(|list| &mut lists[list]) {
                push(indices, index as u64)?;
            }
            main.map_or(Ok(()), |main| lists[main].leave_out(index))?;
        }
    }
    Ok(lists)
}
