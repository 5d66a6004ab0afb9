//! The error functions and the plasma dispersion function.
//!
//! The functions are spelt out because cbindgen does not expand macros.

use std::ptr::null_mut;

use libc::{c_int, size_t};

use super::arguments::{ComplexD, ComplexS, complex_array, digits, overriding, write};
use crate::api::general::{Element, outcome};
use crate::{Complex, Function, Real};

unsafe fn scalar<T: Real + Element>(
    function: Function,
    re: T,
    im: T,
    sdgts: c_int,
    out: *mut Complex<T>,
    stat: *mut c_int,
) {
    let (digits, status) = digits(sdgts);
    let value = function.at(Complex::new(re, im), digits);
    let outcome = outcome([re, im], [value.re, value.im].iter().filter(|_| !out.is_null()));
    // SAFETY: the caller passes null or room for one value in each.
    unsafe {
        write(out, value);
        write(stat, overriding(outcome, status));
    }
}

/// The error function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_erf_d(z_re: f64, z_im: f64, sdgts: c_int, out: *mut ComplexD, stat: *mut c_int) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar(Function::Erf, z_re, z_im, sdgts, out, stat) }
}

/// faddeyeva_erf_d in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_erf_s(z_re: f32, z_im: f32, sdgts: c_int, out: *mut ComplexS, stat: *mut c_int) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar(Function::Erf, z_re, z_im, sdgts, out, stat) }
}

/// faddeyeva_erf_d at n points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_erf_array_d(
    n: size_t,
    z: *const ComplexD,
    sdgts: c_int,
    out: *mut ComplexD,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { complex_array(Function::Erf, n, z, sdgts, out, [null_mut(); 2], stat) }
}

/// faddeyeva_erf_s at n points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_erf_array_s(
    n: size_t,
    z: *const ComplexS,
    sdgts: c_int,
    out: *mut ComplexS,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { complex_array(Function::Erf, n, z, sdgts, out, [null_mut(); 2], stat) }
}

/// 1 - erf(z).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_erfc_d(z_re: f64, z_im: f64, sdgts: c_int, out: *mut ComplexD, stat: *mut c_int) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar(Function::Erfc, z_re, z_im, sdgts, out, stat) }
}

/// faddeyeva_erfc_d in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_erfc_s(z_re: f32, z_im: f32, sdgts: c_int, out: *mut ComplexS, stat: *mut c_int) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar(Function::Erfc, z_re, z_im, sdgts, out, stat) }
}

/// faddeyeva_erfc_d at n points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_erfc_array_d(
    n: size_t,
    z: *const ComplexD,
    sdgts: c_int,
    out: *mut ComplexD,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { complex_array(Function::Erfc, n, z, sdgts, out, [null_mut(); 2], stat) }
}

/// faddeyeva_erfc_s at n points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_erfc_array_s(
    n: size_t,
    z: *const ComplexS,
    sdgts: c_int,
    out: *mut ComplexS,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { complex_array(Function::Erfc, n, z, sdgts, out, [null_mut(); 2], stat) }
}

/// exp(z^2) erfc(z).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_erfcx_d(z_re: f64, z_im: f64, sdgts: c_int, out: *mut ComplexD, stat: *mut c_int) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar(Function::Erfcx, z_re, z_im, sdgts, out, stat) }
}

/// faddeyeva_erfcx_d in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_erfcx_s(z_re: f32, z_im: f32, sdgts: c_int, out: *mut ComplexS, stat: *mut c_int) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar(Function::Erfcx, z_re, z_im, sdgts, out, stat) }
}

/// faddeyeva_erfcx_d at n points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_erfcx_array_d(
    n: size_t,
    z: *const ComplexD,
    sdgts: c_int,
    out: *mut ComplexD,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { complex_array(Function::Erfcx, n, z, sdgts, out, [null_mut(); 2], stat) }
}

/// faddeyeva_erfcx_s at n points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_erfcx_array_s(
    n: size_t,
    z: *const ComplexS,
    sdgts: c_int,
    out: *mut ComplexS,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { complex_array(Function::Erfcx, n, z, sdgts, out, [null_mut(); 2], stat) }
}

/// -i erf(iz).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_erfi_d(z_re: f64, z_im: f64, sdgts: c_int, out: *mut ComplexD, stat: *mut c_int) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar(Function::Erfi, z_re, z_im, sdgts, out, stat) }
}

/// faddeyeva_erfi_d in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_erfi_s(z_re: f32, z_im: f32, sdgts: c_int, out: *mut ComplexS, stat: *mut c_int) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar(Function::Erfi, z_re, z_im, sdgts, out, stat) }
}

/// faddeyeva_erfi_d at n points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_erfi_array_d(
    n: size_t,
    z: *const ComplexD,
    sdgts: c_int,
    out: *mut ComplexD,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { complex_array(Function::Erfi, n, z, sdgts, out, [null_mut(); 2], stat) }
}

/// faddeyeva_erfi_s at n points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_erfi_array_s(
    n: size_t,
    z: *const ComplexS,
    sdgts: c_int,
    out: *mut ComplexS,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { complex_array(Function::Erfi, n, z, sdgts, out, [null_mut(); 2], stat) }
}

