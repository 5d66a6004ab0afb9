//! The error-function family against `errorfunctions`, on points uniform in |x|, |y| < 6.

use std::f64::consts::PI;

use errorfunctions::ComplexErrorFunctions as Theirs;
use faddeyeva::{Digits, Function};
use num_complex::Complex64;

use crate::report::{self, Target::AtLeast, figure};
use crate::{Options, timing};

type Counterpart = fn(Complex64) -> Complex64;

/// The crate has no Z, so this is what its users would write.
fn plasma_z(z: Complex64) -> Complex64 {
    Complex64::new(0.0, PI.sqrt()) * z.w()
}

pub(crate) fn run(options: &Options) {
    let functions: [(Function, Counterpart); 7] = [
        (Function::Erf, Theirs::erf),
        (Function::Erfc, Theirs::erfc),
        (Function::Erfcx, Theirs::erfcx),
        (Function::Erfi, Theirs::erfi),
        (Function::Dawson, Theirs::dawson),
        (Function::PlasmaZ, plasma_z),
        (Function::PlasmaZPrime, |z| -2.0 * (1.0 + z * plasma_z(z))),
    ];
    let (mut random, count) = (fastrand::Rng::with_seed(6), if options.quick { 100_000 } else { 1_000_000 });
    let z: Vec<_> = (0..count).map(|_| Complex64::new(12.0 * random.f64() - 6.0, 12.0 * random.f64() - 6.0)).collect();
    let mut out = z.clone();
    let times = timing::best("the family", options.rounds, 3 * functions.len(), |j| {
        let (ours, theirs) = functions[j / 3];
        match j % 3 {
            0 => z.iter().zip(&mut out).for_each(|(&z, out)| *out = theirs(z)),
            1 => ours.map(&z, Digits::MAX, &mut out).expect("every result is finite"),
            _ => z.iter().zip(&mut out).for_each(|(&z, out)| *out = ours.at(z, Digits::MAX)),
        }
    });

    let columns = ["", "errorfunctions, ns", "array, ns", "scalar, ns", "array speed-up", "scalar speed-up"];
    report::header("The family at 13 digits", &columns);
    for ((function, _), times) in functions.iter().zip(times.chunks(3)) {
        let nanoseconds = times.iter().map(|time| figure(time * 1e9 / f64::from(count)));
        let speed_ups = [AtLeast(8.0).judge(times[0] / times[1]), AtLeast(1.0).judge(times[0] / times[2])];
        report::row([format!("{function:?}")].into_iter().chain(nanoseconds).chain(speed_ups));
    }
}
