//! Functions built on w, and their values at exotic arguments.

use super::regions;
use crate::kernels::Number;
use crate::kernels::tier::{Tier, Tiered};
use crate::lanes::{Element, Extended, Lanes, traps};

/// A function of two reals that takes one value of w. It sees the first `N` of V, L, ∂V/∂x and ∂V/∂y,
/// and has `N` results.
pub trait Formula<const N: usize>: Copy {
    /// If false, the formula sees only the smooth part of w.
    const WITH_GAUSSIAN: bool = true;

    /// Whether a far argument is sure to raise no floating-point flag.
    const QUIET: bool = false;

    /// The z at which w is wanted.
    fn argument<L: Lanes>(self, re: L, im: L) -> (L, L);

    /// The results, given w there.
    fn finish<L: Number>(self, re: L, im: L, w: [L; N], tier: &Tier<L::Element>) -> [L; N];

    /// Lanes where `finish` needs more range than the hardware has.
    #[inline(always)]
    fn is_exotic<L: Lanes>(self, _re: L, _im: L) -> Option<L::Mask> {
        None
    }

    /// The results where no formula applies. It must cover every infinite or NaN argument.
    /// `max` is the largest number of the caller's format.
    fn special(self, re: f64, im: f64, max: f64) -> Option<[f64; N]>;
}

/// The formula on lanes that are not exotic.
#[inline(always)]
pub fn evaluate<F: Formula<N>, L: Number, const N: usize>(formula: F, re: L, im: L, tier: &Tier<L::Element>) -> [L; N] {
    let (x, y) = formula.argument(re, im);
    formula.finish(re, im, regions::evaluate(x, y, tier, F::WITH_GAUSSIAN), tier)
}

/// The formula at any argument, slowly. Only these results can overflow.
#[cold]
#[inline(never)]
pub fn exotic<F: Formula<N>, T: Element, const N: usize>(formula: F, re: T, im: T, digits: usize) -> [T; N] {
    traps::masked(|| {
        let (re, im) = (re.to_f64(), im.to_f64());
        let values = formula.special(re, im, T::MAX).unwrap_or_else(|| {
            evaluate::<F, Extended, N>(formula, re.into(), im.into(), f64::tier(digits)).map(Extended::to_f64)
        });
        values.map(T::from_f64)
    })
}

/// Whether one of `results` overflowed, or lost its phase. A NaN argument is no overflow.
#[inline(always)]
pub fn overflowed<T: Element>(re: T, im: T, results: impl IntoIterator<Item = T>) -> bool {
    results.into_iter().any(|value| !value.is_finite()) && !re.is_nan() && !im.is_nan()
}
