//! The functions of a complex argument, and the formula behind each.

use super::{erf::ErfLike, scaled::Scaled, w::W};
use crate::engine::array::{self, OnOverflow};
use crate::engine::{arrays::Complexes, point};
use crate::kernels::tier::Tiered;

/// A function of a complex argument, for calls that choose the digits or take arrays.
///
/// For w, each part is within ε = 10^−digits. The others are within 10ε of the result's modulus,
/// and each part is accurate on its own near the origin and along the axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Function {
    /// The Faddeyeva function, exp(−z²)·erfc(−iz).
    W,
    /// The error function.
    Erf,
    /// 1 − erf z.
    Erfc,
    /// exp(z²)·erfc z.
    Erfcx,
    /// −i·erf(iz).
    Erfi,
    /// Dawson's integral, (√π/2)·exp(−z²)·erfi z.
    Dawson,
    /// The plasma dispersion function, Z(z) = i√π·w(z).
    PlasmaZ,
    /// Its derivative, −2(1 + z·Z), computed without that cancellation.
    PlasmaZPrime,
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

pub fn at<T: Tiered>(function: Function, re: T, im: T, digits: usize) -> [T; 2] {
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

pub fn map<T: Tiered>(function: Function, arrays: &mut Complexes<T>, digits: usize, on_overflow: OnOverflow) {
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
