//! The functions that are w with its argument or its value rotated by a right angle:
//! erfcx(z) = w(iz), Z(z) = i√π·w(z), and Z′.

use super::w::W;
use crate::engine::Formula;
use crate::kernels::{FRAC_1_SQRT_PI, Number, SQRT_PI, series::squares, tables::Tiered, tier::Tier};
use crate::lanes::{Element, Lanes, Mask, Scalar, all_four, first};

/// `N` is 4 for Z′ and 2 for the others. The result is the first two values.
#[derive(Clone, Copy, PartialEq)]
pub enum Rotated {
    Erfcx,
    /// Z, or Z′ when `N` is 4.
    Plasma,
}

impl<const N: usize> Formula<2, N> for Rotated {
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

    /// Z and Z′ are √π times parts of w or w′. Such a part may be subnormal, and so flushed to zero in some hosts, where
    /// the result is a normal number. That can happen only beside an axis.
    #[inline(always)]
    fn is_exotic<L: Lanes>(self, [x, y]: [L; 2]) -> Option<L::Mask> {
        let is_by_an_axis = x.abs().min(y.abs()).lt(x.lit(1e-9));
        if self == Self::Erfcx || !is_by_an_axis.any() {
            return None;
        }
        Some(is_by_an_axis & (smooth_part_is_barely_normal::<L, N>(x, y) | gaussian_is_barely_normal::<L, N>(x)))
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

/// Beside an axis, the smooth parts of L, V and ∂V/∂x are about x/s, y/s and xy/s², with s = 1 + |z|².
#[inline(always)]
fn smooth_part_is_barely_normal<L: Lanes, const N: usize>(x: L, y: L) -> L::Mask {
    let smallest_normal = x.splat(Element::from_bits(1 << L::Element::FRACTION_BITS));
    let s = squares(x, y).0 + x.lit(1.0);
    let limit = smallest_normal * s;
    if N == 4 { is_about(x * y, limit * s) } else { is_about(x, limit) | is_about(y, limit) }
}

/// Whether |value| is within a factor of 4 of `size`.
#[inline(always)]
fn is_about<L: Lanes>(value: L, size: L) -> L::Mask {
    let four = value.lit(4.0);
    size.lt(four * value.abs()) & value.abs().lt(four * size)
}

/// Whether exp(−x²), or with `N` = 4 its slope, lies between about half the smallest normal number and that number.
#[inline(always)]
fn gaussian_is_barely_normal<L: Lanes, const N: usize>(x: L) -> L::Mask {
    let is_double = size_of::<L::Element>() == size_of::<f64>();
    // The x² at which each equals the smallest normal number.
    let (for_value, for_slope) = if is_double { (708.4, 712.4) } else { (87.3, 90.3) };
    let edge = if N == 4 { for_slope } else { for_value };
    x.lit(edge - 0.1).lt(x * x) & (x * x).lt(x.lit(edge + 0.7))
}
