//! The Hartmann–Tran profile.

use num_complex::Complex;

use super::general::{OnOverflow, RealOutputs, Source};
use super::{digits::Digits, first_overflow, shapes::outputs};
use crate::error::Error;
use crate::functions::collisions::{self, Collisions};
use crate::functions::hartmann_tran::{self as profile, Parameters};
use crate::lanes::traps;

fn count(digits: Digits<f64>) -> usize {
    digits.get().min(Collisions::MAX_DIGITS) as usize
}

/// The Hartmann–Tran profile I, at `offset` from the unshifted centre. Re I is the absorption, of unit area, and
/// Im I the dispersion. Widths are half widths at half maximum, and at most [`Collisions::MAX_DIGITS`] are used.
///
/// The result is NaN unless the parameters are finite, the widths are not negative and not both zero,
/// `lorentz_hwhm` ≥ 1.5·`gamma2` ≥ 0, `nu_re` ≥ 0 and 0 ≤ `eta` ≤ 1.
pub fn hartmann_tran(
    offset: f64,
    doppler_hwhm: f64,
    lorentz_hwhm: f64,
    collisions: &Collisions,
    digits: Digits<f64>,
) -> Complex<f64> {
    traps::masked(|| {
        if !collisions.are_valid(doppler_hwhm, lorentz_hwhm) {
            return Complex::new(f64::NAN, f64::NAN);
        }
        let line = Parameters { doppler: doppler_hwhm, lorentz: lorentz_hwhm, collisions: *collisions };
        let [re, im] = profile::at(&line, offset, count(digits));
        Complex::new(re, im)
    })
}

/// [`hartmann_tran`] at each of `offsets`, with the same bits: Re I, and Im I if `dispersion` is given.
///
/// # Errors
///
/// [`Error::Length`], [`Error::Domain`] or [`Error::Overflow`].
pub fn hartmann_tran_array(
    offsets: &[f64],
    doppler_hwhm: f64,
    lorentz_hwhm: f64,
    collisions: &Collisions,
    digits: Digits<f64>,
    absorption: &mut [f64],
    dispersion: Option<&mut [f64]>,
) -> Result<(), Error> {
    let (out, mut valid) = (outputs(offsets.len(), absorption, dispersion)?, Ok(()));
    first_overflow(|report| {
        valid = general(offsets.into(), [doppler_hwhm, lorentz_hwhm], collisions, digits, out, report)
    })
    .and(valid)
}

/// The row in its [general](super::general) form.
pub fn general(
    offsets: Source<f64>,
    [doppler, lorentz]: [f64; 2],
    collisions: &Collisions,
    digits: Digits<f64>,
    out: RealOutputs<f64>,
    report: OnOverflow,
) -> Result<(), Error> {
    traps::masked(|| {
        if !collisions.are_valid(doppler, lorentz) {
            return Err(Error::Domain);
        }
        profile::map(&Parameters { doppler, lorentz, collisions: *collisions }, offsets, out, count(digits), report);
        Ok(())
    })
}

/// The factor β of the modified Hartmann–Tran profile, which is this one with `eta` = 0 and β·`nu_re` for `nu_re`.
///
/// `mass_ratio` is the perturber's mass over the absorber's, and from 5 on β is 1. A negative or NaN argument gives NaN.
pub fn hartmann_tran_beta(nu_re: f64, doppler_hwhm: f64, mass_ratio: f64) -> f64 {
    collisions::beta(nu_re, doppler_hwhm, mass_ratio)
}
