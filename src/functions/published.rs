//! The method as published, carried from the first quadrant to the whole plane.

use std::f64::consts::FRAC_2_SQRT_PI;

use super::w::W;
use crate::engine::{Formula, regions};
use crate::kernels::{FRAC_1_SQRT_PI, alg916::Scheme, exponential};
use crate::lanes::{Element, Extended, Lanes, Scalar, traps};

/// Beyond this the kernel's powers of z would overflow, and w = i/(√π z) to every digit.
const HUGE: f64 = 1e40;
/// Below this y, and beyond x = 20, the kernel's terms of V would underflow one by one.
const TINY: f64 = 1e-290;

/// V, L, ∂V/∂x and ∂V/∂y. Single precision has its own scheme, but computes in double.
pub fn evaluate<T: Element>(x: T, y: T, digits: usize) -> [T; 4] {
    // Always masked, since `libm` reduces an angle rightly only when rounding is to nearest.
    traps::masked(|| {
        let (x, y) = (x.to_f64(), y.to_f64() + 0.0);
        let scheme = Scheme::new(digits, size_of::<T>() < size_of::<f64>());
        W.special([x, y], T::MAX).unwrap_or_else(|| finite(&scheme, x, y)).map(T::from_f64)
    })
}

fn finite(scheme: &Scheme, signed_x: f64, y: f64) -> [f64; 4] {
    let x = signed_x.abs();
    if x < HUGE && (y == 0.0 || (TINY..HUGE).contains(&y)) {
        let w = scheme.w(x, y);
        return with_derivatives([signed_x, y, w.re, w.im].map(Scalar::<f64, false>)).map(f64::from);
    }
    let (mut v, mut l) = first_quadrant(scheme, x, y.abs());
    if y < 0.0 {
        // w(z) = 2·exp(−z²) − w(−z), and w(−z) is the conjugate of w(x + i|y|).
        let (re, im) = exponential::extended(x.into(), y.into());
        (v, l) = (re + re - v, im + im + l);
    }
    with_derivatives([signed_x.into(), y.into(), v, l]).map(Extended::to_f64)
}

/// V and L, with the argument moved into the kernel's range where it lies outside.
fn first_quadrant(scheme: &Scheme, x: f64, y: f64) -> (Extended, Extended) {
    let (wide_x, wide_y) = (Extended::from(x), Extended::from(y));
    if x.max(y) >= HUGE {
        let scale = Extended::from(FRAC_1_SQRT_PI) / (wide_x * wide_x + wide_y * wide_y);
        return (wide_y * scale, wide_x * scale);
    }
    if y < TINY && x > 20.0 {
        // V is exp(−x²) plus a term linear in y. At this height the second is all of V.
        const HEIGHT: f64 = 1e-20;
        let w = scheme.w(x, HEIGHT);
        return (exponential::modulus(x, 0.0) + wide_y * (w.re / HEIGHT).into(), w.im.into());
    }
    let w = scheme.w(x, y);
    (w.re.into(), w.im.into())
}

/// The published identity w′ = −2zw + 2i/√π, from V and L at |x|.
fn with_derivatives<L: Lanes>([signed_x, y, v, l]: [L; 4]) -> [L; 4] {
    let (x, two) = (signed_x.abs(), y.lit(2.0));
    regions::mirror([v, l, two * (y * l - x * v), two * (x * l + y * v) - y.lit(FRAC_2_SQRT_PI)], signed_x)
}
