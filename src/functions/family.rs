//! The functions of a complex argument, and the formula behind each.

use super::{erf::ErfLike, rotated::Rotated, scalar_w::Tabled, w::W};
use crate::engine::layout::{ComplexOutputs, Interleaved};
use crate::engine::{self, Formula, OnOverflow, point};
use crate::kernels::tables::Tiered;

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

/// The formula of each function but w.
#[derive(Clone, Copy)]
pub enum Relative {
    Rotated(Rotated),
    PlasmaSlope,
    ErfLike(ErfLike),
}

#[inline(always)]
pub fn relative(function: Function) -> Option<Relative> {
    Some(match function {
        Function::W => return None,
        Function::Erfcx => Relative::Rotated(Rotated::Erfcx),
        Function::PlasmaZ => Relative::Rotated(Rotated::Plasma),
        Function::PlasmaZPrime => Relative::PlasmaSlope,
        Function::Erf => Relative::ErfLike(ErfLike::Erf),
        Function::Erfc => Relative::ErfLike(ErfLike::Erfc),
        Function::Erfi => Relative::ErfLike(ErfLike::Erfi),
        Function::Dawson => Relative::ErfLike(ErfLike::Dawson),
    })
}

pub fn at<T: Tiered>(relative: Relative, re: T, im: T, digits: usize) -> [T; 2] {
    match relative {
        Relative::Rotated(formula) => point::evaluate(formula, [re, im], digits),
        Relative::ErfLike(formula) => point::evaluate(formula, [re, im], digits),
        Relative::PlasmaSlope => {
            let [re, im, _, _] = point::evaluate(Rotated::Plasma, [re, im], digits);
            [re, im]
        }
    }
}

pub fn map<T: Tabled>(
    function: Function,
    z: Interleaved<T>,
    out: &ComplexOutputs<T>,
    digits: usize,
    report: OnOverflow,
) {
    let with_derivatives = out.dvdx.is_wanted() || out.dvdy.is_wanted();
    let (tables, out) = (T::tables(), *out);
    match relative(function) {
        None if with_derivatives => {
            engine::map(W, |[x, y]| tables.with_derivatives.values(x, y, digits as u32), z, out, digits, report)
        }
        None => engine::map(W, |[x, y]| tables.w.values(x, y, digits as u32), z, out, digits, report),
        Some(Relative::Rotated(formula)) => map_formula::<_, _, 2>(formula, z, out, digits, report),
        Some(Relative::PlasmaSlope) => map_formula::<_, _, 4>(Rotated::Plasma, z, out, digits, report),
        Some(Relative::ErfLike(formula)) => map_formula(formula, z, out, digits, report),
    }
}

fn map_formula<F: Formula<2, N>, T: Tiered, const N: usize>(
    formula: F,
    z: Interleaved<T>,
    out: ComplexOutputs<T>,
    digits: usize,
    report: OnOverflow,
) {
    engine::map(formula, |z| point::evaluate(formula, z, digits), z, out, digits, report);
}
