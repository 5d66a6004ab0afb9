//! Seeded tests of the symmetries, and of getting the same bits however a value is asked for.

use faddeyeva::{
    Complex, Digits, Error, Function, alg916, voigt, voigt_array, voigt_points, w_with_derivatives,
    w_with_derivatives_array,
};

use crate::family::FAMILY;
use crate::support::{Precision, any_point, bits, in_every_rounding_mode, on_every_backend, parts};
use crate::w::flat;

pub fn functions() -> impl Iterator<Item = Function> {
    [Function::W].into_iter().chain(FAMILY)
}

/// Arrays of every length to 100 and a few long ones: scattered, ordered, far with a few strays, or as in a
/// model, where the poles serve at few digits.
pub fn arrays<T: Precision>(seed: u64) -> impl Iterator<Item = (Vec<Complex<T>>, Digits<T>)> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..=100).chain([255, 256, 257, 1000, 2048, 2051, 5000]).flat_map(|n| [(n, 0), (n, 1), (n, 2), (n, 3)]).map(
        move |(n, kind)| {
            let y = any_point::<T>(&mut random).im;
            let (reach, lowest) = ([10.0, 100.0][n % 2], [1e-4, 1e-7, 1e-11f64][n % 3]);
            let point = |j: usize| match kind {
                1 => Complex::new(T::of(60.0 * (j as f64 / n as f64 - 0.5)), y),
                2 if random.u8(..50) > 0 => T::complex(1e3 * (random.f64() - 0.5), 20.0 + random.f64()),
                3 => T::complex(f64::from(random.i16(-800..800)) / reach, 64.0 * lowest.powf(random.f64())),
                _ => any_point(&mut random),
            };
            let most = if kind == 3 { 6 } else { Digits::<T>::MAX.get() };
            ((0..n).map(point).collect(), Digits::clamped(random.u32(4..=most)))
        },
    )
}

/// What an array call must return, given the scalar results.
pub fn outcome<T: Precision, const N: usize>(z: &[Complex<T>], results: &[[f64; N]]) -> Result<(), Error> {
    let overflowed = |(z, all): (&Complex<T>, &[f64; N])| {
        !parts(*z).iter().any(|part| part.is_nan()) && !all.iter().all(|value| value.is_finite())
    };
    z.iter().zip(results).position(overflowed).map_or(Ok(()), |index| Err(Error::Overflow { index }))
}

fn same_bits<T: Precision>() {
    let guard = T::complex(7.0, 7.0);
    for (count, (z, digits)) in arrays::<T>(2).enumerate() {
        let (n, shift) = (z.len(), count % 7);
        for function in functions() {
            let scalar: Vec<_> = z.iter().map(|&z| parts(function.at(z, digits))).collect();
            let mut separate = vec![guard; shift + n + 1];
            let mut in_place = [&separate[..shift], &z, &[guard]].concat();
            assert_eq!(function.map(&z, digits, &mut separate[shift..shift + n]), outcome(&z, &scalar));
            assert_eq!(function.map_in_place(&mut in_place[shift..shift + n], digits), outcome(&z, &scalar));
            for out in [separate, in_place] {
                assert!(
                    out[..shift].iter().chain(&out[shift + n..]).all(|&value| value == guard),
                    "written out of range"
                );
                for j in 0..n {
                    assert_eq!(
                        bits(parts(out[shift + j])),
                        bits(scalar[j]),
                        "{function:?} at {:?}, {j} of {n}, {digits:?}",
                        z[j]
                    );
                }
            }
        }

        let scalar: Vec<_> = z.iter().map(|&z| flat(w_with_derivatives(z, digits))).collect();
        let (mut w, mut dvdx, mut dvdy) = (z.clone(), vec![T::default(); shift + n], vec![T::default(); n]);
        assert_eq!(w_with_derivatives_array(&z, digits, &mut w, &mut dvdx[shift..], &mut dvdy), outcome(&z, &scalar));
        for j in 0..n {
            let got = [w[j].re, w[j].im, dvdx[shift + j], dvdy[j]].map(Into::into);
            assert_eq!(bits(got), bits(scalar[j]), "derivatives at {:?}, {j} of {n}, {digits:?}", z[j]);
        }
    }
}

#[test]
fn arrays_have_the_bits_of_scalar_calls() {
    in_every_rounding_mode(|| {
        same_bits::<f64>();
        same_bits::<f32>();
    });
}

