//! The pass `near_p2l`: an unmerged line, which is a near line in no multipole, is evaluated at the nodes of the cells
//! on which it is smooth. Its core is evaluated at the points.
//!
//! Voigt lines at up to 6 digits are [swept](super::sweeps), many at a time. Any other line is
//! [scattered](super::scatter) on its own.

use std::ops::Range;

use super::batch::{BATCH, Batch};
use super::cores::Cores;
use super::scatter::Neighbours;
use super::selection::select_lines;
use super::sweeps::Sweeps;
use super::tiles::Tiles;
use crate::error::Error;
use crate::kernels::tables::poles::{DOUBLE, SINGLE};
use crate::kernels::tier::FEWEST_DIGITS;
use crate::lanes::sets::members;
use crate::lanes::vectorised::vectorised;
use crate::lanes::{backend, greater};
use crate::lines::kinds::{Kind, Series};
use crate::lines::memory::zeroed;
use crate::lines::prepare::cohort::Cohort;
use crate::lines::routes;
use crate::lines::tuning::STEPS_PER_CELL;
use crate::lines::units::{exponent, power_of_two};

pub struct NearP2l {
    /// `None` if no line of this kind is swept at these digits.
    sweeper: Option<Sweeper>,
}

/// Room to sweep one batch.
struct Sweeper {
    batch: Box<Batch>,
    single: Sweeps<f32>,
    double: Sweeps<f64>,
}

impl NearP2l {
    pub fn new(has_sweeps: bool) -> Result<Self, Error> {
        let sweeper = || Ok(Sweeper { batch: zeroed()?, single: Sweeps::new()?, double: Sweeps::new()? });
        Ok(Self { sweeper: has_sweeps.then(sweeper).transpose()? })
    }

    /// Adds the lines at `positions`, each by the quickest way that can take it.
    #[inline(never)]
    pub fn near_p2l<K: Kind>(
        &mut self,
        cohort: &Cohort<K>,
        positions: &[usize],
        tiles: &mut Tiles,
        neighbours: &Neighbours,
        cores: &mut Cores,
    ) {
        for positions in positions.chunks(BATCH).take_while(|_| !cohort.input.is_stopped()) {
            routes::note("near P2L");
            let mut left = u64::MAX >> (BATCH - positions.len());
            if let Some(sweeper) = self.sweeper.as_mut().filter(|_| K::HAS_FRACTIONS) {
                left ^= sweeper.sweep(cohort, positions, tiles, neighbours, cores);
            }
            for position in members(left).map(|j| positions[j]) {
                routes::note("scatter");
                let (level, cells) = match cohort.is_broken(position) {
                    true => (0, neighbours.tiles.clone()),
                    false => scatter_line(cohort, position, tiles, neighbours),
                };
                if !cells.is_empty() {
                    cores.add_core(cohort, position, level, cells);
                }
            }
        }
    }
}

impl Sweeper {
    /// Sweeps the lines of one batch that single lanes can take, and then those that double lanes can. It returns both.
    #[inline(always)]
    fn sweep<K: Kind>(
        &mut self,
        cohort: &Cohort<K>,
        positions: &[usize],
        tiles: &mut Tiles,
        neighbours: &Neighbours,
        cores: &mut Cores,
    ) -> u64 {
        let (batch, depth, tier) = (&mut *self.batch, cohort.layout.depth, cohort.accuracy.digits - FEWEST_DIGITS);
        let (offered, mut swept) = (batch.read_lines(cohort, positions, neighbours), 0);
        // The bound on rounding in single lanes counts on a fused multiply-add.
        if let Some(limits) = SINGLE.get(tier).filter(|_| backend::fuses())
            && let Some(selection) = select_lines(batch, offered, limits, depth, STEPS_PER_CELL[0])
        {
            self.single.sweep_lines(batch, &selection, tiles, neighbours, cores);
            swept = selection.lines;
        }
        if offered != swept
            && let Some(selection) = select_lines(batch, offered ^ swept, &DOUBLE[tier], depth, STEPS_PER_CELL[1])
        {
            self.double.sweep_lines(batch, &selection, tiles, neighbours, cores);
            swept |= selection.lines;
        }
        swept
    }
}

/// Adds one line to its cells, with the series at their nodes. It returns the line's last level, and the cells of that
/// level that hold its core.
#[inline(always)]
fn scatter_line<K: Kind>(
    cohort: &Cohort<K>,
    position: usize,
    tiles: &mut Tiles,
    neighbours: &Neighbours,
) -> (u32, Range<i64>) {
    vectorised!(Register, |vector| {
        let (lines, accuracy, layout) = (cohort.view(), cohort.accuracy, &cohort.layout);
        lines.look_ahead(position, true);
        let (center, line) = lines.get(position);
        let geometry = line.geometry(f64::INFINITY, accuracy);
        let finest = (-exponent(geometry.finest)).max(0) as u32;
        let (last, is_smooth) = (finest.min(layout.depth), geometry.is_smooth & (finest <= layout.depth));
        // No node has a smaller |δ + iγ| than this.
        let nearest = greater(geometry.core, geometry.width);
        let (sigma2, nearest2) = (geometry.sigma * geometry.sigma, nearest * nearest);
        let wing = line.wing(Series { terms: accuracy.terms(sigma2, nearest2), has_mixing: layout.survey.has_mixing });
        let cells = tiles.cells(*tiles.order, neighbours, last).scatter(
            vector,
            neighbours,
            (center * lines.length(), last, is_smooth),
            #[inline(always)]
            |width| line.near_offsets(&geometry, width),
            #[inline(always)]
            |level, delta, sum| {
                // The square of the least distance from the line to this cell, which decides the terms. A cell is half
                // its width away, except on the last level of a line that has no core.
                let apart2 = if is_smooth && level == last { 0.0 } else { power_of_two(-2 - 2 * level as i32) };
                wing(delta, accuracy.terms(sigma2, greater(apart2, nearest2)), sum)
            },
        );
        (last, cells)
    })
}
