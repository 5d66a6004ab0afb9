//! Line shapes.

use libc::{c_int, size_t};

use super::arguments::{digits, input, main, output, statuses, write};
use super::{FADDEYEVA_INVALID, FADDEYEVA_NO_MEMORY, FADDEYEVA_OVERFLOW};
use crate::engine::arrays::{Main, Row};
use crate::{Error, Line, Real, lines};

/// From faddeyeva_check_lines: the arguments are valid.
pub const FADDEYEVA_FAULT_NONE: c_int = 0;
/// lines is NULL, or a line has a field that is not finite, a negative width or both widths zero.
pub const FADDEYEVA_FAULT_LINES: c_int = 1;
/// grid is NULL, or a point is not finite or is below the one before it.
pub const FADDEYEVA_FAULT_GRID: c_int = 2;
/// cutoff is negative or NaN.
pub const FADDEYEVA_FAULT_CUTOFF: c_int = 3;
/// threads is negative.
pub const FADDEYEVA_FAULT_THREADS: c_int = 4;

unsafe fn voigt_array<T: Real>(n: size_t, x: *const T, y: T, sdgts: c_int, v: *mut T, l: *mut T) -> c_int {
    // SAFETY: the caller passes null or n elements in each.
    let Some(mut row) = (unsafe { main(x, v, n).map(|main| Row { main, im: y, rest: output(l, n) }) }) else {
        return FADDEYEVA_INVALID;
    };
    statuses::<T>(sdgts, None, |digits, report| (T::entries().row)(&mut row, digits, report))
}

unsafe fn profile<T: Real>(offset: T, doppler: T, lorentz: T, sdgts: c_int, gradient: *mut T) -> T {
    if gradient.is_null() {
        return crate::profile(offset, doppler, lorentz, digits(sdgts).0);
    }
    let (value, slopes) = crate::profile_with_gradient(offset, doppler, lorentz, digits(sdgts).0);
    // SAFETY: the caller passes room for three values.
    unsafe { write(gradient.cast(), slopes) };
    value
}

unsafe fn profile_array<T: Real>(
    n: size_t,
    offset: *const T,
    widths: [T; 2],
    sdgts: c_int,
    out: *mut T,
    gradient: *mut T,
) -> c_int {
    // SAFETY: the caller passes null or n elements in each, and 3n in `gradient`.
    let Some((main, rest)) = (unsafe { main(offset, out, n).map(|main| (main, output(gradient, 3 * n))) }) else {
        return FADDEYEVA_INVALID;
    };
    statuses::<T>(sdgts, None, |digits, report| (T::entries().profile_array)(main, widths, digits, rest, report))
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
    unsafe { voigt_array(n, x, y, sdgts, v, l) }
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
    unsafe { voigt_array(n, x, y, sdgts, v, l) }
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
    unsafe { profile_array(n, offset, [doppler_hwhm, lorentz_hwhm], sdgts, profile, gradient) }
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
    unsafe { profile_array(n, offset, [doppler_hwhm, lorentz_hwhm], sdgts, profile, gradient) }
}

/// The profile's half width at half maximum. A negative width or any NaN gives NaN.
#[unsafe(no_mangle)]
pub extern "C" fn faddeyeva_profile_hwhm_d(doppler_hwhm: f64, lorentz_hwhm: f64) -> f64 {
    crate::profile_hwhm(doppler_hwhm, lorentz_hwhm)
}

/// faddeyeva_profile_hwhm_d in single precision.
#[unsafe(no_mangle)]
pub extern "C" fn faddeyeva_profile_hwhm_s(doppler_hwhm: f32, lorentz_hwhm: f32) -> f32 {
    crate::profile_hwhm(doppler_hwhm, lorentz_hwhm)
}

/// Adds each line to spectrum[j] wherever |grid[j] - center| <= cutoff.
///
/// The grid ascends and may be uneven, the lines come in any order, and cutoff may be infinite.
/// threads = 1 stays on the caller's thread, and 0 uses every core that the process may use.
/// The bits of each sum do not depend on the threads, the order of the lines or the rest of the grid.
///
/// Returns a status. After FADDEYEVA_INVALID, faddeyeva_check_lines names the fault; if it finds none,
/// spectrum was NULL or overlapped grid. FADDEYEVA_OVERFLOW means that an element ended up infinite or NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_add_lines(
    n_lines: size_t,
    lines: *const Line,
    n: size_t,
    grid: *const f64,
    cutoff: f64,
    sdgts: c_int,
    threads: c_int,
    spectrum: *mut f64,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    let (lines, arrays) = unsafe { (input(lines, n_lines), main(grid, spectrum, n)) };
    let (grid, spectrum): (&[f64], &mut [f64]) = match arrays {
        Some(Main::Separate(grid, spectrum)) => (grid, spectrum),
        _ if n == 0 => (&[], &mut []),
        _ => return FADDEYEVA_INVALID,
    };
    let (Some(lines), Ok(threads)) = (lines, usize::try_from(threads)) else { return FADDEYEVA_INVALID };
    let (digits, status) = digits(sdgts);
    match crate::add_lines(lines, grid, cutoff, digits, threads, spectrum) {
        Ok(()) => status,
        Err(Error::Overflow { .. }) => FADDEYEVA_OVERFLOW,
        Err(Error::OutOfMemory) => FADDEYEVA_NO_MEMORY,
        Err(_) => FADDEYEVA_INVALID,
    }
}

/// Returns the FADDEYEVA_FAULT_ code of an argument that faddeyeva_add_lines would refuse.
/// index receives the position, from 0, of the first line or grid point at fault, and otherwise 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_check_lines(
    n_lines: size_t,
    lines: *const Line,
    n: size_t,
    grid: *const f64,
    cutoff: f64,
    threads: c_int,
    index: *mut size_t,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    let (fault, position) = match unsafe { (input(lines, n_lines), input(grid, n)) } {
        (None, _) => (FADDEYEVA_FAULT_LINES, 0),
        (_, None) => (FADDEYEVA_FAULT_GRID, 0),
        (Some(lines), Some(grid)) => match lines::check(lines, grid, cutoff) {
            Err(Error::Line { index }) => (FADDEYEVA_FAULT_LINES, index),
            Err(Error::Grid { index }) => (FADDEYEVA_FAULT_GRID, index),
            Err(_) => (FADDEYEVA_FAULT_CUTOFF, 0),
            Ok(()) => (if threads < 0 { FADDEYEVA_FAULT_THREADS } else { FADDEYEVA_FAULT_NONE }, 0),
        },
    };
    // SAFETY: as above.
    unsafe { write(index, position) };
    fault
}
