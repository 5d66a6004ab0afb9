//! The scalar call to w, where a few cycles count.
//!
//! With FMA each tier gets its own compiled copy, with its loops unrolled. The copies sort z by
//! integer comparisons before any arithmetic, so they raise no floating-point flag and need not mask traps.

use std::hint::cold_path;
use std::marker::PhantomData;
use std::ptr;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use super::w::W;
use crate::engine::{formula, point::first_lanes, regions};
use crate::kernels::tier::{FEWEST_DIGITS, Tier};
use crate::kernels::{series, tables::Tiered};
use crate::lanes::backend;

/// It returns V and, unless that is all, writes the first `N` of V, L, ∂V/∂x and ∂V/∂y. The arguments are the
/// C interface's own leading ones, so that it can jump here without moving them.
type Routine<T, const N: usize> = unsafe extern "C" fn(T, T, u32, *mut [T; N]) -> T;

/// The routine for each number of digits. Callers must pass a number that `T` offers.
pub struct ScalarW<T, const N: usize>([AtomicPtr<()>; 16], PhantomData<Routine<T, N>>);

/// The tables of one precision.
pub struct Tables<T> {
    pub v: ScalarW<T, 1>,
    pub w: ScalarW<T, 2>,
    pub with_derivatives: ScalarW<T, 4>,
}

impl<T: Copy, const N: usize> ScalarW<T, N> {
    #[inline(always)]
    fn routine(&self, digits: u32) -> Routine<T, N> {
        let address = self.0[digits as usize % self.0.len()].load(Relaxed);
        // SAFETY: the table holds only routines of this type that this processor can run.
        unsafe { std::mem::transmute::<*mut (), Routine<T, N>>(address) }
    }

    #[inline(always)]
    pub fn write(&self, x: T, y: T, digits: u32, out: &mut [T; N]) {
        const { assert!(N > 1) };
        // SAFETY: `out` has room for the values.
        unsafe { self.routine(digits)(x, y, digits, out) };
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
        unsafe { self.routine(digits)(x, y, digits, ptr::null_mut()) }
    }
}

/// A table that starts out leading to a routine which fills it, and then calls through it.
macro_rules! unfilled {
    ($table:expr, $t:ty, $n:literal) => {{
        unsafe extern "C" fn fill_and_call(x: $t, y: $t, digits: u32, out: *mut [$t; $n]) -> $t {
            $table.fill();
            // SAFETY: the caller's arguments are passed on.
            unsafe { $table.routine(digits)(x, y, digits, out) }
        }
        ScalarW([const { AtomicPtr::new(fill_and_call as *mut ()) }; 16], PhantomData)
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

impl<T: Tiered, const N: usize> ScalarW<T, N> {
    /// Fills the table for the backend in use.
    fn fill(&self) {
        macro_rules! copies {
            ($($digits:literal)*) => { [$(fused::<T, N, $digits>),*] };
        }
        let copies: [Routine<T, N>; 16] = copies!(4 4 4 4 4 5 6 7 8 9 10 11 12 13 13 13);
        for (slot, copy) in self.0.iter().zip(copies) {
            slot.store(if backend::fuses() { copy } else { any_tier::<T, N, false> } as *mut (), Relaxed);
        }
    }
}

#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,fma"))]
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

unsafe extern "C" fn any_tier<T: Tiered, const N: usize, const FUSED: bool>(
    x: T,
    y: T,
    digits: u32,
    out: *mut [T; N],
) -> T {
    // SAFETY: the caller's `out` is passed on.
    unsafe { evaluate::<T, N, FUSED>(x, y, digits, T::tier(digits as usize), out) }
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
    let high_bits = |limit: f64| T::from_f64(limit).high_bits();
    let size = |part: T| part.high_bits() & i32::MAX;
    let far_sides = tier.far_side.high_bits() + 1..high_bits(T::RANGE.huge / 2.0);
    // SAFETY: the caller's `out` is passed on.
    unsafe {
        if y.high_bits() > tier.clear_height.high_bits() && far_sides.contains(&size(x).max(y.high_bits())) {
            return deliver(first_lanes(series::far(lane_x, lane_y, tier)), out);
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
            if regions::is_exotic(lane_x, lane_y, tier, true) == Some(true) {
                return exotic(x, y, digits, out);
            }
        }
        deliver(first_lanes(regions::evaluate(lane_x, lane_y, tier, true)), out)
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
