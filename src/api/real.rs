//! Functions of a real argument.

use super::entries::Real;
use crate::functions::real;

/// exp(x²)·erfc x, within 4 ulps.
pub fn erfcx_real<T: Real>(x: T) -> T {
    (T::entries().real)(real::erfcx, x)
}

/// −i·erf(ix), within 4 ulps.
pub fn erfi_real<T: Real>(x: T) -> T {
    (T::entries().real)(real::erfi, x)
}

/// Dawson's integral, within 4 ulps.
pub fn dawson_real<T: Real>(x: T) -> T {
    (T::entries().real)(real::dawson, x)
}
