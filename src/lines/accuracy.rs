//! What the digits decide.

use crate::kernels::chebyshev::{self, Order};
use crate::kernels::tables::classes::OF_LINES;
use crate::kernels::{tables::Tiered, tier::Tier};
use crate::lines::tuning::{CELLS_PER_CORE, LINES_PER_NODE};

/// On a rim's nodes a line is as good as on those of a cell that is this many times as wide.
pub const CELL_PER_RIM: f64 = 4.2;
/// With this many eighths of an octave in |z|², a line is a Lorentzian to any number of digits.
const EIGHTHS: usize = 8 * 46;

pub struct Accuracy {
    pub digits: usize,
    pub tier: &'static Tier<f64>,
    /// The nodes of a cell, those of a rim, and those of a slim rim.
    pub order: &'static Order,
    pub rim_order: &'static Order,
    pub slim_order: &'static Order,
    /// The terms of the series for w, for each eighth of an octave of |z|².
    terms: [u8; EIGHTHS],
    /// The |z| from which the series for w holds, rounded up.
    pub interior: f64,
    /// Up to this mixing, the rounding of L near its zero does not show beside V.
    pub greatest_mixing: f64,
}

impl Accuracy {
    pub fn of(digits: usize) -> &'static Self {
        const fn new(digits: usize, interior: f64, greatest_mixing: f64) -> Accuracy {
            let tier = &f64::TIERS[digits - 4];
            assert!(interior * interior >= tier.interior_border);
            let (order, rim_order, slim_order) = match digits {
                ..=6 => (&chebyshev::QUICK_16, &chebyshev::QUICK_8, &chebyshev::QUICK_4),
                7..=9 => (&chebyshev::EXACT_32_TO_24, &chebyshev::EXACT_16, &chebyshev::QUICK_8),
                _ => (&chebyshev::EXACT_32, &chebyshev::EXACT_16, &chebyshev::QUICK_8),
            };
            Accuracy { digits, tier, order, rim_order, slim_order, terms: list_terms(tier), interior, greatest_mixing }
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

    /// Whether a cohort of this many lines can repay the building of stencils.
    pub fn has_clusters(&self, lines: usize) -> bool {
        lines >= LINES_PER_NODE * self.order.len
    }

    pub fn has_roomy_clusters(&self) -> bool {
        !OF_LINES[self.digits - 4][1].1.is_empty()
    }

    /// On the nodes of a slim rim, a line keeps within 0.4 of the bound if it is half this many widths away.
    pub fn cell_per_slim_rim(&self) -> f64 {
        match self.digits {
            4 => 10.5,
            5 => 23.0,
            _ => 41.0,
        }
    }

    /// A core goes to the points of cells of up to this many times its radius.
    #[inline(always)]
    pub fn cell_per_core(&self) -> f64 {
        CELLS_PER_CORE[usize::from(self.digits > 9)]
    }

    /// The terms of the series for w, where |z|² is at least `distance2`/`sigma2`.
    #[inline(always)]
    pub fn terms(&self, sigma2: f64, distance2: f64) -> usize {
        // The bits of a positive number are its logarithm, but for a sawtooth that the table allows for.
        let eighths = distance2.to_bits().wrapping_sub(sigma2.to_bits()) as i64 >> 49;
        self.terms[eighths.clamp(0, EIGHTHS as i64 - 1) as usize].into()
    }
}

const fn list_terms(tier: &Tier<f64>) -> [u8; EIGHTHS] {
    // The second term of the series is at most 1.5/|z|² of the first, and may be half the error.
    let lorentz_border = 3.0 * 10u64.pow(tier.digits as u32) as f64;
    // The sawtooth is at most 0.087 of an octave, and each step is just under an eighth of one.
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
