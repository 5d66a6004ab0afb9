//! The cells inside the tiles that are in use. Near lines are scattered into them, and each tile is then evaluated.
//!
//! The tiles are met in ascending order, and a line is near only a few. So each level is a short ring.

use std::ops::Range;

use super::scatter::{Cells, Zone, seat};
use crate::error::Error;
use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Vector, fetch};
use crate::lines::lattice::cell::Cell;
use crate::lines::lattice::far::wings::Sums;
use crate::lines::memory::{AnyBytes, Numbers, filled};
use crate::lines::prepare::layout::Layout;
use crate::lines::tuning::POINTS_AHEAD;
use crate::lines::units::power_of_two;
use crate::lines::window::Window;

/// More tiles than are ever in use.
const MOST_TILES: usize = 64;
const LEAST_RING: usize = 4;

/// A cell of the tile in hand, and its points.
#[derive(Clone, Copy)]
struct Part {
    seat: u32,
    level: u32,
    middle: f64,
    points: [usize; 2],
}

// SAFETY: it holds only numbers.
unsafe impl AnyBytes for Part {}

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
    /// The cells of one tile that are halved, and those that are not. The wider ones come first.
    parents: Numbers<Part>,
    leaves: Numbers<Part>,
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
            parents: Numbers::new(seats / LEAST_RING / 2 + 1)?,
            leaves: Numbers::new(seats / LEAST_RING / 2 + 1)?,
        })
    }

    pub fn seats(layout: &Layout) -> usize {
        layout.ring << (layout.depth + 1)
    }

    pub fn restart(&mut self, layout: &Layout) {
        debug_assert!((LEAST_RING..=MOST_TILES).contains(&layout.ring));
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
        let (own, all, middle) = (&mut *self, [points.start, points.end], Cell::new(tile, layout.tile).middle());
        let (whole, grid) = (Part { seat: seat(own.ring, 0, tile) as u32, level: 0, middle, points: all }, &*window);
        let count = vectorised!(Narrow, |vector| match order.fixed::<16, _>(vector) {
            Some(order) => own.hand_down(vector, &order, (whole, layout.tile), far.pedestal, grid),
            None => own.hand_down(vector, order, (whole, layout.tile), far.pedestal, grid),
        });
        // Cores are added up to two tiles further on.
        let ahead = (2 * points.len()).clamp(POINTS_AHEAD[0], POINTS_AHEAD[1]);
        let (own, leaves) = (&*self, &self.leaves[..count]);
        vectorised!(Wide, |vector| match order.fixed::<16, _>(vector) {
            Some(order) => own.add_leaves(vector, &order, leaves, layout, window, ahead),
            None => own.add_leaves(vector, order, leaves, layout, window, ahead),
        });
    }

    /// Finds the leaves that have points, replaces their values by their terms, and returns how many there are.
    /// It goes a level at a time and has no branch for the shape of the tree, so that no cell waits for another.
    #[inline(always)]
    fn hand_down<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        order: &Order,
        (whole, tile): (Part, f64),
        pedestal: f64,
        window: &Window,
    ) -> usize {
        let (values, is_halved, len) = (&mut self.values[..], &self.is_halved[..], order.len);
        let (parents, leaves) = (&mut self.parents[..], &mut self.leaves[..]);
        (parents[0], leaves[0]) = (whole, whole);
        let mut parent_count = usize::from(is_halved[whole.seat as usize]);
        let (mut next, mut count) = (0, 1 - parent_count);
        while next < parent_count {
            let Part { seat, level, middle, points: [start, end] } = parents[next];
            let (above, below) = values.split_at_mut(2 * seat as usize * len);
            order.add_to_halves(vector, &above[seat as usize * len..][..len], &mut below[..2 * len]);
            let (border, step) = (window.halve(start..end, middle), tile * power_of_two(-2 - level as i32));
            for (seat, middle, points) in
                [(2 * seat, middle - step, [start, border]), (2 * seat + 1, middle + step, [border, end])]
            {
                let (half, has_points) = (Part { seat, level: level + 1, middle, points }, points[0] < points[1]);
                (parents[parent_count], leaves[count]) = (half, half);
                parent_count += usize::from(has_points & is_halved[seat as usize]);
                count += usize::from(has_points & !is_halved[seat as usize]);
            }
            next += 1;
        }
        let mut terms = Terms::default();
        for leaf in &leaves[..count] {
            let own = &mut values[leaf.seat as usize * len..][..len];
            order.fit(vector, own, &mut terms);
            own.copy_from_slice(&terms.0[..len]);
            own[0] -= pedestal;
        }
        count
    }

    #[inline(always)]
    fn add_leaves<V: Vector<Element = f64>>(
        &self,
        vector: V,
        order: &Order,
        leaves: &[Part],
        layout: &Layout,
        window: &mut Window,
        ahead: usize,
    ) {
        for &Part { seat, level, middle, points: [start, end] } in leaves {
            let (terms, scale) =
                (&self.values[seat as usize * order.len..], layout.units.length * power_of_two(1 + level as i32));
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

/// Adds `unit` times a polynomial in (point − `middle`)·`scale` at some points.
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
            // The polynomials are the first to touch the points, and would otherwise wait for memory.
            for line in (0..V::LEN).step_by(8) {
                arrays.into_iter().for_each(|array| fetch(array + size_of::<f64>() * (lanes.start + line + ahead)));
            }
            Order::value(terms, grid.mul_add(scale, shift)).mul_add(unit, sums)
        },
    );
}
