//! The quadratic speed-dependent Voigt profile, as a sum over pairs of poles, for 4 to 6 digits.
//!
//! This is the [Hartmann–Tran](super::hartmann_tran) profile I at ν = η = 0. With d the Doppler half width over √(ln 2),
//! and δ the offset from the centre,
//!
//! ```text
//! c = Γ₂ + iΔ₂      a = Γ₀ + iΔ₀ − 1.5c − iδ      πI = [f(Z₁) − f(Z₂)]/d      f(Z) = √π·w(iZ)
//! ```
//!
//! where Z₁ and −Z₂ are the roots of cZ² + dZ = a. The difference cancels when the roots are close, and Z₂ is infinite at
//! c = 0. Both troubles go if f is replaced by a fit Σ (αZ + β)/(Z² + eZ + n), because the difference of each term can
//! then be taken by algebra. With S = √(d² + 4ac) and b = a + nc,
//!
//! ```text
//! πI = Σ [αa + βS + (βe − αn)·c] / [b² + nd² + e·(Sb + eac)]
//! ```
//!
//! In the wing the fit is Gauss–Hermite quadrature. That has e = β = 0, and so needs no square root.
//!
//! `tools/fit_speeds.py` finds where each fit is within 0.2ε, by comparing it with the exact profile.

use super::tables::speeds::{CHOICES, GREATEST_DELTA2, GREATEST_GAMMA2, LEAST_Y};
use super::tier::FEWEST_DIGITS;
use crate::lanes::{Complex, Lanes};

/// One term of a fit, with the names above.
pub struct PolePair {
    pub e: f64,
    pub n: f64,
    pub alpha: f64,
    pub beta: f64,
}

/// The least |a| at which a formula for the wing holds.
pub struct Border {
    pub per_doppler: f64,
    pub per_speed: f64,
}

/// The formulas for the lines whose y = Γ₀/d is at least `least_y`.
pub struct Choice {
    pub least_y: f64,
    /// The fit that holds everywhere.
    pub core: &'static [PolePair],
    /// Where two and three pairs of Gauss–Hermite nodes start to hold.
    pub borders: [Border; 2],
}

impl Choice {
    /// Whether there are formulas for such a line. It is false for NaN.
    #[inline(always)]
    pub fn exists(digits: usize, d: f64, gamma0: f64, gamma2: f64, delta2: f64) -> bool {
        (digits - FEWEST_DIGITS < CHOICES.len())
            & (d <= gamma0 / LEAST_Y)
            & (gamma2 <= GREATEST_GAMMA2 * gamma0)
            & (delta2.abs() <= GREATEST_DELTA2 * gamma0)
    }

    /// The quickest formulas for a line that has any.
    #[inline(always)]
    pub fn of(digits: usize, d: f64, gamma0: f64) -> &'static Self {
        let all = CHOICES[digits - FEWEST_DIGITS];
        all.iter().find(|choice| choice.least_y * d <= gamma0).unwrap_or(&all[all.len() - 1])
    }
}

/// A line at some offsets. Each formula returns π·(Re I + mixing·Im I), which is the real part of (1 − i·mixing)·πI.
#[derive(Clone, Copy)]
pub struct Terms<L> {
    pub a: Complex<L>,
    pub c: Complex<L>,
    pub d2: L,
    pub mixing: L,
}

impl<L: Lanes<Element = f64>> Terms<L> {
    /// `nodes` has the n and the α of each pair. The pairs are put over one denominator, which saves their divisions.
    #[inline(always)]
    pub fn wing<const PAIRS: usize>(&self, nodes: &[[f64; 2]; PAIRS]) -> L {
        let (mixed_a, mixed_c, d2) = (self.mixed(self.a), self.mixed(self.c), self.d2);
        let (mut top, mut bottom) = (d2, d2);
        for (pair, &[n, alpha]) in nodes.iter().enumerate() {
            let b = self.c.scale_add(d2.splat(n), self.a);
            let at_centre = b.re.mul_add(b.re, d2.splat(n) * d2);
            let denominator = Complex::new((-b.im).mul_add(b.im, at_centre), (b.re + b.re) * b.im);
            let (own_top, own_bottom) = real_quotient(mixed_c.scale_add(d2.splat(-n), mixed_a), denominator);
            let own_top = own_top * d2.splat(alpha);
            (top, bottom) = match pair {
                0 => (own_top, own_bottom),
                _ => (top.mul_add(own_bottom, own_top * bottom), bottom * own_bottom),
            };
        }
        top / bottom
    }

    #[inline(always)]
    pub fn core(&self, pairs: &[PolePair]) -> L {
        let (&Self { a, c, d2, .. }, mut sum) = (self, self.d2.lit(0.0));
        let ac = a * c;
        let (root, _) = ac.scale_add(d2.lit(4.0), Complex::real(d2)).sqrt();
        let (mixed_a, mixed_c, mixed_root) = (self.mixed(a), self.mixed(c), self.mixed(root));
        for &PolePair { e, n, alpha, beta } in pairs {
            let of_c = mixed_c.scale(d2.splat(beta * e - alpha * n));
            let numerator = mixed_a.scale_add(d2.splat(alpha), mixed_root.scale_add(d2.splat(beta), of_c));
            let b = c.scale_add(d2.splat(n), a);
            let rest = ac.scale_add(d2.splat(e * e), Complex::real(d2.splat(n) * d2));
            let (top, bottom) = real_quotient(numerator, b.mul_add(root.scale_add(d2.splat(e), b), rest));
            sum = sum + top / bottom;
        }
        sum
    }

    /// (1 − i·mixing) times `value`.
    #[inline(always)]
    fn mixed(&self, value: Complex<L>) -> Complex<L> {
        Complex::new(self.mixing.mul_add(value.im, value.re), (-self.mixing).mul_add(value.re, value.im))
    }
}

/// The real part of `numerator`/`denominator`, as the top and the bottom of a real fraction.
#[inline(always)]
fn real_quotient<L: Lanes>(numerator: Complex<L>, denominator: Complex<L>) -> (L, L) {
    (numerator.re.mul_add(denominator.re, numerator.im * denominator.im), denominator.norm())
}
