//! A complex number in each lane.

use std::ops::{Add, Mul, Sub};

use super::Lanes;

#[derive(Clone, Copy)]
pub struct Complex<L> {
    pub re: L,
    pub im: L,
}

impl<L: Lanes> Complex<L> {
    #[inline(always)]
    pub fn new(re: L, im: L) -> Self {
        Self { re, im }
    }

    #[inline(always)]
    pub fn real(re: L) -> Self {
        Self::new(re, re.lit(0.0))
    }

    /// `value` in every lane of the kind of `lanes`.
    #[inline(always)]
    pub fn splat(lanes: L, value: Complex<L::Element>) -> Self {
        Self::new(lanes.splat(value.re), lanes.splat(value.im))
    }

    #[inline(always)]
    pub fn select(mask: L::Mask, yes: Self, no: Self) -> Self {
        Self::new(L::select(mask, yes.re, no.re), L::select(mask, yes.im, no.im))
    }

    /// |self|².
    #[inline(always)]
    pub fn norm(self) -> L {
        self.re.mul_add(self.re, self.im * self.im)
    }

    #[inline(always)]
    pub fn scale(self, factor: L) -> Self {
        Self::new(self.re * factor, self.im * factor)
    }

    /// `self`·`factor` + `sum`, for a real factor.
    #[inline(always)]
    pub fn scale_add(self, factor: L, sum: Self) -> Self {
        Self::new(self.re.mul_add(factor, sum.re), self.im.mul_add(factor, sum.im))
    }

    #[inline(always)]
    pub fn add_real(self, term: L) -> Self {
        Self::new(self.re + term, self.im)
    }

    #[inline(always)]
    pub fn mul_add(self, factor: Self, sum: Self) -> Self {
        let re = self.re.mul_add(factor.re, (-self.im).mul_add(factor.im, sum.re));
        Self::new(re, self.re.mul_add(factor.im, self.im.mul_add(factor.re, sum.im)))
    }

    #[inline(always)]
    pub fn conjugate(self) -> Self {
        Self::new(self.re, -self.im)
    }

    /// `numerator`/`self`, for a real numerator.
    #[inline(always)]
    pub fn inverse_times(self, numerator: L) -> Self {
        self.conjugate().scale(numerator / self.norm())
    }

    /// The principal root, and |self|. On the cut, the sign of a zero picks the side.
    #[inline(always)]
    pub fn sqrt(self) -> (Self, L) {
        let (size, half) = (self.norm().sqrt(), self.re.lit(0.5));
        let major = ((size + self.re.abs()) * half).sqrt();
        let minor = Self::quotient_or_zero(self.im * half, major);
        let on_left = self.re.lt(half.lit(0.0));
        (Self::select(on_left, Self::new(minor.abs(), major.times_sign(self.im)), Self::new(major, minor)), size)
    }

    #[inline(always)]
    fn quotient_or_zero(numerator: L, denominator: L) -> L {
        numerator / L::select(denominator.lit(0.0).lt(denominator), denominator, denominator.lit(1.0))
    }
}

impl<L: Lanes> Add for Complex<L> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.re + other.re, self.im + other.im)
    }
}

impl<L: Lanes> Sub for Complex<L> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(self.re - other.re, self.im - other.im)
    }
}

impl<L: Lanes> Mul for Complex<L> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::new(self.re.mul_add(other.re, -(self.im * other.im)), self.re.mul_add(other.im, self.im * other.re))
    }
}
