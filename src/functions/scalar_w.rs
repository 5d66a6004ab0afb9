//! The scalar call to w, where a few cycles count.
//!
//! With FMA each tier gets its own compiled copy, with its loops unrolled. The copies sort z by
//! integer comparisons before any arithmetic, so they raise no floating-point flag and need not mask traps.

use std::hint::cold_path;
use std::marker::PhantomData;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use super::w::W;
use crate::engine::{formula, point::numbers, regions};
use crate::kernels::series;
use crate::kernels::tier::{FEWEST_DIGITS, Tier, Tiered};
use crate::lanes::backend;

/// The C interface's own leading arguments, so that it can jump here without moving them.
type Routine<T, const N: usize> = unsafe extern "C" fn(T, T, u32, &mut [T; N]);

/// The routine for each number of digits.
pub struct ScalarW<T, const N: usize>([AtomicPtr<()>; 16], PhantomData<Routine<T, N>>);

impl<T, const N: usize> ScalarW<T, N> {
    /// The first `N` of V, L, ∂V/∂x and ∂V/∂y, for a number of digits that `T` offers.
    #[inline(always)]
    pub fn call(&self, x: T, y: T, digits: u32, out: &mut [T; N]) {
        let address = self.0[digits as usize % self.0.len()].load(Relaxed);
        // SAFETY: the table holds only routines of this type that this processor can run.
        unsafe { std::mem::transmute::<*mut (), Routine<T, N>>(address)(x, y, digits, out) }
    }
}

macro_rules! tables {
    ($($name:ident: $t:ty, $n:literal;)*) => {$(
        pub static $name: ScalarW<$t, $n> = {
            extern "C" fn first(x: $t, y: $t, digits: u32, out: &mut [$t; $n]) {
                $name.choose().call(x, y, digits, out);
            }
            ScalarW::new(first)
        };
    )*};
}
tables! {
    DOUBLE: f64, 2;
    DOUBLE_WITH_DERIVATIVES: f64, 4;
    SINGLE: f32, 2;
    SINGLE_WITH_DERIVATIVES: f32, 4;
}

macro_rules! for_each_slot {
    ($digits:ident => $value:expr) => {
        for_each_slot!($digits => $value; 4 4 4 4 4 5 6 7 8 9 10 11 12 13 13 13)
    };
    ($digits:ident => $value:expr; $($number:literal)*) => {
        [$({ const $digits: usize = $number; $value }),*]
    };
}

impl<T: Tiered, const N: usize> ScalarW<T, N> {
    /// A table that leads to `first`, which must call [`Self::choose`] on it and try again.
    const fn new(first: extern "C" fn(T, T, u32, &mut [T; N])) -> Self {
        Self(for_each_slot!(_DIGITS => AtomicPtr::new(first as *mut ())), PhantomData)
    }

    /// Fills the table for the backend in use.
    fn choose(&self) -> &Self {
        let copies: [Routine<T, N>; 16] = for_each_slot!(DIGITS => fused::<T, N, DIGITS>);
        for (slot, copy) in self.0.iter().zip(copies) {
            slot.store(if backend::fuses() { copy } else { unfused::<T, N> } as *mut (), Relaxed);
        }
        self
    }
}

#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,fma"))]
unsafe extern "C" fn fused<T: Tiered, const N: usize, const DIGITS: usize>(x: T, y: T, digits: u32, out: &mut [T; N]) {
    if const { DIGITS < FEWEST_DIGITS + T::TIERS.len() } {
        evaluate::<T, N, true>(x, y, digits, T::tier(DIGITS), out);
    }
}

extern "C" fn unfused<T: Tiered, const N: usize>(x: T, y: T, digits: u32, out: &mut [T; N]) {
    evaluate::<T, N, false>(x, y, digits, T::tier(digits as usize), out);
}

#[inline(always)]
fn evaluate<T: Tiered, const N: usize, const FUSED: bool>(x: T, y: T, digits: u32, tier: &Tier<T>, out: &mut [T; N]) {
    let (lane_x, lane_y) = (T::Scalar::<FUSED>::from(x), T::Scalar::<FUSED>::from(y));
    let head = |limit: f64| T::from_f64(limit).head();
    let size = |part: T| part.head() & i32::MAX;
    let far_sides = tier.far_side.head() + 1..head(T::RANGE.huge / 2.0);
    if y.head() > tier.clear_height.head() && far_sides.contains(&size(x).max(y.head())) {
        *out = numbers(series::far(lane_x, lane_y, tier));
        return;
    }
    // Not rare, but a taken branch is a tenth of the time of a far point and little beside the rest.
    cold_path();
    let (larger, smaller) = (size(x).max(size(y)), size(x).min(size(y)));
    if larger >= head((T::RANGE.growth / 2.0).sqrt()) || smaller <= head(T::RANGE.tiny) {
        if larger >= head(2.0 * T::RANGE.huge) {
            return exotic(x, y, digits, out);
        }
        if regions::is_far(lane_x, lane_y, tier) {
            *out = numbers(regions::evaluate_far(lane_x, lane_y, tier));
            return;
        }
        if regions::is_exotic(lane_x, lane_y, tier, true) == Some(true) {
            return exotic(x, y, digits, out);
        }
    }
    *out = numbers(regions::evaluate(lane_x, lane_y, tier, true));
}

#[cold]
#[inline(never)]
extern "C" fn exotic<T: Tiered, const N: usize>(x: T, y: T, digits: u32, out: &mut [T; N]) {
    *out = formula::exotic(W, x, y, digits as usize);
}
