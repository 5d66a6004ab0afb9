//! A double with an exponent that cannot overflow.
//!
//! The rare arguments at which hardware lanes would overflow or underflow run through the same
//! formulas in this type, and are rounded to the caller's format once, at the end.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Lanes;

/// `mantissa`·2^`exponent`, with the mantissa zero, NaN, or of magnitude in [1, 2).
#[derive(Clone, Copy)]
pub struct Extended {
    pub mantissa: f64,
    pub exponent: i32,
}

/// Below the exponent of any other number, so that zero never sets the scale of a sum.
const ZERO_EXPONENT: i32 = -(1 << 24);

/// 2ⁿ for n in the normal range.
fn power_of_two(n: i32) -> f64 {
    f64::from_bits(((n + 1023) as u64) << 52)
}

impl Extended {
    /// `value`·2^`exponent`, for a `value` that is not infinite.
    #[inline]
    pub fn new(value: f64, exponent: i32) -> Self {
        const FIELD: u64 = 0x7ff << 52;
        let bits = value.to_bits();
        match ((bits & FIELD) >> 52) as i32 {
            0 | 0x7ff => Self::from_unusual(value, exponent),
            field => Self { mantissa: f64::from_bits(bits & !FIELD | 1023 << 52), exponent: exponent + field - 1023 },
        }
    }

    fn from_unusual(value: f64, exponent: i32) -> Self {
        if value == 0.0 {
            // The product turns a subnormal into a true zero if the host treats it as one.
            Self { mantissa: value * 0.0, exponent: ZERO_EXPONENT }
        } else if value.is_finite() {
            Self::new(value * power_of_two(64), exponent - 64)
        } else {
            Self { mantissa: f64::NAN, exponent: 0 }
        }
    }

    /// The mantissa that goes with a higher exponent. Past 100 places it can no longer change a sum.
    fn mantissa_for(self, exponent: i32) -> f64 {
        self.mantissa * power_of_two((self.exponent - exponent).max(-100))
    }

    /// The nearest double, or an infinity of the right sign.
    pub fn to_f64(self) -> f64 {
        let n = self.exponent.clamp(-2000, 2000);
        self.mantissa * power_of_two(n / 2) * power_of_two(n - n / 2)
    }
}

impl From<f64> for Extended {
    #[inline(never)]
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl Add for Extended {
    type Output = Self;
    #[inline(never)]
    fn add(self, other: Self) -> Self {
        let top = self.exponent.max(other.exponent);
        Self::new(self.mantissa_for(top) + other.mantissa_for(top), top)
    }
}

impl Sub for Extended {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Extended {
    type Output = Self;
    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Div for Extended {
    type Output = Self;
    #[inline(never)]
    fn div(self, other: Self) -> Self {
        Self::new(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}

impl Neg for Extended {
    type Output = Self;
    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

impl Lanes for Extended {
    type Element = f64;
    type Mask = bool;

    fn splat(self, value: f64) -> Self {
        value.into()
    }
    fn mul_add(self, a: Self, b: Self) -> Self {
        self * a + b
    }
    fn abs(self) -> Self {
        Self { mantissa: self.mantissa.abs(), ..self }
    }
    fn sqrt(self) -> Self {
        Self::new((self.mantissa * power_of_two(self.exponent & 1)).sqrt(), self.exponent >> 1)
    }
    fn times_sign(self, other: Self) -> Self {
        if other.mantissa.is_sign_negative() { -self } else { self }
    }
    fn lt(self, other: Self) -> bool {
        (self - other).mantissa < 0.0
    }
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }
}
