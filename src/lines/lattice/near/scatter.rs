//! Adding one source, which is a line or a cluster, to the cells inside the tiles that it is near.

use std::ops::Range;

use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::Vector;
use crate::lines::units::power_of_two;

/// The tiles that the lines of one half tile are near.
pub struct Zone {
    /// The number of that half tile.
    pub half: i64,
    pub tiles: Range<i64>,
    /// Whether they hold so few points that each cell with one is marked. The others are then skipped.
    pub is_marked: bool,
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

/// What is known at one seat. Each field is the number of the last cell there of which it was true.
#[derive(Clone, Copy)]
pub struct Marks {
    pub has_values: i64,
    pub is_halved: i64,
    pub has_point: i64,
}

/// The cells of the tiles, for a loop. It is a copy, so that the compiler can keep it in registers.
pub struct Cells<'a> {
    pub order: Order,
    pub ring: usize,
    pub values: &'a mut [f64],
    pub marks: &'a mut [Marks],
    /// Room for the level and the number of each cell that one source goes to.
    pub chosen: &'a mut [(u32, i64)],
}

/// Where the values and the marks of a cell are.
#[inline(always)]
pub fn seat(ring: usize, level: u32, number: i64) -> usize {
    (ring << level) + (number as usize & ((ring << level) - 1))
}

impl Cells<'_> {
    /// Replaces the values of a cell with `new(at, values)`, where `at` is where a vector starts among the nodes.
    #[inline(always)]
    pub fn update<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        level: u32,
        number: i64,
        new: impl Fn(usize, V) -> V,
    ) {
        let (seat, len) = (seat(self.ring, level, number), self.order.len);
        let is_used = std::mem::replace(&mut self.marks[seat].has_values, number) == number;
        let values = &mut self.values[seat * len..][..len];
        for at in (0..len).step_by(V::LEN) {
            let old = vector.load(std::hint::select_unpredictable(
                is_used,
                &values[at..][..V::LEN],
                &Terms::ZEROS.0[..V::LEN],
            ));
            new(at, old).store(&mut values[at..]);
        }
    }

    #[inline(always)]
    pub fn may_have_point(&self, zone: &Zone, level: u32, number: i64) -> bool {
        !zone.is_marked | (self.marks[seat(self.ring, level, number)].has_point == number)
    }

    /// Adds a source to the widest cells on which it is smooth, and returns the cells of its last level that are left.
    ///
    /// `near_zone` is as in a kind of line, and `add` takes the level, the offsets and a sum.
    #[inline(always)]
    pub fn scatter<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        zone: &Zone,
        source: Source,
        near_zone: impl Fn(f64) -> [f64; 2],
        add: impl Fn(u32, V, V) -> V,
    ) -> Range<i64> {
        // With no decision left between them, the processor can work on several cells at once.
        let (count, left) = self.choose(zone, source, near_zone);
        for turn in 0..count {
            let ((level, number), nodes) = (self.chosen[turn], self.order.nodes);
            let half = power_of_two(-1 - level as i32);
            let (half, middle) = (vector.splat(half), vector.splat((2 * number + 1) as f64 * half - source.center));
            self.update(
                vector,
                level,
                number,
                #[inline(always)]
                |at, sum| add(level, vector.load(&nodes.0[at..]).mul_add(half, middle), sum),
            );
        }
        left
    }

    /// Lists those cells in `chosen`, and returns their count with the cells that are left.
    #[inline(always)]
    fn choose(
        &mut self,
        zone: &Zone,
        Source { center, plain, last, is_smooth }: Source,
        near_zone: impl Fn(f64) -> [f64; 2],
    ) -> (usize, Range<i64>) {
        let (mut near, mut count) = (zone.tiles.clone(), 0);

        // On a plain level it is near the two cells around its half cell, and goes to the other two of their parents.
        let plain = plain.min(last.saturating_sub(1));
        let finest_half = round_down(center * power_of_two(plain as i32 + 1));
        let finest_half = finest_half.max(zone.half << plain).min(((zone.half + 1) << plain) - 1);
        for level in 1..plain + 1 {
            let half = finest_half >> (plain - level);
            let (parent, first) = (((half >> 1) - 1) >> 1, (half - 1) >> 1);
            if !self.halve(zone, level - 1, parent..parent + 2) {
                return (count, 0..0);
            }
            near = first..first + 2;
            for far in [2 * parent, 2 * parent + 1] {
                self.note(zone, level, if far < first { far } else { far + 2 }, &mut count);
            }
        }

        for level in (plain + 1).min(last)..last + 1 {
            let Range { mut start, mut end } = near;
            if level > 0 {
                if !self.halve(zone, level - 1, start..end) {
                    return (count, 0..0);
                }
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
                self.note(zone, level, if far < near.start { far } else { far + (near.end - near.start) }, &mut count);
            }
        }
        let has_point = near.clone().any(|number| self.may_have_point(zone, last, number));
        (count, if has_point { near } else { 0..0 })
    }

    /// It tells whether any of the cells may have a point.
    #[inline(always)]
    fn halve(&mut self, zone: &Zone, level: u32, numbers: Range<i64>) -> bool {
        let mut has_point = false;
        for number in numbers {
            self.marks[seat(self.ring, level, number)].is_halved = number;
            has_point |= self.may_have_point(zone, level, number);
        }
        has_point
    }

    #[inline(always)]
    fn note(&mut self, zone: &Zone, level: u32, number: i64, count: &mut usize) {
        self.chosen[*count] = (level, number);
        *count += usize::from(!zone.is_marked || self.may_have_point(zone, level, number));
    }
}

/// ⌊`value`⌋, for a size below 2⁵¹. A whole number may give the one below it.
#[inline(always)]
fn round_down(value: f64) -> i64 {
    // The sum always rounds to nearest, so adding this leaves the nearest whole number in the low bits.
    const SHIFT: f64 = (3u64 << 51) as f64;
    ((value - 0.5) + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i64
}
