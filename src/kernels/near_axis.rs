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

use std::f64::consts::FRAC_2_SQRT_PI;

use super::{exponential, tables::Tiered, tier::Tier};
use crate::lanes::Hardware;

/// Up to this y, and inside the interior border, the phase needs no reduction.
pub const GREATEST_Y: f64 = 0.1;

/// One row.
#[derive(Clone, Copy)]
pub struct NearAxis {
    y: f64,
    /// For each odd term after the first, its −2/(n + 1) and that of the even term before it.
    steps: &'static [[f64; 2]],
}

impl NearAxis {
    #[inline(always)]
    pub fn new(y: f64, tier: &Tier<f64>) -> Self {
        const STEPS: [[f64; 2]; 6] = {
            let (mut steps, mut k) = ([[0.0; 2]; 6], 0);
            while k < steps.len() {
                (steps[k], k) = ([-2.0 / (2 * k + 2) as f64, -2.0 / (2 * k + 3) as f64], k + 1);
            }
            steps
        };
        // The square of the tier's small phase is 0.06ε.
        let (negligible, ratio) = (2.0 * tier.small_phase * tier.small_phase, 0.4 * y * y);
        let (mut count, mut next) = (0, 0.75 * ratio);
        while next > negligible && count < STEPS.len() {
            (count, next) = (count + 1, next * ratio);
        }
        Self { y, steps: &STEPS[..count] }
    }

    #[inline(always)]
    pub fn v<H: Hardware<Element = f64>>(self, x: H, tier: &Tier<f64>) -> H {
        let (s, y, half) = (x * x, x.splat(self.y), x.lit(0.5));
        let [lower @ .., top] = f64::tier(tier.digits + 1).strip else { return x };
        let (mut m, mut p) = (x.splat(top[0]), x.splat(top[1]));
        for pair in lower.iter().rev() {
            (m, p) = (m.mul_add(s, x.splat(pair[0])), p.mul_add(s, x.splat(pair[1])));
        }
        let over_q = x.lit(FRAC_2_SQRT_PI) / (s - half).mul_add(p, m);

        // The terms are linear in D and D′, so the division can finish meanwhile.
        let (xy, y2, half_p) = (x * y, y * y, p * half);
        let (mut even, mut odd) = (x * half_p, y * (m - half_p));
        let (mut sum, mut sign) = (odd, -1.0);
        for &[to_even, to_odd] in self.steps {
            even = xy.mul_add(odd, y2 * even) * x.splat(to_even);
            odd = xy.mul_add(even, y2 * odd) * x.splat(to_odd);
            (sum, sign) = (odd.mul_add(x.splat(sign), sum), -sign);
        }
        let gaussian =
            exponential::of_real::<H, true>(y2 - s, None, tier) * (s * (y2 * x.lit(4.0))).polynomial(tier.cos);
        (-sum).mul_add(over_q, gaussian)
    }
}
