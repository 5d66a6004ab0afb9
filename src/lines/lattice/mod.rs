//! The lattice: nested cells at fixed places on the axis, each with a polynomial for the lines that are smooth on it.
//!
//! The cells of one chosen width are the *tiles*, and they divide the work in two.
//!
//! - [`descent`] goes down from the widest cells to the tiles. On the way it adds the [`far`] lines, most of them
//!   through far multipoles, and the [`edges`] of the lines that end inside a cell.
//! - At each tile, [`near`] adds the remaining lines to the narrower cells inside the tile, and evaluates those cells
//!   at the grid points.

mod cell;
mod descent;
mod edges;
mod far;
mod near;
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
use far::cutoffs::Cutoffs;
use far::multipoles::FarMultipoles;
use far::segments::{Ends, Segment, segments};
use near::tiles::Tiles;
pub use workspace::{Needs, Workspace};

/// The most segments that one descent takes. A χ with more takes several descents.
const MOST_SEGMENTS: usize = 16;
/// The most trees of far multipoles. Each tilt of χ needs its own tree, and lines under any further tilt go unmerged.
const MOST_TILTS: usize = 9;

/// A cohort, ready to be added to any window.
pub struct Lattice<'a, K> {
    cohort: Cohort<'a, K>,
    segments: Vec<Segment>,
    /// A tree for each tilt of χ.
    multipoles: Vec<FarMultipoles>,
    cutoffs: Cutoffs,
    /// The width of the widest cells.
    root: f64,
    /// How far below the first centre and above the last the lattice serves, or `None` if it serves nowhere. The points
    /// beyond are remote, and take each line in extended numbers.
    reach: Option<f64>,
}

/// The [`Lattice::reach`] of a cohort. It ends where an offset is too great for doubles, or where χ is wild for any
/// line.
fn reach(layout: &Layout, tame_reach: f64) -> Option<f64> {
    let ([first, last], reach) = (layout.survey.centers, GREATEST_OFFSET * layout.tile);
    let spare = if layout.survey.cutoffs[1] <= tame_reach { reach } else { tame_reach - (last - first) };
    // The neighbour tiles of every line must be within the reach, since cores are added to all their points.
    (spare > (layout.clearance + 2.0) * layout.tile).then_some(spare.min(reach))
}

/// The width of the cells at which the descent starts, where the lines and the grid together span `extent`.
///
/// The descent must have no line to add to the parent of such a cell. Otherwise a wider grid would start from that
/// parent, and give other bits. It adds a line to no cell that is wider than the cutoff, or that the line is near.
fn root(layout: &Layout, extent: f64) -> f64 {
    // `extent` is a rounded difference, and the true one may be just beyond a power of two.
    let widest = extent.next_up().min(layout.survey.cutoffs[1]).min(2.0 * GREATEST_OFFSET * layout.tile);
    power_above(widest.max(layout.tile))
}

impl<'a, K: Kind> Lattice<'a, K> {
    /// Finds the segments, and builds the far multipoles that `grid` can use. `grid` must have a point.
    pub fn new(cohort: Cohort<'a, K>, grid: &[f64], threads: usize) -> Result<Self, Error> {
        let (layout, segments, mut multipoles) = (
            &cohort.layout,
            segments(&cohort.layout, &cohort.input.options, cohort.accuracy)?,
            Vec::<FarMultipoles>::new(),
        );
        let [first, last] = layout.survey.centers;
        let root = root(layout, grid[grid.len() - 1].max(last) - grid[0].min(first));

        let has_far_multipoles =
            |segment: &&Segment| segment.is_long(layout.survey.cutoffs[0]) && layout.survey.extents[1].is_finite();
        for segment in segments.iter().filter(has_far_multipoles) {
            let tilt = segment.factor.tilt;
            if multipoles.len() < MOST_TILTS && multipoles.iter().all(|multipoles| multipoles.tilt != tilt) {
                push(&mut multipoles, FarMultipoles::build_far_multipoles(&cohort, tilt, grid, threads)?)?;
            }
        }
        let reach = reach(layout, tame_reach(cohort.input.options.wing));
        Ok(Self { cutoffs: Cutoffs::new(&cohort)?, cohort, segments, multipoles, root, reach })
    }

    /// The size of the workspace that [`Lattice::add`] needs.
    pub fn needs(&self) -> Needs {
        let (layout, lines) = (&self.cohort.layout, self.cohort.len());
        let narrowest = self.segments.iter().map(Segment::narrowest).fold(layout.tile, f64::min);
        Needs {
            depth: (exponent(root(layout, f64::INFINITY)) - exponent(narrowest)) as usize + 1,
            segments: self.segments.len().min(MOST_SEGMENTS),
            slots: Tiles::slots(layout),
            lines,
            with_near_multipoles: if K::MOMENTS.is_some()
                && self.cohort.accuracy.has_near_multipoles(layout.survey.count)
            {
                lines
            } else {
                0
            },
            with_unsorted_edges: if self.segments.iter().all(|segment| segment.ends == Ends::Even) { 0 } else { lines },
            has_sweeps: K::has_sweeps(self.cohort.accuracy),
        }
    }

    /// Adds the cohort at each point of `window`.
    pub fn add(&self, work: &mut Workspace, window: &mut Window) {
        let (cohort, survey) = (&self.cohort, &self.cohort.layout.survey);
        let reached = window.within(window.all(), survey.centers, survey.cutoffs[1]);
        let inside = match self.reach {
            Some(reach) => window.within(reached.clone(), survey.centers, reach),
            None => reached.end..reached.end,
        };
        for (number, segments) in self.segments.chunks(MOST_SEGMENTS).enumerate() {
            let mut descent =
                Descent { cohort, segments, multipoles: &self.multipoles, has_near: number == 0, work, window };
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

#[cfg(test)]
mod tests {
    use super::cell::Cell;
    use super::*;
    use crate::lines::testing::{input, scattered, with_cohort};

    /// The point is so close to zero that its distance from the line rounds to the line's own centre.
    #[test]
    fn no_line_is_far_from_the_parent_of_a_root() {
        with_cohort(&input(&scattered(5, 9, [0.0, 1.0]), 1e9), 4, |cohort| {
            for center in [16384f64.next_down(), 16384.0, 16384f64.next_up()] {
                let point = -1e-13;
                let width = 2.0 * root(&cohort.layout, center - point);
                let parent = Cell::new(Cell::number(point, width), width);
                assert!(center < parent.high() + cohort.layout.clearance * width);
            }
        });
    }
}
