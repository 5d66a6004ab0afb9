//! Scattering: adding one source, which is a line or a near multipole, to the cells inside its neighbour tiles.
//!
//! A cell is known by its *level*, which counts how often a tile was halved to reach it, and its *number* along the
//! axis. Lengths are in tiles.

use std::ops::Range;

use crate::kernels::chebyshev::Order;
use crate::lanes::{Pair, Vector};
use crate::lines::units::power_of_two;

/// The neighbour tiles of the lines in one half tile: the tiles that those lines are near.
pub struct Neighbours {
    /// The number of the half tile.
    pub half: i64,
    pub tiles: Range<i64>,
    /// Whether the tiles hold so few points that each cell with a point has been noted. The other cells are then
    /// skipped.
    pub is_sparse: bool,
}

/// What a loop needs to add to the cells of the [`Tiles`](super::tiles::Tiles). It is a copy of those fields, so that
/// the compiler can keep them in registers.
pub struct Cells<'a> {
    pub order: Order,
    pub ring: usize,
    pub values: &'a mut [f64],
    pub is_halved: &'a mut [bool],
    /// For each slot, the number of the last cell there that had a point.
    pub occupied: &'a [i64],
}

/// Where a cell is kept. Each level has a ring of slots, for the cells of `ring` consecutive tiles. The halves of the
/// cell in slot k are in the slots 2k and 2k + 1.
#[inline(always)]
pub fn slot(ring: usize, level: u32, number: i64) -> usize {
    (ring << level) | (number as usize & ((ring << level) - 1))
}

impl Cells<'_> {
    /// Replaces the values of a cell, a pair of vectors at a time, with `new(at, values)`. The first vector of a pair
    /// is for the positive nodes from number `at` on, and the second is for their mirror images.
    #[inline(always)]
    pub fn update<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        level: u32,
        number: i64,
        new: impl Fn(usize, Pair<V>) -> Pair<V>,
    ) {
        let len = self.order.len;
        let (positive, images) = self.values[slot(self.ring, level, number) * len..][..len].split_at_mut(len / 2);
        for at in (0..len / 2).step_by(V::LEN) {
            let Pair(first, second) = new(at, Pair(vector.load(&positive[at..]), vector.load(&images[at..])));
            first.store(&mut positive[at..]);
            second.store(&mut images[at..]);
        }
    }

    #[inline(always)]
    pub fn may_have_point(&self, neighbours: &Neighbours, level: u32, number: i64) -> bool {
        !neighbours.is_sparse || self.occupied[slot(self.ring, level, number)] == number
    }

    #[inline(always)]
    pub fn may_have_points(&self, neighbours: &Neighbours, level: u32, numbers: Range<i64>) -> bool {
        let mut has_point = !neighbours.is_sparse && !numbers.is_empty();
        if neighbours.is_sparse {
            for number in numbers {
                has_point |= self.may_have_point(neighbours, level, number);
            }
        }
        has_point
    }

    /// Adds a source to the widest cells on which it is smooth, on the levels down to `last`. It returns the cells of
    /// that level that are still too near, or none if they hold no point.
    ///
    /// `near_offsets` is as [`Kind::near_offsets`](crate::lines::kinds::Kind::near_offsets). If the source `is_smooth`,
    /// it is added to every remaining cell of the last level. `add(level, offsets, sums)` must return `sums` plus the
    /// source at those offsets from `center`.
    #[inline(always)]
    pub fn scatter<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        neighbours: &Neighbours,
        (center, last, is_smooth): (f64, u32, bool),
        near_offsets: impl Fn(f64) -> [f64; 2],
        add: impl Fn(u32, Pair<V>, Pair<V>) -> Pair<V>,
    ) -> Range<i64> {
        let mut near = neighbours.tiles.clone();
        for level in 0..last + 1 {
            let Range { mut start, mut end } = near;
            if level > 0 {
                for number in start..end {
                    self.is_halved[slot(self.ring, level - 1, number)] = true;
                }
                (start, end) = (2 * start, 2 * end);
            }
            near = start..if level == last && is_smooth { start } else { end };
            if level > 0 && !near.is_empty() {
                let ([low, high], scale) = (near_offsets(power_of_two(-(level as i32))), power_of_two(level as i32));
                near.start = round_down((center + low) * scale).max(start).min(end);
                near.end = (round_down((center + high) * scale) + 1).max(near.start).min(end);
            }
            // The cells from `start` to `end` that are not near take the source. One loop goes through both sides of
            // the near ones.
            let (skipped, radius, nodes) = (near.end - near.start, power_of_two(-1 - level as i32), self.order.nodes);
            for far in start..end - skipped {
                let number = if far < near.start { far } else { far + skipped };
                if self.may_have_point(neighbours, level, number) {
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
            if !self.may_have_points(neighbours, level, near.clone()) {
                return 0..0;
            }
        }
        near
    }
}

/// ⌊`value`⌋, for a value below 2⁵¹ in size. A whole number may give the one below it, which does no harm here.
#[inline(always)]
fn round_down(value: f64) -> i64 {
    // The line sum always runs with rounding to nearest. So adding this leaves the nearest whole number in the low
    // bits.
    const SHIFT: f64 = (3u64 << 51) as f64;
    ((value - 0.5) + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i64
}
