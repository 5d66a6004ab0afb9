//! The Hartmann–Tran profile at any valid parameters: scaling, the choice of case, and special values.
//!
//! Everything here must run with traps masked.

use std::f64::consts::LN_2;
use std::hint::cold_path;

use super::collisions::Collisions;
use super::profile::{SQRT_LN_2, doppler_in_use};
use crate::engine::{OnOverflow, for_each_exotic, layout::RealOutputs, point::first_lanes, regions};
use crate::kernels::hartmann_tran::{Averages, Model, Tiers};
use crate::kernels::tables::{FINEST, Tiered};
use crate::lanes::backend::{self, Job};
use crate::lanes::{Complex, Extended, Lanes, Mask, Pair, Scalar, Source, Vector, greater};

/// In units of the greater width, hardware lanes take parameters between these two, and offsets below the second.
const LEAST: f64 = 1e-60;
const GREATEST: f64 = 1e30;
/// The |Z|² from which the wing series of a delicate line has every digit.
const LONG_SERIES_BORDER: f64 = 46.0;

/// Where the roots are close, the formula magnifies the error of w up to 200 times.
pub fn tiers(digits: usize) -> Tiers {
    Tiers { wing: f64::tier(digits + 2), w: f64::tier(digits + 3) }
}

/// A delicate line gets every digit.
#[inline(always)]
fn in_use(tiers: Tiers, is_delicate: bool) -> Tiers {
    if is_delicate { Tiers { wing: FINEST, w: FINEST } } else { tiers }
}

/// A line whose parameters are valid.
#[derive(Clone, Copy)]
pub struct Parameters {
    pub doppler: f64,
    pub lorentz: f64,
    pub collisions: Collisions,
}

/// A line in units of a power of two near its greater width.
#[derive(Clone, Copy)]
pub struct Scaled {
    pub model: Model<f64>,
    /// One over that unit.
    pub scale: f64,
}

impl Parameters {
    /// Whether the line may narrow to a spike. 1/πI = K − iδ + E/A, and at the spike δ cancels Im E/A. That magnifies
    /// the error of the averages by up to |Im a|/Re a, where Im a is then about Im ν − η·Im K.
    #[inline(always)]
    fn can_resonate(&self) -> bool {
        let Collisions { shift, nu_re, nu_im, eta, .. } = self.collisions;
        (nu_im - eta * shift).abs() > 2.0 * (nu_re + self.lorentz)
    }

    /// The |Z|² from which exp(−Z²) is lost beside the Lorentzian wing, or below every normal number.
    #[inline(always)]
    fn faded(&self, tiers: Tiers, is_delicate: bool) -> f64 {
        let spread = greater(self.doppler, greater(self.collisions.gamma2, self.collisions.delta2.abs()));
        if is_delicate {
            // Its long series holds further in, and is more accurate there than the other cases are.
            self.faded_beside_wing(spread, in_use(tiers, true)).max(LONG_SERIES_BORDER)
        } else if spread < 1e7 * self.lorentz {
            tiers.wing.interior_border
        } else {
            self.faded_beside_wing(spread, tiers).max(tiers.wing.interior_border)
        }
    }

    /// The same from the height of the wing, which may be so faint that the Gaussian matters beyond the interior border.
    #[cold]
    fn faded_beside_wing(&self, spread: f64, tiers: Tiers) -> f64 {
        let log = |value: f64| LN_2 * f64::from((value.to_bits() >> 52 & 0x7ff) as i32 - 1023);
        let spread = log(spread) + 2.0;
        let over_wing = if self.lorentz > 0.0 { spread - log(self.lorentz) } else { f64::INFINITY };
        // A subnormal width has a logarithm up to 37 lower than its exponent says.
        let over_wing = if self.lorentz.is_normal() { over_wing } else { over_wing + 37.0 };
        // Velocity changes give a wing too, which is weaker by a factor of at most a few |Z|⁶.
        let nu = self.collisions.nu_re;
        let over_wing = if nu.is_normal() { over_wing.min((spread - log(nu)).max(0.0) + 20.0) } else { over_wing };
        let underflow = 710.0 - log(self.doppler.max(self.lorentz));
        tiers.wing.gaussian_reach + over_wing.min(underflow)
    }

