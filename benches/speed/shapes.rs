//! The row and the profile.

use faddeyeva::{Digits, Function, voigt_array};

use crate::report::{self, Target::AtLeast, figure};
use crate::{Options, cases, timing};

fn rows(options: &Options) {
    let columns = cases::row_length(options.quick);
    let mut table = [vec!["13 digits".to_owned()], vec!["6 digits".to_owned()], vec!["4 digits".to_owned()]];
    for case in 1..=3 {
        let z = cases::points(case, columns);
        let x: Vec<_> = z.iter().map(|z| z.re).collect();
        let (mut w, mut v) = (z.clone(), x.clone());
        let times = timing::best(&format!("rows of Case {case}"), 2 * options.rounds, 6, |j| {
            let digits = Digits::clamped([13, 6, 4][j / 2]);
            for row in (0..z.len()).step_by(columns).map(|start| start..start + columns) {
                let outcome = match j % 2 {
                    0 => Function::W.map(&z[row.clone()], digits, &mut w[row]),
                    _ => voigt_array(&x[row.clone()], z[row.start].im, digits, &mut v[row], None),
                };
                outcome.expect("w is finite");
            }
        });
        for (row, times) in table.iter_mut().zip(times.chunks(2)) {
            row.push(AtLeast(1.3).judge(times[0] / times[1]));
        }
    }
    report::header("Speed-up of the V-only row over the array call", &["", "Case 1", "Case 2", "Case 3"]);
    table.into_iter().for_each(report::row);
}

fn profiles(options: &Options) {
    let offsets: Vec<_> = (-20_000..=20_000).map(|j| 1e-3 * f64::from(j)).collect();
    let (mut values, mut gradients) = (offsets.clone(), vec![[0.0; 3]; offsets.len()]);
    let (doppler, lorentz, digits) = (1.0, 0.1, Digits::MAX);
    let times = timing::best("the profile", 4 * options.rounds, 4, |j| match j {
        0 => {
            offsets.iter().zip(&mut values).for_each(|(&at, to)| *to = faddeyeva::profile(at, doppler, lorentz, digits))
        }
        1 => offsets
            .iter()
            .zip(&mut gradients)
            .for_each(|(&at, to)| *to = faddeyeva::profile_with_gradient(at, doppler, lorentz, digits).1),
        _ => faddeyeva::profile_array(
            &offsets,
            doppler,
            lorentz,
            digits,
            &mut values,
            (j == 3).then_some(&mut gradients),
        )
        .expect("finite"),
    });
    let columns = ["scalar", "scalar with gradient", "array", "array with gradient"];
    report::header("The profile at 13 digits out to 20 Doppler widths, ns per point", &columns);
    report::row(times.iter().map(|time| figure(time * 1e9 / offsets.len() as f64)));
}

pub(crate) fn run(options: &Options) {
    rows(options);
    profiles(options);
}
