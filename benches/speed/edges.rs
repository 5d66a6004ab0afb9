//! Awkward inputs and large arrays, each against the ordinary case.

use faddeyeva::{Digits, Function};
use num_complex::Complex64;

use crate::cases::{self, Arrays, COUNT};
use crate::contestants::Loop;
use crate::library::OURS;
use crate::report::{self, Target::AtMost};
use crate::{Options, memory, timing, w::COLUMNS};

type Variant = (&'static str, fn(usize, Complex64) -> Complex64);

const VARIANTS: [Variant; 5] = [
    ("ordinary", |_, z| z),
    ("mirrored below the axis", |_, z| z.conj()),
    ("y = 0", |_, z| Complex64::new(z.re, 0.0)),
    ("y = 1e-300", |_, z| Complex64::new(z.re, 1e-300)),
    ("one NaN in 100", |j, z| if j % 100 == 0 { Complex64::new(f64::NAN, z.im) } else { z }),
];

pub(crate) fn run(options: &Options) {
    let columns = cases::row_length(options.quick);
    let calls: Vec<(String, Loop<f64>)> = [13, 4]
        .into_iter()
        .flat_map(|d| {
            let array: Loop<f64> = Box::new(OURS.array(d, false, usize::MAX));
            [
                (format!("array, {d} digits"), array),
                (format!("scalar, {d} digits"), Box::new(OURS.scalar("v2", d, false))),
            ]
        })
        .collect();
    let (mut rows, mut heap) = (Vec::<Vec<String>>::new(), 0);
    for case in 1..=COUNT {
        let z = cases::points(case, columns);
        let mut sets =
            VARIANTS.map(|(_, change)| Arrays::new(z.iter().enumerate().map(|(j, &z)| change(j, z)).collect()));
        // Below the axis only Case 4 keeps w finite.
        let timed = |variant: usize| variant != 1 || case == 4;
        let times = timing::best(&format!("edges of Case {case}"), options.rounds, calls.len() * sets.len(), |j| {
            if timed(j % VARIANTS.len()) {
                calls[j / VARIANTS.len()].1(&mut sets[j % VARIANTS.len()]);
            }
        });
        let mut cells = Vec::new();
        for ((call, _), times) in calls.iter().zip(times.chunks(VARIANTS.len())) {
            for (variant, (name, _)) in VARIANTS.iter().enumerate().skip(1) {
                let judged = AtMost(if variant == 1 { 2.0 } else { 3.0 }).judge(times[variant] / times[0]);
                cells.push((format!("{call}: {name}"), if timed(variant) { judged } else { String::new() }));
            }
        }

        let [ordinary, ..] = &mut sets;
        let mut large = Arrays::new(cases::points(case, 10 * columns));
        let times = timing::best(&format!("Case {case} at ten times the size"), options.rounds, 2, |j| {
            calls[0].1(if j == 0 { &mut *ordinary } else { &mut large });
        });
        cells.push((format!("{}: ten times the points", calls[0].0), report::figure(times[1] / times[0] / 10.0)));
        heap = heap.max(memory::peak(|| Function::W.map(&large.z, Digits::MAX, &mut large.w).expect("w is finite")));

        for (j, (name, cell)) in cells.into_iter().enumerate() {
            if case == 1 {
                rows.push(vec![name]);
            }
            rows[j].push(cell);
        }
    }
    report::header("Time per point over that of the ordinary case (target)", &COLUMNS);
    rows.into_iter().for_each(report::row);
    println!("\nHeap used by the array call at ten times the points: {heap} bytes.");
}
