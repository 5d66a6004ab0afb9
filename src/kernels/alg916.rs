//! Algorithm 916 as revised (Zaghloul and Ali, ACM TOMS 38, 2011; Zaghloul, ACM TOMS 42, 2016), for x, y ≥ 0.
//!
//! With c = 2a/π, E = exp(−x²), Dₙ = a²n² + y² and sums over n ≥ 1:
//!
//! ```text
//! Σ1 = Σ exp(−a²n² − x²)/Dₙ    Σ2 = Σ exp(−(an + x)²)/Dₙ    Σ3 = Σ exp(−(an − x)²)/Dₙ
//! Σ4, Σ5 = Σ2, Σ3 with each term multiplied by an
//!
//! V = E·erfcx(y)·cos 2xy + cE·sin²(xy)/y + cy·(−Σ1·cos 2xy + (Σ2 + Σ3)/2)
//! L = sin 2xy·(−E·erfcx(y) + cE/(2y) + cy·Σ1) + c·(Σ5 − Σ4)/2
//! ```
//!
//! Each sum takes a fixed number of terms. No loop holds an exponential: exp(−a²n²) is a table, and
//! the other factor is a running product.
//!
//! The worst error found is 1.00ε, at z = 28.460498943153542 + 9.712052203910234e-10i with 8 digits. Its bound is 2ε.

use std::f64::consts::FRAC_2_PI;

use num_complex::Complex64;

use super::tables::weights::{DOUBLE, SINGLE};
use super::tier::{FEWEST_DIGITS, MOST_DIGITS};
use super::{FRAC_1_SQRT_PI, exponential, humlicek, real_axis};
use crate::lanes::Scalar;

/// Table 1 of the 2016 paper, from the fewest digits to the most: the border |z|² and the number of cycles.
const TABLE_1: [(f64, usize); MOST_DIGITS - FEWEST_DIGITS + 1] = [
    (107.0, 7),
    (110.0, 8),
    (180.0, 9),
    (380.0, 9),
    (810.0, 10),
    (1.75e3, 10),
    (3.80e3, 11),
    (8.20e3, 11),
    (1.75e4, 12),
    (3.80e4, 13),
];

/// √(−ln R_min): beyond this exp(−x²) is not a normal number.
const GAUSSIAN_END: f64 = 26.615_717_509_251_26;

/// The constants that the digits and the precision decide.
pub struct Scheme {
    digits: usize,
    border: f64,
    a: f64,
    /// exp(−a²n²) for n from 0 to the number of cycles.
    weights: &'static [f64],
}

impl Scheme {
    pub fn new(digits: usize, single: bool) -> Self {
        let (border, cycles) = TABLE_1[digits - FEWEST_DIGITS];
        // The published 5 cycles for 5 digits in single precision leave an error of 5e-5 near x = 4.2.
        let ((a, weights), cycles) = if single { (SINGLE, 6) } else { (DOUBLE, cycles) };
        Self { digits, border, a, weights: &weights[..=cycles] }
    }

    /// w for |z| below 1e40.
    pub fn w(&self, x: f64, y: f64) -> Complex64 {
        if x == 0.0 {
            return erfcx(y).into();
        }
        if self.digits == FEWEST_DIGITS {
            let w = humlicek::w(x, y);
            return if x + y >= humlicek::OUTER_BORDER { w + lost_gaussian(x, y) } else { w };
        }
        if x * x + y * y >= self.border { third_convergent(x, y) + lost_gaussian(x, y) } else { self.sums(x, y) }
    }

    fn sums(&self, x: f64, y: f64) -> Complex64 {
        let c = FRAC_2_PI * self.a;
        let (sum3, sum5) = self.sums_about_x(x, y);
        if x >= GAUSSIAN_END {
            return Complex64::new(c * y * sum3 / 2.0, c * sum5 / 2.0);
        }
        let e = exponential::modulus(x, 0.0).to_f64();
        let [sum1, sum2, sum4] = self.sums_from_one(x, y).map(|sum| e * sum);
        let (sin, cos) = libm::sincos(x * y);
        let (sinc, cos_2xy) = (if x * y < 1e-9 { 1.0 } else { sin / (x * y) }, 1.0 - 2.0 * sin * sin);
        let e_erfcx = e * erfcx(y);

        let v = e_erfcx * cos_2xy + c * e * x * sin * sinc + c * y * ((sum2 + sum3) / 2.0 - sum1 * cos_2xy);
        // L/x, which stays normal however small x is. From y = 5 on, the bracket is only rounding noise.
        let bracket = if y < 5.0 { sinc * cos * (c * e + 2.0 * y * (c * y * sum1 - e_erfcx)) } else { 0.0 };
        let difference = if x < self.a { e * self.sinh_sum(x, y) } else { (sum5 - sum4) / (2.0 * x) };
        Complex64::new(v, x * (bracket + c * difference))
    }

