//! Generated tables. Each file names the command that writes it.

// A fitted coefficient may round to a constant that `std` has a name for.
#![allow(clippy::approx_constant, clippy::excessive_precision)]

pub mod real;
pub mod tiers;
pub mod weights;
