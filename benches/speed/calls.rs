//! The calls that models make: short rows, data in the cache, and V from Fortran.

use std::f64::consts::LN_2;
use std::ffi::c_int;

use faddeyeva::{Complex, Digits, Function, profile_array, voigt, voigt_array, voigt_points};

use crate::cases::{self, COUNT};
use crate::library::{Library, OURS};
use crate::report::{self, Target::AtMost, figure};
use crate::{Options, timing, w::COLUMNS};

fn short_rows(options: &Options) {
    const LENGTHS: [usize; 4] = [4000, 64, 100, 200];
    const POINTS: usize = 16_000;
    let digits = Digits::clamped(6);
    let columns = ["", "4,000 points, ns each", "64 points", "100 points", "200 points"];
    report::header("Short rows at 6 digits: time per point over that of a long row (target)", &columns);
    for (kind, name) in ["V row", "complex array", "profile"].into_iter().enumerate() {
        for y in [0.03, 1.0] {
            let x = LENGTHS.map(|n| (0..n).map(|j| -14.0 + 24.0 * j as f64 / (n - 1) as f64).collect::<Vec<_>>());
            let z = x.each_ref().map(|x| x.iter().map(|&x| Complex::new(x, y)).collect::<Vec<_>>());
            let (mut v, mut w) = (x.clone(), z.clone());
            let times = timing::best(&format!("short {name}s"), 60 * options.rounds, LENGTHS.len(), |j| {
                for _ in 0..POINTS / LENGTHS[j] {
                    let outcome = match kind {
                        0 => voigt_array(&x[j], y, digits, &mut v[j], None),
                        1 => Function::W.map(&z[j], digits, &mut w[j]),
                        _ => profile_array(&x[j], LN_2.sqrt(), y, digits, &mut v[j], None),
                    };
                    outcome.expect("w is finite");
                }
            });
            let ratios = times[1..].iter().zip([2.0, 1.7, 1.4]).map(|(time, most)| AtMost(most).judge(time / times[0]));
            report::row([format!("{name}, y = {y}"), figure(times[0] * 1e9 / POINTS as f64)].into_iter().chain(ratios));
        }
    }
}

/// The worst lengths from 1 to 64, on points that sweep through the core and the near wings of some lines.
fn short_arrays(options: &Options) {
    const POINTS: usize = 4096;
    let x: Vec<_> = (0..POINTS).map(|j| 0.41 * (j % 61) as f64).collect();
    let y: Vec<_> = (0..POINTS).map(|j| 2e-3 * 1.1f64.powi((j / 61) as i32)).collect();
    let columns = ["", "scalar, ns", "scalar calls beyond n", "time over that of the next multiple of 32"];
    report::header("Arrays of V with n from 1 to 64, at the worst n (target)", &columns);
    for digits in [4, 6, 13].map(Digits::clamped) {
        let mut v = x.clone();
        let times = timing::best("short arrays", 10 * options.rounds, 65, |n| match n {
            0 => (0..POINTS).for_each(|j| v[j] = voigt(x[j], y[j], digits)),
            _ => (0..POINTS / n).map(|call| n * call..n * call + n).for_each(|at| {
                voigt_points(&x[at.clone()], &y[at.clone()], digits, &mut v[at], None).expect("w is finite");
            }),
        });
        let call = |n: usize| times[n] / (POINTS / n.max(1)) as f64;
        let excess = (1..=64).map(|n| call(n) / call(0) - n as f64).fold(0.0, f64::max);
        let ragged = (1..=64).map(|n| call(n) / call(n.next_multiple_of(32))).fold(0.0, f64::max);
        let name = format!("{} digits", digits.get());
        report::row([name, figure(1e9 * call(0)), AtMost(4.0).judge(excess), AtMost(1.25).judge(ragged)]);
    }
}

type FortranForm = unsafe extern "C" fn(c_int, usize, *const f64, *const f64, *const f64, c_int, *mut f64);

#[derive(Clone, Copy)]
enum Call {
    Complex,
    Points,
    /// The `form` of `voigt_form` in loops.f90.
    Fortran(c_int),
}

