//! What every pass of one call shares.

use super::accuracy::Accuracy;
use super::input::{Input, factors::tame_reach};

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

    /// Whether doubles can take a line with this cutoff, at the points where its χ is tame.
    #[inline(always)]
    pub fn has_tame_pedestal(&self, cutoff: f64) -> bool {
        cutoff <= self.tame_reach || cutoff.is_infinite() || !self.input.options.subtract_pedestal
    }
}
