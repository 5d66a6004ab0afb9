//! Line shapes.

use std::hint::cold_path;

use libc::{c_int, size_t};

use super::FADDEYEVA_INVALID;
use super::arguments::{scalar_digits, source, statuses, write};
use crate::Real;
use crate::api::general::{self, Element, Parameters, RealOutputs, Sink};

/// The arrays of further arguments, or `None` if one is not valid.
#[inline(always)]
pub unsafe fn each<'a, T: Element, const S: usize>(
    arrays: [*const T; S],
    first_output: *mut T,
    n: size_t,
) -> Option<Parameters<'a, T, S>> {
    // SAFETY: the caller passes n elements in each.
    let sources = arrays.map(|array| unsafe { source(array, first_output, n) });
    sources.iter().all(Option::is_some).then(|| Parameters::Each(sources.map(Option::unwrap)))
}

#[inline(always)]
pub unsafe fn voigt_array<T: Real + Element>(
    n: size_t,
    x: *const T,
    y: Option<Parameters<T, 1>>,
    sdgts: c_int,
    v: *mut T,
    l: *mut T,
) -> c_int {
    // SAFETY: the caller passes null or n elements in each.
    unsafe {
        let (Some(x), Some(y)) = (source(x, v, n), y) else { return FADDEYEVA_INVALID };
        let out = RealOutputs { value: Sink::from_raw_parts(v, n), others: Sink::from_raw_parts(l, n) };
        statuses(sdgts, None, |digits, report| general::voigt(x, y, digits, out, report))
    }
}

#[inline(always)]
unsafe fn profile<T: Real>(offset: T, doppler: T, lorentz: T, sdgts: c_int, gradient: *mut T) -> T {
    #[inline(never)]
    unsafe extern "C" fn with_gradient<T: Real>(
        offset: T,
        doppler: T,
        lorentz: T,
        sdgts: c_int,
        gradient: *mut T,
    ) -> T {
        let (value, slopes) = crate::profile_with_gradient(offset, doppler, lorentz, scalar_digits(sdgts));
        // SAFETY: the caller passes room for three values.
        unsafe { write(gradient.cast(), slopes) };
        value
    }
    if gradient.is_null() {
        return crate::profile(offset, doppler, lorentz, scalar_digits(sdgts));
    }
    cold_path();
    // SAFETY: the caller's pointer is passed on.
    unsafe { with_gradient(offset, doppler, lorentz, sdgts, gradient) }
}

#[inline(always)]
pub unsafe fn profile_array<T: Real + Element>(
    n: size_t,
    offset: *const T,
    widths: Option<Parameters<T, 2>>,
    sdgts: c_int,
    out: *mut T,
    gradient: *mut T,
) -> c_int {
    // SAFETY: the caller passes null or n elements in each, and 3n in `gradient`.
    unsafe {
        let (Some(offset), Some(widths)) = (source(offset, out, n), widths) else { return FADDEYEVA_INVALID };
        let out = RealOutputs { value: Sink::from_raw_parts(out, n), others: Sink::from_raw_parts(gradient, 3 * n) };
        statuses(sdgts, None, |digits, report| general::profile(offset, widths, digits, out, report))
    }
}

/// V = Re w(x + iy), which takes less time than both parts. An sdgts out of range is clamped.
#[unsafe(no_mangle)]
pub extern "C" fn faddeyeva_voigt_d(x: f64, y: f64, sdgts: c_int) -> f64 {
    crate::voigt(x, y, scalar_digits(sdgts))
}

/// faddeyeva_voigt_d in single precision.
#[unsafe(no_mangle)]
pub extern "C" fn faddeyeva_voigt_s(x: f32, y: f32, sdgts: c_int) -> f32 {
    crate::voigt(x, y, scalar_digits(sdgts))
}

/// V, and L unless l is NULL, at n values of x and one y. v may be x. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_voigt_array_d(
    n: size_t,
    x: *const f64,
    y: f64,
    sdgts: c_int,
    v: *mut f64,
    l: *mut f64,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { voigt_array(n, x, Some(Parameters::Shared([y])), sdgts, v, l) }
}

