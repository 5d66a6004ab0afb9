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
//!
//! The worst error found in V is 0.50ε, at z = 18.193403599756742 + 0.008155054066182213i with 8 digits.

use std::convert::identity;

use super::remainder::{Remainder, Root};
use super::{SQRT_PI, tables::tiers::SERIES};
use crate::lanes::{Complex, Lanes, Pair};

/// The line `area`·(V + mixing·L)/σ.
#[derive(Clone, Copy)]
pub struct Wing {
    gamma2: f64,
    sigma2: f64,
    /// The factors of V/γ and of L.
    even: f64,
    odd: f64,
    /// A short series for V is quickest in powers of q. These are its factors with three terms, and the last with two.
    powers: [f64; 5],
    last_of_two: f64,
}

impl Wing {
    #[inline(always)]
    pub fn new(sigma2: f64, gamma: f64, area: f64, mixing: f64) -> Self {
        let (gamma2, even) = (gamma * gamma, area * gamma);
        let [first, second, third] =
            [SERIES[0], SERIES[1] * sigma2, SERIES[2] * sigma2 * sigma2].map(|term| even * term);
        let (last_of_two, top) = (-4.0 * gamma2 * second, gamma2 * third);
        let powers = [first, 3.0 * second, 5.0 * third + last_of_two, -20.0 * top, 16.0 * gamma2 * top];
        Self { gamma2, sigma2, even, odd: area * mixing, powers, last_of_two }
    }

    /// `sum` plus the line, from this many `terms`.
    #[inline(always)]
    pub fn add<L: Lanes<Element = f64>>(&self, delta: L, terms: usize, has_mixing: bool, sum: L) -> L {
        self.add_given_q(delta, delta.lit(1.0) / delta.mul_add(delta, delta.splat(self.gamma2)), terms, has_mixing, sum)
    }

    /// The same at two sets of offsets, whose lanes share their divisions.
    #[inline(always)]
    pub fn add_twice<L: Lanes<Element = f64>>(
        &self,
        delta: Pair<L>,
        terms: usize,
        has_mixing: bool,
        sum: Pair<L>,
    ) -> Pair<L> {
        let Pair(first, second) = delta.mul_add(delta, delta.splat(self.gamma2));
        let over_both = first.lit(1.0) / (first * second);
        self.add_given_q(delta, Pair(over_both * second, over_both * first), terms, has_mixing, sum)
    }

    #[inline(always)]
    fn add_given_q<L: Lanes<Element = f64>>(&self, delta: L, q: L, terms: usize, has_mixing: bool, sum: L) -> L {
        let &Self { gamma2, sigma2, even, odd, powers: [first, second, ..], last_of_two } = self;
        match (terms, has_mixing) {
            (1, false) => return q.mul_add(q.splat(first), sum),
            (1, true) => return delta.mul_add(q.splat(odd * SERIES[0]), q.splat(first)).mul_add(q, sum),
            (2, false) => return q.polynomial(&[first, second, last_of_two]).mul_add(q, sum),
            (3, false) => return q.polynomial(&self.powers).mul_add(q, sum),
            _ => {}
        }
        let u = q * q.splat(sigma2);
        let for_v = u * q.mul_add(q.splat(-4.0 * gamma2), q.lit(3.0));
        let v = Root { twice_re: for_v - u, norm: u * u };
        let Remainder { a, b } = v.descend(v.start(SERIES[terms - 1], SERIES[terms - 2]), &SERIES[..terms - 2]);
        let sum = a.mul_add(for_v, b).mul_add(q * q.splat(even), sum);
        if has_mixing { a.mul_add(v.twice_re - u, b).mul_add((delta * q) * q.splat(odd), sum) } else { sum }
    }
}

/// Re(A·F − B·F′ + C·F″) at δ + iγ, where F = −i√π·w((δ + iγ)/σ)/σ. With s = 1/(δ + iγ) and aₘ = √π·cₘ it is Re Σ kₙsⁿ,
///
/// ```text
/// k₂ₘ₊₁ = aₘ·(A·σ² + 4m·C)·σ²ᵐ⁻²        k₂ₘ₊₂ = (2m + 1)·aₘ·B·σ²ᵐ
/// ```
///
/// The powers of s obey the same recurrence as Wₙ = 2δq·Wₙ₋₁ − q·Wₙ₋₂ with W₀ = 1, so Clenshaw's method sums it as
///
/// ```text
/// q·Σ Wₙ₋₁·(δ·Re kₙ + γ·Im kₙ − Re kₙ₊₁)
/// ```
pub struct Derivative<S> {
    gamma2: S,
    /// For each n from 1 on: Re kₙ, γ·Im kₙ, and that less Re kₙ₊₁.
    parts: [[S; 3]; 2 * SERIES.len() - 1],
}

impl<S: Lanes<Element = f64>> Derivative<S> {
    /// For up to this many `terms`.
    #[inline(always)]
    pub fn new(sigma2: S, gamma: S, [a, b, c]: [Complex<S>; 3], terms: usize) -> Self {
        let mut own = Self { gamma2: gamma * gamma, parts: [[gamma.lit(0.0); 3]; _] };
        let (parts, mut power) = (&mut own.parts, gamma.lit(SQRT_PI));
        let [a, b, c] = [a, b, c].map(
            #[inline(always)]
            |weight| Complex::new(weight.re, weight.im * gamma),
        );
        let mut odd = a;
        for m in 0..terms.min(SERIES.len() - 1) {
            let even = b.scale(power * gamma.lit((2 * m + 1) as f64 * SERIES[m]));
            parts[2 * m] = [odd.re, odd.im, odd.im - even.re];
            odd = (a.scale(sigma2) + c.scale(gamma.lit(4.0 * (m + 1) as f64))).scale(power * gamma.lit(SERIES[m + 1]));
            parts[2 * m + 1] = [even.re, even.im, even.im - odd.re];
            parts[2 * m + 2] = [odd.re, odd.im, odd.im];
            power = power * sigma2;
        }
        own
    }

    /// `sum` plus the derivative. `splat` takes a number to the lanes.
    #[inline(always)]
    pub fn add<L: Lanes<Element = f64>>(&self, splat: impl Fn(S) -> L, delta: L, terms: usize, sum: L) -> L {
        let (q, top) = (delta.lit(1.0) / delta.mul_add(delta, splat(self.gamma2)), 2 * terms.min(SERIES.len() - 1));
        let own = identity(
            #[inline(always)]
            |n: usize, part: usize| delta.mul_add(splat(self.parts[n][0]), splat(self.parts[n][part])),
        );
        let (twice_re, mut high) = ((delta + delta) * q, own(top, 1));
        let mut low = twice_re.mul_add(high, own(top - 1, 2));
        for m in (1..top / 2).rev() {
            high = twice_re.mul_add(low, (-q).mul_add(high, own(2 * m, 2)));
            low = twice_re.mul_add(high, (-q).mul_add(low, own(2 * m - 1, 2)));
        }
        twice_re.mul_add(low, (-q).mul_add(high, own(0, 2))).mul_add(q, sum)
    }
}
