//! The functions that are w turned or scaled: erfcx(z) = w(iz), Z(z) = i√π·w(z), and Z′.

use super::w::W;
use crate::engine::Formula;
use crate::kernels::{FRAC_1_SQRT_PI, Number, SQRT_PI, tables::Tiered, tier::Tier};
use crate::lanes::{Lanes, Scalar, all_four, first};

/// `N` is 4 for Z′ and 2 for the others. The result is the first two values.
#[derive(Clone, Copy, PartialEq)]
pub enum Scaled {
    Erfcx,
    /// Z, or Z′ when `N` is 4.
    Plasma,
}

impl<const N: usize> Formula<2, N> for Scaled {
    #[inline(always)]
    fn argument<L: Lanes>(self, [re, im]: [L; 2]) -> (L, L) {
        if N == 2 && self == Self::Erfcx { (-im, re) } else { (re, im) }
    }

    #[inline(always)]
    fn results<L: Number>(self, [re, _]: [L; 2], w: [L; N], _: &Tier<L::Element>) -> [L; N] {
        if N == 2 && self == Self::Erfcx {
            return w;
        }
        // w′ = ∂V/∂x − i·∂V/∂y. Its factor undoes the kernels' 1/√π as they round it, so that Z′(0) is −2.
        let [v, l, dvdx, dvdy] = all_four(w);
        let (a, b, factor) =
            if N == 4 { (dvdy, dvdx, re.lit(1.0) / re.lit(FRAC_1_SQRT_PI)) } else { (-l, v, re.lit(SQRT_PI)) };
        first([a * factor, b * factor, a * factor, b * factor])
    }

    fn special(self, z: [f64; 2], max: f64) -> Option<[f64; N]> {
        if self == Self::Erfcx && z[0].is_nan() && z[1] == 0.0 {
            return Some(first([z[0], -z[1], 0.0, 0.0]));
        }
        let z = z.map(Scalar::<f64, false>);
        let (x, y) = Formula::<2, N>::argument(self, z);
        let w: [f64; N] = W.special([x.0, y.0], max)?;
        Some(if w[0].is_nan() { w } else { self.results(z, w.map(Scalar), f64::tier(4)).map(f64::from) })
    }
}
