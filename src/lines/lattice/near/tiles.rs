//! The cells inside the tiles that are in use. Near lines are scattered into them, and each tile is then evaluated.
//!
//! The tiles are met in ascending order, and a line is near only a few. So each level is a short ring.

use std::ops::Range;

use super::scatter::{Cells, Zone, seat};
use crate::error::Error;
use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Pair, Vector, fetch};
use crate::lines::lattice::cell::Cell;
use crate::lines::lattice::far::wings::Sums;
use crate::lines::memory::{Numbers, filled};
use crate::lines::prepare::layout::Layout;
use crate::lines::tuning::POINTS_AHEAD;
use crate::lines::units::power_of_two;
use crate::lines::window::Window;

/// More levels than any tile has.
pub const MOST_LEVELS: usize = 16;
/// More tiles than are ever in use.
const MOST_TILES: usize = 64;

/// A cell is known by its level below the tiles, and its number along the axis.
pub struct Tiles {
    pub order: &'static Order,
    ring: usize,
    /// For each seat: the values at the nodes, and what [`Cells`] knows of it.
    values: Numbers,
    is_halved: Vec<bool>,
    with_point: Vec<i64>,
    /// For each place in the ring: the tile that is there, and how many of its levels have been cleared for it.
    tenants: Vec<(i64, u32)>,
}

impl Tiles {
    pub fn new(order: &'static Order, seats: usize) -> Result<Self, Error> {
        let (values, is_halved) = (Numbers::new(seats * order.len)?, filled(seats, false)?);
        Ok(Self {
            order,
            ring: 0,
            values,
            is_halved,
            with_point: filled(seats, 0)?,
            tenants: filled(MOST_TILES, (0, 0))?,
        })
    }

    pub fn seats(layout: &Layout) -> usize {
        layout.ring << (layout.depth + 1)
    }

    pub fn restart(&mut self, layout: &Layout) {
        debug_assert!(layout.ring <= MOST_TILES && (layout.depth as usize) < MOST_LEVELS);
        self.with_point[..Self::seats(layout)].fill(i64::MIN);
        self.tenants.fill((0, 0));
        self.ring = layout.ring;
    }

    /// Marks each cell that holds `point`.
    pub fn mark(&mut self, layout: &Layout, point: f64) {
        let finest = Cell::number(point, layout.tile * power_of_two(-(layout.depth as i32)));
        for level in (0..=layout.depth).rev() {
            let number = finest >> (layout.depth - level);
            if std::mem::replace(&mut self.with_point[seat(self.ring, level, number)], number) == number {
                break;
            }
        }
    }

    /// Clears those levels of a tile, down to `last`, that are not yet its own.
    #[inline(never)]
    fn claim(&mut self, tile: i64, last: u32) {
        let (tenant, len) = (&mut self.tenants[tile as usize & (self.ring - 1)], self.order.len);
        let cleared = if tenant.0 == tile { tenant.1 } else { 0 };
        *tenant = (tile, cleared.max(last + 1));
        for level in cleared..last + 1 {
            let first = seat(self.ring, level, tile << level);
            self.values[first * len..][..len << level].fill(0.0);
            self.is_halved[first..][..1 << level].fill(false);
        }
    }

    /// The cells of a zone, down to the level `last`. `order` is the tiles' own, and may be [fixed](Order::fixed).
    #[inline(always)]
    pub fn cells(&mut self, order: Order, zone: &Zone, last: u32) -> Cells<'_> {
        for tile in zone.tiles.clone() {
            let (tenant, cleared) = self.tenants[tile as usize & (self.ring - 1)];
            if tenant != tile || cleared <= last {
                self.claim(tile, last);
            }
        }
        let Self { ring, values, is_halved, with_point, .. } = self;
        Cells { order, ring: *ring, values, is_halved, with_point }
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
        let (order, (tenant, cleared)) = (self.order, self.tenants[tile as usize & (self.ring - 1)]);
        if far.is_none() && (tenant != tile || cleared == 0) {
            // Its lines all end in it, and some of its points may have none.
            return;
        }
        let far = far.unwrap_or(&Sums::ZERO);
        self.claim(tile, 0);
        let own = &mut self.values[seat(self.ring, 0, tile) * order.len..][..order.len];
        own.iter_mut().zip(far.values.0).for_each(|(value, far)| *value += far);
        vectorised!(Narrow, |vector| match order.fixed::<16, _>(vector) {
            Some(order) => self.walk(vector, &order, layout, (tile, far.pedestal), window, points),
            None => self.walk(vector, order, layout, (tile, far.pedestal), window, points),
        });
    }

    #[inline(always)]
    fn walk<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        order: &Order,
        layout: &Layout,
        (tile, pedestal): (i64, f64),
        window: &mut Window,
        points: Range<usize>,
    ) {
        // The cell at each level holds the points from `start` to its end.
        let (mut level, mut number, mut start, mut ends) = (0, tile, points.start, [points.end; MOST_LEVELS]);
        // Cores are added up to two tiles further on.
        let (len, ahead) = (order.len, (2 * points.len()).clamp(POINTS_AHEAD[0], POINTS_AHEAD[1]));
        loop {
            let (seat, cell) =
                (seat(self.ring, level as u32, number), Cell::new(number, layout.tile * power_of_two(-(level as i32))));
            if self.is_halved[seat] {
                let (above, below) = self.values.split_at_mut(2 * seat * len);
                order.add_to_halves(vector, &above[seat * len..][..len], &mut below[..2 * len]);
                let middle = window.halve(start..ends[level], cell.middle());
                ends[level + 1] = if middle > start { middle } else { ends[level] };
                (level, number) = (level + 1, 2 * number + i64::from(middle == start));
                continue;
            }
            let polynomial = (order, &self.values[seat * len..][..len], pedestal);
            add_polynomial(
                Pair(vector, vector),
                polynomial,
                cell,
                layout.units.value,
                window,
                start..ends[level],
                ahead,
            );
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
    (order, values, pedestal): (&Order, &[f64], f64),
    cell: Cell,
    unit: f64,
    window: &mut Window,
    points: Range<usize>,
    ahead: usize,
) {
    let (middle, scale, unit) = (vector.splat(cell.middle()), vector.splat(2.0 / cell.width), vector.splat(unit));
    let mut terms = Terms::default();
    order.fit(vector, values, &mut terms);
    terms.0[0] -= pedestal;
    let arrays = [window.grid.as_ptr().addr(), window.sums.as_ptr().addr()];
    window.update_briefly(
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
