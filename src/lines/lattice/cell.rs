//! A cell of the lattice.

/// The points from `low` up to `low` + `width`, without that upper end. The width is a power of two that divides `low`.
#[derive(Clone, Copy)]
pub struct Cell {
    pub low: f64,
    pub width: f64,
}

impl Cell {
    /// The number of the cell of this width that holds `point`. Cell 0 starts at zero.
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

    /// The distance from a centre outside the cell to the cell's nearer end.
    #[inline(always)]
    pub fn distance(self, center: f64) -> f64 {
        (self.middle() - center).abs() - self.width / 2.0
    }

    #[inline(always)]
    pub fn half(self, is_upper: bool) -> Self {
        Self { low: if is_upper { self.middle() } else { self.low }, width: self.width / 2.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_holds_its_lower_end_and_not_its_upper_one() {
        for (width, number) in [0.25, 1024.0].into_iter().flat_map(|width| (-3..3).map(move |number| (width, number))) {
            let cell = Cell::new(number, width);
            let points = [cell.low.next_down(), cell.low, cell.high().next_down(), cell.high()];
            assert_eq!(points.map(|point| Cell::number(point, width)), [number - 1, number, number, number + 1]);
        }
    }
}
