//! The pass `add_cores`: an unmerged line is evaluated at each point of the cells that hold its core (P2P).

use std::ops::Range;

use super::batch::{BATCH, Batch, Steps};
use super::fractions::{self, Fractions, Scale, expand_lines};
use super::scatter::Neighbours;
use super::selection::Selection;
use crate::kernels::fraction::{self, Form, with_form};
use crate::lanes::sets::{members, runs};
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Element, Hardware, Lanes, Pair, Vector};
use crate::lines::kinds::Kind;
use crate::lines::points::add_points;
use crate::lines::prepare::{cohort::Cohort, layout::Layout};
use crate::lines::routes;
use crate::lines::search::Ruler;
use crate::lines::units::{Units, power_of_two};
use crate::lines::window::Window;

/// Consecutive lines of a batch whose cores lie in the same two cells.
pub struct Run {
    lines: u64,
    /// Where the two cells meet, in the caller's units.
    border: f64,
    points: Range<usize>,
}

/// The points to which the cores of one half tile are added.
pub struct Cores<'a, 'b> {
    window: &'a mut Window<'b>,
    /// The first point that any of the cores can reach.
    first_point: usize,
    layout: &'a Layout,
    /// The numbers of the neighbour tiles.
    tiles: Range<i64>,
    /// For searches among the points of those tiles. It is made when it is first needed.
    ruler: Option<Ruler>,
    runs: &'a mut Vec<Run>,
}

impl<'a, 'b> Cores<'a, 'b> {
    /// `runs` must have room for a whole batch, so that it never allocates.
    pub fn new(
        window: &'a mut Window<'b>,
        first_point: usize,
        layout: &'a Layout,
        neighbours: &Neighbours,
        runs: &'a mut Vec<Run>,
    ) -> Self {
        Self { window, first_point, layout, tiles: neighbours.tiles.clone(), ruler: None, runs }
    }

    /// The points from `low` up to `high`, without that end. The result is a valid range even if the grid does not ascend.
    #[inline(always)]
    fn between(&mut self, low: f64, high: f64) -> Range<usize> {
        let (window, grid, start) = (&*self.window, self.window.grid, self.first_point);
        let top = self.tiles.end as f64 * self.layout.tile;
        let ruler =
            self.ruler.get_or_insert_with(|| Ruler::new(grid, start..window.first_from(start..grid.len(), top)));
        let first = ruler.first_from(grid, low);
        first..ruler.first_from(grid, high).max(first)
    }

    /// Adds each of `lines`, as a fraction, at the points of the two cells of `level` around its centre.
    /// `fractions` is room to work in.
    #[inline(never)]
    pub fn add_cores<T: Element>(
        &mut self,
        batch: &Batch,
        selection: &Selection,
        lines: u64,
        level: u32,
        fractions: &mut Fractions<T>,
    ) {
        let offsets = &mut [0.0; BATCH];
        let with_points = self.find_runs(batch, lines, selection.breaks, level, offsets);
        if with_points == 0 {
            return;
        }
        routes::note("fraction");
        let poles = selection.choice.core;
        let scale = expand_lines(batch, selection, with_points, poles, level, fractions);
        let form = Form { pairs: poles.pairs, has_mixing: selection.has_mixing };
        let cores = Expanded { fractions, offsets, scale, units: self.layout.units };
        let (runs, window) = (&self.runs[..], &mut *self.window);
        vectorised!(Of<T>, |vector| with_form!(vector, form, [2, 3, 4, 5], cores.add_runs(vector, form, runs, window)));
    }

    /// Lists the runs of `lines` whose two cells hold a point, and returns the lines of those runs. `offsets` receives
    /// the offset of each centre from the border between its two cells, in the lengths of the fractions.
    #[inline(always)]
    fn find_runs(&mut self, batch: &Batch, lines: u64, breaks: u64, level: u32, offsets: &mut [f64; BATCH]) -> u64 {
        let (width, length, tile) = (power_of_two(-(level as i32)), fractions::length(level), self.layout.tile);
        // These steps have the borders of the cells in their middles.
        let (steps, own) = (Steps { width, lead: width / 2.0 }, &mut *offsets);
        let starts = breaks | vectorised!(Register, |vector| batch.locate(vector, steps, length, own));
        let (over_length, mut with_points) = (1.0 / length, 0);
        self.runs.clear();
        for lines in runs(lines, starts) {
            let offset = offsets[lines.trailing_zeros() as usize % BATCH] * over_length;
            let border = (batch.distance_along(lines) - offset + self.tiles.start as f64) * tile;
            let points = self.between(border - width * tile, border + width * tile);
            if !points.is_empty() {
                with_points |= lines;
                self.runs.push(Run { lines, border, points });
            }
        }
        with_points
    }

    /// Adds one line of any kind at the points of some `cells` of `level`, by whatever formulas it needs there.
    #[inline(never)]
    pub fn add_core<K: Kind>(&mut self, cohort: &Cohort<K>, position: usize, level: u32, cells: Range<i64>) {
        let width = cohort.layout.tile * power_of_two(-(level as i32));
        let mut points = self.between(cells.start as f64 * width, cells.end as f64 * width);
        // An unbroken line reaches every point of its neighbour tiles, and each tile subtracts those pedestals at once.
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

/// The cores of a batch as fractions.
#[derive(Clone, Copy)]
struct Expanded<'a, T> {
    fractions: &'a Fractions<T>,
    /// As [`Cores::find_runs`] writes them.
    offsets: &'a [f64; BATCH],
    scale: Scale,
    /// The cohort's units.
    units: Units,
}

impl<T: Element> Expanded<'_, T> {
    #[inline(always)]
    fn add_runs<V: Vector<Element = T>>(self, vector: V, form: Form, runs: &[Run], window: &mut Window) {
        let (pair, length) = (Pair(vector, vector), self.scale.length * self.units.length);
        for &Run { lines, border, ref points } in runs {
            window.update(
                pair.widen(),
                points.clone(),
                #[inline(always)]
                |_, grid, sums| {
                    let from_border = grid.mul_add(grid.splat(length), grid.splat(-border * length));
                    let mut sum = pair.lit(0.0);
                    for j in members(lines) {
                        // The offset is formed in double precision, so narrowing it loses only a part of its own size.
                        let delta = Pair::<V>::narrow(from_border - grid.splat(self.offsets[j % BATCH]));
                        sum = sum + fraction::value(self.fractions, j, form, delta);
                    }
                    // The product of the two factors might not fit in a double.
                    (sum.widen() * grid.splat(self.scale.value)).mul_add(grid.splat(self.units.value), sums)
                },
            );
        }
    }
}
