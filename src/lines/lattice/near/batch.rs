//! A batch: up to 64 unmerged lines from half a tile, with each field in an array of its own for the vector lanes.
//!
//! Lengths are in tiles. A set of lines is a `u64` with a bit for each, and a line's *number* is its place in the batch.
//!
//! A line's *coordinate* says where its centre lies in its two neighbour tiles. It runs from 4 to 6, and not from 0 to 2.
//! All coordinates then have the same exponent, so the top bits of the significand number the cell on any level.

use super::scatter::Neighbours;
use crate::lanes::{Element, Vector, lesser};
use crate::lines::kinds::Kind;
use crate::lines::memory::AnyBytes;
use crate::lines::prepare::cohort::Cohort;
use crate::lines::units::{exponent, power_of_two};

/// The most lines in a batch.
pub const BATCH: usize = u64::BITS as usize;
/// The coordinate of the start of the neighbour tiles.
const FIRST_COORDINATE: f64 = 4.0;

#[repr(align(64))]
pub struct Batch {
    sigmas: [f64; BATCH],
    gammas: [f64; BATCH],
    /// The strengths over π.
    areas: [f64; BATCH],
    mixings: [f64; BATCH],
    /// The width of the narrowest cell that each line needs. The selection sets it.
    pub(super) finest: [f64; BATCH],
    /// Line j has entry j + 1, so that a vector can also load the coordinate of the line before each of its own.
    coordinates: [f64; BATCH + 1],
    len: usize,
}

// SAFETY: it holds only numbers.
unsafe impl AnyBytes for Batch {}

/// Some lines of a batch, one to a lane.
#[derive(Clone, Copy)]
pub struct Lines<V> {
    pub sigma: V,
    pub gamma: V,
    pub area: V,
    pub mixing: V,
}

impl<V: Vector> Lines<V> {
    /// About the value of each line one tile from its centre. It decides which line of a sweep is the strongest.
    #[inline(always)]
    pub fn wing_height(self) -> V {
        self.area.abs() * (self.gamma + self.mixing.abs())
    }
}

/// A division of the axis into steps of `width`, one of which starts `lead` below the neighbour tiles.
/// The width is a power of two.
#[derive(Clone, Copy)]
pub struct Steps {
    pub width: f64,
    pub lead: f64,
}

/// The bit of a coordinate that is worth `width`.
#[inline(always)]
fn bit_for(width: f64) -> i32 {
    52 - exponent(FIRST_COORDINATE) + exponent(width)
}

impl Batch {
    /// The pass `read_lines`: fills the batch. It returns the lines that may be swept, which are those that are not
    /// [broken](Cohort::is_broken).
    #[inline(never)]
    pub fn read_lines<K: Kind>(&mut self, cohort: &Cohort<K>, positions: &[usize], neighbours: &Neighbours) -> u64 {
        let (lines, shift) = (cohort.view(), FIRST_COORDINATE - neighbours.tiles.start as f64);
        // Adding the shift may round a centre up to the next half tile, so this holds it back.
        let last = ((neighbours.half + 1) as f64 / 2.0 + shift).next_down();
        self.len = positions.len().min(BATCH);
        for (j, &position) in (0..BATCH).zip(positions) {
            lines.look_ahead(position, true);
            let (center, line) = lines.get(position);
            let pole = line.pole();
            (self.sigmas[j], self.gammas[j], self.mixings[j]) = (pole.sigma, pole.gamma, pole.mixing);
            self.areas[j] = pole.weights[0].im;
            self.coordinates[j + 1] = lesser(center * lines.length() + shift, last);
        }
        let mut unbroken = u64::MAX >> (BATCH - self.len);
        if cohort.has_broken_lines() {
            for (j, &position) in (0..BATCH).zip(positions) {
                unbroken &= !(u64::from(cohort.is_broken(position)) << j);
            }
        }
        unbroken
    }

    /// The number of the first line in each vector. The last vector may run past the batch's own lines.
    #[inline(always)]
    pub fn vectors<V: Vector>(&self, _: V) -> impl Iterator<Item = usize> + use<V> {
        (0..self.len.div_ceil(V::LEN)).map(|vector| vector * V::LEN % BATCH)
    }

    /// The lines from number `at` on.
    #[inline(always)]
    pub fn lines<V: Vector<Element = f64>>(&self, vector: V, at: usize) -> Lines<V> {
        Lines {
            sigma: vector.load(&self.sigmas[at..]),
            gamma: vector.load(&self.gammas[at..]),
            area: vector.load(&self.areas[at..]),
            mixing: vector.load(&self.mixings[at..]),
        }
    }

    /// The mean step from one centre to the next, or a whole tile if there is one line.
    pub fn spacing(&self) -> f64 {
        if self.len > 1 { (self.coordinates[self.len] - self.coordinates[1]) / self.len as f64 } else { 1.0 }
    }

    #[inline(always)]
    fn first_coordinate(&self, lines: u64) -> f64 {
        self.coordinates[lines.trailing_zeros() as usize % BATCH + 1]
    }

    /// How far the first of `lines` is from the start of the neighbour tiles.
    #[inline(always)]
    pub fn distance_along(&self, lines: u64) -> f64 {
        self.first_coordinate(lines) - FIRST_COORDINATE
    }

    /// Which cell of `level` holds the first of `lines`, counting from the start of the neighbour tiles.
    #[inline(always)]
    pub fn cell_along(&self, lines: u64, level: u32) -> i64 {
        let bit = bit_for(1.0) as u32 - level;
        (self.first_coordinate(lines).to_bits() >> bit) as i64 - (FIRST_COORDINATE.to_bits() >> bit) as i64
    }

    /// The lines that need no cell below `level`.
    #[inline(always)]
    pub fn ended<V: Vector<Element = f64>>(&self, vector: V, level: u32) -> u64 {
        let (width, mut lines) = (vector.splat(power_of_two(-(level as i32))), 0);
        for at in self.vectors(vector) {
            lines |= V::mask_to_bits(!vector.load(&self.finest[at..]).lt(width)) << at;
        }
        lines
    }

    /// Finds the step in which each line lies. It writes each line's offset from the middle of its step, times `scale`,
    /// and returns the lines that are not in the same step as the line before them.
    #[inline(always)]
    pub fn locate<V: Vector<Element = f64>, T: Element>(
        &self,
        vector: V,
        Steps { width, lead }: Steps,
        scale: f64,
        offsets: &mut [T; BATCH],
    ) -> u64 {
        // Clearing the low bits of a coordinate gives the start of its step.
        let high_bits = vector.splat(f64::from_bits(u64::MAX << bit_for(width)));
        let (lead, radius, mut starts) = (vector.splat(lead), vector.splat(width / 2.0), 0);
        for at in self.vectors(vector) {
            let own = vector.load(&self.coordinates[at + 1..]) + lead;
            let before = vector.load(&self.coordinates[at..]) + lead;
            starts |= V::mask_to_bits(radius.lt((own.and(high_bits) - before.and(high_bits)).abs())) << at;
            ((own - own.and(high_bits) - radius) * vector.splat(scale)).store_as(&mut offsets[at..]);
        }
        starts
    }
}
