//! The wing factor χ, as a function of the signed offset δ of a point from a centre.

use super::segment::WingSegment;
use crate::kernels::{exponential, tables::Tiered};
use crate::lanes::{Element, Extended, Hardware};

/// Beyond this exponent a factor is taken as zero.
const FADED: f64 = f64::RANGE.fade;

/// χ = `scale`·exp(−`tilt`·(δ − `origin`)).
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

    /// χ, within its [`tame_reach`].
    #[inline(always)]
    pub fn at<H: Hardware<Element = f64>>(self, delta: H) -> H {
        let exponent = (delta - delta.splat(self.origin)) * delta.splat(-self.tilt);
        let lifted = exponential::of_real::<H, false>(exponent, None, f64::tier(15));
        let unlift = delta.lit(1.0 / (1u128 << f64::RANGE.lift) as f64);
        H::select(delta.lit(-FADED).lt(exponent), lifted * delta.splat(self.scale) * unlift, delta.lit(0.0))
    }

    /// Any χ, slowly.
    pub fn extended(self, delta: Extended) -> Extended {
        exponential::of_any(((delta - self.origin.into()) * (-self.tilt).into()).to_f64(), 0.0) * self.scale.into()
    }
}

/// The offsets up to δ = `to` over which χ has one formula.
#[derive(Clone, Copy)]
pub struct Piece {
    pub to: f64,
    pub factor: Factor,
}

/// The edge e for which δ > e means −δ ≤ `distance`. It is not subnormal, since a host may take that for zero.
#[inline(always)]
pub fn edge_below(distance: f64) -> f64 {
    if distance == 0.0 { -f64::MIN_POSITIVE } else { (-distance).next_down() }
}

/// The piece on one side that `passed` segments have started before. With none it spans both sides.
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

/// The segments, less the first ones that leave χ at 1.
#[inline(always)]
pub fn in_effect(wing: &[WingSegment]) -> &[WingSegment] {
    &wing[wing.iter().take_while(|segment| segment.factor == 1.0 && segment.decay == 0.0).count()..]
}

/// How far from its start a segment has not yet faded.
pub fn lifetime(segment: &WingSegment) -> f64 {
    match *segment {
        WingSegment { factor: 0.0, .. } => 0.0,
        WingSegment { decay, .. } if decay > 0.0 => FADED / decay,
        _ => f64::INFINITY,
    }
}

/// The greatest cutoff within which χ stays so moderate that doubles can hold its products. Beyond that it is wild.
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