const CALLS: [(&str, Call, u32); 9] = [
    ("complex array, 13 digits", Call::Complex, 13),
    ("complex array, 4 digits", Call::Complex, 4),
    ("complex array, 6 digits", Call::Complex, 6),
    ("`voigt_points`, 6 digits", Call::Points, 6),
    ("Fortran `voigt` of two arrays, 6 digits", Call::Fortran(0), 6),
    ("Fortran `voigt_profile` of three arrays, 6 digits", Call::Fortran(1), 6),
    ("Fortran `voigt_profile_gradient` of three arrays, 6 digits", Call::Fortran(2), 6),
    ("Fortran scalar `voigt`, 4 digits", Call::Fortran(3), 4),
    ("Fortran w4 (our implementation)", Call::Fortran(4), 4),
];

/// Nanoseconds per point for each of [`CALLS`], on pieces of `piece` points that each run `repeats` times.
fn time_calls(options: &Options, fortran: FortranForm, case: usize, piece: usize, repeats: usize) -> Vec<f64> {
    let z = cases::points(case, cases::row_length(options.quick));
    let (x, y): (Vec<_>, Vec<_>) = z.iter().map(|z| (z.re, z.im)).unzip();
    let n = piece.min(z.len());
    let (mut w, mut v, doppler) = (z[..n].to_vec(), vec![0.0; 4 * n], vec![LN_2.sqrt(); n]);
    let starts = (0..=z.len() - n).step_by(n * repeats);
    let times = timing::best(&format!("calls on Case {case}"), options.rounds, CALLS.len(), |j| {
        let (_, call, digits) = CALLS[j];
        for at in starts.clone().flat_map(|start| std::iter::repeat_n(start..start + n, repeats)) {
            let (x, y, sdgts) = (&x[at.clone()], &y[at.clone()], Digits::clamped(digits));
            match call {
                Call::Complex => Function::W.map(&z[at], sdgts, &mut w).expect("w is finite"),
                Call::Points => voigt_points(x, y, sdgts, &mut v[..n], None).expect("w is finite"),
                // SAFETY: each input has n elements, and `v` four times as many.
                Call::Fortran(form) => unsafe {
                    fortran(form, n, x.as_ptr(), y.as_ptr(), doppler.as_ptr(), digits.cast_signed(), v.as_mut_ptr());
                },
            }
        }
    });
    times.iter().map(|time| time * 1e9 / (starts.clone().count() * n * repeats) as f64).collect()
}

pub(crate) fn run(options: &Options) {
    short_rows(options);
    short_arrays(options);
    // The Fortran loops find our symbols in the library that this loads.
    let _ = *OURS;
    let Some(loops) = Library::open(options.build.join("loops.so")) else {
        return println!("\nSKIPPED: the calls from Fortran, which `make bench` builds.");
    };
    // SAFETY: that is its type.
    let fortran = unsafe { loops.function("voigt_form") };
    for (title, piece, repeats) in
        [("in the cache, 1,000 points at a time", 1000, 37), ("on whole cases", usize::MAX, 1)]
    {
        let times: [_; COUNT] = std::array::from_fn(|case| time_calls(options, fortran, case + 1, piece, repeats));
        report::header(&format!("Nanoseconds per point {title}, and ratios (target)"), &COLUMNS);
        for (j, (name, ..)) in CALLS.iter().enumerate() {
            report::row([(*name).to_owned()].into_iter().chain(times.iter().map(|times| figure(times[j]))));
        }
        for (name, top, bottom, most) in [
            ("`voigt` of two arrays ÷ complex array", 4, 2, 1.3),
            ("`voigt_profile` of three arrays ÷ complex array", 5, 2, 1.3),
            ("scalar `voigt` ÷ w4", 7, 8, 1.0),
        ] {
            report::row(
                [name.to_owned()]
                    .into_iter()
                    .chain(times.iter().map(|times| AtMost(most).judge(times[top] / times[bottom]))),
            );
        }
    }
}
