//! Four digits: Humlíček's w4 (JQSRT 27, 437, 1982) as reformed by Zaghloul (2015), for x, y ≥ 0.
//!
//! With s = |x| + y, t = −iz and u = t², the first region that matches applies. The reform is the
//! condition on y in region II, whose formula lacks the Gaussian that V tends to on the real axis.
//!
//! The worst error found is 0.96ε, at z = −3.992704840733859 + 0.6025774458770992i.

use num_complex::Complex64;

use super::FRAC_1_SQRT_PI;

/// Region I is s from here on. It lacks the Gaussian too, which the caller adds.
pub const OUTER_BORDER: f64 = 15.0;

// The coefficients as published, in ascending order.
const P3: [f64; 5] = [16.4955, 20.20933, 11.96482, 3.778987, 0.5642236];
const Q3: [f64; 6] = [16.4955, 38.82363, 39.27121, 21.69274, 6.699398, 1.0];
const P4: [f64; 7] = [36183.31, -3321.99, 1540.787, -219.031, 35.7668, -1.320522, 0.56419];
const Q4: [f64; 8] = [32066.6, -24322.84, 9022.228, -2186.181, 364.2191, -61.57037, 1.841439, -1.0];

fn polynomial(coefficients: &[f64], at: Complex64) -> Complex64 {
    coefficients.iter().rev().map(Complex64::from).reduce(|sum, c| sum * at + c.re).unwrap_or_default()
}

pub fn w(x: f64, y: f64) -> Complex64 {
    let (s, t) = (x + y, Complex64::new(y, -x));
    let u = t * t;
    if s >= OUTER_BORDER {
        t * FRAC_1_SQRT_PI / (u + 0.5)
    } else if s >= 5.5 && y * y > 1e-12 {
        t * (u + 2.5) * FRAC_1_SQRT_PI / (u * (u + 3.0) + 0.75)
    } else if y >= 0.195 * x - 0.176 {
        polynomial(&P3, t) / polynomial(&Q3, t)
    } else {
        let (sin, cos) = libm::sincos(u.im);
        Complex64::new(cos, sin) * libm::exp(u.re) - t * polynomial(&P4, u) / polynomial(&Q4, u)
    }
}
