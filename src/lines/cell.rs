//! A box of the axis.

use crate::lanes::greater;

/// Points beyond this are in no box, since their powers could overflow.
pub const GREATEST_POINT: f64 = 1e60;
/// The narrowest box that is ever halved, and the widest box.
pub const LEAST_WIDTH: f64 = 1e-20;
pub const GREATEST_WIDTH: f64 = 2e60;
/// More than the halvings between those two.
pub const MOST_LEVELS: usize = 272;

/// The points from `low` up to, but without, `low` + `width`. The width is a power of two that divides `low`.
#[derive(Clone, Copy, Default)]
pub struct Cell {
    pub low: f64,
    pub width: f64,
}

impl Cell {
    /// The box that holds `point`, with the greatest width that is at most `limit`.
    pub fn around(point: f64, limit: f64) -> Self {
        const EXPONENT: u64 = 0x7ff << 52;
        let width = f64::from_bits(limit.to_bits() & EXPONENT);
        let low = libm::floor(point / width) * width;
        // The quotient of a tiny negative point underflows to zero.
        Self { low: if low > point { low - width } else { low }, width }
    }

    #[inline(always)]
    pub fn high(self) -> f64 {
        self.low + self.width
    }

    #[inline(always)]
    pub fn middle(self) -> f64 {
        self.low + self.width / 2.0
    }

    #[inline(always)]
    pub fn half(self, is_right: bool) -> Self {
        Self { low: if is_right { self.middle() } else { self.low }, width: self.width / 2.0 }
    }

    /// From `center` to the nearest point of the box.
    #[inline(always)]
    pub fn distance(self, center: f64) -> f64 {
        greater(greater(self.low - center, center - self.high()), 0.0)
    }

    /// From `center` to the farthest.
    #[inline(always)]
    pub fn reach(self, center: f64) -> f64 {
        greater(center - self.low, self.high() - center)
    }
}
