//! The line sum.

use std::mem::offset_of;
use std::ptr::null;

use libc::{c_int, size_t};

use super::arguments::{digits, input, lowered_status, output, overlap, write};
use super::{FADDEYEVA_INVALID, FADDEYEVA_NO_MEMORY, FADDEYEVA_OVERFLOW};
use crate::api::lines::{Input, MOST_BIN_DIGITS, add, add_bin_means, check, check_bin_means};
use crate::{Collisions, Error, Line, SumOptions, WingSegment};

/// From faddeyeva_check_lines: the arguments are valid.
pub const FADDEYEVA_FAULT_NONE: c_int = 0;
/// lines is NULL, or a line has a field that is not finite, a negative width or both widths zero.
pub const FADDEYEVA_FAULT_LINES: c_int = 1;
/// grid is NULL, or a point is not finite or is below the one before it. Edges of bins may not be equal either.
pub const FADDEYEVA_FAULT_GRID: c_int = 2;
/// cutoff is negative or NaN.
pub const FADDEYEVA_FAULT_CUTOFF: c_int = 3;
/// threads is negative.
pub const FADDEYEVA_FAULT_THREADS: c_int = 4;
// The Fortran module has 5 for its spectrum.
/// An entry of the options' cutoffs is negative or NaN.
pub const FADDEYEVA_FAULT_CUTOFFS: c_int = 6;
/// An entry of the options' collisions is outside the domain of the Hartmann-Tran profile, or the call takes none.
pub const FADDEYEVA_FAULT_COLLISIONS: c_int = 7;
/// The options' wing is NULL, or a segment is not finite, is out of order, has a negative offset or factor, or is
/// beyond the 4096th.
pub const FADDEYEVA_FAULT_WING: c_int = 8;
/// rates is NULL, or one is not finite.
pub const FADDEYEVA_FAULT_RATES: c_int = 9;
/// The options are longer than this library knows, and the rest of them is not zero.
pub const FADDEYEVA_FAULT_OPTIONS: c_int = 10;

/// Options for faddeyeva_add_lines_with. Set size, and leave every field that you do not need zero.
/// Later releases may add fields at the end. Those beyond size are taken as zero, and a library that does not know
/// a field refuses the call unless it is zero.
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
    /// The segments of a factor chi on every line, by ascending offset.
    n_wing: size_t,
    wing: *const WingSegment,
}

/// The options of `n_lines` lines, or their fault.
#[inline]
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
        let size = if options.is_null() { 0 } else { options.cast::<size_t>().read() };
        if (size_of::<Options>()..size).any(|offset| field::<u8>(options, offset, 0) != 0) {
            return Err(FADDEYEVA_FAULT_OPTIONS);
        }
        // One segment too many is enough for the refusal.
        let n_wing = field::<size_t>(options, offset_of!(Options, n_wing), 0).min(WingSegment::MAX_COUNT + 1);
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
            wing: input(field(options, offset_of!(Options, wing), null()), n_wing).ok_or(FADDEYEVA_FAULT_WING)?,
        })
    }
}

/// What a call adds.
#[derive(Clone, Copy)]
enum Sum {
    Lines,
    Derivative {
        rates: *const Line,
    },
    /// Its `n` counts the bins, and its `grid` has their edges.
    BinMeans,
}

/// The arguments that the sums and their checks share.
struct Call {
    sum: Sum,
    n_lines: size_t,
    lines: *const Line,
    n: size_t,
    grid: *const f64,
    cutoff: f64,
    threads: c_int,
    options: *const Options,
}

impl Call {
    /// What `work` makes of the arguments, or the fault of one that cannot be read.
    #[inline(always)]
    unsafe fn read<R>(&self, work: impl FnOnce(&Input, &[f64]) -> R) -> Result<R, c_int> {
        // SAFETY: the caller keeps the header's rules for pointers.
        unsafe {
            let lines = input(self.lines, self.n_lines).ok_or(FADDEYEVA_FAULT_LINES)?;
            let rates = match self.sum {
                Sum::Derivative { rates } => Some(input(rates, self.n_lines).ok_or(FADDEYEVA_FAULT_RATES)?),
                _ => None,
            };
            let grid = input(self.grid, self.n.saturating_add(self.further_points())).ok_or(FADDEYEVA_FAULT_GRID)?;
            Ok(work(
                &Input { lines, rates, cutoff: self.cutoff, options: read_options(self.options, self.n_lines)? },
                grid,
            ))
        }
    }

    /// How many points the grid has beyond `n`.
    fn further_points(&self) -> usize {
        usize::from(matches!(self.sum, Sum::BinMeans) && self.n > 0)
    }

    unsafe fn add(&self, sdgts: c_int, sums: *mut f64) -> c_int {
        let Ok(threads) = usize::try_from(self.threads) else { return FADDEYEVA_INVALID };
        let overlaps = |skipped: usize| overlap(self.grid.wrapping_add(skipped), sums, self.n);
        if self.n > 0 && (sums.is_null() || overlaps(0) || overlaps(self.further_points())) {
            return FADDEYEVA_INVALID;
        }
        let (digits, status) = digits(sdgts);
        let work = |input: &Input, grid: &[f64]| {
            // SAFETY: the caller keeps the header's rules for pointers.
            let sums = unsafe { output(sums, self.n) }.unwrap_or_default();
            let outcome = match self.sum {
                Sum::BinMeans => add_bin_means(input.lines, grid, input.cutoff, digits, threads, &input.options, sums),
                _ => add(input, grid, digits, threads, sums),
            };
            match outcome {
                Ok(()) if matches!(self.sum, Sum::BinMeans) => lowered_status(sdgts, MOST_BIN_DIGITS, status),
                Ok(()) if input.options.collisions.is_some() => lowered_status(sdgts, Collisions::MAX_DIGITS, status),
                Ok(()) => status,
                Err(Error::Overflow { .. }) => FADDEYEVA_OVERFLOW,
                Err(Error::OutOfMemory) => FADDEYEVA_NO_MEMORY,
                Err(_) => FADDEYEVA_INVALID,
            }
        };
        // SAFETY: as above.
        unsafe { self.read(work) }.unwrap_or(FADDEYEVA_INVALID)
    }

