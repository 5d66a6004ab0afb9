//! w on the five cases: times, errors, and the targets that follow from them.

use std::fmt::Write;

use num_complex::Complex64;

use crate::cases::{self, COUNT, Data};
use crate::contestants::{self, Contestant, FLOOR, Run};
use crate::report::{self, Target, Target::AtLeast, Target::AtMost};
use crate::{Options, reference, timing};

/// Errors are measured on every 71st point, which meets every row and every column.
const ERROR_STRIDE: usize = 71;

#[derive(Clone, Copy, Default)]
struct Outcome {
    nanoseconds: f64,
    errors: [f64; 2],
}

fn worst_errors(contestants: &[Contestant], z: &[Complex64]) -> Vec<[f64; 2]> {
    let widen = |z: &num_complex::Complex32| Complex64::new(z.re.into(), z.im.into());
    let mut sample = Data::new(z.iter().copied().step_by(ERROR_STRIDE).collect());
    let double: Vec<_> = sample.double.z.iter().copied().map(reference::w).collect();
    let single: Vec<_> = sample.single.z.iter().map(widen).map(reference::w).collect();
    let worst = contestants.iter().map(|contestant| {
        contestant.run(&mut sample);
        let (got, truth) = match contestant.run {
            Run::Double(_) => (sample.double.w.clone(), &double),
            Run::Single(_) => (sample.single.w.iter().map(widen).collect(), &single),
        };
        let errors = got.iter().zip(truth).map(|(&got, &truth)| reference::errors(got, truth));
        errors.fold([0f64; 2], |worst, error| [worst[0].max(error[0]), worst[1].max(error[1])])
    });
    worst.collect()
}

pub(crate) fn run(options: &Options) {
    reference::verify();
    let contestants = contestants::all(options);
    let mut outcomes = vec![[Outcome::default(); COUNT]; contestants.len()];
    for case in 0..COUNT {
        let z = cases::points(case + 1, cases::row_length(options.quick));
        let (errors, count, mut data) = (worst_errors(&contestants, &z), z.len(), Data::new(z));
        let title = format!("Case {}", case + 1);
        let times = timing::best(&title, options.rounds, contestants.len(), |j| contestants[j].run(&mut data));
        for ((outcome, time), errors) in outcomes.iter_mut().zip(times).zip(errors) {
            outcome[case] = Outcome { nanoseconds: time * 1e9 / count as f64, errors };
        }
    }

    report::header("Nanoseconds per point (worst relative error in V, in L)", &COLUMNS);
    let mut table = String::from("contestant\tcase\tnanoseconds\terror_v\terror_l\n");
    for (Contestant { name, .. }, outcomes) in contestants.iter().zip(&outcomes) {
        let cell = |&Outcome { nanoseconds, errors: [v, l] }| {
            report::figure(nanoseconds) + &if name == FLOOR { String::new() } else { format!(" ({v:.0e}, {l:.0e})") }
        };
        report::row([name.clone()].into_iter().chain(outcomes.iter().map(cell)));
        for (case, Outcome { nanoseconds, errors: [v, l] }) in (1..).zip(outcomes) {
            writeln!(table, "{name}\t{case}\t{nanoseconds}\t{v:e}\t{l:e}").expect("a string has room");
        }
    }
    std::fs::write(options.build.join("w.tsv"), table).expect("the build directory should be writable");

    report::header("Ratios of times (target)", &COLUMNS);
    let find = |name: &str| contestants.iter().position(|one| one.name == name).map(|j| outcomes[j]);
    for (top, bottom, targets) in targets() {
        let (Some(a), Some(b)) = (find(&top), find(&bottom)) else { continue };
        let cells = (0..COUNT).map(|case| {
            let ratio = a[case].nanoseconds / b[case].nanoseconds;
            targets[case].map_or(report::figure(ratio), |target| target.judge(ratio))
        });
        report::row([format!("{top} ÷ {bottom}")].into_iter().chain(cells));
    }
}

pub const COLUMNS: [&str; COUNT + 1] = ["", "Case 1", "Case 2", "Case 3", "Case 4", "Case 5"];

/// Pairs of contestants, and the target in each case for the first one's time over the second's.
fn targets() -> Vec<(String, String, [Option<Target>; COUNT])> {
    let mut all = Vec::new();
    let mut add = |top: &str, bottom: &str, targets| all.push((top.to_owned(), bottom.to_owned(), targets));
    let at_least = |bounds: [f64; COUNT]| bounds.map(|bound| Some(AtLeast(bound)));
    let at_most = |bound: f64| [Some(AtMost(bound)); COUNT];

    for (d, speeds) in [(13, [7.0, 11.0, 18.0, 20.0, 16.0]), (4, [9.0, 15.0, 28.0, 28.0, 25.0])] {
        let on = |backend: &str| match backend {
            "avx512" => at_least(speeds),
            "avx2" => at_least(speeds.map(|speed| speed * 6.0 / 10.0)),
            _ => [None; COUNT],
        };
        add("errorfunctions", &format!("array, {d} digits"), on(faddeyeva::backend()));
        add("errorfunctions", &format!("avx2 array, {d} digits"), on("avx2"));
    }
    add("array, 13 digits", "array, wofz", at_least([0.6; COUNT]));
    add("scalar, 13 digits", "scalar, wofz", at_least([0.6; COUNT]));
    add("errorfunctions", "scalar, 13 digits", at_least([2.5, 3.5, 3.5, 3.5, 3.5]));
    add("as published, 13 digits", "array, 13 digits", [None, None, None, Some(AtLeast(8.0)), None]);
    add("array, 4 digits", "single array, 4 digits", at_least([1.6; COUNT]));
    add(
        "scalar, 4 digits",
        "Humlíček w4 (our implementation)",
        [1.3, 1.3, 1.0, 1.0, 1.0].map(|bound| Some(AtMost(bound))),
    );
    for d in [13, 4] {
        for (top, bottom, bound) in [
            ("array with derivatives", "array", 2.0),
            ("scalar with derivatives", "scalar", 2.0),
            ("Fortran array", "array", 1.1),
            ("Fortran elemental", "scalar", 1.15),
            ("arrays of 8", "scalar", 1.0),
        ] {
            add(&format!("{top}, {d} digits"), &format!("{bottom}, {d} digits"), at_most(bound));
        }
    }
    all
}
