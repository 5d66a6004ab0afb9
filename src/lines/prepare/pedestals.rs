//! The pass `find_pedestals`: what each line of a cohort is lowered by.

use super::cohort::Cohort;
use crate::error::Error;
use crate::lanes::Scalar;
use crate::lanes::vectorised::vectorised;
use crate::lines::input::{Input, factors::piece_at};
use crate::lines::kinds::{FAR_PEDESTAL, Kind};
use crate::lines::memory::Numbers;
use crate::lines::points::{GREATEST_OFFSET, pedestal};

/// There are none if no line is lowered.
pub fn find_pedestals<K: Kind>(cohort: &Cohort<K>) -> Result<Numbers, Error> {
    let (input, units, [cutoff, longest]) = (cohort.input, cohort.layout.units, cohort.layout.survey.cutoffs);
    if !input.options.subtract_pedestal || cutoff.is_infinite() {
        return Ok(Numbers::default());
    }
    let mut pedestals = Numbers::new(cohort.len())?;
    if K::WEIGHTS == 0 || cutoff < longest || cutoff <= FAR_PEDESTAL * cohort.layout.survey.sigma {
        for (position, own) in pedestals.iter_mut().enumerate() {
            *own = pedestal(input, cohort.members.index(position), &cohort.line(position), units);
        }
        return Ok(pedestals);
    }
    // From the greatest offset on, a line falls as 1/δ² to every digit.
    let (reach, part) =
        ((cutoff * units.length).min(GREATEST_OFFSET), (GREATEST_OFFSET / (cutoff * units.length)).min(1.0));
    let factor = piece_at(input.options.wing, cutoff).factor.at(Scalar::<f64, false>(cutoff)).0 * part;
    let (of, all) = (move |line: K| line.far_pedestal(reach) * factor * part, &mut pedestals[..]);
    match cohort.members.as_run().filter(|_| K::WEIGHTS == 1) {
        // The compiler puts the lines of a run in lanes.
        Some(run) => vectorised!(Single, |_vector| {
            let input = &Input { lines: &input.lines[run], ..*input };
            for (index, own) in (0..input.lines.len()).zip(all) {
                *own = K::new(input, index, units, cohort.accuracy).map_or(0.0, of);
            }
        }),
        None => all.iter_mut().enumerate().for_each(|(position, own)| *own = of(cohort.line(position))),
    }
    Ok(pedestals)
}
