//! The data for the error maps: the worse of the relative errors in V and L, over x and log y.

use std::fmt::Write;

use num_complex::Complex64;

use crate::cases::Data;
use crate::{Options, contestants, reference};

const SIDE: usize = 240;
const SHOWN: [&str; 4] =
    ["array, 4 digits", "Humlíček w4 (our implementation)", "array, 13 digits", "Weideman 32 (our implementation)"];

pub(crate) fn run(options: &Options) {
    let middle = |j: usize| (j as f64 + 0.5) / SIDE as f64;
    let point = |j: usize| Complex64::new(20.0 * middle(j % SIDE), 10f64.powf(22.0 * middle(j / SIDE) - 20.0));
    let mut data = Data::new((0..SIDE * SIDE).map(point).collect());
    let truth: Vec<_> = data.double.z.iter().copied().map(reference::w).collect();
    let mut table = String::from("contestant\tx\ty\terror\n");
    for contestant in contestants::all(options).iter().filter(|one| SHOWN.contains(&one.name.as_str())) {
        contestant.run(&mut data);
        for ((z, &got), &truth) in data.double.z.iter().zip(&data.double.w).zip(&truth) {
            let [v, l] = reference::errors(got, truth);
            writeln!(table, "{}\t{}\t{:e}\t{:.2e}", contestant.name, z.re, z.im, v.max(l)).expect("a string has room");
        }
    }
    std::fs::write(options.build.join("maps.tsv"), table).expect("the build directory should be writable");
}
