//! What every pass of one call shares.

use super::accuracy::Accuracy;
use super::input::{Input, KindName, factors::tame_reach};

/// The arguments of one call, and what follows from them alone.
pub struct Call<'a> {
    pub input: &'a Input<'a>,
    pub accuracy: &'static Accuracy,
    /// The [`tame_reach`] of χ.
    pub tame_reach: f64,
}

impl<'a> Call<'a> {
    #[inline(always)]
    pub fn new(input: &'a Input<'a>, accuracy: &'static Accuracy) -> Self {
        Self { input, accuracy, tame_reach: tame_reach(input.options.wing) }
    }

    #[inline(always)]
    pub fn is_of_kind(&self, index: usize, kind: KindName) -> bool {
        self.input.kind(index, self.accuracy.digits) == Some(kind)
    }

    /// Whether a line with this cutoff has no pedestal, or one that doubles can hold. The pedestal includes χ at the
    /// cutoff, which may be vast beyond the tame reach.
    #[inline(always)]
    pub fn has_tame_pedestal(&self, cutoff: f64) -> bool {
        cutoff <= self.tame_reach || cutoff.is_infinite() || !self.input.options.subtract_pedestal
    }
}
