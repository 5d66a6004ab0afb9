//! One line near its centre, by the sums over [poles](super::poles). All that depends on y is found once, which leaves
//!
//! ```text
//! V + mixing·L = Σ [α·x² + β + x·(α′·x² + β′)] / [(x² + Y² − t²)² + 4t²Y²]
//! ```
//!
//! A line has one y, so it can take the fewest pairs that hold there.

use super::poles::{CONSTANTS, ROOM};
use super::tables::poles::BY_DIGITS;
use super::tier::FEWEST_DIGITS;
use crate::lanes::{Lanes, Vector};

/// Beyond this y or this mixing, a product of denominators might overflow. No real line with a core has either.
const HIGHEST: f64 = 64.0;
const GREATEST_MIXING: f64 = 1e30;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Row {
    /// For each pair: Y² − t², 4t²Y², α, β, α′ and β′.
    constants: [[f64; ROOM]; 6],
    pub pairs: usize,
    pub has_mixing: bool,
    pub over_sigma: f64,
    height: f64,
}

impl Row {
    /// Makes this the line `area`·(V + mixing·L)/σ, if some sum holds at its y and this many digits.
    #[inline(always)]
    pub fn set<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        [sigma, gamma, area, mixing]: [f64; 4],
        digits: usize,
    ) -> bool {
        let Some(sums) = BY_DIGITS.get(digits - FEWEST_DIGITS) else { return false };
        let (over_sigma, mut too_high) = (1.0 / sigma, 0);
        for sum in sums {
            too_high += usize::from(gamma < sum.lowest * sigma);
        }
        let Some(sum) = sums.get(too_high).filter(|_| gamma < HIGHEST * sigma && mixing.abs() < GREATEST_MIXING) else {
            return false;
        };
        (self.pairs, self.has_mixing) = (sum.pairs, mixing != 0.0);
        (self.over_sigma, self.height) = (over_sigma, area * over_sigma);
        for at in (0..ROOM).step_by(V::LEN) {
            let mut constants = [vector; CONSTANTS];
            for (constant, all) in constants.iter_mut().zip(&sum.constants) {
                *constant = vector.load(&all[at..]);
            }
            let ([d, t2, minus_4t2, two_a, two_bt, four_bt, minus_4at2], mixing) = (constants, vector.splat(mixing));
            let big_y = vector.splat(gamma * over_sigma) + d;
            let (y2, even) = (big_y * big_y, big_y.mul_add(two_a, two_bt));
            let odd = (y2 + t2).mul_add(two_a, big_y.mul_add(four_bt, minus_4at2));
            let own = [y2 - t2, -minus_4t2 * y2, even - four_bt, even * (y2 + t2), two_a * mixing, odd * mixing];
            for (constant, all) in own.into_iter().zip(&mut self.constants) {
                constant.store(&mut all[at..]);
            }
        }
        true
    }

    /// The caller names the row's own `pairs` and `has_mixing`, so that a loop can have a copy for each.
    #[inline(always)]
    pub fn at<L: Lanes<Element = f64>>(&self, x: L, pairs: usize, has_mixing: bool) -> L {
        let ([shift, floor, alpha, beta, odd_alpha, odd_beta], x2) = (&self.constants, x.square());
        let (mut top, mut bottom) = (x, x);
        for pair in 0..pairs.min(ROOM) {
            let (shifted, mut own) = (x2 + x.splat(shift[pair]), x2.mul_add(x.splat(alpha[pair]), x.splat(beta[pair])));
            if has_mixing {
                own = x2.mul_add(x.splat(odd_alpha[pair]), x.splat(odd_beta[pair])).mul_add(x, own);
            }
            let d = shifted.mul_add(shifted, x.splat(floor[pair]));
            (top, bottom) = if pair == 0 { (own, d) } else { (top.mul_add(d, own * bottom), bottom * d) };
        }
        top / bottom * x.splat(self.height)
    }
}
