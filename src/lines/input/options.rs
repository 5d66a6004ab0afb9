//! The options of the line sum.

use std::sync::atomic::AtomicBool;

use super::segment::WingSegment;
use crate::functions::collisions::Collisions;

/// Options for [`add_lines_with`](crate::add_lines_with). Start from the default, and set the fields that you need.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SumOptions<'a> {
    /// A cutoff for each line. The lesser of it and the call's own applies.
    pub cutoffs: Option<&'a [f64]>,
    /// Collisions for each line, which then has the [Hartmann–Tran profile](crate::hartmann_tran).
    /// At most [`Collisions::MAX_DIGITS`] are used.
    pub collisions: Option<&'a [Collisions]>,
    /// Lowers each line, inside its cutoff, by the mean of its own values at the two ends.
    pub subtract_pedestal: bool,
    /// Vouches that the grid is finite and ascending, so that the call need not read what no line reaches.
    /// If it is not, the values are wrong but the call is still safe.
    pub grid_is_checked: bool,
    /// Once another thread sets this, the call soon returns [`Error::Stopped`](crate::Error::Stopped).
    pub stop: Option<&'a AtomicBool>,
    /// The segments of a factor χ on every line, by ascending offset. There may be [`WingSegment::MAX_COUNT`].
    pub wing: &'a [WingSegment],
}
