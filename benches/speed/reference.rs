//! w in double-double arithmetic, by formulas that no contestant shares: the truth for the error columns.

use num_complex::{Complex, Complex64};
use twofloat::TwoFloat;

type Wide = Complex<TwoFloat>;

fn over(value: Wide, divisor: f64) -> Wide {
    Wide::new(value.re / divisor, value.im / divisor)
}

/// One Newton step makes up for what the crate's own division leaves.
fn reciprocal(z: Wide) -> Wide {
    let norm = z.norm_sqr();
    let guess = norm.hi().recip();
    z.conj() * ((2.0 - norm * guess) * guess)
}

/// w for y ≥ 1e-20, to about 1e-16 in each part.
pub fn w(z: Complex64) -> Complex64 {
    let wide = Wide::new(z.re.into(), z.im.into());
    let i_over_sqrt_pi = Wide::new(0.0.into(), twofloat::consts::FRAC_2_SQRT_PI / 2.0);
    let w = if z.im < 2.0 && z.re.abs() < 10.0 {
        // (1 + i·erfi z)/exp(z²), both from the series Σ z²ⁿ/n!.
        let (z2, one) = (wide * wide, Wide::new(1.0.into(), 0.0.into()));
        let (mut term, mut exp, mut integral) = (one, one, one);
        for n in 1..40 + (2.5 * z.norm_sqr()) as u32 {
            term = over(term * z2, n.into());
            exp += term;
            integral += over(term, (2 * n + 1).into());
        }
        (one + (i_over_sqrt_pi + i_over_sqrt_pi) * wide * integral) * reciprocal(exp)
    } else {
        // The Laplace continued fraction.
        let depth = if z.norm_sqr() < 100.0 { 120 } else { 24 };
        i_over_sqrt_pi
            * reciprocal(
                (1..=depth).rev().fold(wide, |tail, k| wide - reciprocal(tail) * TwoFloat::from(0.5 * f64::from(k))),
            )
    };
    Complex64::new(w.re.hi(), w.im.hi())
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
