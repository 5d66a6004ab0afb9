//! Line shapes.

use super::{check_length, digits::Digits, entries::Real, first_overflow};
use crate::engine::arrays::{Main, Row};
use crate::error::Error;
use crate::lines::{self, Line};

/// V, and L if `l` is given, at each element of `x` and one `y`.
///
/// # Errors
///
/// [`Error::Length`], or [`Error::Overflow`] where y < 0.
pub fn voigt_array<T: Real>(x: &[T], y: T, digits: Digits<T>, v: &mut [T], l: Option<&mut [T]>) -> Result<(), Error> {
    check_length(x.len(), v).and(l.as_deref().map_or(Ok(()), |l| check_length(x.len(), l)))?;
    let row = &mut Row { main: Main::Separate(x, v), im: y, rest: l };
    first_overflow(|report| (T::entries().row)(row, digits.count(), report))
}

/// The Voigt profile of unit area, at `offset` from its centre. Widths are half widths at half maximum.
///
/// A zero Doppler width gives the Lorentzian and a zero Lorentz width the Gaussian. Both zero gives
/// +∞ at offset 0 and 0 elsewhere. A negative width or any NaN gives NaN.
pub fn profile<T: Real>(offset: T, doppler_hwhm: T, lorentz_hwhm: T, digits: Digits<T>) -> T {
    (T::entries().profile)([offset, doppler_hwhm, lorentz_hwhm], digits.count())[0]
}

/// The [`profile`], and its derivatives by the offset, the Doppler width and the Lorentz width.
pub fn profile_with_gradient<T: Real>(offset: T, doppler_hwhm: T, lorentz_hwhm: T, digits: Digits<T>) -> (T, [T; 3]) {
    let [value, gradient @ ..] =
        (T::entries().profile_with_gradient)([offset, doppler_hwhm, lorentz_hwhm], digits.count());
    (value, gradient)
}

/// The [`profile`] at each of `offsets`, and its gradient if `gradients` is given.
///
/// # Errors
///
/// [`Error::Length`] or [`Error::Overflow`].
pub fn profile_array<T: Real>(
    offsets: &[T],
    doppler_hwhm: T,
    lorentz_hwhm: T,
    digits: Digits<T>,
    out: &mut [T],
    gradients: Option<&mut [[T; 3]]>,
) -> Result<(), Error> {
    check_length(offsets.len(), out)
        .and(gradients.as_deref().map_or(Ok(()), |all| check_length(offsets.len(), all)))?;
    let (main, rest) = (Main::Separate(offsets, out), gradients.map(|all| all.as_flattened_mut()));
    first_overflow(|report| {
        (T::entries().profile_array)(main, [doppler_hwhm, lorentz_hwhm], digits.count(), rest, report)
    })
}

/// The half width at half maximum of the [`profile`], to the most digits that the type allows.
pub fn profile_hwhm<T: Real>(doppler_hwhm: T, lorentz_hwhm: T) -> T {
    (T::entries().profile_hwhm)(doppler_hwhm, lorentz_hwhm)
}

/// Adds each line to `spectrum[j]` wherever |`grid[j]` − centre| ≤ `cutoff`.
///
/// The grid ascends and may be uneven, the lines come in any order, and `cutoff` may be +∞.
/// `threads` = 1 stays on the caller's thread, and 0 uses every core that the process may use.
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
    check_length(grid.len(), spectrum)?;
    lines::add(lines, grid, cutoff, digits.count(), threads, spectrum)
}
