//! Kernels: each knows one formula on one region, and nothing of pointers, statuses or symmetry.
//!
//! The tuned path writes w(z) = W(z) + m·exp(−z²). The smooth part W comes from [`series`] outside
//! a circle and from [`rational`] inside it; [`gaussian`] adds the rest. These return the first `N`
//! of V, L, ∂V/∂x and ∂V/∂y, for x ≥ 0 and any y. At 4 to 6 digits, [`poles`] gives all of V and L in most
//! of the upper half-plane.
//!
//! Full precision takes [`cells`] inside a circle and [`corrected_series`] outside it, with the same Gaussian.
//!
//! The method as published is [`alg916`] and [`humlicek`], for the first quadrant.
//!
//! The head of a kernel gives the worst error in V or L that a search has found, in double precision. It is in ulps, or in
//! units of ε = 10^−digits. `make search` runs the search.

pub mod alg916;
pub mod cells;
pub mod chebyshev;
pub mod corrected_series;
pub mod exponential;
mod four;
pub mod fraction;
pub mod gaussian;
pub mod hartmann_tran;
pub mod humlicek;
pub mod moments;
pub mod near_axis;
mod number;
pub mod pole_sum;
pub mod poles;
pub mod rational;
pub mod real_axis;
mod remainder;
pub mod series;
pub mod speed_dependence;
pub mod tables;
pub mod tier;
pub mod wing;

pub use number::{Kernel, Number};

pub const FRAC_1_SQRT_PI: f64 = std::f64::consts::FRAC_2_SQRT_PI / 2.0;
pub const SQRT_PI: f64 = 1.772_453_850_905_516;
