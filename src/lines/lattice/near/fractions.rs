//! The pass `expand_lines`: the coefficients of each swept line as a [fraction](crate::kernels::fraction).
//!
//! Single lanes have little range, so lengths are scaled to suit a level, and strengths to suit the strongest line of
//! the selection. `docs/internals/line-sum-method.md` shows under "Range" that nothing which matters then underflows.

use super::batch::{BATCH, Batch};
use super::selection::Selection;
use crate::kernels::SQRT_PI;
use crate::kernels::fraction;
use crate::kernels::pole_sum::PoleSum;
use crate::lanes::sets::part;
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Element, Lanes};
use crate::lines::units::power_of_two;

/// A line whose wing height is below this part of the strongest line's is left out, since it would be slow and could
/// not show.
///
/// The strongest line reaches every point of the neighbour tiles, and is above 2⁻⁸ of its wing height there. No swept
/// line has a peak above 2⁶² of its own wing height. So even 64 lines this faint are together below 2⁻²⁴ of the sum.
const FAINTEST: f64 = 1.0 / (1u128 << 100) as f64;

/// The coefficients for each line of a batch.
pub type Fractions<T> = fraction::Fractions<T, BATCH>;

/// The units of some fractions.
#[derive(Clone, Copy)]
pub struct Scale {
    /// The factor from tiles to the lengths of the fractions.
    pub length: f64,
    /// The factor from the values of the fractions to the cohort's.
    pub value: f64,
}

/// The factor from tiles to the lengths that suit a level, in which its cells are 16 wide.
///
/// Offsets are then below 2⁶ and γ below 2⁷. Even eleven levels further down, a node is still about 2⁻⁸ from any pole. So
/// the twelfth powers in the denominator of a wing fit in single precision.
pub fn length(level: u32) -> f64 {
    power_of_two(4 + level as i32)
}

/// Writes the fractions of `lines`, which are some of those of `selection`, in the units that suit `level`.
pub fn expand_lines<T: Element>(
    batch: &Batch,
    selection: &Selection,
    lines: u64,
    poles: &PoleSum,
    level: u32,
    to: &mut Fractions<T>,
) -> Scale {
    let length = length(level);
    let expand = match poles.pairs {
        1 => expand::<T, 1>,
        2 => expand::<T, 2>,
        3 => expand::<T, 3>,
        4 => expand::<T, 4>,
        5 => expand::<T, 5>,
        _ => expand::<T, 6>,
    };
    expand(batch, selection, lines, poles, length, to);
    Scale { length, value: selection.wing_height * (length * length * SQRT_PI) }
}

fn expand<T: Element, const PAIRS: usize>(
    batch: &Batch,
    selection: &Selection,
    lines: u64,
    poles: &PoleSum,
    length: f64,
    to: &mut Fractions<T>,
) {
    let &Selection { wing_height, has_mixing, .. } = selection;
    vectorised!(Register, |vector| {
        let (zero, over_height) = (vector.lit(0.0), vector.splat(1.0 / wing_height));
        let (length, over_length) = (vector.splat(length), vector.splat(1.0 / length));
        for at in batch.vectors(vector).filter(|&at| part(vector, lines, at) != 0) {
            let own = batch.lines(vector, at);
            let is_faint = (own.wing_height() * over_height).lt(zero.lit(FAINTEST));
            let area = Lanes::select(is_faint, zero, own.area * over_height * over_length);
            let scaled = [own.sigma * length, own.gamma * length, area, own.mixing];
            fraction::expand::<_, T, PAIRS, BATCH>(scaled, poles, has_mixing, to, at);
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The three numbers are those that the comment on the constant gives.
    #[test]
    fn the_lines_that_are_left_out_cannot_show() {
        let (greatest_peak, least_value) = (power_of_two(62), power_of_two(-8));
        assert!(BATCH as f64 * FAINTEST * greatest_peak <= power_of_two(-24) * least_value);
    }
}
