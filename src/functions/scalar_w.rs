//! The scalar call to w, where a few cycles count.
//!
//! Each tier gets its own compiled copy, with its loops unrolled. Masking traps would double the
//! time of a far point, so these copies raise no flag in the first place.

use super::w::W;
use crate::engine::{formula, point};
use crate::kernels::tier::{FEWEST_DIGITS, Tier, Tiered};
use crate::lanes::backend;

/// Writing through a reference lets the C interface jump here without a frame of its own.
type Copy<T, const N: usize> = unsafe fn(T, T, &mut [T; N]);

pub struct ScalarW<T, const N: usize> {
    fused: [Copy<T, N>; 10],
    other: fn(T, T, usize, &mut [T; N]),
}

impl<T, const N: usize> ScalarW<T, N> {
    /// The first `N` of V, L, ∂V/∂x and ∂V/∂y.
    #[inline(always)]
    pub fn call(&self, x: T, y: T, digits: usize, out: &mut [T; N]) {
        match self.fused.get(digits.wrapping_sub(FEWEST_DIGITS)) {
            // SAFETY: a backend with FMA is chosen only on a processor that has it.
            Some(copy) if backend::known_to_fuse() => unsafe { copy(x, y, out) },
            _ => (self.other)(x, y, digits, out),
        }
    }
}

pub const fn table<T: Tiered, const N: usize>() -> ScalarW<T, N> {
    macro_rules! copies {
        ($($digits:literal)*) => { [$(fused::<T, N, $digits>),*] };
    }
    ScalarW { fused: copies!(4 5 6 7 8 9 10 11 12 13), other: first_or_unfused }
}

#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,fma"))]
unsafe fn fused<T: Tiered, const N: usize, const DIGITS: usize>(x: T, y: T, out: &mut [T; N]) {
    if const { DIGITS < FEWEST_DIGITS + T::TIERS.len() } {
        evaluate::<T, N, true>(x, y, T::tier(DIGITS), out);
    } else {
        exotic(x, y, DIGITS, out);
    }
}

fn first_or_unfused<T: Tiered, const N: usize>(x: T, y: T, digits: usize, out: &mut [T; N]) {
    if backend::fuses() {
        *out = point::evaluate(W, x, y, digits);
    } else {
        evaluate::<T, N, false>(x, y, T::tier(digits), out);
    }
}

#[inline(always)]
fn evaluate<T: Tiered, const N: usize, const FUSED: bool>(x: T, y: T, tier: &Tier<T>, out: &mut [T; N]) {
    // Before any arithmetic, which could overflow or meet a NaN.
    let limit = T::from_f64(2.0 * T::RANGE.huge).magnitude();
    if x.magnitude() >= limit || y.magnitude() >= limit {
        return exotic(x, y, tier.digits, out);
    }
    match point::in_one_lane::<W, T::Scalar<FUSED>, N>(W, x, y, tier) {
        Some(values) => *out = values,
        None => exotic(x, y, tier.digits, out),
    }
}

#[cold]
#[inline(never)]
fn exotic<T: Tiered, const N: usize>(x: T, y: T, digits: usize, out: &mut [T; N]) {
    *out = formula::exotic(W, x, y, digits);
}
