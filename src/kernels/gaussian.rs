//! The Gaussian part of w: m·exp(−z²), with m = 0 above the strip, 1 in it and 2 below it.
//!
//! Below the real axis, where it is most of w, the worst error found is 0.55ε, at z = 2.9491165960917174 − 0.5000000000434719i
//! with 4 digits. At full precision it is 4.4e-16, at z = 4.492937952022796 − 6.348991190539286e-5i.

use std::f64::consts::LN_2;

use super::tables::tiers::{REACH_SLOPE, STRIP_HEIGHT};
use super::{Kernel, Number, exponential, rational::Strip, tier::Tier};
use crate::lanes::{Element, Hardware, Lanes, add_each, first};

pub struct Gaussian;

impl Kernel for Gaussian {
    const DELICATE: bool = true;

    #[inline(always)]
    fn formula<L: Number, const N: usize>(x: L, y: L, tier: &Tier<L::Element>) -> [L; N] {
        let [re, im, dvdx, dvdy] = with_slopes(x, y, L::lifted_gaussian(x, exponential::flushed(y), tier));
        let m = L::select(is_in_strip(y), unlift(x), x.lit(2.0) * unlift(x));
        first([m * re, m * im, m * dvdx, m * dvdy])
    }
}

/// The whole of w in the strip. In one kernel its two parts share their squares and hide each other's latency.
pub struct StripWithGaussian;

impl Kernel for StripWithGaussian {
    const DELICATE: bool = true;

    #[inline(always)]
    fn formula<L: Number, const N: usize>(x: L, y: L, tier: &Tier<L::Element>) -> [L; N] {
        add_each(Strip::formula(x, y, tier), first(with_slopes(x, y, L::strip_gaussian(x, y, tier))))
    }
}

/// The derivative of exp(−z²) is −2z·exp(−z²).
#[inline(always)]
fn with_slopes<L: Lanes>(x: L, y: L, (re, im): (L, L)) -> [L; 4] {
    let (x, y) = (x + x, y + y);
    [re, im, y.mul_add(im, -(x * re)), x.mul_add(im, y * re)]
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

/// x² − y², in the form that stays accurate near the diagonals however large z is.
#[inline(always)]
fn decay<L: Lanes>(x: L, y: L) -> L {
    (x - y) * (x + y)
}

/// Where exp(−z²) has not underflowed.
#[inline(always)]
pub fn is_alive<L: Lanes>(x: L, y: L) -> L::Mask {
    decay(x, y).lt(x.lit(L::Element::RANGE.fade))
}

/// Where exp(−z²) is alive and, in the strip, not lost beside the rest of V, which is about y/(√π x²).
#[inline(always)]
pub fn is_within_reach<H: Hardware>(x: H, y: H, tier: &Tier<H::Element>) -> H::Mask {
    decay(x, y).lt(reach(H::select(is_in_strip(y), y.abs(), y.lit(0.0)), tier))
}

/// The x² − y² at which exp(−z²) stops mattering, for y ≥ 0 in the strip. At y = 0 that is where it fades.
#[inline(always)]
pub fn reach<H: Hardware>(y: H, tier: &Tier<H::Element>) -> H {
    y.exponent().mul_add(y.lit(-REACH_SLOPE * LN_2), y.splat(tier.gaussian_reach)).min(y.lit(H::Element::RANGE.fade))
}

/// Where exp(−z²) is alive, but too large or too far round for hardware lanes.
#[inline(always)]
pub fn is_out_of_range<L: Lanes>(x: L, y: L) -> L::Mask {
    let range = L::Element::RANGE;
    is_alive(x, y) & (decay(x, y).lt(x.lit(-range.growth)) | x.lit(range.phase / 2.0).lt((x * y).abs()))
}
