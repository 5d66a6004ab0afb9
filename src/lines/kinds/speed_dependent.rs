//! The commonest lines beyond Voigt's: speed-dependent, without velocity changes, and with a modest shift and mixing.
//!
//! Up to 6 digits such a line has [formulas](crate::kernels::speed_dependence) that are much quicker than the general
//! Hartmann–Tran one. Its singularities also stay so close to its centre that it needs no more room than a Voigt line.
//! Any other line with `collisions` is [`Collisional`].

use std::convert::identity;
use std::f64::consts::FRAC_1_PI;

use super::collisional::Collisional;
use super::kind::{Geometry, Kind, Moments, Series};
use super::voigt::Voigt;
use crate::functions::collisions::Collisions;
use crate::functions::hartmann_tran::{self, Parameters};
use crate::functions::profile::SQRT_LN_2;
use crate::kernels::speed_dependence::{Border, Choice, Terms};
use crate::kernels::tables::speeds::{EVERY_DIGIT, NODES_2, NODES_3, NODES_4};
use crate::kernels::tier::FEWEST_DIGITS;
use crate::lanes::{Complex, Extended, Lanes, Mask, Scalar, Vector, greater, lesser};
use crate::lines::routes;
use crate::lines::tuning::MOST_SMOOTH_CELLS;
use crate::lines::units::Units;
use crate::lines::{accuracy::Accuracy, input::Input, input::KindName};

/// At 4, 5 and 6 digits, a line is smooth on any cell that is this many times as wide as its least Lorentz half width.
/// `docs/internals/line-sum-method.md` has the error, under "Speed-dependent and narrowed lines".
const CELL_PER_DAMPING: [f64; 3] = [2.5, 2.0, 1.6];

#[derive(Clone, Copy)]
pub struct SpeedDependent {
    /// The line without its collisions. Its γ is Γ₀, and its σ is the kernel's d.
    plain: Voigt,
    shift: f64,
    /// Γ₂ + iΔ₂.
    c: Complex<f64>,
    choice: &'static Choice,
    /// The square of each of the choice's borders.
    borders2: [f64; 2],
    /// How far from the centre the Gaussian matters. It is 0 for a line so broad that it matters nowhere.
    reach: f64,
}

impl SpeedDependent {
    /// The line at its slowest speed, where it is narrowest. The line is a positive mixture of Lorentzians of this γ.
    #[inline(always)]
    fn slowest(&self) -> Voigt {
        Voigt { gamma: self.plain.gamma - 1.5 * self.c.re, ..self.plain }
    }

    /// At least |Γ₂ + iΔ₂|.
    #[inline(always)]
    fn speed(&self) -> f64 {
        self.c.re + self.c.im.abs()
    }

    #[inline(always)]
    fn squared(&self, border: &Border) -> f64 {
        (border.per_doppler * self.plain.sigma + border.per_speed * self.speed()).powi(2)
    }

    #[inline(always)]
    fn terms<L: Lanes<Element = f64>>(&self, delta: L) -> Terms<L> {
        Terms {
            a: Complex::new(delta.splat(self.slowest().gamma), delta.splat(self.shift - 1.5 * self.c.im) - delta),
            c: Complex::splat(delta, self.c),
            d2: delta.splat(self.plain.sigma * self.plain.sigma),
            mixing: delta.splat(self.plain.mixing),
        }
    }

    /// π times the line's shape at `delta`. Each lane takes the quickest formula that holds for it.
    #[inline(always)]
    fn shape<V: Vector<Element = f64>>(&self, delta: V) -> V {
        let terms = self.terms(delta);
        let [for_two, for_three] = self.borders2;
        let (two_suffice, three_suffice) =
            (delta.splat(for_two).lt(terms.a.norm()), delta.splat(for_three).lt(terms.a.norm()));
        let mut shape = delta;
        let in_core = !(two_suffice | three_suffice);
        if in_core.any() {
            // Every pass shares one copy of this long formula.
            shape = V::outline(
                delta.token(),
                #[inline(always)]
                |_| self.terms(delta).core(self.choice.core),
            );
        }
        if (three_suffice & !two_suffice).any() {
            shape = V::select(in_core, shape, terms.wing(&NODES_3));
        }
        if two_suffice.any() { V::select(two_suffice, terms.wing(&NODES_2), shape) } else { shape }
    }

    #[inline(always)]
    fn height(&self) -> f64 {
        self.plain.strength * FRAC_1_PI
    }

