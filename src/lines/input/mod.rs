//! What the caller gives the sum, and the check of it.

pub mod check;
pub mod factors;
mod kind;
mod line;
mod options;
mod segment;

use std::cmp::Ordering;
use std::sync::atomic::Ordering::Relaxed;

use crate::functions::collisions::Collisions;
pub use kind::KindName;
pub use line::Line;
pub use options::SumOptions;
pub use segment::WingSegment;

/// The lines, with everything that goes with them. Throughout the sum, an *index* counts lines in these arrays.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Input<'a> {
    pub lines: &'a [Line],
    /// If there are rates, the sum is that of the lines' derivatives.
    pub rates: Option<&'a [Line]>,
    pub cutoff: f64,
    pub options: SumOptions<'a>,
}

impl Input<'_> {
    /// The cutoff of one line: the lesser of its own and the call's.
    #[inline(always)]
    pub(crate) fn cutoff(&self, index: usize) -> f64 {
        match self.options.cutoffs {
            Some(cutoffs) if cutoffs[index] < self.cutoff => cutoffs[index],
            _ => self.cutoff,
        }
    }

    #[inline(always)]
    pub(crate) fn collisions(&self, index: usize) -> Collisions {
        self.options.collisions.map_or(Collisions::default(), |collisions| collisions[index].canonical())
    }

    #[inline(always)]
    pub(crate) fn rate(&self, index: usize) -> Line {
        self.rates.map_or(Line::default(), |rates| rates[index])
    }

    /// Whether another thread has asked the sum to stop.
    #[inline(always)]
    pub(crate) fn is_stopped(&self) -> bool {
        self.options.stop.is_some_and(|stop| stop.load(Relaxed))
    }

    /// The order in which two lines are added, which is by centre. All their other numbers break a tie, so that the
    /// bits of the sum do not depend on the order of the input. Adding 0 turns −0 into +0, so that the sign of a zero
    /// does not matter either.
    #[inline(always)]
    pub(crate) fn order(&self, a: usize, b: usize) -> Ordering {
        (self.lines[a].center + 0.0).total_cmp(&(self.lines[b].center + 0.0)).then_with(|| self.break_tie(a, b))
    }

    #[inline(never)]
    fn break_tie(&self, a: usize, b: usize) -> Ordering {
        let of = |number: f64| (number + 0.0).to_bits();
        let bits = |index: usize| {
            (self.lines[index].fields().map(of), of(self.cutoff(index)), self.parameters_of_kind(index).map(of))
        };
        bits(a).cmp(&bits(b))
    }
}
