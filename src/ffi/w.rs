//! w, by the tuned path and by the method as published.

use std::hint::cold_path;

use libc::{c_int, size_t};

use super::arguments::{ComplexD, ComplexS, complex_array, digits, overriding};
use crate::api::general::{self, Element};
use crate::{Complex, Digits, Function, Real};

#[inline(always)]
unsafe fn scalar<T: Real + Element, const PUBLISHED: bool>(
    x: T,
    y: T,
    sdgts: c_int,
    w: *mut Complex<T>,
    dvdx: *mut T,
    dvdy: *mut T,
    stat: *mut c_int,
) {
    // SAFETY: the caller passes null or room for one value in each, and a complex number is two reals.
    unsafe {
        let Ok(digits) = Digits::new(sdgts.cast_unsigned()) else {
            cold_path();
            return clamped::<T, PUBLISHED>(x, y, sdgts, w, dvdx, dvdy, stat);
        };
        let (w, dvdx, dvdy, stat) = (w.cast::<[T; 2]>().as_mut(), dvdx.as_mut(), dvdy.as_mut(), stat.as_mut());
        if PUBLISHED {
            general::published(x, y, digits, w, dvdx, dvdy, stat)
        } else {
            general::w(x, y, digits, w, dvdx, dvdy, stat)
        }
    }
}

/// The scalar call with an `sdgts` that is not on offer.
#[inline(never)]
unsafe extern "C" fn clamped<T: Real + Element, const PUBLISHED: bool>(
    x: T,
    y: T,
    sdgts: c_int,
    w: *mut Complex<T>,
    dvdx: *mut T,
    dvdy: *mut T,
    stat: *mut c_int,
) {
    let (digits, status) = digits::<T>(sdgts);
    // SAFETY: the caller's pointers are passed on.
    unsafe {
        scalar::<T, PUBLISHED>(x, y, digits.get().cast_signed(), w, dvdx, dvdy, stat);
        if let Some(stat) = stat.as_mut() {
            *stat = overriding(*stat, status);
        }
    }
}

/// w at one point, with dV/dx and dV/dy. For y >= 0, V and L each have sdgts significant digits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_v2_d(
    z_re: f64,
    z_im: f64,
    sdgts: c_int,
    w: *mut ComplexD,
    dvdx: *mut f64,
    dvdy: *mut f64,
    stat: *mut c_int,
) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar::<_, false>(z_re, z_im, sdgts, w, dvdx, dvdy, stat) }
}

/// faddeyeva_v2_d in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_v2_s(
    z_re: f32,
    z_im: f32,
    sdgts: c_int,
    w: *mut ComplexS,
    dvdx: *mut f32,
    dvdy: *mut f32,
    stat: *mut c_int,
) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar::<_, false>(z_re, z_im, sdgts, w, dvdx, dvdy, stat) }
}

/// w at n points, with the same bits as the scalar call. Every output has n elements, and w may be z.
/// Returns FADDEYEVA_OVERFLOW if any element overflowed, and otherwise the status they share.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_v2_array_d(
    n: size_t,
    z: *const ComplexD,
    sdgts: c_int,
    w: *mut ComplexD,
    dvdx: *mut f64,
    dvdy: *mut f64,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { complex_array(Function::W, n, z, sdgts, w, [dvdx, dvdy], stat) }
}

/// faddeyeva_v2_array_d in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_v2_array_s(
    n: size_t,
    z: *const ComplexS,
    sdgts: c_int,
    w: *mut ComplexS,
    dvdx: *mut f32,
    dvdy: *mut f32,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { complex_array(Function::W, n, z, sdgts, w, [dvdx, dvdy], stat) }
}

/// w by Algorithm 916 as published: slower, with twice the error bound and none on the derivatives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_alg916_d(
    z_re: f64,
    z_im: f64,
    sdgts: c_int,
    w: *mut ComplexD,
    dvdx: *mut f64,
    dvdy: *mut f64,
    stat: *mut c_int,
) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar::<_, true>(z_re, z_im, sdgts, w, dvdx, dvdy, stat) }
}

/// faddeyeva_alg916_d in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_alg916_s(
    z_re: f32,
    z_im: f32,
    sdgts: c_int,
    w: *mut ComplexS,
    dvdx: *mut f32,
    dvdy: *mut f32,
    stat: *mut c_int,
) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar::<_, true>(z_re, z_im, sdgts, w, dvdx, dvdy, stat) }
}
