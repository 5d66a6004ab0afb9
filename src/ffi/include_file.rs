//! What `fortran/faddeyeva.fi` calls. The header leaves these out.
//!
//! An include file can hold no code, so each of its specifics is a function here. Their names end in the real type
//! and the bytes of the integers. Programs that were compiled with the file call them, so they must never change.

use libc::c_int;

use super::arguments::scalar_digits;
use super::shapes::voigt_array;
use crate::api::general::Parameters;
use crate::{Complex, Function};

#[inline(always)]
fn narrow(sdgts: impl Into<i64> + Copy) -> c_int {
    c_int::try_from(sdgts.into()).unwrap_or(if sdgts.into() < 0 { c_int::MIN } else { c_int::MAX })
}

macro_rules! specifics {
    ($t:ty, $integer:ty: $v:ident, $point:ident, $row:ident, $profile:ident) => {
        #[unsafe(no_mangle)]
        extern "C" fn $v(x: $t, y: $t, sdgts: $integer) -> $t {
            crate::voigt(x, y, scalar_digits(narrow(sdgts)))
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $point(x: $t, y: $t, v: *mut $t, l: *mut $t, sdgts: $integer) {
            let w = Function::W.at(Complex::new(x, y), scalar_digits(narrow(sdgts)));
            // SAFETY: Fortran passes room for one value in each.
            unsafe { (*v, *l) = (w.re, w.im) };
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $row(n: $integer, x: *const $t, y: $t, v: *mut $t, l: *mut $t, sdgts: $integer) {
            // As in a Fortran loop, a negative count is none.
            let n = n.try_into().unwrap_or(0);
            // SAFETY: Fortran passes n elements in each.
            unsafe { voigt_array(n, x, Some(Parameters::Shared([y])), narrow(sdgts), v, l) };
        }

        #[unsafe(no_mangle)]
        extern "C" fn $profile(offset: $t, doppler: $t, lorentz: $t, sdgts: $integer) -> $t {
            crate::profile(offset, doppler, lorentz, scalar_digits(narrow(sdgts)))
        }
    };
}
specifics!(f64, i32: faddeyeva_fi_v_d4, faddeyeva_fi_vl_d4, faddeyeva_fi_row_d4, faddeyeva_fi_p_d4);
specifics!(f64, i64: faddeyeva_fi_v_d8, faddeyeva_fi_vl_d8, faddeyeva_fi_row_d8, faddeyeva_fi_p_d8);
specifics!(f32, i32: faddeyeva_fi_v_s4, faddeyeva_fi_vl_s4, faddeyeva_fi_row_s4, faddeyeva_fi_p_s4);
specifics!(f32, i64: faddeyeva_fi_v_s8, faddeyeva_fi_vl_s8, faddeyeva_fi_row_s8, faddeyeva_fi_p_s8);
