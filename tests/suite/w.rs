//! The accuracy of w, against Arb's values.

use faddeyeva::{Complex, Derivatives, Digits, Function, alg916, voigt, voigt_array, w_with_derivatives};

use crate::support::{Errors, Precision, bits, epsilon, in_every_host, on_every_backend, parts, table};

const QUANTITIES: [&str; 4] = ["V", "L", "dV/dx", "dV/dy"];

/// The promised bounds on the four quantities, in units of ε.
fn bounds(row: &[f64]) -> [f64; 4] {
    match *row {
        [_, _, v, l, dvdx, dvdy] => [v, l.abs(), 10.0 * dvdx.abs(), 10.0 * dvdx.hypot(dvdy)],
        [.., v_size, l_size, slope_size] => [v_size, l_size, 10.0 * slope_size, 10.0 * slope_size],
        _ => panic!("a short row: {row:?}"),
    }
}

pub fn flat<T: Precision>(all: Derivatives<T>) -> [f64; 4] {
    [all.w.re, all.w.im, all.dvdx, all.dvdy].map(Into::into)
}

/// Checks the leading quantities that `method` returns, against `slack` times their bounds.
fn check<T: Precision>(
    errors: &mut Errors,
    name: &str,
    slack: f64,
    method: impl Fn(Complex<T>, Digits<T>) -> Vec<f64>,
) {
    for row in table(&format!("w_{}", T::NAME)) {
        for digits in T::every_digits() {
            for (k, got) in method(T::complex(row[0], row[1]), digits).into_iter().enumerate() {
                let truth = row[2 + k];
                // Where the size that the bound refers to has overflowed, the part itself stands in for it.
                let size = if bounds(&row)[k].is_finite() { bounds(&row)[k] } else { 100.0 * truth.abs() };
                let (name, at) = (format!("{name} {}", QUANTITIES[k]), (row[0], row[1], digits.get()));
                errors.check::<T>(&name, got, truth, slack * epsilon(digits) * size, at);
            }
        }
    }
}

fn row<T: Precision>(z: Complex<T>, digits: Digits<T>, with_l: bool) -> Vec<f64> {
    // Long enough to go through a block. An overflow is judged by its values.
    let (mut v, mut l) = ([T::default(); 100], [T::default(); 100]);
    voigt_array(&[z.re; 100], z.im, digits, &mut v, with_l.then_some(&mut l)).ok();
    [v[40].into(), l[40].into()][..1 + usize::from(with_l)].to_vec()
}

#[test]
fn tuned_path_keeps_its_bounds() {
    fn all<T: Precision>(errors: &mut Errors) {
        check::<T>(errors, "w", 1.0, |z, digits| parts(Function::W.at(z, digits)).into());
        check::<T>(errors, "with derivatives", 1.0, |z, digits| flat(w_with_derivatives(z, digits)).into());
        check::<T>(errors, "V alone", 1.0, |z, digits| vec![voigt(z.re, z.im, digits).into()]);
        check::<T>(errors, "row", 1.0, |z, digits| row(z, digits, true));
        check::<T>(errors, "V-only row", 1.0, |z, digits| row(z, digits, false));
    }
    in_every_host(|errors| {
        all::<f64>(errors);
        all::<f32>(errors);
    });
}

#[test]
fn published_method_keeps_twice_the_bounds() {
    in_every_host(|errors| {
        check::<f64>(errors, "as published", 2.0, |z, digits| parts(alg916(z, digits).w).into());
        check::<f32>(errors, "as published", 2.0, |z, digits| parts(alg916(z, digits).w).into());
    });
}

#[test]
fn published_derivatives_follow_the_identity() {
    let mut errors = Errors::default();
    for row in table("w_double").iter().filter(|row| row[0].hypot(row[1]) < 5.0) {
        let got = flat(alg916(Complex::new(row[0], row[1]), Digits::MAX));
        for k in 2..4 {
            errors.check::<f64>(QUANTITIES[k], got[k], row[2 + k], 1e-11 * row[4].hypot(row[5]), &row[..2]);
        }
    }
    errors.finish();
}

