//! A list of the edges in one cell.

use std::ops::Range;

use super::threshold::threshold;
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Scalar, Vector};
use crate::lines::kinds::Kind;
use crate::lines::prepare::cohort::Cohort;

/// One edge of the line at `position`. A point has passed the edge if it is above the [`threshold`](super::threshold).
#[derive(Clone, Copy)]
pub struct Edge {
    pub threshold: f64,
    pub position: usize,
}

/// Some edges, numbered from the lowest up.
#[derive(Clone, Copy)]
pub enum Edges<'a> {
    /// The edges at one `offset` from the centres of `count` lines, from the position `first` on.
    Even { first: usize, count: usize, offset: f64 },
    /// The edges of lines that have cutoffs of their own.
    Sorted(&'a [Edge]),
}

impl Edges<'_> {
    pub fn len(self) -> usize {
        match self {
            Self::Even { count, .. } => count,
            Self::Sorted(edges) => edges.len(),
        }
    }

    /// The position of the line of edge `number`.
    #[inline(always)]
    pub fn position(self, number: usize) -> usize {
        match self {
            Self::Even { first, .. } => first + number,
            Self::Sorted(edges) => edges[number].position,
        }
    }

    /// The threshold of edge `number`.
    pub fn threshold<K: Kind>(self, cohort: &Cohort<K>, number: usize) -> f64 {
        match self {
            Self::Even { offset, .. } => {
                threshold(Scalar::<f64, false>(cohort.center(self.position(number))), offset).0
            }
            Self::Sorted(edges) => edges[number].threshold,
        }
    }

    /// Writes the thresholds of the edges with these `numbers` to the start of `to`. `centers` has the centres of their
    /// lines. Both slices must have room for a whole number of vectors, since the last one may run past the edges.
    pub fn write_thresholds(self, numbers: Range<usize>, centers: &[f64], to: &mut [f64]) {
        #[inline(always)]
        fn in_lanes<V: Vector<Element = f64>>(vector: V, count: usize, centers: &[f64], offset: f64, to: &mut [f64]) {
            for at in (0..count).step_by(V::LEN) {
                threshold(vector.load(&centers[at..]), offset).store(&mut to[at..]);
            }
        }
        match self {
            Self::Even { offset, .. } => {
                vectorised!(Register, |vector| in_lanes(vector, numbers.len(), centers, offset, to))
            }
            Self::Sorted(edges) => to.iter_mut().zip(&edges[numbers]).for_each(|(to, edge)| *to = edge.threshold),
        }
    }
}
