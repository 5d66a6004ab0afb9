//! The Voigt profile, its gradient and its half width.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use faddeyeva::{Digits, Error, profile, profile_array, profile_hwhm, profile_points, profile_with_gradient};

use crate::support::{Errors, Precision, any_point, bits, epsilon, in_every_host, in_every_rounding_mode, table};

fn with_gradient<T: Precision>([offset, doppler, lorentz]: [T; 3], digits: Digits<T>) -> [f64; 4] {
    let (value, [a, b, c]) = profile_with_gradient(offset, doppler, lorentz, digits);
    [value, a, b, c].map(Into::into)
}

#[test]
fn profile_and_gradient_keep_their_bounds() {
    fn check<T: Precision>(errors: &mut Errors) {
        for row in table("profile").iter().filter(|row| row[..3].iter().all(|&value| T::of(value).into() == value)) {
            let (arguments, truth) = ([row[0], row[1], row[2]].map(T::of), &row[3..]);
            // Two ulps in each input move the profile by this much.
            let from_inputs = 2.0 * T::EPSILON * truth[4];
            for digits in T::every_digits() {
                let (at, got) = ((arguments, digits.get()), with_gradient(arguments, digits));
                let plain = profile(arguments[0], arguments[1], arguments[2], digits).into();
                for value in [plain, got[0]] {
                    errors.check::<T>("profile", value, truth[0], epsilon(digits) * truth[0] + from_inputs, at);
                }
                for (k, name) in [(1, "d/d offset"), (2, "d/d doppler"), (3, "d/d lorentz")] {
                    let size = truth[k].abs().max(truth[0] / (row[1] + row[2]));
                    errors.check::<T>(name, got[k], truth[k], 10.0 * epsilon(digits) * size, at);
                }
            }
        }
    }
    in_every_host(|errors| {
        check::<f64>(errors);
        check::<f32>(errors);
    });
}

#[test]
fn arrays_have_the_bits_of_scalar_calls() {
    fn check<T: Precision>() {
        let mut random = fastrand::Rng::with_seed(8);
        for n in (0..=100).chain([300, 2100]).cycle().take(400) {
            let widths = any_point::<T>(&mut random);
            let [doppler, lorentz] = [widths.re, widths.im].map(|width| T::of(width.into().abs()));
            let offsets: Vec<T> = (0..n).map(|_| any_point(&mut random).re).collect();
            let digits = Digits::clamped(random.u32(4..=13));
            let (mut plain, mut values, mut gradients) = (offsets.clone(), offsets.clone(), vec![[doppler; 3]; n]);
            let outcome = profile_array(&offsets, doppler, lorentz, digits, &mut plain, None);
            profile_array(&offsets, doppler, lorentz, digits, &mut values, Some(&mut gradients)).ok();
            let overflow = plain.iter().position(|&value| value.into().is_infinite());
            assert_eq!(outcome, overflow.map_or(Ok(()), |index| Err(Error::Overflow { index })));
            for j in 0..n {
                let (at, [a, b, c]) = ([offsets[j], doppler, lorentz], gradients[j]);
                assert_eq!(bits([plain[j].into()]), bits([profile(at[0], doppler, lorentz, digits).into()]), "{at:?}");
                assert_eq!(bits([values[j], a, b, c].map(Into::into)), bits(with_gradient(at, digits)), "{at:?}");
            }
        }
    }
    in_every_rounding_mode(|| {
        check::<f64>();
        check::<f32>();
    });
}

#[test]
fn arrays_of_widths_have_the_bits_of_scalar_calls() {
    fn check<T: Precision>() {
        let mut random = fastrand::Rng::with_seed(10);
        for n in (0..=70).chain([300, 2100]).cycle().take(200) {
            // One width in ten keeps its sign, and so may be refused.
            let mut column = |signed: u8| -> Vec<T> {
                let mut value = || (any_point::<T>(&mut random).re.into(), random.u8(..10) < signed);
                (0..n).map(|_| value()).map(|(value, keep)| T::of(if keep { value } else { value.abs() })).collect()
            };
            let (offsets, doppler, lorentz) = (column(10), column(1), column(1));
            let digits = Digits::clamped(random.u32(4..=13));
            let (mut plain, mut values, mut gradients) = (offsets.clone(), offsets.clone(), vec![[T::of(7.0); 3]; n]);
            let outcome = profile_points(&offsets, &doppler, &lorentz, digits, &mut plain, None);
            profile_points(&offsets, &doppler, &lorentz, digits, &mut values, Some(&mut gradients)).ok();
            let overflow = plain.iter().position(|&value| value.into().is_infinite());
            assert_eq!(outcome, overflow.map_or(Ok(()), |index| Err(Error::Overflow { index })));
            for j in 0..n {
                let (at, [a, b, c]) = ([offsets[j], doppler[j], lorentz[j]], gradients[j]);
                assert_eq!(bits([plain[j].into()]), bits([profile(at[0], at[1], at[2], digits).into()]), "{at:?}");
                assert_eq!(bits([values[j], a, b, c].map(Into::into)), bits(with_gradient(at, digits)), "{at:?}");
            }
        }
    }
    in_every_rounding_mode(|| {
        check::<f64>();
        check::<f32>();
    });
}

