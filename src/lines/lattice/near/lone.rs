//! The pass `add_lone`: a line that is in no cluster goes to the cells on which it is smooth, and its core to the points.

use super::cores::Cores;
use super::scatter::Zone;
use super::sweeps::{BATCH, sweep_lines};
use super::tiles::Tiles;
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Vector, greater};
use crate::lines::kinds::{Kind, Series};
use crate::lines::prepare::cohort::Cohort;
use crate::lines::routes;
use crate::lines::units::power_of_two;

#[inline(never)]
pub fn add_lone<K: Kind>(cohort: &Cohort<K>, positions: &[usize], tiles: &mut Tiles, zone: &Zone, cores: &mut Cores) {
    for batch in positions.chunks(BATCH).take_while(|_| !cohort.input.is_stopped()) {
        routes::note("lone");
        let (tiles, own) = (&mut *tiles, &mut *cores);
        if K::WEIGHTS > 0 && cohort.accuracy.has_sweeps() {
            vectorised!(Single, |vector| sweep_lines(vector, cohort, batch, tiles, zone, own));
        } else {
            vectorised!(Single, |vector| scatter_lines(vector, cohort, batch, tiles, zone, own));
        }
        cores.add_cores(cohort);
    }
}

/// Each line finds its own cells.
#[inline(always)]
fn scatter_lines<K: Kind, V: Vector<Element = f64>>(
    vector: V,
    cohort: &Cohort<K>,
    positions: &[usize],
    tiles: &mut Tiles,
    zone: &Zone,
    cores: &mut Cores,
) {
    let (lines, accuracy, has_mixing) = (cohort.view(), cohort.accuracy, cohort.layout.survey.has_mixing);
    for &position in positions {
        if cohort.is_broken(position) {
            cores.leave(position, 0, zone.tiles.clone());
            continue;
        }
        lines.look_ahead(position, true);
        let (center, line) = lines.get(position);
        let outline = line.outline(f64::INFINITY, accuracy);
        let ((last, is_smooth), nearest) =
            (outline.last_level(cohort.layout.depth), greater(outline.core, outline.width));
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
            cores.leave(position, last, left);
        }
    }
}
