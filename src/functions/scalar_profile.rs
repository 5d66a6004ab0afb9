//! The Voigt profile at one point.
//!
//! Like the scalar call to w, it sorts its arguments by integer comparisons, so that ordinary ones need no masking of traps.

use std::hint::cold_path;

use super::copies::{Copies, for_each_slot};
use super::profile::{EXTRA_DIGITS_FOR_GRADIENT, LEAST_DAMPING, LEAST_RATIO, Profile, height, scale, scale_of};
use super::scalar_w;
use crate::engine::point;
use crate::kernels::{tables::Tiered, tier::FEWEST_DIGITS};
use crate::lanes::{Element, Scalar, traps, vectorised::with_fma};

/// Between these, no argument makes a product overflow.
const LEAST_WIDTH: f64 = 1e-15;
const GREATEST: f64 = 1e25;

/// The routine for each number of digits. Callers must pass a number that `T` offers.
pub struct ScalarProfile<T>(Copies<unsafe extern "C" fn(T, T, T, u32) -> T>);

impl<T> ScalarProfile<T> {
    #[inline(always)]
    pub fn at(&self, offset: T, doppler: T, lorentz: T, digits: u32) -> T {
        // SAFETY: the table holds only routines that this processor can run.
        unsafe { self.0.get(digits)(offset, doppler, lorentz, digits) }
    }
}

/// A table that starts out leading to a routine which fills it, and then calls through it.
macro_rules! unfilled {
    ($table:expr, $t:ty) => {{
        extern "C" fn fill_and_call(offset: $t, doppler: $t, lorentz: $t, digits: u32) -> $t {
            $table.0.fill(for_each_slot!(fused<$t>), any_tier);
            $table.at(offset, doppler, lorentz, digits)
        }
        // SAFETY: it has the type of the table's routines.
        ScalarProfile(unsafe { Copies::leading_to(fill_and_call as *mut ()) })
    }};
}

pub static DOUBLE: ScalarProfile<f64> = unfilled!(DOUBLE, f64);
pub static SINGLE: ScalarProfile<f32> = unfilled!(SINGLE, f32);

with_fma! {
    /// Where w is simple, a call to it would take as long as it does. So this has its own copy of those cases.
    unsafe extern "C" fn fused<T: Tiered, const DIGITS: usize>(offset: T, doppler: T, lorentz: T, digits: u32) -> T {
        if !(const { DIGITS < FEWEST_DIGITS + T::TIERS.len() } && are_usual(offset, doppler, lorentz)) {
            cold_path();
            return any_tier(offset, doppler, lorentz, digits);
        }
        let s = scale_of(widen(doppler));
        let (Scalar(x), Scalar(y)) = (s * widen(offset), s * widen(lorentz));
        // SAFETY: the backend has FMA.
        match unsafe { scalar_w::if_simple::<_, 1, true>(x, y, f64::tier(DIGITS)) } {
            Some([v]) => T::from_f64((height(s) * Scalar(v)).0),
            None => through_w(offset, doppler, lorentz, digits),
        }
    }
}

/// Whether the arguments are quiet and not exotic, and the Doppler width is the one in use.
#[inline(always)]
fn are_usual<T: Element>(offset: T, doppler: T, lorentz: T) -> bool {
    let high_bits = |limit: f64| T::from_f64(limit).high_bits();
    let widths = high_bits(LEAST_WIDTH) + 1..high_bits(GREATEST);
    // High bits are nearly a logarithm, so their difference gives a ratio to well within the factor of 2.
    let greatest_ratio = high_bits(0.5 / LEAST_RATIO) - high_bits(1.0);
    widths.contains(&doppler.high_bits())
        && widths.contains(&lorentz.high_bits())
        && lorentz.high_bits() - doppler.high_bits() < greatest_ratio
        && offset.is_below(GREATEST)
}

#[inline(never)]
extern "C" fn any_tier<T: Tiered>(offset: T, doppler: T, lorentz: T, digits: u32) -> T {
    if is_quiet(offset, doppler, lorentz) && !lorentz.to_f64().is_below(2.0 * LEAST_DAMPING) {
        return traps::masked_unless(true, || through_w(offset, doppler, lorentz, digits));
    }
    let [value] = as_formula(offset, doppler, lorentz, digits as usize);
    value
}

/// The profile, and then its gradient.
pub fn with_gradient<T: Tiered>(offset: T, doppler: T, lorentz: T, digits: usize) -> [T; 4] {
    as_formula(offset, doppler, lorentz, digits + EXTRA_DIGITS_FOR_GRADIENT)
}

/// For arguments that are not exotic. The scalar call to w is several times faster than a general formula.
#[inline(never)]
extern "C" fn through_w<T: Tiered>(offset: T, doppler: T, lorentz: T, digits: u32) -> T {
    let s = scale(widen(doppler), widen(lorentz));
    let v = scalar_w::DOUBLE.v.v((s * widen(offset)).0, (s * widen(lorentz)).0, digits);
    T::from_f64((height(s) * Scalar(v)).0)
}

fn as_formula<T: Tiered, const N: usize>(offset: T, doppler: T, lorentz: T, digits: usize) -> [T; N] {
    traps::masked_unless(is_quiet(offset, doppler, lorentz), || {
        point::evaluate(Profile, [offset.to_f64(), doppler.to_f64(), lorentz.to_f64()], digits).map(T::from_f64)
    })
}

#[inline(always)]
fn is_quiet<T: Element>(offset: T, doppler: T, lorentz: T) -> bool {
    let has_width = !(doppler.is_below(LEAST_WIDTH) && lorentz.is_below(LEAST_WIDTH));
    let is_moderate = offset.is_below(GREATEST) && doppler.is_below(GREATEST) && lorentz.is_below(GREATEST);
    has_width && is_moderate && doppler.high_bits() | lorentz.high_bits() >= 0
}

#[inline(always)]
fn widen<T: Element>(number: T) -> Scalar<f64, false> {
    Scalar(number.to_f64())
}
