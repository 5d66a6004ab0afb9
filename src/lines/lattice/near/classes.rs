//! The classes of lines that can share a near multipole.
//!
//! Each line is given a cell of about its own width. In units of that cell, its class is a range of γ and a step of σ².
//! The middle of those is the class's *reference line*, with γ₀ and σ₀, around which the moments are a Taylor series.
//! `tools/fit_moments.py` sets the borders of the classes, and finds how many moments each needs.

use std::f64::consts::LN_2;

use crate::kernels::tables::classes::{
    CELL_PER_SIGMA, GAMMAS, GRADES, MIDDLE_GAIN, OCTAVES, OF_DERIVATIVES, OF_LINES, SIGMA2_FLOOR, STEPS_PER_ENTRY,
    STEPS_PER_OCTAVE,
};
use crate::kernels::tier::FEWEST_DIGITS;
use crate::lanes::{Complex, Hardware};
use crate::lines::accuracy::Accuracy;
use crate::lines::kinds::Moments;
use crate::lines::tuning::{LEAST_SMOOTH_MERGED, PRODUCTS_PER_CORE};
use crate::lines::units::{exponent, power_of_two};

/// The numbers of the ranges of γ. The broad lines of a cohort are either all fine, which takes fewer moments, or all
/// coarse, which makes fewer multipoles. Thin lines have several ranges, called grades, by their γ/σ: the lower a
/// line's wing is, the further out its Gaussian must be right.
const FINE: usize = 0;
const COARSE: usize = 1;
const MIDDLE: usize = 2;
const THIN: usize = 3;
/// The step of σ² is read from the top bits of σ² + `SIGMA2_FLOOR`, down to this bit.
const STEP_SHIFT: u32 = 52 - STEPS_PER_OCTAVE.ilog2();
/// A key has the step in its lowest bits, the range from this bit up, and the width of the cell in its exponent.
const RANGE_SHIFT: u32 = 24;
const STEPS: usize = STEPS_PER_OCTAVE * OCTAVES;
pub const CLASSES: usize = (THIN + GRADES.len()) * STEPS;

/// For each range, the fewest cells on each side that an M2L matrix covers. Beyond them the
/// [outer](crate::lines::lattice::far::outer) polynomial is as far from the poles of its lines as that of a far
/// multipole is.
const LEAST_REACH: [usize; THIN + 1] = [3, 2, 2, 1];
/// An M2L matrix covers the cells out to where x² is the tier's `gaussian_reach` plus this: for a line, and for a
/// derivative. A derivative needs more, since in the derivative by σ the Gaussian has a factor 2x².
const REACH_MARGINS: [f64; 2] = [-2.0, 6.0];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Class(pub usize);

/// Where a line in each lane belongs.
pub struct Classified<V> {
    /// The middle of its cell, and one over the cell's width.
    pub middle: V,
    pub scale: V,
    /// The bits of this number hold the class and the level of the cell. They are [`Class::NONE`] if the line has no
    /// class.
    pub key: V,
    /// The ζ and τ of the [moments](crate::kernels::moments): how far the line is from the reference line.
    pub zeta: Complex<V>,
    pub tau: V,
}

impl Class {
    /// The key of a line that can be in no multipole: its cell would be too wide or too narrow, or it is too thin.
    pub const NONE: u64 = 0;

    /// Classifies a line in each lane, given its centre, γ and σ in tiles. No cell may be narrower than `narrowest`.
    #[inline(always)]
    pub fn classify<V: Hardware<Element = f64>>(
        [center, gamma, sigma]: [V; 3],
        narrowest: f64,
        is_coarse: bool,
        accuracy: &Accuracy,
    ) -> Classified<V> {
        let cell_per_sigma = CELL_PER_SIGMA[accuracy.digits - FEWEST_DIGITS];
        let (zero, bits) = (center.lit(0.0), center.splat(f64::from_bits(u64::MAX << STEP_SHIFT)));
        let (mut part, mut range) = (zero.lit(1.0), zero.splat(f64::from_bits((THIN as u64) << RANGE_SHIFT)));
        for grade in 1..GRADES.len() {
            let is_thinner = gamma.lt(sigma * zero.splat(power_of_two(GRADES[grade - 1].0)));
            part = V::select(is_thinner, zero.lit(GRADES[grade].1), part);
            range = V::select(is_thinner, zero.splat(f64::from_bits(((THIN + grade) as u64) << RANGE_SHIFT)), range);
        }
        // The line takes the widest cell that it allows as a thin line, a middling one or a broad one.
        let broad = if is_coarse { COARSE } else { FINE };
        let middling =
            (sigma * zero.splat(MIDDLE_GAIN * cell_per_sigma)).min(gamma * zero.lit(1.0 / GAMMAS[MIDDLE][0]));
        let as_broad = gamma * zero.splat(1.0 / GAMMAS[broad][0]);
        let widest = (part * sigma * zero.splat(cell_per_sigma)).max(middling).max(as_broad);
        let width = widest.and(zero.lit(f64::INFINITY));
        let fits =
            (sigma * zero.splat(power_of_two(GRADES[GRADES.len() - 1].0))).lt(gamma) & !width.lt(zero.splat(narrowest));

        let scale = zero.lit(1.0) / width;
        let (gamma, sigma, mut reference) = (gamma * scale, sigma * scale, zero);
        let is_middling = !middling.lt(width) & gamma.lt(zero.lit(GAMMAS[MIDDLE][1]));
        for (number, is_in_range) in [(broad, !as_broad.lt(width)), (MIDDLE, is_middling)] {
            range = V::select(is_in_range, zero.splat(f64::from_bits((number as u64) << RANGE_SHIFT)), range);
            reference = V::select(is_in_range, zero.splat(GAMMAS[number][2]), reference);
        }
        let raised = sigma.mul_add(sigma, zero.lit(SIGMA2_FLOOR));
        let sigma2 = raised.and(bits).xor(zero.splat(f64::from_bits(1 << (STEP_SHIFT - 1)))) - zero.lit(SIGMA2_FLOOR);
        let key = raised.shift_right(STEP_SHIFT).xor(range).xor(width);

        // The line sum always runs with rounding to nearest, so adding and subtracting `shift` finds the nearest middle
        // of a cell.
        let (at, shift) = (center.mul_add(scale, zero.lit(-0.5)), zero.lit((3u64 << 51) as f64));
        let middle = ((at + shift) - shift) + zero.lit(0.5);
        Classified {
            middle: middle * width,
            scale,
            key: V::select(fits & width.lt(zero.lit(1.0)), key, zero),
            zeta: Complex::new(center.mul_add(scale, -middle), reference - gamma),
            tau: sigma.mul_add(sigma, -sigma2) * zero.lit(0.5),
        }
    }

