//! The derivative of a Voigt line by one parameter, given the rate of each of its fields.
//!
//! A line is Re N·F(u), with u = δ + iγ, N = strength·(mixing + i)/π and F = −i√π·w(u/σ)/σ. F obeys the heat
//! equation ∂F/∂σ = σ·F″/2. So with primes on N, the centre, γ and σ for their rates, the derivative is
//!
//! ```text
//! Re(A·F − B·F′ + C·F″)        A = N′        B = N·(center′ − iγ′)        C = N·σσ′/2
//! ```

use std::convert::identity;
use std::f64::consts::FRAC_1_PI;

use super::kind::{Geometry, Kind, Moments, Pole, Series};
use super::voigt::Voigt;
use crate::engine::regions;
use crate::functions::profile::{self, SQRT_LN_2};
use crate::kernels::{Number, SQRT_PI, gaussian, tables::Tiered, wing};
use crate::lanes::{Complex, Extended, Lanes, Scalar, Vector, greater};
use crate::lines::units::{Units, exponent, power_of_two};
use crate::lines::{accuracy::Accuracy, input::Input, input::KindName, input::Line};

/// In the core, w + z·w′ cancels by a factor of up to 100, so w needs this many more digits.
const EXTRA_DIGITS: usize = 2;

#[derive(Clone, Copy)]
pub struct Derivative {
    line: Voigt,
    rates: Voigt,
    center_rate: f64,
}

/// A line's strength, σ, γ and mixing, their rates, and the rate of its centre.
struct Fields<L>([L; 4], [L; 4], L);

impl<L: Lanes<Element = f64>> Fields<L> {
    /// A, B and N·σ′.
    #[inline(always)]
    fn weights(&self) -> [Complex<L>; 3] {
        let &Self([strength, _, _, mixing], [d_strength, d_sigma, d_gamma, d_mixing], d_center) = self;
        let (area, d_area) = (strength * mixing.lit(FRAC_1_PI), d_strength * mixing.lit(FRAC_1_PI));
        let n = Complex::new(area * mixing, area);
        [
            Complex::new(d_area * mixing + area * d_mixing, d_area),
            n * Complex::new(d_center, -d_gamma),
            n.scale(d_sigma),
        ]
    }
}

/// The derivative from V, L, ∂V/∂x and ∂V/∂y at z. `weights` are those of [`Fields::weights`].
///
/// ```text
/// F = −i√π·w/σ        F′ = −i√π·w′/σ²        ∂F/∂σ = i√π·(w + z·w′)/σ²
/// ```
#[inline(always)]
fn from_w<L: Lanes>([a, b, c]: [Complex<L>; 3], over_sigma: L, z: Complex<L>, [v, l, dvdx, dvdy]: [L; 4]) -> L {
    let (w, slope) = (Complex::new(v, l), Complex::new(dvdx, -dvdy));
    let moved = (b * slope + c * z.mul_add(slope, w)).im;
    ((a * w).im - moved * over_sigma) * (over_sigma * v.lit(SQRT_PI))
}

impl Derivative {
    #[inline(always)]
    fn weights(&self) -> [Complex<f64>; 3] {
        let fields =
            |Voigt { strength, sigma, gamma, mixing }| [strength, sigma, gamma, mixing].map(Scalar::<_, false>);
        let weights = Fields(fields(self.line), fields(self.rates), Scalar(self.center_rate)).weights();
        weights.map(|weight| Complex { re: weight.re.0, im: weight.im.0 })
    }

    /// A, B and C, as the head of this file defines them.
    #[inline(always)]
    fn pole_weights(&self) -> [Complex<f64>; 3] {
        let ([a, b, c], half_sigma) = (self.weights(), self.line.sigma / 2.0);
        [a, b, Complex { re: c.re * half_sigma, im: c.im * half_sigma }]
    }
}

#[inline(always)]
fn splat<L: Lanes<Element = f64>>(lanes: L, [a, b, c]: [Complex<f64>; 3]) -> [Complex<L>; 3] {
    [Complex::splat(lanes, a), Complex::splat(lanes, b), Complex::splat(lanes, c)]
}

/// The derivative at any offset and of any size.
fn in_extended(fields: &Fields<Extended>, delta: Extended, digits: usize) -> Extended {
    let (&Fields([_, true_sigma, gamma, _], ..), [a, b, c]) = (fields, fields.weights());
    let (sigma, tier) = (profile::doppler_in_use(true_sigma, gamma), f64::tier(digits + EXTRA_DIGITS));
    let (over_sigma, c) = (Extended::from(1.0) / sigma, c.scale(true_sigma / sigma));
    let z = Complex::new(delta * over_sigma, gamma * over_sigma);
    if regions::classify(z.re, z.im, tier).0 {
        return from_w([a, b, c], over_sigma, z, regions::evaluate_extended(z.re, z.im, tier, true));
    }
    let weights = [a, b, c.scale(sigma * 0.5.into())];
    let wing = wing::Derivative::new(sigma * sigma, gamma, weights, tier.near_terms);
    let series = wing.add(identity, delta, tier.near_terms, 0.0.into());
    if !gaussian::is_present(z.im) {
        return series;
    }
    let rest = Extended::apply::<gaussian::Gaussian, 4>(z.re.abs(), z.im, tier);
    series + from_w([a, b, c], over_sigma, z, regions::mirror(rest, z.re))
}

