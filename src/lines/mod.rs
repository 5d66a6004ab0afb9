//! The sum of many lines on a grid. `docs/line-sum-method.md` derives the method and its bound.
//!
//! The axis is cut into nested cells at fixed places. A line adds its values at the Chebyshev nodes of the widest cells
//! on which it is smooth, each cell hands its polynomial down to its halves, and neighbouring lines are merged first.
//!
//! Every choice depends on the lines, the options and the digits. The grid decides only what is skipped. So the
//! bits of a sum do not depend on how the grid is cut, among threads here or by the caller.
//!
//! Each of these uses only those before it: [`input`], [`kinds`], [`points`], [`direct`], [`prepare`], [`lattice`],
//! [`plan`] and [`few`]. The other files are tools for them all.

mod accuracy;
mod call;
mod direct;
mod few;
mod input;
mod kinds;
mod lattice;
mod memory;
mod plan;
mod points;
mod prepare;
pub mod routes;
mod search;
mod threads;
mod tuning;
mod units;
mod window;

use crate::error::Error;
use crate::lanes::traps;
use crate::lines::tuning::POINTS_PER_LINE;
use accuracy::Accuracy;
use call::Call;
use input::check::{check_all_but_lines, check_lengths};
pub use input::{Input, Line, SumOptions, WingSegment, check::first_bad_segment};
use kinds::{Kind, collisional::Collisional, derivative::Derivative, voigt::Voigt};
use plan::Plan;
use prepare::survey::{Census, survey};
pub use threads::share;
use window::Window;

/// The refusal, if any, that `add` would give.
pub fn check(input: &Input, grid: &[f64]) -> Result<(), Error> {
    traps::masked(|| input::check::check(input, grid))
}

pub fn add(input: &Input, grid: &[f64], digits: usize, threads: usize, spectrum: &mut [f64]) -> Result<(), Error> {
    traps::masked(|| {
        let options = SumOptions { wing: input::factors::in_effect(input.options.wing), ..input.options };
        let in_effect = Input { options, ..*input };
        let (call, mut whole) = (Call::new(&in_effect, Accuracy::of(digits)), Window::new(grid, spectrum));
        if input.lines.len() <= few::MOST_LINES {
            input::check::check(input, grid)?;
            few::add(&call, &mut whole, threads);
        } else {
            add_many(input, &call, &mut whole, threads)?;
        }
        match whole.overflow {
            _ if input.is_stopped() => Err(Error::Stopped),
            Some(index) => Err(Error::Overflow { index }),
            None => Ok(()),
        }
    })
}

#[inline(never)]
fn add_many(input: &Input, call: &Call, whole: &mut Window, threads: usize) -> Result<(), Error> {
    let grid = whole.grid;
    check_lengths(input)?;
    let censuses = (census::<Collisional>(call)?, census::<Derivative>(call)?, census::<Voigt>(call)?);
    check_all_but_lines(input, grid)?;

    let threads = threads::in_use(threads, grid.len() + POINTS_PER_LINE * input.lines.len());
    let collisional = Plan::<Collisional>::new(call, censuses.0, grid, threads)?;
    let derivative = Plan::<Derivative>::new(call, censuses.1, grid, threads)?;
    let voigt = Plan::<Voigt>::new(call, censuses.2, grid, threads)?;

    // Nothing has been written so far, and nothing can fail from here on.
    let mut is_inspected = input.options.grid_is_checked;
    let mut is_first = || !std::mem::replace(&mut is_inspected, true);
    voigt.into_iter().for_each(|plan| plan.add(whole, threads, is_first()));
    collisional.into_iter().for_each(|plan| plan.add(whole, threads, is_first()));
    derivative.into_iter().for_each(|plan| plan.add(whole, threads, is_first()));
    if is_first() {
        whole.inspect(whole.all());
    }
    Ok(())
}

fn census<K: Kind>(call: &Call) -> Result<Option<Census>, Error> {
    K::is_in(call.input).then(|| survey::<K>(call)).transpose()
}
