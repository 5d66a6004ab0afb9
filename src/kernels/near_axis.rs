//! V close to the real axis, where the lines of a thin gas have their cores, in real arithmetic alone.
//!
//! In the strip w = exp(−z²) + (2i/√π)·D(z), with D Dawson's integral. The strip's [rational](super::rational)
//! function at s = x² gives D(x) = xP/2Q and D′(x) = (M − P/2)/Q. The terms tₙ = D⁽ⁿ⁾(x)·yⁿ/n! then follow:
//!
//! ```text
//! tₙ₊₁ = −2·(xy·tₙ + y²·tₙ₋₁)/(n + 1)
//!
//! V = exp(y² − x²)·cos 2xy − (2/√π)·(t₁ − t₃ + t₅ − …)
//! ```
//!
//! t₂ₖ₊₁ is below 0.75·(0.4y²)ᵏ of V. D′ has a digit fewer than its fit, so the fit is that of the next tier.
//!
//! The complex kernels would serve too. This one makes a sum of thin lines up to 1.5 times as fast, from 8 digits on or
//! with short cutoffs.
//!
//! The worst error found is 0.35ε, at z = 6.760177491750221 + 1.5949138036345244e-8i with 7 digits.

use std::f64::consts::FRAC_2_SQRT_PI;

use super::{exponential, tables::Tiered, tier::Tier};
use crate::lanes::Hardware;

/// Up to this y, and inside the interior border, the phase needs no reduction.
pub const GREATEST_Y: f64 = 0.1;

/// One row.
#[derive(Clone, Copy)]
pub struct NearAxis {
    y: f64,
    fit: &'static [[f64; 2]],
    /// For each odd term after the first, its 2/(n + 1) and that of the even term before it.
    steps: &'static [[f64; 2]],
}

impl NearAxis {
    #[inline(always)]
    pub fn new(y: f64, tier: &Tier<f64>) -> Self {
        const STEPS: [[f64; 2]; 6] = {
            let (mut steps, mut k) = ([[0.0; 2]; 6], 0);
            while k < steps.len() {
                (steps[k], k) = ([2.0 / (2 * k + 2) as f64, 2.0 / (2 * k + 3) as f64], k + 1);
            }
            steps
        };
        // The square of the tier's small phase is 0.06ε.
        let (negligible, ratio) = (2.0 * tier.small_phase * tier.small_phase, 0.4 * y * y);
        let (mut count, mut next) = (0, 0.75 * ratio);
        while next > negligible && count < STEPS.len() {
            (count, next) = (count + 1, next * ratio);
        }
        Self { y, fit: f64::tier(tier.digits + 1).strip, steps: &STEPS[..count] }
    }

    /// V at x² = `s`.
    #[inline(always)]
    pub fn v<H: Hardware<Element = f64>>(self, s: H, tier: &Tier<f64>) -> H {
        let (y2, half) = (s.splat(self.y * self.y), s.lit(0.5));
        // The even and the odd powers of s do not wait for each other.
        let (s2, (pairs, top)) = (s * s, self.fit.as_chunks::<2>());
        let (zero, top) = (s.lit(0.0), top.first().unwrap_or(&[0.0; 2]));
        let (mut m, mut p) = ([s.splat(top[0]), zero], [s.splat(top[1]), zero]);
        for pair in pairs.iter().rev() {
            for k in 0..2 {
                (m[k], p[k]) = (m[k].mul_add(s2, s.splat(pair[k][0])), p[k].mul_add(s2, s.splat(pair[k][1])));
            }
        }
        let (m, p) = (m[1].mul_add(s, m[0]), p[1].mul_add(s, p[0]));
        let factor = s.splat(-FRAC_2_SQRT_PI * self.y) / (s - half).mul_add(p, m);

        // The terms are linear in D and D′, so the division can finish meanwhile. `odd` is Q·t₂ₖ₊₁/y and
        // `both` is that plus Q·t₂ₖ/x, with the sign that the sum gives them.
        let (mut both, mut odd) = (m, p.mul_add(-half, m));
        let mut sum = odd;
        for &[to_even, to_odd] in self.steps {
            let even = both * (y2 * s.splat(to_even));
            odd = (-s).mul_add(even, y2 * odd) * s.splat(to_odd);
            (both, sum) = (even + odd, sum + odd);
        }
        let cosine = (s * (y2 * s.lit(4.0))).polynomial(tier.cos);
        exponential::of_real::<H, true>(y2 - s, None, tier).mul_add(cosine, sum * factor)
    }
}
