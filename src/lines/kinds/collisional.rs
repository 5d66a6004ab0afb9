//! Lines with the general Hartmann–Tran profile I, which are speed-dependent or narrowed. The option `collisions` gives
//! their parameters. `docs/internals/line-sum-method.md` says where they are smooth, and why.
//!
//! Δ₂ moves the singularities of such a line sideways, so that cells must keep further from one side of it. That extra
//! distance is called its *skew*.

use std::convert::identity;
use std::f64::consts::FRAC_1_PI;

use super::kind::{Geometry, Kind, Moments, Series};
use crate::functions::hartmann_tran::{self, Given, Parameters, Scaled};
use crate::functions::profile::SQRT_LN_2;
use crate::lanes::{Complex, Extended, Lanes, Vector, greater, lesser};
use crate::lines::routes;
use crate::lines::tuning::MOST_SMOOTH_CELLS;
use crate::lines::units::{Units, exponent, power_above};
use crate::lines::{accuracy::Accuracy, input::Input, input::KindName, input::Line};

/// The greatest clearance, in half widths of a cell, that may be used to keep clear of a skew that grows with the cell.
const MOST_SLOPED: f64 = 24.0;
/// Where that is not enough, the skew is covered by one of these numbers of half tiles.
const PARTS: [f64; 6] = [1.0, 2.0, 4.0, 8.0, 16.0, 32.0];

#[derive(Clone, Copy)]
pub struct Collisional {
    strength: f64,
    mixing: f64,
    /// The parameters of the profile. Its `scale` takes the line's lengths to those of its `model`.
    scaled: Scaled,
    digits: usize,
    width: f64,
    shift: f64,
    /// The line is a positive mixture of Lorentzians of this half width.
    damping: f64,
    /// How far from the shifted centre the Gaussian matters.
    doppler_reach: f64,
    /// The singularities lie within `spread` to either side of the shifted centre. One that is more than `depth` below
    /// the real axis may lie further out, by `slope` times that excess. The extra distance is at most `skews`: on the
    /// side below the centre, and on the side above.
    spread: f64,
    depth: f64,
    slope: f64,
    skews: [f64; 2],
    /// A cell must be this many of its own widths from the line.
    separation: f64,
    /// As in [`Geometry`].
    extent: f64,
}

fn parameters(input: &Input, index: usize) -> Parameters {
    let Line { doppler_hwhm: doppler, lorentz_hwhm: lorentz, .. } = input.lines[index];
    Parameters { doppler, lorentz, collisions: input.collisions(index) }
}

/// The digits that the profile needs. The error of Im I is a part of |I|, so a large multiple of it would show where Im
/// I is zero. Each factor of 8 in the mixing takes one more digit.
fn with_mixing(digits: usize, mixing: f64) -> usize {
    digits + (exponent(mixing).clamp(0, 60) as usize).div_ceil(3)
}

impl Collisional {
    /// How far from the shifted centre a cell of this width must be, on a side that has no skew.
    #[inline(always)]
    fn margin(&self, width: f64) -> f64 {
        self.spread + greater(self.separation * width, self.doppler_reach)
    }

    /// The `least_tile` and the `half_widths_clear` of [`Geometry`]. A tile that is wide enough covers a long skew. If the
    /// cutoff is too short for such a tile, a greater clearance covers the skew instead.
    fn tile_and_clearance(&self, cutoff: f64) -> (f64, u32) {
        let fixed = self.shift.abs() + self.spread;
        let least = greater(greater(2.0 * fixed, self.doppler_reach / self.separation), self.width / 8.0);
        let (wide, usual) =
            (greater(least, 2.0 * (fixed + self.skews[0].max(self.skews[1]))), 2.0 * self.separation + 1.0);
        if wide * (usual + 2.0) <= cutoff || wide <= 2.0 * least {
            return (wide, usual as u32);
        }
        let sloped = libm::ceil(usual + 3.0 * self.slope * greater(self.separation, 1.0));
        if sloped <= MOST_SLOPED {
            return (least, sloped as u32);
        }
        // Take the widest fraction of the wide tile with which the cutoff stays clear of the line's neighbour tiles.
        let parts = PARTS.into_iter().map(|parts| (power_above(wide) / parts, usual - 1.0 + parts));
        let mut tiles =
            parts.filter(|&(tile, half_widths)| tile >= least && tile * (half_widths / 2.0 + 1.0) <= cutoff);
        tiles.next().map_or((wide, usual as u32), |(tile, half_widths)| (tile, half_widths as u32))
    }

