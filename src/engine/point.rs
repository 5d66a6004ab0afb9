//! A formula at one point.

use super::formula::{self, Formula};
use super::regions;
use crate::kernels::{tables::Tiered, tier::Tier};
use crate::lanes::backend::{self, Job};
use crate::lanes::{Element, Mask, Vector, traps};

/// The formula's results at one point. Traps are masked here only for huge arguments. So if the formula's own step to z
/// can overflow at smaller ones, the caller must mask traps for those.
#[inline(always)]
pub fn evaluate<F, T, const M: usize, const N: usize>(formula: F, arguments: [T; M], digits: usize) -> [T; N]
where
    F: Formula<M, N>,
    T: Tiered,
{
    let quiet = arguments.iter().all(|argument| argument.is_below(T::RANGE.huge));
    let point = Point(formula, arguments, T::tier(digits));
    traps::masked_unless(quiet, || backend::run_on_one_lane(&point))
}

struct Point<F, T: 'static, const M: usize, const N: usize>(F, [T; M], &'static Tier<T>);

impl<F: Formula<M, N>, T: Element, const M: usize, const N: usize> Job<T> for &Point<F, T, M, N> {
    type Output = [T; N];

    #[inline(always)]
    fn run<L: Vector<Element = T>>(self, token: L::Token) -> [T; N] {
        L::enable(
            token,
            #[inline(always)]
            |lane| self.in_lane(lane),
        )
    }
}

impl<F: Formula<M, N>, T: Element, const M: usize, const N: usize> Point<F, T, M, N> {
    /// This is quiet while |z|² is finite.
    #[inline(always)]
    fn in_lane<L: Vector<Element = T>>(&self, lane: L) -> [T; N] {
        let (&Point(formula, ref numbers, tier), mut arguments) = (self, [lane; M]);
        for k in 0..M {
            arguments[k] = lane.splat(numbers[k]);
        }
        if !formula.is_exotic(arguments).is_some_and(Mask::any) {
            let (x, y) = formula.argument(arguments);
            if !regions::is_exotic::<L, N>(x, y, tier, F::WITH_GAUSSIAN).is_some_and(Mask::any) {
                return first_lanes(formula.results(arguments, regions::evaluate(x, y, tier, F::WITH_GAUSSIAN), tier));
            }
        }
        formula::exotic(formula, *numbers, tier.digits)
    }
}

/// The number in the first lane of each vector.
#[inline(always)]
pub fn first_lanes<L: Vector, const N: usize>(lanes: [L; N]) -> [L::Element; N] {
    let mut numbers = [Element::from_f64(0.0); N];
    for k in 0..N {
        lanes[k].store(std::slice::from_mut(&mut numbers[k]));
    }
    numbers
}
