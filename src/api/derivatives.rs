//! w with the derivatives of V, by the tuned path and by the method as published.

use num_complex::Complex;

use super::general::{self, ComplexOutputs};
use super::{check_length, digits::Digits, entries::Real, first_overflow, parts, parts_mut};
use crate::error::Error;
use crate::functions::family::Function;

/// w and the derivatives of its real part. Those of L follow: ∂L/∂x = −∂V/∂y and ∂L/∂y = ∂V/∂x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Derivatives<T> {
    /// w(z).
    pub w: Complex<T>,
    /// ∂V/∂x.
    pub dvdx: T,
    /// ∂V/∂y.
    pub dvdy: T,
}

fn named<T>([v, l, dvdx, dvdy]: [T; 4]) -> Derivatives<T> {
    Derivatives { w: Complex::new(v, l), dvdx, dvdy }
}

/// w and the derivatives of V at `z`. The derivatives have one digit fewer than w.
#[inline]
pub fn w_with_derivatives<T: Real>(z: Complex<T>, digits: Digits<T>) -> Derivatives<T> {
    named(T::entries().scalar.with_derivatives.values(z.re, z.im, digits.get()))
}

/// [`w_with_derivatives`] at each element of `z`, with the same bits.
///
/// # Errors
///
/// [`Error::Length`] or [`Error::Overflow`].
pub fn w_with_derivatives_array<T: Real>(
    z: &[Complex<T>],
    digits: Digits<T>,
    w: &mut [Complex<T>],
    dvdx: &mut [T],
    dvdy: &mut [T],
) -> Result<(), Error> {
    check_length(z.len(), w).and(check_length(z.len(), dvdx)).and(check_length(z.len(), dvdy))?;
    let out = ComplexOutputs { value: parts_mut(w).into(), dvdx: dvdx.into(), dvdy: dvdy.into() };
    first_overflow(|report| general::complex(Function::W, parts(z).into(), digits, &out, report))
}

/// w by Algorithm 916 as published, which is slower and serves as a cross-check.
///
/// V and L are within 2·10^−digits. The derivatives come from w′ = −2zw + 2i/√π, which cancels at
/// large |z|, and carry no bound.
pub fn alg916<T: Real>(z: Complex<T>, digits: Digits<T>) -> Derivatives<T> {
    named((T::entries().published)(z.re, z.im, digits.count()))
}
