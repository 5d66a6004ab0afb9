//! The line sum.

use std::mem::offset_of;
use std::ptr::null;

use libc::{c_int, size_t};

use super::arguments::{collisional_status, digits, input, output, overlap, write};
use super::{FADDEYEVA_INVALID, FADDEYEVA_NO_MEMORY, FADDEYEVA_OVERFLOW};
use crate::api::lines::check;
use crate::{Collisions, Error, Line, SumOptions};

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
// The Fortran module has 5 for its spectrum.
/// An entry of the options' cutoffs is negative or NaN.
pub const FADDEYEVA_FAULT_CUTOFFS: c_int = 6;
/// An entry of the options' collisions is outside the domain of the Hartmann-Tran profile.
pub const FADDEYEVA_FAULT_COLLISIONS: c_int = 7;

/// Options for faddeyeva_add_lines_with. Set size, and leave every field that you do not need zero.
/// Later releases may add fields at the end. Those beyond size are taken as zero.
#[repr(C)]
pub struct Options {
    /// sizeof(faddeyeva_sum_options), as the caller was compiled.
    size: size_t,
    /// NULL, or a cutoff for each line. The lesser of it and the call's own applies.
    cutoffs: *const f64,
    /// NULL, or collisions for each line. With them an sdgts above 11 is lowered.
    collisions: *const Collisions,
    /// Lowers each line, inside its cutoff, by the mean of its own values at the two ends.
    subtract_pedestal: c_int,
    /// Vouches that the grid is finite and ascending, so that the call need not read what no line reaches.
    /// If it is not, the values are wrong but the call is still safe.
    grid_is_checked: c_int,
}

/// The options of `n_lines` lines, or the fault of an array that cannot be one.
unsafe fn read_options<'a>(options: *const Options, n_lines: size_t) -> Result<SumOptions<'a>, c_int> {
    /// The field at `offset`, or `zero` if the caller's struct ends before it does.
    unsafe fn field<T>(options: *const Options, offset: usize, zero: T) -> T {
        // SAFETY: the caller passes null or a struct of `size` bytes.
        unsafe {
            let is_there = !options.is_null() && offset + size_of::<T>() <= options.cast::<size_t>().read();
            if is_there { options.byte_add(offset).cast::<T>().read() } else { zero }
        }
    }
    unsafe fn per_line<'a, T>(array: *const T, n_lines: size_t, fault: c_int) -> Result<Option<&'a [T]>, c_int> {
        // SAFETY: the caller passes null or an element for each line.
        if array.is_null() { Ok(None) } else { unsafe { input(array, n_lines) }.map(Some).ok_or(fault) }
    }
    // SAFETY: as in those two.
    unsafe {
        Ok(SumOptions {
            cutoffs: per_line(field(options, offset_of!(Options, cutoffs), null()), n_lines, FADDEYEVA_FAULT_CUTOFFS)?,
            collisions: per_line(
                field(options, offset_of!(Options, collisions), null()),
                n_lines,
                FADDEYEVA_FAULT_COLLISIONS,
            )?,
            subtract_pedestal: field::<c_int>(options, offset_of!(Options, subtract_pedestal), 0) != 0,
            grid_is_checked: field::<c_int>(options, offset_of!(Options, grid_is_checked), 0) != 0,
            stop: None,
        })
    }
}

/// Adds each line to spectrum[j] wherever |grid[j] - center| <= cutoff.
///
/// The grid ascends and may be uneven, the lines come in any order, and cutoff may be infinite.
/// threads = 1 stays on the caller's thread, and 0 uses every core that the calling thread may run on.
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
    // SAFETY: the caller's pointers are passed on.
    unsafe { faddeyeva_add_lines_with(n_lines, lines, n, grid, cutoff, sdgts, threads, null(), spectrum) }
}

/// faddeyeva_add_lines with options, which may be NULL. faddeyeva_check_lines_with names a fault.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_add_lines_with(
    n_lines: size_t,
    lines: *const Line,
    n: size_t,
    grid: *const f64,
    cutoff: f64,
    sdgts: c_int,
    threads: c_int,
    options: *const Options,
    spectrum: *mut f64,
) -> c_int {
    if n > 0 && (spectrum.is_null() || overlap(grid, spectrum, n)) {
        return FADDEYEVA_INVALID;
    }
    // SAFETY: the caller keeps the header's rules for pointers.
    let arguments = unsafe { (input(lines, n_lines), input(grid, n), read_options(options, n_lines)) };
    let ((Some(lines), Some(grid), Ok(options)), Ok(threads)) = (arguments, usize::try_from(threads)) else {
        return FADDEYEVA_INVALID;
    };
    // SAFETY: as above.
    let (spectrum, (digits, status)) = (unsafe { output(spectrum, n) }.unwrap_or_default(), digits(sdgts));
    match crate::add_lines_with(lines, grid, cutoff, digits, threads, &options, spectrum) {
        Ok(()) if options.collisions.is_some() => collisional_status(sdgts, status),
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
    // SAFETY: the caller's pointers are passed on.
    unsafe { faddeyeva_check_lines_with(n_lines, lines, n, grid, cutoff, threads, null(), index) }
}

/// The same for faddeyeva_add_lines_with. index may also be a position in the options' cutoffs or collisions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_check_lines_with(
    n_lines: size_t,
    lines: *const Line,
    n: size_t,
    grid: *const f64,
    cutoff: f64,
    threads: c_int,
    options: *const Options,
    index: *mut size_t,
) -> c_int {
    // SAFETY: the caller keeps the header's rules for pointers.
    let (fault, position) = match unsafe { (input(lines, n_lines), input(grid, n), read_options(options, n_lines)) } {
        (None, _, _) => (FADDEYEVA_FAULT_LINES, 0),
        (_, None, _) => (FADDEYEVA_FAULT_GRID, 0),
        (_, _, Err(fault)) => (fault, 0),
        (Some(lines), Some(grid), Ok(options)) => match check(lines, grid, cutoff, &options) {
            Err(Error::Line { index }) => (FADDEYEVA_FAULT_LINES, index),
            Err(Error::Grid { index }) => (FADDEYEVA_FAULT_GRID, index),
            Err(Error::Cutoffs { index }) => (FADDEYEVA_FAULT_CUTOFFS, index),
            Err(Error::Collisions { index }) => (FADDEYEVA_FAULT_COLLISIONS, index),
            Err(_) => (FADDEYEVA_FAULT_CUTOFF, 0),
            Ok(()) => (if threads < 0 { FADDEYEVA_FAULT_THREADS } else { FADDEYEVA_FAULT_NONE }, 0),
        },
    };
    // SAFETY: as above.
    unsafe { write(index, position) };
    fault
}
