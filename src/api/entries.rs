//! The compiled entry points of each precision.
//!
//! The public functions are generic, so they are compiled in the caller's crate. They reach the
//! kernels through these tables, so that the kernels are compiled once, here.

use std::fmt::Debug;

use crate::engine::array::OnOverflow;
use crate::engine::arrays::{Complexes, Main, Row};
use crate::functions::complex::{self, Function};
use crate::functions::{
    profile_calls, published, real,
    scalar_w::{self, ScalarW},
    w,
};
use crate::kernels::tier::Tiered;

/// `f32` or `f64`. No other type can implement this.
pub trait Real: Sealed + Copy + Debug + Default + PartialOrd + Send + Sync + 'static {}

pub trait Sealed: Sized + 'static {
    #[doc(hidden)]
    const MAX_DIGITS: u32;
    #[doc(hidden)]
    fn entries() -> &'static Entries<Self>;
}

type ProfileArray<T> = fn(Main<T>, [T; 2], usize, Option<&mut [T]>, OnOverflow);

pub struct Entries<T: 'static> {
    pub(crate) w: &'static ScalarW<T, 2>,
    pub(crate) w_with_derivatives: &'static ScalarW<T, 4>,
    pub(crate) published: fn(T, T, usize) -> [T; 4],
    pub(crate) complex: fn(Function, T, T, usize) -> [T; 2],
    pub(crate) complex_array: fn(Function, &mut Complexes<T>, usize, OnOverflow),
    pub(crate) real: fn(fn(f64) -> f64, T) -> T,
    pub(crate) row: fn(&mut Row<T>, usize, OnOverflow),
    pub(crate) profile: fn([T; 3], usize) -> [T; 1],
    pub(crate) profile_with_gradient: fn([T; 3], usize) -> [T; 4],
    pub(crate) profile_array: ProfileArray<T>,
    pub(crate) profile_hwhm: fn(T, T) -> T,
}

const fn entries<T: Tiered>(
    w: &'static ScalarW<T, 2>,
    w_with_derivatives: &'static ScalarW<T, 4>,
    profile_array: ProfileArray<T>,
) -> Entries<T> {
    Entries {
        w,
        w_with_derivatives,
        published: published::evaluate,
        complex: complex::at,
        complex_array: complex::map,
        real: real::evaluate,
        row: w::row,
        profile: profile_calls::at,
        profile_with_gradient: profile_calls::at,
        profile_array,
        profile_hwhm: profile_calls::hwhm,
    }
}

static DOUBLE: Entries<f64> = entries(&scalar_w::DOUBLE, &scalar_w::DOUBLE_WITH_DERIVATIVES, profile_calls::map_double);
static SINGLE: Entries<f32> = entries(&scalar_w::SINGLE, &scalar_w::SINGLE_WITH_DERIVATIVES, profile_calls::map_single);

macro_rules! real {
    ($t:ty, $digits:literal, $table:ident) => {
        impl Real for $t {}

        impl Sealed for $t {
            const MAX_DIGITS: u32 = $digits;

            #[inline(always)]
            fn entries() -> &'static Entries<Self> {
                &$table
            }
        }
    };
}
real!(f64, 13, DOUBLE);
real!(f32, 6, SINGLE);
