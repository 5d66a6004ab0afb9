//! Several sums on one grid, each with as many lines.

use std::sync::{Mutex, PoisonError};

use faddeyeva::unstable::{Input, check, cores, share};
use faddeyeva::{Collisions, Digits, Error, SumOptions};

/// A thread repays its start if it has this many lines and points.
const LEAST_SHARE: usize = 1 << 15;
/// So many pairs of a line and a point take a fraction of a second at most. Each segment of χ counts as another line.
const BRIEF_PAIRS: usize = 1 << 22;
/// However short the grid, a line can take as long as if there were this many more points.
const POINTS_PER_LINE: usize = 64;
/// Likewise for the means over bins, where a line brings points of its own.
const BINS_PER_LINE: usize = 4096;

/// `all` has the lines of every row, one row after another, and so have its arrays with an element for each line.
pub struct Rows<'a> {
    pub all: Input<'a>,
    pub count: usize,
    /// It is known to be finite and ascending.
    pub grid: &'a [f64],
    /// Whether the grid holds the edges of bins, whose means are wanted.
    pub is_binned: bool,
    pub digits: Digits<f64>,
}

impl<'a> Rows<'a> {
    /// A row leaves out the options that it does not use, so that its bits do not depend on the other rows.
    fn row(&self, number: usize) -> Input<'a> {
        let (mut row, len) = (self.all, self.all.lines.len() / self.count);
        let own = || number * len..(number + 1) * len;
        (row.lines, row.rates) = (&row.lines[own()], row.rates.map(|rates| &rates[own()]));
        let SumOptions { cutoffs, collisions, grid_is_checked, .. } = &mut row.options;
        *collisions =
            collisions.map(|all| &all[own()]).filter(|all| all.iter().any(|one| *one != Collisions::default()));
        (*cutoffs, *grid_is_checked) = (cutoffs.map(|all| &all[own()]), true);
        if let Some(&[first, ref others @ ..]) = *cutoffs
            && others.iter().all(|&cutoff| cutoff == first)
        {
            (row.cutoff, *cutoffs) = (first, None);
        }
        row
    }

    /// Whether the sums are sure to be over before anyone could stop them.
    pub fn are_brief(&self) -> bool {
        let lines = self.all.lines.len().saturating_mul(1 + self.all.options.wing.len());
        lines.saturating_mul(self.grid.len() + if self.is_binned { BINS_PER_LINE } else { POINTS_PER_LINE })
            <= BRIEF_PAIRS
    }

    /// Adds each row to its part of `sums`. After a refusal nothing has been written, but a row that finds no memory
    /// leaves the earlier ones added.
    pub fn add(&self, threads: usize, sums: &mut [f64]) -> Result<(), Error> {
        if self.count != 1 || sums.is_empty() {
            check(&self.all, &[])?;
        }
        let threads = if threads == 0 && self.count > 1 { cores() } else { threads };
        let workers = threads.min(self.count).min((self.all.lines.len() + sums.len()) / LEAST_SHARE).max(1);
        let row_length = self.grid.len().saturating_sub(self.is_binned.into());
        let (rows, outcome) = (sums.chunks_mut(row_length.max(1)).enumerate(), Mutex::new(Ok(())));
        let so_far = || outcome.lock().unwrap_or_else(PoisonError::into_inner);
        let goes_on = |outcome: &Result<(), Error>| matches!(outcome, Ok(()) | Err(Error::Overflow { .. }));
        let work = |(): &mut (), (number, sums): (usize, &mut [f64])| {
            let own = self.add_row(number, threads.div_ceil(workers), sums);
            let mut outcome = so_far();
            if own.is_err() && goes_on(&outcome) {
                *outcome = own;
            }
        };
        share(workers, rows.take_while(|_| goes_on(&so_far())), &mut (), || Some(()), work);
        outcome.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    fn add_row(&self, number: usize, threads: usize, sums: &mut [f64]) -> Result<(), Error> {
        let (Input { lines, rates, cutoff, options }, &Self { grid, digits, .. }) = (self.row(number), self);
        match rates {
            Some(rates) => faddeyeva::add_derivative(lines, rates, grid, cutoff, digits, threads, &options, sums),
            None if self.is_binned => faddeyeva::add_bin_means(lines, grid, cutoff, digits, threads, &options, sums),
            None => faddeyeva::add_lines_with(lines, grid, cutoff, digits, threads, &options, sums),
        }
    }
}
