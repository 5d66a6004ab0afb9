//! The wing factor χ, as a function of the signed offset δ of a point from a centre.

use super::segment::WingSegment;
use crate::kernels::{exponential, tables::Tiered};
use crate::lanes::{Element, Extended, Hardware};

/// Where exp(−x) has an x beyond this, it underflows, and χ is taken as zero.
const FADED: f64 = f64::RANGE.fade;

/// One formula for χ: `scale`·exp(−`tilt`·(δ − `origin`)). The tilt is the segment's decay above the centre, and minus
/// that below.
#[derive(Clone, Copy, PartialEq)]
pub struct Factor {
    pub scale: f64,
    pub tilt: f64,
    pub origin: f64,
}

impl Factor {
    pub const ONE: Self = Self::tilted(0.0);

    /// The factor that is 1 at δ = 0.
    pub const fn tilted(tilt: f64) -> Self {
        Self { scale: 1.0, tilt, origin: 0.0 }
    }

    /// χ at the offset `delta`, which must be within the [`tame_reach`].
    #[inline(always)]
    pub fn at<H: Hardware<Element = f64>>(self, delta: H) -> H {
        let exponent = (delta - delta.splat(self.origin)) * delta.splat(-self.tilt);
        let lifted = exponential::of_real::<H, false>(exponent, None, f64::tier(15));
        let unlift = delta.lit(1.0 / (1u128 << f64::RANGE.lift) as f64);
        H::select(delta.lit(-FADED).lt(exponent), lifted * delta.splat(self.scale) * unlift, delta.lit(0.0))
    }

    /// χ at any offset, slowly.
    pub fn extended(self, delta: Extended) -> Extended {
        exponential::of_any(((delta - self.origin.into()) * (-self.tilt).into()).to_f64(), 0.0) * self.scale.into()
    }
}

/// A formula for χ, and the greatest δ at which it holds.
#[derive(Clone, Copy)]
pub struct Piece {
    pub to: f64,
    pub factor: Factor,
}

/// The edge at this `distance` below a centre. A point is past an edge e when δ > e, so e is the double just below
/// −`distance`: a point at exactly that distance then counts as inside. For a distance of 0, e is the greatest negative
/// number that is not subnormal.
#[inline(always)]
pub fn edge_below(distance: f64) -> f64 {
    if distance == 0.0 { -f64::MIN_POSITIVE } else { (-distance).next_down() }
}

/// The piece above or below the centre in which `passed` segments of χ have started. If none has, χ is 1 on both sides,
/// and the piece reaches up to the first segment above the centre.
#[inline(always)]
pub fn piece(wing: &[WingSegment], passed: usize, is_above: bool) -> Piece {
    let end = wing.get(passed).map_or(f64::INFINITY, |next| next.offset);
    let Some(&WingSegment { offset, factor, decay }) = wing.get(passed.wrapping_sub(1)) else {
        return Piece { to: end, factor: Factor::ONE };
    };
    let decay = if factor == 0.0 { 0.0 } else { decay };
    if is_above {
        Piece { to: end, factor: Factor { scale: factor, tilt: decay, origin: offset } }
    } else {
        Piece { to: edge_below(offset), factor: Factor { scale: factor, tilt: -decay, origin: -offset } }
    }
}

/// The piece that holds δ.
#[inline(always)]
pub fn piece_at(wing: &[WingSegment], delta: f64) -> Piece {
    piece(wing, wing.partition_point(|segment| segment.offset < delta.abs()), delta > 0.0)
}

/// The segments, without any at the start that leave χ at 1. Those would only slow the sum.
#[inline(always)]
pub fn in_effect(wing: &[WingSegment]) -> &[WingSegment] {
    &wing[wing.iter().take_while(|segment| segment.factor == 1.0 && segment.decay == 0.0).count()..]
}

/// How far beyond its offset a segment's χ is still not zero.
pub fn lifetime(segment: &WingSegment) -> f64 {
    match *segment {
        WingSegment { factor: 0.0, .. } => 0.0,
        WingSegment { decay, .. } if decay > 0.0 => FADED / decay,
        _ => f64::INFINITY,
    }
}

/// The distance from a centre within which χ is tame: so moderate that doubles can hold its products with a line.
/// Beyond that distance χ is called wild, and a line takes extended numbers.
pub fn tame_reach(wing: &[WingSegment]) -> f64 {
    const GREATEST_FACTOR: f64 = 1e9;
    const GREATEST_GROWTH: f64 = 25.0;
    let ends = wing.iter().skip(1).map(|next| next.offset).chain([f64::INFINITY]);
    let limits = wing.iter().zip(ends).filter_map(|(&WingSegment { offset, factor, decay }, end)| {
        let growing = if decay < 0.0 && factor > 0.0 { GREATEST_GROWTH / -decay } else { f64::INFINITY };
        let limit = offset + if factor > GREATEST_FACTOR { 0.0 } else { growing };
        (limit < end).then_some(limit)
    });
    limits.fold(f64::INFINITY, f64::min)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_at_exactly_the_distance_is_inside_the_lower_edge() {
        for distance in [0.0, 0.1, 25.0] {
            assert!(-distance > edge_below(distance));
            assert!(-distance.next_up().max(f64::MIN_POSITIVE) <= edge_below(distance));
        }
    }

    #[test]
    fn a_segment_starts_just_beyond_its_offset_on_both_sides() {
        let wing = [(1.0, 0.5), (3.0, 0.25)].map(|(offset, factor)| WingSegment { offset, factor, decay: 0.0 });
        for side in [-1.0, 1.0] {
            let scales = [1.0, 1f64.next_up(), 3.0, 3f64.next_up()].map(|at| piece_at(&wing, side * at).factor.scale);
            assert_eq!(scales, [1.0, 0.5, 0.5, 0.25]);
        }
    }
}
