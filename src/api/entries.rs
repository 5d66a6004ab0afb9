//! The compiled entry points of each precision.
//!
//! The public functions are generic, so they are compiled in the caller's crate. They reach the
//! kernels through these tables, so that the kernels are compiled once, here.

use std::fmt::Debug;

use super::complex::Function;
use crate::engine::arrays::{Complexes, Main, Row};
use crate::engine::{array, point};
use crate::functions::profile::{self, EXTRA_DIGITS_FOR_GRADIENT, Profile};
use crate::functions::scalar_w::ScalarW;
use crate::functions::{erf::ErfLike, published, real, scaled::Scaled, w::W};
use crate::kernels::tier::Tiered;
use crate::lanes::traps;

/// `f32` or `f64`. No other type can implement this.
pub trait Real: Sealed + Copy + Debug + Default + PartialOrd + Send + Sync + 'static {}

pub trait Sealed: Sized + 'static {
    #[doc(hidden)]
    const MAX_DIGITS: u32;
    #[doc(hidden)]
    fn entries() -> &'static Entries<Self>;
}

type OnOverflow<'a> = &'a mut dyn FnMut(usize);
type ProfileArray<T> = fn(Main<T>, [T; 2], usize, Option<&mut [T]>, OnOverflow);

pub struct Entries<T> {
    pub(crate) w: ScalarW<T, 2>,
    pub(crate) w_with_derivatives: ScalarW<T, 4>,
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

const fn entries<T: Tiered + Real>(profile_array: ProfileArray<T>) -> Entries<T> {
    Entries {
        w: ScalarW::new(first_w::<T>),
        w_with_derivatives: ScalarW::new(first_w_with_derivatives::<T>),
        published: published::evaluate,
        complex,
        complex_array,
        real: real::evaluate,
        row,
        profile: profile_at,
        profile_with_gradient: profile_at,
        profile_array,
        profile_hwhm: |doppler, lorentz| {
            traps::masked(|| T::from_f64(profile::hwhm(doppler.to_f64(), lorentz.to_f64())))
        },
    }
}

macro_rules! real {
    ($t:ty, $digits:literal, $table:ident, $profile_array:ident) => {
        static $table: Entries<$t> = entries($profile_array);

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
real!(f64, 13, DOUBLE, profile_array_double);
real!(f32, 6, SINGLE, profile_array_single);

extern "C" fn first_w<T: Tiered + Real>(x: T, y: T, digits: u32, out: &mut [T; 2]) {
    T::entries().w.choose().call(x, y, digits, out);
}

extern "C" fn first_w_with_derivatives<T: Tiered + Real>(x: T, y: T, digits: u32, out: &mut [T; 4]) {
    T::entries().w_with_derivatives.choose().call(x, y, digits, out);
}

enum Kind {
    W,
    Scaled(Scaled),
    PlasmaSlope,
    ErfLike(ErfLike),
}

fn kind(function: Function) -> Kind {
    match function {
        Function::W => Kind::W,
        Function::Erfcx => Kind::Scaled(Scaled::Erfcx),
        Function::PlasmaZ => Kind::Scaled(Scaled::Plasma),
        Function::PlasmaZPrime => Kind::PlasmaSlope,
        Function::Erf => Kind::ErfLike(ErfLike::Erf),
        Function::Erfc => Kind::ErfLike(ErfLike::Erfc),
        Function::Erfi => Kind::ErfLike(ErfLike::Erfi),
        Function::Dawson => Kind::ErfLike(ErfLike::Dawson),
    }
}

fn complex<T: Tiered>(function: Function, re: T, im: T, digits: usize) -> [T; 2] {
    match kind(function) {
        Kind::W => point::evaluate(W, re, im, digits),
        Kind::Scaled(formula) => point::evaluate(formula, re, im, digits),
        Kind::ErfLike(formula) => point::evaluate(formula, re, im, digits),
        Kind::PlasmaSlope => {
            let [re, im, _, _] = point::evaluate(Scaled::Plasma, re, im, digits);
            [re, im]
        }
    }
}

fn complex_array<T: Tiered>(function: Function, arrays: &mut Complexes<T>, digits: usize, on_overflow: OnOverflow) {
    match kind(function) {
        Kind::W if arrays.dvdx.is_none() && arrays.dvdy.is_none() => {
            array::map::<_, _, _, 2>(W, digits, arrays, on_overflow)
        }
        Kind::W => array::map::<_, _, _, 4>(W, digits, arrays, on_overflow),
        Kind::Scaled(formula) => array::map::<_, _, _, 2>(formula, digits, arrays, on_overflow),
        Kind::PlasmaSlope => array::map::<_, _, _, 4>(Scaled::Plasma, digits, arrays, on_overflow),
        Kind::ErfLike(formula) => array::map(formula, digits, arrays, on_overflow),
    }
}

fn row<T: Tiered>(row: &mut Row<T>, digits: usize, on_overflow: OnOverflow) {
    match row.rest {
        None => array::map::<_, _, _, 1>(W, digits, row, on_overflow),
        Some(_) => array::map::<_, _, _, 2>(W, digits, row, on_overflow),
    }
}

/// The profile is always computed in double precision: in single, rounding x alone would use up its bound.
fn profile_at<T: Tiered, const N: usize>(arguments: [T; 3], digits: usize) -> [T; N] {
    let has_width = !(arguments[1].is_below(1e-15) && arguments[2].is_below(1e-15));
    traps::masked_unless(has_width && arguments.iter().all(|argument| argument.is_below(1e25)), || {
        let [offset, doppler, lorentz] = arguments.map(T::to_f64);
        let (formula, lorentz) = Profile::new(doppler, lorentz);
        let digits = digits + if N == 4 { EXTRA_DIGITS_FOR_GRADIENT } else { 0 };
        point::evaluate(formula, offset, lorentz, digits).map(T::from_f64)
    })
}

fn profile_array_double(
    main: Main<f64>,
    widths: [f64; 2],
    digits: usize,
    rest: Option<&mut [f64]>,
    on_overflow: OnOverflow,
) {
    let (formula, im) = traps::masked(|| Profile::new(widths[0], widths[1]));
    let row = &mut Row { main, im, rest };
    match row.rest {
        None => array::map::<_, _, _, 1>(formula, digits, row, on_overflow),
        Some(_) => array::map::<_, _, _, 4>(formula, digits + EXTRA_DIGITS_FOR_GRADIENT, row, on_overflow),
    }
}

fn profile_array_single(
    mut main: Main<f32>,
    widths: [f32; 2],
    digits: usize,
    mut rest: Option<&mut [f32]>,
    on_overflow: OnOverflow,
) {
    const CHUNK: usize = 64;
    let (len, mut values, mut slopes) = (main.input().len(), [0.0; CHUNK], [0.0; 3 * CHUNK]);
    traps::masked(|| {
        for start in (0..len).step_by(CHUNK) {
            let values = &mut values[..CHUNK.min(len - start)];
            let slopes = &mut slopes[..3 * values.len()];
            values.iter_mut().zip(&main.input()[start..]).for_each(|(wide, &offset)| *wide = offset.into());
            let wanted = rest.is_some().then_some(&mut *slopes);
            profile_array_double(Main::InPlace(values), widths.map(f64::from), digits, wanted, &mut |_| ());
            for (index, (&value, slopes)) in (start..).zip(values.iter().zip(slopes.chunks(3))) {
                let mut overflowed = false;
                let mut narrow = |to: &mut f32, wide: f64| {
                    *to = wide as f32;
                    overflowed |= to.is_infinite();
                };
                main.output().into_iter().for_each(|output| narrow(&mut output[index], value));
                if let Some(rest) = rest.as_deref_mut() {
                    rest[3 * index..].iter_mut().zip(slopes).for_each(|(to, &slope)| narrow(to, slope));
                }
                if overflowed {
                    on_overflow(index);
                }
            }
        }
    });
}
