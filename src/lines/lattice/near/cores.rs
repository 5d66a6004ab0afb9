//! The pass `add_cores`: what is left of some lone lines goes to the points.

use std::ops::Range;

use super::sweeps::BATCH;
use crate::kernels::row::Row;
use crate::lanes::vectorised::{has_copies, vectorised};
use crate::lanes::{Pair, Vector};
use crate::lines::kinds::Kind;
use crate::lines::points::add_points;
use crate::lines::prepare::cohort::Cohort;
use crate::lines::routes;
use crate::lines::search::Ruler;
use crate::lines::tuning::ROWS;
use crate::lines::units::{Units, power_of_two};
use crate::lines::window::Window;

/// A line, and the cells of one level that it has left.
#[derive(Clone, Copy, Default)]
pub struct Core {
    position: usize,
    level: u32,
    cells: [i64; 2],
}

/// The points of a zone, and the cores that wait for them.
pub struct Cores<'a, 'b> {
    window: &'a mut Window<'b>,
    first_point: usize,
    /// Where the zone ends.
    top: f64,
    /// It is made when it is first needed.
    ruler: Option<Ruler>,
    waiting: &'a mut Vec<Core>,
}

impl<'a, 'b> Cores<'a, 'b> {
    /// `waiting` must have room for a batch.
    pub fn new(window: &'a mut Window<'b>, first_point: usize, top: f64, waiting: &'a mut Vec<Core>) -> Self {
        Self { window, first_point, top, ruler: None, waiting }
    }

    #[inline(always)]
    pub fn leave(&mut self, position: usize, level: u32, cells: Range<i64>) {
        debug_assert!(self.waiting.len() < BATCH);
        self.waiting.push(Core { position, level, cells: [cells.start, cells.end] });
    }

    #[inline(never)]
    pub fn add_cores<K: Kind>(&mut self, cohort: &Cohort<K>) {
        if self.waiting.is_empty() {
            return;
        }
        let (grid, start, top, window) = (self.window.grid, self.first_point, self.top, &mut *self.window);
        let ruler =
            &*self.ruler.get_or_insert_with(|| Ruler::new(grid, start..window.reaching(start..grid.len(), top)));
        let cores = &self.waiting[..];
        vectorised!(Single, |vector| add_all(vector, cohort, cores, ruler, window));
        self.waiting.clear();
    }
}

#[inline(always)]
fn add_all<K: Kind, V: Vector<Element = f64>>(
    vector: V,
    cohort: &Cohort<K>,
    cores: &[Core],
    ruler: &Ruler,
    window: &mut Window,
) {
    let (lines, units, may_break) = (cohort.view(), cohort.layout.units, cohort.has_broken_lines());
    let mut rows = [Row::default(); ROWS];
    let (mut centers, mut known) = ([None; ROWS], ((0, [0; 2]), 0..0));
    for some in cores.chunks(ROWS) {
        for ((&Core { position, .. }, row), own) in some.iter().zip(&mut rows).zip(&mut centers) {
            let ((center, line), is_whole) = (lines.get(position), !(may_break && cohort.is_broken(position)));
            *own = (is_whole && line.row(vector, cohort.accuracy, row)).then_some(center);
        }
        for ((&Core { position, level, cells }, row), center) in some.iter().zip(&rows).zip(centers) {
            if known.0 != (level, cells) {
                let width = cohort.layout.tile * power_of_two(-(level as i32));
                let start = ruler.reaching(window.grid, cells[0] as f64 * width);
                known = ((level, cells), start..ruler.reaching(window.grid, cells[1] as f64 * width));
            }
            let Some(center) = center else {
                add_any_core(cohort, position, window, known.1.clone());
                continue;
            };
            routes::note("row");
            let (pair, place) = (Pair(vector, vector), (center, units, known.1.clone()));
            match (has_copies(vector) && !row.has_mixing, row.pairs) {
                (true, 2) => add_row(pair, row, (2, false), place, window),
                (true, 3) => add_row(pair, row, (3, false), place, window),
                (true, 4) => add_row(pair, row, (4, false), place, window),
                (true, 5) => add_row(pair, row, (5, false), place, window),
                (_, pairs) => add_row(pair, row, (pairs, row.has_mixing), place, window),
            }
        }
    }
}

#[inline(always)]
fn add_row<V: Vector<Element = f64>>(
    vector: V,
    row: &Row,
    (pairs, has_mixing): (usize, bool),
    (center, units, points): (f64, Units, Range<usize>),
    window: &mut Window,
) {
    let (center, scale, unit) =
        (vector.splat(center), vector.splat(units.length * row.over_sigma), vector.splat(units.value));
    window.update_briefly(
        vector,
        points,
        #[inline(always)]
        |_, grid, sums| row.at((grid - center) * scale, pairs, has_mixing).mul_add(unit, sums),
    );
}

/// Adds a line at some points, by whatever formulas it needs there.
#[inline(never)]
fn add_any_core<K: Kind>(cohort: &Cohort<K>, position: usize, window: &mut Window, mut points: Range<usize>) {
    // The tile subtracts the pedestals of the other lines.
    let mut pedestal = 0.0;
    if cohort.is_broken(position) {
        points = window.within(points, [cohort.center(position); 2], cohort.cutoff(position));
        pedestal = cohort.pedestal(position);
    }
    if !points.is_empty() && !cohort.input.is_stopped() {
        routes::note("core");
        add_points(&cohort.located(position, pedestal), window, points);
    }
}
