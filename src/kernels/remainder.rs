//! A real polynomial at a complex point, for two FMAs a coefficient.
//!
//! s is a root of s² − 2·Re(s)·s + |s|², so p(s) = a·s + b, the remainder of p on division by that
//! quadratic (Knuth, The Art of Computer Programming, §4.6.4). Then Im p(s) = a·Im s: the factor
//! Im s stays outside the sum, and a small imaginary part keeps its relative accuracy.

use crate::lanes::Lanes;

/// The point s, as the two numbers that the recurrence needs.
#[derive(Clone, Copy)]
pub struct Root<L> {
    pub twice_re: L,
    pub norm: L,
}

/// The value a·s + b.
#[derive(Clone, Copy)]
pub struct Remainder<L> {
    pub a: L,
    pub b: L,
}

impl<L: Lanes> Root<L> {
    /// a·s + b, from the top two coefficients.
    #[inline(always)]
    pub fn start(self, a: L::Element, b: L::Element) -> Remainder<L> {
        Remainder { a: self.norm.splat(a), b: self.norm.splat(b) }
    }

    /// s·p + c.
    #[inline(always)]
    pub fn step(self, p: Remainder<L>, c: L::Element) -> Remainder<L> {
        self.step_in_lanes(p, p.a.splat(c))
    }

    /// The same, where each lane has a polynomial of its own.
    #[inline(always)]
    pub fn step_in_lanes(self, p: Remainder<L>, c: L) -> Remainder<L> {
        Remainder { a: self.twice_re.mul_add(p.a, p.b), b: (-self.norm).mul_add(p.a, c) }
    }

    /// Goes on from `p` through the ascending `coefficients` below it.
    #[inline(always)]
    pub fn descend(self, mut p: Remainder<L>, coefficients: &[L::Element]) -> Remainder<L> {
        // An FMA overwrites an operand, so a step swaps the registers of a and b. Two steps need no copies.
        let (odd, twos) = coefficients.as_rchunks();
        for &[low, high] in twos.iter().rev() {
            p = self.step(self.step(p, high), low);
        }
        if let [c] = odd {
            p = self.step(p, *c);
        }
        p
    }
}
