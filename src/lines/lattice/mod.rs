//! The lattice: nested cells at fixed places, each with a polynomial for the lines that are smooth on it.
//!
//! The cells of one width are the tiles. A tile's far lines are gathered on the way down to it, most of them in groups.
//! Its near lines are scattered into the cells inside it, most of them in clusters.

mod cell;
mod descent;
mod far;
mod near;
mod rims;
mod workspace;

use crate::error::Error;
use crate::lines::input::factors::tame_reach;
use crate::lines::kinds::Kind;
use crate::lines::memory::push;
use crate::lines::points::{GREATEST_OFFSET, add_extended};
use crate::lines::prepare::{cohort::Cohort, layout::Layout};
use crate::lines::routes;
use crate::lines::units::{exponent, power_above};
use crate::lines::window::Window;
use descent::Descent;
use far::bands::{Band, Ends, bands};
use far::cutoffs::Cutoffs;
use far::groups::Groups;
use near::tiles::Tiles;
pub use workspace::{Needs, Workspace};

/// The most bands in one descent.
const MOST_BANDS: usize = 16;
/// The most tilts that have groups.
const MOST_TILTS: usize = 9;

/// A cohort, ready to be added to any window.
pub struct Lattice<'a, K> {
    cohort: Cohort<'a, K>,
    bands: Vec<Band>,
    groups: Vec<Groups>,
    cutoffs: Cutoffs,
    /// The width of the widest cells.
    root: f64,
    /// How far beyond the first and the last centre doubles serve. The other points are remote.
    reach: Option<f64>,
}

fn reach(layout: &Layout, tame_reach: f64) -> Option<f64> {
    let ([first, last], reach) = (layout.survey.centers, GREATEST_OFFSET * layout.tile);
    let spare = if layout.survey.cutoffs[1] <= tame_reach { reach } else { tame_reach - (last - first) };
    // No core may go to a remote point.
    (spare > (layout.clearance + 2.0) * layout.tile).then_some(spare.min(reach))
}

/// The width of the widest cells, where the lines and the grid lie within `extent` of each other. Nothing is smooth on
/// a cell that is wider than a cutoff, or to which every line is near.
fn root(layout: &Layout, extent: f64) -> f64 {
    power_above(extent.min(layout.survey.cutoffs[1]).min(2.0 * GREATEST_OFFSET * layout.tile).max(layout.tile))
}

impl<'a, K: Kind> Lattice<'a, K> {
    /// `grid` must have a point.
    pub fn new(cohort: Cohort<'a, K>, grid: &[f64], threads: usize) -> Result<Self, Error> {
        let (layout, bands, mut groups) =
            (&cohort.layout, bands(&cohort.layout, &cohort.input.options, cohort.accuracy)?, Vec::<Groups>::new());
        let [first, last] = layout.survey.centers;
        let root = root(layout, grid[grid.len() - 1].max(last) - grid[0].min(first));

        let has_groups = |band: &&Band| band.is_long(layout.survey.cutoffs[0]) && layout.survey.extents[1].is_finite();
        for band in bands.iter().filter(has_groups) {
            let tilt = band.factor.tilt;
            if groups.len() < MOST_TILTS && groups.iter().all(|groups| groups.tilt != tilt) {
                push(&mut groups, Groups::build_groups(&cohort, tilt, grid, threads)?)?;
            }
        }
        let reach = reach(layout, tame_reach(cohort.input.options.wing));
        Ok(Self { cutoffs: Cutoffs::new(&cohort)?, cohort, bands, groups, root, reach })
    }

    pub fn needs(&self) -> Needs {
        let (layout, lines) = (&self.cohort.layout, self.cohort.len());
        let narrowest = self.bands.iter().map(Band::narrowest).fold(layout.tile, f64::min);
        Needs {
            depth: (exponent(root(layout, f64::INFINITY)) - exponent(narrowest)) as usize + 1,
            bands: self.bands.len().min(MOST_BANDS),
            seats: Tiles::seats(layout),
            lines,
            clustered: if K::WEIGHTS > 0 && self.cohort.accuracy.has_clusters(layout.survey.count) { lines } else { 0 },
            fringed: if self.bands.iter().all(|band| band.ends == Ends::Even) { 0 } else { lines },
            has_sweeps: K::has_sweeps(self.cohort.accuracy),
        }
    }

    pub fn add(&self, work: &mut Workspace, window: &mut Window) {
        let (cohort, survey) = (&self.cohort, &self.cohort.layout.survey);
        let reached = window.within(window.all(), survey.centers, survey.cutoffs[1]);
        let inside = match self.reach {
            Some(reach) => window.within(reached.clone(), survey.centers, reach),
            None => reached.end..reached.end,
        };
        for (number, bands) in self.bands.chunks(MOST_BANDS).enumerate() {
            let mut descent = Descent { cohort, bands, groups: &self.groups, has_near: number == 0, work, window };
            descent.through_roots(self.root, &self.cutoffs, inside.clone());
        }
        for remote in
            [reached.start..inside.start, inside.end..reached.end].into_iter().filter(|remote| !remote.is_empty())
        {
            for index in cohort.all().map(|position| cohort.members.index(position)) {
                add_extended::<K>(cohort.input, index, cohort.accuracy, window, remote.clone());
            }
            routes::note("remote");
            window.inspect(remote);
        }
    }
}
