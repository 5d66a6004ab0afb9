//! The cells inside the tiles that are in use. Near lines are added to them, and each tile is then evaluated.
//!
//! The descent meets the tiles in ascending order, and a line has only a few neighbour tiles. So only a few tiles are
//! in use at a time, and they take turns in a short *ring* of places.

use std::ops::Range;

use super::scatter::{Cells, Neighbours, slot};
use crate::error::Error;
use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Vector, fetch};
use crate::lines::lattice::cell::Cell;
use crate::lines::lattice::far::nodes::Sums;
use crate::lines::memory::{AnyBytes, Numbers, filled};
use crate::lines::prepare::layout::Layout;
use crate::lines::tuning::POINTS_AHEAD;
use crate::lines::units::power_of_two;
use crate::lines::window::Window;

/// The limits on the length of the ring.
const MOST_TILES: usize = 64;
const LEAST_RING: usize = 4;

/// A cell of the tile that is being evaluated, with the start and the end of its points.
#[derive(Clone, Copy)]
struct CellWithPoints {
    slot: u32,
    level: u32,
    middle: f64,
    points: [usize; 2],
}

// SAFETY: it holds only numbers.
unsafe impl AnyBytes for CellWithPoints {}

/// The cells are kept in [slots](slot).
pub struct Tiles {
    pub order: &'static Order,
    ring: usize,
    /// For each slot, the values at the nodes of its cell.
    values: Numbers,
    /// For each slot, whether any line has been added below its cell, which must then pass its polynomial down.
    is_halved: Vec<bool>,
    /// For each slot, the number of the last cell there that was noted to hold a point.
    occupied: Vec<i64>,
    /// For each place in the ring: the tile that owns it, and how many of its levels have been cleared for that tile.
    owners: Vec<(i64, u32)>,
    /// Room for [`Tiles::l2l`] to list the cells of one tile that are halved, and the leaves, which are not.
    parents: Numbers<CellWithPoints>,
    leaves: Numbers<CellWithPoints>,
}

impl Tiles {
    pub fn new(order: &'static Order, slots: usize) -> Result<Self, Error> {
        let (values, is_halved) = (Numbers::new(slots * order.len)?, filled(slots, false)?);
        Ok(Self {
            order,
            ring: 0,
            values,
            is_halved,
            occupied: filled(slots, 0)?,
            owners: filled(MOST_TILES, (0, 0))?,
            parents: Numbers::new(slots / LEAST_RING / 2 + 1)?,
            leaves: Numbers::new(slots / LEAST_RING / 2 + 1)?,
        })
    }

    /// How many slots a cohort needs.
    pub fn slots(layout: &Layout) -> usize {
        layout.ring << (layout.depth + 1)
    }

    /// Forgets every tile, and takes the ring of this cohort.
    pub fn restart(&mut self, layout: &Layout) {
        debug_assert!((LEAST_RING..=MOST_TILES).contains(&layout.ring));
        self.occupied[..Self::slots(layout)].fill(i64::MIN);
        self.owners.fill((0, 0));
        self.ring = layout.ring;
    }

    /// Notes that each cell around `point` is occupied.
    pub fn note_point(&mut self, layout: &Layout, point: f64) {
        let finest = Cell::number(point, layout.tile * power_of_two(-(layout.depth as i32)));
        for level in (0..=layout.depth).rev() {
            let number = finest >> (layout.depth - level);
            if std::mem::replace(&mut self.occupied[slot(self.ring, level, number)], number) == number {
                break;
            }
        }
    }

    /// Makes `tile` the owner of its place in the ring, and clears any of its levels down to `last` that it has not yet
    /// used. Levels are cleared only when they are needed, since most tiles use few of them.
    #[inline(never)]
    fn claim(&mut self, tile: i64, last: u32) {
        let (owner, len) = (&mut self.owners[tile as usize & (self.ring - 1)], self.order.len);
        let cleared = if owner.0 == tile { owner.1 } else { 0 };
        *owner = (tile, cleared.max(last + 1));
        for level in cleared..last + 1 {
            let first = slot(self.ring, level, tile << level);
            self.values[first * len..][..len << level].fill(0.0);
            self.is_halved[first..][..1 << level].fill(false);
        }
    }

