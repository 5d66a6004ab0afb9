//! V and L as a sum over a few mirrored pairs of poles below the real axis.
//!
//! ```text
//! w(z) = i·Σ (a + ib)/(z − t + id) + (a − ib)/(z + t + id)
//! ```
//!
//! With Y = y + d, S = x² + t² + Y² and D = S² − 4t²x², that is
//!
//! ```text
//! V = Σ [(2aY + 2bt)·S − 4bt·x²] / D        L = x·Σ [2aS + 4btY − 4at²] / D
//! ```
//!
//! One formula, with no exponential, so covers the core and the near wings of a line. It cannot follow the Gaussian
//! down to the real axis, so each fit has a lowest y. Its terms cancel there, and need double precision.
//!
//! The even pairs go over one denominator and the odd pairs over another. An array has a point in each lane, and a
//! scalar call a pair in each. Both take the same steps in the same order, so their bits agree.

use super::four::numbers;
use crate::lanes::{Lanes, Vector};

/// The poles and residues of one fit.
pub struct PoleSum {
    /// It holds from this y.
    pub lowest: f64,
    /// Four or six, but for those that only a [fraction](super::fraction) takes.
    pub pairs: usize,
    /// For each pair: d, t², −4t², 2a, 2bt, 4bt and −4at².
    pub constants: [[f64; ROOM]; CONSTANTS],
}

pub const CONSTANTS: usize = 7;
/// The pairs, and zeros to fill a register.
pub const ROOM: usize = 8;

impl PoleSum {
    /// From the t, d, a and b of each pair.
    pub const fn new(lowest: f64, pairs: &[[f64; 4]]) -> Self {
        assert!(pairs.len() <= 6);
        let (mut constants, mut j) = ([[0.0; ROOM]; CONSTANTS], 0);
        while j < pairs.len() * CONSTANTS {
            let (pair, k) = (j / CONSTANTS, j % CONSTANTS);
            let [t, d, a, b] = pairs[pair];
            constants[k][pair] = [d, t * t, -4.0 * t * t, 2.0 * a, 2.0 * b * t, 4.0 * b * t, -4.0 * a * t * t][k];
            j += 1;
        }
        Self { lowest, pairs: pairs.len(), constants }
    }

    /// V and L, with a point in each lane.
    #[inline(always)]
    pub fn in_lanes<L: Lanes<Element = f64>>(&self, x: L, y: L) -> [L; 2] {
        let x2 = x.square();
        let ([even_v, even_l], [odd_v, odd_l]) = (self.every_other(0, x2, y), self.every_other(1, x2, y));
        [even_v + odd_v, x * (even_l + odd_l)]
    }

    #[inline(always)]
    fn every_other<L: Lanes<Element = f64>>(&self, start: usize, x2: L, y: L) -> [L; 2] {
        let mut sum = self.one_pair(start, x2, y).add(self.one_pair(start + 2, x2, y));
        if self.pairs > 4 {
            sum = sum.add(self.one_pair(start + 4, x2, y));
        }
        sum.quotients()
    }

    #[inline(always)]
    fn one_pair<L: Lanes<Element = f64>>(&self, pair: usize, x2: L, y: L) -> Ratios<L> {
        Ratios::of_pair(self.of_pair(y, pair), x2, y)
    }

    /// The constants of one pair, in every lane.
    #[inline(always)]
    pub fn of_pair<L: Lanes<Element = f64>>(&self, lanes: L, pair: usize) -> [L; CONSTANTS] {
        let mut constants = [lanes; CONSTANTS];
        for (constant, all) in constants.iter_mut().zip(&self.constants) {
            *constant = lanes.splat(all[pair]);
        }
        constants
    }

    /// V and L at one point, with a pair in each of the lanes of `four`.
    #[inline(always)]
    pub fn at<V: Vector<Element = f64>>(&self, four: V, x: f64, y: f64) -> [f64; 2] {
        let (x2, y) = (four.splat(x).square(), four.splat(y));
        let Ratios { v, l, d } = self.four_pairs([0, 1, 2, 3], x2, y);
        // From here on, only the first two lanes count.
        let mut sum = Ratios { v, l, d }.add(Ratios { v: upper_half(v), l: upper_half(l), d: upper_half(d) });
        if self.pairs > 4 {
            sum = sum.add(self.four_pairs([4, 5, 4, 5], x2, y));
        }
        let [v, l] = sum.quotients();
        let ([even_v, odd_v, ..], [even_l, odd_l, ..]) = (numbers(v), numbers(l));
        [even_v + odd_v, x * (even_l + odd_l)]
    }

    #[inline(always)]
    fn four_pairs<V: Vector<Element = f64>>(&self, [a, b, c, d]: [usize; 4], x2: V, y: V) -> Ratios<V> {
        let mut constants = [y; CONSTANTS];
        for (constant, all) in constants.iter_mut().zip(&self.constants) {
            *constant = y.load(&[all[a], all[b], all[c], all[d]]);
        }
        Ratios::of_pair(constants, x2, y)
    }
}

/// The last two lanes, twice.
#[inline(always)]
pub fn upper_half<V: Vector<Element = f64>>(four: V) -> V {
    let [_, _, c, d] = numbers(four);
    four.load(&[c, d, c, d])
}

/// Parts of V and of L/x, over one denominator.
#[derive(Clone, Copy)]
struct Ratios<L> {
    v: L,
    l: L,
    d: L,
}

impl<L: Lanes> Ratios<L> {
    #[inline(always)]
    fn of_pair([d, t2, minus_4t2, two_a, two_bt, four_bt, minus_4at2]: [L; CONSTANTS], x2: L, y: L) -> Self {
        let big_y = y + d;
        let s = big_y.mul_add(big_y, x2 + t2);
        Self {
            v: big_y.mul_add(two_a, two_bt).mul_add(s, -(four_bt * x2)),
            l: s.mul_add(two_a, big_y.mul_add(four_bt, minus_4at2)),
            d: s.mul_add(s, minus_4t2 * x2),
        }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let Self { v, l, d } = self;
        Self { v: v.mul_add(other.d, other.v * d), l: l.mul_add(other.d, other.l * d), d: d * other.d }
    }

    #[inline(always)]
    fn quotients(self) -> [L; 2] {
        let over_d = self.d.lit(1.0) / self.d;
        [self.v * over_d, self.l * over_d]
    }
}