/// faddeyeva_voigt_array_d in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_voigt_array_s(
    n: size_t,
    x: *const f32,
    y: f32,
    sdgts: c_int,
    v: *mut f32,
    l: *mut f32,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { voigt_array(n, x, Some(Parameters::Shared([y])), sdgts, v, l) }
}

/// As faddeyeva_voigt_array_d, with n values of y too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_voigt_points_d(
    n: size_t,
    x: *const f64,
    y: *const f64,
    sdgts: c_int,
    v: *mut f64,
    l: *mut f64,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { voigt_array(n, x, each([y], v, n), sdgts, v, l) }
}

/// faddeyeva_voigt_points_d in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_voigt_points_s(
    n: size_t,
    x: *const f32,
    y: *const f32,
    sdgts: c_int,
    v: *mut f32,
    l: *mut f32,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { voigt_array(n, x, each([y], v, n), sdgts, v, l) }
}

/// The Voigt profile of unit area. Widths are half widths at half maximum, and either may be zero.
/// A negative width or any NaN gives NaN.
/// gradient is NULL or receives three values: d/d(offset, doppler_hwhm, lorentz_hwhm).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_profile_d(
    offset: f64,
    doppler_hwhm: f64,
    lorentz_hwhm: f64,
    sdgts: c_int,
    gradient: *mut f64,
) -> f64 {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { profile(offset, doppler_hwhm, lorentz_hwhm, sdgts, gradient) }
}

/// faddeyeva_profile_d in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_profile_s(
    offset: f32,
    doppler_hwhm: f32,
    lorentz_hwhm: f32,
    sdgts: c_int,
    gradient: *mut f32,
) -> f32 {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { profile(offset, doppler_hwhm, lorentz_hwhm, sdgts, gradient) }
}

/// The profile at n offsets. profile may be offset. gradient is NULL or receives 3n values, three for
/// each offset in turn. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_profile_array_d(
    n: size_t,
    offset: *const f64,
    doppler_hwhm: f64,
    lorentz_hwhm: f64,
    sdgts: c_int,
    profile: *mut f64,
    gradient: *mut f64,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        profile_array(n, offset, Some(Parameters::Shared([doppler_hwhm, lorentz_hwhm])), sdgts, profile, gradient)
    }
}

/// faddeyeva_profile_array_d in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_profile_array_s(
    n: size_t,
    offset: *const f32,
    doppler_hwhm: f32,
    lorentz_hwhm: f32,
    sdgts: c_int,
    profile: *mut f32,
    gradient: *mut f32,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        profile_array(n, offset, Some(Parameters::Shared([doppler_hwhm, lorentz_hwhm])), sdgts, profile, gradient)
    }
}

/// As faddeyeva_profile_array_d, with n values of each width too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_profile_points_d(
    n: size_t,
    offset: *const f64,
    doppler_hwhm: *const f64,
    lorentz_hwhm: *const f64,
    sdgts: c_int,
    profile: *mut f64,
    gradient: *mut f64,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { profile_array(n, offset, each([doppler_hwhm, lorentz_hwhm], profile, n), sdgts, profile, gradient) }
}

/// faddeyeva_profile_points_d in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_profile_points_s(
    n: size_t,
    offset: *const f32,
    doppler_hwhm: *const f32,
    lorentz_hwhm: *const f32,
    sdgts: c_int,
    profile: *mut f32,
    gradient: *mut f32,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { profile_array(n, offset, each([doppler_hwhm, lorentz_hwhm], profile, n), sdgts, profile, gradient) }
}

/// The profile's half width at half maximum, to the most digits that the precision allows.
/// A negative width or any NaN gives NaN.
#[unsafe(no_mangle)]
pub extern "C" fn faddeyeva_profile_hwhm_d(doppler_hwhm: f64, lorentz_hwhm: f64) -> f64 {
    crate::profile_hwhm(doppler_hwhm, lorentz_hwhm)
}

/// faddeyeva_profile_hwhm_d in single precision.
#[unsafe(no_mangle)]
pub extern "C" fn faddeyeva_profile_hwhm_s(doppler_hwhm: f32, lorentz_hwhm: f32) -> f32 {
    crate::profile_hwhm(doppler_hwhm, lorentz_hwhm)
}
