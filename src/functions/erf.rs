//! erf, erfc, erfi and Dawson's integral.
//!
//! In the first quadrant w = W + m·exp(−z²), with m = 1 in the strip and 0 above it. The textbook
//! identities subtract the Gaussian from w again, which cancels. With W alone nothing does:
//!
//! ```text
//! erfi z   = i·((1 − m) − T)       T = exp(z²)·W
//! dawson z = −i·(√π/2)·T           T = W − (1 − m)·exp(−z²)
//! ```
//!
//! erf(x + iy) is erfi(y + ix) with its parts swapped, and erfc is 1 − erf with the constants
//! gathered first. Symmetry gives the other quadrants.

use super::w::is_phase_lost;
use crate::engine::{Formula, regions::is_tiny};
use crate::kernels::{Number, SQRT_PI, gaussian, tier::Tier};
use crate::lanes::{Lanes, Mask, Scalar, select_each};

#[derive(Clone, Copy, PartialEq)]
pub enum ErfLike {
    Erf,
    Erfc,
    Erfi,
    Dawson,
}

impl ErfLike {
    /// The x and y for which exp(−(x + iy)²) is the exponential in T, or its conjugate.
    #[inline(always)]
    fn gaussian_argument<L: Lanes>(self, re: L, im: L) -> (L, L) {
        if self == Self::Erfi { (im.abs(), re.abs()) } else { (re.abs(), im.abs()) }
    }

    /// The function, from T.
    #[inline(always)]
    fn assemble<L: Lanes>(self, re: L, im: L, [t_re, t_im]: [L; 2]) -> [L; 2] {
        let (zero, one) = (re.lit(0.0), re.lit(1.0));
        let m = L::select(gaussian::is_in_strip(self.argument([re, im]).1), one, zero);
        let (a, b) = match self {
            Self::Erf => ((one - m) - t_re, t_im),
            Self::Erfi => (t_im, (one - m) - t_re),
            Self::Dawson => (t_im * re.lit(SQRT_PI / 2.0), (zero - t_re) * re.lit(SQRT_PI / 2.0)),
            Self::Erfc => return [L::select(re.lt(zero), (re.lit(2.0) - m) - t_re, m + t_re), -t_im.times_sign(im)],
        };
        [a.times_sign(re), b.times_sign(im)]
    }
}

impl Formula<2, 2> for ErfLike {
    const WITH_GAUSSIAN: bool = false;
    const STREAMS: bool = false;

    #[inline(always)]
    fn argument<L: Lanes>(self, [re, im]: [L; 2]) -> (L, L) {
        if matches!(self, Self::Erf | Self::Erfc) { (im.abs(), re.abs()) } else { (re.abs(), im.abs()) }
    }

    #[inline(always)]
    fn results<L: Number>(self, [re, im]: [L; 2], [v, l]: [L; 2], tier: &Tier<L::Element>) -> [L; 2] {
        let (x, y) = self.gaussian_argument(re, im);
        let (alive, unlift, zero) = (gaussian::is_alive(x, y), gaussian::unlift(x), x.lit(0.0));
        let (needed, mut t) =
            if self == Self::Dawson { (alive & !gaussian::is_in_strip(y), [v, l]) } else { (alive, [zero, zero]) };
        if needed.any() {
            let (g_re, g_im) = L::lifted_gaussian(x, y, tier);
            let full = if self == Self::Dawson {
                [(-g_re).mul_add(unlift, v), (-g_im).mul_add(unlift, l)]
            } else {
                [g_re.mul_add(v, g_im * l) * unlift, g_re.mul_add(l, -(g_im * v)) * unlift]
            };
            t = select_each(needed, full, t);
        }
        // A part that vanishes on an axis is +0 there, so that it takes its sign from the argument.
        self.assemble(re, im, [t[0], t[1] + zero])
    }

    #[inline(always)]
    fn is_exotic<L: Lanes>(self, [re, im]: [L; 2]) -> Option<L::Mask> {
        let (x, y) = self.gaussian_argument(re, im);
        Some(gaussian::is_out_of_range(x, y) | is_tiny(x) | is_tiny(y))
    }

    fn special(self, [re, im]: [f64; 2], max: f64) -> Option<[f64; 2]> {
        let (re, im) = (Scalar::<f64, false>(re), Scalar(im));
        let (Scalar(x), Scalar(y)) = self.gaussian_argument(re, im);
        let t = if x.is_nan() || y.is_nan() {
            // On an axis, one part is the same whatever the other coordinate is.
            let [a, b] = if self == Self::Erfc { [1.0, -im.0] } else { [re.0, im.0] };
            return Some([if re.0 == 0.0 { a } else { f64::NAN }, if im.0 == 0.0 { b } else { f64::NAN }]);
        } else if x == 0.0 && y.is_infinite() {
            if self == Self::Dawson { [-y, 0.0] } else { [0.0, y] }
        } else if is_phase_lost(x, y, max) {
            // On the diagonal T is about 1/|z|, and its phase is immaterial beside a constant.
            let has_constant = self != Self::Dawson && (self != Self::Erfc || re.0 < 0.0);
            if !(x == y && x.is_finite() && has_constant) {
                return Some([f64::NAN; 2]);
            }
            [0.0; 2]
        } else if x.is_infinite() {
            [0.0; 2]
        } else {
            return None;
        };
        Some(self.assemble(re, im, t.map(Scalar)).map(f64::from))
    }
}
