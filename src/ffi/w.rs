//! w, by the tuned path and by the method as published.

use libc::{c_int, size_t};

use super::FADDEYEVA_OVERFLOW;
use super::arguments::{ComplexD, ComplexS, complex_array, digits, write};
use crate::engine::formula::overflowed;
use crate::lanes::Element;
use crate::{Complex, Derivatives, Digits, Function, Real};

/// w alone with valid digits is the call that models make, so it goes straight to the kernel.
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
        let offered = Digits::<T>::MIN.get()..=Digits::<T>::MAX.get();
        if dvdx.addr() | dvdy.addr() | stat.addr() != 0 || w.is_null() || !offered.contains(&sdgts.cast_unsigned()) {
            std::hint::cold_path();
            return general::<T, false>(x, y, sdgts, w, dvdx, dvdy, stat);
        }
        T::entries().w.call(x, y, sdgts.cast_unsigned(), &mut *w.cast());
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
