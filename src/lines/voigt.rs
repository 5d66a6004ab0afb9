//! Voigt lines in the boxes. Here σ is the Doppler half width over √(ln 2), and γ the Lorentz half width.

use std::f64::consts::LN_2;

use super::Line;
use super::cell::Cell;
use super::shape::{Accuracy, AtNodes, AtPoints, Bounds, DAMPING_IN_WIDTHS, Shape, least_width};
use crate::engine::{point, regions};
use crate::functions::profile::{self, Profile};
use crate::kernels::tables::tiers::INTERIOR_CLEAR_HEIGHT;
use crate::kernels::{FRAC_1_SQRT_PI, chebyshev::Order};
use crate::lanes::{Element, Extended, Lanes};
use crate::lanes::{backend, greater, lesser};

/// Whether the line is valid, and leaves doubles room for every product that the boxes form of its fields.
#[inline(always)]
pub fn is_ordinary(line: &Line) -> bool {
    let Line { center, strength, doppler_hwhm: doppler, lorentz_hwhm: lorentz, mixing } = *line;
    let is_factor = |factor: f64| {
        let size = factor.abs();
        (factor == 0.0) | (1e-120 < size) & (size < 1e18) & ((strength == 0.0) | (1e-270 < size * strength.abs()))
    };
    let are_widths = (0.0 <= doppler) & (0.0 <= lorentz) & (doppler < 1e18) & (1e-18 <= greater(doppler, lorentz));
    let is_strength = (strength.abs() < 1e180) & ((strength == 0.0) | (1e-250 < strength.abs()));
    are_widths & is_strength & (center.abs() < 1e55) & is_factor(lorentz) & is_factor(mixing)
}

impl Line {
    /// The δ² + γ² from which the series alone is the line: |z| is beyond the interior, and the Gaussian has faded.
    #[inline(always)]
    fn core_radius2(&self, accuracy: &Accuracy) -> f64 {
        let is_damped = self.lorentz_hwhm > 1.25 * INTERIOR_CLEAR_HEIGHT * self.doppler_hwhm;
        let border = if is_damped { accuracy.tier.interior_border } else { f64::RANGE.fade + 1.0 };
        self.doppler_hwhm * self.doppler_hwhm * (border * (1.0 / LN_2))
    }
}

impl Shape for Line {
    #[inline(always)]
    fn center(&self) -> f64 {
        self.center
    }

    #[inline(always)]
    fn order(accuracy: &Accuracy) -> &'static Order {
        accuracy.order
    }

    #[inline(always)]
    fn is_smooth(&self, cell: Cell, accuracy: &Accuracy) -> bool {
        let (distance, gamma) = (cell.distance(self.center), self.lorentz_hwhm);
        // L vanishes at the centre, so there a large multiple of its error would show beside V.
        let is_broad = (gamma >= DAMPING_IN_WIDTHS * cell.width) & (self.mixing.abs() <= 1.0);
        ((distance >= cell.width) | is_broad) && (distance * distance + gamma * gamma >= self.core_radius2(accuracy))
    }

    #[inline(always)]
    fn is_core(&self, width: f64, cutoff: f64, accuracy: &Accuracy) -> bool {
        let least = greater(lesser(self.lorentz_hwhm, cutoff) / 4.0, least_width(self.center));
        // A line whose Lorentz width spans its core will be smooth on narrower boxes, which is quicker.
        let radius2 = self.core_radius2(accuracy);
        let has_core = self.lorentz_hwhm * self.lorentz_hwhm < radius2;
        (has_core & (width * width <= accuracy.core_width2(radius2))) | (width <= least)
    }

    fn pedestal(&self, cutoff: f64, accuracy: &Accuracy) -> f64 {
        // L is odd, so the mean has no part in it. More digits keep its error from adding to the line's.
        let [value] =
            point::evaluate(Profile, [cutoff, self.doppler_hwhm, self.lorentz_hwhm], accuracy.tier.digits + 2);
        self.strength * value
    }

    fn extended(&self, offset: Extended, accuracy: &Accuracy) -> Extended {
        let s = profile::scale::<Extended>(self.doppler_hwhm.into(), self.lorentz_hwhm.into());
        let [v, l] = regions::evaluate_extended(s * offset, s * self.lorentz_hwhm.into(), accuracy.tier, true);
        l.mul_add(self.mixing.into(), v) * s * FRAC_1_SQRT_PI.into() * self.strength.into()
    }

    fn bounds(lines: &[Self], accuracy: &Accuracy) -> Bounds {
        let (mut radius2, mut relative2, mut gamma, mut least) = (0.0, 0.0, 0.0, 0.0);
        for line in lines {
            let own = line.core_radius2(accuracy);
            (radius2, relative2) = (greater(own, radius2), greater(own / (line.center * line.center), relative2));
            gamma = greater(line.lorentz_hwhm, gamma);
        }
        for line in lines.first().into_iter().chain(lines.last()) {
            least = greater(least, least_width(line.center));
        }
        Bounds { radius2, relative2, widest: greater(gamma / DAMPING_IN_WIDTHS, least) }
    }

    #[inline(never)]
    fn add_at_nodes(work: &mut AtNodes<Self>) {
        backend::run(work);
    }

    #[inline(always)]
    fn add_at_points(work: AtPoints<Self>) {
        backend::run(work);
    }
}