    #[inline(always)]
    fn model<L: Lanes<Element = f64>>(&self, scale: L, tiers: Tiers) -> Model<L> {
        let Collisions { shift, gamma2, delta2, nu_re, nu_im, eta } = self.collisions;
        // The real parts must not be −0, which would put a root on the wrong side of its cut.
        let [doppler, lorentz, gamma2, nu_re] =
            [self.doppler, self.lorentz, gamma2, nu_re].map(|part| scale.lit(part.abs()) * scale);
        let [shift, delta2, nu_im] = [shift, delta2, nu_im].map(|part| scale.lit(part) * scale);
        let (one, zero, eta) = (scale.lit(1.0), scale.lit(0.0), scale.lit(eta));
        let d = doppler_in_use(doppler, lorentz) * one.lit(1.0 / SQRT_LN_2);
        let c2 = Complex::new(gamma2, delta2);
        let k = Complex::new((lorentz - gamma2 * one.lit(1.5)).max(zero), shift - delta2 * one.lit(1.5));
        let c = c2.scale(one - eta);
        let is_steep = self.collisions.delta2.abs() > 1.5 * self.lorentz;
        let is_delicate = is_steep || self.can_resonate();
        let faded = one.lit(self.faded(tiers, is_delicate));
        // Since a = cZ₁² + dZ₁.
        let reach = d * faded.sqrt() + c.norm().sqrt() * faded;
        let over_c = Complex::select(zero.lt(c.norm()), c.inverse_times(one), c);
        let a = k.scale(one - eta) + Complex::new(nu_re, nu_im);
        Model { d, k, a, c, over_c, correlation: c2.scale(eta), faded, wing: reach * reach, is_steep, is_delicate }
    }

    /// `None` if hardware lanes cannot take the line.
    #[inline(always)]
    pub fn scaled(&self, tiers: Tiers) -> Option<Scaled> {
        let width = greater(self.doppler, self.lorentz);
        if !(1e-290..1e290).contains(&width) {
            return None;
        }
        let scale = f64::from_bits((2046 - (width.to_bits() >> 52)) << 52);
        let Collisions { shift, gamma2, delta2, nu_re, nu_im, .. } = self.collisions;
        let fits = |value: f64| (LEAST..GREATEST).contains(&(value.abs() * scale)) || value == 0.0;
        let all_fit = [self.lorentz, shift, gamma2, delta2, nu_re, nu_im].into_iter().all(fits);
        all_fit.then(|| Scaled { model: self.model(Scalar::<f64, false>(scale), tiers).map(f64::from), scale })
    }

    /// I at any finite offset, slowly.
    pub fn extended(&self, offset: Extended, tiers: Tiers) -> Complex<Extended> {
        in_extended(&self.model(Extended::from(1.0), tiers), offset, tiers)
    }

    /// I at any offset, slowly.
    #[cold]
    fn exotic(&self, offset: f64, tiers: Tiers) -> [f64; 2] {
        if !offset.is_finite() {
            return if offset.is_nan() { [offset; 2] } else { [0.0, 1.0 / offset] };
        }
        let Complex { re, im } = self.extended(offset.into(), tiers);
        [re.to_f64(), im.to_f64()]
    }
}

#[inline(never)]
pub fn in_extended(model: &Model<Extended>, delta: Extended, tiers: Tiers) -> Complex<Extended> {
    let (a, tiers) = (model.a_at(delta), in_use(tiers, model.is_delicate));
    let averages = if model.is_wing(a) {
        model.wing(a, true, tiers.wing)
    } else {
        model.core(a, true, tiers.w, |x, y| regions::evaluate_extended(x, y, tiers.w, true))
    };
    model.profile(delta, averages, 1.0.into())
}

/// I times `area` at the scaled offset δ, and the lanes that are in the wing.
#[inline(always)]
pub fn in_lanes<V: Vector<Element = f64>>(
    model: &Model<f64>,
    delta: V,
    area: f64,
    tiers: Tiers,
) -> (Complex<V>, V::Mask) {
    let (lanes, tiers) = (splat(model, delta), in_use(tiers, model.is_delicate));
    let a = lanes.a_at(delta);
    let is_wing = lanes.is_wing(a);
    let averages = if !(!is_wing).any() {
        lanes.wing(a, is_wing, tiers.wing)
    } else {
        // The row, the scalar call and the line sum share this one copy.
        V::outline(
            delta.token(),
            #[inline(always)]
            |vector| {
                let lanes = splat(model, vector);
                let core = lanes.core(
                    a,
                    !is_wing,
                    tiers.w,
                    #[inline(always)]
                    |x, y| regions::evaluate_apart(x, y, tiers.w),
                );
                if is_wing.any() { Averages::select(is_wing, lanes.wing(a, is_wing, tiers.wing), core) } else { core }
            },
        )
    };
    (lanes.profile(delta, averages, delta.splat(area)), is_wing)
}

