//! w itself.

use crate::engine::Formula;
use crate::kernels::{Number, tier::Tier};
use crate::lanes::{Lanes, first};

#[derive(Clone, Copy)]
pub struct W;

impl<const N: usize> Formula<2, N> for W {
    const QUIET: bool = true;
    const FEW: usize = 7;

    #[inline(always)]
    fn argument<L: Lanes>(self, [x, y]: [L; 2]) -> (L, L) {
        (x, y)
    }

    #[inline(always)]
    fn results<L: Number>(self, _: [L; 2], w: [L; N], _: &Tier<L::Element>) -> [L; N] {
        w
    }

    fn special(self, [x, y]: [f64; 2], max: f64) -> Option<[f64; N]> {
        let odd_zero = 0f64.copysign(x);
        let values = if x.is_nan() || y.is_nan() {
            [f64::NAN; 4]
        } else if y == f64::NEG_INFINITY && x == 0.0 {
            [f64::INFINITY, odd_zero, -odd_zero, f64::NEG_INFINITY]
        } else if y == f64::NEG_INFINITY || (y < 0.0 && is_phase_lost(x, y, max)) {
            [f64::NAN; 4]
        } else if x.is_infinite() || y.is_infinite() {
            [0.0, odd_zero, -odd_zero, 0.0]
        } else {
            return None;
        };
        Some(first(values))
    }
}

/// Whether exp(−z²) is at least 1 in size while its phase, 2xy, overflows.
pub fn is_phase_lost(x: f64, y: f64, max: f64) -> bool {
    y.abs() >= x.abs() && (x * y).abs() > max / 2.0
}