    /// The class in a key, which must not be [`Class::NONE`].
    #[inline(always)]
    pub fn of(key: u64) -> Self {
        let step = (key % (1 << RANGE_SHIFT) - (SIGMA2_FLOOR.to_bits() >> STEP_SHIFT)) as usize;
        Self((key >> RANGE_SHIFT) as u8 as usize * STEPS + step)
    }

    #[inline(always)]
    pub fn level(key: u64) -> u32 {
        -exponent(f64::from_bits(key)) as u32
    }

    fn range(self) -> usize {
        self.0 / STEPS
    }

    /// γ₀, and the greatest distance in the complex plane from a line's pole to the reference line's.
    #[inline(always)]
    pub fn gamma(self) -> (f64, f64) {
        let [least, greatest, reference] = *GAMMAS.get(self.range()).unwrap_or(&[0.0, GAMMAS[MIDDLE][0], 0.0]);
        let height = (greatest - reference).max(reference - least);
        (reference, (0.25 + height * height).sqrt())
    }

    /// σ² at the start of the class's step, in its middle or at its end, for 0, 1 or 2 `halves`.
    #[inline(always)]
    fn sigma2_at(self, halves: u64) -> f64 {
        f64::from_bits(SIGMA2_FLOOR.to_bits() + ((2 * (self.0 % STEPS) as u64 + halves) << (STEP_SHIFT - 1)))
            - SIGMA2_FLOOR
    }

    /// σ₀².
    #[inline(always)]
    pub fn sigma2(self) -> f64 {
        self.sigma2_at(1)
    }

    /// How many moments the class needs. The number is even, and is 0 if the class forms no multipoles.
    #[inline(always)]
    pub fn moments(self, kind: Moments, accuracy: &Accuracy) -> usize {
        let table = match kind {
            Moments::OfLines => &OF_LINES,
            Moments::OfDerivatives => &OF_DERIVATIVES,
        };
        let (first, counts) = table[accuracy.digits - FEWEST_DIGITS][self.range()];
        counts.get((self.0 % STEPS / STEPS_PER_ENTRY).wrapping_sub(first)).map_or(0, |&count| count.into())
    }

    /// How many cells on each side of its own the M2L matrix covers. Beyond them the Gaussian has faded.
    #[inline(always)]
    pub fn reach(self, kind: Moments, accuracy: &Accuracy) -> usize {
        let thinness = self.range().checked_sub(THIN).map_or(0.0, |grade| -LN_2 * f64::from(GRADES[grade].0));
        let x2 = accuracy.tier.gaussian_reach + REACH_MARGINS[usize::from(kind == Moments::OfDerivatives)] + thinness;
        let least = LEAST_REACH[self.range().min(THIN)];
        ((x2 * self.sigma2_at(2)).sqrt() as usize + 1).max(least)
    }

    /// The fewest lines for which a multipole is quicker than adding the lines one by one.
    #[inline(always)]
    pub fn least_lines(self, kind: Moments, accuracy: &Accuracy) -> usize {
        let has_core = self.gamma().0 * self.gamma().0 < self.sigma2() * accuracy.tier.interior_border;
        let products = (self.reach(kind, accuracy) + 1) * self.moments(kind, accuracy) * accuracy.order.len;
        match products {
            0 => usize::MAX,
            _ if has_core => products / PRODUCTS_PER_CORE + 1,
            _ => LEAST_SMOOTH_MERGED,
        }
    }
}
