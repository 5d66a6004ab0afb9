//! What the unit tests of the line sum share.

use super::accuracy::Accuracy;
use super::call::Call;
use super::input::{Input, Line, SumOptions};
use super::kinds::Voigt;
use super::prepare::survey::survey;
use super::prepare::{Prepared, cohort::Cohort, prepare};

pub const LINE: Line = Line { center: 0.0, strength: 1.0, doppler_hwhm: 0.003, lorentz_hwhm: 0.05, mixing: 0.0 };

/// A number from 10^`low` to 10^`high`, evenly spread in its logarithm.
pub fn log_uniform(random: &mut fastrand::Rng, low: f64, high: f64) -> f64 {
    10f64.powf(low + (high - low) * random.f64())
}

/// Copies of [`LINE`] at random centres from `low` to `high`, in no order.
pub fn scattered(seed: u64, count: usize, [low, high]: [f64; 2]) -> Vec<Line> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| Line { center: low + (high - low) * random.f64(), ..LINE }).collect()
}

pub fn input(lines: &[Line], cutoff: f64) -> Input<'_> {
    Input { lines, rates: None, cutoff, options: SumOptions::default() }
}

/// Prepares some Voigt lines for a grid with this `span`, and hands the result to `check`.
pub fn with_prepared<R>(input: &Input, digits: usize, span: [f64; 2], check: impl FnOnce(Prepared<Voigt>) -> R) -> R {
    let call = Call::new(input, Accuracy::of(digits));
    let census = survey::<Voigt>(&call, input.lines.len()).unwrap();
    check(prepare(&call, &census, span, 2).unwrap())
}

/// The same for lines that make one cohort, on a grid that spans them all.
pub fn with_cohort<R>(input: &Input, digits: usize, check: impl FnOnce(&Cohort<Voigt>) -> R) -> R {
    with_prepared(input, digits, [-1e9, 1e9], |Prepared { cohorts, direct }| {
        assert_eq!((cohorts.len(), direct.len()), (1, 0));
        check(&cohorts[0])
    })
}
