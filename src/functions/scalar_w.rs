//! The scalar call to w, where a few cycles count.
//!
//! With FMA each tier gets its own compiled copy, with its loops unrolled. The copies sort z by
//! integer comparisons before any arithmetic, so they raise no floating-point flag and need not mask traps.

use std::convert::identity;
use std::hint::cold_path;
use std::ptr;

use super::copies::{Copies, for_each_slot};
use super::w::W;
use crate::engine::{formula, point::first_lanes, regions};
use crate::kernels::tier::{FEWEST_DIGITS, Tier};
use crate::kernels::{pole_sum::PoleSum, poles::Poles, series, tables::Tiered};
use crate::lanes::first;
use crate::lanes::vectorised::{four_fused, with_fma};

/// It returns V and, unless that is all, writes the first `N` of V, L, ∂V/∂x and ∂V/∂y. The arguments are the
/// C interface's own leading ones, so that it can jump here without moving them.
type Routine<T, const N: usize> = unsafe extern "C" fn(T, T, u32, *mut [T; N]) -> T;

/// The routine for each number of digits. Callers must pass a number that `T` offers.
pub struct ScalarW<T, const N: usize>(Copies<Routine<T, N>>);

/// The tables of one precision.
pub struct Tables<T> {
    pub v: ScalarW<T, 1>,
    pub w: ScalarW<T, 2>,
    pub with_derivatives: ScalarW<T, 4>,
}

impl<T: Copy, const N: usize> ScalarW<T, N> {
    #[inline(always)]
    pub fn write(&self, x: T, y: T, digits: u32, out: &mut [T; N]) {
        const { assert!(N > 1) };
        // SAFETY: `out` has room for the values.
        unsafe { self.0.get(digits)(x, y, digits, out) };
    }

    #[inline(always)]
    pub fn values(&self, x: T, y: T, digits: u32) -> [T; N] {
        let mut out = [x; N];
        self.write(x, y, digits, &mut out);
        out
    }
}

impl<T: Copy> ScalarW<T, 1> {
    #[inline(always)]
    pub fn v(&self, x: T, y: T, digits: u32) -> T {
        // SAFETY: a routine for V alone writes nothing.
        unsafe { self.0.get(digits)(x, y, digits, ptr::null_mut()) }
    }
}

/// A precision with tables.
pub trait Tabled: Tiered {
    fn tables() -> &'static Tables<Self>;
}

impl Tabled for f64 {
    #[inline(always)]
    fn tables() -> &'static Tables<f64> {
        &DOUBLE
    }
}

impl Tabled for f32 {
    #[inline(always)]
    fn tables() -> &'static Tables<f32> {
        &SINGLE
    }
}

/// A table that starts out leading to a routine which fills it, and then calls through it.
macro_rules! unfilled {
    ($table:expr, $t:ty, $n:literal) => {{
        unsafe extern "C" fn fill_and_call(x: $t, y: $t, digits: u32, out: *mut [$t; $n]) -> $t {
            $table.0.fill(for_each_slot!(fused<$t, $n>), any_tier::<$t, $n, false>);
            // SAFETY: the caller's arguments are passed on.
            unsafe { $table.0.get(digits)(x, y, digits, out) }
        }
        // SAFETY: it has the type of a `Routine`.
        ScalarW(unsafe { Copies::leading_to(fill_and_call as *mut ()) })
    }};
}

pub static DOUBLE: Tables<f64> = Tables {
    v: unfilled!(DOUBLE.v, f64, 1),
    w: unfilled!(DOUBLE.w, f64, 2),
    with_derivatives: unfilled!(DOUBLE.with_derivatives, f64, 4),
};
pub static SINGLE: Tables<f32> = Tables {
    v: unfilled!(SINGLE.v, f32, 1),
    w: unfilled!(SINGLE.w, f32, 2),
    with_derivatives: unfilled!(SINGLE.with_derivatives, f32, 4),
};

with_fma! {
    unsafe extern "C" fn fused<T: Tiered, const N: usize, const DIGITS: usize>(
        x: T,
        y: T,
        digits: u32,
        out: *mut [T; N],
    ) -> T {
        // SAFETY: the caller's `out` is passed on.
        unsafe {
            // Unoptimised, a copy for each tier would gain nothing.
            if const { cfg!(optimised) && DIGITS < FEWEST_DIGITS + T::TIERS.len() } {
                evaluate::<T, N, true>(x, y, digits, T::tier(DIGITS), out)
            } else if cfg!(optimised) {
                x
            } else {
                any_tier::<T, N, true>(x, y, digits, out)
            }
        }
    }
}

unsafe extern "C" fn any_tier<T: Tiered, const N: usize, const FUSED: bool>(
    x: T,
    y: T,
    digits: u32,
    out: *mut [T; N],
) -> T {
    // SAFETY: the caller's `out` is passed on.
    unsafe { evaluate::<T, N, FUSED>(x, y, digits, T::tier(digits as usize), out) }
}

