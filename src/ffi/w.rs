//! w, by the tuned path and by the method as published.

use std::hint::cold_path;

use libc::{c_int, size_t};

use super::arguments::{ComplexD, ComplexS, complex_array, digits, write};
use super::{FADDEYEVA_OK, FADDEYEVA_OVERFLOW};
use crate::engine::formula::overflowed;
use crate::lanes::Element;
use crate::{Complex, Derivatives, Digits, Function, Real};

/// Above this y nothing overflows in either precision, so a call's status is known before its work.
const SAFE_HEIGHT: f64 = -8.0;

/// The calls that models make, with valid digits and no chance of overflow, go straight to the kernel.
#[inline(always)]
unsafe fn tuned<T: Real + Element>(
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
        let digits = sdgts.cast_unsigned();
        if w.is_null() || !(Digits::<T>::MIN.get()..=Digits::<T>::MAX.get()).contains(&digits) {
            cold_path();
            return general::<T, false>(x, y, sdgts, w, dvdx, dvdy, stat);
        }
        if dvdx.addr() | dvdy.addr() | stat.addr() != 0 {
            cold_path();
            // As unsigned numbers, the heads of negative values come last, in order of size.
            if y.head().cast_unsigned() >= T::from_f64(SAFE_HEIGHT).head().cast_unsigned() {
                cold_path();
                return general::<T, false>(x, y, sdgts, w, dvdx, dvdy, stat);
            }
            write(stat, FADDEYEVA_OK);
            if dvdx.addr() | dvdy.addr() != 0 {
                return with_derivatives(x, y, digits, w, dvdx, dvdy);
            }
        }
        T::entries().w.call(x, y, digits, &mut *w.cast());
    }
}

/// Apart from `tuned`, which can then jump to its kernel without saving a register.
#[inline(never)]
unsafe extern "C" fn with_derivatives<T: Real>(
    x: T,
    y: T,
    digits: u32,
    w: *mut Complex<T>,
    dvdx: *mut T,
    dvdy: *mut T,
) {
    let mut all = [T::default(); 4];
    T::entries().w_with_derivatives.call(x, y, digits, &mut all);
    // SAFETY: the caller passes room for one value in `w`, and null or room for one in the others.
    unsafe {
        // The kernel may store the parts singly, and one load of both would then wait for them to reach the cache.
        w.write(Complex::new((&raw const all[0]).read_volatile(), all[1]));
        write(dvdx, all[2]);
        write(dvdy, all[3]);
    }
}

#[inline(never)]
unsafe extern "C" fn general<T: Real + Element, const PUBLISHED: bool>(
    x: T,
    y: T,
    sdgts: c_int,
    w: *mut Complex<T>,
    dvdx: *mut T,
    dvdy: *mut T,
    stat: *mut c_int,
) {
    let (z, (digits, status)) = (Complex::new(x, y), digits(sdgts));
    let all = if PUBLISHED {
        crate::alg916(z, digits)
    } else if dvdx.is_null() && dvdy.is_null() {
        Derivatives { w: Function::W.at(z, digits), dvdx: x, dvdy: y }
    } else {
        crate::w_with_derivatives(z, digits)
    };
    // SAFETY: the caller passes null or room for one value in each.
    unsafe {
        write(w, all.w);
        write(dvdx, all.dvdx);
        write(dvdy, all.dvdy);
        if !stat.is_null() {
            let overflow = (!w.is_null() && overflowed(x, y, [all.w.re, all.w.im]))
                || (!dvdx.is_null() && overflowed(x, y, [all.dvdx]))
                || (!dvdy.is_null() && overflowed(x, y, [all.dvdy]));
            stat.write(if overflow { FADDEYEVA_OVERFLOW } else { status });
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
    unsafe { tuned(z_re, z_im, sdgts, w, dvdx, dvdy, stat) }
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
    unsafe { tuned(z_re, z_im, sdgts, w, dvdx, dvdy, stat) }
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
    unsafe { general::<_, true>(z_re, z_im, sdgts, w, dvdx, dvdy, stat) }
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
    unsafe { general::<_, true>(z_re, z_im, sdgts, w, dvdx, dvdy, stat) }
}
