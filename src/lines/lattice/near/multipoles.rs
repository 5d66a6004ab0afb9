//! The pass `add_near_multipoles`: near lines that share a narrow cell and have nearly the same widths are added as one.
//!
//! The lines are first put in [buckets](super::buckets), by their cell and their [class](super::classes) of widths. A
//! bucket with enough lines becomes a multipole: [`near_p2m`] sums its moments, and [`near_m2l`] adds it to the cells.

use std::ops::Range;

use super::buckets::{Buckets, MOST_LINES, RankSet};
use super::classes::Class;
use super::m2l::near_m2l;
use super::m2l_matrices::M2lMatrices;
use super::p2m::{NearMultipole, near_p2m};
use super::scatter::Neighbours;
use super::tiles::Tiles;
use crate::error::Error;
use crate::kernels::moments::PARTIAL_SUMS;
use crate::kernels::tables::classes::MOST_MOMENTS;
use crate::lanes::greater;
use crate::lines::accuracy::Accuracy;
use crate::lines::kinds::{Kind, Moments};
use crate::lines::memory::{Numbers, reserve};
use crate::lines::prepare::{cohort::Cohort, layout::Layout};
use crate::lines::routes;
use crate::lines::tuning::{BUCKETED_LINES, LONG_LIST, MOST_SWEPT_PER_SIGMA, SWEPT_LINES_PER_CELL};

pub struct NearMultipoles {
    /// `None` if no cohort has near multipoles.
    merger: Option<Merger>,
    /// The positions of the lines that the last call left unmerged.
    unmerged: Vec<usize>,
}

/// Room to merge one chunk of lines.
struct Merger {
    buckets: Buckets,
    /// The class and the number of each bucket that becomes a multipole.
    chosen: Vec<(Class, usize)>,
    partial_sums: Numbers,
    matrices: M2lMatrices,
}

impl NearMultipoles {
    /// The largest cohort has this many `lines`, and the largest that has near multipoles has `most_merged`.
    pub fn new(lines: usize, most_merged: usize) -> Result<Self, Error> {
        let merger = || {
            Ok(Merger {
                buckets: Buckets::new()?,
                chosen: reserve(most_merged.min(MOST_LINES))?,
                partial_sums: Numbers::new(2 * MOST_MOMENTS * PARTIAL_SUMS)?,
                matrices: M2lMatrices::new()?,
            })
        };
        Ok(Self { merger: (most_merged > 0).then(merger).transpose()?, unmerged: reserve(lines.min(MOST_LINES))? })
    }

    /// Adds the multipoles among `lines`, which are at most [`MOST_LINES`] from one half tile. It returns the positions
    /// of the lines that are in none.
    #[inline(never)]
    pub fn add_near_multipoles<K: Kind>(
        &mut self,
        cohort: &Cohort<K>,
        lines: Range<usize>,
        tiles: &mut Tiles,
        neighbours: &Neighbours,
    ) -> &[usize] {
        let (accuracy, count) = (cohort.accuracy, cohort.layout.survey.count);
        // A short list must repay its M2L matrices from fewer multipoles, so it asks for this many times the lines.
        let scarcity = (LONG_LIST * accuracy.order.len).div_ceil(count);
        let enough = MOST_LINES.min(scarcity * least_lines::<K>(&cohort.layout, accuracy));
        self.unmerged.clear();
        if let Some(moments) = K::MOMENTS
            && let Some(merger) = &mut self.merger
            && accuracy.has_near_multipoles(count)
            && lines.len() >= enough
        {
            merger.buckets.fill_buckets(cohort, lines.clone());
            let unmerged = merger.choose_buckets(moments, accuracy, scarcity);
            self.unmerged.extend(unmerged.ranks().map(|rank| lines.start + rank));
            merger.add_chosen(moments, accuracy, tiles, neighbours);
        } else {
            self.unmerged.extend(lines);
        }
        &self.unmerged
    }
}

/// The fewest lines in half a tile that are worth putting in buckets.
fn least_lines<K: Kind>(layout: &Layout, accuracy: &Accuracy) -> usize {
    // About how many cells a tile has, of the width that its broadest multipoles would take.
    let cells = layout.tile / greater(layout.survey.extents[1] / 2.0, 2.0 * layout.survey.sigma);
    let lines = if K::has_sweeps(accuracy) {
        // A sweep is quick at the nodes, but takes each line at every point of its core. Where the cores overlap, that
        // time has no limit as the grid grows finer. The choice may not depend on the grid, so such lines are merged.
        let overlapping = MOST_SWEPT_PER_SIGMA * layout.tile / (2.0 * layout.survey.sigma);
        (SWEPT_LINES_PER_CELL[usize::from(accuracy.digits > 5)] * cells).min(overlapping)
    } else {
        cells.min(BUCKETED_LINES[1])
    };
    lines.clamp(BUCKETED_LINES[0], MOST_LINES as f64) as usize
}

impl Merger {
    /// Chooses the buckets that are quicker as multipoles, and returns the lines of the others.
    #[inline(always)]
    fn choose_buckets(&mut self, moments: Moments, accuracy: &Accuracy, scarcity: usize) -> RankSet {
        let mut unmerged = RankSet::EMPTY;
        self.chosen.clear();
        for (number, bucket) in self.buckets.all.iter().enumerate() {
            if bucket.count > 1
                && bucket.key != Class::NONE
                && bucket.count / scarcity >= Class::of(bucket.key).least_lines(moments, accuracy)
            {
                self.chosen.push((Class::of(bucket.key), number));
            } else {
                self.buckets.ranks(bucket).take(bucket.count).for_each(|rank| unmerged.insert(rank));
            }
        }
        unmerged
    }

    /// Takes the chosen buckets by class, and two at a time, so that one read of an M2L matrix serves both.
    #[inline(always)]
    fn add_chosen(&mut self, moments: Moments, accuracy: &Accuracy, tiles: &mut Tiles, neighbours: &Neighbours) {
        let (buckets, mut pair) = (&self.buckets, [NearMultipole::EMPTY; 2]);
        self.chosen.sort_unstable();
        for alike in self.chosen.chunk_by(|a, b| a.0 == b.0) {
            let matrix = self.matrices.get(alike[0].0, moments, accuracy);
            for chosen in alike.chunks(2) {
                for (multipole, &(_, number)) in pair.iter_mut().zip(chosen) {
                    near_p2m(buckets, &buckets.all[number], moments, matrix.moments, &mut self.partial_sums, multipole);
                }
                routes::note("near multipole");
                near_m2l(&pair, chosen.len(), &matrix, accuracy.order, tiles, neighbours);
            }
        }
    }
}
