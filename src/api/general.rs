//! Each call in its most general form: any output may be skipped, and every overflow is reported.
//!
//! The public functions are special cases of these. The C interface, which offers it all, calls them too.

use std::hint::cold_path;

use super::{digits::Digits, entries::Real};
pub use crate::engine::OnOverflow;
pub use crate::engine::layout::{ComplexOutputs, Interleaved, Parameters, RealOutputs};
use crate::functions::family::Function;
pub use crate::lanes::{Element, Sink, Source};

/// What a scalar call reports: that every wanted result fits, or that one overflowed.
pub const FITS: i32 = 0;
pub const OVERFLOWED: i32 = -1;

/// Above this y nothing overflows in either precision, so the outcome of w is known before its work.
const SAFE_HEIGHT: f64 = -8.0;

/// Any function of a complex argument. Only w has derivatives.
pub fn complex<T: Real>(
    function: Function,
    z: Source<T>,
    digits: Digits<T>,
    out: &ComplexOutputs<T>,
    report: OnOverflow,
) {
    (T::entries().complex_array)(function, Interleaved(z), out, digits.count(), report);
}

/// w to full precision, over an array.
pub fn wofz_array<T: Real>(z: Source<T>, w: Sink<T>, report: OnOverflow) {
    (T::entries().wofz_array)(Interleaved(z), w, report);
}

/// w to full precision at one point, to whichever outputs are given.
#[inline(always)]
pub fn wofz<T: Real + Element>(x: T, y: T, w: Option<&mut [T; 2]>, to: Option<&mut i32>) {
    #[inline(never)]
    extern "C" fn with_outcome<T: Real + Element>(x: T, y: T, w: &mut [T; 2], to: &mut i32) {
        (T::entries().wofz)(x, y, w);
        *to = outcome([x, y], w.iter());
    }
    match (w, to) {
        (Some(w), None) => (T::entries().wofz)(x, y, w),
        (Some(w), Some(to)) => with_outcome(x, y, w, to),
        (None, Some(to)) => *to = FITS,
        (None, None) => {}
    }
}

/// V, and L as the other output.
pub fn voigt<T: Real>(x: Source<T>, y: Parameters<T, 1>, digits: Digits<T>, out: RealOutputs<T>, report: OnOverflow) {
    (T::entries().voigt_array)(x, y, out, digits.count(), report);
}

/// The profile, and its gradient as the other outputs.
pub fn profile<T: Real>(
    offsets: Source<T>,
    widths: Parameters<T, 2>,
    digits: Digits<T>,
    out: RealOutputs<T>,
    report: OnOverflow,
) {
    (T::entries().profile_array)(offsets, widths, out, digits.count(), report);
}

/// [`OVERFLOWED`] if one of `results` is not finite, though z is not NaN.
pub fn outcome<'a, T: Element>(z: [T; 2], mut results: impl Iterator<Item = &'a T>) -> i32 {
    if results.any(|value| !value.is_finite()) && !z[0].is_nan() && !z[1].is_nan() { OVERFLOWED } else { FITS }
}

/// w at one point, to whichever outputs are given.
#[inline(always)]
pub fn w<T: Real + Element>(
    x: T,
    y: T,
    digits: Digits<T>,
    w: Option<&mut [T; 2]>,
    dvdx: Option<&mut T>,
    dvdy: Option<&mut T>,
    outcome: Option<&mut i32>,
) {
    let digits = digits.get();
    let Some(w) = w else {
        cold_path();
        return w_and_outcome(x, y, digits, None, dvdx, dvdy, outcome);
    };
    // The calls that models make end in a jump to the kernel, with no register saved.
    if dvdx.is_some() | dvdy.is_some() | outcome.is_some() {
        cold_path();
        // As unsigned numbers, the high bits of negative values come last, in order of size.
        if y.high_bits().cast_unsigned() >= T::from_f64(SAFE_HEIGHT).high_bits().cast_unsigned() {
            cold_path();
            return w_and_outcome(x, y, digits, Some(w), dvdx, dvdy, outcome);
        }
        if let Some(outcome) = outcome {
            *outcome = FITS;
        }
        if dvdx.is_some() | dvdy.is_some() {
            return w_and_derivatives(x, y, digits, w, dvdx, dvdy);
        }
    }
    T::entries().scalar.w.write(x, y, digits, w);
}

#[inline(never)]
extern "C" fn w_and_derivatives<T: Real>(
    x: T,
    y: T,
    digits: u32,
    w: &mut [T; 2],
    dvdx: Option<&mut T>,
    dvdy: Option<&mut T>,
) {
    let mut all = [x; 4];
    T::entries().scalar.with_derivatives.write(x, y, digits, &mut all);
    // The kernel may store the parts singly, and one load of both would then wait for them to reach the cache.
    w[0] = all[0];
    std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
    w[1] = all[1];
    dvdx.into_iter().for_each(|dvdx| *dvdx = all[2]);
    dvdy.into_iter().for_each(|dvdy| *dvdy = all[3]);
}

#[inline(never)]
extern "C" fn w_and_outcome<T: Real + Element>(
    x: T,
    y: T,
    digits: u32,
    w: Option<&mut [T; 2]>,
    dvdx: Option<&mut T>,
    dvdy: Option<&mut T>,
    outcome: Option<&mut i32>,
) {
    let all = if dvdx.is_some() || dvdy.is_some() {
        T::entries().scalar.with_derivatives.values(x, y, digits)
    } else {
        let [v, l] = T::entries().scalar.w.values(x, y, digits);
        [v, l, v, l]
    };
    hand_out([x, y], all, w, [dvdx, dvdy], outcome);
}

/// As [`w`], by the method as published.
pub fn published<T: Real + Element>(
    x: T,
    y: T,
    digits: Digits<T>,
    w: Option<&mut [T; 2]>,
    dvdx: Option<&mut T>,
    dvdy: Option<&mut T>,
    outcome: Option<&mut i32>,
) {
    hand_out([x, y], (T::entries().published)(x, y, digits.count()), w, [dvdx, dvdy], outcome);
}

#[inline(always)]
fn hand_out<T: Element>(
    z: [T; 2],
    all: [T; 4],
    w: Option<&mut [T; 2]>,
    slopes: [Option<&mut T>; 2],
    to: Option<&mut i32>,
) {
    if let Some(to) = to {
        let wanted = [w.is_some(), w.is_some(), slopes[0].is_some(), slopes[1].is_some()];
        *to = outcome(z, all.iter().zip(wanted).filter_map(|(value, is)| is.then_some(value)));
    }
    w.into_iter().for_each(|w| *w = [all[0], all[1]]);
    for (slope, value) in slopes.into_iter().zip([all[2], all[3]]) {
        slope.into_iter().for_each(|slope| *slope = value);
    }
}
