//! A cell of the lattice.

/// The points from `low` up to, but without, `low` + `width`. The width is a power of two that divides `low`.
#[derive(Clone, Copy)]
pub struct Cell {
    pub low: f64,
    pub width: f64,
}

impl Cell {
    /// Which cell of this width holds `point`, counting from zero.
    #[inline(always)]
    pub fn number(point: f64, width: f64) -> i64 {
        let toward_zero = (point / width) as i64;
        toward_zero.saturating_sub(i64::from(toward_zero as f64 * width > point))
    }

    #[inline(always)]
    pub fn new(number: i64, width: f64) -> Self {
        Self { low: number as f64 * width, width }
    }

    #[inline(always)]
    pub fn high(self) -> f64 {
        self.low + self.width
    }

    #[inline(always)]
    pub fn middle(self) -> f64 {
        self.low + self.width / 2.0
    }

    /// From a centre outside the cell to its nearer edge.
    #[inline(always)]
    pub fn distance(self, center: f64) -> f64 {
        (self.middle() - center).abs() - self.width / 2.0
    }

    #[inline(always)]
    pub fn half(self, is_upper: bool) -> Self {
        Self { low: if is_upper { self.middle() } else { self.low }, width: self.width / 2.0 }
    }
}