    /// The line at `delta`, to every digit.
    fn exactly(&self, delta: f64) -> f64 {
        let terms = self.terms(Scalar::<f64, false>(delta));
        if terms.a.norm().0 > self.squared(&EVERY_DIGIT) {
            return self.height() * terms.wing(&NODES_4).0;
        }
        let Voigt { strength, sigma, gamma, mixing } = self.plain;
        let collisions =
            Collisions { shift: self.shift, gamma2: self.c.re, delta2: self.c.im, ..Collisions::default() };
        let [re, im] =
            hartmann_tran::at(&Parameters { doppler: sigma * SQRT_LN_2, lorentz: gamma, collisions }, delta, 13);
        strength * (re + mixing * im)
    }
}

impl Kind for SpeedDependent {
    const NAME: KindName = KindName::SpeedDependent;
    const IS_SLOW_TO_MAKE: bool = false;
    const IS_SLOW_TO_EVALUATE: bool = true;
    const MOMENTS: Option<Moments> = None;
    const HAS_FRACTIONS: bool = false;
    const HAS_QUICK_PEDESTAL: bool = false;

    #[inline(always)]
    fn new(input: &Input, index: usize, units: Units, accuracy: &Accuracy) -> Option<Self> {
        routes::note("speed-dependent");
        let (plain, Collisions { shift, gamma2, delta2, .. }) =
            (Voigt::of(&input.lines[index], units), input.collisions(index));
        let mut line = Self {
            plain,
            shift: shift * units.length,
            c: Complex { re: gamma2 * units.length, im: delta2 * units.length },
            choice: Choice::of(accuracy.digits, plain.sigma, plain.gamma),
            borders2: [0.0; 2],
            reach: 0.0,
        };
        line.borders2 = line.choice.borders.each_ref().map(|border| line.squared(border));
        let radius = line.slowest().core_radius(accuracy);
        if line.slowest().gamma < radius {
            line.reach = radius + line.shift.abs();
        }
        Some(line)
    }

    #[inline(always)]
    fn geometry(&self, cutoff: f64, accuracy: &Accuracy) -> Geometry {
        let Voigt { strength, sigma, gamma, mixing } = self.plain;
        let smooth = CELL_PER_DAMPING[accuracy.digits - FEWEST_DIGITS] * self.slowest().gamma;
        let smooth = Geometry::if_few_cells(smooth, self.reach, MOST_SMOOTH_CELLS[0]);
        Geometry {
            width: greater(sigma, gamma),
            size: strength.abs(),
            sigma: 0.0,
            has_mixing: mixing != 0.0,
            core: if smooth.is_some() { 0.0 } else { self.reach },
            finest: smooth.unwrap_or(accuracy.cell_per_core() * self.reach),
            is_smooth: smooth.is_some(),
            least_tile: greater(2.0 * self.reach, lesser(gamma / 8.0, cutoff / 4.0)),
            half_widths_clear: 1,
            extent: Geometry::extent_of_mixture(gamma + self.shift.abs(), self.speed()),
        }
    }

    #[inline(always)]
    fn near_offsets(&self, _: &Geometry, width: f64) -> [f64; 2] {
        let margin = greater(self.reach, width / 2.0);
        [-margin, margin]
    }

    #[inline(always)]
    fn weighted(self, weight: f64, tilt: f64) -> Self {
        Self { plain: self.plain.weighted(weight, tilt), ..self }
    }

    #[inline(always)]
    fn wing<V: Vector<Element = f64>>(&self, _: Series) -> impl Fn(V, usize, V) -> V {
        identity(
            #[inline(always)]
            |delta: V, _, sum| self.shape(delta).mul_add(delta.splat(self.height()), sum),
        )
    }

    #[inline(always)]
    fn profile<V: Vector<Element = f64>>(&self, _: &Accuracy) -> impl Fn(V) -> V {
        identity(
            #[inline(always)]
            |delta: V| self.shape(delta) * delta.splat(self.height()),
        )
    }

    #[inline(always)]
    fn tail(&self) -> f64 {
        self.plain.tail()
    }

    fn pedestal(&self, cutoff: f64) -> f64 {
        (self.exactly(-cutoff) + self.exactly(cutoff)) / 2.0
    }

    fn extended(input: &Input, index: usize, delta: Extended, tilt: Option<f64>, digits: usize) -> Extended {
        Collisional::extended(input, index, delta, tilt, digits)
    }
}
