//! w to full precision: its accuracy against Arb's values, its special values, and its bits in arrays.

use std::f64::consts::FRAC_2_SQRT_PI;

use faddeyeva::{Complex, Digits, Error, Function, wofz, wofz_array};
use num_complex::Complex64;

use crate::properties::{arrays, outcome};
use crate::support::{
    Errors, Precision, any_point, bits, in_every_host, in_every_rounding_mode, on_every_backend, parts, table, ulp,
};
use crate::w::special_cases;

const PARTS: [&str; 2] = ["V", "L"];

/// The table has both ends of every border between cells, the two circles where the series take over, and both axes.
/// Each of its points is also moved a little in eight directions, into every region that meets there. So close by,
/// w′ gives the change in w to far less than an ulp.
#[test]
fn each_part_is_within_4_ulps_on_both_sides_of_every_border() {
    const STEP: f64 = 1.0 / (1u64 << 44) as f64;
    in_every_host(|errors| {
        for row in table("wofz") {
            let (z, w, rest) = (Complex64::new(row[0], row[1]), Complex64::new(row[2], row[4]), [row[3], row[5]]);
            let slope = Complex64::new(0.0, FRAC_2_SQRT_PI) - 2.0 * z * w;
            // Far out, that formula for the slope cancels.
            let moves: &[f64] = if z.norm() < 30.0 { &[0.0, -STEP, STEP] } else { &[0.0] };
            for (&across, &up) in moves.iter().flat_map(|across| moves.iter().map(move |up| (across, up))) {
                let moved = Complex64::new(z.re * (1.0 + across), z.im * (1.0 + up));
                let (got, change) = (parts(wofz(moved)), parts(slope * (moved - z)));
                for (k, head) in parts(w).into_iter().enumerate() {
                    let error = (got[k] - head) - (rest[k] + change[k]);
                    errors.check::<f64>(PARTS[k], error, 0.0, 4.0 * ulp::<f64>(head + change[k]), moved);
                }
            }
        }
    });
}

/// The tables of w reach to the ends of each format, and below the real axis.
#[test]
fn the_whole_plane_keeps_its_bounds() {
    fn check<T: Precision>(errors: &mut Errors, ulps: f64, epsilon: f64) {
        for row in table(&format!("w_{}", T::NAME)) {
            for (k, got) in parts(wofz(T::complex(row[0], row[1]))).into_iter().enumerate() {
                let truth = row[2 + k];
                let (side, bound) = match row.get(6 + k) {
                    // The table is rounded to doubles, which takes half an ulp of theirs from the bound.
                    None => ("above", ulps * ulp::<T>(truth) - 0.5 * ulp::<f64>(truth)),
                    Some(size) if size.is_finite() => ("below", epsilon * size),
                    // The size has overflowed, so the part itself stands in for it.
                    Some(_) => ("below", 100.0 * epsilon * truth.abs()),
                };
                errors.check::<T>(&format!("{} {side} the axis", PARTS[k]), got, truth, bound, &row[..2]);
            }
        }
    }
    in_every_host(|errors| {
        check::<f64>(errors, 4.0, 2e-15);
        check::<f32>(errors, 1.0, 2e-7);
    });
}

/// A tile that named the wrong cell would be far off. The tuned path shares no formula with the cells.
#[test]
fn every_tile_agrees_with_13_digits() {
    on_every_backend(|| {
        let (mut errors, mut random) = (Errors::default(), fastrand::Rng::with_seed(11));
        for (column, row) in (0..140).flat_map(|column| (0..140).map(move |row| (column, row))) {
            let z = Complex64::new(f64::from(column) + random.f64(), f64::from(row) + random.f64()) / 16.0;
            let (got, other) = (parts(wofz(z)), parts(Function::W.at(z, Digits::MAX)));
            (0..2).for_each(|k| errors.check::<f64>(PARTS[k], got[k], other[k], 1e-13 * other[k], z));
        }
        errors.finish();
    });
}

#[test]
fn special_values() {
    fn check<T: Precision>() {
        let at = |x: f64, y: f64| parts(wofz(T::complex(x, y)));
        for ([x, y], [v, l, ..]) in special_cases::<T>() {
            assert_eq!(bits(at(x, y).map(|part| part + 0.0)), bits([v, l]), "({x}, {y})");
        }
        assert_eq!(at(0.0, 0.0), [1.0, 0.0]);
        for along in (0..600).map(|j| 0.05 * f64::from(j)).chain([1e3, 1e30]) {
            assert_eq!([at(0.0, along)[1], at(0.0, -along)[1]], [0.0; 2], "L at y = ±{along}");
            assert_eq!(bits(at(along, -0.0)), bits(at(along, 0.0)), "y = -0 at x = {along}");
        }
    }
    on_every_backend(|| {
        check::<f64>();
        check::<f32>();
    });
}

#[test]
fn mirroring_x_gives_exactly_the_conjugate() {
    fn check<T: Precision>() {
        let mut random = fastrand::Rng::with_seed(12);
        for _ in 0..200_000 {
            let [x, y] = parts(any_point::<T>(&mut random));
            let [v, l] = parts(wofz(T::complex(x, y)));
            assert_eq!(bits(parts(wofz(T::complex(-x, y)))), bits([v, -l]), "({x:e}, {y:e})");
        }
    }
    on_every_backend(|| {
        check::<f64>();
        check::<f32>();
    });
}

#[test]
fn arrays_have_the_bits_of_scalar_calls() {
    fn check<T: Precision>() {
        let guard = T::complex(7.0, 7.0);
        for (z, _) in (0..4).flat_map(arrays::<T>) {
            let scalar: Vec<_> = z.iter().map(|&z| parts(wofz(z))).collect();
            let mut out = vec![guard; z.len() + 2];
            assert_eq!(wofz_array(&z, &mut out[1..=z.len()]), outcome(&z, &scalar));
            assert_eq!([out[0], out[z.len() + 1]], [guard; 2], "written out of range");
            for j in 0..z.len() {
                assert_eq!(bits(parts(out[1 + j])), bits(scalar[j]), "{:?}, {j} of {}", z[j], z.len());
            }
        }
    }
    in_every_rounding_mode(|| {
        check::<f64>();
        check::<f32>();
    });
}

#[test]
fn an_output_of_another_length_is_refused() {
    let mut out = [Complex::new(7.0, 7.0); 2];
    assert_eq!(wofz_array(&[Complex64::ONE; 3], &mut out), Err(Error::Length { expected: 3, found: 2 }));
    assert_eq!(out, [Complex::new(7.0, 7.0); 2]);
}
