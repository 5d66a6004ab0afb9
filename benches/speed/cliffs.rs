//! The line sum as each parameter of a realistic job goes through its whole physical range.
//!
//! A cliff is a jump in the time between neighbouring values. Those are a factor of about three apart.

use faddeyeva::{Collisions, Digits, Line, SumOptions, WingSegment, add_lines_with};

use crate::report::{self, Target::AtMost, figure};
use crate::{Options, jobs, timing};

/// 20,000 hot lines at 1 atm on 61,440 points, unless a sweep changes that.
#[derive(Clone)]
struct Job {
    lines: Vec<Line>,
    grid: Vec<f64>,
    cutoff: f64,
    cutoffs: Option<Vec<f64>>,
    collisions: Option<Vec<Collisions>>,
    wing: Vec<WingSegment>,
    digits: u32,
}

impl Job {
    fn new(options: &Options) -> Self {
        let span = if options.quick { 3 } else { 30 };
        let lines = jobs::sorted(jobs::drawn(1000.0, f64::from(span), 667 * span as usize, jobs::HOT_DOPPLER));
        let grid = (0..2048 * span).map(|j| 1000.0 + f64::from(j) / 2048.0).collect();
        Self { lines, grid, cutoff: jobs::CUTOFF, cutoffs: None, collisions: None, wing: Vec::new(), digits: 6 }
    }

    fn each(&mut self, mut change: impl FnMut(&mut Line, f64)) {
        let mut random = fastrand::Rng::with_seed(18);
        self.lines.iter_mut().for_each(|line| change(line, random.f64()));
    }

    /// On a tenth of the lines. The parts are the shift, Γ₂, Δ₂ and both parts of ν, over the Lorentz width.
    fn collide(&mut self, pressure: f64, parts: [f64; 5]) {
        self.lines = jobs::at_pressure(&self.lines, pressure).into_iter().step_by(10).collect();
        let own = |line: &Line| {
            let [shift, gamma2, delta2, nu_re, nu_im] = parts.map(|part| part * line.lorentz_hwhm);
            Collisions { shift, gamma2, delta2, nu_re, nu_im, eta: 0.0 }
        };
        self.collisions = Some(self.lines.iter().map(own).collect());
    }

    fn run(&self, spectrum: &mut [f64]) {
        let mut options = SumOptions::default();
        (options.cutoffs, options.collisions) = (self.cutoffs.as_deref(), self.collisions.as_deref());
        options.wing = &self.wing;
        let (digits, spectrum) = (Digits::clamped(self.digits), &mut spectrum[..self.grid.len()]);
        add_lines_with(&self.lines, &self.grid, self.cutoff, digits, 1, &options, spectrum).expect("valid lines");
    }
}

