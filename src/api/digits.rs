//! The number of digits asked for.

use std::marker::PhantomData;

use super::entries::Real;
use crate::error::Error;
use crate::kernels::tier::FEWEST_DIGITS;

/// A number of significant digits that `T` offers: 4 to 13 for `f64`, and 4 to 6 for `f32`.
///
/// Fewer digits are faster.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Digits<T>(u32, PhantomData<T>);

impl<T: Real> Digits<T> {
    /// The fewest digits.
    pub const MIN: Self = Self(FEWEST_DIGITS as u32, PhantomData);
    /// The most digits.
    pub const MAX: Self = Self(T::MAX_DIGITS, PhantomData);

    /// `digits`, if `T` offers that many.
    ///
    /// # Errors
    ///
    /// [`Error::Digits`] if it does not.
    #[inline]
    pub const fn new(digits: u32) -> Result<Self, Error> {
        if Self::MIN.0 <= digits && digits <= Self::MAX.0 {
            Ok(Self(digits, PhantomData))
        } else {
            Err(Error::Digits { requested: digits, max: Self::MAX.0 })
        }
    }

    /// The nearest number to `digits` that `T` offers.
    #[inline]
    pub const fn clamped(digits: u32) -> Self {
        if digits < Self::MIN.0 {
            Self::MIN
        } else if digits > Self::MAX.0 {
            Self::MAX
        } else {
            Self(digits, PhantomData)
        }
    }

    /// The number of digits.
    pub const fn get(self) -> u32 {
        self.0
    }

    #[inline]
    pub(crate) const fn count(self) -> usize {
        self.0 as usize
    }
}