/// Dawson's integral, (sqrt(pi)/2) exp(-z^2) erfi(z).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_dawson_d(z_re: f64, z_im: f64, sdgts: c_int, out: *mut ComplexD, stat: *mut c_int) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar(Function::Dawson, z_re, z_im, sdgts, out, stat) }
}

/// faddeyeva_dawson_d in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_dawson_s(z_re: f32, z_im: f32, sdgts: c_int, out: *mut ComplexS, stat: *mut c_int) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar(Function::Dawson, z_re, z_im, sdgts, out, stat) }
}

/// faddeyeva_dawson_d at n points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_dawson_array_d(
    n: size_t,
    z: *const ComplexD,
    sdgts: c_int,
    out: *mut ComplexD,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { complex_array(Function::Dawson, n, z, sdgts, out, [null_mut(); 2], stat) }
}

/// faddeyeva_dawson_s at n points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_dawson_array_s(
    n: size_t,
    z: *const ComplexS,
    sdgts: c_int,
    out: *mut ComplexS,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { complex_array(Function::Dawson, n, z, sdgts, out, [null_mut(); 2], stat) }
}

/// The plasma dispersion function, Z(z) = i sqrt(pi) w(z).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_plasma_z_d(
    z_re: f64,
    z_im: f64,
    sdgts: c_int,
    out: *mut ComplexD,
    stat: *mut c_int,
) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar(Function::PlasmaZ, z_re, z_im, sdgts, out, stat) }
}

/// faddeyeva_plasma_z_d in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_plasma_z_s(
    z_re: f32,
    z_im: f32,
    sdgts: c_int,
    out: *mut ComplexS,
    stat: *mut c_int,
) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar(Function::PlasmaZ, z_re, z_im, sdgts, out, stat) }
}

/// faddeyeva_plasma_z_d at n points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_plasma_z_array_d(
    n: size_t,
    z: *const ComplexD,
    sdgts: c_int,
    out: *mut ComplexD,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { complex_array(Function::PlasmaZ, n, z, sdgts, out, [null_mut(); 2], stat) }
}

/// faddeyeva_plasma_z_s at n points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_plasma_z_array_s(
    n: size_t,
    z: *const ComplexS,
    sdgts: c_int,
    out: *mut ComplexS,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { complex_array(Function::PlasmaZ, n, z, sdgts, out, [null_mut(); 2], stat) }
}

/// Z'(z) = -2(1 + zZ), computed without that cancellation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_plasma_z_prime_d(
    z_re: f64,
    z_im: f64,
    sdgts: c_int,
    out: *mut ComplexD,
    stat: *mut c_int,
) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar(Function::PlasmaZPrime, z_re, z_im, sdgts, out, stat) }
}

/// faddeyeva_plasma_z_prime_d in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_plasma_z_prime_s(
    z_re: f32,
    z_im: f32,
    sdgts: c_int,
    out: *mut ComplexS,
    stat: *mut c_int,
) {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { scalar(Function::PlasmaZPrime, z_re, z_im, sdgts, out, stat) }
}

/// faddeyeva_plasma_z_prime_d at n points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_plasma_z_prime_array_d(
    n: size_t,
    z: *const ComplexD,
    sdgts: c_int,
    out: *mut ComplexD,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { complex_array(Function::PlasmaZPrime, n, z, sdgts, out, [null_mut(); 2], stat) }
}

/// faddeyeva_plasma_z_prime_s at n points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_plasma_z_prime_array_s(
    n: size_t,
    z: *const ComplexS,
    sdgts: c_int,
    out: *mut ComplexS,
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { complex_array(Function::PlasmaZPrime, n, z, sdgts, out, [null_mut(); 2], stat) }
}

/// erfcx of a real argument, within 4 ulps.
#[unsafe(no_mangle)]
pub extern "C" fn faddeyeva_erfcx_real_d(x: f64) -> f64 {
    crate::erfcx_real(x)
}

/// faddeyeva_erfcx_real_d in single precision.
#[unsafe(no_mangle)]
pub extern "C" fn faddeyeva_erfcx_real_s(x: f32) -> f32 {
    crate::erfcx_real(x)
}

/// erfi of a real argument, within 4 ulps.
#[unsafe(no_mangle)]
pub extern "C" fn faddeyeva_erfi_real_d(x: f64) -> f64 {
    crate::erfi_real(x)
}

/// faddeyeva_erfi_real_d in single precision.
#[unsafe(no_mangle)]
pub extern "C" fn faddeyeva_erfi_real_s(x: f32) -> f32 {
    crate::erfi_real(x)
}

/// Dawson's integral of a real argument, within 4 ulps.
#[unsafe(no_mangle)]
pub extern "C" fn faddeyeva_dawson_real_d(x: f64) -> f64 {
    crate::dawson_real(x)
}

/// faddeyeva_dawson_real_d in single precision.
#[unsafe(no_mangle)]
pub extern "C" fn faddeyeva_dawson_real_s(x: f32) -> f32 {
    crate::dawson_real(x)
}
