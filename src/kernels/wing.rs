//! The wing of one line: the asymptotic [series](super::series) along a row, in the units of the grid.
//!
//! With z = (δ + iγ)/σ, q = 1/(δ² + γ²), u = σ²q and g = γ²q, the variable v = 1/z² has
//!
//! ```text
//! 2 Re v = u·(2 − 4g)        |v| = u
//! ```
//!
//! and with the sum of the series written as a·v + b,
//!
//! ```text
//! V/σ = γq·(b + a·(2 Re v + u))        L/σ = δq·(b + a·(2 Re v − u))
//! ```
//!
//! Nothing is divided by σ, which may therefore be zero.

use super::remainder::{Remainder, Root};
use super::{SQRT_PI, tables::tiers::SERIES};
use crate::lanes::{Complex, Lanes};

/// `sum` plus `area`·(V + mixing·L)/σ, from at least two `terms`.
#[inline(always)]
pub fn add<L: Lanes<Element = f64>>(
    delta: L,
    [sigma2, gamma, area]: [f64; 3],
    mixing: Option<f64>,
    terms: usize,
    sum: L,
) -> L {
    let q = delta.lit(1.0) / delta.mul_add(delta, delta.splat(gamma * gamma));
    if terms == 2 && mixing.is_none() {
        // The same in powers of q, which waits less for the division.
        let (first, second) = (area * gamma * SERIES[0], area * gamma * (SERIES[1] * sigma2));
        let slope = q.mul_add(q.splat(second * (-4.0 * gamma * gamma)), q.splat(3.0 * second));
        return slope.mul_add(q, q.splat(first)).mul_add(q, sum);
    }
    let u = q * q.splat(sigma2);
    let for_v = u * q.mul_add(q.splat(-4.0 * (gamma * gamma)), q.lit(3.0));
    let v = Root { twice_re: for_v - u, norm: u * u };
    let Remainder { a, b } = v.descend(v.start(SERIES[terms - 1], SERIES[terms - 2]), &SERIES[..terms - 2]);
    let sum = a.mul_add(for_v, b).mul_add(q * q.splat(area * gamma), sum);
    let Some(mixing) = mixing else { return sum };
    a.mul_add(v.twice_re - u, b).mul_add((delta * q) * q.splat(area * mixing), sum)
}

/// Re(A·F − B·F′ + C·F″) at u = δ + iγ, where F = −i√π·w(u/σ)/σ. With s = 1/u, v = σ²s² and aₘ = √π·cₘ,
///
/// ```text
/// F = s·(1 + vQ/2)      F′ = −s²·Q      F″ = s³·P      Q = Σ (2m + 1)·aₘvᵐ      P = Σ (2m + 1)(2m + 2)·aₘvᵐ
/// ```
#[inline(always)]
pub fn derivative<L: Lanes<Element = f64>>(u: Complex<L>, sigma2: L, [a, b, c]: [Complex<L>; 3], terms: usize) -> L {
    const FACTORS: [[f64; 2]; SERIES.len()] = {
        let (mut factors, mut m) = ([[0.0; 2]; SERIES.len()], 0);
        while m < factors.len() {
            let for_q = (2 * m + 1) as f64 * SERIES[m] * SQRT_PI;
            (factors[m], m) = ([for_q, (2 * m + 2) as f64 * for_q], m + 1);
        }
        factors
    };
    let s = u.inverse_times(sigma2.lit(1.0));
    let v = (s * s).scale(sigma2);
    let (root, [next, top]) =
        (Root { twice_re: v.re + v.re, norm: v.norm() }, [FACTORS[terms - 2], FACTORS[terms - 1]]);
    let (mut q, mut p) = (root.start(top[0], next[0]), root.start(top[1], next[1]));
    for &[for_q, for_p] in FACTORS[..terms - 2].iter().rev() {
        (q, p) = (root.step(q, for_q), root.step(p, for_p));
    }
    let (q, p) = (Complex::new(v.re.mul_add(q.a, q.b), v.im * q.a), Complex::new(v.re.mul_add(p.a, p.b), v.im * p.a));
    let slopes = s.mul_add(a.scale(sigma2 * sigma2.lit(0.5)), b).mul_add(q, (s * c) * p);
    (s * s.mul_add(slopes, a)).re
}