#[test]
fn a_row_does_not_depend_on_its_neighbours() {
    fn check<T: Precision>() {
        for (z, digits) in arrays::<T>(3).filter(|(z, _)| !z.is_empty()) {
            let (x, y): (Vec<_>, _) = (z.iter().map(|z| z.re).collect(), z[0].im);
            let (mut alone, mut v, mut l) = (x.clone(), x.clone(), x.clone());
            voigt_array(&x, y, digits, &mut alone, None).ok();
            voigt_array(&x, y, digits, &mut v, Some(&mut l)).ok();
            for j in 0..x.len() {
                let ([mut one_alone, mut one_v, mut one_l], at) = ([[y]; 3], (x[j], y, digits));
                voigt_array(&x[j..=j], y, digits, &mut one_alone, None).ok();
                voigt_array(&x[j..=j], y, digits, &mut one_v, Some(&mut one_l)).ok();
                let single = [one_alone[0], one_v[0], one_l[0]];
                assert_eq!(bits([alone[j], v[j], l[j]].map(Into::into)), bits(single.map(Into::into)), "{at:?}");
            }
        }
    }
    in_every_rounding_mode(|| {
        check::<f64>();
        check::<f32>();
    });
}

#[test]
fn voigt_has_the_same_bits_in_each_form() {
    fn check<T: Precision>() {
        for (z, digits) in arrays::<T>(6).filter(|(z, _)| !z.is_empty()) {
            let (x, y): (Vec<_>, Vec<_>) = z.iter().map(|z| (z.re, z.im)).unzip();
            let (mut alone, mut row, mut v, mut l) = (x.clone(), x.clone(), x.clone(), x.clone());
            let scalar: Vec<_> = z.iter().map(|z| [voigt(z.re, z.im, digits).into()]).collect();
            assert_eq!(voigt_points(&x, &y, digits, &mut alone, None), outcome(&z, &scalar));
            voigt_points(&x, &y, digits, &mut v, Some(&mut l)).ok();
            voigt_array(&x, y[0], digits, &mut row, None).ok();
            for j in 0..x.len() {
                let [re, im] = parts(Function::W.at(z[j], digits));
                let truth = [scalar[j][0], voigt(x[j], y[0], digits).into(), re, im];
                assert_eq!(bits([alone[j], row[j], v[j], l[j]].map(Into::into)), bits(truth), "{:?}", (z[j], digits));
            }
        }
    }
    in_every_rounding_mode(|| {
        check::<f64>();
        check::<f32>();
    });
}

#[test]
fn symmetries_are_exact() {
    fn check<T: Precision>() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..20_000 {
            let ([x, y], digits) = (parts(any_point::<T>(&mut random)), Digits::clamped(random.u32(4..=13)));
            let at = |function: Function, x: f64, y: f64| parts(function.at(T::complex(x, y), digits));
            let expect = |function: Function, (new_x, new_y), [re, im]: [f64; 2]| {
                let [a, b] = at(function, x, y);
                assert_eq!(
                    bits(at(function, new_x, new_y)),
                    bits([re * a, im * b]),
                    "{function:?} at ({x:e}, {y:e}), {digits:?}"
                );
            };
            expect(Function::W, (-x, y), [1.0, -1.0]);
            expect(Function::PlasmaZ, (-x, y), [-1.0, 1.0]);
            expect(Function::PlasmaZPrime, (-x, y), [1.0, -1.0]);
            for function in [Function::Erf, Function::Erfc, Function::Erfcx, Function::Erfi, Function::Dawson] {
                expect(function, (x, -y), [1.0, -1.0]);
                assert!(x.is_nan() || at(function, x, 0.0)[1] == 0.0, "{function:?} is not real at {x:e}");
            }
            for function in [Function::Erf, Function::Erfi, Function::Dawson] {
                expect(function, (-x, -y), [-1.0, -1.0]);
            }
            for method in [w_with_derivatives, alg916] {
                let [v, l, dvdx, dvdy] = flat(method(T::complex(x, y), digits));
                assert_eq!(bits(flat(method(T::complex(-x, y), digits))), bits([v, -l, -dvdx, dvdy]), "({x:e}, {y:e})");
            }
        }
    }
    on_every_backend(|| {
        check::<f64>();
        check::<f32>();
    });
}
