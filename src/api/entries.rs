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
use crate::functions::wofz::{self, Wofz};
use crate::functions::{half_width, profile_array, published, real, voigt_array};
use crate::kernels::tier::{MOST_DIGITS, MOST_SINGLE_DIGITS};
use crate::lanes::{Sink, Source};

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
    pub(super) wofz: extern "C" fn(T, T, &mut [T; 2]),
    pub(super) wofz_array: fn(Interleaved<T>, Sink<T>, OnOverflow),
    pub(super) erfcx_real: fn(T) -> T,
    pub(super) erfi_real: fn(T) -> T,
    pub(super) dawson_real: fn(T) -> T,
    pub(super) voigt_array: Shape<T, 1>,
    pub(super) profile: &'static ScalarProfile<T>,
    pub(super) profile_with_gradient: fn(T, T, T, usize) -> [T; 4],
    pub(super) profile_array: Shape<T, 2>,
    pub(super) profile_hwhm: fn(T, T) -> T,
}

const fn entries<T: Tabled + Wofz>(
    scalar: &'static Tables<T>,
    profile: &'static ScalarProfile<T>,
    profile_array: Shape<T, 2>,
) -> Entries<T> {
    Entries {
        scalar,
        published: published::evaluate,
        relative: family::at,
        complex_array: family::map,
        wofz: T::wofz,
        wofz_array: wofz::map,
        erfcx_real: real::evaluate::<real::Erfcx, T>,
        erfi_real: real::evaluate::<real::Erfi, T>,
        dawson_real: real::evaluate::<real::Dawson, T>,
        voigt_array: voigt_array::map,
        profile,
        profile_with_gradient: scalar_profile::with_gradient,
        profile_array,
        profile_hwhm: half_width::hwhm,
    }
}

static DOUBLE: Entries<f64> = entries(&scalar_w::DOUBLE, &scalar_profile::DOUBLE, profile_array::map);
static SINGLE: Entries<f32> = entries(&scalar_w::SINGLE, &scalar_profile::SINGLE, profile_array::map_single);

macro_rules! real {
    ($t:ty, $digits:ident, $table:ident) => {
        impl Real for $t {}

        impl Sealed for $t {
            const MAX_DIGITS: u32 = $digits as u32;

            #[inline(always)]
            fn entries() -> &'static Entries<Self> {
                &$table
            }
        }
    };
}
real!(f64, MOST_DIGITS, DOUBLE);
real!(f32, MOST_SINGLE_DIGITS, SINGLE);
