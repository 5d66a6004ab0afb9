//! w and the other functions of a complex argument.

use num_complex::Complex;

use super::{check_length, digits::Digits, entries::Real, first_overflow, parts, parts_mut};
use crate::engine::arrays::{Complexes, Main};
use crate::error::Error;
use crate::functions::complex::Function;

impl Function {
    /// The function at `z`.
    #[inline]
    pub fn at<T: Real>(self, z: Complex<T>, digits: Digits<T>) -> Complex<T> {
        let mut out = [T::default(); 2];
        if self == Self::W {
            T::entries().w.call(z.re, z.im, digits.get(), &mut out);
        } else {
            out = (T::entries().complex)(self, z.re, z.im, digits.count());
        }
        Complex::new(out[0], out[1])
    }

    /// Writes the function of each element of `z` to `out`, with the same bits as [`Function::at`].
    ///
    /// # Errors
    ///
    /// [`Error::Length`] or [`Error::Overflow`].
    pub fn map<T: Real>(self, z: &[Complex<T>], digits: Digits<T>, out: &mut [Complex<T>]) -> Result<(), Error> {
        check_length(z.len(), out)?;
        self.map_main(Main::Separate(parts(z), parts_mut(out)), digits)
    }

    /// Replaces each element of `z` with the function of it.
    ///
    /// # Errors
    ///
    /// [`Error::Overflow`].
    pub fn map_in_place<T: Real>(self, z: &mut [Complex<T>], digits: Digits<T>) -> Result<(), Error> {
        self.map_main(Main::InPlace(parts_mut(z)), digits)
    }

    fn map_main<T: Real>(self, main: Main<T>, digits: Digits<T>) -> Result<(), Error> {
        let arrays = &mut Complexes { main, dvdx: None, dvdy: None };
        first_overflow(|report| (T::entries().complex_array)(self, arrays, digits.count(), report))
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
