//! Voigt lines, with first-order mixing.

use std::convert::identity;
use std::f64::consts::{FRAC_1_PI, LN_2};

use super::kind::{EXTENT_PER_DAMPING, Geometry, Kind, Moments, Pole, Series};
use crate::engine::{point, regions};
use crate::functions::profile::{self, Profile, SQRT_LN_2};
use crate::kernels::near_axis::{GREATEST_Y, NearAxis};
use crate::kernels::tables::tiers::{INTERIOR_CLEAR_HEIGHT, REACH_SLOPE};
use crate::kernels::{FRAC_1_SQRT_PI, tables::Tiered, wing::Wing};
use crate::lanes::{Complex, Element, Extended, Lanes, Mask, Pair, Scalar, Vector, greater, lesser};
use crate::lines::units::{Units, exponent};
use crate::lines::{accuracy::Accuracy, input::Input, input::KindName, input::Line};

#[derive(Clone, Copy)]
pub struct Voigt {
    pub strength: f64,
    pub sigma: f64,
    pub gamma: f64,
    pub mixing: f64,
}

impl Voigt {
    #[inline(always)]
    pub fn of(line: &Line, units: Units) -> Self {
        let (sigma, gamma) = (line.doppler_hwhm * (units.length * (1.0 / SQRT_LN_2)), line.lorentz_hwhm * units.length);
        Self { strength: line.strength * units.strength, sigma, gamma, mixing: line.mixing }
    }

    /// The |δ + iγ| from which the series alone describes the line: |z| is large enough for the series, and the
    /// Gaussian no longer shows beside the wing. That is further out for a thin line, whose wing is lower.
    #[inline(always)]
    pub fn core_radius(&self, accuracy: &Accuracy) -> f64 {
        if self.gamma > INTERIOR_CLEAR_HEIGHT * self.sigma {
            return self.sigma * accuracy.interior;
        }
        std::hint::cold_path();
        let decay = LN_2 * f64::from(-exponent(self.gamma / self.sigma));
        let reach = lesser(accuracy.tier.gaussian_reach + REACH_SLOPE * decay, f64::RANGE.fade + 1.0);
        self.sigma * greater(reach.sqrt(), accuracy.interior)
    }

    /// Joins two formulas into a [`Kind::profile`], for any kind of line with these widths. `core` takes x = δ/σ and
    /// serves inside the core. `wing` is as [`Kind::wing`] returns it, and serves outside.
    #[inline(always)]
    pub fn piecewise<V: Vector<Element = f64>>(
        &self,
        accuracy: &Accuracy,
        core: impl Fn(V) -> V,
        wing: impl Fn(V, usize, V) -> V,
    ) -> impl Fn(V) -> V {
        let (radius, gamma2, tier) = (self.core_radius(accuracy), self.gamma * self.gamma, accuracy.tier);
        let (core2, over_sigma) = (radius * radius - gamma2, 1.0 / self.sigma);
        let far2 = greater(self.sigma * self.sigma * tier.far_border - gamma2, core2);
        identity(
            #[inline(always)]
            move |delta: V| {
                let (in_core, is_near) =
                    ((delta * delta).lt(delta.splat(core2)), (delta * delta).lt(delta.splat(far2)));
                if !is_near.any() {
                    return wing(delta, tier.far_terms, delta.lit(0.0));
                }
                let mut value = if in_core.any() { core(delta * delta.splat(over_sigma)) } else { delta };
                for (lanes, terms) in [(is_near & !in_core, tier.near_terms), (!is_near, tier.far_terms)] {
                    if lanes.any() {
                        value = V::select(lanes, wing(delta, terms, delta.lit(0.0)), value);
                    }
                }
                value
            },
        )
    }

    #[inline(always)]
    fn series(&self) -> Wing {
        Wing::new(self.sigma * self.sigma, self.gamma, self.strength * FRAC_1_SQRT_PI, self.mixing)
    }

    /// V + mixing·L, times this height, is the line.
    #[inline(always)]
    pub fn height(&self) -> f64 {
        self.strength * FRAC_1_SQRT_PI / self.sigma
    }

    /// The series that gives every digit at δ = `cutoff`, or `None` if the Gaussian has not faded there.
    #[inline(always)]
    pub fn every_term(&self, cutoff: f64) -> Option<Series> {
        let (sigma2, distance2) = (self.sigma * self.sigma, cutoff * cutoff + self.gamma * self.gamma);
        let terms = 2 + f64::tier(15).wing_borders.iter().take_while(|&&border| sigma2 * border > distance2).count();
        (distance2 > sigma2 * f64::RANGE.fade).then_some(Series::plain(terms))
    }
}

impl Kind for Voigt {
    const NAME: KindName = KindName::Voigt;
    const IS_SLOW_TO_MAKE: bool = false;
    const IS_SLOW_TO_EVALUATE: bool = false;
    const MOMENTS: Option<Moments> = Some(Moments::OfLines);
    const HAS_FRACTIONS: bool = true;
    const HAS_QUICK_PEDESTAL: bool = true;

    #[inline(always)]
    fn new(input: &Input, index: usize, units: Units, _: &Accuracy) -> Option<Self> {
        Some(Self::of(&input.lines[index], units))
    }

