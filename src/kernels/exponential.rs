//! exp(−z²) = exp(y² − x²)·(cos 2xy − i·sin 2xy).
//!
//! An absolute error in the exponent or the phase is a relative error in the result. Once |z| is
//! large, both are therefore carried as a rounded value and its rounding error.
//!
//! Its error is measured as part of that of the [Gaussian](super::gaussian) and of the [real functions](super::real_axis).

use std::f64::consts::{FRAC_1_PI, LN_2, LOG2_E, PI};

use super::{series::squares, tier::Tier};
use crate::lanes::{Element, Extended, Hardware, Lanes, Mask, Scalar};

/// Each as its double and what that leaves out.
const LN_2_PARTS: (f64, f64) = (LN_2, 2.319_046_813_846_299_6e-17);
const PI_PARTS: (f64, f64) = (PI, 1.224_646_799_147_353_2e-16);

/// The integer n nearest to `value`·`factor`, and a number that holds n + `bias` just above its spare bits.
///
/// Adding a large constant would round to an integer in whichever direction the host has set. So the constant
/// leaves some bits of fraction, which are then cut off: that is the same in every rounding mode.
#[inline(always)]
fn nearest<H: Hardware>(value: H, factor: f64, bias: u32) -> (H, H) {
    let whole_bits = H::Element::FRACTION_BITS - spare_bits::<H>();
    let offset = (3u64 << (whole_bits - 1)) as f64 + f64::from(bias);
    let all_but_spare = value.splat(H::Element::from_bits(u64::MAX << spare_bits::<H>()));
    let cut = value.mul_add(value.lit(factor), value.lit(offset + 0.5)).and(all_but_spare);
    (cut - value.lit(offset), cut)
}

/// How many bits of fraction [`nearest`] leaves. The other bits hold the turns of the largest phase.
const fn spare_bits<H: Hardware>() -> u32 {
    if size_of::<H::Element>() == size_of::<f32>() { 11 } else { 24 }
}

/// `value` − n·`period`. Unless n is `SMALL`, the period is cut so that n times its head is exact even without FMA.
#[inline(always)]
fn reduce<H: Hardware, const SMALL: bool>(value: H, n: H, period: (f64, f64)) -> H {
    if SMALL {
        return n.mul_add(n.lit(-period.0), value);
    }
    let cut = (1u64 << (H::Element::FRACTION_BITS / 2)) as f64;
    let head = (period.0 * cut) as u64 as f64 / cut;
    n.mul_add(n.lit(head - period.0 - period.1), n.mul_add(n.lit(-head), value))
}

/// y, or zero if y is so small that the phase changes no digit of w. Its sine would only underflow, slowly.
#[inline(always)]
pub fn flushed<L: Lanes>(y: L) -> L {
    L::select(y.lit(L::Element::RANGE.negligible).lt(y.abs()), y, y.lit(0.0))
}

/// y² − x² and its rounding error.
#[inline(always)]
fn exact_exponent<H: Hardware>(x: H, y: H) -> (H, H) {
    let ((x2, x2_error), (y2, y2_error)) = (x.two_product(x), y.two_product(y));
    let (difference, error) = y2.two_sum(-x2);
    (difference, error + (y2_error - x2_error))
}

/// exp(`exponent` + `error`), and unless `IN_STRIP` times 2^`lift`.
#[inline(always)]
pub fn of_real<H: Hardware, const IN_STRIP: bool>(exponent: H, error: Option<H>, tier: &Tier<H::Element>) -> H {
    // It is 2ⁿ·exp(r). The bias makes the low bits of `bits` the exponent field of 2ⁿ⁺ˡⁱᶠᵗ.
    let lift = if IN_STRIP { 0 } else { H::Element::RANGE.lift };
    let (n, bits) = nearest(exponent, LOG2_E, H::Element::EXPONENT_BIAS + lift);
    let mut r = reduce::<H, IN_STRIP>(exponent, n, LN_2_PARTS);
    if let Some(error) = error {
        r = r + error;
    }
    r.polynomial(tier.exp) * bits.shift_left(H::Element::FRACTION_BITS - spare_bits::<H>())
}

