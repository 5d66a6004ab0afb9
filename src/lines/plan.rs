//! The lines of one kind, ready to be added.

use super::call::Call;
use super::kinds::Kind;
use super::lattice::{Lattice, Needs, Workspace};
use super::memory::reserve;
use super::prepare::members::Members;
use super::prepare::survey::Census;
use super::prepare::{Prepared, prepare};
use super::search::{bisect, gallop};
use super::threads;
use super::window::Window;
use crate::error::Error;
use crate::lines::routes;

pub struct Plan<'a, K> {
    call: &'a Call<'a>,
    lattices: Vec<Lattice<'a, K>>,
    direct: Members,
    /// The centres lie between these, and no cutoff is longer than this.
    centers: [f64; 2],
    cutoff: f64,
    needs: Needs,
    /// The calling thread's, if there is a lattice.
    workspace: Option<Workspace>,
}

impl<'a, K: Kind> Plan<'a, K> {
    /// All the memory that adding the lines needs is taken here. `None` if there are none.
    pub fn new(
        call: &'a Call<'a>,
        census: Option<Census>,
        grid: &[f64],
        threads: usize,
    ) -> Result<Option<Self>, Error> {
        let census = census.filter(|census| census.lattice.count + census.direct > 0);
        let (Some(census), Some(&first), Some(&last)) = (census, grid.first(), grid.last()) else { return Ok(None) };
        let Prepared { cohorts, direct } = prepare::<K>(call, &census, [first, last], threads)?;
        let mut lattices = reserve(cohorts.len())?;
        for cohort in cohorts {
            lattices.push(Lattice::new(cohort, grid, threads)?);
        }
        let needs = lattices.iter().map(Lattice::needs).fold(Needs::default(), Needs::join);
        let workspace = if lattices.is_empty() { None } else { Some(Workspace::new(&needs, call.accuracy)?) };
        let Census { centers, greatest_cutoff: cutoff, .. } = census;
        Ok(Some(Self { call, lattices, direct, centers, cutoff, needs, workspace }))
    }

    /// Adds the lines to `whole`, a slice to a thread. With `inspects_all` that inspects every sum, and not only those it adds to.
    pub fn add(mut self, whole: &mut Window, threads: usize, inspects_all: bool) {
        let (reached, mut own) = (whole.within(whole.all(), self.centers, self.cutoff), self.workspace.take());
        let has_lattices = own.is_some();
        let new_workspace =
            || if has_lattices { Workspace::new(&self.needs, self.call.accuracy).ok().map(Some) } else { Some(None) };
        let size = threads::slice_size(reached.len(), threads);
        whole.in_slices(reached, size, threads, inspects_all, &mut own, new_workspace, |workspace, slice| {
            if let Some(workspace) = workspace {
                self.lattices.iter().for_each(|lattice| lattice.add(workspace, slice));
            }
            self.add_direct_lines(slice);
        });
    }

    fn add_direct_lines(&self, window: &mut Window) {
        let (input, cutoff, grid) = (self.call.input, self.cutoff, window.grid);
        let center = |position: usize| input.lines[self.direct.index(position)].center;
        let first = bisect(0..self.direct.len(), |position| grid[0] - center(position) > cutoff);
        let lines =
            (first..self.direct.len()).take_while(|&position| center(position) - grid[grid.len() - 1] <= cutoff);
        // The points within the longest cutoff of each line, and a run of points that have been added to.
        let (mut points, mut touched) = (0..0, 0..0);
        for position in lines.take_while(|_| !input.is_stopped()) {
            routes::note("direct");
            let center = center(position);
            points.start = gallop(points.start..grid.len(), |j| center - grid[j] > cutoff);
            points.end = gallop(points.start.max(points.end)..grid.len(), |j| grid[j] - center <= cutoff);
            let own = self.call.add_direct::<K>(self.direct.index(position), window, points.clone());
            touched = window.extend_or_inspect(touched, own);
        }
        window.inspect(touched);
    }
}
