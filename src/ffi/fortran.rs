//! The array calls in the form that the Fortran modules need. The header leaves them out.
//!
//! A pure Fortran function may not have outputs, and a subroutine may not stand for a C function that returns a
//! value. So these return nothing. Programs that were compiled with the modules call them, so they must never change.

use libc::{c_int, size_t};

use super::arguments::{complex_array, write};
use super::hartmann_tran::faddeyeva_hartmann_tran_array_d;
use super::shapes::{each, profile_array, voigt_array};
use super::wofz;
use crate::api::general::{Element, Parameters};
use crate::{Collisions, Complex, Function};

/// In the order of their numbers in the modules.
const FUNCTIONS: [Function; 8] = [
    Function::W,
    Function::Erf,
    Function::Erfc,
    Function::Erfcx,
    Function::Erfi,
    Function::Dawson,
    Function::PlasmaZ,
    Function::PlasmaZPrime,
];

/// The number of w to full precision, which takes no `sdgts`.
const WOFZ: c_int = -1;

/// One value behind each pointer if they are `shared`, and otherwise `n`.
#[inline(always)]
unsafe fn parameters<'a, T: Element, const S: usize>(
    pointers: [*const T; S],
    shared: c_int,
    first_output: *mut T,
    n: size_t,
) -> Option<Parameters<'a, T, S>> {
    // SAFETY: the caller passes that many values.
    unsafe {
        if shared != 0 { Some(Parameters::Shared(pointers.map(|one| *one))) } else { each(pointers, first_output, n) }
    }
}

macro_rules! array_calls {
    ($t:ty: $complex:ident, $voigt:ident, $profile:ident) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $complex(
            function: c_int,
            n: size_t,
            z: *const Complex<$t>,
            sdgts: c_int,
            out: *mut Complex<$t>,
            dvdx: *mut $t,
            dvdy: *mut $t,
            stat: *mut c_int,
        ) {
            if let Some(&function) = FUNCTIONS.get(function as usize) {
                // SAFETY: the modules keep the header's rules for pointers.
                unsafe { complex_array(function, n, z, sdgts, out, [dvdx, dvdy], stat) };
            } else if function == WOFZ {
                // SAFETY: as above.
                unsafe { wofz::array(n, z, out, stat) };
            }
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $voigt(
            n: size_t,
            x: *const $t,
            y: *const $t,
            shared: c_int,
            sdgts: c_int,
            v: *mut $t,
            l: *mut $t,
            status: *mut c_int,
        ) {
            // SAFETY: as above.
            unsafe { write(status, voigt_array(n, x, parameters([y], shared, v, n), sdgts, v, l)) }
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $profile(
            n: size_t,
            offset: *const $t,
            doppler: *const $t,
            lorentz: *const $t,
            shared: c_int,
            sdgts: c_int,
            profile: *mut $t,
            gradient: *mut $t,
        ) {
            // SAFETY: as above.
            unsafe {
                profile_array(n, offset, parameters([doppler, lorentz], shared, profile, n), sdgts, profile, gradient)
            };
        }
    };
}
array_calls!(f64: faddeyeva_f90_complex_d, faddeyeva_f90_voigt_d, faddeyeva_f90_profile_d);
array_calls!(f32: faddeyeva_f90_complex_s, faddeyeva_f90_voigt_s, faddeyeva_f90_profile_s);

/// cbindgen:ignore
#[unsafe(no_mangle)]
unsafe extern "C" fn faddeyeva_f90_hartmann_tran_d(
    n: size_t,
    offset: *const f64,
    doppler: f64,
    lorentz: f64,
    collisions: *const Collisions,
    sdgts: c_int,
    absorption: *mut f64,
    dispersion: *mut f64,
) {
    // SAFETY: the modules keep the header's rules for pointers.
    unsafe { faddeyeva_hartmann_tran_array_d(n, offset, doppler, lorentz, collisions, sdgts, absorption, dispersion) };
}
