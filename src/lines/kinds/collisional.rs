//! Hartmann–Tran lines. `docs/line-sum-method.md` says where they are smooth, and why.

use std::convert::identity;
use std::f64::consts::FRAC_1_PI;

use super::kind::{Kind, Outline, Series};
use crate::functions::hartmann_tran::{self, Given, Parameters, Scaled};
use crate::functions::profile::SQRT_LN_2;
use crate::lanes::{Complex, Extended, Lanes, Vector, greater, lesser};
use crate::lines::units::{Units, exponent, power_above};
use crate::lines::{accuracy::Accuracy, input::Input, input::Line};

/// A line goes to the nodes of at most this many of its finest cells. Beyond that its points are fewer.
const MOST_CELLS: f64 = 12.0;
/// The greatest clearance that is taken from the slope of a tail, in half widths.
const MOST_SLOPED: f64 = 24.0;
/// A steeper tail spans this many half tiles.
const PARTS: [f64; 6] = [1.0, 2.0, 4.0, 8.0, 16.0, 32.0];

#[derive(Clone, Copy)]
pub struct Collisional {
    strength: f64,
    mixing: f64,
    /// Its scale is from the line's units to the model's.
    scaled: Scaled,
    digits: usize,
    width: f64,
    shift: f64,
    /// The line is a positive mixture of Lorentzians of this half width.
    damping: f64,
    /// How far from the shifted centre the Gaussian matters.
    doppler_reach: f64,
    /// The singularities lie this far to either side of the shifted centre. Those that are more than `depth` below
    /// the axis lie further by `slope` times the excess, up to `tails` below the centre and above it.
    spread: f64,
    depth: f64,
    slope: f64,
    tails: [f64; 2],
    /// How many widths away a cell must be.
    separation: f64,
    extent: f64,
}

fn parameters(input: &Input, index: usize) -> Parameters {
    let Line { doppler_hwhm: doppler, lorentz_hwhm: lorentz, .. } = input.lines[index];
    Parameters { doppler, lorentz, collisions: input.collisions(index) }
}

/// Im I is known only to a part of |I|, and a large multiple of that would show where it vanishes.
fn with_mixing(digits: usize, mixing: f64) -> usize {
    digits + (exponent(mixing).clamp(0, 60) as usize).div_ceil(3)
}

impl Collisional {
    /// How far from the shifted centre a cell of this width must be, on a side that has no tail.
    #[inline(always)]
    fn margin(&self, width: f64) -> f64 {
        self.spread + greater(self.separation * width, self.doppler_reach)
    }

    /// The least tile and the clearance. A long tail is met by a wide tile, or under a short cutoff by a clearance.
    fn tile_and_clearance(&self, cutoff: f64) -> (f64, u32) {
        let fixed = self.shift.abs() + self.spread;
        let least = greater(greater(2.0 * fixed, self.doppler_reach / self.separation), self.width / 8.0);
        let (wide, usual) =
            (greater(least, 2.0 * (fixed + self.tails[0].max(self.tails[1]))), 2.0 * self.separation + 1.0);
        if wide * (usual + 2.0) <= cutoff || wide <= 2.0 * least {
            return (wide, usual as u32);
        }
        let sloped = libm::ceil(usual + 3.0 * self.slope * greater(self.separation, 1.0));
        if sloped <= MOST_SLOPED {
            return (least, sloped as u32);
        }
        // The widest part of the wide tile with which the line does not end on a tile that it is near.
        let parts = PARTS.into_iter().map(|parts| (power_above(wide) / parts, usual - 1.0 + parts));
        let mut tiles = parts.filter(|&(tile, clearance)| tile >= least && tile * (clearance / 2.0 + 1.0) <= cutoff);
        tiles.next().map_or((wide, usual as u32), |(tile, clearance)| (tile, clearance as u32))
    }

    /// A Gaussian tail below 1e-300 of the peak may be lost.
    #[inline(always)]
    fn value<V: Vector<Element = f64>>(&self, delta: V) -> V {
        let (Scaled { model, scale }, tiers) = (&self.scaled, hartmann_tran::tiers(self.digits));
        let (Complex { re, im }, _) = hartmann_tran::in_lanes(model, delta * delta.splat(*scale), 1.0, tiers);
        im.mul_add(im.splat(self.mixing), re) * im.splat(self.strength * scale)
    }
}

impl Kind for Collisional {
    const IS_KEPT: bool = true;

    fn is_in(input: &Input) -> bool {
        input.options.collisions.is_some()
    }

    #[inline(always)]
    fn takes(input: &Input, index: usize) -> bool {
        !input.collisions(index).are_none()
    }

    fn new(input: &Input, index: usize, units: Units, accuracy: &Accuracy) -> Option<Self> {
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
        // The tail is on the side of Δ₂. But if Re I may be a tiny part of I, nodes near the other side would spread its rounding.
        let is_faint = delta2.abs() > 20.0 * lorentz;
        let extent = 1.6 * (lorentz + nu_re + nu_im.abs() + shift.abs()) + 12.0 * speed;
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
            tails: [-delta2, delta2]
                .map(|side| if side > 0.0 || is_faint { model.faded * delta2.abs() * unit } else { 0.0 }),
            separation,
            extent: if separation < 1.0 && lorentz > 0.0 && extent < 1e6 { extent * unit } else { f64::INFINITY },
        })
    }

    fn outline(&self, cutoff: f64, accuracy: &Accuracy) -> Outline {
        // The mixture has weight at every distance, so its cells keep a fifth more in hand than a Lorentzian's.
        let smooth = 0.8 * Outline::smooth_width(self.damping, self.mixing, accuracy);
        let is_smooth = smooth > 0.0 && 2.0 * (self.spread + self.doppler_reach) <= MOST_CELLS * smooth / 2.0;
        let (least_tile, clearance) = self.tile_and_clearance(cutoff);
        Outline {
            width: self.width,
            size: self.strength.abs() * greater(self.mixing.abs(), 1.0),
            sigma: 0.0,
            has_mixing: self.mixing != 0.0,
            core: if is_smooth { 0.0 } else { self.margin(0.0) },
            finest: if is_smooth { smooth } else { greater(self.margin(0.0), self.width / 4.0) / self.separation },
            is_smooth,
            least_tile,
            clearance,
            extent: self.extent,
        }
    }

    #[inline(always)]
    fn near_zone(&self, _: &Outline, width: f64) -> [f64; 2] {
        let below = greater(1.5 * greater(self.separation * width, width) - self.depth, 0.0);
        let [low, high] = self.tails.map(|tail| self.margin(width) + lesser(tail, self.slope * below));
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
