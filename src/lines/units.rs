//! Scaling by powers of two, which is exact. In their own units, lines of any size keep clear of overflow and underflow.

/// The highest peak is scaled to 2 to this power. That leaves room above it for χ and for sums, and all the rest below.
const PEAK: i32 = 700;
/// No factor goes beyond this power, either way.
const LIMIT: i32 = 1000;

/// ⌊log₂ `value`⌋ for a normal number, −1023 for a smaller one, and 1024 for infinity.
#[inline(always)]
pub fn exponent(value: f64) -> i32 {
    (value.to_bits() >> 52 & 0x7ff) as i32 - 1023
}

#[inline(always)]
pub fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// The greatest power of two that is at most `value`.
#[inline(always)]
pub fn power_below(value: f64) -> f64 {
    f64::from_bits(value.to_bits() & 0x7ff << 52)
}

/// The least power of two that is at least `value`.
#[inline(always)]
pub fn power_above(value: f64) -> f64 {
    f64::from_bits((value.to_bits() + ((1 << 52) - 1)) & 0x7ff << 52)
}

/// The factors from the caller's lengths and strengths to ours, and from our values back to the caller's.
/// Centres and grid points are never scaled, so that every cutoff is tested as the caller would.
#[derive(Clone, Copy)]
pub struct Units {
    pub length: f64,
    pub strength: f64,
    pub value: f64,
}

impl Units {
    /// The caller's own.
    pub const GIVEN: Self = Self { length: 1.0, strength: 1.0, value: 1.0 };

    /// Whether a line with this width and this size can have units.
    #[inline(always)]
    pub fn exist(width: f64, size: f64) -> bool {
        (1e-270 < width) & (width < 1e270) & (size * 1e-200 < width * 1e250) & size.is_finite()
    }

    /// For lines of up to this size, in which `length` is about 1.
    #[inline(always)]
    pub fn new(length: f64, size: f64) -> Self {
        let length = -exponent(length);
        let strength = (PEAK - exponent(size)).min(LIMIT).min(LIMIT + length);
        Self { length: power_of_two(length), strength: power_of_two(strength), value: power_of_two(length - strength) }
    }
}
