//! The weights of lines under χ.
//!
//! Within one segment χ is an exponential. So on a cell it is a product of two factors: a *weight* for each line, which
//! is that line's χ at the middle of the cell, and a [factor for each node](super::nodes::Nodes::factors), which is the
//! same for every line.

use crate::lanes::Vector;
use crate::lanes::vectorised::vectorised;
use crate::lines::input::factors::Factor;
use crate::lines::kinds::Kind;
use crate::lines::prepare::cohort::Cohort;

/// How many lines get their weights at a time.
pub const CHUNK: usize = 128;

/// Replaces each offset by χ there. The number of offsets must be a multiple of 16, which fills the widest vectors.
pub fn weigh(factor: Factor, offsets: &mut [f64]) {
    #[inline(always)]
    fn each<V: Vector<Element = f64>>(vector: V, factor: Factor, offsets: &mut [f64]) {
        for chunk in offsets.chunks_exact_mut(V::LEN) {
            factor.at(vector.load(chunk)).store(chunk);
        }
    }
    vectorised!(Wide, |vector| each(vector, factor, offsets));
}

/// The weights of a chunk of lines, or `None` if they are all 1, and the tilt of χ in the cohort's units.
#[derive(Clone, Copy)]
pub struct Weights<'a>(Option<&'a [f64; CHUNK]>, f64);

impl<'a> Weights<'a> {
    pub const ONE: Self = Self(None, 0.0);

    /// The weights of the lines at `positions`, for a cell with this `middle`. They are stored in `room`.
    #[inline(always)]
    pub fn new<K: Kind>(
        cohort: &Cohort<K>,
        factor: Factor,
        middle: f64,
        positions: impl Iterator<Item = usize>,
        room: &'a mut Option<[f64; CHUNK]>,
    ) -> Self {
        if factor == Factor::ONE {
            return Self::ONE;
        }
        let weights = room.insert([factor.origin; CHUNK]);
        let count = weights.iter_mut().zip(positions).map(|(weight, at)| *weight = middle - cohort.center(at)).count();
        weigh(factor, &mut weights[..count.next_multiple_of(16)]);
        Self(Some(weights), factor.tilt / cohort.layout.units.length)
    }

    #[inline(always)]
    pub fn are_one(self) -> bool {
        self.0.is_none()
    }

    /// Line `number` of the chunk, with its weight.
    #[inline(always)]
    pub fn on<K: Kind>(self, number: usize, line: K) -> K {
        match self.0 {
            Some(weights) => line.weighted(weights[number % CHUNK], self.1),
            None => line,
        }
    }
}
