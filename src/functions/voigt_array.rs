//! V and L over arrays of real x and y.

use super::{scalar_w::Tabled, w::W};
use crate::engine::layout::{Inputs, Parameters, RealOutputs, Row};
use crate::engine::{self, OnOverflow};
use crate::lanes::Source;

/// V at each x, and L if it is wanted.
pub fn map<T: Tabled>(x: Source<T>, y: Parameters<T, 1>, out: RealOutputs<T>, digits: usize, report: OnOverflow) {
    fn over<T: Tabled>(inputs: impl Inputs<T, 2>, out: RealOutputs<T>, digits: usize, report: OnOverflow) {
        if out.others.is_wanted() {
            engine::map(W, |[x, y]| T::tables().w.values(x, y, digits as u32), inputs, out, digits, report);
        } else {
            engine::map(W, |[x, y]| [T::tables().v.v(x, y, digits as u32)], inputs, out, digits, report);
        }
    }
    match y {
        Parameters::Shared(y) => over(Row(x, y), out, digits, report),
        Parameters::Each([y]) => over([x, y], out, digits, report),
    }
}
