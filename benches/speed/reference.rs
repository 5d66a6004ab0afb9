//! w in double-double arithmetic, by formulas that no contestant shares: the truth for the error columns.

use num_complex::Complex64;

use crate::double_double::{Real, Wide};

/// 2/√π.
const TWO_OVER_SQRT_PI: Real = Real(std::f64::consts::FRAC_2_SQRT_PI, 1.533_545_961_316_588e-17);

/// w for y ≥ 1e-20, to about 1e-16 in each part.
pub fn w(z: Complex64) -> Complex64 {
    let (wide, one, factor) = (Wide::from(z), Wide::from(Complex64::ONE), Wide(0.0.into(), TWO_OVER_SQRT_PI));
    let w = if z.im < 2.0 && z.re.abs() < 10.0 {
        // (1 + i·erfi z)/exp(z²), both from the series Σ z²ⁿ/n!.
        let (z2, mut term, mut exp, mut integral) = (wide * wide, one, one, one);
        for n in (1..40 + (2.5 * z.norm_sqr()) as u32).map(f64::from) {
            term = (term * z2).scale(Real::from(n).recip());
            exp = exp + term;
            integral = integral + term.scale(Real::from(2.0 * n + 1.0).recip());
        }
        (one + factor * wide * integral) * exp.recip()
    } else {
        // The Laplace continued fraction.
        let depth = if z.norm_sqr() < 100.0 { 120 } else { 24 };
        let fraction = (1..=depth).rev().fold(wide, |tail, k| wide + tail.recip().scale((-0.5 * f64::from(k)).into()));
        factor.scale(0.5.into()) * fraction.recip()
    };
    Complex64::new(w.0.0, w.1.0)
}

/// The relative errors in V and L.
pub fn errors(got: Complex64, truth: Complex64) -> [f64; 2] {
    [(got.re, truth.re), (got.im, truth.im)].map(|(got, truth)| {
        let error = if got == truth { 0.0 } else { ((got - truth) / truth).abs() };
        if error.is_nan() { f64::INFINITY } else { error }
    })
}

/// Stops the benchmark unless the reference agrees with the table that Arb computed for the tests.
pub fn verify() {
    let mut checked = 0;
    for line in include_str!("../../tests/data/w_double.txt").lines().filter(|line| !line.starts_with('#')) {
        let numbers: Vec<f64> = line.split(' ').map(|word| word.parse().expect("a number")).collect();
        let (z, truth) = (Complex64::new(numbers[0], numbers[1]), Complex64::new(numbers[2], numbers[3]));
        if z.im >= 1e-20 && z.norm() < 1e6 && z.re.abs() > 1e-100 {
            assert!(errors(w(z), truth).iter().all(|&error| error < 5e-16), "reference at {z}: {} for {truth}", w(z));
            checked += 1;
        }
    }
    assert!(checked > 500, "the table has only {checked} points in the reference's range");
}
