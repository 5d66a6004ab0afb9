//! Functions of a real argument.

use super::entries::Real;

/// exp(x²)·erfc x, within 4 ulps.
pub fn erfcx_real<T: Real>(x: T) -> T {
    (T::entries().erfcx_real)(x)
}

/// −i·erf(ix), within 4 ulps.
pub fn erfi_real<T: Real>(x: T) -> T {
    (T::entries().erfi_real)(x)
}

/// Dawson's integral, within 4 ulps.
pub fn dawson_real<T: Real>(x: T) -> T {
    (T::entries().dawson_real)(x)
}
