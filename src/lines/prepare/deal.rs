//! The pass `deal`: hands each line that is near the grid to the list of its cohort.
//!
//! A line is dealt once, and its list is later sorted in place. So a list of any shape takes at most 8 bytes a line.

use std::ops::Range;

use super::members::Members;
use super::split::Split;
use super::survey::Census;
use crate::error::Error;
use crate::lanes::{greater, lesser};
use crate::lines::call::Call;
use crate::lines::input::Line;
use crate::lines::kinds::Kind;
use crate::lines::memory::{push, reserve};

/// The centres that are within `margin` of the `span` of the grid. Only lines with such centres are dealt.
#[derive(Clone, Copy)]
pub struct Vicinity {
    pub span: [f64; 2],
    pub margin: f64,
}

impl Vicinity {
    #[inline(always)]
    fn starts_above(self, center: f64) -> bool {
        self.span[0] - center > self.margin
    }

    #[inline(always)]
    fn ends_below(self, center: f64) -> bool {
        center - self.span[1] > self.margin
    }

    #[inline(always)]
    fn holds(self, center: f64) -> bool {
        !self.starts_above(center) & !self.ends_below(center)
    }

    /// The part of the range from `first` to `last` that is in the vicinity.
    pub fn clip(self, [first, last]: [f64; 2]) -> [f64; 2] {
        [greater(self.span[0] - self.margin, first), lesser(self.span[1] + self.margin, last)]
    }

    /// The indices of the lines in the vicinity, given lines whose centres ascend.
    fn among_ascending(self, lines: &[Line]) -> Range<usize> {
        let start = lines.partition_point(|line| self.starts_above(line.center));
        start..start + lines[start..].partition_point(|line| !self.ends_below(line.center))
    }
}

/// A list for each cohort of `split`, and a last one for the direct lines. Each is in the caller's order.
pub fn deal<K: Kind>(call: &Call, census: &Census, split: &Split, vicinity: Vicinity) -> Result<Vec<Members>, Error> {
    let lines = call.input.lines;
    let candidates = if census.is_ascending { vicinity.among_ascending(lines) } else { 0..lines.len() };
    let are_all_near = census.is_ascending || census.centers.into_iter().all(|center| vicinity.holds(center));
    let is_near = |index: &usize| are_all_near || vicinity.holds(lines[*index].center);
    let near_count = if are_all_near { candidates.len() } else { candidates.clone().filter(is_near).count() };

    // In a sorted list, a cohort that has nearly all the lines is a range that excludes the others, and takes no memory.
    let has_nearly_all = |count: usize| lines.len() - count <= Members::MOST_EXCLUDED.min(count);
    let main = split.counts().position(|count| census.is_sorted && has_nearly_all(count));
    let mut lists = reserve(split.cohorts.len() + 1)?;
    for (number, count) in split.counts().enumerate() {
        lists.push(match main == Some(number) {
            true => Members::range(candidates.clone()),
            false => Members::Listed(reserve(count.min(near_count))?),
        });
    }

    // If one list has every line of this kind, no line need be surveyed again to find its list.
    let only = split.counts().position(|count| count == census.count());
    if let Some(only) = only.filter(|_| census.count() == lines.len()) {
        if let Members::Listed(indices) = &mut lists[only] {
            indices.extend(candidates.filter(is_near).map(|index| index as u64));
        }
        return Ok(lists);
    }
    for index in candidates.filter(is_near) {
        let list = call.is_of_kind(index, K::NAME).then(|| only.unwrap_or_else(|| split.list_of::<K>(call, index)));
        if let Some(Members::Listed(indices)) = list.map(|list| &mut lists[list]) {
            push(indices, index as u64)?;
        }
        if let Some(main) = main.filter(|&main| list != Some(main)) {
            lists[main].exclude(index)?;
        }
    }
    Ok(lists)
}
