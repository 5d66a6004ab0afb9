//! The compiled entry points of each precision.
//!
//! The public functions are generic, so they are compiled in the caller's crate. They reach the
//! kernels through these tables, so that the kernels are compiled once, here.

use std::fmt::Debug;

use crate::engine::OnOverflow;
use crate::engine::layout::{ComplexOutputs, Interleaved, Parameters, RealOutputs};
use crate::functions::family::{self, Function, Relative};
use crate::functions::scalar_profile::{self, ScalarProfile};
use crate::functions::scalar_w::{self, Tabled, Tables};
use crate::functions::{half_width, profile, published, real, w};
use crate::lanes::Source;

/// `f32` or `f64`. No other type can implement this.
pub trait Real: Sealed + Copy + Debug + Default + PartialOrd + Send + Sync + 'static {}

pub trait Sealed: Sized + 'static {
    #[doc(hidden)]
    const MAX_DIGITS: u32;
    #[doc(hidden)]
    fn entries() -> &'static Entries<Self>;
}

type Shape<T, const S: usize> = fn(Source<T>, Parameters<T, S>, RealOutputs<T>, usize, OnOverflow);

pub struct Entries<T: 'static> {
    pub(super) scalar: &'static Tables<T>,
    pub(super) published: fn(T, T, usize) -> [T; 4],
    pub(super) relative: fn(Relative, T, T, usize) -> [T; 2],
    pub(super) complex_array: fn(Function, Interleaved<T>, &ComplexOutputs<T>, usize, OnOverflow),
    pub(super) real: fn(fn(f64) -> f64, T) -> T,
    pub(super) voigt_array: Shape<T, 1>,
    pub(super) profile: &'static ScalarProfile<T>,
    pub(super) profile_with_gradient: fn(T, T, T, usize) -> [T; 4],
    pub(super) profile_array: Shape<T, 2>,
    pub(super) profile_hwhm: fn(T, T) -> T,
}

const fn entries<T: Tabled>(
    scalar: &'static Tables<T>,
    profile: &'static ScalarProfile<T>,
    profile_array: Shape<T, 2>,
) -> Entries<T> {
    Entries {
        scalar,
        published: published::evaluate,
        relative: family::at,
        complex_array: family::map,
        real: real::evaluate,
        voigt_array: w::voigt,
        profile,
        profile_with_gradient: scalar_profile::with_gradient,
        profile_array,
        profile_hwhm: half_width::hwhm,
    }
}

static DOUBLE: Entries<f64> = entries(&scalar_w::DOUBLE, &scalar_profile::DOUBLE, profile::map);
static SINGLE: Entries<f32> = entries(&scalar_w::SINGLE, &scalar_profile::SINGLE, profile::map_single);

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
