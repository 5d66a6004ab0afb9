//! w to full precision at one point.

use std::hint::cold_path;

use super::{LEAST_X, evaluate, is_exotic, is_in_a_cell};
use crate::engine::point::first_lanes;
use crate::kernels::cells::{self, Located};
use crate::kernels::{corrected_series, tables::tiers::INTERIOR_CLEAR_HEIGHT};
use crate::lanes::vectorised::four_fused;
use crate::lanes::{Element, Extended, Pair, Scalar};

/// V and L, or `None` if z is exotic. This is quiet at any z, since integer comparisons sort z before any arithmetic.
///
/// # Safety
///
/// With `FUSED`, the backend must have FMA.
#[inline(always)]
pub unsafe fn in_hardware<const FUSED: bool>(x: f64, y: f64) -> Option<[f64; 2]> {
    let (lane_x, lane_y) = (Scalar::<f64, FUSED>(x), Scalar(y));
    let (size_of_x, size_of_y) = (x.abs().high_bits(), y.abs().high_bits());

    // Nearly every argument is in the upper half-plane, off the imaginary axis, and needs one kernel.
    let bounded = (f64::RANGE.huge / 2.0).high_bits();
    if (f64::RANGE.negligible.high_bits()..bounded).contains(&size_of_x) && (0..bounded).contains(&y.high_bits()) {
        if is_in_a_cell(lane_x, lane_y) {
            // SAFETY: the caller's promise.
            let [v, l] = unsafe { from_cell::<FUSED>(x.abs(), y) };
            return Some([v, l.copysign(x)]);
        }
        if y.high_bits() > INTERIOR_CLEAR_HEIGHT.high_bits() {
            return Some(first_lanes(corrected_series::anywhere::<_, false>(lane_x, lane_y)));
        }
    }

    cold_path();
    if size_of_x.max(size_of_y) >= (2.0 * f64::RANGE.huge).high_bits() || is_exotic(lane_x, lane_y) {
        return None;
    }
    // SAFETY: the caller's promise.
    let [v, l] = if is_in_a_cell(lane_x, lane_y) { unsafe { from_cell::<FUSED>(x.abs(), y.abs()) } } else { [0.0; 2] };
    Some(first_lanes(evaluate(lane_x, lane_y, [Scalar(v), Scalar(l)])))
}

/// V and L at any finite z, slowly. Traps must be masked.
pub fn in_extended(x: f64, y: f64) -> [f64; 2] {
    let (wide_x, wide_y) = (Extended::from(x), Extended::from(y));
    let mut in_cell = [wide_x; 2];
    if is_in_a_cell(wide_x, wide_y) {
        // So close to the imaginary axis V is constant and L is in proportion to x, even at 2⁴⁰⁰ times that x.
        let lift = if x.abs() < LEAST_X { 400 } else { 0 };
        // SAFETY: this needs no FMA.
        let [v, l] = unsafe { from_cell::<false>(Extended::new(x.abs(), lift).to_f64(), y.abs()) };
        in_cell = [v.into(), Extended::new(l, -lift)];
    }
    evaluate(wide_x, wide_y, in_cell).map(Extended::to_f64)
}

/// V and L at a point in a cell of the first quadrant. With `FUSED`, the backend must have FMA.
#[inline(always)]
unsafe fn from_cell<const FUSED: bool>(x: f64, y: f64) -> [f64; 2] {
    let Scalar(tile) = cells::tile(Scalar::<f64, FUSED>(x), Scalar(y));
    let point = &[Located::new(x, y, tile)];
    if const { FUSED }
        // SAFETY: the caller's promise.
        && let Some(four) = unsafe { four_fused() }
    {
        return cells::evaluate(four, point)[0];
    }
    let two = Pair(Scalar::<f64, FUSED>(0.0), Scalar(0.0));
    cells::evaluate(Pair(two, two), point)[0]
}
