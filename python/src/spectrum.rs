//! The line sum, which Ctrl-C can stop.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use faddeyeva::unstable::{Input, first_bad_segment};
use faddeyeva::{Collisions, Digits, Error, Line, SumOptions, WingSegment};
use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyReadwriteArray1};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

use crate::rows::Rows;

pyo3::create_exception!(_core, Refusal, PyValueError, "The library refused an argument of the line sum.");
pyo3::create_exception!(_core, Disorder, Refusal, "The grid is not finite and ascending.");

/// A sum of no more pairs of a line and a point is over before anyone could stop it.
const BRIEF: usize = 1 << 22;

/// The rows of an array of doubles, as structs of as many.
fn rows<'a, Row>(array: &'a PyReadonlyArray2<f64>) -> PyResult<&'a [Row]> {
    let numbers = array.as_slice()?;
    // SAFETY: `Line`, `Collisions` and `WingSegment` are `repr(C)` and hold only doubles, and these rows lie within the array.
    Ok(unsafe { std::slice::from_raw_parts(numbers.as_ptr().cast(), size_of_val(numbers) / size_of::<Row>()) })
}

/// Adds the lines to `sums`, or their derivatives if they have rates, and returns whether one of them overflowed.
/// The lines and the sums are `count` rows of each.
#[pyfunction]
#[allow(clippy::too_many_arguments)]
pub fn spectrum(
    py: Python<'_>,
    count: usize,
    lines: PyReadonlyArray2<f64>,
    rates: Option<PyReadonlyArray2<f64>>,
    grid: PyReadonlyArray1<f64>,
    cutoff: f64,
    cutoffs: Option<PyReadonlyArray1<f64>>,
    collisions: Option<PyReadonlyArray2<f64>>,
    wing: PyReadonlyArray2<f64>,
    subtract_pedestal: bool,
    digits: u32,
    threads: usize,
    mut sums: PyReadwriteArray1<f64>,
) -> PyResult<bool> {
    let (lines, grid, sums) = (rows::<Line>(&lines)?, grid.as_slice()?, sums.as_slice_mut()?);
    let (stop, mut options) = (AtomicBool::new(false), SumOptions::default());
    options.cutoffs = cutoffs.as_ref().map(|cutoffs| cutoffs.as_slice()).transpose()?;
    options.collisions = collisions.as_ref().map(rows::<Collisions>).transpose()?;
    (options.subtract_pedestal, options.stop) = (subtract_pedestal, Some(&stop));
    options.wing = rows::<WingSegment>(&wing)?;

    let all = Input { lines, rates: rates.as_ref().map(rows::<Line>).transpose()?, cutoff, options };
    let rows = Rows { all, count, grid, digits: Digits::clamped(digits) };
    let mut sum = || rows.add(threads, sums);
    let outcome =
        if lines.len().saturating_mul(grid.len()) <= BRIEF { py.detach(&mut sum) } else { watched(py, &stop, sum)? };
    match outcome {
        Ok(()) => Ok(false),
        Err(Error::Overflow { .. }) => Ok(true),
        Err(error @ Error::OutOfMemory) => Err(PyMemoryError::new_err(error.to_string())),
        Err(error @ Error::Grid { .. }) => Err(Disorder::new_err(error.to_string())),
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
