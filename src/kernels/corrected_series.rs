//! The smooth part of w to full precision, for |z| ≥ 8: the asymptotic [series](super::series), with its division corrected.
//!
//! Let c be 1/√π as a double, r = c/|z|² and t = c/z². Then
//!
//! ```text
//! W = (ic/z)·(1 + Σ aₘtᵐ)        aₘ = (2m − 1)!!/(2c)ᵐ, and a₀ is the relative error of c
//! ```
//!
//! The sum is at most 0.01, so its rounding errors do not count. Those of r do, and e = 1 − (x·xr + y·yr)/c measures them.
//! With the sum written as a·t + b, and with |t| = r,
//!
//! ```text
//! V = y·r + yr·(e + b + a·(2 Re t + r))        L = x·r + xr·(e + b + a·(2 Re t − r))
//! ```
//!
//! The worst error found in V or L, with the Gaussian added, is 2.38 ulps, at z = 8.06364635646977 + 6.020446686608141e-15i.
//! Without FMA it is 3.53 ulps, at z = 0.06997642503225758 + 8.959292942319761i.

use super::remainder::{Remainder, Root};
use super::tables::cells::REST_OF_FRAC_1_SQRT_PI;
use super::{FRAC_1_SQRT_PI, SQRT_PI, gaussian::unlift, series::squares};
use crate::lanes::{Lanes, Mask};

/// The short series holds for |z|² above this.
pub const FAR_BORDER: f64 = 360.0;

/// At its border, each series leaves out less than 4e-17 of V and of L.
const SHORT_TERMS: usize = 9;
const LONG_TERMS: usize = 19;

const COEFFICIENTS: [f64; LONG_TERMS] = {
    let (mut all, mut m) = ([1.0; LONG_TERMS], 1);
    while m < LONG_TERMS {
        all[m] = all[m - 1] * (m as f64 - 0.5) * SQRT_PI;
        m += 1;
    }
    all[0] = REST_OF_FRAC_1_SQRT_PI;
    all
};

/// V and L by the short series or the long one, as each lane needs. At x = ±0, L may be either zero.
///
/// V can be a normal number where y·r is not, and a host may flush that product to zero. With `LIFTED`, V is therefore
/// found times a power of two. Where y·r is far from underflowing, that changes no bit.
#[inline(always)]
pub fn anywhere<L: Lanes<Element = f64>, const LIFTED: bool>(x: L, y: L) -> [L; 2] {
    let z = Inverted::new(x, y);
    let mut sum = z.top_of_short_series();
    let is_near = !x.lit(FAR_BORDER).lt(squares(x, y).0);
    if is_near.any() {
        let [lower @ .., next, top] = &COEFFICIENTS;
        let long = z.t.descend(z.t.start(*top, *next), &lower[SHORT_TERMS - 2..]);
        sum = Remainder { a: L::select(is_near, long.a, sum.a), b: L::select(is_near, long.b, sum.b) };
    }
    z.complete::<LIFTED>(sum)
}

/// The same with `LIFTED`, for lanes that are all beyond the far border.
#[inline(always)]
pub fn far<L: Lanes<Element = f64>>(x: L, y: L) -> [L; 2] {
    let z = Inverted::new(x, y);
    z.complete::<true>(z.top_of_short_series())
}

/// z, r, and t as the root of its quadratic.
#[derive(Clone, Copy)]
struct Inverted<L> {
    x: L,
    y: L,
    r: L,
    t: Root<L>,
}

impl<L: Lanes<Element = f64>> Inverted<L> {
    #[inline(always)]
    fn new(x: L, y: L) -> Self {
        let (rho, re_z2) = squares(x, y);
        let r = x.lit(FRAC_1_SQRT_PI) / rho;
        let norm = r * r;
        Self { x, y, r, t: Root { twice_re: (re_z2 * x.lit(2.0 * SQRT_PI)) * norm, norm } }
    }

    #[inline(always)]
    fn top_of_short_series(self) -> Remainder<L> {
        self.t.start(COEFFICIENTS[SHORT_TERMS - 1], COEFFICIENTS[SHORT_TERMS - 2])
    }

    /// V and L. It goes on from `sum` through the terms that both series have.
    #[inline(always)]
    fn complete<const LIFTED: bool>(self, sum: Remainder<L>) -> [L; 2] {
        let Self { x, y, r, t } = self;
        let Remainder { a, b } = t.descend(sum, &COEFFICIENTS[..SHORT_TERMS - 2]);
        let (xr, yr) = (x * r, y * r);
        // Each product is taken from half of c. Without FMA, that rounds less than taking both from c in turn.
        let half_c = x.lit(FRAC_1_SQRT_PI / 2.0);
        let ce = (-x).mul_add(xr, half_c) + (-y).mul_add(yr, half_c);
        let common = ce.mul_add(x.lit(SQRT_PI), a.mul_add(t.twice_re, b));
        let down = if LIFTED { unlift(y) } else { y.lit(1.0) };
        let lifted_y = y * (y.lit(1.0) / down);
        let lifted_v = lifted_y.mul_add(r, (lifted_y * r) * a.mul_add(r, common));
        [lifted_v * down, x.mul_add(r, xr * (-a).mul_add(r, common))]
    }
}