#[test]
fn half_width_keeps_its_bound() {
    in_every_host(|errors| {
        for row in table("half_width") {
            errors.check::<f64>("half width", profile_hwhm(row[0], row[1]), row[2], 1e-13 * row[2], &row[..2]);
            let single = profile_hwhm(row[0] as f32, row[1] as f32).into();
            errors.check::<f32>("half width", single, row[2], 1e-6 * row[2], &row[..2]);
        }
    });
}

#[test]
fn area_is_one() {
    for (doppler, lorentz) in [(1.0, 0.0), (0.0, 1.0), (1.0, 1.0), (3e-3, 0.07), (2.0, 0.01), (1e-200, 3e-200)] {
        // With offset = width·sinh(t) the integrand decays exponentially, and the trapezoidal rule converges fast.
        let (width, step) = (doppler + lorentz, 0.02);
        let integrand = |t: f64| profile(width * t.sinh(), doppler, lorentz, Digits::MAX) * width * t.cosh();
        let area: f64 = (-2000..=2000).map(|j| integrand(step * f64::from(j)) * step).sum();
        assert_relative_eq!(area, 1.0, max_relative = 1e-13);
    }
}

#[test]
fn limits_and_bad_widths() {
    let (inf, nan) = (f64::INFINITY, f64::NAN);
    assert_relative_eq!(profile(2.0, 0.0, 1.0, Digits::MAX), 0.2 / PI, max_relative = 1e-13);
    assert_relative_eq!(profile(2.0, 1.0, 0.0, Digits::MAX), (2f64.ln() / PI).sqrt() / 16.0, max_relative = 1e-13);
    let cases = [
        ([0.0, 0.0, 0.0], inf),
        ([1e-30, 0.0, -0.0], 0.0),
        ([inf, 1.0, 1.0], 0.0),
        ([1.0, inf, 1.0], 0.0),
        ([1.0, 1.0, inf], 0.0),
        ([1.0, -1.0, 1.0], nan),
        ([1.0, 1.0, -1e-30], nan),
        ([nan, 0.0, 0.0], nan),
        ([inf, nan, 1.0], nan),
        ([1.0, inf, nan], nan),
    ];
    for (at @ [offset, doppler, lorentz], truth) in cases {
        let single = profile(offset as f32, doppler as f32, lorentz as f32, Digits::MAX).into();
        let gradient = with_gradient(at, Digits::MAX);
        assert_eq!(
            bits([profile(offset, doppler, lorentz, Digits::MAX), single, gradient[0]]),
            bits([truth; 3]),
            "{at:?}"
        );
        assert_eq!(gradient.map(f64::is_nan), [truth.is_nan(); 4], "{at:?}");
    }
}

#[test]
fn profile_is_half_its_peak_at_the_half_width() {
    for lorentz in (-80..=80).map(|j| 10f64.powf(f64::from(j) / 4.0)).chain([1e-300, 1e300]) {
        let at = |offset| profile_with_gradient(offset, 3.0, lorentz, Digits::MAX).0;
        assert_relative_eq!(at(profile_hwhm(3.0, lorentz)) / at(0.0), 0.5, max_relative = 1e-13);
    }
    // By bisection in Arb.
    assert_relative_eq!(profile_hwhm(1.0, 1.0), 1.637_595_359_627_482, max_relative = 1e-13);
    assert_relative_eq!(profile_hwhm(1.0f32, 1.0), 1.637_595_4, max_relative = 1e-6);
    let edges = [(2.0, 0.0), (0.0, 2.0), (0.0, 0.0), (f64::INFINITY, 1.0), (-1.0, 1.0), (1.0, f64::NAN)];
    let truth = [2.0, 2.0, 0.0, f64::INFINITY, f64::NAN, f64::NAN];
    assert_eq!(bits(edges.map(|(doppler, lorentz)| profile_hwhm(doppler, lorentz))), bits(truth));
}
