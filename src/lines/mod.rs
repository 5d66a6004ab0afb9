//! The sum of many lines on a grid, by a fast multipole method in one dimension.
//!
//! `docs/internals/line-sum-method.md` derives the method and its bound, and its table of terms defines the words used here. Read
//! its first two sections before this code.
//!
//! The axis is cut into nested cells at fixed places. A line adds its values at the Chebyshev nodes of the widest cells
//! on which it is smooth. Each cell passes its polynomial down to its halves, and the narrowest cells add theirs at the
//! grid points. Where many lines lie close together, they are first merged into a multipole, which is added as one.
//!
//! Every choice of formula depends on the lines, the options and the digits, and never on the grid. The grid decides
//! only which work can be skipped. So the bits of a sum do not depend on how the grid is cut, whether among our threads
//! or by the caller.
//!
//! Each of these modules uses only those before it: [`input`], [`kinds`], [`points`], [`direct`], [`prepare`],
//! [`lattice`], [`plan`] and [`few`]. [`bins`] integrates the sum over bins, and calls it as a user would. The other
//! files are tools for them all.

mod accuracy;
pub mod bins;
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
#[cfg(test)]
mod testing;
pub mod threads;
mod tuning;
mod units;
mod window;

use crate::error::Error;
use crate::lanes::traps;
use crate::lines::tuning::POINTS_PER_LINE;
use accuracy::Accuracy;
use call::Call;
use input::KindName;
use input::check::{check_all_but_lines, check_lengths, check_lines};
pub use input::{Input, Line, SumOptions, WingSegment, check::first_bad_segment};
use kinds::with_kind;
use plan::AnyPlan;
use prepare::survey::survey;
use window::Window;

/// The error, if any, with which a sum would refuse these arguments.
pub fn check(input: &Input, grid: &[f64]) -> Result<(), Error> {
    traps::in_default_mode(|| input::check::check(input, grid))
}

/// Adds the lines of `input` to `spectrum`, which has a number for each point of `grid`.
pub fn add(input: &Input, grid: &[f64], digits: usize, threads: usize, spectrum: &mut [f64]) -> Result<(), Error> {
    traps::in_default_mode(|| {
        let options = SumOptions { wing: input::factors::in_effect(input.options.wing), ..input.options };
        let in_effect = Input { options, ..*input };
        let call = Call::new(&in_effect, Accuracy::of(digits));
        let mut whole = Window::new(grid, spectrum);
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

/// Adds a list that is long enough for the lattice. `given` is the input as the caller gave it, in which the index of an
/// error must count.
#[inline(never)]
fn add_many(given: &Input, call: &Call, whole: &mut Window, threads: usize) -> Result<(), Error> {
    let threads = threads::in_use(threads, whole.grid.len() + POINTS_PER_LINE * given.lines.len());
    // Nothing is written until every plan is made, and nothing can fail after that.
    let mut plans = make_plans(given, call, whole.grid, threads)?;

    // Unless the caller vouches for the grid, every sum is inspected. The first plan does that as it goes.
    let mut inspects_all = !given.options.grid_is_checked;
    for plan in &mut plans {
        plan.add(whole, threads, std::mem::take(&mut inspects_all));
    }
    if inspects_all {
        whole.inspect(whole.all());
    }
    Ok(())
}

/// Checks the arguments, and makes a plan for each kind of line that the list has. It is not inlined, so that its large
/// frame is off the stack before the lines are added.
#[inline(never)]
fn make_plans<'a>(given: &Input, call: &'a Call<'a>, grid: &[f64], threads: usize) -> Result<Vec<AnyPlan<'a>>, Error> {
    check_lengths(given)?;
    // Any one survey checks the lines of every kind.
    let mut censuses = [const { None }; KindName::ALL.len()];
    let counts = given.count_kinds(call.accuracy.digits);
    for ((kind, count), census) in KindName::ALL.into_iter().zip(counts).zip(&mut censuses) {
        if count > 0 {
            *census = Some((kind, with_kind!(kind, K => survey::<K>(call, count))?));
        }
    }
    if censuses.iter().all(Option::is_none) {
        check_lines(given)?;
    }
    check_all_but_lines(given, grid)?;

    let mut plans = Vec::new();
    for (kind, census) in censuses.iter().flatten().filter(|_| !grid.is_empty()) {
        memory::push(&mut plans, AnyPlan::new(*kind, call, census, grid, threads)?)?;
    }
    Ok(plans)
}
