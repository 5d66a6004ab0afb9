//! The Gaussian part of w: m·exp(−z²), with m = 0 above the strip, 1 in it and 2 below it.

use std::f64::consts::LN_2;

use super::tables::tiers::{REACH_SLOPE, STRIP_HEIGHT};
use super::{Kernel, Number, series::squares, tier::Tier};
use crate::lanes::{Element, Hardware, Lanes, first};

pub struct Gaussian;

impl Kernel for Gaussian {
    const DELICATE: bool = true;

    #[inline(always)]
    fn formula<L: Number, const N: usize>(x: L, y: L, tier: &Tier<L::Element>) -> [L; N] {
        let (re, im) = L::lifted_gaussian(x, y, tier);
        let m = L::select(is_in_strip(y), unlift(x), x.lit(2.0) * unlift(x));
        // The derivative is −2z·exp(−z²).
        let (dvdx, dvdy) = (y.mul_add(im, -(x * re)), x.mul_add(im, y * re));
        first([m * re, m * im, (m + m) * dvdx, (m + m) * dvdy])
    }
}

/// The factor that undoes the lift of [`Number::lifted_gaussian`].
#[inline(always)]
pub fn unlift<L: Lanes>(like: L) -> L {
    like.lit(const { 1.0 / (1u128 << L::Element::RANGE.lift) as f64 })
}

#[inline(always)]
pub fn is_in_strip<L: Lanes>(y: L) -> L::Mask {
    y.abs().lt(y.lit(STRIP_HEIGHT))
}

/// Where m is not 0.
#[inline(always)]
pub fn is_present<L: Lanes>(y: L) -> L::Mask {
    y.lt(y.lit(STRIP_HEIGHT))
}

/// Where exp(−z²) has not underflowed.
#[inline(always)]
pub fn is_alive<L: Lanes>(x: L, y: L) -> L::Mask {
    squares(x, y).1.lt(x.lit(L::Element::RANGE.fade))
}

/// Where exp(−z²) is alive and, in the strip, not lost beside the rest of V, which is about y/(√π x²).
#[inline(always)]
pub fn is_within_reach<H: Hardware>(x: H, y: H, tier: &Tier<H::Element>) -> H::Mask {
    is_alive(x, y) & (!is_in_strip(y) | squares(x, y).1.lt(reach(y, tier)))
}

/// The x² − y² at which exp(−z²) stops mattering in the strip.
#[inline(always)]
pub fn reach<H: Hardware>(y: H, tier: &Tier<H::Element>) -> H {
    // The exponent field, moved into the low bits of 2^FRACTION_BITS, gives ⌊log₂|y|⌋.
    let unit = (1u64 << H::Element::FRACTION_BITS) as f64;
    let field = y.abs().shift_right(H::Element::FRACTION_BITS).xor(y.lit(unit));
    let log2 = field - y.lit(unit + f64::from(H::Element::EXPONENT_BIAS));
    log2.mul_add(y.lit(-REACH_SLOPE * LN_2), y.splat(tier.gaussian_reach))
}

/// Where exp(−z²) is alive, but too large or too far round for hardware lanes.
#[inline(always)]
pub fn is_out_of_range<L: Lanes>(x: L, y: L) -> L::Mask {
    let range = L::Element::RANGE;
    is_alive(x, y) & (squares(x, y).1.lt(x.lit(-range.growth)) | x.lit(range.phase / 2.0).lt((x * y).abs()))
}
