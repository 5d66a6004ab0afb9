//! From the caller's list to cohorts: sorted lists of lines that are alike enough to share one lattice.

pub mod cohort;
pub mod layout;
pub mod members;
mod pedestals;
mod ranges;
mod sort;
mod split;
pub mod survey;

use std::ops::Range;

use super::call::Call;
use super::kinds::Kind;
use super::memory::{push, reserve};
use crate::error::Error;
use cohort::Cohort;
use layout::Layout;
use members::Members;
use split::{Split, split};
use survey::Census;

/// The lines of one kind that are near the grid.
pub struct Prepared<'a, K> {
    pub cohorts: Vec<Cohort<'a, K>>,
    /// Those that go straight to their points.
    pub direct: Members,
}

/// `span` holds the grid.
pub fn prepare<'a, K: Kind>(
    call: &'a Call<'a>,
    census: &Census,
    span: [f64; 2],
    threads: usize,
) -> Result<Prepared<'a, K>, Error> {
    let (input, split) = (call.input, split::<K>(call, census)?);
    let mut layouts = reserve(split.cohorts.len())?;
    layouts.extend(split.cohorts.iter().map(|survey| Layout::new::<K>(input, survey, call.accuracy)));

    let margin = layouts.iter().map(Layout::margin).fold(census.greatest_cutoff, f64::max);
    let order = sort::sort::<K>(input, census, span, margin, threads)?;
    let mut lists = deal::<K>(call, census, &split, order)?;

    let (direct, mut cohorts) = (lists.pop().unwrap_or_default(), reserve(layouts.len())?);
    for (layout, members) in layouts.into_iter().zip(lists).filter(|(_, members)| members.len() > 0) {
        cohorts.push(Cohort::new(input, call.accuracy, layout, members)?);
    }
    Ok(Prepared { cohorts, direct })
}

/// The pass `deal`: hands each line of `order` to its cohort. The last list is that of the direct lines.
fn deal<K: Kind>(call: &Call, census: &Census, split: &Split, order: Members) -> Result<Vec<Members>, Error> {
    let counts = split.cohorts.iter().map(|survey| survey.count).chain([split.direct]);
    let mut lists = reserve(split.cohorts.len() + 1)?;
    let run: Option<Range<usize>> = order.as_run();
    let total = if run.is_some() { call.input.lines.len() } else { census.lattice.count + census.direct };
    if let Some(only) = counts.clone().position(|count| count == total) {
        lists.resize_with(split.cohorts.len() + 1, Members::default);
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
        let list = K::takes(call.input, index).then(|| split.list_of::<K>(call, index));
        if list != main {
            if let Some(Members::Listed(indices)) = list.map(|list| &mut lists[list]) {
                push(indices, index as u64)?;
            }
            main.map_or(Ok(()), |main| lists[main].leave_out(index))?;
        }
    }
    Ok(lists)
}
