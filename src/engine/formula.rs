//! Functions built on w, and their values at exotic arguments.

use super::regions;
use crate::kernels::{Number, tables::Tiered, tier::Tier};
use crate::lanes::{Element, Extended, Lanes, traps};

/// A function of `M` reals that needs w at one point. It is given the first `N` of V, L, ∂V/∂x and ∂V/∂y there,
/// and has `N` results.
pub trait Formula<const M: usize, const N: usize>: Copy {
    /// If false, the formula is given only the smooth part of w, without the Gaussian exp(−z²).
    const WITH_GAUSSIAN: bool = true;

    /// Whether simple points stream past the block. That takes more code, and saves little time if `results` has much to do.
    const STREAMS: bool = true;

    /// Whether the formula is quiet at simple points whose arguments are [moderate](regions::MODERATE).
    const QUIET: bool = false;

    /// Up to this many points, scalar calls are quicker than a vector.
    const FEW: usize = 2;

    /// The z at which w is wanted.
    fn argument<L: Lanes>(self, arguments: [L; M]) -> (L, L);

    /// The results, given w there.
    fn results<L: Number>(self, arguments: [L; M], w: [L; N], tier: &Tier<L::Element>) -> [L; N];

    /// Lanes where `argument` or `results` needs more range than the hardware has.
    #[inline(always)]
    fn is_exotic<L: Lanes>(self, _arguments: [L; M]) -> Option<L::Mask> {
        None
    }

    /// The results at a special argument, or `None` at any other. Every infinite or NaN argument must be special.
    /// `max` is the largest number of the caller's format.
    fn special(self, arguments: [f64; M], max: f64) -> Option<[f64; N]>;

    /// Whether the arguments are in the function's domain. If so, a result that is not finite is reported as an overflow.
    fn is_defined(self, arguments: [f64; M]) -> bool {
        !arguments.into_iter().any(Element::is_nan)
    }
}

/// The formula at any argument, slowly, in [`Extended`] numbers. No other route gives a result that overflows.
#[cold]
#[inline(never)]
pub fn exotic<F: Formula<M, N>, T: Element, const M: usize, const N: usize>(
    formula: F,
    arguments: [T; M],
    digits: usize,
) -> [T; N] {
    #[inline(never)]
    fn in_double<F: Formula<M, N>, const M: usize, const N: usize>(
        formula: F,
        arguments: [f64; M],
        digits: usize,
        max: f64,
    ) -> [f64; N] {
        formula.special(arguments, max).unwrap_or_else(|| {
            let (arguments, tier) = (arguments.map(Extended::from), f64::tier(digits));
            let (x, y) = formula.argument(arguments);
            formula
                .results(arguments, regions::evaluate_extended(x, y, tier, F::WITH_GAUSSIAN), tier)
                .map(Extended::to_f64)
        })
    }
    traps::masked(|| in_double(formula, arguments.map(T::to_f64), digits, T::MAX).map(T::from_f64))
}
