//! The line sum, which Ctrl-C can stop.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use faddeyeva::unstable::{Input, check, first_bad_segment};
use faddeyeva::{Collisions, Digits, Error, Line, SumOptions, WingSegment};
use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::rows::Rows;

pyo3::create_exception!(_core, Refusal, PyValueError, "The library refused an argument of the line sum.");

/// The rows of an array of doubles, as structs of as many.
fn rows<'a, Row>(array: &'a PyReadonlyArray2<f64>) -> PyResult<&'a [Row]> {
    let numbers = array.as_slice()?;
    // SAFETY: `Line`, `Collisions` and `WingSegment` are `repr(C)` and hold only doubles, and these rows lie within the array.
    Ok(unsafe { std::slice::from_raw_parts(numbers.as_ptr().cast(), size_of_val(numbers) / size_of::<Row>()) })
}

/// A clash with another call is an error, since only calls that both add to an array wait for each other.
fn read_grid<'py>(grid: &Bound<'py, PyArray1<f64>>) -> PyResult<PyReadonlyArray1<'py, f64>> {
    grid.try_readonly().map_err(|_| PyRuntimeError::new_err("the grid is the add_to of a call that is still running"))
}

/// Whether the grid is finite and ascending.
#[pyfunction]
pub fn is_ascending(py: Python<'_>, grid: &Bound<'_, PyArray1<f64>>) -> PyResult<bool> {
    let grid = read_grid(grid)?;
    let grid = grid.as_slice()?;
    let no_lines = Input { lines: &[], rates: None, cutoff: 0.0, options: SumOptions::default() };
    Ok(py.detach(|| check(&no_lines, grid)).is_ok())
}

/// Adds the lines to `sums`, or their derivatives if they have rates, and returns whether one of them overflowed.
/// The lines and the sums are `count` rows of each. The grid must be finite and ascending.
/// With `is_binned` it holds the edges of bins, and the sums are the means over those.
#[pyfunction]
#[allow(clippy::too_many_arguments)]
pub fn spectrum(
    py: Python<'_>,
    count: usize,
    lines: PyReadonlyArray2<f64>,
    rates: Option<PyReadonlyArray2<f64>>,
    grid: &Bound<'_, PyArray1<f64>>,
    is_binned: bool,
    cutoff: f64,
    cutoffs: Option<PyReadonlyArray2<f64>>,
    collisions: Option<PyReadonlyArray2<f64>>,
    wing: PyReadonlyArray2<f64>,
    subtract_pedestal: bool,
    digits: u32,
    threads: usize,
    sums: &Bound<'_, PyArray1<f64>>,
) -> PyResult<bool> {
    let grid = read_grid(grid)?;
    let in_use = |_| PyRuntimeError::new_err("add_to is the grid of a call that is still running");
    let mut sums = sums.try_readwrite().map_err(in_use)?;
    let (lines, grid, sums) = (rows::<Line>(&lines)?, grid.as_slice()?, sums.as_slice_mut()?);
    let (stop, mut options) = (AtomicBool::new(false), SumOptions::default());
    options.cutoffs = cutoffs.as_ref().map(|cutoffs| cutoffs.as_slice()).transpose()?;
    options.collisions = collisions.as_ref().map(rows::<Collisions>).transpose()?;
    (options.subtract_pedestal, options.stop) = (subtract_pedestal, Some(&stop));
    options.wing = rows::<WingSegment>(&wing)?;

    let all = Input { lines, rates: rates.as_ref().map(rows::<Line>).transpose()?, cutoff, options };
    let rows = Rows { all, count, grid, is_binned, digits: Digits::clamped(digits) };
    let mut sum = || rows.add(threads, sums);
    let outcome = if rows.are_brief() { py.detach(&mut sum) } else { watched(py, &stop, sum)? };
    match outcome {
        Ok(()) => Ok(false),
        Err(Error::Overflow { .. }) => Ok(true),
        Err(error @ Error::OutOfMemory) => Err(PyMemoryError::new_err(error.to_string())),
        Err(Error::Wing { .. }) if let Some((index, rule)) = first_bad_segment(options.wing) => {
            Err(Refusal::new_err(format!("wing {rule} (at index {index})")))
        }
        Err(error) => Err(Refusal::new_err(error.to_string())),
    }
}

/// Runs `work` on another thread, since Python handles signals only on its own, and sets `stop` if a handler raises.
fn watched<R: Send>(py: Python<'_>, stop: &AtomicBool, work: impl FnOnce() -> R + Send) -> PyResult<R> {
    let (caller, done) = (thread::current(), AtomicBool::new(false));
    thread::scope(|scope| {
        let worker = thread::Builder::new().spawn_scoped(scope, || {
            let result = work();
            done.store(true, Relaxed);
            caller.unpark();
            result
        })?;
        let mut signal = Ok(());
        while signal.is_ok() && !done.load(Relaxed) && !worker.is_finished() {
            py.detach(|| thread::park_timeout(Duration::from_millis(50)));
            signal = py.check_signals();
        }
        stop.store(signal.is_err(), Relaxed);
        let result = py.detach(|| worker.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        signal.map(|()| result)
    })
}
