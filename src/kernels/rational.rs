//! The two rational functions inside the interior border.
//!
//! Each is one step of a continued fraction whose tail M/P is fitted, with real coefficients:
//!
//! ```text
//! R(s) = 1 / (s + σ + M(s)/P(s)) = P/Q,      Q = (s + σ)·P + M
//!
//! strip, |y| < ½:   W = iz·R(z²)/√π,   σ = −½
//! dome,  |y| ≥ ½:   W = R(−iz)/√π,     σ = 0
//! ```
//!
//! The tail is small beside s wherever the polynomials are large, so their rounding errors hardly
//! reach W. In both regions W′ = (2i/√π)·(1 − sR) = (2i/√π)·(M + σP)/Q, free of cancellation.
//! In the strip V carries a factor y, and so keeps its relative accuracy down to the real axis.
//!
//! The worst error found in the strip is 0.56ε, at z = −1.57533014618404 + 0.4999999815400506i with 9 digits.
//! In the dome it is 0.44ε, at z = 2.4112273903625643 + 0.5000000031168494i with 7 digits.

use super::remainder::Root;
use super::{FRAC_1_SQRT_PI, Kernel, Number, series::squares, tier::Tier};
use crate::lanes::{Lanes, first};

/// A complex number as its real part, and its imaginary part divided by Im s.
#[derive(Clone, Copy)]
struct Reduced<L> {
    re: L,
    im: L,
}

impl<L: Lanes> Reduced<L> {
    /// `cross` is (Im s)²·`other.im`.
    #[inline(always)]
    fn times_conjugate(self, other: Self, cross: L) -> Self {
        Self { re: self.re.mul_add(other.re, self.im * cross), im: self.im.mul_add(other.re, -(self.re * other.im)) }
    }
}

/// R/√π and (1 − sR)/√π at s = `re` + i·`im`, each still to be multiplied by the third value.
/// That one waits for a division, so it is best applied last.
#[inline(always)]
fn fraction<L: Lanes>(re: L, im: L, norm: L, sigma: f64, pairs: &[[L::Element; 2]]) -> (Reduced<L>, Reduced<L>, L) {
    let s = Root { twice_re: re + re, norm };
    let [lower @ .., next, top] = pairs else { unreachable!("every fit has a degree of at least 1") };
    let (mut m, mut p) = (s.start(top[0], next[0]), s.start(top[1], next[1]));
    // Two steps at a time, as in `Root::descend`.
    let (odd, twos) = lower.as_rchunks();
    for [low, high] in twos.iter().rev() {
        (m, p) = (s.step(s.step(m, high[0]), low[0]), s.step(s.step(p, high[1]), low[1]));
    }
    if let [pair] = odd {
        (m, p) = (s.step(m, pair[0]), s.step(p, pair[1]));
    }
    let m = Reduced { re: m.a.mul_add(re, m.b), im: m.a };
    let p = Reduced { re: p.a.mul_add(re, p.b), im: p.a };

    let im2 = im.square();
    let (shifted, k) = if sigma == 0.0 {
        (re, m)
    } else {
        let sigma = re.lit(sigma);
        (re + sigma, Reduced { re: sigma.mul_add(p.re, m.re), im: sigma.mul_add(p.im, m.im) })
    };
    let q = Reduced { re: shifted.mul_add(p.re, (-im2).mul_add(p.im, m.re)), im: shifted.mul_add(p.im, p.re + m.im) };
    let cross = im2 * q.im;
    let scale = re.lit(FRAC_1_SQRT_PI) / q.re.mul_add(q.re, cross * q.im);
    (p.times_conjugate(q, cross), k.times_conjugate(q, cross), scale)
}

pub struct Strip;

impl Kernel for Strip {
    const DELICATE: bool = true;

    #[inline(always)]
    fn formula<L: Number, const N: usize>(x: L, y: L, tier: &Tier<L::Element>) -> [L; N] {
        let (rho, re) = squares(x, y);
        let (two_x, minus_two) = (x + x, x.lit(-2.0));
        let im = two_x * y;
        let (r, d, scale) = fraction(re, im, rho * rho, -0.5, tier.strip);
        let v = -y * (two_x * x).mul_add(r.im, r.re);
        let l = x * (minus_two * y.square()).mul_add(r.im, r.re);
        first([v * scale, l * scale, minus_two * d.im * im * scale, minus_two * d.re * scale])
    }
}

/// Below the real axis this is −w(−z), the part of w that the Gaussian leaves over.
pub struct Dome;

impl Kernel for Dome {
    const DELICATE: bool = true;

    #[inline(always)]
    fn formula<L: Number, const N: usize>(x: L, y: L, tier: &Tier<L::Element>) -> [L; N] {
        let (r, d, scale) = fraction(y.abs(), -x, squares(x, y).0, 0.0, tier.dome);
        let signed = scale.times_sign(y);
        first([r.re * signed, -x * r.im * scale, (x + x) * d.im * signed, x.lit(-2.0) * d.re * scale])
    }
}
