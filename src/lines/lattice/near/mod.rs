//! The pass `add_near`: the lines that are near a tile, in clusters or one by one.

mod bins;
mod classes;
pub mod clusters;
mod scatter;
mod stencils;
pub mod tiles;

use std::ops::Range;

use super::cell::Cell;
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Pair, Vector, greater};
use crate::lines::kinds::{Kind, Series};
use crate::lines::points::add_points;
use crate::lines::prepare::cohort::Cohort;
use crate::lines::routes;
use crate::lines::search::gallop;
use crate::lines::units::{exponent, power_of_two};
use crate::lines::window::Window;
use bins::MOST_LINES;
use clusters::Clusters;
use scatter::{Cells, Source, Zone};
use tiles::Tiles;

/// A zone with at most this many points marks them, to skip cells.
const FEW_POINTS: usize = 32;

pub struct Near {
    pub tiles: Tiles,
    pub clusters: Clusters,
    /// The last tile met, and the first line that has not been added.
    progress: Option<(i64, usize)>,
    /// The first point that has not been marked.
    unmarked: usize,
}

impl Near {
    pub fn new(tiles: Tiles, clusters: Clusters) -> Self {
        Self { tiles, clusters, progress: None, unmarked: 0 }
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
                self.tiles.clear(layout);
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
            let tiles = tile.max((half - clearance) >> 1)..((half + clearance) >> 1) + 1;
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
        let mut cores = Cores { window, top, first_point, points: None };
        for start in lines.clone().step_by(MOST_LINES).take_while(|_| !cohort.input.is_stopped()) {
            let lone =
                self.clusters.add_clusters(cohort, start..lines.end.min(start + MOST_LINES), &mut self.tiles, &zone);
            if !lone.is_empty() {
                routes::note("lone");
                add_lone(cohort, lone, &mut self.tiles, &zone, &mut cores);
            }
        }
    }
}

/// The points of a zone, for the lines that go to some of them.
struct Cores<'a, 'b> {
    window: &'a mut Window<'b>,
    first_point: usize,
    /// Where the zone ends.
    top: f64,
    /// They are found when they are first needed.
    points: Option<Range<usize>>,
}

impl Cores<'_, '_> {
    /// Adds a line at the points of some cells of one level.
    #[inline(never)]
    fn add_core<K: Kind>(&mut self, cohort: &Cohort<K>, position: usize, level: u32, cells: Range<i64>) {
        let (grid, start, top) = (self.window.grid, self.first_point, self.top);
        let points = self.points.get_or_insert_with(|| start..gallop(start..grid.len(), |j| grid[j] < top)).clone();
        let [low, high] =
            [cells.start, cells.end].map(|number| number as f64 * (cohort.layout.tile * power_of_two(-(level as i32))));
        let start = self.window.reaching(points.clone(), low);
        let mut points = start..self.window.reaching(start..points.end, high);
        // The tile subtracts the pedestals of the other lines.
        let mut pedestal = 0.0;
        if cohort.is_broken(position) {
            points = self.window.within(points, [cohort.center(position); 2], cohort.cutoff(position));
            pedestal = cohort.pedestal(position);
        }
        if !points.is_empty() && !cohort.input.is_stopped() {
            routes::note("core");
            add_points(&cohort.located(position, pedestal), self.window, points);
        }
    }
}

/// The pass `add_lone`: each line goes to the cells on which it is smooth, and its core to the points.
fn add_lone<K: Kind>(cohort: &Cohort<K>, positions: &[usize], tiles: &mut Tiles, zone: &Zone, cores: &mut Cores) {
    #[inline(always)]
    fn each<K: Kind, V: Vector<Element = f64>>(
        vector: V,
        cohort: &Cohort<K>,
        positions: &[usize],
        (mut cells, has_plain): (Cells, bool),
        zone: &Zone,
        cores: &mut Cores,
    ) {
        let (lines, accuracy, depth, may_break) =
            (cohort.view(), cohort.accuracy, cohort.layout.depth, cohort.has_broken_lines());
        let has_mixing = cohort.layout.survey.has_mixing;
        for &position in positions {
            if may_break && cohort.is_broken(position) {
                cores.add_core(cohort, position, 0, zone.tiles.clone());
                continue;
            }
            lines.look_ahead(position, true);
            let (center, line) = lines.get(position);
            let outline = line.outline(f64::INFINITY, accuracy);
            let finest = (-exponent(outline.finest)).max(0) as u32;
            let (last, is_smooth) = (finest.min(depth), outline.is_smooth && finest <= depth);
            let plain = if has_plain { (-2 - exponent(outline.core)).max(0) as u32 } else { 0 };
            let nearest = greater(outline.core, outline.width);
            let (sigma2, nearest2) = (outline.sigma * outline.sigma, nearest * nearest);
            let wing = line.wing(Series { terms: accuracy.terms(sigma2, nearest2), has_mixing });
            let left = cells.scatter(
                vector,
                zone,
                Source { center: center * lines.length(), plain, last, is_smooth },
                #[inline(always)]
                |width| line.near_zone(&outline, width),
                #[inline(always)]
                |level, delta, sum| {
                    // A cell is half its width away, unless the line is smooth on every such cell.
                    let apart2 = if is_smooth && level == last { 0.0 } else { power_of_two(-2 - 2 * level as i32) };
                    wing(delta, accuracy.terms(sigma2, greater(apart2, nearest2)), sum)
                },
            );
            if !left.is_empty() {
                cores.add_core(cohort, position, last, left);
            }
        }
    }
    // Plain levels are only a shortcut, so just the usual order has the code for them.
    let own = (&mut *tiles, &mut *cores);
    let is_done = K::WEIGHTS > 0
        && vectorised!(Narrow, |vector| {
            let ((tiles, cores), long) = (own, Pair(vector, vector));
            let Some(order) = tiles.order.fixed::<16, _>(vector) else { return false };
            // A line with several weights leaves no room for four registers of each value.
            match K::WEIGHTS == 1 || vector.registers() == 1 {
                true => each(long, cohort, positions, (tiles.cells(order), true), zone, cores),
                false => each(vector, cohort, positions, (tiles.cells(order), true), zone, cores),
            }
            true
        });
    if !is_done {
        vectorised!(Wide, |vector| each(vector, cohort, positions, (tiles.cells(*tiles.order), false), zone, cores));
    }
}