    /// The cells of the neighbour tiles, ready for use down to the level `last`. `order` must be the tiles' own order,
    /// and may be a [fixed](Order::fixed) copy of it.
    #[inline(always)]
    pub fn cells(&mut self, order: Order, neighbours: &Neighbours, last: u32) -> Cells<'_> {
        for tile in neighbours.tiles.clone() {
            let (owner, cleared) = self.owners[tile as usize & (self.ring - 1)];
            if owner != tile || cleared <= last {
                self.claim(tile, last);
            }
        }
        let Self { ring, values, is_halved, occupied, .. } = self;
        Cells { order, ring: *ring, values, is_halved, occupied }
    }

    /// The pass `evaluate_tile`: adds all that the cells of a tile hold at the tile's `points`. `far` is the polynomial
    /// of the tile's far lines, if it has any.
    #[inline(never)]
    pub fn evaluate_tile(
        &mut self,
        layout: &Layout,
        tile: i64,
        far: Option<&Sums>,
        window: &mut Window,
        points: Range<usize>,
    ) {
        let (order, (owner, cleared)) = (self.order, self.owners[tile as usize & (self.ring - 1)]);
        if far.is_none() && (owner != tile || cleared == 0) {
            // No line has been added to any cell. The near lines were all broken, and the points that they do not reach
            // must stay untouched.
            return;
        }
        let far = far.unwrap_or(&Sums::ZERO);
        self.claim(tile, 0);
        let own = &mut self.values[slot(self.ring, 0, tile) * order.len..][..order.len];
        own.iter_mut().zip(far.values.0).for_each(|(value, far)| *value += far);
        let (own, all, middle) = (&mut *self, [points.start, points.end], Cell::new(tile, layout.tile).middle());
        let (whole, grid) =
            (CellWithPoints { slot: slot(own.ring, 0, tile) as u32, level: 0, middle, points: all }, &*window);
        let count = vectorised!(Narrow, |vector| match order.fixed::<16, _>(vector) {
            Some(order) => own.l2l(vector, &order, (whole, layout.tile), far.pedestal, grid),
            None => own.l2l(vector, order, (whole, layout.tile), far.pedestal, grid),
        });
        // The prefetch must keep ahead of the cores, which are added up to two tiles further on.
        let ahead = (2 * points.len()).clamp(POINTS_AHEAD[0], POINTS_AHEAD[1]);
        let (own, leaves) = (&*self, &self.leaves[..count]);
        vectorised!(Wide, |vector| match order.fixed::<16, _>(vector) {
            Some(order) => own.l2p(vector, &order, leaves, layout, window, ahead),
            None => own.l2p(vector, order, leaves, layout, window, ahead),
        });
    }

    /// The pass `l2l`: each halved cell passes its polynomial down to its halves. The leaves that hold points are
    /// listed, and their values are replaced by the coefficients of their polynomials, less the `pedestal`. It returns
    /// how many there are.
    ///
    /// The loop goes a level at a time, and has no branch that depends on the shape of the tree. So the processor can
    /// work on several cells at once.
    #[inline(always)]
    fn l2l<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        order: &Order,
        (whole, tile): (CellWithPoints, f64),
        pedestal: f64,
        window: &Window,
    ) -> usize {
        let (values, is_halved, len) = (&mut self.values[..], &self.is_halved[..], order.len);
        let (parents, leaves) = (&mut self.parents[..], &mut self.leaves[..]);
        (parents[0], leaves[0]) = (whole, whole);
        let mut parent_count = usize::from(is_halved[whole.slot as usize]);
        let (mut next, mut count) = (0, 1 - parent_count);
        while next < parent_count {
            let CellWithPoints { slot, level, middle, points: [start, end] } = parents[next];
            let (above, below) = values.split_at_mut(2 * slot as usize * len);
            order.add_to_halves(vector, &above[slot as usize * len..][..len], &mut below[..2 * len]);
            let (border, step) = (window.halve(start..end, middle), tile * power_of_two(-2 - level as i32));
            for (slot, middle, points) in
                [(2 * slot, middle - step, [start, border]), (2 * slot + 1, middle + step, [border, end])]
            {
                let (half, has_points) =
                    (CellWithPoints { slot, level: level + 1, middle, points }, points[0] < points[1]);
                // The half is written to both lists, and counted in at most one.
                (parents[parent_count], leaves[count]) = (half, half);
                parent_count += usize::from(has_points & is_halved[slot as usize]);
                count += usize::from(has_points & !is_halved[slot as usize]);
            }
            next += 1;
        }
        let mut terms = Terms::default();
        for leaf in &leaves[..count] {
            let own = &mut values[leaf.slot as usize * len..][..len];
            order.fit(vector, own, &mut terms);
            own.copy_from_slice(&terms.0[..len]);
            own[0] -= pedestal;
        }
        count
    }

    /// The pass `l2p`: adds the polynomial of each leaf at its points.
    #[inline(always)]
    fn l2p<V: Vector<Element = f64>>(
        &self,
        vector: V,
        order: &Order,
        leaves: &[CellWithPoints],
        layout: &Layout,
        window: &mut Window,
        ahead: usize,
    ) {
        for &CellWithPoints { slot, level, middle, points: [start, end] } in leaves {
            let (terms, scale) =
                (&self.values[slot as usize * order.len..], layout.units.length * power_of_two(1 + level as i32));
            add_polynomial(
                vector,
                &terms[..order.terms],
                [middle, scale, layout.units.value],
                window,
                start..end,
                ahead,
            );
        }
    }
}

