//! The pass `add_lone`: a line that is in no cluster goes to the cells on which it is smooth, and its core to the points.

use super::batch::{BATCH, Batch};
use super::cores::Cores;
use super::scatter::Zone;
use super::sweeps::Sweeps;
use super::tiles::Tiles;
use crate::error::Error;
use crate::kernels::tables::poles::{DOUBLE, SINGLE};
use crate::kernels::tier::FEWEST_DIGITS;
use crate::lanes::sets::members;
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Vector, backend, greater};
use crate::lines::kinds::{Kind, Series};
use crate::lines::memory::filled;
use crate::lines::prepare::cohort::Cohort;
use crate::lines::routes;
use crate::lines::units::{exponent, power_of_two};

pub struct Lone {
    /// There is one, if any line is swept. A `Box` could not be refused.
    batch: Vec<Batch>,
    single: Sweeps<f32>,
    double: Sweeps<f64>,
}

impl Lone {
    pub fn new(has_sweeps: bool) -> Result<Self, Error> {
        let batch = filled(has_sweeps.into(), Batch::EMPTY)?;
        Ok(Self { batch, single: Sweeps::new(has_sweeps)?, double: Sweeps::new(has_sweeps)? })
    }

    /// Each line goes the quickest way that can take it.
    #[inline(never)]
    pub fn add_lone<K: Kind>(
        &mut self,
        cohort: &Cohort<K>,
        positions: &[usize],
        tiles: &mut Tiles,
        zone: &Zone,
        cores: &mut Cores,
    ) {
        let (layout, tier) = (&cohort.layout, cohort.accuracy.digits - FEWEST_DIGITS);
        for positions in positions.chunks(BATCH).take_while(|_| !cohort.input.is_stopped()) {
            routes::note("lone");
            let mut left = u64::MAX >> (BATCH - positions.len());
            if K::has_sweeps(cohort.accuracy) {
                let batch = &mut self.batch[0];
                batch.read_lines(cohort, positions, zone);
                if let Some(limits) = SINGLE.get(tier).filter(|_| backend::fuses()) {
                    left ^= self.single.sweep_lines((batch, left), limits, layout, (tiles, zone), cores);
                }
                if left != 0 {
                    left ^= self.double.sweep_lines((batch, left), &DOUBLE[tier], layout, (tiles, zone), cores);
                }
            }
            if left != 0 {
                let (others, tiles, cores) = (members(left).map(|j| positions[j]), &mut *tiles, &mut *cores);
                vectorised!(Single, |vector| scatter_lines(vector, cohort, others, tiles, zone, cores));
            }
        }
    }
}

/// Each line finds its own cells.
#[inline(always)]
fn scatter_lines<K: Kind, V: Vector<Element = f64>>(
    vector: V,
    cohort: &Cohort<K>,
    positions: impl Iterator<Item = usize>,
    tiles: &mut Tiles,
    zone: &Zone,
    cores: &mut Cores,
) {
    routes::note("scatter");
    let (lines, accuracy, has_mixing) = (cohort.view(), cohort.accuracy, cohort.layout.survey.has_mixing);
    for position in positions {
        if cohort.is_broken(position) {
            cores.add_core(cohort, position, 0, zone.tiles.clone());
            continue;
        }
        lines.look_ahead(position, true);
        let (center, line) = lines.get(position);
        let outline = line.outline(f64::INFINITY, accuracy);
        let (finest, nearest) = ((-exponent(outline.finest)).max(0) as u32, greater(outline.core, outline.width));
        let (last, is_smooth) = (finest.min(cohort.layout.depth), outline.is_smooth & (finest <= cohort.layout.depth));
        let (sigma2, nearest2) = (outline.sigma * outline.sigma, nearest * nearest);
        let wing = line.wing(Series { terms: accuracy.terms(sigma2, nearest2), has_mixing });
        let left = tiles.cells(*tiles.order, zone, last).scatter(
            vector,
            zone,
            (center * lines.length(), last, is_smooth),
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
