//! The line sum.

use super::{check_length, digits::Digits};
use crate::error::Error;
use crate::functions::collisions::Collisions;
use crate::lines::{self, Line, SumOptions};

/// Adds each line to `spectrum[j]` wherever |`grid[j]` − centre| ≤ `cutoff`.
///
/// The grid ascends and may be uneven, the lines come in any order, and `cutoff` may be +∞.
/// `threads` = 1 stays on the caller's thread, and 0 uses every core that the calling thread may run on.
/// The bits of each sum do not depend on the threads, the order of the lines or the rest of the grid.
///
/// # Errors
///
/// [`Error::Length`], [`Error::Line`], [`Error::Grid`], [`Error::Cutoff`] or [`Error::OutOfMemory`],
/// with `spectrum` untouched. [`Error::Overflow`] if an element of `spectrum` ends up infinite or NaN.
pub fn add_lines(
    lines: &[Line],
    grid: &[f64],
    cutoff: f64,
    digits: Digits<f64>,
    threads: usize,
    spectrum: &mut [f64],
) -> Result<(), Error> {
    add_lines_with(lines, grid, cutoff, digits, threads, &SumOptions::default(), spectrum)
}

/// [`add_lines`], with options.
///
/// # Errors
///
/// Those of [`add_lines`], and [`Error::Cutoffs`] or [`Error::Collisions`] with `spectrum` untouched.
/// After [`Error::Stopped`], `spectrum` holds a part of the sum.
pub fn add_lines_with(
    lines: &[Line],
    grid: &[f64],
    cutoff: f64,
    digits: Digits<f64>,
    threads: usize,
    options: &SumOptions,
    spectrum: &mut [f64],
) -> Result<(), Error> {
    check_length(grid.len(), spectrum)?;
    let most = if options.collisions.is_some() { Collisions::MAX_DIGITS } else { u32::MAX };
    lines::add(lines, grid, cutoff, digits.get().min(most) as usize, threads, options, spectrum)
}

/// The refusal, if any, that [`add_lines_with`] would give for these arguments.
pub fn check(lines: &[Line], grid: &[f64], cutoff: f64, options: &SumOptions) -> Result<(), Error> {
    lines::check(lines, grid, cutoff, options)
}
