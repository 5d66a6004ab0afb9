//! Scaling by powers of two, which is exact. Lengths and strengths are scaled to suit a line or a cohort, so that lines
//! of any size keep clear of overflow and underflow.

/// The greatest strength is scaled to 2 to this power. That leaves room above for χ and for sums, and all the rest of
/// the range below for faint lines and far wings.
const PEAK: i32 = 700;
/// No factor is above 2 to this power, so that each is a normal double.
const LIMIT: i32 = 1000;

/// ⌊log₂ `value`⌋ for a normal number, −1023 for a smaller one, and 1024 for infinity.
#[inline(always)]
pub fn exponent(value: f64) -> i32 {
    (value.to_bits() >> 52 & 0x7ff) as i32 - 1023
}

/// 2 to the power `exponent`, which must be in the range of normal doubles.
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

/// Three factors. `length` and `strength` take the caller's numbers to ours, and `value` takes our sums back to the
/// caller's. Centres and grid points are never scaled, so that every cutoff is tested exactly as the caller would test
/// it.
#[derive(Clone, Copy)]
pub struct Units {
    pub length: f64,
    pub strength: f64,
    pub value: f64,
}

impl Units {
    /// The caller's own units.
    pub const GIVEN: Self = Self { length: 1.0, strength: 1.0, value: 1.0 };

    /// Whether any units let doubles hold a line with this [width and size](super::kinds::Geometry).
    #[inline(always)]
    pub fn exist(width: f64, size: f64) -> bool {
        (1e-270 < width) & (width < 1e270) & (size * 1e-200 < width * 1e250) & size.is_finite()
    }

    /// The units in which `length` is from 1 to 2, and that suit lines of up to this `size`.
    #[inline(always)]
    pub fn new(length: f64, size: f64) -> Self {
        let length = -exponent(length);
        let strength = (PEAK - exponent(size)).min(LIMIT).min(LIMIT + length);
        Self { length: power_of_two(length), strength: power_of_two(strength), value: power_of_two(length - strength) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_are_right_on_both_sides_of_a_power() {
        for power in [-1000, -1, 0, 7, 1000] {
            let exact = 2f64.powi(power);
            let values = [exact.next_down(), exact, exact.next_up()];
            assert_eq!(power_of_two(power), exact);
            assert_eq!(values.map(exponent), [power - 1, power, power]);
            assert_eq!(values.map(power_below), [exact / 2.0, exact, exact]);
            assert_eq!(values.map(power_above), [exact, exact, 2.0 * exact]);
        }
    }

    #[test]
    fn units_that_exist_are_normal_and_undo_each_other() {
        let numbers = || (-300..=300).step_by(10).map(|power| 10f64.powi(power));
        for (width, size) in numbers().flat_map(|width| numbers().map(move |size| (width, size))) {
            if Units::exist(width, size) {
                let Units { length, strength, value } = Units::new(width, size);
                assert!([length, strength, value].iter().all(|factor| factor.is_normal()), "{width:e}, {size:e}");
                assert!((1.0..2.0).contains(&(width * length)) && size * strength < power_of_two(PEAK + 1));
                assert_eq!(exponent(value), exponent(length) - exponent(strength));
            }
        }
    }
}