    /// The line at `delta`. A Gaussian wing below 1e-300 of the peak may be lost.
    #[inline(always)]
    fn value<V: Vector<Element = f64>>(&self, delta: V) -> V {
        let (Scaled { model, scale }, tiers) = (&self.scaled, hartmann_tran::tiers(self.digits));
        let (Complex { re, im }, _) = hartmann_tran::in_lanes(model, delta * delta.splat(*scale), 1.0, tiers);
        im.mul_add(im.splat(self.mixing), re) * im.splat(self.strength * scale)
    }
}

impl Kind for Collisional {
    const NAME: KindName = KindName::Collisional;
    const IS_SLOW_TO_MAKE: bool = true;
    const IS_SLOW_TO_EVALUATE: bool = true;
    const MOMENTS: Option<Moments> = None;
    const HAS_FRACTIONS: bool = false;
    const HAS_QUICK_PEDESTAL: bool = false;

    fn new(input: &Input, index: usize, units: Units, accuracy: &Accuracy) -> Option<Self> {
        routes::note("collisional");
        let (Line { strength, mixing, .. }, line) = (input.lines[index], parameters(input, index));
        let digits = with_mixing(accuracy.digits, mixing);
        let Scaled { model, scale } = line.scaled(hartmann_tran::tiers(digits))?;

        // The lengths are in the model's units, until `unit` takes them to the line's.
        let ([shift, gamma2, delta2, nu_re, nu_im, _], eta) =
            (line.collisions.fields().map(|x| x * scale), line.collisions.eta);
        let (lorentz, unit) = (line.lorentz * scale, units.length / scale);
        let speed = (gamma2 * gamma2 + delta2 * delta2).sqrt();
        let coupling = eta * speed * 1.5f64.sqrt();
        let (sum, difference) = (eta * lorentz + nu_re, eta * lorentz - nu_re);
        // The lesser eigenvalue of [[ηΓ₀, coupling/2], [coupling/2, Re ν]], in the form that does not cancel.
        let root = (difference * difference + coupling * coupling).sqrt();
        let least =
            (4.0 * eta * lorentz * nu_re - coupling * coupling) / greater(2.0 * (sum + root), f64::MIN_POSITIVE);
        // Velocity changes give a wing that falls as 1/δ⁴. Where it can outweigh that of Γ₀, it is harder to interpolate.
        let has_steep_wing = nu_re > 4.0 * lorentz && model.d * model.d / 2.0 + 1.5 * speed * speed > nu_re * lorentz;
        let separation = match (delta2.abs() > lorentz, has_steep_wing) {
            (true, _) => 4.0,
            (_, true) => 2.0,
            _ => 0.5,
        };
        // The skew is on the side of Δ₂. But with so large a Δ₂, Re I may be a tiny part of I. Nodes near the other
        // side would then spread the rounding of I over their cell, so both sides keep the distance.
        let is_faint = delta2.abs() > 20.0 * lorentz;
        let extent = Geometry::extent_of_mixture(lorentz + nu_re + nu_im.abs() + shift.abs(), speed);
        Some(Self {
            strength: strength * units.strength,
            mixing,
            scaled: Scaled { model, scale: scale / units.length },
            digits,
            width: greater(line.doppler / SQRT_LN_2, line.lorentz) * units.length,
            shift: shift * unit,
            damping: ((1.0 - eta) * (lorentz - 1.5 * gamma2) + least) * unit,
            doppler_reach: model.d * model.faded.sqrt() * unit,
            spread: (1.5 * delta2.abs() + nu_im.abs() + eta * shift.abs() + coupling) * unit,
            depth: model.a.re * unit,
            slope: if delta2 == 0.0 { 0.0 } else { lesser(delta2.abs() / gamma2, 1e100) },
            skews: [-delta2, delta2]
                .map(|side| if side > 0.0 || is_faint { model.faded * delta2.abs() * unit } else { 0.0 }),
            separation,
            extent: if separation < 1.0 && lorentz > 0.0 && extent < 1e6 { extent * unit } else { f64::INFINITY },
        })
    }