/// Far denser than the table. The method as published, at 13 digits, is the independent truth.
#[test]
fn the_two_methods_agree_on_a_dense_sample() {
    fn sample<T: Precision>(errors: &mut Errors) {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..30_000 {
            let y = [9.0 * random.f64(), random.f64(), 1e-12f64.powf(random.f64())][random.usize(..3)];
            let z = T::complex(9.0 * random.f64(), y);
            let truth = parts(alg916::<f64>(Complex::new(z.re.into(), z.im.into()), Digits::MAX).w);
            let digits = Digits::clamped(random.u32(4..=Digits::<T>::MAX.get()));
            let v = voigt(z.re, z.im, digits).into();
            errors.check::<T>("V alone", v, truth[0], epsilon(digits) * truth[0], (z, digits.get()));
            for (name, slack, got) in
                [("w", 1.0, Function::W.at(z, digits)), ("as published", 2.0, alg916(z, digits).w)]
            {
                for (k, got) in parts(got).into_iter().enumerate() {
                    let name = format!("{name} {}", QUANTITIES[k]);
                    errors.check::<T>(&name, got, truth[k], slack * epsilon(digits) * truth[k], (z, digits.get()));
                }
            }
        }
    }
    on_every_backend(|| {
        let mut errors = Errors::default();
        sample::<f64>(&mut errors);
        sample::<f32>(&mut errors);
        errors.finish();
    });
}

/// x and y, and the V, L, ∂V/∂x and ∂V/∂y there.
pub fn special_cases<T: Precision>() -> [([f64; 2], [f64; 4]); 13] {
    let (inf, nan, big) = (f64::INFINITY, f64::NAN, T::HUGE.sqrt());
    [
        ([nan, 1.0], [nan; 4]),
        ([0.0, nan], [nan; 4]),
        ([inf, nan], [nan; 4]),
        ([inf, 1.0], [0.0; 4]),
        ([-inf, -1e30], [0.0; 4]),
        ([1.0, inf], [0.0; 4]),
        ([inf, inf], [0.0; 4]),
        ([0.0, -inf], [inf, 0.0, 0.0, -inf]),
        ([0.0, -T::HUGE], [inf, 0.0, 0.0, -inf]),
        ([1.0, -inf], [nan; 4]),
        ([inf, -inf], [nan; 4]),
        ([big, -big], [nan; 4]),
        ([1.0, -T::HUGE], [nan; 4]),
    ]
}

#[test]
fn special_values() {
    fn check<T: Precision>() {
        for (digits, method) in T::every_digits().flat_map(|d| [(d, w_with_derivatives as fn(_, _) -> _), (d, alg916)])
        {
            for ([x, y], truth) in special_cases::<T>() {
                let got = flat(method(T::complex(x, y), digits)).map(|value| value + 0.0);
                assert_eq!(bits(got), bits(truth), "{got:?} at ({x}, {y}), {digits:?}");
            }
            for y in [-3.0, 0.0, 0.3, 1.0, 7.0, 1e3, 1e30] {
                assert_eq!(method(T::complex(0.0, y), digits).w.im.into(), 0.0, "L at y = {y}, {digits:?}");
            }
            for x in [0.0, 1.0, 7.0, 11.0, 20.0, 40.0, 1e30] {
                let [plus, minus] = [0.0, -0.0].map(|y| bits(flat(method(T::complex(x, y), digits))));
                assert_eq!(plus, minus, "y = -0 at x = {x}, {digits:?}");
            }
        }
        assert_eq!(faddeyeva::w(T::complex(0.0, 0.0)), T::complex(1.0, 0.0));
    }
    on_every_backend(|| {
        check::<f64>();
        check::<f32>();
    });
}
