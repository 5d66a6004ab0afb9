//! w and the other functions of a complex argument.

use num_complex::Complex;

use super::general::{self, ComplexOutputs, Sink, Source};
use super::{check_length, digits::Digits, entries::Real, first_overflow, parts, parts_mut};
use crate::error::Error;
use crate::functions::family::{self, Function};
use crate::lanes::in_place;

impl Function {
    /// The function at `z`.
    #[inline]
    pub fn at<T: Real>(self, z: Complex<T>, digits: Digits<T>) -> Complex<T> {
        let [re, im] = match family::relative(self) {
            None => T::entries().scalar.w.values(z.re, z.im, digits.get()),
            Some(relative) => (T::entries().relative)(relative, z.re, z.im, digits.count()),
        };
        Complex::new(re, im)
    }

    /// Writes the function of each element of `z` to `out`, with the same bits as [`Function::at`].
    ///
    /// # Errors
    ///
    /// [`Error::Length`] or [`Error::Overflow`].
    pub fn map<T: Real>(self, z: &[Complex<T>], digits: Digits<T>, out: &mut [Complex<T>]) -> Result<(), Error> {
        check_length(z.len(), out)?;
        self.map_views((parts(z).into(), parts_mut(out).into()), digits)
    }

    /// Replaces each element of `z` with the function of it.
    ///
    /// # Errors
    ///
    /// [`Error::Overflow`].
    pub fn map_in_place<T: Real>(self, z: &mut [Complex<T>], digits: Digits<T>) -> Result<(), Error> {
        self.map_views(in_place(parts_mut(z)), digits)
    }

    fn map_views<T: Real>(self, (z, value): (Source<T>, Sink<T>), digits: Digits<T>) -> Result<(), Error> {
        let out = ComplexOutputs { value, dvdx: None.into(), dvdy: None.into() };
        first_overflow(|report| general::complex(self, z, digits, &out, report))
    }
}

macro_rules! with_most_digits {
    ($($name:ident $variant:ident),*) => {$(
        #[doc = concat!("[`Function::", stringify!($variant), "`] at `z`, with the most digits that the type allows.")]
        #[inline]
        pub fn $name<T: Real>(z: Complex<T>) -> Complex<T> {
            Function::$variant.at(z, Digits::MAX)
        }
    )*};
}
with_most_digits!(w W, erf Erf, erfc Erfc, erfcx Erfcx, erfi Erfi, dawson Dawson, plasma_z PlasmaZ, plasma_z_prime PlasmaZPrime);