#[inline(always)]
fn splat<L: Lanes<Element = f64>>(model: &Model<f64>, lanes: L) -> Model<L> {
    model.map(
        #[inline(always)]
        |value| lanes.splat(value),
    )
}

impl Scaled {
    /// I at `offset`, and the lanes for which it must be taken in [`Extended`] instead.
    #[inline(always)]
    fn at<V: Vector<Element = f64>>(&self, offset: V, tiers: Tiers) -> (Complex<V>, u64) {
        let (scale, lit) = (offset.splat(self.scale), offset.lit(GREATEST));
        let delta = offset * scale;
        let (profile, is_wing) = in_lanes(&self.model, delta, 1.0, tiers);
        // A Gaussian tail may have underflowed here, and still be a normal number in the caller's unit.
        let is_sound = delta.abs().lt(lit) & (is_wing | lit.lit(1e-250).lt(profile.re.abs()));
        let profile = profile.scale(scale);
        (profile, V::mask_to_bits(!(is_sound & (profile.re.abs() + profile.im.abs()).lt(lit.lit(f64::MAX)))))
    }
}

/// Re I and Im I at one offset.
#[inline]
pub fn at(line: &Parameters, offset: f64, digits: usize) -> [f64; 2] {
    let tiers = tiers(digits);
    on_one_lane(Given::Parameters(line), offset, tiers).unwrap_or_else(|| line.exotic(offset, tiers))
}

/// A line, before or after it is scaled.
pub enum Given<'a> {
    Parameters(&'a Parameters),
    Scaled(&'a Scaled),
}

/// The same, or `None` if a hardware lane cannot give them.
#[inline]
pub fn on_one_lane(line: Given, offset: f64, tiers: Tiers) -> Option<[f64; 2]> {
    struct Point<'a>(Given<'a>, f64, Tiers);

    impl Job<f64> for Point<'_> {
        /// NaN for `None`, so that it comes back in registers.
        type Output = (f64, f64);

        #[inline(always)]
        fn run<L: Vector<Element = f64>>(self, token: L::Token) -> (f64, f64) {
            L::enable(
                token,
                #[inline(always)]
                |lane| {
                    let scaled = match self.0 {
                        Given::Parameters(line) => line.scaled(self.2),
                        Given::Scaled(scaled) => Some(*scaled),
                    };
                    let Some(scaled) = scaled else { return (f64::NAN, f64::NAN) };
                    let (Complex { re, im }, exotic) = scaled.at(lane.splat(self.1), self.2);
                    if exotic == 0 { first_lanes([re, im]).into() } else { (f64::NAN, f64::NAN) }
                },
            )
        }
    }

    let (re, im) = backend::run_on_one_lane(Point(line, offset, tiers));
    (!re.is_nan()).then_some([re, im])
}

/// Re I at each offset, and Im I as the other output.
pub fn map(line: &Parameters, offsets: Source<f64>, out: RealOutputs<f64>, digits: usize, report: OnOverflow) {
    let tiers = tiers(digits);
    let mut redo = |index: usize, [offset]: [f64; 1]| {
        let [re, im] = line.exotic(offset, tiers);
        out.value.set(index, re);
        out.others.set(index, im);
        if (out.value.is_wanted() && re.is_infinite()) || (out.others.is_wanted() && im.is_infinite()) {
            report(index);
        }
    };
    match line.scaled(tiers) {
        Some(scaled) => backend::run(Row { scaled: &scaled, tiers, offsets, out, redo: &mut redo }),
        None => (0..offsets.len()).for_each(|index| redo(index, [offsets.get(index)])),
    }
}

struct Row<'a> {
    scaled: &'a Scaled,
    tiers: Tiers,
    offsets: Source<'a, f64>,
    out: RealOutputs<'a, f64>,
    redo: &'a mut dyn FnMut(usize, [f64; 1]),
}

impl Job<f64> for Row<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector<Element = f64>>(self, token: V::Token) {
        let Self { scaled, tiers, offsets, out, redo } = self;
        Pair::<V>::outline(
            token,
            #[inline(always)]
            |vector| {
                for start in (0..offsets.len()).step_by(2 * V::LEN) {
                    let points = start..offsets.len().min(start + 2 * V::LEN);
                    let offset = offsets.load(vector, points.clone());
                    let (profile, exotic) = scaled.at(offset, tiers);
                    out.value.store(points.clone(), profile.re);
                    out.others.store(points.clone(), profile.im);
                    if exotic != 0 {
                        cold_path();
                        for_each_exotic(points, exotic, [offset], redo);
                    }
                }
            },
        );
    }
}
