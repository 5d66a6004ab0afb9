//! The sum of many lines on a grid: checking, ordering, and sharing the grid among threads.
//!
//! Each grid point adds its lines in one fixed order, by formulas that depend on that point and that
//! line alone. So the result does not depend on how the grid is cut, into tiles here or by the caller.

mod line;
mod tile;

use std::borrow::Cow;
use std::num::NonZero;
use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::error::Error;
use crate::lanes::traps;
pub use line::Line;

/// Points in a tile: its grid and its sums stay in the first-level cache while the lines pass over it.
const TILE: usize = 2048;
/// The fewest points worth a thread's attention.
const LEAST_TILE: usize = 64;

/// The first point that is not finite, or is below the one before it.
fn first_disorder(grid: &[f64]) -> Option<usize> {
    if !grid.first()?.is_finite() {
        return Some(0);
    }
    let mut steps = grid.iter().zip(&grid[1..]).map(|(&before, &point)| (before <= point) & (point <= f64::MAX));
    // Threads wait for this check. Without an early exit it is vectorised.
    if steps.clone().fold(true, |all, step| all & step) { None } else { steps.position(|step| !step).map(|j| j + 1) }
}

pub fn check(lines: &[Line], grid: &[f64], cutoff: f64) -> Result<(), Error> {
    traps::masked(|| {
        if let Some(index) = lines.iter().position(|line| !line.is_valid()) {
            return Err(Error::Line { index });
        }
        if let Some(index) = first_disorder(grid) {
            return Err(Error::Grid { index });
        }
        if cutoff >= 0.0 { Ok(()) } else { Err(Error::Cutoff) }
    })
}

fn sorted(lines: &[Line]) -> Result<Cow<'_, [Line]>, Error> {
    if lines.is_sorted_by(|a, b| a.order(b).is_le()) {
        return Ok(lines.into());
    }
    let mut copy = Vec::new();
    copy.try_reserve_exact(lines.len()).map_err(|_| Error::OutOfMemory)?;
    copy.extend_from_slice(lines);
    copy.sort_unstable_by(Line::order);
    Ok(copy.into())
}

pub fn add(
    lines: &[Line],
    grid: &[f64],
    cutoff: f64,
    digits: usize,
    threads: usize,
    spectrum: &mut [f64],
) -> Result<(), Error> {
    check(lines, grid, cutoff)?;
    let lines = sorted(lines)?;
    let threads = if threads == 0 { thread::available_parallelism().map_or(1, NonZero::get) } else { threads };
    let size = if threads == 1 {
        TILE
    } else {
        (grid.len() / 4 / threads).next_multiple_of(LEAST_TILE).clamp(LEAST_TILE, TILE)
    };

    let tiles = Mutex::new(grid.chunks(size).zip(spectrum.chunks_mut(size)).enumerate());
    let next_tile = || tiles.lock().unwrap_or_else(PoisonError::into_inner).next();
    // Each worker returns the first index at which it left a sum that is not finite.
    let work = || {
        let overflows = std::iter::from_fn(next_tile).filter_map(|(number, (grid, sums))| {
            tile::add(&lines, grid, cutoff, digits, sums).map(|index| number * size + index)
        });
        overflows.min()
    };
    let overflow = thread::scope(|scope| {
        // A thread that cannot be started leaves its share to the others.
        let helpers: Vec<_> = (1..threads.min(grid.len().div_ceil(size)))
            .map_while(|_| thread::Builder::new().spawn_scoped(scope, work).ok())
            .collect();
        let own = work();
        let theirs =
            helpers.into_iter().map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        theirs.chain([own]).flatten().min()
    });
    overflow.map_or(Ok(()), |index| Err(Error::Overflow { index }))
}
