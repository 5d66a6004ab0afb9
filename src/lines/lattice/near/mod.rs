//! The pass `add_near`: the lines that are near a tile, in clusters or one by one.

mod batch;
mod bins;
mod classes;
pub mod clusters;
mod cores;
pub mod lone;
mod scatter;
mod stencils;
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
use bins::MOST_LINES;
use clusters::Clusters;
use cores::{Cores, Run};
use lone::Lone;
use scatter::Zone;
use tiles::Tiles;

pub struct Near {
    pub tiles: Tiles,
    clusters: Clusters,
    lone: Lone,
    runs: Vec<Run>,
    /// The last tile met, and the first line that has not been added.
    progress: Option<(i64, usize)>,
    /// The first point that has not been marked.
    unmarked: usize,
}

impl Near {
    pub fn new(tiles: Tiles, clusters: Clusters, lone: Lone) -> Result<Self, Error> {
        Ok(Self { tiles, clusters, lone, runs: reserve(batch::BATCH)?, progress: None, unmarked: 0 })
    }

    /// Starts on another cohort, or another window.
    pub fn restart(&mut self) {
        self.progress = None;
    }

    /// Adds those of a tile's `near` lines that an earlier tile has not, to this tile and the later ones.
    /// `first_point` is the tile's first.
    pub fn add_near<K: Kind>(
        &mut self,
        cohort: &Cohort<K>,
        tile: i64,
        near: Range<usize>,
        window: &mut Window,
        first_point: usize,
    ) {
        let layout = &cohort.layout;
        let mut next = match self.progress {
            Some((last, next)) if last < tile => next.max(near.start),
            _ => {
                self.tiles.restart(layout);
                self.unmarked = 0;
                near.start
            }
        };
        self.progress = Some((tile, near.end));
        // The lines of half a tile are all near the same tiles.
        while next < near.end && !cohort.input.is_stopped() {
            let (half, clearance) =
                (Cell::number(cohort.center(next), layout.tile / 2.0), i64::from(layout.survey.clearances[1]));
            let high = Cell::new(half, layout.tile / 2.0).high();
            let lines = next..cohort.reaching(next + 1..near.end, high);
            let tiles = (half - clearance) >> 1..((half + clearance) >> 1) + 1;
            next = lines.end;
            self.add_half_tile(cohort, lines, Zone { half, tiles, is_marked: false }, window, first_point);
        }
    }

    fn add_half_tile<K: Kind>(
        &mut self,
        cohort: &Cohort<K>,
        lines: Range<usize>,
        zone: Zone,
        window: &mut Window,
        first_point: usize,
    ) {
        let (top, later) = (zone.tiles.end as f64 * cohort.layout.tile, &window.grid[first_point..]);
        let zone = Zone { is_marked: later.get(FEW_POINTS).is_none_or(|&point| point >= top), ..zone };
        if zone.is_marked {
            self.unmarked = self.unmarked.max(first_point);
            while let Some(&point) = window.grid.get(self.unmarked).filter(|&&point| point < top) {
                self.tiles.mark(&cohort.layout, point);
                self.unmarked += 1;
            }
        }
        let mut cores = Cores::new(window, first_point, top, &mut self.runs);
        for start in lines.clone().step_by(MOST_LINES).take_while(|_| !cohort.input.is_stopped()) {
            let lone =
                self.clusters.add_clusters(cohort, start..lines.end.min(start + MOST_LINES), &mut self.tiles, &zone);
            self.lone.add_lone(cohort, lone, &mut self.tiles, &zone, &mut cores);
        }
    }
}
