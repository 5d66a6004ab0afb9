//! The memory that one thread works in.

use super::far::bands::Meeting;
use super::far::wings::Sums;
use super::near::Near;
use super::near::clusters::Clusters;
use super::near::lone::Lone;
use super::near::tiles::Tiles;
use super::rims::fringe::Fringe;
use super::rims::stretches::Stretches;
use crate::error::Error;
use crate::lines::accuracy::Accuracy;
use crate::lines::memory::{filled, reserve};

/// The most that any cohort needs of each thing.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    /// Of the way down.
    pub depth: usize,
    pub bands: usize,
    /// Of the tiles.
    pub seats: usize,
    /// The lines of a cohort, of one that has clusters, and of one that has a fringe.
    pub lines: usize,
    pub clustered: usize,
    pub fringed: usize,
    pub has_sweeps: bool,
}

impl Needs {
    pub fn join(self, other: Self) -> Self {
        Self {
            depth: self.depth.max(other.depth),
            bands: self.bands.max(other.bands),
            seats: self.seats.max(other.seats),
            lines: self.lines.max(other.lines),
            clustered: self.clustered.max(other.clustered),
            fringed: self.fringed.max(other.fringed),
            has_sweeps: self.has_sweeps | other.has_sweeps,
        }
    }
}

pub struct Workspace {
    /// For each depth, a polynomial, and a meeting for each band.
    pub polynomials: Vec<Sums>,
    pub meetings: Vec<Meeting>,
    pub near: Near,
    /// There is one. A `Box` could not be refused.
    pub stretches: Vec<Stretches>,
    pub fringe: Fringe,
}

impl Workspace {
    pub fn new(needs: &Needs, accuracy: &'static Accuracy) -> Result<Self, Error> {
        let mut stretches = reserve(1)?;
        stretches.push(Stretches::default());
        let tiles = Tiles::new(accuracy.order, needs.seats)?;
        Ok(Self {
            polynomials: filled(needs.depth, Sums::default())?,
            meetings: filled(needs.depth * needs.bands, Meeting::default())?,
            near: Near::new(tiles, Clusters::new(needs.lines, needs.clustered)?, Lone::new(needs.has_sweeps)?)?,
            stretches,
            fringe: Fringe::new(needs.fringed)?,
        })
    }
}
