//! From the caller's list to cohorts: sorted lists of lines that are alike enough to share one lattice.
//!
//! The passes are [`survey`], [`split`], [`deal`] and [`sort`], in that order. None of them copies or moves a line.

pub mod cohort;
mod deal;
mod directory;
pub mod layout;
pub mod members;
mod pedestals;
mod radix;
mod ranges;
mod sort;
mod split;
pub mod survey;

use super::call::Call;
use super::kinds::Kind;
use super::memory::reserve;
use crate::error::Error;
use cohort::Cohort;
use deal::{Vicinity, deal};
use layout::Layout;
use members::Members;
use sort::sort;
use split::split;
use survey::Census;

/// The lines of one kind that are near the grid.
pub struct Prepared<'a, K> {
    pub cohorts: Vec<Cohort<'a, K>>,
    /// The lines that are in no cohort, and are evaluated at each of their points.
    pub direct: Members,
}

/// `span` has the first and the last point of the grid.
pub fn prepare<'a, K: Kind>(
    call: &'a Call<'a>,
    census: &Census,
    span: [f64; 2],
    threads: usize,
) -> Result<Prepared<'a, K>, Error> {
    let (input, split) = (call.input, split::<K>(call, census)?);
    let mut layouts = reserve(split.cohorts.len())?;
    layouts.extend(split.cohorts.iter().map(|survey| Layout::new::<K>(input, survey, call.accuracy)));

    let vicinity = Vicinity { span, margin: layouts.iter().map(Layout::margin).fold(census.greatest_cutoff, f64::max) };
    let mut lists = deal::<K>(call, census, &split, vicinity)?;
    for list in &mut lists {
        if let Members::Listed(indices) = list {
            sort(input, census, vicinity.clip(census.centers), indices, threads)?;
        }
    }

    let (direct, mut cohorts) = (lists.pop().unwrap_or_default(), reserve(layouts.len())?);
    for (layout, members) in layouts.into_iter().zip(lists).filter(|(_, members)| members.len() > 0) {
        cohorts.push(Cohort::new(input, call.accuracy, layout, members)?);
    }
    Ok(Prepared { cohorts, direct })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lines::input::Line;
    use crate::lines::testing::{input, scattered, with_prepared};

    /// Every line in the vicinity of the grid must be in just one list, and every list in order.
    fn check(lines: &[Line], span: [f64; 2]) {
        let input = input(lines, 25.0);
        with_prepared(&input, 6, span, |Prepared { cohorts, direct }| {
            let mut counts = vec![0; lines.len()];
            for members in cohorts.iter().map(|cohort| &cohort.members).chain([&direct]) {
                let indices: Vec<_> = (0..members.len()).map(|position| members.index(position)).collect();
                assert!(indices.is_sorted_by(|&a, &b| input.order(a, b).is_le()));
                indices.into_iter().for_each(|index| counts[index] += 1);
            }
            for (line, count) in lines.iter().zip(counts) {
                let is_needed = (span[0] - 75.0..=span[1] + 75.0).contains(&line.center);
                assert!(count == 1 || (count == 0 && !is_needed), "{line:?} is in {count} lists");
            }
        });
    }

    #[test]
    fn lines_in_any_order_are_dealt_once_and_sorted() {
        // The odd lines are broad or have no Lorentz width. They are none, few enough to be excluded, or half of all.
        for (every, span) in
            [usize::MAX, 999, 2].into_iter().flat_map(|every| [(every, [0.0, 1e3]), (every, [400.0, 410.0])])
        {
            let mut lines = scattered(3, 20_000, [0.0, 1e3]);
            for (j, line) in lines.iter_mut().enumerate() {
                line.strength = (j * 7 % 11) as f64;
                if j % every == 1 && every < usize::MAX {
                    line.lorentz_hwhm = if j % 3 == 0 { 50.0 } else { 0.0 };
                }
            }
            check(&lines, span);
            lines.sort_by(|a, b| a.center.total_cmp(&b.center));
            check(&lines, span);
            lines.iter_mut().for_each(|line| line.center = line.center.round());
            check(&lines, span);
            // These centres are too close for their keys to differ.
            lines.iter_mut().zip(0..).for_each(|(line, j)| line.center -= f64::from(j % 5) * 1e-13);
            check(&lines, span);
        }
    }
}
