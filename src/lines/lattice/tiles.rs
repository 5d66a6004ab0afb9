//! The cells inside the tiles that are in use. Near lines are scattered into them, and each tile is then evaluated.
//!
//! The tiles are met in ascending order, and a line is near only a few. So each level is a short ring.

use std::ops::Range;

use super::cell::Cell;
use super::wings::Sums;
use crate::error::Error;
use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Vector, fetch};
use crate::lines::memory::{Numbers, filled};
use crate::lines::prepare::layer::Layout;
use crate::lines::units::power_of_two;
use crate::lines::window::Window;

/// More levels than any tile has.
pub const MOST_LEVELS: usize = 12;
/// The least and the greatest number of points by which memory is fetched ahead.
pub const AHEAD: [usize; 2] = [1024, 16384];
const NO_CELL: i64 = i64::MIN;

/// A cell is known by its level below the tiles, and its number along the axis.
pub struct Tiles {
    pub order: &'static Order,
    ring: usize,
    /// For each place, the values at the nodes.
    values: Numbers,
    /// For each place, the cell whose values are there, and the cell there that has been halved.
    marks: Vec<[i64; 2]>,
    /// For each level, the polynomial of the cell that is being evaluated.
    polynomials: Vec<Terms>,
}

/// The tiles that some lines are near.
pub struct Zone<'a> {
    pub tiles: Range<i64>,
    /// If they hold only a few points, those, in the layer's units. Cells far from them all are then skipped.
    pub few_points: Option<&'a [f64]>,
}

impl Tiles {
    /// With room for this many places and levels.
    pub fn new(order: &'static Order, places: usize, levels: usize) -> Result<Self, Error> {
        let (values, marks) = (Numbers::new(places * order.len)?, filled(places, [NO_CELL; 2])?);
        Ok(Self { order, ring: 0, values, marks, polynomials: filled(levels, Terms::default())? })
    }

    pub fn places(layout: &Layout) -> usize {
        layout.ring << (layout.depth + 1)
    }

    pub fn clear(&mut self, layout: &Layout) {
        self.marks[..Self::places(layout)].fill([NO_CELL; 2]);
        self.ring = layout.ring;
    }

    /// `order` is the tiles' own, and may be [fixed](Order::fixed).
    #[inline(always)]
    pub fn cells(&mut self, order: Order) -> Cells<'_> {
        Cells { order, ring: self.ring, values: &mut self.values, marks: &mut self.marks }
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
        vectorised!(Wide, |vector| match order.fixed::<16>() {
            Some(order) => self.walk(vector, &order, layout, tile, far, window, points),
            None => self.walk(vector, order, layout, tile, far, window, points),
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
            let (place, cell) = (
                place(self.ring, level as u32, number),
                Cell::new(number, layout.tile * power_of_two(-(level as i32))),
            );
            let [has_values, is_halved] = self.marks[place].map(|mark| mark == number);
            let values = if has_values { &self.values[place * order.len..] } else { &Terms::ZEROS.0 };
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

#[inline(always)]
fn place(ring: usize, level: u32, number: i64) -> usize {
    (ring << level) + (number as usize & ((ring << level) - 1))
}

/// The cells of the tiles, for a loop. It is a copy, so that the compiler can keep it in registers.
pub struct Cells<'a> {
    pub order: Order,
    ring: usize,
    values: &'a mut [f64],
    marks: &'a mut [[i64; 2]],
}

impl Cells<'_> {
    /// Replaces the values of a cell with `new(at, values)`, where `at` is the place of a vector among the nodes.
    #[inline(always)]
    pub fn update<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        level: u32,
        number: i64,
        new: impl Fn(usize, V) -> V,
    ) {
        let (place, len) = (place(self.ring, level, number), self.order.len);
        let is_used = std::mem::replace(&mut self.marks[place][0], number) == number;
        let values = &mut self.values[place * len..][..len];
        for at in (0..len).step_by(V::LEN) {
            let old = vector.load(std::hint::select_unpredictable(
                is_used,
                &values[at..][..V::LEN],
                &Terms::ZEROS.0[..V::LEN],
            ));
            new(at, old).store(&mut values[at..]);
        }
    }

    /// Adds a source at `center` to the widest cells on which it is smooth, down to level `last`, and returns the cells
    /// of that level that are left. If `is_smooth`, it is added to those too.
    ///
    /// `near_zone` is as in a kind of line, and `add` takes the level, the offsets and a sum. Lengths are in tiles.
    #[inline(always)]
    pub fn scatter<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        zone: &Zone,
        center: f64,
        (last, is_smooth): (u32, bool),
        near_zone: impl Fn(f64) -> [f64; 2],
        add: impl Fn(u32, V, V) -> V,
    ) -> Range<i64> {
        let (Range { mut start, mut end }, mut few_points, nodes) =
            (zone.tiles.clone(), zone.few_points, self.order.nodes);
        let (mut width, mut count) = (1.0, 1.0);
        for level in 0..=last {
            let (mut near_start, mut near_end) = (start, end);
            if level == last && is_smooth {
                near_end = start;
            } else if level > 0 {
                let [low, high] = near_zone(width).map(|edge| round_down((center + edge) * count));
                near_start = low.max(start).min(end);
                near_end = (high + 1).max(near_start).min(end);
            }
            for step in start..end - (near_end - near_start) {
                let number = if step < near_start { step } else { step + (near_end - near_start) };
                let is_inside = |&point: &f64| (number as f64 * width..(number + 1) as f64 * width).contains(&point);
                if few_points.is_some_and(|points| !points.iter().any(is_inside)) {
                    continue;
                }
                let (half, middle) = (vector.splat(width / 2.0), vector.splat((number as f64 + 0.5) * width - center));
                self.update(
                    vector,
                    level,
                    number,
                    #[inline(always)]
                    |at, sum| add(level, vector.load(&nodes.0[at..]).mul_add(half, middle), sum),
                );
            }
            if let Some(points) = &mut few_points {
                let below = points.iter().take_while(|&&point| point < near_start as f64 * width).count();
                let inside = points[below..].iter().take_while(|&&point| point < near_end as f64 * width).count();
                if inside == 0 {
                    return 0..0;
                }
                *points = &points[below..below + inside];
            }
            if level == last {
                return near_start..near_end;
            }
            for number in near_start..near_end {
                self.marks[place(self.ring, level, number)][1] = number;
            }
            (start, end, width, count) = (2 * near_start, 2 * near_end, width / 2.0, 2.0 * count);
        }
        0..0
    }
}

/// ⌊`value`⌋, for a size below 2⁵¹. A whole number may give the one below it.
#[inline(always)]
fn round_down(value: f64) -> i64 {
    // The sum always rounds to nearest, so adding this leaves the nearest whole number in the low bits.
    const SHIFT: f64 = (3u64 << 51) as f64;
    ((value - 0.5) + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i64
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
