//! The Hartmann–Tran profile against our Voigt profile, and against its textbook formula.

use std::f64::consts::{LN_2, PI};

use errorfunctions::ComplexErrorFunctions;
use faddeyeva::{Collisions, Digits, hartmann_tran, hartmann_tran_array, profile_array, profile_hwhm};
use num_complex::Complex64;

use crate::report::{self, Target::AtLeast, Target::AtMost, figure};
use crate::{Options, timing};

const LINES: usize = 60;
const POINTS: usize = 1000;

/// The closed form of Ngo, Lisak, Tran and Hartmann (JQSRT 129, 89, 2013), with what a row shares taken once.
fn textbook(doppler: f64, lorentz: f64, collisions: &Collisions) -> impl Fn(f64) -> Complex64 + use<> {
    let &Collisions { shift, gamma2, delta2, nu_re, nu_im, eta } = collisions;
    let (d, c2, nu) = (doppler / LN_2.sqrt(), Complex64::new(gamma2, delta2), Complex64::new(nu_re, nu_im));
    let k = Complex64::new(lorentz, shift) - 1.5 * c2;
    let (over_c, height) = (((1.0 - eta) * c2).inv(), PI.sqrt() / d);
    let s = d / 2.0 * over_c;
    move |offset| {
        let mean = (((1.0 - eta) * k + nu - Complex64::I * offset) * over_c + s * s).sqrt();
        let (z1, z2) = (mean - s, mean + s);
        let (w1, w2) = ((Complex64::I * z1).w(), (Complex64::I * z2).w());
        let (a, b) = (height * (w1 - w2), height * ((1.0 - z1 * z1) * w1 - (1.0 - z2 * z2) * w2) - over_c);
        a / (PI * (1.0 - (nu - eta * k) * a + eta * c2 * b))
    }
}

/// Seconds per point: our Voigt row, our row, our scalar call, and the textbook formula.
fn times(options: &Options, pressures: [f64; 2]) -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(12);
    let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
    let line = |_| {
        let lorentz = between(0.02, 0.12) * between(pressures[0].ln(), pressures[1].ln()).exp();
        let doppler = between(1e-3f64.ln(), 0.02f64.ln()).exp();
        let [shift, gamma2, delta2, nu_re] =
            [(-0.1, 0.1), (0.05, 0.2), (-0.03, 0.03), (0.0, 0.5)].map(|(low, high)| lorentz * between(low, high));
        let width = profile_hwhm(doppler, lorentz);
        let offsets: Vec<_> =
            (0..POINTS).map(|j| 20.0 * width * (2.0 * j as f64 / (POINTS - 1) as f64 - 1.0)).collect();
        (offsets, doppler, lorentz, Collisions { shift, gamma2, delta2, nu_re, nu_im: 0.0, eta: between(0.0, 0.4) })
    };
    let (lines, digits): (Vec<_>, _) = ((0..LINES).map(line).collect(), Digits::clamped(6));
    let mut results = [[0.0; POINTS]; 4];
    let times = timing::best("Hartmann–Tran rows", 10 * options.rounds, results.len(), |j| {
        for &(ref offsets, doppler, lorentz, ref collisions) in &lines {
            let (out, formula) = (&mut results[j], textbook(doppler, lorentz, collisions));
            match j {
                0 => profile_array(offsets, doppler, lorentz, digits, out, None).expect("finite"),
                1 => hartmann_tran_array(offsets, doppler, lorentz, collisions, digits, out, None).expect("valid"),
                2 => out
                    .iter_mut()
                    .zip(offsets)
                    .for_each(|(out, &at)| *out = hartmann_tran(at, doppler, lorentz, collisions, digits).re),
                _ => out.iter_mut().zip(offsets).for_each(|(out, &at)| *out = formula(at).re),
            }
        }
    });
    assert!(
        results[1].iter().zip(&results[3]).all(|(ours, theirs)| (ours / theirs - 1.0).abs() < 1e-5),
        "the two differ"
    );
    times.iter().map(|time| time / (LINES * POINTS) as f64).collect()
}

pub(crate) fn run(options: &Options) {
    let columns = [
        "Pressure, atm",
        "Row, ns",
        "Scalar, ns",
        "Textbook, ns",
        "Row ÷ Voigt row",
        "Speed-up of the row",
        "Of the scalar call",
    ];
    report::header("The Hartmann–Tran profile through ±20 half widths, at 6 digits", &columns);
    for (name, pressures) in [("1e-3 to 1", [1e-3, 1.0]), ("1e-3", [1e-3; 2]), ("1", [1.0; 2])] {
        let &[voigt, row, scalar, theirs] = times(options, pressures).as_slice() else { unreachable!() };
        let ratios =
            [AtMost(8.0).judge(row / voigt), AtLeast(15.0).judge(theirs / row), AtLeast(2.0).judge(theirs / scalar)];
        report::row(
            [name.to_owned()].into_iter().chain([row, scalar, theirs].map(|time| figure(1e9 * time))).chain(ratios),
        );
    }
}
