//! The directory of a cohort, which finds a line by its centre.
//!
//! The descent makes about ten searches for each tile, and a plain bisection would wait for memory at most of its steps.
//! So a search narrows its range in three steps, each of which reads little memory.
//!
//! 1. The axis is cut into *shelves* of one width, and a table has the first line of each.
//! 2. Within a shelf, it bisects a sample of the centres.
//! 3. It counts the few lines between two samples.

use std::ops::Range;

use crate::error::Error;
use crate::lines::memory::reserve;
use crate::lines::search::{bisect, gallop};
use crate::lines::tuning::{SAMPLE, SHELF_LINES};
use crate::lines::units::power_above;

/// The tables that find a line by its centre. They do not hold the lines, so each method takes `center`, which gives the
/// centre of the line at a position.
#[derive(Default)]
pub struct Directory {
    /// Every [`SAMPLE`]th centre.
    samples: Vec<f64>,
    /// For each shelf, the position of the first line that is not below its lower border.
    starts: Vec<usize>,
    /// The lower border of the first shelf, and the width of each. The shelves are cells of the lattice.
    low: f64,
    width: f64,
}

impl Directory {
    /// The directory of `count` lines, of which there must be some. Where the lines are dense enough, a shelf is half a
    /// `tile`. Most searches are then for the border of a shelf, and need only the table.
    pub fn new(count: usize, center: impl Fn(usize) -> f64 + Copy, tile: f64) -> Result<Self, Error> {
        let mut samples = reserve(count.div_ceil(SAMPLE))?;
        samples.extend((0..count).step_by(SAMPLE).map(center));
        let (first, last) = (center(0), center(count - 1));
        let width = power_above((tile / 2.0).max((last - first) / count as f64 * SHELF_LINES));
        let mut own = Self { samples, starts: Vec::new(), low: libm::floor(first / width) * width, width };

        // One shelf beyond the last line gives the end of the one before it.
        let (shelves, mut sample) = (((last - own.low) / width) as usize + 2, 0);
        let mut starts = reserve(shelves)?;
        for border in (0..shelves).map(|shelf| own.border(shelf)) {
            sample = gallop(sample..own.samples.len(), |sample| own.samples[sample] < border);
            starts.push(end_before_sample(0..count, sample, |position| center(position) < border));
        }
        own.starts = starts;
        Ok(own)
    }

    /// The lower border of a shelf.
    #[inline(always)]
    fn border(&self, shelf: usize) -> f64 {
        self.low + shelf as f64 * self.width
    }

    /// The first of `lines` whose centre fails `test`, or their end. The centres that pass must be those below some
    /// limit, and the search is quickest if that is close to `guess`.
    #[inline(always)]
    pub fn first_failing(
        &self,
        mut lines: Range<usize>,
        guess: f64,
        center: impl Fn(usize) -> f64,
        test: impl Fn(f64) -> bool,
    ) -> usize {
        // The guess only chooses two borders. Each is then tested, so a wrong guess costs time and nothing else.
        let first = ((guess - self.low) / self.width) as u32 as usize;
        for (shelf, &start) in self.starts.iter().enumerate().skip(first).take(2) {
            let (border, start) = (self.border(shelf), start.min(lines.end).max(lines.start));
            if test(border.next_down()) {
                lines.start = start;
            }
            if !test(border) {
                lines.end = start;
            }
        }
        if lines.is_empty() {
            return lines.start;
        }
        let sample =
            bisect(lines.start.div_ceil(SAMPLE)..lines.end.div_ceil(SAMPLE), |sample| test(self.samples[sample]));
        end_before_sample(lines, sample, |position| test(center(position)))
    }
}

/// The first of `lines` that fails `test`, or their end. `sample` is the number of the first sample among them that
/// fails, or else of the first one after them.
#[inline(always)]
fn end_before_sample(lines: Range<usize>, sample: usize, test: impl Fn(usize) -> bool) -> usize {
    let between = ((SAMPLE * sample + 1).saturating_sub(SAMPLE)).max(lines.start)..(SAMPLE * sample).min(lines.end);
    // Counting reads all the lines between two samples at once, where a bisection would wait for each read in turn.
    between.start + between.filter(|&position| test(position)).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Centres in eighths, so that many lie on borders and on each other. They are dense, sparse, or in two far groups.
    fn lists() -> [Vec<f64>; 4] {
        let random = &mut fastrand::Rng::with_seed(15);
        [(1, 9, 0.0), (700, 40, 0.0), (300, 4000, 0.0), (500, 20, 1e6)].map(|(count, eighths, gap)| {
            let center = |j: i32| f64::from(random.i32(-eighths..eighths)) / 8.0 + gap * f64::from(j % 2);
            let mut centers: Vec<_> = (0..count).map(center).collect();
            centers.sort_by(f64::total_cmp);
            centers
        })
    }

    #[test]
    fn a_search_is_exact_whatever_the_guess() {
        let random = &mut fastrand::Rng::with_seed(16);
        for centers in lists() {
            let (count, center) = (centers.len(), |position: usize| centers[position]);
            let directory = Directory::new(count, center, 1.0).unwrap();
            assert!(directory.starts.len() as f64 <= count as f64 / SHELF_LINES + 3.0);
            let borders = (0..=directory.starts.len()).map(|shelf| directory.border(shelf));
            for limit in centers.iter().copied().chain(borders).flat_map(|at| [at.next_down(), at, at.next_up()]) {
                let start = random.usize(..=count);
                for lines in [0..count, start..random.usize(start..=count)] {
                    let expected = lines.start + centers[lines.clone()].partition_point(|&center| center < limit);
                    for guess in [limit, limit.next_down(), limit - 0.5, limit + 0.5, -1e300, 1e300, f64::NAN] {
                        assert_eq!(directory.first_failing(lines.clone(), guess, center, |own| own < limit), expected);
                    }
                }
            }
        }
    }

    #[test]
    fn a_search_for_the_border_of_half_a_tile_reads_no_line() {
        let [_, dense, ..] = lists();
        let directory = Directory::new(dense.len(), |position| dense[position], 1.0).unwrap();
        for border in (-10..=10).map(|half| f64::from(half) / 2.0) {
            let found = directory.first_failing(0..dense.len(), border, |_| panic!("at {border}"), |own| own < border);
            assert_eq!(found, dense.partition_point(|&center| center < border));
        }
    }
}
