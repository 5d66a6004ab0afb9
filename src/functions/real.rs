//! erfcx, erfi and Dawson's integral of a real argument, to a few ulps.
//!
//! ```text
//! erfcx(−x) = 2·exp(x²) − erfcx x        erfi x = (2/√π)·exp(x²)·dawson x
//! ```

use std::f64::consts::FRAC_2_SQRT_PI;
use std::marker::PhantomData;

use crate::engine::point::first_lanes;
use crate::kernels::{exponential, gaussian::unlift, real_axis, tables::FINEST};
use crate::lanes::backend::{self, Job};
use crate::lanes::{Element, Extended, Hardware, Scalar, Vector, traps};

/// One of the three functions. Both formats compute in double precision.
pub trait RealFunction {
    /// Whether x is not NaN, and the result is sure to fit `T`. This raises no flag.
    fn is_ordinary<T: Element>(x: T) -> bool;
    /// The function at an ordinary x, in the arithmetic of `lane`.
    fn ordinary<L: Hardware<Element = f64>>(lane: L, x: f64) -> L;
    /// The function at any other x but NaN, slowly. Traps must be masked.
    fn large(x: f64) -> f64;
}

pub fn evaluate<F: RealFunction, T: Element>(x: T) -> T {
    if !F::is_ordinary(x) {
        return not_ordinary::<F, T>(x);
    }
    traps::masked_unless(true, move || backend::run_on_one_lane(Ordinary(x, PhantomData::<F>)))
}

#[cold]
#[inline(never)]
fn not_ordinary<F: RealFunction, T: Element>(x: T) -> T {
    if x.is_nan() { x } else { traps::masked(|| T::from_f64(F::large(x.to_f64()))) }
}

struct Ordinary<F, T>(T, PhantomData<F>);

impl<F: RealFunction, T: Element> Job<f64> for Ordinary<F, T> {
    type Output = T;

    #[inline(always)]
    fn run<L: Vector<Element = f64>>(self, token: L::Token) -> T {
        L::enable(
            token,
            #[inline(always)]
            move |lane| T::from_f64(first_lanes([F::ordinary(lane, self.0.to_f64())])[0]),
        )
    }
}

/// The lane for large arguments, whose speed does not matter.
const PLAIN: Scalar<f64, false> = Scalar(0.0);

/// Whether [`exp_of_square`] takes x, and twice its result fits `T`.
#[inline(always)]
fn has_room_to_grow<T: Element>(x: T) -> bool {
    x.is_below(if size_of::<T>() == size_of::<f32>() { 9.0 } else { 24.0 })
}

/// exp(x²). The rounding error of x² would be hundreds of ulps of the result, so it is carried along.
#[inline(always)]
fn exp_of_square<L: Hardware<Element = f64>>(x: L) -> L {
    let (square, error) = x.two_product(x);
    exponential::of_real::<L, false>(square, Some(error), FINEST) * unlift(x)
}

pub struct Erfcx;

impl RealFunction for Erfcx {
    #[inline(always)]
    fn is_ordinary<T: Element>(x: T) -> bool {
        has_room_to_grow(x) || (x.high_bits() > 0 && !x.is_nan())
    }

    #[inline(always)]
    fn ordinary<L: Hardware<Element = f64>>(lane: L, x: f64) -> L {
        let (head, tail) = real_axis::erfcx(lane, x.abs());
        if x >= 0.0 { head + tail } else { exp_of_square(lane.splat(x)).mul_add(lane.lit(2.0), -(head + tail)) }
    }

    /// Here erfcx |x| is far below the last bit.
    fn large(x: f64) -> f64 {
        2.0 * exponential::modulus(0.0, x).to_f64()
    }
}

pub struct Dawson;

impl RealFunction for Dawson {
    #[inline(always)]
    fn is_ordinary<T: Element>(x: T) -> bool {
        !x.is_nan()
    }

    #[inline(always)]
    fn ordinary<L: Hardware<Element = f64>>(lane: L, x: f64) -> L {
        let (head, tail) = real_axis::dawson(lane, x.abs());
        with_sign_of(head + tail, x)
    }

    fn large(x: f64) -> f64 {
        Self::ordinary(PLAIN, x).0
    }
}

pub struct Erfi;

impl RealFunction for Erfi {
    #[inline(always)]
    fn is_ordinary<T: Element>(x: T) -> bool {
        has_room_to_grow(x)
    }

    #[inline(always)]
    fn ordinary<L: Hardware<Element = f64>>(lane: L, x: f64) -> L {
        with_sign_of(exp_of_square(lane.splat(x.abs())) * erfi_over_exponential(lane, x.abs()), x)
    }

    fn large(x: f64) -> f64 {
        if x.is_infinite() {
            return x;
        }
        (exponential::modulus(0.0, x) * Extended::from(erfi_over_exponential(PLAIN, x.abs()).0)).to_f64().copysign(x)
    }
}

/// (2/√π)·dawson x for x ≥ 0, rounded once.
#[inline(always)]
fn erfi_over_exponential<L: Hardware<Element = f64>>(lane: L, x: f64) -> L {
    let ((head, tail), factor) = (real_axis::dawson(lane, x), lane.lit(FRAC_2_SQRT_PI));
    let (product, error) = factor.two_product(head);
    product + factor.mul_add(tail, error)
}

#[inline(always)]
fn with_sign_of<L: Hardware<Element = f64>>(value: L, x: f64) -> L {
    value.abs().times_sign(value.splat(x))
}
