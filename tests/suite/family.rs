//! The error functions and the plasma dispersion function.

use std::f64::consts::PI;

use errorfunctions::ComplexErrorFunctions as Theirs;
use faddeyeva::Function::{self, Dawson, Erf, Erfc, Erfcx, Erfi, PlasmaZ, PlasmaZPrime};
use faddeyeva::{Digits, dawson_real, erfcx_real, erfi_real};
use num_complex::Complex64;

use crate::support::{Errors, Precision, bits, epsilon, in_every_host, on_every_backend, parts, root, table, ulp};

/// In the order of the tables' columns.
pub const FAMILY: [Function; 7] = [Erf, Erfc, Erfcx, Erfi, Dawson, PlasmaZ, PlasmaZPrime];

/// The size of the terms that cancel at the function's complex zeros.
fn cancelling_size(function: Function, x: f64, y: f64) -> f64 {
    let r = x.hypot(y);
    match function {
        Erf | Erfi if r > 2.0 => 1.0,
        Dawson if r > 2.0 => 0.5 / r,
        Erfc if x < 0.0 => 1.0,
        Erfcx if x < 0.0 => 0.5 / (1.0 + r),
        PlasmaZ if y < 0.0 => 1.0 / (1.0 + r),
        PlasmaZPrime if y < 0.0 => 1.0 / (1.0 + r * r),
        _ => 0.0,
    }
}

/// Along an axis, the size of the terms that cancel where part `k` changes sign.
fn sign_change_size(function: Function, k: usize, x: f64, y: f64) -> f64 {
    let near_dawson_peak = (x.abs() - 0.924).abs() < 0.15 && y.abs() < 0.1;
    match (function, k) {
        (Dawson, 1) if near_dawson_peak => 0.15 * y.abs(),
        (PlasmaZPrime, 0) if near_dawson_peak => 0.3,
        (Erfc, 0) if x > 0.0 && x < y.abs() => 1.0,
        (Erfcx, 0) if x < 0.0 => -x / (1.0 + y * y),
        (PlasmaZ, 1) if y < 0.0 => -y / (1.0 + x * x),
        (PlasmaZPrime, 1) if y < 0.0 => (x * y).abs() / (1.0 + x * x).powi(2),
        _ => 0.0,
    }
}

#[test]
fn complex_functions_keep_their_bounds() {
    fn check<T: Precision>(errors: &mut Errors) {
        for row in table(&format!("family_{}", T::NAME)) {
            let (x, y) = (row[0], row[1]);
            let by_an_axis = x.hypot(y) < 0.1 || (x.abs().min(y.abs()) < 0.01 && (x * y).abs() < 0.05);
            for (function, truth) in FAMILY.into_iter().zip(row[2..].chunks(2)) {
                for digits in T::every_digits() {
                    let (got, at) = (parts(function.at(T::complex(x, y), digits)), (x, y, digits.get()));
                    // Where the phase 2xy overflows, a growing result is NaN.
                    if 2.0 * (x * y).abs() > T::HUGE && got[0].is_nan() && truth[0].hypot(truth[1]) > T::HUGE {
                        continue;
                    }
                    let bound = 10.0 * epsilon(digits);
                    let size = truth[0].hypot(truth[1]).max(cancelling_size(function, x, y));
                    for k in 0..2 {
                        let size = if size.is_finite() { size } else { 100.0 * truth[k].abs() };
                        errors.check::<T>(&format!("{function:?}"), got[k], truth[k], bound * size / 2f64.sqrt(), at);
                        if by_an_axis {
                            let own = truth[k].abs().max(sign_change_size(function, k, x, y));
                            errors.check::<T>(&format!("{function:?} by an axis"), got[k], truth[k], bound * own, at);
                        }
                    }
                }
            }
        }
    }
    in_every_host(|errors| {
        check::<f64>(errors);
        check::<f32>(errors);
    });
}

