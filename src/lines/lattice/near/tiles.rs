//! The cells inside the tiles that are in use. Near lines are scattered into them, and each tile is then evaluated.
//!
//! The tiles are met in ascending order, and a line is near only a few. So each level is a short ring.

use std::ops::Range;

use super::scatter::{Cells, Marks, seat};
use crate::error::Error;
use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Pair, Vector, fetch};
use crate::lines::lattice::cell::Cell;
use crate::lines::lattice::far::wings::Sums;
use crate::lines::memory::{Numbers, filled};
use crate::lines::prepare::cohort::Layout;
use crate::lines::units::power_of_two;
use crate::lines::window::Window;

/// More levels than any tile has.
pub const MOST_LEVELS: usize = 16;
/// The least and the greatest number of points by which memory is fetched ahead.
pub const AHEAD: [usize; 2] = [1024, 16384];
const UNMARKED: Marks = Marks { has_values: i64::MIN, is_halved: i64::MIN, has_point: i64::MIN };

/// A cell is known by its level below the tiles, and its number along the axis.
pub struct Tiles {
    pub order: &'static Order,
    ring: usize,
    /// For each seat, the values at the nodes.
    values: Numbers,
    marks: Vec<Marks>,
    chosen: Vec<(u32, i64)>,
    /// For each level, the polynomial of the cell that is being evaluated.
    polynomials: Vec<Terms>,
}

impl Tiles {
    /// With room for this many seats and levels.
    pub fn new(order: &'static Order, seats: usize, levels: usize) -> Result<Self, Error> {
        let (values, marks) = (Numbers::new(seats * order.len)?, filled(seats, UNMARKED)?);
        let (chosen, polynomials) = (filled(seats, (0, 0))?, filled(levels, Terms::default())?);
        Ok(Self { order, ring: 0, values, marks, chosen, polynomials })
    }

    pub fn seats(layout: &Layout) -> usize {
        layout.ring << (layout.depth + 1)
    }

    pub fn clear(&mut self, layout: &Layout) {
        self.marks[..Self::seats(layout)].fill(UNMARKED);
        self.ring = layout.ring;
    }

    /// Marks each cell that holds `point`.
    pub fn mark(&mut self, layout: &Layout, point: f64) {
        let finest = Cell::number(point, layout.tile * power_of_two(-(layout.depth as i32)));
        for level in (0..=layout.depth).rev() {
            let number = finest >> (layout.depth - level);
            if std::mem::replace(&mut self.marks[seat(self.ring, level, number)].has_point, number) == number {
                break;
            }
        }
    }

    /// `order` is the tiles' own, and may be [fixed](Order::fixed).
    #[inline(always)]
    pub fn cells(&mut self, order: Order) -> Cells<'_> {
        Cells { order, ring: self.ring, values: &mut self.values, marks: &mut self.marks, chosen: &mut self.chosen }
    }

    /// The pass `evaluate_tile`: hands the polynomial of each cell down to its halves, and adds the last ones at their
    /// points. `far` is what the tile has from its far lines.
    pub fn evaluate_tile(
        &mut self,
        layout: &Layout,
        tile: i64,
        far: Option<&Sums>,
        window: &mut Window,
        points: Range<usize>,
    ) {
        let order = self.order;
        vectorised!(Narrow, |vector| match order.fixed::<16, _>(vector) {
            Some(order) => self.walk(Pair(vector, vector), &order, layout, tile, far, window, points),
            None => self.walk(Pair(vector, vector), order, layout, tile, far, window, points),
        });
    }

    #[inline(always)]
    #[expect(clippy::too_many_arguments)]
    fn walk<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        order: &Order,
        layout: &Layout,
        tile: i64,
        far: Option<&Sums>,
        window: &mut Window,
        points: Range<usize>,
    ) {
        // The cell at each level holds the points from `start` to its end.
        let (mut level, mut number, mut start, mut ends) = (0, tile, points.start, [points.end; MOST_LEVELS]);
        // Cores are added up to two tiles further on.
        let (mut has_polynomial, ahead) = ([false; MOST_LEVELS], (2 * points.len()).clamp(AHEAD[0], AHEAD[1]));
        loop {
            let (seat, cell) =
                (seat(self.ring, level as u32, number), Cell::new(number, layout.tile * power_of_two(-(level as i32))));
            let [has_values, is_halved] =
                [self.marks[seat].has_values, self.marks[seat].is_halved].map(|mark| mark == number);
            let values = if has_values { &self.values[seat * order.len..] } else { &Terms::ZEROS.0 };
            let (above, [own, ..]) = self.polynomials.split_at_mut(level) else { return };
            let parent = above.last().filter(|_| has_polynomial[level - 1]);
            order.add_half(vector, values, parent.map(|parent| (parent, number & 1 == 1)), own);
            has_polynomial[level] = has_values || parent.is_some();
            if let Some(far) = far.filter(|_| level == 0) {
                own.0.iter_mut().zip(far.values.0).for_each(|(value, far)| *value += far);
                has_polynomial[0] = true;
            }

            if is_halved {
                let middle = window.halve(start..ends[level], cell.middle());
                ends[level + 1] = if middle > start { middle } else { ends[level] };
                (level, number) = (level + 1, 2 * number + i64::from(middle == start));
                continue;
            }
            if has_polynomial[level] {
                add_polynomial(
                    vector,
                    (order, own, far.map_or(0.0, |far| far.pedestal)),
                    cell,
                    layout.units.value,
                    window,
                    start..ends[level],
                    ahead,
                );
            }
            start = ends[level];
            while level > 0 && ends[level - 1] == start {
                (level, number) = (level - 1, number >> 1);
            }
            if level == 0 {
                return;
            }
            (number, ends[level]) = (number + 1, ends[level - 1]);
        }
    }
}

/// Adds the polynomial with these values at the nodes of a cell, less a pedestal, at the cell's points.
#[inline(always)]
pub fn add_polynomial<V: Vector<Element = f64>>(
    vector: V,
    (order, values, pedestal): (&Order, &Terms, f64),
    cell: Cell,
    unit: f64,
    window: &mut Window,
    points: Range<usize>,
    ahead: usize,
) {
    let (middle, scale, unit) = (vector.splat(cell.middle()), vector.splat(2.0 / cell.width), vector.splat(unit));
    let mut terms = Terms::default();
    order.fit(vector, &values.0, &mut terms);
    terms.0[0] -= pedestal;
    let arrays = [window.grid.as_ptr().addr(), window.sums.as_ptr().addr()];
    window.update(
        vector,
        points,
        #[inline(always)]
        |lanes, grid, sums| {
            // The polynomials are the first to touch the points, and would otherwise wait for memory.
            for line in (0..V::LEN).step_by(8) {
                arrays.into_iter().for_each(|array| fetch(array + size_of::<f64>() * (lanes.start + line + ahead)));
            }
            Order::value(&terms.0[..order.terms], (grid - middle) * scale).mul_add(unit, sums)
        },
    );
}
