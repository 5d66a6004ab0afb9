//! The wing of one line: the asymptotic [series](super::series) along a row, in the units of the grid.
//!
//! With z = (δ + iγ)/σ, q = 1/(δ² + γ²), u = σ²q and g = γ²q, the variable v = 1/z² has
//!
//! ```text
//! 2 Re v = u·(2 − 4g)        |v| = u
//! ```
//!
//! and with the sum of the series written as a·v + b,
//!
//! ```text
//! V/σ = γq·(b + a·(2 Re v + u))        L/σ = δq·(b + a·(2 Re v − u))
//! ```
//!
//! Nothing is divided by σ, which may therefore be zero.

use super::remainder::{Remainder, Root};
use super::tables::tiers::SERIES;
use crate::lanes::Lanes;

/// A line at some offsets, as far as the division. It is a step of its own, so that a caller can start the next
/// lines' divisions before it needs this one's result.
#[derive(Clone, Copy)]
pub struct Wing<L> {
    delta: L,
    q: L,
}

impl<L: Lanes<Element = f64>> Wing<L> {
    #[inline(always)]
    pub fn new(delta: L, gamma: L) -> Self {
        Self { delta, q: delta.lit(1.0) / delta.mul_add(delta, gamma * gamma) }
    }

    /// `sum` plus `area`·(V + mixing·L)/σ, from at least two `terms`.
    #[inline(always)]
    pub fn add(&self, [sigma2, gamma, area]: [L; 3], mixing: Option<f64>, terms: usize, sum: L) -> L {
        let (q, u) = (self.q, sigma2 * self.q);
        let for_v = u * q.mul_add(gamma * gamma * q.lit(-4.0), q.lit(3.0));
        let v = Root { twice_re: for_v - u, norm: u * u };
        let Remainder { a, b } = v.descend(v.start(SERIES[terms - 1], SERIES[terms - 2]), &SERIES[..terms - 2]);
        let sum = a.mul_add(for_v, b).mul_add(area * gamma * q, sum);
        let Some(mixing) = mixing else { return sum };
        a.mul_add(v.twice_re - u, b).mul_add(area * q.splat(mixing) * (self.delta * q), sum)
    }
}
