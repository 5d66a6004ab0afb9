//! Adding one source, which is a line or a cluster, to the cells inside the tiles that it is near.

use std::ops::Range;

use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::Vector;
use crate::lines::units::power_of_two;

/// The tiles that the lines of one half tile are near.
pub struct Zone<'a> {
    /// The number of that half tile.
    pub half: i64,
    pub tiles: Range<i64>,
    /// If they hold only a few points, those, in the layer's units. Cells far from them all are then skipped.
    pub few_points: Option<&'a [f64]>,
}

/// Where a source is, and how far down it goes. Lengths are in tiles.
#[derive(Clone, Copy)]
pub struct Source {
    pub center: f64,
    /// Down to this level it is smooth on every cell that is half a width away.
    pub plain: u32,
    pub last: u32,
    /// Whether it is smooth on every cell of the last level.
    pub is_smooth: bool,
}

/// The cells of the tiles, for a loop. It is a copy, so that the compiler can keep it in registers.
pub struct Cells<'a> {
    pub order: Order,
    pub ring: usize,
    pub values: &'a mut [f64],
    pub marks: &'a mut [[i64; 2]],
}

/// Where the values and the marks of a cell are.
#[inline(always)]
pub fn place(ring: usize, level: u32, number: i64) -> usize {
    (ring << level) + (number as usize & ((ring << level) - 1))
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

    /// Adds a source to the widest cells on which it is smooth, and returns the cells of its last level that are left.
    ///
    /// `near_zone` is as in a kind of line, and `add` takes the level, the offsets and a sum.
    #[inline(always)]
    pub fn scatter<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        zone: &Zone,
        Source { center, plain, last, is_smooth }: Source,
        near_zone: impl Fn(f64) -> [f64; 2],
        add: impl Fn(u32, V, V) -> V,
    ) -> Range<i64> {
        let (mut near, mut points) = (zone.tiles.clone(), zone.few_points);

        // On a plain level it is near the two cells around its half cell, and goes to the other two of their parents.
        let plain = plain.min(last.saturating_sub(1));
        let finest_half = round_down(center * power_of_two(plain as i32 + 1));
        let finest_half = finest_half.max(zone.half << plain).min(((zone.half + 1) << plain) - 1);
        for level in 1..plain + 1 {
            let half = finest_half >> (plain - level);
            let (parent, first) = (((half >> 1) - 1) >> 1, (half - 1) >> 1);
            self.halve(level - 1, parent..parent + 2);
            near = first..first + 2;
            for far in [2 * parent, 2 * parent + 1] {
                self.add_to_cell(vector, level, if far < first { far } else { far + 2 }, center, points, &add);
            }
            if !keep_inside(&mut points, level, &near) {
                return 0..0;
            }
        }

        for level in (plain + 1).min(last)..last + 1 {
            let Range { mut start, mut end } = near;
            if level > 0 {
                self.halve(level - 1, start..end);
                (start, end) = (2 * start, 2 * end);
            }
            near = start..if level == last && is_smooth { start } else { end };
            if level > 0 && !near.is_empty() {
                let edges = near_zone(power_of_two(-(level as i32)));
                let [low, high] = edges.map(|edge| round_down((center + edge) * power_of_two(level as i32)));
                near.start = low.max(start).min(end);
                near.end = (high + 1).max(near.start).min(end);
            }
            for far in start..end - (near.end - near.start) {
                let number = if far < near.start { far } else { far + (near.end - near.start) };
                self.add_to_cell(vector, level, number, center, points, &add);
            }
            if !keep_inside(&mut points, level, &near) {
                return 0..0;
            }
        }
        near
    }

    #[inline(always)]
    fn halve(&mut self, level: u32, numbers: Range<i64>) {
        for number in numbers {
            self.marks[place(self.ring, level, number)][1] = number;
        }
    }

    /// It skips a cell that holds none of the few `points`.
    #[inline(always)]
    fn add_to_cell<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        level: u32,
        number: i64,
        center: f64,
        points: Option<&[f64]>,
        add: &impl Fn(u32, V, V) -> V,
    ) {
        let (width, nodes) = (power_of_two(-(level as i32)), self.order.nodes);
        if may_hold(points, level, number) {
            let (half, middle) = (vector.splat(width / 2.0), vector.splat((number as f64 + 0.5) * width - center));
            self.update(
                vector,
                level,
                number,
                #[inline(always)]
                |at, sum| (*add)(level, vector.load(&nodes.0[at..]).mul_add(half, middle), sum),
            );
        }
    }
}

/// Whether a cell may have a point.
#[inline(always)]
pub fn may_hold(few_points: Option<&[f64]>, level: u32, number: i64) -> bool {
    let width = power_of_two(-(level as i32));
    let cell = number as f64 * width..(number + 1) as f64 * width;
    few_points.is_none_or(|points| points.iter().any(|point| cell.contains(point)))
}

/// Keeps those of a few points that are in some cells of one level, and tells whether the cells may have a point.
#[inline(always)]
fn keep_inside(few_points: &mut Option<&[f64]>, level: u32, cells: &Range<i64>) -> bool {
    let (Some(points), width) = (few_points, power_of_two(-(level as i32))) else { return true };
    let below = points.iter().take_while(|&&point| point < cells.start as f64 * width).count();
    let inside = points[below..].iter().take_while(|&&point| point < cells.end as f64 * width).count();
    *points = &points[below..below + inside];
    inside > 0
}

/// ⌊`value`⌋, for a size below 2⁵¹. A whole number may give the one below it.
#[inline(always)]
fn round_down(value: f64) -> i64 {
    // The sum always rounds to nearest, so adding this leaves the nearest whole number in the low bits.
    const SHIFT: f64 = (3u64 << 51) as f64;
    ((value - 0.5) + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i64
}