    fn geometry(&self, cutoff: f64, accuracy: &Accuracy) -> Geometry {
        // The mixture has Lorentzians at every distance from the centre, so its cells are a fifth narrower than those
        // of a single Lorentzian.
        let smooth = 0.8 * Geometry::smooth_width(self.damping, self.mixing, accuracy);
        let smooth = Geometry::if_few_cells(smooth, self.margin(0.0), MOST_SMOOTH_CELLS[1]);
        let (least_tile, half_widths_clear) = self.tile_and_clearance(cutoff);
        Geometry {
            width: self.width,
            size: self.strength.abs() * greater(self.mixing.abs(), 1.0),
            sigma: 0.0,
            has_mixing: self.mixing != 0.0,
            core: if smooth.is_some() { 0.0 } else { self.margin(0.0) },
            finest: smooth.unwrap_or(greater(self.margin(0.0), self.width / 4.0) / self.separation),
            is_smooth: smooth.is_some(),
            least_tile,
            half_widths_clear,
            extent: self.extent,
        }
    }

    #[inline(always)]
    fn near_offsets(&self, _: &Geometry, width: f64) -> [f64; 2] {
        let below = greater(1.5 * greater(self.separation * width, width) - self.depth, 0.0);
        let [low, high] = self.skews.map(|skew| self.margin(width) + lesser(skew, self.slope * below));
        [self.shift - low, self.shift + high]
    }

    #[inline(always)]
    fn weighted(self, weight: f64, _: f64) -> Self {
        Self { strength: self.strength * weight, ..self }
    }

    #[inline(always)]
    fn wing<V: Vector<Element = f64>>(&self, _: Series) -> impl Fn(V, usize, V) -> V {
        identity(
            #[inline(always)]
            |delta, _, sum| sum + self.value(delta),
        )
    }

    #[inline(always)]
    fn profile<V: Vector<Element = f64>>(&self, _: &Accuracy) -> impl Fn(V) -> V {
        identity(
            #[inline(always)]
            |delta| self.value(delta),
        )
    }

    #[inline(always)]
    fn tail(&self) -> f64 {
        self.strength * self.mixing * FRAC_1_PI
    }

    fn pedestal(&self, cutoff: f64) -> f64 {
        let (Scaled { model, scale }, tiers) = (&self.scaled, hartmann_tran::tiers(13));
        let end = |delta: f64| {
            let [re, im] = hartmann_tran::on_one_lane(Given::Scaled(&self.scaled), delta, tiers).unwrap_or_else(|| {
                let delta = Extended::from(delta) * (*scale).into();
                let Complex { re, im } = hartmann_tran::in_extended(&model.map(Extended::from), delta, tiers);
                [re, im].map(|part| (part * (*scale).into()).to_f64())
            });
            self.strength * (re + self.mixing * im)
        };
        (end(-cutoff) + end(cutoff)) / 2.0
    }

    fn extended(input: &Input, index: usize, delta: Extended, _: Option<f64>, digits: usize) -> Extended {
        let Line { strength, mixing, .. } = input.lines[index];
        let tiers = hartmann_tran::tiers(with_mixing(digits, mixing));
        let Complex { re, im } = parameters(input, index).extended(delta, tiers);
        im.mul_add(mixing.into(), re) * strength.into()
    }
}
