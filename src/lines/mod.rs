//! The sum of many lines on a grid. `docs/line-sum.md` derives the method and its bound.
//!
//! The axis is cut into nested [boxes](cell::Cell) at fixed positions. A line adds its values at the
//! Chebyshev nodes of the widest boxes on which it is smooth, each box hands its polynomial down to its
//! halves, and only the core of a line is evaluated point by point.
//!
//! Every choice depends on the lines, the cutoffs and the digits. The grid decides only which boxes are
//! skipped. So the bits of a sum do not depend on how the grid is cut, among threads here or by the caller.

mod cell;
mod check;
mod collisional;
mod core;
mod descent;
mod edges;
mod extreme;
mod groups;
mod line;
mod list;
mod nodes;
mod options;
mod polynomial;
mod shape;
mod sort;
mod threads;
mod visit;
mod voigt;
mod window;
mod wings;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use crate::error::Error;
use crate::lanes::traps;
pub use check::check;
use descent::Workspace;
pub use line::Line;
use list::Lists;
pub use options::SumOptions;
use shape::Accuracy;
use window::Window;

/// The fewest points worth a thread's attention.
const LEAST_SLICE: usize = 64;
/// Each slice repeats the wide boxes that it shares with its neighbours, so there are only enough to even the load.
const SLICES_PER_THREAD: usize = 8;
const MOST_THREADS: usize = 1024;

/// What every step of one sum shares.
pub struct Sum<'a> {
    accuracy: Accuracy,
    stop: Option<&'a AtomicBool>,
}

impl Sum<'_> {
    fn is_stopped(&self) -> bool {
        self.stop.is_some_and(|stop| stop.load(Relaxed))
    }
}

pub fn add(
    lines: &[Line],
    grid: &[f64],
    cutoff: f64,
    digits: usize,
    threads: usize,
    options: &SumOptions,
    spectrum: &mut [f64],
) -> Result<(), Error> {
    traps::masked(|| {
        let survey = check::survey(lines, grid, cutoff, options)?;
        let threads = if threads == 0 { threads::cores() } else { threads };
        let threads = threads.min(MOST_THREADS);
        let sum = Sum { accuracy: Accuracy::new(digits, &survey, lines.len()), stop: options.stop };
        let lists = Lists::new(lines, grid, cutoff, options, &survey, &sum.accuracy, threads)?;
        let mut workspace = Workspace::new(lines.len())?;

        let mut whole = Window::new(grid, spectrum);
        let reached = whole.within(survey.centers[0], survey.centers[1], survey.cutoffs[1]);
        let overflow = AtomicUsize::new(usize::MAX);
        let note_overflow = |index: Option<usize>| index.map(|index| overflow.fetch_min(index, Relaxed));
        if !options.grid_is_checked {
            note_overflow(whole.part(0..reached.start).first_overflow());
            note_overflow(whole.part(reached.end..grid.len()).first_overflow());
        }

        let size = if threads == 1 { grid.len() } else { reached.len() / (SLICES_PER_THREAD * threads) };
        let slices = whole.part(reached).slices(size.max(LEAST_SLICE));
        let new_workspace = || Workspace::new(lines.len()).ok();
        threads::share(threads, slices, &mut workspace, new_workspace, |workspace, mut slice| {
            note_overflow(extreme::add(&sum, &lists, &mut slice));
            note_overflow(descent::add(&sum, &lists.collisional, workspace, &mut slice, false));
            note_overflow(descent::add(&sum, &lists.voigt, workspace, &mut slice, !options.grid_is_checked));
        });

        match overflow.into_inner() {
            _ if sum.is_stopped() => Err(Error::Stopped),
            usize::MAX => Ok(()),
            index => Err(Error::Overflow { index }),
        }
    })
}

/// An empty vector with room for `capacity` items. The sum allocates only through this, and before it writes.
fn reserve<T>(capacity: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(|_| Error::OutOfMemory)?;
    Ok(items)
}
