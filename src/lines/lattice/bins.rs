//! The pass `fill_bins`: sorting a batch of lines by their cells and their classes.

use std::ops::Range;

use super::stencils::{Class, Placement};
use crate::error::Error;
use crate::kernels::moments::SLOTS;
use crate::lanes::Vector;
use crate::lanes::vectorised::vectorised;
use crate::lines::kinds::Kind;
use crate::lines::memory::{Numbers, filled, reserve};
use crate::lines::prepare::layer::Layer;
use crate::lines::units::power_of_two;

/// The most lines in one batch.
pub const MOST_LINES: usize = 2048;
/// How many lines are placed at a time.
const CHUNK: usize = 64;
/// The error of a cluster is a part of |w|, and a larger multiple of it would show beside V where L vanishes.
const GREATEST_MIXING: f64 = 2.0;
/// The table of open bins has 2 to this power of entries.
const OPEN_BITS: u32 = 9;
/// A line's fields are both parts of ζ, then τ, and then both parts of each of its weights.
const MOST_FIELDS: usize = 9;

/// The lines of one cell and one class, which may form a cluster.
#[derive(Clone, Copy)]
pub struct Bin {
    /// These two are those of a [`Placement`].
    pub middle: f64,
    pub key: u64,
    pub count: usize,
    first: usize,
    last: usize,
}

/// A few lines of one bin.
#[derive(Clone, Copy)]
struct Block {
    next: usize,
    /// From the start of the batch.
    places: [u16; SLOTS],
}

#[derive(Default)]
pub struct Bins {
    pub all: Vec<Bin>,
    /// For a hash of each key, its latest bin.
    open: Vec<u16>,
    blocks: Vec<Block>,
    /// For each block, the slots of each field, in units of the cell. An empty slot has no weight.
    fields: Numbers,
}

/// The fields of some lines, and after them the middle and the key of each one's bin.
#[repr(align(64))]
struct Chunk([[f64; CHUNK]; MOST_FIELDS + 2]);

pub const fn fields<K: Kind>() -> usize {
    3 + 2 * K::WEIGHTS
}

impl Bins {
    pub fn new(lines: usize) -> Result<Self, Error> {
        let most = lines.min(MOST_LINES);
        let (open, fields) = (filled(1 << OPEN_BITS, 0)?, Numbers::new(most * MOST_FIELDS * SLOTS)?);
        Ok(Self { all: reserve(most)?, open, blocks: reserve(most)?, fields })
    }

    /// Puts `lines` in the bins, in place of those before. Any that can be in no cluster go to `lone`.
    pub fn fill_bins<K: Kind>(&mut self, layer: &Layer<K>, lines: Range<usize>, lone: &mut Vec<usize>) {
        self.all.clear();
        self.blocks.clear();
        vectorised!(Narrow, |vector| {
            let mut chunk = Chunk([[1.0; CHUNK]; MOST_FIELDS + 2]);
            for start in lines.clone().step_by(CHUNK) {
                let positions = start..lines.end.min(start + CHUNK);
                place(vector, layer, positions.clone(), &mut chunk);
                for (j, position) in (0..CHUNK).zip(positions) {
                    match chunk.0[MOST_FIELDS + 1][j].to_bits() {
                        Class::NONE => lone.push(position),
                        key => self.insert::<K>(&chunk, j, key, (position - lines.start) as u16),
                    }
                }
            }
        });
    }

    #[inline(always)]
    fn insert<K: Kind>(&mut self, chunk: &Chunk, j: usize, key: u64, place: u16) {
        let (middle, size) = (chunk.0[MOST_FIELDS][j], fields::<K>() * SLOTS);
        // An entry that is left from an earlier batch does no harm, since its bin is checked.
        let open = &mut self.open[(key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - OPEN_BITS)) as usize];
        if !self
            .all
            .get(usize::from(*open))
            .is_some_and(|bin| (bin.key == key) & (bin.middle.to_bits() == middle.to_bits()))
        {
            *open = self.all.len() as u16;
            self.all.push(Bin { middle, key, count: 0, first: self.blocks.len(), last: self.blocks.len() });
        }
        let bin = &mut self.all[usize::from(*open)];
        let slot = bin.count % SLOTS;
        if slot == 0 {
            let new = self.blocks.len();
            self.blocks.push(Block { next: new, places: [0; SLOTS] });
            self.blocks[bin.last].next = new;
            self.fields[new * size..][..size].fill(0.0);
            bin.last = new;
        }
        bin.count += 1;
        self.blocks[bin.last].places[slot] = place;
        let block = &mut self.fields[bin.last * size..][..size];
        for field in 0..fields::<K>() {
            block[field * SLOTS + slot] = chunk.0[field][j];
        }
    }

    #[inline(always)]
    fn blocks_of(&self, bin: &Bin) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(bin.first), |&block| Some(self.blocks[block].next)).take(bin.count.div_ceil(SLOTS))
    }

    /// The fields of each block of a bin.
    #[inline(always)]
    pub fn fields_of<K: Kind>(&self, bin: &Bin) -> impl Iterator<Item = &[f64]> {
        self.blocks_of(bin).map(|block| &self.fields[block * fields::<K>() * SLOTS..][..fields::<K>() * SLOTS])
    }

    /// Gives the position of each line of a bin, in a batch that starts at `start`.
    #[inline(always)]
    pub fn list(&self, bin: &Bin, start: usize, positions: &mut Vec<usize>) {
        for (block, left) in self.blocks_of(bin).zip((1..=bin.count).rev().step_by(SLOTS)) {
            positions
                .extend(self.blocks[block].places[..left.min(SLOTS)].iter().map(|&place| start + usize::from(place)));
        }
    }
}

/// Fills `chunk` for the lines at `positions`.
#[inline(always)]
fn place<K: Kind, V: Vector<Element = f64>>(
    vector: V,
    layer: &Layer<K>,
    positions: Range<usize>,
    Chunk(chunk): &mut Chunk,
) {
    let (lines, count, may_break) = (layer.view(), positions.len(), layer.has_broken_lines());
    for (j, position) in (0..CHUNK).zip(positions) {
        lines.look_ahead(position, true);
        let (center, line) = lines.get(position);
        let Some(pole) = line.pole() else { continue };
        let is_odd = pole.mixing.abs() > GREATEST_MIXING || (may_break && layer.is_broken(position));
        // No cluster takes a line without damping.
        (chunk[0][j], chunk[1][j], chunk[2][j]) =
            (center * lines.length(), if is_odd { 0.0 } else { pole.gamma }, pole.sigma);
        for (k, weight) in pole.weights[..K::WEIGHTS].iter().enumerate() {
            (chunk[3 + 2 * k][j], chunk[4 + 2 * k][j]) = (weight.re, weight.im);
        }
    }
    let narrowest = power_of_two(-(layer.layout.depth as i32));
    for at in (0..count.min(CHUNK)).step_by(V::LEN) {
        let line = [vector.load(&chunk[0][at..]), vector.load(&chunk[1][at..]), vector.load(&chunk[2][at..])];
        let Placement { middle, key, scale, zeta, tau } = Class::place(line, narrowest, layer.accuracy);
        for (value, field) in [(zeta.re, 0), (zeta.im, 1), (tau, 2), (middle, MOST_FIELDS), (key, MOST_FIELDS + 1)] {
            value.store(&mut chunk[field][at..]);
        }
        let mut factor = scale;
        for weight in chunk[3..fields::<K>()].chunks_exact_mut(2) {
            for part in weight {
                (vector.load(&part[at..]) * factor).store(&mut part[at..]);
            }
            factor = factor * scale;
        }
    }
}
