//! A formula at one point.

use super::formula::{self, Formula};
use super::regions;
use crate::kernels::tier::{Tier, Tiered};
use crate::lanes::backend::{self, Job};
use crate::lanes::{Element, Hardware, Vector};

/// Any formula, with traps masked around it.
pub fn evaluate<F: Formula<N>, T: Tiered, const N: usize>(formula: F, re: T, im: T, digits: usize) -> [T; N] {
    struct Point<F, T: 'static, const N: usize>(F, T, T, &'static Tier<T>);

    impl<F: Formula<N>, T: Element, const N: usize> Job<T> for Point<F, T, N> {
        type Output = [T; N];

        #[inline(always)]
        fn run<V, L>(self, _: V) -> [T; N]
        where
            V: Vector<Element = T>,
            L: Hardware<Element = T, Mask = bool> + From<T> + Into<T>,
        {
            let Self(formula, re, im, tier) = self;
            match in_one_lane::<F, L, N>(formula, re, im, tier) {
                Some(results) => results,
                None => formula::exotic(formula, re, im, tier.digits),
            }
        }
    }

    backend::run(Point(formula, re, im, T::tier(digits)))
}

/// The formula in the lane type `L`, or `None` if the point is exotic.
/// For w itself this raises no flag as long as |z|² is finite.
#[inline(always)]
pub fn in_one_lane<F, L, const N: usize>(
    formula: F,
    re: L::Element,
    im: L::Element,
    tier: &Tier<L::Element>,
) -> Option<[L::Element; N]>
where
    F: Formula<N>,
    L: Hardware<Mask = bool> + From<L::Element> + Into<L::Element>,
{
    let (a, b) = (L::from(re), L::from(im));
    let (x, y) = formula.argument(a, b);
    let values = if formula.is_exotic(a, b) == Some(true) {
        return None;
    } else if F::WITH_GAUSSIAN && regions::is_far(x, y, tier) {
        formula.finish(a, b, regions::evaluate_far(x, y, tier), tier)
    } else if regions::is_exotic(x, y, tier, F::WITH_GAUSSIAN) == Some(true) {
        return None;
    } else {
        formula::evaluate(formula, a, b, tier)
    };
    let mut results = [re; N];
    for k in 0..N {
        results[k] = values[k].into();
    }
    Some(results)
}
