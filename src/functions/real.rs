//! erfcx, erfi and Dawson's integral of a real argument, to a few ulps.

use std::f64::consts::FRAC_2_SQRT_PI;

use crate::kernels::{exponential, real_axis};
use crate::lanes::{Element, Extended, Hardware, Scalar, traps};

/// Runs one of the functions below in the format `T`.
pub fn evaluate<T: Element>(function: fn(f64) -> f64, x: T) -> T {
    // Below 9 every result fits single precision.
    if x.is_nan() { x } else { traps::masked_unless(x.is_below(9.0), || T::from_f64(function(x.to_f64()))) }
}

pub fn erfcx(x: f64) -> f64 {
    let (head, tail) = real_axis::erfcx(x.abs());
    if x >= 0.0 { head + tail } else { (2.0 * exponential::modulus(0.0, x).to_f64() - head) - tail }
}

pub fn dawson(x: f64) -> f64 {
    let (head, tail) = real_axis::dawson(x.abs());
    (head + tail).copysign(x)
}

/// (2/√π)·exp(x²)·dawson(x).
pub fn erfi(x: f64) -> f64 {
    if x.is_infinite() {
        return x;
    }
    let (head, tail) = real_axis::dawson(x.abs());
    let (product, error) = Scalar::<f64, false>(FRAC_2_SQRT_PI).two_product(Scalar(head));
    let scaled = product.0 + (error.0 + FRAC_2_SQRT_PI * tail);
    (exponential::modulus(0.0, x) * Extended::from(scaled)).to_f64().copysign(x)
}
