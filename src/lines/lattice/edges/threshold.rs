//! The threshold of an edge: exactly where on the axis it lies.
//!
//! A point has passed an edge if its offset from the line's centre, rounded as the caller would round it, is greater
//! than the edge's own offset. The *threshold* of the edge is the greatest double that has not passed it. So one
//! comparison with the threshold tests a point, and edges can be sorted by their thresholds.
//!
//! `docs/internals/line-sum-method.md` shows under "Thresholds" why the formula is exact.

use crate::lanes::Hardware;

/// |x|·`STEP_DOWN` is from 0.625 to 1.25 times the gap from a double x to either of its neighbours. So subtracting that
/// from x, and rounding, gives the double below x.
const STEP_DOWN: f64 = 0.625 * f64::EPSILON;

/// The threshold of the edge at this `offset` from each centre. The size of `offset` must be from 1e-285 to 1e300. That
/// holds for any edge in a cell that the line is far from, by the limits on the width of a tile. A threshold is never
/// zero, so `total_cmp` and `<` agree on it.
#[inline(always)]
pub fn threshold<L: Hardware<Element = f64>>(center: L, offset: f64) -> L {
    // A true offset still rounds to `offset` until it is half way to the next double.
    let (slack, offset) = (center.splat((offset.next_up() - offset) / 2.0), center.splat(offset));
    let (sum, error) = center.two_sum(offset);
    // If the exact sum of the centre, the offset and the slack is a double, this is that double. Otherwise it is one of
    // the two around that sum. So it is the threshold, or else the first double to have passed.
    let candidate = sum + (error + slack);
    L::select(offset.lt(candidate - center), candidate - candidate.abs() * center.lit(STEP_DOWN), candidate)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lanes::Scalar;

    /// The numbers include powers of two, where the spacing of the doubles changes, and pairs that nearly cancel.
    #[test]
    fn a_threshold_has_not_passed_its_edge_and_the_next_double_has() {
        let random = &mut fastrand::Rng::with_seed(13);
        let mut sizes = vec![1e-285, 1e-17, 0.01, 0.5, 1.0, 1.5, 2.0, 7.0, 25.0, 32.0, 1e17, 1e300];
        sizes.extend((0..40).map(|_| 64.0 * random.f64() * random.f64()));
        let nearby = |size: f64| (-4..=4).map(move |steps| f64::from_bits(size.to_bits().wrapping_add_signed(steps)));
        let offsets: Vec<_> = sizes.into_iter().flat_map(nearby).flat_map(|size| [-size, size]).collect();
        for center in offsets.iter().copied().chain([-5e-324, -0.0, 0.0, 5e-324]) {
            for &offset in &offsets {
                let found = threshold(Scalar::<f64, false>(center), offset).0;
                assert!(found - center <= offset && found.next_up() - center > offset, "{center:e}, {offset:e}");
                assert_ne!(found, 0.0, "the sign of a zero would matter to `total_cmp`");
            }
        }
    }
}