    #[inline(always)]
    fn geometry(&self, cutoff: f64, accuracy: &Accuracy) -> Geometry {
        let &Self { strength, sigma, gamma, mixing } = self;
        let (radius, smooth) = (self.core_radius(accuracy), Geometry::smooth_width(gamma, mixing, accuracy));
        let core = if gamma < radius { radius } else { 0.0 };
        let is_smooth = (gamma >= radius) & (smooth > 0.0);
        Geometry {
            width: greater(sigma, gamma),
            size: strength.abs() * greater(mixing.abs(), 1.0),
            sigma,
            has_mixing: mixing != 0.0,
            core,
            finest: if is_smooth { smooth } else { greater(accuracy.cell_per_core() * core, gamma / 4.0) },
            is_smooth,
            least_tile: greater(2.0 * core, lesser(gamma / 8.0, cutoff / 4.0)),
            half_widths_clear: 1,
            extent: EXTENT_PER_DAMPING * gamma,
        }
    }

    #[inline(always)]
    fn near_offsets(&self, geometry: &Geometry, width: f64) -> [f64; 2] {
        let margin = greater(geometry.core, width / 2.0);
        [-margin, margin]
    }

    #[inline(always)]
    fn weighted(self, weight: f64, _: f64) -> Self {
        Self { strength: self.strength * weight, ..self }
    }

    #[inline(always)]
    fn wing<V: Vector<Element = f64>>(&self, series: Series) -> impl Fn(V, usize, V) -> V {
        let wing = self.series();
        identity(
            #[inline(always)]
            move |delta, terms, sum| wing.add(delta, terms, series.has_mixing, sum),
        )
    }

    #[inline(always)]
    fn wing_at_nodes<V: Vector<Element = f64>>(self) -> impl Fn(Pair<V>, Series, Pair<V>) -> Pair<V> + Copy {
        let wing = self.series();
        identity(
            #[inline(always)]
            move |delta, series: Series, sum| wing.add_twice(delta, series.terms, series.has_mixing, sum),
        )
    }

    #[inline(always)]
    fn profile<V: Vector<Element = f64>>(&self, accuracy: &Accuracy) -> impl Fn(V) -> V {
        let (line, y, height, tier) = (*self, self.gamma / self.sigma, self.height(), accuracy.tier);
        // Lower down, the core reaches beyond the interior border.
        let is_near_axis = line.mixing == 0.0 && INTERIOR_CLEAR_HEIGHT < y && y <= GREATEST_Y;
        let near_axis = is_near_axis.then(|| NearAxis::new(y, tier));
        self.piecewise(
            accuracy,
            #[inline(always)]
            move |x: V| {
                let shape = match near_axis {
                    Some(near_axis) => near_axis.v(x * x, tier),
                    None if line.mixing == 0.0 => regions::evaluate_apart::<V, 1>(x, x.splat(y), tier)[0],
                    None => {
                        let [v, l] = regions::evaluate_apart(x, x.splat(y), tier);
                        l.mul_add(l.splat(line.mixing), v)
                    }
                };
                shape * x.splat(height)
            },
            self.wing(Series { terms: tier.near_terms, has_mixing: line.mixing != 0.0 }),
        )
    }

    #[inline(always)]
    fn tail(&self) -> f64 {
        self.strength * self.mixing * FRAC_1_PI
    }

    /// L is odd in δ, so mixing adds nothing to the mean of the two ends.
    #[inline(always)]
    fn pedestal(&self, cutoff: f64) -> f64 {
        match self.every_term(cutoff) {
            Some(series) => self.wing(series)(Scalar::<f64, false>(cutoff), series.terms, Scalar(0.0)).0,
            None => {
                self.strength
                    * point::evaluate::<_, _, 3, 1>(Profile, [cutoff, self.sigma * SQRT_LN_2, self.gamma], 15)[0]
            }
        }
    }

    #[inline(always)]
    fn far_pedestal(&self, cutoff: f64) -> f64 {
        self.wing(Series::plain(3))(Scalar::<f64, false>(cutoff), 3, Scalar(0.0)).0
    }

    #[inline(always)]
    fn pole(&self) -> Pole {
        let (weight, zero) = (Complex { re: self.tail(), im: self.strength * FRAC_1_PI }, Complex { re: 0.0, im: 0.0 });
        Pole { sigma: self.sigma, gamma: self.gamma, mixing: self.mixing, weights: [weight, zero, zero] }
    }

    fn extended(input: &Input, index: usize, delta: Extended, tilt: Option<f64>, digits: usize) -> Extended {
        let Line { strength, doppler_hwhm, lorentz_hwhm, mixing, .. } = input.lines[index];
        let s = profile::scale::<Extended>(doppler_hwhm.into(), lorentz_hwhm.into());
        let [v, l] = regions::evaluate_extended(s * delta, s * lorentz_hwhm.into(), f64::tier(digits), true);
        l.mul_add(tilt.map_or(0.0, |_| mixing).into(), v) * s * FRAC_1_SQRT_PI.into() * strength.into()
    }
}
