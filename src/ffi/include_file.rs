//! What `fortran/faddeyeva.fi` calls. The header leaves these out.
//!
//! An include file can hold no code, so each of its specifics is a function here. Their names end in the real type
//! and the bytes of the integers. Programs that were compiled with the file call them, so they must never change.

use std::ptr::null_mut;

use libc::{c_int, size_t};

use super::arguments::{input, scalar_digits, write};
use super::lines::faddeyeva_add_lines;
use super::shapes::{each, voigt_array};
use super::{FADDEYEVA_INVALID, FADDEYEVA_NO_MEMORY};
use crate::api::general::Parameters;
use crate::{Complex, Function, Line};

#[inline(always)]
fn narrow(sdgts: impl Into<i64> + Copy) -> c_int {
    c_int::try_from(sdgts.into()).unwrap_or(if sdgts.into() < 0 { c_int::MIN } else { c_int::MAX })
}

/// The length of the arrays of a call that has no status. As in a Fortran loop, a negative count is none.
#[inline(always)]
fn length(count: impl TryInto<size_t>) -> size_t {
    count.try_into().unwrap_or(0)
}

macro_rules! shapes {
    ($t:ty, $integer:ty: $v:ident, $point:ident, $profile:ident) => {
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
        extern "C" fn $profile(offset: $t, doppler: $t, lorentz: $t, sdgts: $integer) -> $t {
            crate::profile(offset, doppler, lorentz, scalar_digits(narrow(sdgts)))
        }
    };
}
shapes!(f64, i32: faddeyeva_fi_v_d4, faddeyeva_fi_vl_d4, faddeyeva_fi_p_d4);
shapes!(f64, i64: faddeyeva_fi_v_d8, faddeyeva_fi_vl_d8, faddeyeva_fi_p_d8);
shapes!(f32, i32: faddeyeva_fi_v_s4, faddeyeva_fi_vl_s4, faddeyeva_fi_p_s4);
shapes!(f32, i64: faddeyeva_fi_v_s8, faddeyeva_fi_vl_s8, faddeyeva_fi_p_s8);

/// A row has one y, and points have a y for each x. Each gives V and L, or V alone.
macro_rules! arrays {
    ($t:ty, $integer:ty: $row:ident, $row_v:ident, $points:ident, $points_v:ident) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $row(n: $integer, x: *const $t, y: $t, v: *mut $t, l: *mut $t, sdgts: $integer) {
            // SAFETY: Fortran passes n elements in each.
            unsafe { voigt_array(length(n), x, Some(Parameters::Shared([y])), narrow(sdgts), v, l) };
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $row_v(n: $integer, x: *const $t, y: $t, v: *mut $t, sdgts: $integer) {
            // SAFETY: the caller's pointers are passed on.
            unsafe { $row(n, x, y, v, null_mut(), sdgts) }
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $points(n: $integer, x: *const $t, y: *const $t, v: *mut $t, l: *mut $t, sdgts: $integer) {
            // SAFETY: Fortran passes n elements in each.
            unsafe { voigt_array(length(n), x, each([y], v, length(n)), narrow(sdgts), v, l) };
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $points_v(n: $integer, x: *const $t, y: *const $t, v: *mut $t, sdgts: $integer) {
            // SAFETY: the caller's pointers are passed on.
            unsafe { $points(n, x, y, v, null_mut(), sdgts) }
        }
    };
}
arrays!(f64, i32: faddeyeva_fi_row_d4, faddeyeva_fi_rowv_d4, faddeyeva_fi_pts_d4, faddeyeva_fi_ptsv_d4);
arrays!(f64, i64: faddeyeva_fi_row_d8, faddeyeva_fi_rowv_d8, faddeyeva_fi_pts_d8, faddeyeva_fi_ptsv_d8);
arrays!(f32, i32: faddeyeva_fi_row_s4, faddeyeva_fi_rowv_s4, faddeyeva_fi_pts_s4, faddeyeva_fi_ptsv_s4);
arrays!(f32, i64: faddeyeva_fi_row_s8, faddeyeva_fi_rowv_s8, faddeyeva_fi_pts_s8, faddeyeva_fi_ptsv_s8);

/// The `count` lines whose centres, strengths, Doppler and Lorentz widths are in these four arrays, or the status
/// that says why there are none.
unsafe fn gather(count: size_t, fields: [*const f64; 4]) -> Result<Vec<Line>, c_int> {
    // SAFETY: the caller passes `count` elements in each.
    let fields = fields.map(|field| unsafe { input(field, count) });
    let [Some(center), Some(strength), Some(doppler), Some(lorentz)] = fields else { return Err(FADDEYEVA_INVALID) };
    let mut lines = Vec::new();
    lines.try_reserve_exact(count).map_err(|_| FADDEYEVA_NO_MEMORY)?;
    lines.extend((0..count).map(|j| Line {
        center: center[j],
        strength: strength[j],
        doppler_hwhm: doppler[j],
        lorentz_hwhm: lorentz[j],
        mixing: 0.0,
    }));
    Ok(lines)
}

macro_rules! line_sum {
    ($integer:ty: $name:ident) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name(
            m: $integer,
            center: *const f64,
            strength: *const f64,
            doppler: *const f64,
            lorentz: *const f64,
            n: $integer,
            grid: *const f64,
            cutoff: f64,
            spectrum: *mut f64,
            sdgts: $integer,
            status: *mut $integer,
        ) {
            // SAFETY: Fortran passes m elements in each field of the lines, n in the grid and the spectrum, and
            // room for the status.
            unsafe {
                let outcome = match (m.try_into(), n.try_into()) {
                    (Ok(m), Ok(n)) => gather(m, [center, strength, doppler, lorentz]).map(|lines| {
                        faddeyeva_add_lines(m, lines.as_ptr(), n, grid, cutoff, narrow(sdgts), 1, spectrum)
                    }),
                    _ => Err(FADDEYEVA_INVALID),
                };
                write(status, outcome.unwrap_or_else(|refusal| refusal).into());
            }
        }
    };
}
line_sum!(i32: faddeyeva_fi_sum_d4);
line_sum!(i64: faddeyeva_fi_sum_d8);
