//! Line shapes.

use super::general::{self, Parameters, RealOutputs};
use super::{check_length, digits::Digits, entries::Real, first_overflow};
use crate::error::Error;

/// V = Re w(x + iy), which takes less time than both parts.
#[inline]
pub fn voigt<T: Real>(x: T, y: T, digits: Digits<T>) -> T {
    T::entries().scalar.v.v(x, y, digits.get())
}

/// V, and L if `l` is given, at each element of `x` and one `y`.
///
/// # Errors
///
/// [`Error::Length`], or [`Error::Overflow`] where y < 0.
pub fn voigt_array<T: Real>(x: &[T], y: T, digits: Digits<T>, v: &mut [T], l: Option<&mut [T]>) -> Result<(), Error> {
    let out = outputs(x.len(), v, l)?;
    first_overflow(|report| general::voigt(x.into(), Parameters::Shared([y]), digits, out, report))
}

/// As [`voigt_array`], with a `y` for each point.
///
/// # Errors
///
/// [`Error::Length`], or [`Error::Overflow`] where y < 0.
pub fn voigt_points<T: Real>(
    x: &[T],
    y: &[T],
    digits: Digits<T>,
    v: &mut [T],
    l: Option<&mut [T]>,
) -> Result<(), Error> {
    let out = check_length(x.len(), y).and(outputs(x.len(), v, l))?;
    first_overflow(|report| general::voigt(x.into(), Parameters::Each([y.into()]), digits, out, report))
}

pub(super) fn outputs<'a, T>(
    len: usize,
    value: &'a mut [T],
    other: Option<&'a mut [T]>,
) -> Result<RealOutputs<'a, T>, Error> {
    check_length(len, value).and(other.as_deref().map_or(Ok(()), |other| check_length(len, other)))?;
    Ok(RealOutputs { value: value.into(), others: other.into() })
}

fn profile_outputs<'a, T>(
    len: usize,
    value: &'a mut [T],
    gradients: Option<&'a mut [[T; 3]]>,
) -> Result<RealOutputs<'a, T>, Error> {
    check_length(len, value).and(gradients.as_deref().map_or(Ok(()), |all| check_length(len, all)))?;
    Ok(RealOutputs { value: value.into(), others: gradients.map(|all| all.as_flattened_mut()).into() })
}

/// The Voigt profile of unit area, at `offset` from its centre. Widths are half widths at half maximum.
///
/// A zero Doppler width gives the Lorentzian and a zero Lorentz width the Gaussian. Both zero gives
/// +∞ at offset 0 and 0 elsewhere. A negative width or any NaN gives NaN.
#[inline]
pub fn profile<T: Real>(offset: T, doppler_hwhm: T, lorentz_hwhm: T, digits: Digits<T>) -> T {
    T::entries().profile.at(offset, doppler_hwhm, lorentz_hwhm, digits.get())
}

/// The [`profile`], and its derivatives by the offset, the Doppler width and the Lorentz width.
pub fn profile_with_gradient<T: Real>(offset: T, doppler_hwhm: T, lorentz_hwhm: T, digits: Digits<T>) -> (T, [T; 3]) {
    let [value, gradient @ ..] =
        (T::entries().profile_with_gradient)(offset, doppler_hwhm, lorentz_hwhm, digits.count());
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
    let (out, widths) =
        (profile_outputs(offsets.len(), out, gradients)?, Parameters::Shared([doppler_hwhm, lorentz_hwhm]));
    first_overflow(|report| general::profile(offsets.into(), widths, digits, out, report))
}

/// As [`profile_array`], with widths for each point.
///
/// # Errors
///
/// [`Error::Length`] or [`Error::Overflow`].
pub fn profile_points<T: Real>(
    offsets: &[T],
    doppler_hwhm: &[T],
    lorentz_hwhm: &[T],
    digits: Digits<T>,
    out: &mut [T],
    gradients: Option<&mut [[T; 3]]>,
) -> Result<(), Error> {
    check_length(offsets.len(), doppler_hwhm).and(check_length(offsets.len(), lorentz_hwhm))?;
    let out = profile_outputs(offsets.len(), out, gradients)?;
    let widths = Parameters::Each([doppler_hwhm.into(), lorentz_hwhm.into()]);
    first_overflow(|report| general::profile(offsets.into(), widths, digits, out, report))
}

/// The half width at half maximum of the [`profile`], within 1e-13 of itself for `f64` and 1e-6 for `f32`.
pub fn profile_hwhm<T: Real>(doppler_hwhm: T, lorentz_hwhm: T) -> T {
    (T::entries().profile_hwhm)(doppler_hwhm, lorentz_hwhm)
}
