//! erfcx and Dawson's integral for x ≥ 0.
//!
//! Up to x = 8 each is a polynomial on pieces a quarter wide. Beyond, each is the asymptotic series
//! of w, on the imaginary axis and on the real one. Results come as a head and a tail whose sum is
//! more accurate than one double.

use super::tables::real::{DAWSON, END, ERFCX, PIECES_PER_UNIT, Pieces};
use super::{FRAC_1_SQRT_PI, SQRT_PI, tables::tiers::SERIES};
use crate::lanes::{Lanes, Scalar};

fn piecewise(pieces: &Pieces, x: f64) -> (f64, f64) {
    let j = (x * PIECES_PER_UNIT + 0.5) as usize;
    let (head, coefficients) = &pieces[j];
    (*head, Scalar::<f64, false>(x - j as f64 / PIECES_PER_UNIT).polynomial(coefficients).0)
}

/// Σ cₘ vᵐ from m = 1, for v = `sign`/x². At x = 8 the first term left out is 2e-19 of the sum.
fn series_tail(x: f64, sign: f64) -> f64 {
    let v = sign / x / x;
    v * Scalar::<f64, false>(v).polynomial(&SERIES[1..]).0
}

pub fn erfcx(x: f64) -> (f64, f64) {
    if x <= END { piecewise(&ERFCX, x) } else { (FRAC_1_SQRT_PI / x, series_tail(x, -1.0) / x) }
}

pub fn dawson(x: f64) -> (f64, f64) {
    if x <= END { piecewise(&DAWSON, x) } else { (0.5 / x, SQRT_PI / 2.0 * series_tail(x, 1.0) / x) }
}