impl Kind for Derivative {
    const NAME: KindName = KindName::Derivative;
    const IS_SLOW_TO_MAKE: bool = false;
    const IS_SLOW_TO_EVALUATE: bool = false;
    const MOMENTS: Option<Moments> = Some(Moments::OfDerivatives);
    const HAS_FRACTIONS: bool = false;
    const HAS_QUICK_PEDESTAL: bool = false;

    #[inline(always)]
    fn new(input: &Input, index: usize, units: Units, _: &Accuracy) -> Option<Self> {
        let (line, rates) = (Voigt::of(&input.lines[index], units), input.rate(index));
        Some(Self { line, rates: Voigt::of(&rates, units), center_rate: rates.center * units.length })
    }

    #[inline(always)]
    fn geometry(&self, cutoff: f64, accuracy: &Accuracy) -> Geometry {
        let (&Self { line, rates, center_rate }, geometry) = (self, self.line.geometry(cutoff, accuracy));
        let motion = (center_rate.abs() + rates.sigma.abs() + rates.gamma.abs()) / geometry.width;
        let from_strength = rates.strength.abs() * greater(line.mixing.abs(), 1.0);
        let size = geometry.size * (1.0 + motion) + from_strength + (line.strength * rates.mixing).abs();
        // A rate that is vast beside the width would overflow in the line's units, whatever the strength. An infinite
        // size sends the line to extended numbers.
        let size = if motion < 1e200 { size } else { f64::INFINITY };
        Geometry { size, has_mixing: geometry.has_mixing | (rates.mixing != 0.0), ..geometry }
    }

    #[inline(always)]
    fn near_offsets(&self, geometry: &Geometry, width: f64) -> [f64; 2] {
        self.line.near_offsets(geometry, width)
    }

    #[inline(always)]
    fn weighted(self, weight: f64, tilt: f64) -> Self {
        let strength = (self.rates.strength + self.line.strength * (tilt * self.center_rate)) * weight;
        Self { line: self.line.weighted(weight, tilt), rates: Voigt { strength, ..self.rates }, ..self }
    }

    #[inline(always)]
    fn wing<V: Vector<Element = f64>>(&self, series: Series) -> impl Fn(V, usize, V) -> V {
        // A long series has high powers of σ, which could underflow in the cohort's units. So it takes the line's own
        // width as its unit.
        let width = greater(self.line.sigma, self.line.gamma);
        let scale = Scalar::<_, false>(if series.terms > 3 { power_of_two(-exponent(width)) } else { 1.0 });
        let (sigma, [a, b, c]) = (Scalar(self.line.sigma) * scale, splat(scale, self.pole_weights()));
        let weights = [a.scale(scale), b.scale(scale * scale), c.scale(scale * scale * scale)];
        let wing = wing::Derivative::new(sigma * sigma, Scalar(self.line.gamma) * scale, weights, series.terms);
        identity(
            #[inline(always)]
            move |delta: V, terms, sum| {
                wing.add(
                    #[inline(always)]
                    |part| delta.splat(part.0),
                    delta * delta.splat(scale.0),
                    terms,
                    sum,
                )
            },
        )
    }

    #[inline(always)]
    fn profile<V: Vector<Element = f64>>(&self, accuracy: &Accuracy) -> impl Fn(V) -> V {
        let (weights, tier) = (self.weights(), f64::tier(accuracy.digits + EXTRA_DIGITS));
        let (y, over_sigma) = (self.line.gamma / self.line.sigma, 1.0 / self.line.sigma);
        self.line.piecewise(
            accuracy,
            #[inline(always)]
            move |x: V| {
                let w = regions::evaluate_apart(x, x.splat(y), tier);
                from_w(splat(x, weights), x.splat(over_sigma), Complex::new(x, x.splat(y)), w)
            },
            self.wing(Series { terms: accuracy.tier.near_terms, has_mixing: true }),
        )
    }

    #[inline(always)]
    fn tail(&self) -> f64 {
        self.weights()[0].re
    }

    #[inline(always)]
    fn pedestal(&self, cutoff: f64) -> f64 {
        let (line, rates) = (Voigt { mixing: 0.0, ..self.line }, Voigt { mixing: 0.0, ..self.rates });
        let fields = |Voigt { strength, sigma, gamma, mixing }| [strength, sigma, gamma, mixing].map(Extended::from);
        match line.every_term(cutoff) {
            Some(series) => {
                Self { line, rates, center_rate: 0.0 }.wing(series)(
                    Scalar::<_, false>(cutoff),
                    series.terms,
                    Scalar(0.0),
                )
                .0
            }
            None => in_extended(&Fields(fields(line), fields(rates), 0.0.into()), cutoff.into(), 13).to_f64(),
        }
    }

    #[inline(always)]
    fn pole(&self) -> Pole {
        Pole { weights: self.pole_weights(), ..self.line.pole() }
    }

    fn extended(input: &Input, index: usize, delta: Extended, tilt: Option<f64>, digits: usize) -> Extended {
        // A pedestal depends neither on the mixing nor on the centre.
        let unless_pedestal = |field: f64| Extended::from(tilt.map_or(0.0, |_| field));
        let fields = |line: Line| {
            let sigma = Extended::from(line.doppler_hwhm) / SQRT_LN_2.into();
            [line.strength.into(), sigma, line.lorentz_hwhm.into(), unless_pedestal(line.mixing)]
        };
        let (line, mut rates) = (fields(input.lines[index]), fields(input.rate(index)));
        let center_rate = unless_pedestal(input.rate(index).center);
        rates[0] = rates[0] + line[0] * center_rate * tilt.unwrap_or(0.0).into();
        in_extended(&Fields(line, rates, center_rate), delta, digits)
    }
}
