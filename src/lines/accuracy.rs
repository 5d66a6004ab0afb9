//! What the number of digits decides: how many nodes a cell has, and how many terms of the series for w a line needs.

use crate::kernels::chebyshev::{self, Order};
use crate::kernels::tables::classes::OF_LINES;
use crate::kernels::{tables::Tiered, tier::Tier};
use crate::lines::tuning::{CELLS_PER_CORE, LINES_PER_NODE};

/// An edge cell has half the nodes of a cell. At the same distance from a line, it is as accurate as a cell that is
/// this many times as wide.
pub const CELL_PER_EDGE_CELL: f64 = 4.2;
/// The length of the table of terms, which has an entry for each eighth of an octave of |z|². Beyond its end, a line is
/// a Lorentzian to any number of digits.
const EIGHTHS: usize = 8 * 46;

/// The settings for one number of digits.
pub struct Accuracy {
    pub digits: usize,
    pub tier: &'static Tier<f64>,
    /// The Chebyshev nodes of a cell, of an edge cell, and of a low-order edge cell.
    pub order: &'static Order,
    pub edge_order: &'static Order,
    pub low_edge_order: &'static Order,
    /// How many terms of the asymptotic series for w are needed, for each eighth of an octave of |z|².
    terms: [u8; EIGHTHS],
    /// The |z| from which that series holds, rounded up.
    pub interior: f64,
    /// The greatest |mixing| at which a line may be interpolated across its centre. L is zero there, so a greater
    /// multiple of its rounding error would show beside V.
    pub greatest_mixing: f64,
}

impl Accuracy {
    pub fn of(digits: usize) -> &'static Self {
        const fn new(digits: usize, interior: f64, greatest_mixing: f64) -> Accuracy {
            let tier = &f64::TIERS[digits - 4];
            assert!(interior * interior >= tier.interior_border);
            let (order, edge_order, low_edge_order) = match digits {
                ..=6 => (&chebyshev::QUICK_16, &chebyshev::QUICK_8, &chebyshev::QUICK_4),
                7..=9 => (&chebyshev::EXACT_32_TO_24, &chebyshev::EXACT_16, &chebyshev::QUICK_8),
                _ => (&chebyshev::EXACT_32, &chebyshev::EXACT_16, &chebyshev::QUICK_8),
            };
            Accuracy {
                digits,
                tier,
                order,
                edge_order,
                low_edge_order,
                terms: list_terms(tier),
                interior,
                greatest_mixing,
            }
        }
        static ALL: [Accuracy; 10] = [
            new(4, 6.23, 1e3),
            new(5, 6.42, 1e3),
            new(6, 6.59, 1e3),
            new(7, 6.77, 1e3),
            new(8, 6.93, 1e3),
            new(9, 7.10, 1e3),
            new(10, 7.26, 1e3),
            new(11, 7.41, 1e3),
            new(12, 7.57, 1e2),
            new(13, 7.72, 1e1),
        ];
        &ALL[digits - 4]
    }

    /// Whether a cohort of this many lines looks for near multipoles. A shorter one could not repay the time to build
    /// their M2L matrices.
    pub fn has_near_multipoles(&self, lines: usize) -> bool {
        lines >= LINES_PER_NODE * self.order.len
    }

    /// Whether broad lines may use the coarse classes of near multipole, which have too many moments at high accuracy.
    pub fn has_coarse_classes(&self) -> bool {
        !OF_LINES[self.digits - 4][1].1.is_empty()
    }

    /// As [`CELL_PER_EDGE_CELL`], for a low-order edge cell. A line that is half this many widths from such a cell has
    /// an error of at most 0.4 of the bound on it.
    pub fn cell_per_low_order_cell(&self) -> f64 {
        match self.digits {
            4 => 10.5,
            5 => 23.0,
            _ => 41.0,
        }
    }

    /// A line that is not swept stops at cells that are at most this many radii of its core wide, and is evaluated at
    /// each point of the nearest ones.
    #[inline(always)]
    pub fn cell_per_core(&self) -> f64 {
        CELLS_PER_CORE[usize::from(self.digits > 9)]
    }

    /// How many terms of the series are needed where |z|² is at least `distance2`/`sigma2`.
    #[inline(always)]
    pub fn terms(&self, sigma2: f64, distance2: f64) -> usize {
        // The bits of a positive number are close to its logarithm, so their difference stands in for a division. The
        // table allows for the error of that.
        let eighths = distance2.to_bits().wrapping_sub(sigma2.to_bits()) as i64 >> 49;
        self.terms[eighths.clamp(0, EIGHTHS as i64 - 1) as usize].into()
    }
}

const fn list_terms(tier: &Tier<f64>) -> [u8; EIGHTHS] {
    // The second term of the series is at most 1.5/|z|² of the first, and may be half the error.
    let lorentz_border = 3.0 * 10u64.pow(tier.digits as u32) as f64;
    // The bits misjudge a logarithm by at most 0.087 of an octave, so the first entry is for |z|² = 0.94. Each later
    // one is for 1.0905 times as much, which is just under an eighth of an octave.
    let (mut terms, mut eighth, mut least, mut inside) = ([0; EIGHTHS], 0, 0.94, tier.wing_borders.len());
    while eighth < EIGHTHS {
        while inside > 0 && least >= tier.wing_borders[inside - 1] {
            inside -= 1;
        }
        terms[eighth] = 1 + (least < lorentz_border) as u8 + inside as u8;
        (eighth, least) = (eighth + 1, least * 1.0905);
    }
    terms
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lines::testing::log_uniform;

    /// The table is indexed by a rough logarithm, which must never err towards too few terms.
    #[test]
    fn the_table_of_terms_agrees_with_the_borders_of_the_series() {
        let random = &mut fastrand::Rng::with_seed(1);
        for accuracy in (4..=13).map(Accuracy::of) {
            let lorentz_border = 3.0 * 10f64.powi(accuracy.digits as i32);
            let borders: Vec<_> = accuracy.tier.wing_borders.iter().copied().chain([lorentz_border]).collect();
            for z2 in borders.iter().map(|border| border * (1.0 - 1e-12)) {
                let needed = 1 + borders.iter().filter(|&&border| z2 < border).count();
                for sigma2 in (0..300).map(|_| log_uniform(random, -9.0, 9.0)) {
                    assert!(accuracy.terms(sigma2, z2 * sigma2) >= needed, "{} digits, {z2}", accuracy.digits);
                }
            }
            assert_eq!(accuracy.terms(0.0, 1.0), 1);
        }
    }
}
