//! A few vectors as one, for sums that should stay in registers.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use super::{Lanes, Mask, Vector};

#[derive(Clone, Copy)]
pub struct Many<V, const R: usize>(pub [V; R]);

/// `$value` for each `$r` below `R`. A closure would not be sure to be inlined.
macro_rules! each {
    ($r:ident => $value:expr) => {{
        let $r = 0;
        let mut all = [$value; R];
        for $r in 1..R {
            all[$r] = $value;
        }
        Many(all)
    }};
}

macro_rules! operators {
    (binary $($name:ident $method:ident),*; unary $($unary:ident $unary_method:ident),*) => {
        $(impl<V: Copy + $name<Output = V>, const R: usize> $name for Many<V, R> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                each!(r => self.0[r].$method(other.0[r]))
            }
        })*
        $(impl<V: Copy + $unary<Output = V>, const R: usize> $unary for Many<V, R> {
            type Output = Self;
            #[inline(always)]
            fn $unary_method(self) -> Self {
                each!(r => self.0[r].$unary_method())
            }
        })*
    };
}
operators!(binary Add add, Sub sub, Mul mul, Div div, BitAnd bitand, BitOr bitor; unary Neg neg, Not not);

impl<M: Mask, const R: usize> Mask for Many<M, R> {
    #[inline(always)]
    fn any(self) -> bool {
        let mut all = self.0[0];
        for r in 1..R {
            all = all | self.0[r];
        }
        all.any()
    }
}

impl<V: Lanes, const R: usize> Lanes for Many<V, R> {
    type Element = V::Element;
    type Mask = Many<V::Mask, R>;

    #[inline(always)]
    fn splat(self, value: V::Element) -> Self {
        Self([self.0[0].splat(value); R])
    }
    #[inline(always)]
    fn mul_add(self, a: Self, b: Self) -> Self {
        each!(r => self.0[r].mul_add(a.0[r], b.0[r]))
    }
    #[inline(always)]
    fn abs(self) -> Self {
        each!(r => self.0[r].abs())
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        each!(r => self.0[r].sqrt())
    }
    #[inline(always)]
    fn times_sign(self, other: Self) -> Self {
        each!(r => self.0[r].times_sign(other.0[r]))
    }
    #[inline(always)]
    fn lt(self, other: Self) -> Self::Mask {
        each!(r => self.0[r].lt(other.0[r]))
    }
    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        each!(r => V::select(mask.0[r], yes.0[r], no.0[r]))
    }
}

impl<V: Vector, const R: usize> Many<V, R> {
    #[inline(always)]
    pub fn load(vector: V, from: &[V::Element]) -> Self {
        let from = &from[..R * V::LEN];
        each!(r => vector.load(&from[r * V::LEN..]))
    }

    #[inline(always)]
    pub fn store(self, to: &mut [V::Element]) {
        let to = &mut to[..R * V::LEN];
        for r in 0..R {
            self.0[r].store(&mut to[r * V::LEN..]);
        }
    }
}

/// Work on a short array, of which [`Many`] vectors are a piece.
pub trait Piecewise<V> {
    /// Does the work for the numbers from `at` on.
    fn piece<const R: usize>(&mut self, vector: V, at: usize);

    /// Covers `len` numbers with pieces of two or three vectors. The last vector may go past them.
    #[inline(always)]
    fn in_pieces(&mut self, vector: V, len: usize)
    where
        V: Vector,
    {
        let (mut at, mut vectors) = (0, len.div_ceil(V::LEN));
        while vectors > 0 {
            let size = if vectors >= 3 && vectors != 4 { 3 } else { 2 };
            if size == 3 {
                self.piece::<3>(vector, at)
            } else {
                self.piece::<2>(vector, at)
            }
            (at, vectors) = (at + size * V::LEN, vectors.saturating_sub(size));
        }
    }
}