/// Adds `unit` times a polynomial in (point − `middle`)·`scale` at some points. It prefetches the points that are
/// `ahead` of those.
#[inline(always)]
pub fn add_polynomial<V: Vector<Element = f64>>(
    vector: V,
    terms: &[f64],
    [middle, scale, unit]: [f64; 3],
    window: &mut Window,
    points: Range<usize>,
    ahead: usize,
) {
    let (shift, scale, unit) = (vector.splat(-middle * scale), vector.splat(scale), vector.splat(unit));
    let arrays = [window.grid.as_ptr().addr(), window.sums.as_ptr().addr()];
    window.update(
        vector,
        points,
        #[inline(always)]
        |lanes, grid, sums| {
            // This loop is the first to touch the grid and the sums, and would otherwise wait for memory.
            for lane in (0..V::LEN).step_by(8) {
                arrays.into_iter().for_each(|array| fetch(array + size_of::<f64>() * (lanes.start + lane + ahead)));
            }
            Order::value(terms, grid.mul_add(scale, shift)).mul_add(unit, sums)
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernels::chebyshev::QUICK_16;
    use crate::lines::testing::{input, scattered, with_cohort};

    #[test]
    fn the_cells_of_a_ring_have_slots_of_their_own() {
        for (ring, first) in [(4, -2), (4, 7), (16, -100)] {
            let cells = (0..5)
                .flat_map(|level| (first << level..(first + ring as i64) << level).map(move |number| (level, number)));
            let mut slots: Vec<_> = cells.clone().map(|(level, number)| slot(ring, level, number)).collect();
            slots.sort_unstable();
            assert!(slots.into_iter().eq(ring..ring << 5));
            assert!(
                cells
                    .into_iter()
                    .all(|(level, number)| slot(ring, level + 1, 2 * number) == 2 * slot(ring, level, number))
            );
        }
    }

    #[test]
    fn a_tile_keeps_its_own_values_and_never_sees_those_of_the_last_owner() {
        with_cohort(&input(&scattered(11, 99, [0.0, 99.0]), 25.0), 6, |cohort| {
            let (layout, mut tiles) = (&cohort.layout, Tiles::new(&QUICK_16, Tiles::slots(&cohort.layout)).unwrap());
            assert!(layout.depth >= 2);
            tiles.restart(layout);
            // Adds 1 to the tile's last cell of this level, and returns what was there.
            let mut visit = |tile: i64, level: u32| {
                let cells = tiles.cells(
                    QUICK_16,
                    &Neighbours { half: 2 * tile, tiles: tile..tile + 1, is_sparse: false },
                    level,
                );
                let at = slot(cells.ring, level, ((tile + 1) << level) - 1);
                cells.values[16 * at + 15] += 1.0;
                (cells.values[16 * at + 15] - 1.0, std::mem::replace(&mut cells.is_halved[at], true))
            };
            for tile in [0, layout.ring as i64, -(layout.ring as i64)] {
                assert_eq!([visit(tile, 1), visit(tile, 2), visit(tile, 1)], [(0.0, false), (0.0, false), (1.0, true)]);
            }
        });
    }
}
