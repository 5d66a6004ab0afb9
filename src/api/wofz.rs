//! w to full precision.

use num_complex::Complex;

use super::{check_length, entries::Real, first_overflow, general, parts, parts_mut};
use crate::error::Error;

/// The Faddeyeva function to the full precision of the type.
///
/// For y ≥ 0 each part is within 4 ulps for `f64`, and within 1 ulp for `f32`. Below the real axis, where
/// w(z) = 2·exp(−z²) − w(−z) has zeros, the error is within 2e-15 of those two terms, or 2e-7 for `f32`.
///
/// ```
/// let w = faddeyeva::wofz(faddeyeva::Complex::new(1.0_f64, 1.0));
/// assert!((w.re - 0.304_744_205_256_912_6).abs() < 2e-16);
/// ```
#[inline]
pub fn wofz<T: Real>(z: Complex<T>) -> Complex<T> {
    let mut w = [z.re; 2];
    (T::entries().wofz)(z.re, z.im, &mut w);
    Complex::new(w[0], w[1])
}

/// Writes [`wofz`] of each element of `z` to `out`, with the same bits.
///
/// # Errors
///
/// [`Error::Length`] or [`Error::Overflow`].
pub fn wofz_array<T: Real>(z: &[Complex<T>], out: &mut [Complex<T>]) -> Result<(), Error> {
    check_length(z.len(), out)?;
    first_overflow(|report| general::wofz_array(parts(z).into(), parts_mut(out).into(), report))
}