/// With `IN_STRIP`, exp(−z²) in the strip, where the exponent and the phase are small and need no such care.
/// Without, exp(−z²)·2^`lift` wherever it is alive and in range.
#[inline(always)]
pub fn in_lanes<H: Hardware, const IN_STRIP: bool>(x: H, y: H, tier: &Tier<H::Element>) -> (H, H) {
    let (rho, re_z2) = squares(x, y);
    let (mut exponent, mut phase) = (-re_z2, (x + x) * if IN_STRIP { flushed(y) } else { y });
    let mut errors = None;
    let exact = x.splat(tier.exact_border).lt(rho);
    if !IN_STRIP && exact.any() {
        std::hint::cold_path();
        let ((value, error), (angle, angle_error)) = (exact_exponent(x, y), (x + x).two_product(y));
        (exponent, phase) = (H::select(exact, value, exponent), H::select(exact, angle, phase));
        let zero = x.lit(0.0);
        errors = Some((H::select(exact, error, zero), H::select(exact, angle_error, zero)));
    }

    let size = of_real::<H, IN_STRIP>(exponent, errors.map(|errors| errors.0), tier);

    let turning = x.splat(tier.small_phase).lt(phase.abs());
    if !turning.any() {
        return (size, -(size * phase));
    }
    // phase = nπ + r, and an odd n changes the sign of both the cosine and the sine.
    let (n, bits) = nearest(phase, FRAC_1_PI, 0);
    let mut r = reduce::<H, IN_STRIP>(phase, n, PI_PARTS);
    if let Some((_, error)) = errors {
        r = r + error;
    }
    let signed = size.xor(bits.shift_left(8 * size_of::<H::Element>() as u32 - 1 - spare_bits::<H>()));
    let r2 = r * r;
    let (cos, sin) = (r2.polynomial(tier.cos), r * r2.polynomial(tier.sinc));
    (H::select(turning, signed * cos, size), -(signed * H::select(turning, sin, phase)))
}

/// An exponent that is far beyond the range of doubles.
const SATURATION: f64 = 5000.0;

/// exp(y² − x²) for any x and y but NaN.
pub fn modulus(x: f64, y: f64) -> Extended {
    let (x, y) = (x.abs(), y.abs());
    let (exponent, error) = if x.max(y) < 1e12 {
        let (difference, error) = exact_exponent(Scalar::<f64, false>(x), Scalar(y));
        difference.two_sum(error)
    } else {
        // Out here even neighbouring doubles have squares that differ by more than the saturation.
        (Scalar(if x == y { 0.0 } else { SATURATION.copysign(y - x) }), Scalar(0.0))
    };
    of_any(exponent.0, error.0)
}

/// exp(`exponent` + `error`) for any exponent but NaN. It saturates.
pub fn of_any(exponent: f64, error: f64) -> Extended {
    let [exponent, error] = [exponent, error].map(Scalar::<f64, false>);
    if exponent.0.abs() >= SATURATION {
        return Extended::new(1.0, (SATURATION * LOG2_E).copysign(exponent.0) as i32);
    }
    let n = (exponent.0 * LOG2_E + 0.5f64.copysign(exponent.0)) as i32;
    Extended::new(libm::exp((reduce::<_, false>(exponent, Scalar(f64::from(n)), LN_2_PARTS) + error).0), n)
}

/// exp(−z²) wherever 2xy fits a double or the result underflows. `libm` reduces any phase exactly.
pub fn extended(x: Extended, y: Extended) -> (Extended, Extended) {
    let size = modulus(x.to_f64(), y.to_f64());
    let (product, error) = Scalar::<f64, false>(x.mantissa).two_product(Scalar(y.mantissa));
    let [phase, error] = [product, error].map(|part| Extended::new(part.0, x.exponent + y.exponent + 1));
    if phase.exponent < -30 {
        return (size, -(size * phase));
    }
    if !phase.to_f64().is_finite() {
        return (size.lit(0.0), size.lit(0.0));
    }
    let ((sin, cos), (error_sin, error_cos)) = (libm::sincos(phase.to_f64()), libm::sincos(error.to_f64()));
    (size * (cos * error_cos - sin * error_sin).into(), -(size * (sin * error_cos + cos * error_sin).into()))
}
