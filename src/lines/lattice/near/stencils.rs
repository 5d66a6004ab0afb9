//! Stencils: the matrices that take the [moments](crate::kernels::moments) of a cluster to the nodes around it.
//!
//! In units of its cell's width, a cluster's class is all that its stencil depends on. So one stencil serves the whole
//! axis at every level. Row j ≥ 1 is for the cell that is j above the cluster's, and by symmetry for the one j below.
//! Row 0 has the positive half of the nodes of the cluster's own cell, and then of its [outer](crate::lines::lattice::far::outer) ones.

use super::classes::{CLASSES, Class};
use crate::engine::point;
use crate::error::Error;
use crate::functions::w::W;
use crate::kernels::{moments::Taylor, tables::classes::MOST_MOMENTS};
use crate::lines::accuracy::Accuracy;
use crate::lines::kinds::Kind;
use crate::lines::lattice::far::outer::Outer;
use crate::lines::memory::{Numbers, filled};

/// The numbers that the stencils of one thread may take. When they are full they are all forgotten.
const ROOM: usize = 1 << 20;

pub struct Stencil<'a> {
    pub moments: usize,
    pub reach: usize,
    /// Each row has, for each moment, the factors of its even part at the nodes and then those of its odd part.
    pub rows: &'a [f64],
}

#[derive(Default)]
pub struct Stencils {
    /// Where the stencil of each class starts, and its number of moments. That is 0 if it has not been built.
    known: Vec<[u32; 2]>,
    numbers: Numbers,
    used: usize,
}

impl Stencils {
    pub fn new() -> Result<Self, Error> {
        Ok(Self { known: filled(CLASSES, [0; 2])?, numbers: Numbers::new(ROOM)?, used: 0 })
    }

    #[inline(always)]
    pub fn get<K: Kind>(&mut self, class: Class, accuracy: &Accuracy) -> Stencil<'_> {
        let reach = class.reach::<K>(accuracy);
        let len = |moments: usize| (reach + 1) * moments * 2 * accuracy.order.len;
        if self.known[class.0][1] == 0 {
            // A thread's stencils serve only one kind.
            let moments = class.moments::<K>(accuracy);
            if self.used + len(moments) > ROOM {
                self.known.fill([0; 2]);
                self.used = 0;
            }
            build_stencil(class, moments, reach, accuracy, &mut self.numbers[self.used..][..len(moments)]);
            (self.known[class.0], self.used) = ([self.used as u32, moments as u32], self.used + len(moments));
        }
        let [start, moments] = self.known[class.0].map(|number| number as usize);
        Stencil { moments, reach, rows: &self.numbers[start..][..len(moments)] }
    }
}

#[inline(never)]
fn build_stencil(class: Class, count: usize, reach: usize, accuracy: &Accuracy, stencil: &mut [f64]) {
    let (order, (gamma, radius)) = (accuracy.order, class.gamma());
    let (taylor, half) = (Taylor::new(class.sigma2(), gamma, radius, accuracy.digits), order.len / 2);
    let outer = Outer::offsets(order, reach as f64 + 0.5);
    for (j, row) in stencil.chunks_exact_mut(count * 2 * order.len).enumerate() {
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