    /// an and 1/Dₙ.
    fn node(&self, n: usize, y: f64) -> (f64, f64) {
        let an = self.a * n as f64;
        (an, 1.0 / (an * an + y * y))
    }

    /// Σ1, Σ2 and Σ4 without their factor E.
    fn sums_from_one(&self, x: f64, y: f64) -> [f64; 3] {
        let ratio = libm::exp(-2.0 * self.a * x);
        let (mut sum1, mut sum2, mut sum4, mut power) = (0.0, 0.0, 0.0, 1.0);
        for (n, weight) in self.weights.iter().enumerate().skip(1) {
            let (an, over_d) = self.node(n, y);
            power *= ratio;
            sum1 += weight * over_d;
            sum2 += weight * over_d * power;
            sum4 += weight * over_d * power * an;
        }
        [sum1, sum2, sum4]
    }

    /// Σ3 and Σ5, on each side of n₀ = ⌈x/a⌉. With δ = an₀ − x, term n₀ + k has exp(−δ²)·exp(−a²k²)·exp(−2aδ)ᵏ.
    fn sums_about_x(&self, x: f64, y: f64) -> (f64, f64) {
        let n0 = libm::ceil(x / self.a) as usize;
        let delta = self.a * n0 as f64 - x;
        let (peak, ratio) = (libm::exp(-delta * delta), libm::exp(-2.0 * self.a * delta));
        let (mut sum3, mut sum5, mut up, mut down) = (0.0, 0.0, peak, peak);
        let mut add = |n: usize, numerator: f64| {
            let (an, over_d) = self.node(n, y);
            sum3 += numerator * over_d;
            sum5 += numerator * over_d * an;
        };
        for k in 1..self.weights.len() {
            add(n0 + k - 1, self.weights[k - 1] * up);
            up *= ratio;
            down *= ratio.recip();
            if k < n0 {
                add(n0 - k, self.weights[k] * down);
            }
        }
        (sum3, sum5)
    }

    /// (Σ5 − Σ4)/(2xE) = Σ an·exp(−a²n²)·sinh(2anx)/(x·Dₙ), for small x, where the difference cancels.
    fn sinh_sum(&self, x: f64, y: f64) -> f64 {
        let step = 2.0 * self.a * x;
        let (sinh_1, cosh_1) = (if x < 1e-9 { 2.0 * self.a } else { libm::sinh(step) / x }, libm::cosh(step));
        let (mut sum, mut sinh, mut cosh) = (0.0, 0.0, 1.0);
        for (n, weight) in self.weights.iter().enumerate().skip(1) {
            let (an, over_d) = self.node(n, y);
            (sinh, cosh) = (sinh * cosh_1 + cosh * sinh_1, cosh * cosh_1 + x * x * sinh * sinh_1);
            sum += an * weight * sinh * over_d;
        }
        sum
    }
}

fn erfcx(y: f64) -> f64 {
    let (head, tail) = real_axis::erfcx(Scalar::<f64, false>(y), y);
    (head + tail).0
}

/// The third convergent of the Laplace continued fraction: equation 2 of the 2016 paper.
fn third_convergent(x: f64, y: f64) -> Complex64 {
    let z = Complex64::new(x, y);
    Complex64::new(0.0, FRAC_1_SQRT_PI) * (z * z - 1.0) / (z * (z * z - 1.5))
}

/// A convergent has V = 0 on the real axis. Beyond every border, exp(−x²) matters only for y below 1e-30.
fn lost_gaussian(x: f64, y: f64) -> f64 {
    if y < 1e-30 && x < GAUSSIAN_END { exponential::modulus(x, 0.0).to_f64() } else { 0.0 }
}
