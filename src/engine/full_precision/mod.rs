//! w to full precision: which kernels each lane needs, and w on one vector.
//!
//! Near the origin the [cells] give w(|x| + i|y|). Further out the [corrected series](corrected_series) gives the smooth
//! part of w. The Gaussian is then added where it matters, as in the tiers:
//!
//! ```text
//! in a cell, y ≥ 0      w = cell
//! in a cell, y < 0      w = −conj(cell) + 2·exp(−z²)
//! further out           w = series + m·exp(−z²)          m = 0 above the strip, 1 in it and 2 below it
//! ```
//!
//! The routes are those of any other formula: a [point], and for an array a stream or a block ([`map`]). There is only
//! one accuracy and no derivative, and single precision is double precision rounded.

mod map;
pub mod point;

pub use map::map;

use super::regions::{self, canonical, mirror};
use crate::kernels::gaussian::{self, Gaussian};
use crate::kernels::{Number, cells, corrected_series, series::squares, tables::FINEST};
use crate::lanes::{Hardware, Lanes, Mask, select_each};

/// Below this x, the terms of L could underflow one by one in a cell, and so could the phase of the Gaussian.
const LEAST_X: f64 = 1e-250;

#[inline(always)]
fn is_in_a_cell<L: Lanes>(x: L, y: L) -> L::Mask {
    squares(x, y).0.lt(x.lit(cells::BORDER))
}

/// Where the short series alone gives w. No such lane is exotic.
#[inline(always)]
fn is_far<L: Lanes<Element = f64>>(x: L, y: L) -> L::Mask {
    const { assert!(corrected_series::FAR_BORDER >= FINEST.far_border) };
    regions::is_beyond(x, y, corrected_series::FAR_BORDER, FINEST)
}

/// The lanes to which the Gaussian must be added, if there are any.
#[inline(always)]
fn needs_gaussian<L: Number<Element = f64>>(x: L, y: L) -> Option<L::Mask> {
    let lacks_it = y.lt(y.lit(0.0)) | (regions::is_below_clear_height(y) & !is_in_a_cell(x, y));
    if !lacks_it.any() {
        return None;
    }
    let lanes = lacks_it & L::gaussian_matters(x, y, FINEST);
    if lanes.any() { Some(lanes) } else { None }
}

/// Where hardware lanes cannot give w.
#[inline(always)]
fn is_exotic<H: Hardware<Element = f64>>(x: H, y: H) -> H::Mask {
    let x_is_too_small = x.abs().lt(x.lit(LEAST_X)) & x.lit(0.0).lt(x.abs());
    let exotic = !regions::is_bounded(x, y) | (x_is_too_small & is_in_a_cell(x, y));
    let Some(with_gaussian) = needs_gaussian(x, y) else { return exotic };
    exotic | (with_gaussian & (x_is_too_small | regions::is_tiny(y) | gaussian::is_out_of_range(x, y)))
}

/// w on lanes that are all [far](is_far).
#[inline(always)]
fn evaluate_far<L: Lanes<Element = f64>>(x: L, y: L) -> [L; 2] {
    mirror(corrected_series::far(x.abs(), canonical(y)), x)
}

/// w on lanes that are not exotic. In each lane that is in a cell, `from_cells` must hold w(|x| + i|y|).
#[inline(always)]
fn evaluate<L: Number<Element = f64>>(signed_x: L, y: L, from_cells: [L; 2]) -> [L; 2] {
    let (x, in_a_cell) = (signed_x.abs(), is_in_a_cell(signed_x, y));
    let [v, l] = from_cells;
    let mut w = [L::select(y.lt(y.lit(0.0)), -v, v), l];
    if (!in_a_cell).any() {
        w = select_each(in_a_cell, w, corrected_series::anywhere::<L, true>(x, canonical(y)));
    }
    if let Some(lanes) = needs_gaussian(signed_x, y) {
        // In the strip this kernel has m = 1, where a cell needs 2.
        let [re, im] = L::apply::<Gaussian, 2>(x, y, FINEST);
        let factor = L::select(in_a_cell & gaussian::is_in_strip(y), x.lit(2.0), x.lit(1.0));
        w = select_each(lanes, [factor.mul_add(re, w[0]), factor.mul_add(im, w[1])], w);
    }
    mirror(w, signed_x)
}