    unsafe fn check(&self, index: *mut size_t) -> c_int {
        let check = if matches!(self.sum, Sum::BinMeans) { check_bin_means } else { check };
        // SAFETY: the caller keeps the header's rules for pointers.
        let (fault, position) = match unsafe { self.read(check) } {
            Err(fault) => (fault, 0),
            Ok(Err(Error::Line { index })) => (FADDEYEVA_FAULT_LINES, index),
            Ok(Err(Error::Rates { index })) => (FADDEYEVA_FAULT_RATES, index),
            Ok(Err(Error::Grid { index } | Error::Edges { index })) => (FADDEYEVA_FAULT_GRID, index),
            Ok(Err(Error::Cutoffs { index })) => (FADDEYEVA_FAULT_CUTOFFS, index),
            Ok(Err(Error::Collisions { index })) => (FADDEYEVA_FAULT_COLLISIONS, index),
            Ok(Err(Error::CollisionsInDerivative | Error::CollisionsInBinMeans)) => (FADDEYEVA_FAULT_COLLISIONS, 0),
            Ok(Err(Error::Wing { index })) => (FADDEYEVA_FAULT_WING, index),
            Ok(Err(_)) => (FADDEYEVA_FAULT_CUTOFF, 0),
            Ok(Ok(())) => (if self.threads < 0 { FADDEYEVA_FAULT_THREADS } else { FADDEYEVA_FAULT_NONE }, 0),
        };
        // SAFETY: as above.
        unsafe { write(index, position) };
        fault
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
    // SAFETY: the caller's pointers are passed on.
    unsafe { Call { sum: Sum::Lines, n_lines, lines, n, grid, cutoff, threads, options }.add(sdgts, spectrum) }
}

/// Adds the derivative of the sum of faddeyeva_add_lines_with by one parameter, such as the temperature.
///
/// rates[i] holds the derivative of each field of lines[i] by that parameter. The pedestal and the slope of chi are
/// differentiated too. Cutoffs and segments count as constants, and a jump at either adds nothing.
/// Collisions are refused. faddeyeva_check_derivative names a fault.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_add_derivative(
    n_lines: size_t,
    lines: *const Line,
    rates: *const Line,
    n: size_t,
    grid: *const f64,
    cutoff: f64,
    sdgts: c_int,
    threads: c_int,
    options: *const Options,
    derivative: *mut f64,
) -> c_int {
    let call = Call { sum: Sum::Derivative { rates }, n_lines, lines, n, grid, cutoff, threads, options };
    // SAFETY: the caller's pointers are passed on.
    unsafe { call.add(sdgts, derivative) }
}

/// Adds to means[j] the mean of the sum of faddeyeva_add_lines_with from edges[j] to edges[j + 1].
///
/// The n_bins + 1 edges are finite and strictly ascending. sdgts runs from 4 to 6, and holds however narrow the lines
/// are. Collisions are refused. The bits of each mean depend neither on the threads nor on the order of the lines.
/// faddeyeva_check_bin_means names a fault; if it finds none, means was NULL or overlapped edges.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_add_bin_means(
    n_lines: size_t,
    lines: *const Line,
    n_bins: size_t,
    edges: *const f64,
    cutoff: f64,
    sdgts: c_int,
    threads: c_int,
    options: *const Options,
    means: *mut f64,
) -> c_int {
    let call = Call { sum: Sum::BinMeans, n_lines, lines, n: n_bins, grid: edges, cutoff, threads, options };
    // SAFETY: the caller's pointers are passed on.
    unsafe { call.add(sdgts, means) }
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

/// The same for faddeyeva_add_lines_with. index may also be a position in the options' cutoffs, collisions or wing.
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
    // SAFETY: the caller's pointers are passed on.
    unsafe { Call { sum: Sum::Lines, n_lines, lines, n, grid, cutoff, threads, options }.check(index) }
}

/// The same for faddeyeva_add_derivative. index may also be a position in rates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_check_derivative(
    n_lines: size_t,
    lines: *const Line,
    rates: *const Line,
    n: size_t,
    grid: *const f64,
    cutoff: f64,
    threads: c_int,
    options: *const Options,
    index: *mut size_t,
) -> c_int {
    let call = Call { sum: Sum::Derivative { rates }, n_lines, lines, n, grid, cutoff, threads, options };
    // SAFETY: the caller's pointers are passed on.
    unsafe { call.check(index) }
}

/// The same for faddeyeva_add_bin_means. A fault in the edges is FADDEYEVA_FAULT_GRID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn faddeyeva_check_bin_means(
    n_lines: size_t,
    lines: *const Line,
    n_bins: size_t,
    edges: *const f64,
    cutoff: f64,
    threads: c_int,
    options: *const Options,
    index: *mut size_t,
) -> c_int {
    let call = Call { sum: Sum::BinMeans, n_lines, lines, n: n_bins, grid: edges, cutoff, threads, options };
    // SAFETY: the caller's pointers are passed on.
    unsafe { call.check(index) }
}
