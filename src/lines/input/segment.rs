//! One segment of the wing factor.

/// One segment of the wing factor chi. Further than offset from a centre, and up to the next segment, a line is
/// multiplied by factor * exp(-decay * (distance - offset)). Before the first segment chi is 1.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WingSegment {
    /// The distance at which the segment starts. It is not negative, and is beyond that of the segment before.
    pub offset: f64,
    /// The value of chi there, which is not negative.
    pub factor: f64,
    /// The rate at which chi falls, of either sign.
    pub decay: f64,
}

impl WingSegment {
    /// The most segments that a sum takes.
    pub const MAX_COUNT: usize = 4096;
}