/// w where the poles give it, or where a glance shows that the short series does.
///
/// # Safety
///
/// With `FUSED`, the backend must have FMA.
#[inline(always)]
pub unsafe fn if_simple<T: Tiered, const N: usize, const FUSED: bool>(x: T, y: T, tier: &Tier<T>) -> Option<[T; N]> {
    let far_side = tier.far_side.high_bits() + 1;
    let Some(poles) = Poles::of::<T::Scalar<FUSED>, N>(tier) else {
        return if_far::<T, N, FUSED>(x, y, far_side, tier);
    };
    // The first test saves its points a taken branch, which is a tenth of their time. Most points are on wide poles.
    let is_wide = poles.side > 2.0 * tier.far_side.to_f64();
    if !is_wide {
        if let Some(values) = if_far::<T, N, FUSED>(x, y, high_bits::<T>(poles.side), tier) {
            return Some(values);
        }
        cold_path();
    }
    // SAFETY: only a fused lane has poles.
    if let Some(values) = unsafe { if_on_poles::<T, N, FUSED>(x, y, poles, tier) } {
        return Some(values);
    }
    if is_wide { if_far::<T, N, FUSED>(x, y, far_side, tier) } else { None }
}

/// The short series, if the high bits of a part of z are at least `side`.
#[inline(always)]
fn if_far<T: Tiered, const N: usize, const FUSED: bool>(x: T, y: T, side: i32, tier: &Tier<T>) -> Option<[T; N]> {
    let sides = side..high_bits::<T>(T::RANGE.huge / 2.0);
    if y.high_bits() > tier.clear_height.high_bits() && sides.contains(&size(x).max(y.high_bits())) {
        return Some(first_lanes(series::far(T::Scalar::<FUSED>::from(x), y.into(), tier)));
    }
    None
}

/// The backend must have FMA.
#[inline(always)]
unsafe fn if_on_poles<T: Tiered, const N: usize, const FUSED: bool>(
    x: T,
    y: T,
    poles: &Poles,
    tier: &Tier<T>,
) -> Option<[T; N]> {
    // These borders have no low bits, so the high bits decide as the whole numbers would.
    let side = high_bits::<T>(poles.side);
    let serves = |sum: &PoleSum| size(x) < side && (high_bits::<T>(sum.lowest)..side).contains(&y.high_bits());
    let by = identity(
        #[inline(always)]
        |sum: &PoleSum| {
            // SAFETY: the caller's promise.
            let Some(four) = (unsafe { four_fused() }) else {
                return first_lanes(Poles::apply::<_, N>(T::Scalar::<FUSED>::from(x), y.into(), tier));
            };
            let [v, l] = sum.at(four, x.to_f64(), y.to_f64());
            first([T::from_f64(v), T::from_f64(l), x, x])
        },
    );
    // A loop would share one copy of the sum, with its constants behind a pointer.
    match poles.sums {
        [sum, ..] if serves(sum) => Some(by(sum)),
        [_, sum] if serves(sum) => Some(by(sum)),
        _ => None,
    }
}

#[inline(always)]
fn high_bits<T: Tiered>(limit: f64) -> i32 {
    T::from_f64(limit).high_bits()
}

/// The high bits of |part|.
#[inline(always)]
fn size<T: Tiered>(part: T) -> i32 {
    part.high_bits() & i32::MAX
}

#[inline(always)]
unsafe fn evaluate<T: Tiered, const N: usize, const FUSED: bool>(
    x: T,
    y: T,
    digits: u32,
    tier: &Tier<T>,
    out: *mut [T; N],
) -> T {
    let (lane_x, lane_y) = (T::Scalar::<FUSED>::from(x), T::Scalar::<FUSED>::from(y));
    let high_bits = high_bits::<T>;
    // SAFETY: the caller's `out` is passed on, and `FUSED` is chosen by the backend.
    unsafe {
        if let Some(values) = if_simple::<T, N, FUSED>(x, y, tier) {
            return deliver(values, out);
        }
        // Not rare, but a taken branch is a tenth of the time of a far point and little beside the rest.
        cold_path();
        let (larger, smaller) = (size(x).max(size(y)), size(x).min(size(y)));
        if larger >= high_bits((T::RANGE.growth / 2.0).sqrt()) || smaller <= high_bits(T::RANGE.tiny) {
            if larger >= high_bits(2.0 * T::RANGE.huge) {
                return exotic(x, y, digits, out);
            }
            if regions::is_far(lane_x, lane_y, tier) {
                return deliver(first_lanes(regions::evaluate_far(lane_x, lane_y, tier)), out);
            }
            if regions::is_exotic::<_, N>(lane_x, lane_y, tier, true) == Some(true) {
                return exotic(x, y, digits, out);
            }
        }
        deliver(first_lanes(regions::evaluate_off_poles(lane_x, lane_y, tier, true)), out)
    }
}

#[cold]
#[inline(never)]
unsafe extern "C" fn exotic<T: Tiered, const N: usize>(x: T, y: T, digits: u32, out: *mut [T; N]) -> T {
    // SAFETY: the caller's `out` is passed on.
    unsafe { deliver(formula::exotic(W, [x, y], digits as usize), out) }
}

/// Unless `N` is 1, `out` must have room for the values.
#[inline(always)]
unsafe fn deliver<T: Copy, const N: usize>(values: [T; N], out: *mut [T; N]) -> T {
    if N > 1 {
        // SAFETY: the caller's promise.
        unsafe { out.write(values) };
    }
    values[0]
}
