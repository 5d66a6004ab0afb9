//! The functions that are w turned or scaled: erfcx(z) = w(iz), Z(z) = i√π·w(z), and Z′.

use super::w::W;
use crate::engine::Formula;
use crate::kernels::{
    Number, SQRT_PI,
    tier::{Tier, Tiered},
};
use crate::lanes::{Lanes, Scalar, all_four, first};

/// `N` is 4 for Z′ and 2 for the others. The result is the first two values.
#[derive(Clone, Copy, PartialEq)]
pub enum Scaled {
    Erfcx,
    /// Z, or Z′ when `N` is 4.
    Plasma,
}

impl<const N: usize> Formula<N> for Scaled {
    #[inline(always)]
    fn argument<L: Lanes>(self, re: L, im: L) -> (L, L) {
        if self == Self::Erfcx { (-im, re) } else { (re, im) }
    }

    #[inline(always)]
    fn finish<L: Number>(self, re: L, _: L, w: [L; N], _: &Tier<L::Element>) -> [L; N] {
        if self == Self::Erfcx {
            return w;
        }
        // w′ = ∂V/∂x − i·∂V/∂y.
        let [v, l, dvdx, dvdy] = all_four(w);
        let (a, b) = if N == 4 { (dvdy, dvdx) } else { (-l, v) };
        let (a, b) = (a * re.lit(SQRT_PI), b * re.lit(SQRT_PI));
        first([a, b, a, b])
    }

    fn special(self, re: f64, im: f64, max: f64) -> Option<[f64; N]> {
        let (re, im) = (Scalar::<f64, false>(re), Scalar(im));
        let (x, y) = Formula::<N>::argument(self, re, im);
        let w: [f64; N] = W.special(x.0, y.0, max)?;
        Some(if w[0].is_nan() { w } else { self.finish(re, im, w.map(Scalar), f64::tier(4)).map(f64::from) })
    }
}
