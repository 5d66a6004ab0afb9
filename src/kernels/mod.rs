//! Kernels: each knows one formula on one region, and nothing of pointers, statuses or symmetry.
//!
//! The tuned path writes w(z) = W(z) + m·exp(−z²). The smooth part W comes from [`series`] outside
//! a circle and from [`rational`] inside it; [`gaussian`] adds the rest. These return the first `N`
//! of V, L, ∂V/∂x and ∂V/∂y, for x ≥ 0 and any y. At 4 to 6 digits, [`poles`] gives all of V and L in most
//! of the upper half-plane.
//!
//! The method as published is [`alg916`] and [`humlicek`], for the first quadrant.

pub mod alg916;
pub mod chebyshev;
pub mod exponential;
pub mod fraction;
pub mod gaussian;
pub mod hartmann_tran;
pub mod humlicek;
pub mod moments;
pub mod near_axis;
mod number;
pub mod poles;
pub mod rational;
pub mod real_axis;
mod remainder;
pub mod series;
pub mod tables;
pub mod tier;
pub mod wing;

pub use number::{Kernel, Number};

pub const FRAC_1_SQRT_PI: f64 = std::f64::consts::FRAC_2_SQRT_PI / 2.0;
pub const SQRT_PI: f64 = 1.772_453_850_905_516;
