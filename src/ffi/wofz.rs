//! w to full precision.

use libc::{c_int, size_t};

use super::arguments::{ComplexD, ComplexS, output, source, statuses_from};
use super::{FADDEYEVA_INVALID, FADDEYEVA_OK};
use crate::api::general::{self, Element, Sink};
use crate::{Complex, Real};

#[inline(always)]
unsafe fn scalar<T: Real + Element>(x: T, y: T, w: *mut Complex<T>, stat: *mut c_int) {
    // SAFETY: the caller passes null or room for one value in each, and a complex number is two reals.
    unsafe { general::wofz(x, y, w.cast::<[T; 2]>().as_mut(), stat.as_mut()) }
}

pub unsafe fn array<T: Real + Element>(n: size_t, z: *const Complex<T>, w: *mut Complex<T>, stat: *mut c_int) -> c_int {
    // SAFETY: the caller passes null or n elements in each, and a complex number is two reals.
    unsafe {
        let Some(z) = source(z.cast::<T>(), w.cast(), n.saturating_mul(2)) else { return FADDEYEVA_INVALID };
        let w = Sink::from_raw_parts(w.cast(), 2 * n);
        statuses_from(FADDEYEVA_OK, output(stat, n), |report| general::wofz_array(z, w, report))
    }
}

/// w at one point, to full precision. For y >= 0, V and L are each within 4 ulps.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_wofz_d(z_re: f64, z_im: f64, w: *mut ComplexD, stat: *mut c_int) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar(z_re, z_im, w, stat) }
}

/// faddeyeva_wofz_d in single precision, within 1 ulp.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_wofz_s(z_re: f32, z_im: f32, w: *mut ComplexS, stat: *mut c_int) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar(z_re, z_im, w, stat) }
}

/// faddeyeva_wofz_d at n points, with the same bits. w and stat have n elements, and w may be z.
/// Returns FADDEYEVA_OVERFLOW if any element overflowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_wofz_array_d(
    n: size_t,
    z: *const ComplexD,
    w: *mut ComplexD,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { array(n, z, w, stat) }
}

/// faddeyeva_wofz_array_d in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_wofz_array_s(
    n: size_t,
    z: *const ComplexS,
    w: *mut ComplexS,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { array(n, z, w, stat) }
}
