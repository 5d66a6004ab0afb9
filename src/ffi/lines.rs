//! The line sum.

use libc::{c_int, size_t};

use super::arguments::{digits, input, output, overlap, write};
use super::{FADDEYEVA_INVALID, FADDEYEVA_NO_MEMORY, FADDEYEVA_OVERFLOW};
use crate::{Error, Line, lines};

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
    let (lines, grid, spectrum) = unsafe {
        if n > 0 && (spectrum.is_null() || overlap(grid, spectrum, n)) {
            return FADDEYEVA_INVALID;
        }
        let Some(grid) = input(grid, n) else { return FADDEYEVA_INVALID };
        (input(lines, n_lines), grid, output(spectrum, n).unwrap_or_default())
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
