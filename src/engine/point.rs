//! A formula at one point.

use super::formula::{self, Formula};
use super::regions;
use crate::kernels::tier::{Tier, Tiered};
use crate::lanes::backend::{self, Job};
use crate::lanes::{Element, Hardware, Vector, traps};

/// Any formula. If it scales its argument, the caller must mask traps where that could overflow.
pub fn evaluate<F: Formula<N>, T: Tiered, const N: usize>(formula: F, re: T, im: T, digits: usize) -> [T; N] {
    struct Point<F, T: 'static, const N: usize>(F, T, T, &'static Tier<T>);

    impl<F: Formula<N>, T: Element, const N: usize> Job<T> for &Point<F, T, N> {
        type Output = [T; N];

        #[inline(always)]
        fn run<V, L>(self, _: V) -> [T; N]
        where
            V: Vector<Element = T>,
            L: Hardware<Element = T, Mask = bool> + From<T> + Into<T>,
        {
            let &Point(formula, re, im, tier) = self;
            match in_one_lane::<F, L, N>(formula, re.into(), im.into(), tier) {
                Some(results) => numbers(results),
                None => formula::exotic(formula, re, im, tier.digits),
            }
        }
    }

    let quiet = re.is_below(T::RANGE.huge) && im.is_below(T::RANGE.huge);
    traps::masked_unless(quiet, || backend::run(&Point(formula, re, im, T::tier(digits))))
}

/// The formula in the lane type `L`, or `None` if the point is exotic. This raises no flag while |z|² is finite.
#[inline(always)]
fn in_one_lane<F, L, const N: usize>(formula: F, re: L, im: L, tier: &Tier<L::Element>) -> Option<[L; N]>
where
    F: Formula<N>,
    L: Hardware<Mask = bool>,
{
    let (x, y) = formula.argument(re, im);
    if formula.is_exotic(re, im) == Some(true) || regions::is_exotic(x, y, tier, F::WITH_GAUSSIAN) == Some(true) {
        return None;
    }
    Some(formula::evaluate(formula, re, im, tier))
}

/// The numbers in single lanes.
#[inline(always)]
pub fn numbers<L: Hardware + Into<L::Element>, const N: usize>(lanes: [L; N]) -> [L::Element; N] {
    let mut numbers = [lanes[0].into(); N];
    for k in 0..N {
        numbers[k] = lanes[k].into();
    }
    numbers
}
