//! The two floating-point formats.

use std::ops::{Add, Div, Mul, Neg, Sub};

#[cfg(optimised)]
use super::instruction_set::InstructionSet;
use super::{Scalar, Vector};

/// `f32` or `f64`, with the limits that depend on the format.
pub trait Element:
    Copy
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + 'static
{
    type Scalar<const FUSED: bool>: Vector<Element = Self, Mask = bool, Token = ()> + From<Self> + Into<Self>;
    #[cfg(optimised)]
    type Vector<S: InstructionSet>: Vector<Element = Self, Token = S>;
    /// As many of `Self` as fill eight bytes.
    type Word: Copy;

    const FRACTION_BITS: u32;
    const EXPONENT_BIAS: u32;
    const MAX: f64;
    const RANGE: Range;

    fn flatten(words: &mut [Self::Word]) -> &mut [Self];
    fn from_f64(value: f64) -> Self;
    /// From as many of the low bits as the format has.
    fn from_bits(bits: u64) -> Self;
    fn to_f64(self) -> f64;
    /// The bits of |self|. They order as the magnitudes do, with NaN last, and comparing them raises no flag.
    fn magnitude(self) -> u64;
    /// The top 32 bits as a signed integer. Of two positive numbers, the greater never has the lesser of these.
    fn high_bits(self) -> i32;

    /// Whether |self| < `limit`. False for NaN, and raises no flag.
    #[inline(always)]
    fn is_below(self, limit: f64) -> bool {
        self.magnitude() < Self::from_f64(limit).magnitude()
    }

    #[inline(always)]
    fn is_finite(self) -> bool {
        self.magnitude() <= Self::from_f64(Self::MAX).magnitude()
    }

    #[inline(always)]
    fn is_nan(self) -> bool {
        self.magnitude() > Self::from_f64(f64::INFINITY).magnitude()
    }
}

/// Where the kernels can work in a format without overflow, or underflow that costs digits.
pub struct Range {
    /// 1/|z|⁴ is normal for |z| below this.
    pub huge: f64,
    /// A part of z this large stays normal when the kernels divide it by |z|³, wherever exp(−z²) matters.
    pub tiny: f64,
    /// Adding this to a square, or dropping a y this small from a phase, changes no result, and its own square is normal.
    pub negligible: f64,
    /// exp(−t) is negligible beside the smallest normal number for t above this.
    pub fade: f64,
    /// exp(t) leaves room for `lift` and a factor |z| for t below this.
    pub growth: f64,
    /// exp(−t) is carried times 2 to this power, which keeps it normal down to `fade`.
    pub lift: u32,
    /// The largest phase that two parts of π reduce accurately.
    pub phase: f64,
}

macro_rules! element {
    ($t:ty, $range:expr) => {
        impl Element for $t {
            type Scalar<const FUSED: bool> = Scalar<$t, FUSED>;
            #[cfg(optimised)]
            type Vector<S: InstructionSet> = super::simd::Native<S, $t>;
            type Word = [$t; 8 / size_of::<$t>()];

            const FRACTION_BITS: u32 = <$t>::MANTISSA_DIGITS - 1;
            const EXPONENT_BIAS: u32 = <$t>::MAX_EXP as u32 - 1;
            const MAX: f64 = <$t>::MAX as f64;
            const RANGE: Range = $range;

            #[inline(always)]
            fn flatten(words: &mut [Self::Word]) -> &mut [Self] {
                // SAFETY: this is `as_flattened_mut`, which is not marked for inlining.
                unsafe {
                    std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), size_of_val(words) / size_of::<$t>())
                }
            }

            #[inline(always)]
            fn from_f64(value: f64) -> Self {
                value as $t
            }

            #[inline(always)]
            fn from_bits(bits: u64) -> Self {
                <$t>::from_bits(bits as _)
            }

            #[inline(always)]
            fn to_f64(self) -> f64 {
                self as f64
            }

            #[inline(always)]
            fn magnitude(self) -> u64 {
                (self.to_bits() << 1) as u64
            }

            #[inline(always)]
            fn high_bits(self) -> i32 {
                (self.to_bits() >> (8 * size_of::<$t>() - 32)) as i32
            }
        }
    };
}

element!(
    f64,
    Range { huge: 1e75, tiny: 1e-302, negligible: 1e-100, fade: 730.0, growth: 600.0, lift: 64, phase: 65536.0 }
);
element!(f32, Range { huge: 1e9, tiny: 1e-34, negligible: 1e-18, fade: 100.0, growth: 60.0, lift: 24, phase: 2048.0 });
