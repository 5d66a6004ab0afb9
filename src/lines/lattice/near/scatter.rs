//! Adding one source, which is a line or a cluster, to the cells inside the tiles that it is near.

use std::ops::Range;

use crate::kernels::chebyshev::Order;
use crate::lanes::{Pair, Vector};
use crate::lines::units::power_of_two;

/// The tiles that the lines of one half tile are near.
pub struct Zone {
    /// The number of that half tile.
    pub half: i64,
    pub tiles: Range<i64>,
    /// Whether they hold so few points that each cell with one is marked. The others are then skipped.
    pub is_marked: bool,
}

/// The cells of the tiles, for a loop. It is a copy, so that the compiler can keep it in registers.
pub struct Cells<'a> {
    pub order: Order,
    pub ring: usize,
    pub values: &'a mut [f64],
    pub is_halved: &'a mut [bool],
    /// For each seat, the number of the last cell there that had a point.
    pub with_point: &'a [i64],
}

/// Where a cell is kept. Its halves are at twice that, and at one more.
#[inline(always)]
pub fn seat(ring: usize, level: u32, number: i64) -> usize {
    (ring << level) | (number as usize & ((ring << level) - 1))
}

impl Cells<'_> {
    /// Replaces the values of a cell with `new(at, values)`. Those are at the positive nodes from `at` on, and at their images.
    #[inline(always)]
    pub fn update<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        level: u32,
        number: i64,
        new: impl Fn(usize, Pair<V>) -> Pair<V>,
    ) {
        let len = self.order.len;
        let (positive, images) = self.values[seat(self.ring, level, number) * len..][..len].split_at_mut(len / 2);
        for at in (0..len / 2).step_by(V::LEN) {
            let Pair(first, second) = new(at, Pair(vector.load(&positive[at..]), vector.load(&images[at..])));
            first.store(&mut positive[at..]);
            second.store(&mut images[at..]);
        }
    }

    #[inline(always)]
    pub fn may_have_point(&self, zone: &Zone, level: u32, number: i64) -> bool {
        !zone.is_marked || self.with_point[seat(self.ring, level, number)] == number
    }

    #[inline(always)]
    pub fn may_have_points(&self, zone: &Zone, level: u32, numbers: Range<i64>) -> bool {
        let mut has_point = !zone.is_marked && !numbers.is_empty();
        if zone.is_marked {
            for number in numbers {
                has_point |= self.may_have_point(zone, level, number);
            }
        }
        has_point
    }

    /// Adds a source to the widest cells on which it is smooth, and returns the cells of its `last` level that are left.
    ///
    /// `center` is in tiles. `near_zone` is as in a kind of line, and is not asked about the last level if the source
    /// `is_smooth` there. `add` takes the level, the offsets of some nodes and of their images, and a sum.
    #[inline(always)]
    pub fn scatter<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        zone: &Zone,
        (center, last, is_smooth): (f64, u32, bool),
        near_zone: impl Fn(f64) -> [f64; 2],
        add: impl Fn(u32, Pair<V>, Pair<V>) -> Pair<V>,
    ) -> Range<i64> {
        let mut near = zone.tiles.clone();
        for level in 0..last + 1 {
            let Range { mut start, mut end } = near;
            if level > 0 {
                for number in start..end {
                    self.is_halved[seat(self.ring, level - 1, number)] = true;
                }
                (start, end) = (2 * start, 2 * end);
            }
            near = start..if level == last && is_smooth { start } else { end };
            if level > 0 && !near.is_empty() {
                let ([low, high], scale) = (near_zone(power_of_two(-(level as i32))), power_of_two(level as i32));
                near.start = round_down((center + low) * scale).max(start).min(end);
                near.end = (round_down((center + high) * scale) + 1).max(near.start).min(end);
            }
            let (gap, radius, nodes) = (near.end - near.start, power_of_two(-1 - level as i32), self.order.nodes);
            for far in start..end - gap {
                let number = if far < near.start { far } else { far + gap };
                if self.may_have_point(zone, level, number) {
                    let middle = vector.splat((2 * number + 1) as f64 * radius - center);
                    self.update(
                        vector,
                        level,
                        number,
                        #[inline(always)]
                        |at, sum| {
                            let offsets = vector.load(&nodes.0[at..]) * vector.splat(radius);
                            add(level, Pair(middle + offsets, middle - offsets), sum)
                        },
                    );
                }
            }
            if !self.may_have_points(zone, level, near.clone()) {
                return 0..0;
            }
        }
        near
    }
}

/// ⌊`value`⌋, for a size below 2⁵¹. A whole number may give the one below it.
#[inline(always)]
fn round_down(value: f64) -> i64 {
    // The sum always rounds to nearest, so adding this leaves the nearest whole number in the low bits.
    const SHIFT: f64 = (3u64 << 51) as f64;
    ((value - 0.5) + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i64
}
