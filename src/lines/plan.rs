//! A plan: the lines of one kind, sorted into cohorts and with all their memory, ready to be added.

use super::call::Call;
use super::input::KindName;
use super::kinds::{Collisional, Derivative, Kind, SpeedDependent, Voigt};
use super::lattice::{Lattice, Needs, Workspace};
use super::memory::reserve;
use super::prepare::members::Members;
use super::prepare::survey::Census;
use super::prepare::{Prepared, prepare};
use super::search::{bisect, resume};
use super::threads;
use super::window::Window;
use crate::error::Error;
use crate::lines::routes;

/// The [`Plan`] for any one kind of line.
pub enum AnyPlan<'a> {
    Voigt(Plan<'a, Voigt>),
    SpeedDependent(Plan<'a, SpeedDependent>),
    Collisional(Plan<'a, Collisional>),
    Derivative(Plan<'a, Derivative>),
}

impl<'a> AnyPlan<'a> {
    pub fn new(
        kind: KindName,
        call: &'a Call<'a>,
        census: &Census,
        grid: &[f64],
        threads: usize,
    ) -> Result<Self, Error> {
        match kind {
            KindName::Voigt => Plan::new(call, census, grid, threads).map(Self::Voigt),
            KindName::SpeedDependent => Plan::new(call, census, grid, threads).map(Self::SpeedDependent),
            KindName::Collisional => Plan::new(call, census, grid, threads).map(Self::Collisional),
            KindName::Derivative => Plan::new(call, census, grid, threads).map(Self::Derivative),
        }
    }

    pub fn add(&mut self, whole: &mut Window, threads: usize, inspects_all: bool) {
        match self {
            Self::Voigt(plan) => plan.add(whole, threads, inspects_all),
            Self::SpeedDependent(plan) => plan.add(whole, threads, inspects_all),
            Self::Collisional(plan) => plan.add(whole, threads, inspects_all),
            Self::Derivative(plan) => plan.add(whole, threads, inspects_all),
        }
    }
}

pub struct Plan<'a, K> {
    call: &'a Call<'a>,
    /// One for each cohort.
    lattices: Vec<Lattice<'a, K>>,
    /// The lines that are in no cohort, and are evaluated at each of their points.
    direct: Members,
    /// The least and the greatest centre, and the longest cutoff.
    centers: [f64; 2],
    cutoff: f64,
    /// The size of a workspace. Each helper thread makes its own.
    needs: Needs,
    /// The calling thread's workspace, unless there is no lattice to need one.
    workspace: Option<Workspace>,
}

impl<'a, K: Kind> Plan<'a, K> {
    /// Takes all the memory that the calling thread needs to add the lines. `grid` must have a point.
    #[inline(never)]
    fn new(call: &'a Call<'a>, census: &Census, grid: &[f64], threads: usize) -> Result<Self, Error> {
        let Prepared { cohorts, direct } = prepare::<K>(call, census, [grid[0], grid[grid.len() - 1]], threads)?;
        let mut lattices = reserve(cohorts.len())?;
        for cohort in cohorts {
            lattices.push(Lattice::new(cohort, grid, threads)?);
        }
        let needs = lattices.iter().map(Lattice::needs).fold(Needs::default(), Needs::join);
        let workspace = if lattices.is_empty() { None } else { Some(Workspace::new(&needs, call.accuracy)?) };
        let &Census { centers, greatest_cutoff: cutoff, .. } = census;
        Ok(Self { call, lattices, direct, centers, cutoff, needs, workspace })
    }

    /// Adds the lines to `whole`, which is cut into slices for the threads. This cannot fail, and may be called only
    /// once. With `inspects_all`, every sum is [inspected](Window::inspect), and not only those that the lines reach.
    #[inline(never)]
    fn add(&mut self, whole: &mut Window, threads: usize, inspects_all: bool) {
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
        let (input, longest, grid) = (self.call.input, self.cutoff, window.grid);
        let center = |position: usize| input.lines[self.direct.index(position)].center;
        let first = bisect(0..self.direct.len(), |position| grid[0] - center(position) > longest);
        let lines =
            (first..self.direct.len()).take_while(|&position| center(position) - grid[grid.len() - 1] <= longest);
        // `reached` holds the points within the cutoff of the line in hand, and so slides along the grid. `touched` holds
        // the points that have been added to and not yet inspected.
        let (mut reached, mut touched) = (0..0, 0..0);
        for position in lines.take_while(|_| !input.is_stopped()) {
            routes::note("direct");
            let (index, center) = (self.direct.index(position), center(position));
            let cutoff = input.cutoff(index);
            reached.start = resume(0..grid.len(), reached.start, |j| center - grid[j] > cutoff);
            reached.end = resume(reached.start..grid.len(), reached.end, |j| grid[j] - center <= cutoff);
            self.call.add_direct::<K>(index, window, reached.clone());
            touched = window.extend_or_inspect(touched, reached.clone());
        }
        window.inspect(touched);
    }
}
