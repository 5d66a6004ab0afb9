//! The far wing of one line: three terms of the asymptotic series, along a row of constant y.
//!
//! With φ = arg z, term m of the series adds cₘ·sin((2m + 1)φ)/|z|²ᵐ⁺¹ to V, and the same with the
//! cosine to L. Since sin²φ = y²/|z|², both are polynomials in q = 1/|z|² along the row:
//!
//! ```text
//! V = y·q·(c₀ + 3c₁·q + (5c₂ − 4c₁y²)·q² − 20c₂y²·q³ + 16c₂y⁴·q⁴)
//! L = x·q·(c₀ +  c₁·q + ( c₂ − 4c₁y²)·q² − 12c₂y²·q³ + 16c₂y⁴·q⁴)
//! ```
//!
//! Here they are in the units of the grid, z = (δ + iγ)/σ, so that σ may be zero.

use super::{FRAC_1_SQRT_PI, tables::tiers::SERIES};
use crate::lanes::Lanes;

/// The coefficients of strength·(V + mixing·L)/(σ√π).
#[derive(Clone, Copy)]
pub struct Wing {
    gamma2: f64,
    even: [f64; 5],
    odd: [f64; 5],
}

impl Wing {
    #[inline(always)]
    pub fn new(sigma: f64, gamma: f64, strength: f64, mixing: f64) -> Self {
        let (sigma2, gamma2) = (sigma * sigma, gamma * gamma);
        let (c0, c1, c2) = (SERIES[0], SERIES[1] * sigma2, SERIES[2] * sigma2 * sigma2);
        let (cross, top) = (4.0 * c1 * gamma2, 16.0 * c2 * gamma2 * gamma2);
        let area = strength * FRAC_1_SQRT_PI;
        Self {
            gamma2,
            even: [c0, 3.0 * c1, 5.0 * c2 - cross, -20.0 * c2 * gamma2, top].map(|c| area * gamma * c),
            odd: [c0, c1, c2 - cross, -12.0 * c2 * gamma2, top].map(|c| area * mixing * c),
        }
    }

    /// `sum` plus the line at the offset δ. Without `MIXING` the term in L is left out.
    #[inline(always)]
    pub fn add<L: Lanes<Element = f64>, const MIXING: bool>(&self, delta: L, sum: L) -> L {
        let q = delta.lit(1.0) / delta.mul_add(delta, delta.splat(self.gamma2));
        let even = q.polynomial(&self.even);
        q.mul_add(if MIXING { delta.mul_add(q.polynomial(&self.odd), even) } else { even }, sum)
    }
}
