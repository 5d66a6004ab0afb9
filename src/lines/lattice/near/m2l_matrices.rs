//! M2L matrices, which take the [moments](crate::kernels::moments) of a near multipole to its values at the nodes
//! around it, and a cache of them.
//!
//! In units of its cell's width, a multipole's matrix depends on its class alone. So one matrix serves the whole axis,
//! on every level.
//!
//! The matrix is stored as *rows*, one for each cell. Row j ≥ 1 is for the cell that is j above the multipole's own,
//! and by symmetry for the cell that is j below. Row 0 has the positive nodes of the multipole's own cell, and then the
//! positive nodes of its [outer](crate::lines::lattice::far::outer) polynomial.

use super::classes::{CLASSES, Class};
use crate::engine::point;
use crate::error::Error;
use crate::functions::w::W;
use crate::kernels::{moments::Taylor, tables::classes::MOST_MOMENTS};
use crate::lines::accuracy::Accuracy;
use crate::lines::kinds::Moments;
use crate::lines::lattice::far::outer::Outer;
use crate::lines::memory::{Numbers, filled};

/// How many numbers the cache of one thread holds. When it is full, every matrix is forgotten.
const ROOM: usize = 1 << 20;

pub struct M2lMatrix<'a> {
    pub moments: usize,
    /// How many cells on each side of its own the matrix covers.
    pub reach: usize,
    /// Each row has, for each moment, the factors of its even part at the nodes and then those of its odd part.
    pub rows: &'a [f64],
}

/// A cache of matrices. It must serve only one kind of moments, at one accuracy.
pub struct M2lMatrices {
    /// For each class, where its matrix starts and how many moments it has, if it has been built.
    known: Vec<Option<(u32, u16)>>,
    numbers: Numbers,
    /// How many of the numbers are in use.
    used: usize,
}

impl M2lMatrices {
    pub fn new() -> Result<Self, Error> {
        Ok(Self { known: filled(CLASSES, None)?, numbers: Numbers::new(ROOM)?, used: 0 })
    }

    /// The matrix of a class that forms multipoles. It is built if it is not in the cache.
    #[inline(always)]
    pub fn get(&mut self, class: Class, kind: Moments, accuracy: &Accuracy) -> M2lMatrix<'_> {
        let reach = class.reach(kind, accuracy);
        let len = |moments: usize| (reach + 1) * moments * 2 * accuracy.order.len;
        let (start, moments) = self.known[class.0].unwrap_or_else(|| {
            let moments = class.moments(kind, accuracy);
            let start = self.make_room(len(moments));
            build_matrix(class, moments, reach, accuracy, &mut self.numbers[start..][..len(moments)]);
            *self.known[class.0].insert((start as u32, moments as u16))
        });
        let moments = usize::from(moments);
        M2lMatrix { moments, reach, rows: &self.numbers[start as usize..][..len(moments)] }
    }

    /// Sets aside `len` numbers, and returns where they start.
    fn make_room(&mut self, len: usize) -> usize {
        if self.used + len > ROOM {
            self.known.fill(None);
            self.used = 0;
        }
        self.used += len;
        self.used - len
    }
}

/// Writes the rows of a matrix with `count` moments.
#[inline(never)]
fn build_matrix(class: Class, count: usize, reach: usize, accuracy: &Accuracy, matrix: &mut [f64]) {
    let (order, (gamma, radius)) = (accuracy.order, class.gamma());
    let (taylor, half) = (Taylor::new(class.sigma2(), gamma, radius, accuracy.digits), order.len / 2);
    let outer = Outer::offsets(order, reach as f64 + 0.5);
    for (j, row) in matrix.chunks_exact_mut(count * 2 * order.len).enumerate() {
        for node in 0..order.len {
            let offset =
                if j == 0 && node >= half { outer.0[node - half] } else { j as f64 + order.nodes.0[node] / 2.0 };
            let mut factors = [[0.0; 2]; MOST_MOMENTS];
            taylor.factors(offset, |x, y| point::evaluate(W, [x, y], 15), &mut factors[..count]);
            for (both, [even, odd]) in row.chunks_exact_mut(2 * order.len).zip(factors) {
                (both[node], both[order.len + node]) = (even, odd);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn classes(kind: Moments, accuracy: &Accuracy) -> impl Iterator<Item = Class> {
        (0..CLASSES).map(Class).filter(move |class| class.moments(kind, accuracy) > 0)
    }

    #[test]
    fn every_matrix_fits_in_an_empty_cache() {
        for (accuracy, kind) in (4..=13)
            .flat_map(|digits| [Moments::OfLines, Moments::OfDerivatives].map(|kind| (Accuracy::of(digits), kind)))
        {
            for class in classes(kind, accuracy) {
                let moments = class.moments(kind, accuracy);
                assert!(
                    moments <= MOST_MOMENTS
                        && (class.reach(kind, accuracy) + 1) * moments * 2 * accuracy.order.len <= ROOM
                );
            }
        }
    }

    #[test]
    fn a_matrix_is_the_same_after_the_cache_has_filled() {
        let (kind, accuracy, mut cache) = (Moments::OfLines, Accuracy::of(10), M2lMatrices::new().unwrap());
        let [first, second] = [0, 9].map(|number| classes(kind, accuracy).nth(number).unwrap());
        let fresh = cache.get(first, kind, accuracy).rows.to_vec();
        assert_eq!(cache.get(first, kind, accuracy).rows, fresh);
        assert_eq!(cache.used, fresh.len(), "it was built twice");

        // The second matrix now takes the place of the first.
        cache.make_room(ROOM - cache.used);
        assert_ne!(cache.get(second, kind, accuracy).rows[..32], fresh[..32]);
        assert_eq!(cache.get(first, kind, accuracy).rows, fresh);
    }
}
