//! The Hartmann–Tran profile.

use libc::{c_int, size_t};

use super::FADDEYEVA_INVALID;
use super::arguments::{digits, lowered_status, source, statuses, write};
use crate::Collisions;
use crate::api::general::{RealOutputs, Sink};
use crate::api::hartmann_tran::general;

unsafe fn collisions_or_none(collisions: *const Collisions) -> Collisions {
    // SAFETY: the caller passes null or one value.
    unsafe { collisions.as_ref().copied().unwrap_or_default() }
}

/// The Hartmann-Tran profile at n offsets from the unshifted centre: its real part, of unit area, and its
/// imaginary part, which has the sign of L. absorption may be offset. NULL collisions give the Voigt profile.
///
/// sdgts runs from 4 to 11. Returns a status, which is FADDEYEVA_INVALID unless the parameters are finite, the
/// widths are not negative and not both zero, lorentz_hwhm >= 1.5 gamma2 >= 0, nu_re >= 0 and 0 <= eta <= 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_hartmann_tran_array_d(
    n: size_t,
    offset: *const f64,
    doppler_hwhm: f64,
    lorentz_hwhm: f64,
    collisions: *const Collisions,
    sdgts: c_int,
    absorption: *mut f64,
    dispersion: *mut f64,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    let (offset, collisions, out) = unsafe {
        let out =
            RealOutputs { value: Sink::from_raw_parts(absorption, n), others: Sink::from_raw_parts(dispersion, n) };
        (source(offset, absorption, n), collisions_or_none(collisions), out)
    };
    let (Some(offset), mut valid) = (offset, Ok(())) else { return FADDEYEVA_INVALID };
    let status = statuses(sdgts, None, |digits, report| {
        valid = general(offset, [doppler_hwhm, lorentz_hwhm], &collisions, digits, out, report);
    });
    if valid.is_ok() { lowered_status(sdgts, Collisions::MAX_DIGITS, status) } else { FADDEYEVA_INVALID }
}

/// The same at one offset. It returns the absorption, and writes the dispersion unless that is NULL.
/// Both are NaN where the array call would refuse the parameters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_hartmann_tran_d(
    offset: f64,
    doppler_hwhm: f64,
    lorentz_hwhm: f64,
    collisions: *const Collisions,
    sdgts: c_int,
    dispersion: *mut f64,
) -> f64 {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        let value =
            crate::hartmann_tran(offset, doppler_hwhm, lorentz_hwhm, &collisions_or_none(collisions), digits(sdgts).0);
        write(dispersion, value.im);
        value.re
    }
}

/// The factor beta of the modified Hartmann-Tran profile, which is this one with eta = 0 and beta * nu_re for nu_re.
/// mass_ratio is the perturber's mass over the absorber's. A negative or NaN argument gives NaN.
#[unsafe(no_mangle)]
pub extern "C" fn faddeyeva_hartmann_tran_beta_d(nu_re: f64, doppler_hwhm: f64, mass_ratio: f64) -> f64 {
    crate::hartmann_tran_beta(nu_re, doppler_hwhm, mass_ratio)
}
