//! Generated tables, and the way into them. Each file names the command that writes it.

// A fitted coefficient may round to a constant that `std` has a name for.
#![allow(clippy::approx_constant, clippy::excessive_precision)]

pub mod cells;
pub mod classes;
pub mod poles;
pub mod real;
pub mod speeds;
pub mod tiers;
pub mod weights;

use super::tier::{FEWEST_DIGITS, Tier};
use crate::lanes::Element;

/// The most accurate tier. It is beyond the digits that a caller can ask for, and serves formulas that need some to spare.
pub const FINEST: &Tier<f64> = &tiers::DOUBLE[tiers::DOUBLE.len() - 1];

/// A format with a table of tiers.
pub trait Tiered: Element {
    const TIERS: &'static [Tier<Self>];

    #[inline(always)]
    fn tier(digits: usize) -> &'static Tier<Self> {
        &Self::TIERS[(digits - FEWEST_DIGITS).min(Self::TIERS.len() - 1)]
    }
}

impl Tiered for f64 {
    const TIERS: &'static [Tier<f64>] = &tiers::DOUBLE;
}

impl Tiered for f32 {
    const TIERS: &'static [Tier<f32>] = &tiers::SINGLE;
}
