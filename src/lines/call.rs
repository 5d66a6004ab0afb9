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
}
