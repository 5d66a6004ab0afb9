//! w itself.

use crate::engine::array::{self, OnOverflow};
use crate::engine::{Formula, arrays::Row};
use crate::kernels::{
    Number,
    tier::{Tier, Tiered},
};
use crate::lanes::{Lanes, first};

#[derive(Clone, Copy)]
pub struct W;

impl<const N: usize> Formula<N> for W {
    const QUIET: bool = true;

    #[inline(always)]
    fn argument<L: Lanes>(self, x: L, y: L) -> (L, L) {
        (x, y)
    }

    #[inline(always)]
    fn finish<L: Number>(self, _: L, _: L, w: [L; N], _: &Tier<L::Element>) -> [L; N] {
        w
    }

    fn special(self, x: f64, y: f64, max: f64) -> Option<[f64; N]> {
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

/// V along a row, and L if it is wanted.
pub fn row<T: Tiered>(row: &mut Row<T>, digits: usize, on_overflow: OnOverflow) {
    match row.rest {
        None => array::map::<_, _, _, 1>(W, digits, row, on_overflow),
        Some(_) => array::map::<_, _, _, 2>(W, digits, row, on_overflow),
    }
}
