//! The line sum.

use super::{check_length, digits::Digits};
use crate::error::Error;
use crate::functions::collisions::Collisions;
pub use crate::lines::bins::{MOST_DIGITS as MOST_BIN_DIGITS, check as check_bin_means};
use crate::lines::{self, Line, SumOptions};
pub use crate::lines::{Input, check};

/// Adds each line to `spectrum[j]` wherever |`grid[j]` − centre| ≤ `cutoff`.
///
/// A line adds `strength`·(s/√π)·(V + `mixing`·L) at z = s·(`grid[j]` − `center` + i·`lorentz_hwhm`), where
/// s = √(ln 2)/`doppler_hwhm`. At every point, the error is at most 10^−`digits` of the sum of the sizes of those
/// terms, plus the rounding of that sum. So a faint line keeps its digits beside a strong one.
///
/// ```
/// use faddeyeva::{Digits, Line, add_lines};
///
/// let line = Line { center: 2104.0, strength: 1.0, doppler_hwhm: 0.003, lorentz_hwhm: 0.07, mixing: 0.0 };
/// let lines = [line, Line { center: 2106.0, strength: 0.5, lorentz_hwhm: 0.06, ..line }];
/// let grid: Vec<_> = (0..=1000).map(|j| 2100.0 + 0.01 * f64::from(j)).collect();
/// let mut spectrum = vec![0.0; grid.len()];
/// add_lines(&lines, &grid, 25.0, Digits::new(6)?, 1, &mut spectrum)?;
/// assert!((spectrum[400] - 4.5437).abs() < 1e-4);
/// # Ok::<(), faddeyeva::Error>(())
/// ```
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
/// Those of [`add_lines`], and [`Error::Cutoffs`], [`Error::Collisions`] or [`Error::Wing`] with `spectrum` untouched.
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
    add(&Input { lines, rates: None, cutoff, options: *options }, grid, digits, threads, spectrum)
}

/// Adds the derivative of the sum of [`add_lines_with`] by one parameter, such as the temperature.
///
/// `rates[i]` holds the derivative of each field of `lines[i]` by that parameter. The pedestal and the slope of χ are
/// differentiated too. Cutoffs and segments count as constants, and a jump at either adds nothing.
///
/// # Errors
///
/// Those of [`add_lines_with`], and [`Error::Rates`] or [`Error::CollisionsInDerivative`] with `derivative` untouched.
#[expect(clippy::too_many_arguments)]
pub fn add_derivative(
    lines: &[Line],
    rates: &[Line],
    grid: &[f64],
    cutoff: f64,
    digits: Digits<f64>,
    threads: usize,
    options: &SumOptions,
    derivative: &mut [f64],
) -> Result<(), Error> {
    add(&Input { lines, rates: Some(rates), cutoff, options: *options }, grid, digits, threads, derivative)
}

/// Adds to `means[j]` the mean of the sum of [`add_lines_with`] from `edges[j]` to `edges[j + 1]`.
///
/// The edges are finite and strictly ascending, and there is one more of them than of `means`. At most 6 digits are
/// used. The error is at most 10^−`digits` of the mean of the sum of the terms' sizes, however narrow the lines are.
/// Within 30 Doppler half widths of a line, 1e-12 of its peak is allowed too.
///
/// ```
/// use faddeyeva::{Digits, Line, SumOptions, add_bin_means};
///
/// let line = Line { center: 2104.3, strength: 1.0, doppler_hwhm: 0.003, lorentz_hwhm: 0.0, mixing: 0.0 };
/// let mut means = [0.0; 2];
/// add_bin_means(&[line], &[2100.0, 2104.0, 2106.0], 25.0, Digits::new(6)?, 1, &SumOptions::default(), &mut means)?;
/// assert!(means[0] == 0.0 && (means[1] - 0.5).abs() < 1e-6);
/// # Ok::<(), faddeyeva::Error>(())
/// ```
///
/// The bits of each mean depend neither on the threads nor on the order of the lines.
///
/// # Errors
///
/// Those of [`add_lines_with`], with [`Error::Edges`] in place of [`Error::Grid`], and [`Error::CollisionsInBinMeans`].
/// Only after [`Error::Overflow`] has `means` been written.
pub fn add_bin_means(
    lines: &[Line],
    edges: &[f64],
    cutoff: f64,
    digits: Digits<f64>,
    threads: usize,
    options: &SumOptions,
    means: &mut [f64],
) -> Result<(), Error> {
    check_length(edges.len().saturating_sub(1), means)?;
    let input = Input { lines, rates: None, cutoff, options: *options };
    lines::bins::add(&input, edges, digits.get().min(MOST_BIN_DIGITS) as usize, threads, means)
}

/// The sum or its derivative.
#[inline]
pub fn add(input: &Input, grid: &[f64], digits: Digits<f64>, threads: usize, sums: &mut [f64]) -> Result<(), Error> {
    check_length(grid.len(), sums)?;
    let most = if input.options.collisions.is_some() { Collisions::MAX_DIGITS } else { u32::MAX };
    lines::add(input, grid, digits.get().min(most) as usize, threads, sums)
}
