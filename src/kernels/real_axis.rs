//! erfcx and Dawson's integral for x ≥ 0.
//!
//! Up to x = 30 each is a polynomial on pieces that widen as the functions flatten, from 1/16 to 1/2. The leading bits of
//! x + 2 number the pieces, so finding one takes no branch. Beyond, each function is the asymptotic series of w, on the
//! imaginary axis and on the real one. Results come as a head and a tail whose sum is more accurate than one double.
//!
//! The worst errors found, with FMA or without, in the functions that are made from these:
//!
//! ```text
//! erfcx    2.23 ulps at x = −0.50926273408888734
//! dawson   1.39 ulps at x = 0.03125244203256522
//! erfi     2.64 ulps at x = 0.023866439102472405
//! ```

use super::tables::real::{DAWSON, END, ERFCX, PIECE_BITS, Pieces, SHIFT};
use super::{FRAC_1_SQRT_PI, SQRT_PI, tables::tiers::SERIES};
use crate::lanes::{Element, Lanes};

/// At the end of the pieces, the first term that the series leaves out is 2e-18 of the sum.
const SERIES_TERMS: usize = 7;

#[inline(always)]
fn piecewise<L: Lanes<Element = f64>>(lane: L, pieces: &Pieces, x: f64) -> (L, L) {
    const DROPPED_BITS: u32 = f64::FRACTION_BITS - PIECE_BITS;
    // This rounds x + SHIFT to the nearest centre in integers, which is the same in every rounding mode.
    let leading_bits = ((x + SHIFT).to_bits() + (1 << (DROPPED_BITS - 1))) >> DROPPED_BITS;
    let centre = f64::from_bits(leading_bits << DROPPED_BITS) - SHIFT;
    let number = (leading_bits - (SHIFT.to_bits() >> DROPPED_BITS)) as usize;
    // The minimum changes no index, and spares a check of the bounds.
    let (head, coefficients) = &pieces[number.min(pieces.len() - 1)];
    (lane.splat(*head), lane.splat(x - centre).polynomial(coefficients))
}

/// (1/x)·Σ cₘ vᵐ from m = 1, for v = `sign`/x².
#[inline(always)]
fn series_tail<L: Lanes<Element = f64>>(over_x: L, sign: f64) -> L {
    let v = over_x * over_x * over_x.lit(sign);
    over_x * v * v.polynomial(&SERIES[1..SERIES_TERMS])
}

/// `lane` only chooses the arithmetic, with FMA or without.
#[inline(always)]
pub fn erfcx<L: Lanes<Element = f64>>(lane: L, x: f64) -> (L, L) {
    if x <= END {
        return piecewise(lane, &ERFCX, x);
    }
    let head = lane.lit(FRAC_1_SQRT_PI / x);
    (head, series_tail(head * lane.lit(SQRT_PI), -1.0))
}

/// `lane` is as in [`erfcx`].
#[inline(always)]
pub fn dawson<L: Lanes<Element = f64>>(lane: L, x: f64) -> (L, L) {
    if x <= END {
        return piecewise(lane, &DAWSON, x);
    }
    let head = lane.lit(0.5 / x);
    (head, series_tail(head + head, 1.0) * lane.lit(SQRT_PI / 2.0))
}
