//! Numbers of 32 digits, as the sum of two doubles.
//!
//! The crates for this turn on a feature of `num-traits`, which makes Cargo compile the library twice.

use std::ops::{Add, Mul, Neg};

use num_complex::Complex64;

#[derive(Clone, Copy)]
pub struct Real(pub f64, pub f64);

fn two_sum(a: f64, b: f64) -> Real {
    let sum = a + b;
    Real(sum, (a - (sum - (sum - a))) + (b - (sum - a)))
}

impl From<f64> for Real {
    fn from(value: f64) -> Self {
        Self(value, 0.0)
    }
}

impl Neg for Real {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Add for Real {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let Self(sum, error) = two_sum(self.0, other.0);
        two_sum(sum, error + self.1 + other.1)
    }
}

impl Mul for Real {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let product = self.0 * other.0;
        two_sum(product, self.0.mul_add(other.0, -product) + self.0 * other.1 + self.1 * other.0)
    }
}

impl Real {
    /// By one step of Newton's method.
    pub fn recip(self) -> Self {
        let guess = Self::from(self.0.recip());
        guess * (Self::from(2.0) + -(self * guess))
    }
}

/// A complex number.
#[derive(Clone, Copy)]
pub struct Wide(pub Real, pub Real);

impl From<Complex64> for Wide {
    fn from(z: Complex64) -> Self {
        Self(z.re.into(), z.im.into())
    }
}

impl Add for Wide {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Mul for Wide {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 + -(self.1 * other.1), self.0 * other.1 + self.1 * other.0)
    }
}

impl Wide {
    pub fn scale(self, factor: Real) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }

    pub fn recip(self) -> Self {
        Self(self.0, -self.1).scale((self.0 * self.0 + self.1 * self.1).recip())
    }
}