/// Johnson's method shares no formula and no seam with ours.
fn independent(function: Function, z: Complex64) -> Complex64 {
    let plasma = |z: Complex64| Complex64::new(0.0, PI.sqrt()) * z.w();
    match function {
        Erf => Theirs::erf(z),
        Erfc => Theirs::erfc(z),
        Erfcx => Theirs::erfcx(z),
        Erfi => Theirs::erfi(z),
        Dawson => Theirs::dawson(z),
        PlasmaZ => plasma(z),
        _ => -2.0 * (1.0 + z * plasma(z)),
    }
}

/// Points on, and a few ulps either side of, every line where the formula changes at this number of digits.
fn seams<T: Precision>(digits: Digits<T>) -> Vec<(f64, f64)> {
    let source = std::fs::read_to_string(root().join("src/kernels/tables/tiers.rs")).unwrap();
    let tier =
        source.split(&format!("// {} digits", digits.get())).nth(if T::NAME == "double" { 1 } else { 2 }).unwrap();
    let field = |name: &str| tier.split(name).nth(1).unwrap().split(',').next().unwrap().parse::<f64>().unwrap();
    let circles = [field("interior_border: "), field("far_border: "), field("exact_border: ").min(600.0)];
    let mut points = Vec::new();
    for (step, nudge) in
        (0..100).flat_map(|step| (-2..=2).map(move |ulps| (f64::from(step), 1.0 + f64::from(ulps) * T::EPSILON)))
    {
        let (along, (sin, cos)) = (0.09 * step, (step * PI / 198.0).sin_cos());
        points.push((along, 0.5 * nudge));
        points.push((along + 0.01, field("small_phase: ") / (2.0 * along + 0.02) * nudge));
        points.push((6.0 + 0.03 * step, 1e-8 * nudge));
        points.extend(circles.map(|radius2| (radius2.sqrt() * cos * nudge, radius2.sqrt() * sin)));
        // The limits of the exponent that hardware lanes take.
        let limits = if T::NAME == "double" { [600.0, 730.0] } else { [60.0, 100.0] };
        points.extend(limits.map(|limit| ((limit + along * along).sqrt() * nudge, along)));
    }
    points.into_iter().flat_map(|(a, b)| [(a, b), (b, a), (-a, -b), (-b, -a)]).collect()
}

#[test]
fn no_seam_has_a_gap() {
    fn sweep<T: Precision>(errors: &mut Errors) {
        for (digits, function) in T::every_digits().flat_map(|digits| FAMILY.map(|function| (digits, function))) {
            let z: Vec<_> = seams(digits).into_iter().map(|(x, y)| T::complex(x, y)).collect();
            let mut got = z.clone();
            function.map_in_place(&mut got, digits).ok();
            for ([x, y], got) in z.into_iter().map(parts).zip(got.into_iter().map(parts)) {
                let truth = independent(function, Complex64::new(x, y));
                // The other method loses |z|² ulps in its exponential, and as much again in Z′.
                let theirs = 1e-13 * if function == PlasmaZPrime { 4.0 * (1.0 + x * x + y * y) } else { 4.0 };
                let bound = (10.0 * epsilon(digits) + theirs) * truth.norm().max(cancelling_size(function, x, y));
                if truth.norm() < T::HUGE / 1e3 {
                    let error = (Complex64::new(got[0], got[1]) - truth).norm();
                    errors.check::<T>(&format!("{function:?} at a seam"), error, 0.0, bound, (x, y, digits.get()));
                }
            }
        }
    }
    on_every_backend(|| {
        let mut errors = Errors::default();
        sweep::<f64>(&mut errors);
        sweep::<f32>(&mut errors);
        errors.finish();
    });
}

