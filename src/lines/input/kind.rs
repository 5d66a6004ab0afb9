//! The one place that decides which kind each line is.
//!
//! Every `match` on a [`KindName`] lists all the names, so the compiler shows each one that must know of a new kind.
//! `docs/internals/contributing.md` has the steps for adding one.

use super::{Input, Line, SumOptions};
use crate::functions::{collisions::Collisions, profile::SQRT_LN_2};
use crate::kernels::{speed_dependence::Choice, tier::FEWEST_DIGITS};

/// The greatest |shift|/Γ₀ of a [`KindName::SpeedDependent`] line. Its cells keep their distance from the centre as it is
/// given, so a greater shift would bring the line's singularities too close to them.
const GREATEST_SHIFT: f64 = 0.5;

/// The name of each implementation of [`Kind`](crate::lines::kinds::Kind).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KindName {
    Voigt,
    SpeedDependent,
    Collisional,
    Derivative,
}

impl KindName {
    /// Every name, in the order above, which is the order in which the kinds are added. If a name is missing here,
    /// [`Input::count_kinds`] panics on the first line of that kind.
    pub const ALL: [Self; 4] = [Self::Voigt, Self::SpeedDependent, Self::Collisional, Self::Derivative];
}

impl Input<'_> {
    /// The kind of line `index`, in a sum with these `digits`, or `None` if the line adds nothing.
    #[inline(always)]
    pub(crate) fn kind(&self, index: usize, digits: usize) -> Option<KindName> {
        // Every field is named, so that a new one cannot be added without a look at this function.
        let Self { rates, options, lines, cutoff: _ } = self;
        let SumOptions { collisions, cutoffs: _, subtract_pedestal: _, grid_is_checked: _, stop: _, wing: _ } = options;
        match (rates, collisions) {
            (Some(rates), _) => (rates[index] != Line::default()).then_some(KindName::Derivative),
            (None, Some(collisions)) if !collisions[index].are_none() => {
                let is_quick = has_quick_formulas(&lines[index], &collisions[index], digits);
                Some(if is_quick { KindName::SpeedDependent } else { KindName::Collisional })
            }
            (None, _) => Some(KindName::Voigt),
        }
    }

    /// How many lines there are of each kind, in the order of [`KindName::ALL`].
    pub(crate) fn count_kinds(&self, digits: usize) -> [usize; KindName::ALL.len()] {
        // With no index that depends on the line, the counts stay in registers, and for a plain list the loop vanishes.
        (0..self.lines.len()).filter_map(|index| self.kind(index, digits)).fold([0; _], |counts, kind| {
            assert!(KindName::ALL.contains(&kind));
            std::array::from_fn(|place| counts[place] + usize::from(KindName::ALL[place] == kind))
        })
    }

    /// The numbers that a line has because of its kind, beyond its five fields and its cutoff. Zeros fill the rest.
    pub(super) fn parameters_of_kind(&self, index: usize) -> [f64; 6] {
        // The digits only choose between two kinds that have the same parameters.
        match self.kind(index, FEWEST_DIGITS) {
            None | Some(KindName::Voigt) => [0.0; 6],
            Some(KindName::SpeedDependent | KindName::Collisional) => self.collisions(index).fields(),
            Some(KindName::Derivative) => {
                let [center, strength, doppler_hwhm, lorentz_hwhm, mixing] = self.rate(index).fields();
                [center, strength, doppler_hwhm, lorentz_hwhm, mixing, 0.0]
            }
        }
    }
}

/// Whether a line with `collisions` is [`KindName::SpeedDependent`].
#[inline(always)]
fn has_quick_formulas(line: &Line, collisions: &Collisions, digits: usize) -> bool {
    let &Collisions { shift, gamma2, delta2, nu_re, nu_im, eta } = collisions;
    ((nu_re == 0.0) & (nu_im == 0.0) & (eta == 0.0))
        & (shift.abs() <= GREATEST_SHIFT * line.lorentz_hwhm)
        & (line.mixing.abs() <= 1.0)
        & Choice::exists(digits, line.doppler_hwhm * (1.0 / SQRT_LN_2), line.lorentz_hwhm, gamma2, delta2)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lines::testing::{LINE, input};

    #[test]
    fn the_list_of_names_is_in_their_order() {
        assert!(KindName::ALL.into_iter().enumerate().all(|(place, kind)| kind as usize == place));
    }

    /// Otherwise the bits of a sum would depend on the order of two such lines.
    #[test]
    fn every_number_of_every_kind_breaks_a_tie() {
        let lines = [LINE; 2];
        for field in 0..6 {
            let [a, b, c, d, e, f] = std::array::from_fn(|own| if own == field { 0.002 } else { 0.001 });
            let collisions = [[0.001; 6], [a, b, c, d, e, f]].map(|[shift, gamma2, delta2, nu_re, nu_im, eta]| {
                Collisions { shift, gamma2, delta2, nu_re, nu_im, eta }
            });
            let mut with_collisions = input(&lines, 1.0);
            with_collisions.options.collisions = Some(&collisions);
            assert!(with_collisions.order(0, 1).is_ne());

            let others = [[0.001; 5], [a, b, c, d, e]].map(|[center, strength, doppler_hwhm, lorentz_hwhm, mixing]| {
                Line { center, strength, doppler_hwhm, lorentz_hwhm, mixing }
            });
            assert_eq!(Input { rates: Some(&others), ..input(&lines, 1.0) }.order(0, 1).is_ne(), field < 5);
            assert_eq!(input(&others, 1.0).order(0, 1).is_ne(), field < 5);
        }
        let mut with_cutoffs = input(&lines, 9.0);
        with_cutoffs.options.cutoffs = Some(&[1.0, 2.0]);
        assert!(with_cutoffs.order(0, 1).is_ne());
    }
}
