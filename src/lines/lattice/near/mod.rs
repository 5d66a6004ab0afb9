//! The pass `add_near`: the lines that are too near a tile to be smooth on it.
//!
//! They are taken half a tile at a time, and added to the narrower cells inside their *neighbour tiles*, which are the
//! tiles that they are near. [`multipoles`] merges the lines that are alike, and [`p2l`] adds the others. [`tiles`]
//! holds the cells, and evaluates each tile once all its near lines are in.

mod batch;
mod buckets;
mod classes;
mod cores;
mod fractions;
mod m2l;
mod m2l_matrices;
pub mod multipoles;
pub mod p2l;
mod p2m;
mod scatter;
mod selection;
mod sweeps;
pub mod tiles;

use std::ops::Range;

use super::cell::Cell;
use crate::error::Error;
use crate::lines::kinds::Kind;
use crate::lines::memory::reserve;
use crate::lines::prepare::cohort::Cohort;
use crate::lines::tuning::FEW_POINTS;
use crate::lines::window::Window;
use buckets::MOST_LINES;
use cores::{Cores, Run};
use multipoles::NearMultipoles;
use p2l::NearP2l;
use scatter::Neighbours;
use tiles::Tiles;

/// The state of the near lines as a descent goes from tile to tile.
pub struct Near {
    pub tiles: Tiles,
    multipoles: NearMultipoles,
    p2l: NearP2l,
    /// Room for [`Cores`] to work in.
    runs: Vec<Run>,
    /// The last tile that was met, and the position of the first line that has not been added.
    progress: Option<(i64, usize)>,
    /// The first point whose cells have not been noted as occupied.
    first_unnoted: usize,
}

impl Near {
    pub fn new(tiles: Tiles, multipoles: NearMultipoles, p2l: NearP2l) -> Result<Self, Error> {
        Ok(Self { tiles, multipoles, p2l, runs: reserve(batch::BATCH)?, progress: None, first_unnoted: 0 })
    }

    /// Starts on another cohort, or another window.
    pub fn restart(&mut self) {
        self.progress = None;
    }

    /// Adds those of a tile's `near` lines that were not added for an earlier tile. Each goes to all its neighbour
    /// tiles. `first_point` is the first point of this tile.
    pub fn add_near<K: Kind>(
        &mut self,
        cohort: &Cohort<K>,
        tile: i64,
        near: Range<usize>,
        window: &mut Window,
        first_point: usize,
    ) {
        let layout = &cohort.layout;
        // The tiles of one descent ascend, unless the grid is bad. Then it is safe to start afresh.
        let mut next = match self.progress {
            Some((last, next)) if last < tile => next.max(near.start),
            _ => {
                self.tiles.restart(layout);
                self.first_unnoted = 0;
                near.start
            }
        };
        self.progress = Some((tile, near.end));
        // The lines of half a tile all have the same neighbour tiles.
        while next < near.end && !cohort.input.is_stopped() {
            let (half, half_widths) =
                (Cell::number(cohort.center(next), layout.tile / 2.0), i64::from(layout.survey.half_widths_clear[1]));
            let high = Cell::new(half, layout.tile / 2.0).high();
            let lines = next..cohort.first_from(next + 1..near.end, high);
            let tiles = (half - half_widths) >> 1..((half + half_widths) >> 1) + 1;
            next = lines.end;
            self.add_half_tile(cohort, lines, Neighbours { half, tiles, is_sparse: false }, window, first_point);
        }
    }

    /// Adds the `lines` of one half tile. If its neighbours hold few points, the cells with a point are first noted, so
    /// that the work on the others can be skipped.
    fn add_half_tile<K: Kind>(
        &mut self,
        cohort: &Cohort<K>,
        lines: Range<usize>,
        neighbours: Neighbours,
        window: &mut Window,
        first_point: usize,
    ) {
        let (top, later) = (neighbours.tiles.end as f64 * cohort.layout.tile, &window.grid[first_point..]);
        let neighbours =
            Neighbours { is_sparse: later.get(FEW_POINTS).is_none_or(|&point| point >= top), ..neighbours };
        if neighbours.is_sparse {
            self.first_unnoted = self.first_unnoted.max(first_point);
            while let Some(&point) = window.grid.get(self.first_unnoted).filter(|&&point| point < top) {
                self.tiles.note_point(&cohort.layout, point);
                self.first_unnoted += 1;
            }
        }
        let mut cores = Cores::new(window, first_point, &cohort.layout, &neighbours, &mut self.runs);
        for start in lines.clone().step_by(MOST_LINES).take_while(|_| !cohort.input.is_stopped()) {
            let unmerged = self.multipoles.add_near_multipoles(
                cohort,
                start..lines.end.min(start + MOST_LINES),
                &mut self.tiles,
                &neighbours,
            );
            self.p2l.near_p2l(cohort, unmerged, &mut self.tiles, &neighbours, &mut cores);
        }
    }
}