/// A name, the least and the greatest power of ten, the step between powers, and what a value does to the job.
type Sweep = (&'static str, [f64; 3], fn(&mut Job, f64));

const SWEEPS: [Sweep; 21] = [
    ("pressure, atm", [-14.0, 3.0, 0.5], |job, value| job.each(|line, _| line.lorentz_hwhm *= value)),
    ("Doppler width, times the usual", [-4.0, 2.0, 0.5], |job, value| job.each(|line, _| line.doppler_hwhm *= value)),
    ("spread of the Lorentz widths", [0.0, 6.0, 0.5], |job, value| {
        job.each(|line, draw| line.lorentz_hwhm /= value.powf(draw))
    }),
    ("spread of the Doppler widths at 1e-4 atm", [0.0, 2.0, 0.25], |job, value| {
        job.each(|line, draw| {
            (line.doppler_hwhm, line.lorentz_hwhm) = (line.doppler_hwhm / value.powf(draw), 1e-4 * line.lorentz_hwhm)
        })
    }),
    ("offset of χ, cm⁻¹", [-3.0, 1.5, 0.5], |job, offset| {
        job.wing = vec![WingSegment { offset, factor: 1.0, decay: 0.04 }]
    }),
    ("decay of χ, cm", [-4.0, 2.0, 0.5], |job, decay| {
        job.wing = vec![WingSegment { offset: 3.0, factor: 1.0, decay }]
    }),
    ("rise of χ with no cutoff, cm", [-6.0, -0.5, 0.5], |job, rise| {
        (job.wing, job.cutoff) = (vec![WingSegment { offset: 3.0, factor: 1.0, decay: -rise }], f64::INFINITY)
    }),
    ("cutoff, cm⁻¹", [-3.0, 4.0, 0.5], |job, value| job.cutoff = value),
    ("cutoff at 1e-3 atm", [-3.0, 4.0, 0.5], |job, value| {
        job.each(|line, _| line.lorentz_hwhm *= 1e-3);
        job.cutoff = value;
    }),
    ("spread of the lines' own cutoffs", [0.0, 3.0, 0.25], |job, value| {
        let mut random = fastrand::Rng::with_seed(19);
        job.cutoffs = Some(job.lines.iter().map(|_| job.cutoff / value.powf(random.f64())).collect());
    }),
    ("mixing", [-2.0, 2.0, 0.5], |job, value| job.each(|line, draw| line.mixing = value * (2.0 * draw - 1.0))),
    ("strength", [-280.0, 300.0, 20.0], |job, value| job.each(|line, _| line.strength *= value)),
    ("spread of the strengths", [0.0, 300.0, 20.0], |job, value| {
        job.each(|line, draw| line.strength /= value.powf(draw))
    }),
    ("unit of length", [-40.0, 40.0, 5.0], |job, value| {
        job.each(|line, _| {
            [&mut line.center, &mut line.doppler_hwhm, &mut line.lorentz_hwhm].into_iter().for_each(|x| *x *= value)
        });
        job.grid.iter_mut().for_each(|point| *point *= value);
        job.cutoff *= value;
    }),
    ("part of the lines kept", [-4.0, 0.0, 0.25], |job, value| {
        job.lines = job.lines.iter().copied().step_by((1.0 / value) as usize).collect()
    }),
    ("part of the points kept", [-4.0, 0.0, 0.5], |job, value| {
        job.grid = job.grid.iter().copied().step_by((1.0 / value) as usize).collect()
    }),
    ("1/ε at 1e-3 atm", [4.0, 13.0, 1.0], |job, value| {
        job.each(|line, _| line.lorentz_hwhm *= 1e-3);
        job.digits = value.log10().round() as u32;
    }),
    ("pressure with collisions", [-8.0, 2.0, 0.5], |job, value| job.collide(value, [-0.1, 0.1, 0.01, 0.2, 0.0])),
    ("Δ₂/Γ₀", [-3.0, 0.5, 0.5], |job, value| job.collide(1.0, [-0.1, 0.1, value, 0.0, 0.0])),
    ("ν/Γ₀", [-2.0, 2.0, 0.5], |job, value| job.collide(1.0, [-0.1, 0.1, 0.01, value, -0.1 * value])),
    ("Δ₀/Γ₀", [-2.0, 1.5, 0.5], |job, value| job.collide(1.0, [-value, 0.1, 0.01, 0.0, 0.0])),
];

pub(crate) fn run(options: &Options) {
    let usual = Job::new(options);
    let mut spectrum = vec![0.0; usual.grid.len()];
    report::header(
        "Sweeps of the line sum",
        &["Parameter", "From", "To", "Least and greatest ms", "Worst jump", "Between"],
    );
    for (name, [low, high, step], change) in SWEEPS {
        let values: Vec<_> =
            (0..=((high - low) / step) as u32).map(|k| 10f64.powf(low + step * f64::from(k))).collect();
        let changed = |&value: &f64| {
            let mut job = usual.clone();
            change(&mut job, value);
            job
        };
        let all: Vec<_> = values.iter().map(changed).collect();
        let times = timing::best(name, options.rounds, all.len(), |j| all[j].run(&mut spectrum));
        let jumps = times.windows(2).map(|pair| (pair[0] / pair[1]).max(pair[1] / pair[0])).zip(values.windows(2));
        let (jump, between) = jumps.max_by(|a, b| a.0.total_cmp(&b.0)).expect("a sweep has two values");
        let [least, greatest] =
            [f64::min, f64::max].map(|pick| figure(1e3 * times.iter().copied().fold(times[0], pick)));
        let [first, last, from, to] =
            [values[0], values[values.len() - 1], between[0], between[1]].map(|value| format!("{value:.0e}"));
        report::row([
            name.to_owned(),
            first,
            last,
            format!("{least}, {greatest}"),
            AtMost(3.0).judge(jump),
            format!("{from}, {to}"),
        ]);
    }
}
