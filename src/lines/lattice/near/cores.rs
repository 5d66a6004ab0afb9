//! The pass `add_cores`: what is left of some lone lines goes to the points.

use std::ops::Range;

use super::batch::{self, BATCH, Batch, Room, Scale, Share, ZONE_START};
use super::scatter::Zone;
use crate::kernels::fraction::{self, Form, with_form};
use crate::lanes::sets::{members, runs};
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Element, Hardware, Lanes, Pair, Vector};
use crate::lines::kinds::Kind;
use crate::lines::points::add_points;
use crate::lines::prepare::{cohort::Cohort, layout::Layout};
use crate::lines::routes;
use crate::lines::search::Ruler;
use crate::lines::units::power_of_two;
use crate::lines::window::Window;

/// Lines whose cores lie in the same two cells: the border between those, and their points.
pub struct Run {
    lines: u64,
    border: f64,
    points: Range<usize>,
}

/// The points of a zone.
pub struct Cores<'a, 'b> {
    window: &'a mut Window<'b>,
    first_point: usize,
    /// Where the zone ends.
    top: f64,
    /// It is made when it is first needed.
    ruler: Option<Ruler>,
    runs: &'a mut Vec<Run>,
}

impl<'a, 'b> Cores<'a, 'b> {
    /// `runs` must have room for a batch.
    pub fn new(window: &'a mut Window<'b>, first_point: usize, top: f64, runs: &'a mut Vec<Run>) -> Self {
        Self { window, first_point, top, ruler: None, runs }
    }

    #[inline(always)]
    fn between(&mut self, low: f64, high: f64) -> Range<usize> {
        let (grid, start, top, window) = (self.window.grid, self.first_point, self.top, &*self.window);
        let ruler = self.ruler.get_or_insert_with(|| Ruler::new(grid, start..window.reaching(start..grid.len(), top)));
        ruler.reaching(grid, low)..ruler.reaching(grid, high)
    }

    /// Adds some lines of a share at the points of the two cells of `level` around each. Runs also start at `breaks`.
    #[inline(never)]
    pub fn add_cores<T: Element>(
        &mut self,
        batch: &Batch,
        (lines, share): (u64, &Share),
        (level, breaks): (u32, u64),
        layout: &Layout,
        zone: &Zone,
        fractions: &mut Room<T>,
    ) {
        let (width, offsets) = (power_of_two(-(level as i32)), &mut [0.0; BATCH]);
        let (steps, own) = ([width, width / 2.0, batch::length(level)], &mut *offsets);
        let starts = breaks | vectorised!(Single, |vector| batch.locate(vector, steps, own));
        self.runs.clear();
        let (over_length, mut reaching) = (1.0 / steps[2], 0);
        for lines in runs(lines, starts) {
            let mark = batch.mark(lines) - offsets[lines.trailing_zeros() as usize % BATCH] * over_length;
            let (border, width) = ((mark - ZONE_START + zone.tiles.start as f64) * layout.tile, width * layout.tile);
            let points = self.between(border - width, border + width);
            if !points.is_empty() {
                reaching |= lines;
                self.runs.push(Run { lines, border, points });
            }
        }
        if reaching != 0 {
            routes::note("fraction");
            let Scale { length, value } = batch.expand_lines((reaching, share), share.choice.core, level, fractions);
            let form = Form { pairs: share.choice.core.pairs, has_mixing: share.has_mixing };
            let factors = [length * layout.units.length, value, layout.units.value];
            let (lines, runs, window) = ((&*fractions, &*offsets), &self.runs[..], &mut *self.window);
            vectorised!(Of<T>, |vector| with_form!(
                vector,
                form,
                [2, 3, 4, 5],
                add_runs(vector, lines, form, factors, runs, window)
            ));
        }
    }

    /// Adds any line at the points of some cells, by whatever formulas it needs there.
    #[inline(never)]
    pub fn add_core<K: Kind>(&mut self, cohort: &Cohort<K>, position: usize, level: u32, cells: Range<i64>) {
        let width = cohort.layout.tile * power_of_two(-(level as i32));
        let mut points = self.between(cells.start as f64 * width, cells.end as f64 * width);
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

/// The factors take the caller's lengths to those of the fractions, and their values to the cohort's and then the caller's.
#[inline(always)]
fn add_runs<V: Vector>(
    vector: V,
    (fractions, offsets): (&Room<V::Element>, &[f64; BATCH]),
    form: Form,
    [length, value, unit]: [f64; 3],
    runs: &[Run],
    window: &mut Window,
) {
    let pair = Pair(vector, vector);
    for &Run { lines, border, ref points } in runs {
        window.update(
            pair.widen(),
            points.clone(),
            #[inline(always)]
            |_, grid, sums| {
                let (from_border, mut sum) =
                    (grid.mul_add(grid.splat(length), grid.splat(-border * length)), pair.lit(0.0));
                for j in members(lines) {
                    // An offset is narrowed only once it is formed.
                    let delta = Pair::<V>::narrow(from_border - grid.splat(offsets[j % BATCH]));
                    sum = sum + fraction::value(fractions, j, form, delta);
                }
                (sum.widen() * grid.splat(value)).mul_add(grid.splat(unit), sums)
            },
        );
    }
}
