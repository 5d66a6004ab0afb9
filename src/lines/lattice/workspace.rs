//! The memory that one thread works in. It is allocated once, and serves each cohort of a plan in turn.

use super::edges::stretches::Stretches;
use super::edges::unsorted::UnsortedEdges;
use super::far::meeting::Meeting;
use super::far::nodes::Sums;
use super::near::Near;
use super::near::multipoles::NearMultipoles;
use super::near::p2l::NearP2l;
use super::near::tiles::Tiles;
use crate::error::Error;
use crate::lines::accuracy::Accuracy;
use crate::lines::memory::{filled, zeroed};

/// The size of a workspace: the most that any cohort needs of each thing.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    /// How many cells the descent holds at once, from a root down to the narrowest edge cell.
    pub depth: usize,
    /// How many segments one descent takes.
    pub segments: usize,
    /// How many cells the tiles in use hold.
    pub slots: usize,
    /// The lines of the largest cohort.
    pub lines: usize,
    /// The same among the cohorts that have near multipoles, and among those that have unsorted edges.
    pub with_near_multipoles: usize,
    pub with_unsorted_edges: usize,
    pub has_sweeps: bool,
}

impl Needs {
    /// Enough for both.
    pub fn join(self, other: Self) -> Self {
        Self {
            depth: self.depth.max(other.depth),
            segments: self.segments.max(other.segments),
            slots: self.slots.max(other.slots),
            lines: self.lines.max(other.lines),
            with_near_multipoles: self.with_near_multipoles.max(other.with_near_multipoles),
            with_unsorted_edges: self.with_unsorted_edges.max(other.with_unsorted_edges),
            has_sweeps: self.has_sweeps | other.has_sweeps,
        }
    }
}

pub struct Workspace {
    /// The polynomial of the cell in hand at each depth of the descent.
    pub polynomials: Vec<Sums>,
    /// For each depth, that cell's meeting with each segment.
    pub meetings: Vec<Meeting>,
    pub near: Near,
    pub stretches: Box<Stretches>,
    pub unsorted: UnsortedEdges,
}

impl Workspace {
    #[inline(never)]
    pub fn new(needs: &Needs, accuracy: &'static Accuracy) -> Result<Self, Error> {
        let tiles = Tiles::new(accuracy.order, needs.slots)?;
        let multipoles = NearMultipoles::new(needs.lines, needs.with_near_multipoles)?;
        Ok(Self {
            polynomials: filled(needs.depth, Sums::default())?,
            meetings: filled(needs.depth * needs.segments, Meeting::default())?,
            near: Near::new(tiles, multipoles, NearP2l::new(needs.has_sweeps)?)?,
            stretches: zeroed()?,
            unsorted: UnsortedEdges::new(needs.with_unsorted_edges)?,
        })
    }
}
