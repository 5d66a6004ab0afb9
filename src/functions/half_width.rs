//! The half width of the Voigt profile.

use std::f64::consts::LN_2;

use super::{profile::SQRT_LN_2, w::W};
use crate::engine::point;
use crate::kernels::tables::FINEST;
use crate::lanes::{Element, traps};

/// The offset at which the profile has half its peak.
pub fn hwhm<T: Element>(doppler: T, lorentz: T) -> T {
    traps::masked(|| T::from_f64(solve_for_hwhm(doppler.to_f64(), lorentz.to_f64())))
}

/// Newton's method on V(x, y) = V(0, y)/2.
fn solve_for_hwhm(doppler: f64, lorentz: f64) -> f64 {
    const DIGITS: usize = FINEST.digits;
    if !(doppler >= 0.0 && lorentz >= 0.0) {
        return f64::NAN;
    }
    let y = SQRT_LN_2 * (lorentz / doppler);
    // Outside this range the narrower width changes no digit.
    if !(1e-17..1e9).contains(&y) {
        return doppler.max(lorentz);
    }
    let [peak, _, _, _] = point::evaluate(W, [0.0, y], DIGITS);
    // Olivero and Longbothum's estimate (JQSRT 17, 233, 1977) is good to 2e-4, so three steps suffice.
    let mut x = 0.5346 * y + (0.2166 * y * y + LN_2).sqrt();
    for _ in 0..3 {
        let [v, _, dvdx, _] = point::evaluate(W, [x, y], DIGITS);
        x -= (v - peak / 2.0) / dvdx;
    }
    x / SQRT_LN_2 * doppler
}
