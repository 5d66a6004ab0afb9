//! A group of Voigt lines, seen from afar, as one short series.
//!
//! About a midpoint m, and in units of a radius ρ, let ζ = (center − m) − i·γ for each line. Then
//!
//! ```text
//! N₀ = strength·(mixing + i)/(πρ)      Nₖ₊₁ = ζ·Nₖ + (k·σ²/2)·Nₖ₋₁
//!
//! the line at ν = Σₖ Re Nₖ·(ρ/(ν − m))ᵏ⁺¹
//! ```
//!
//! and the group's moments are the sums of Re Nₖ over its lines. Without mixing each has γ as a factor, so V keeps
//! its relative accuracy. If |ζ| + σ·√(K/2) ≤ 1 and ρ ≤ |ν − m|/2.5, then K terms leave under 3.4K·2.5¹⁻ᴷ of each line.

use crate::lanes::{Complex, Lanes};

/// A group's moments serve from this many radii away.
pub const LEAST_RADII: f64 = 2.5;
pub const MOST_MOMENTS: usize = 42;

/// How many moments keep the error below a fifth of 10^−`digits`.
pub const fn count(digits: usize) -> usize {
    [18, 20, 23, 26, 28, 31, 34, 36, 39, MOST_MOMENTS][digits - 4]
}

/// Adds one line in each lane to the `moments`.
#[inline(always)]
pub fn add_line<L: Lanes<Element = f64>>(first: Complex<L>, zeta: Complex<L>, half_sigma2: L, moments: &mut [L]) {
    let (mut before, mut n, mut factor) = (first, first, half_sigma2.lit(0.0));
    for moment in moments {
        *moment = *moment + n.re;
        (before, n, factor) = (n, zeta.mul_add(n, before.scale(factor)), factor + half_sigma2);
    }
}

/// `sum` plus the group at ν, given ρ/(ν − m).
#[inline(always)]
pub fn add_group<L: Lanes<Element = f64>>(moments: &[f64], nearness: L, sum: L) -> L {
    nearness.polynomial(moments).mul_add(nearness, sum)
}