#[test]
fn zeros_infinities_and_nan() {
    fn check<T: Precision>() {
        let (inf, nan, big) = (f64::INFINITY, f64::NAN, T::HUGE / 2.0);
        let mut cases = vec![
            (Erf, [inf, 1.0], [1.0, 0.0]),
            (Erf, [-inf, -1.0], [-1.0, -0.0]),
            (Erf, [-0.0, inf], [-0.0, inf]),
            (Erf, [1.0, inf], [nan, nan]),
            (Erf, [inf, inf], [nan, nan]),
            (Erf, [big, big], [1.0, 0.0]),
            (Erfc, [0.0, 0.0], [1.0, -0.0]),
            (Erfc, [inf, 1.0], [0.0, -0.0]),
            (Erfc, [-inf, 1.0], [2.0, -0.0]),
            (Erfc, [0.0, inf], [1.0, -inf]),
            (Erfc, [-big, big], [2.0, -0.0]),
            (Erfcx, [0.0, 0.0], [1.0, -0.0]),
            (Erfcx, [inf, 0.0], [0.0, -0.0]),
            (Erfcx, [-inf, 0.0], [inf, -0.0]),
            (Erfi, [inf, 0.0], [inf, 0.0]),
            (Erfi, [-40.0, 0.0], [-inf, 0.0]),
            (Erfi, [1.0, -inf], [0.0, -1.0]),
            (Dawson, [-inf, 0.0], [-0.0, 0.0]),
            (Dawson, [0.0, -inf], [0.0, -inf]),
            (PlasmaZ, [-inf, 0.0], [0.0, 0.0]),
            (PlasmaZ, [-0.0, -inf], [0.0, inf]),
            (PlasmaZPrime, [-inf, 0.0], [0.0, 0.0]),
        ];
        for zeros in [[0.0, 0.0], [-0.0, 0.0], [0.0, -0.0], [-0.0, -0.0]] {
            cases.extend([Erf, Erfi, Dawson].map(|function| (function, zeros, zeros)));
        }
        for z in [[nan, 1.0], [1.0, nan], [inf, nan]] {
            cases.extend(FAMILY.map(|function| (function, z, [nan, nan])));
        }
        // A part that is constant along an axis keeps its value there.
        for z in [[nan, 0.0], [nan, -0.0], [0.0, nan], [-0.0, nan]] {
            cases.extend([Erf, Erfi, Dawson].map(|function| (function, z, z)));
            cases.extend([PlasmaZ, PlasmaZPrime].map(|function| (function, z, [nan, nan])));
        }
        cases.extend([Erfc, Erfcx].map(|function| (function, [nan, 0.0], [nan, -0.0])));
        cases.extend([(Erfc, [0.0, nan], [1.0, nan]), (Erfcx, [0.0, nan], [nan, nan])]);
        // On a diagonal, these are all phase, and that is lost once 2xy overflows.
        cases.extend([(Erfc, [big, big], [nan, nan]), (Dawson, [big, big], [nan, nan])]);
        assert_eq!(faddeyeva::plasma_z_prime(T::complex(0.0, 0.0)), T::complex(-2.0, 0.0));
        for (function, [x, y], truth) in cases {
            let got = parts(function.at(T::complex(x, y), Digits::MAX));
            assert_eq!(bits(got), bits(truth), "{function:?}({x}, {y}) = {got:?}");
        }

        let reals = [0.0, -0.0, inf, -inf, nan].map(T::of);
        assert_eq!(bits(reals.map(|x| erfcx_real(x).into())), bits([1.0, 1.0, 0.0, inf, nan]));
        assert_eq!(bits(reals.map(|x| erfi_real(x).into())), bits([0.0, -0.0, inf, -inf, nan]));
        assert_eq!(bits(reals.map(|x| dawson_real(x).into())), bits([0.0, -0.0, 0.0, -0.0, nan]));
    }
    check::<f64>();
    check::<f32>();
}

#[test]
fn real_functions_are_within_4_ulps() {
    fn check<T: Precision>(errors: &mut Errors) {
        let functions = [("erfcx", erfcx_real as fn(T) -> T), ("erfi", erfi_real), ("dawson", dawson_real)];
        for row in table("real").iter().filter(|row| T::of(row[0]).into() == row[0]) {
            for ((name, function), truth) in functions.iter().zip(row[1..].chunks(2)) {
                let (name, got) = (format!("real {name}"), function(T::of(row[0])).into());
                if truth[0].abs() > T::HUGE {
                    errors.check::<T>(&name, got, truth[0], 0.0, row[0]);
                } else {
                    errors.check::<T>(&name, (got - truth[0]) - truth[1], 0.0, 4.0 * ulp::<T>(truth[0]), row[0]);
                }
            }
        }
    }
    in_every_host(|errors| {
        check::<f64>(errors);
        check::<f32>(errors);
    });
}
