//! The pass `sweep_lines`: a batch of lone lines goes to its cells a level at a time.
//!
//! Such a line is smooth on every cell that is outside its core and half a width away. So on each level it is near the
//! two cells around its half cell, and goes to the other two halves of their parents. Lines that share a half cell are
//! a run of the batch, and are summed before their cells are touched.
//!
//! ```text
//!   |       parent  :       |       parent          |
//!   |     0     |     1     |     2     |     3     |     the four halves
//!               |  0  |  1  |  2  |  3  |                 the half cells in which the centre can be
//! ```

use super::cores::Cores;
use super::scatter::{Cells, Zone};
use super::tiles::{MOST_LEVELS, Tiles};
use crate::kernels::chebyshev::QUICK_16;
use crate::lanes::vectorised::has_copies;
use crate::lanes::{Pair, Vector, greater, lesser};
use crate::lines::kinds::{Kind, Series};
use crate::lines::prepare::cohort::Cohort;
use crate::lines::routes;
use crate::lines::units::power_of_two;

/// A set of lines is a bit for each.
pub const BATCH: usize = u64::BITS as usize;
const NODES: usize = QUICK_16.len;

/// For each half cell, two of the four halves.
type Targets = [[u8; 2]; 4];
const FAR: Targets = [[2, 3], [0, 3], [0, 3], [0, 1]];
/// On its last level a smooth line goes to the others too.
const NEAR: Targets = [[0, 1], [1, 2], [1, 2], [2, 3]];

/// The nodes of each of the four halves, from the start of the first, in half widths.
static OFFSETS: [[f64; NODES]; 4] = {
    let (mut offsets, mut at) = ([[0.0; NODES]; 4], 0);
    while at < 4 * NODES {
        offsets[at / NODES][at % NODES] = (2 * (at / NODES) + 1) as f64 + QUICK_16.nodes.0[at % NODES];
        at += 1;
    }
    offsets
};

struct Batch<'a, Wing> {
    /// In tiles.
    centers: [f64; BATCH],
    /// The half cell of each line on the level [`MOST_LEVELS`], counted from the start of the half tile.
    halves: [u16; BATCH],
    /// Were they inside, making the batch would take twice their room on the stack.
    wings: &'a mut [Wing; BATCH],
}

/// One sweep: some lines, and the targets that they go to on one level.
#[derive(Clone, Copy)]
struct Turn<'a> {
    lines: u64,
    /// The lines that do not share their half cell with the one before them.
    starts: u64,
    level: u32,
    targets: &'a Targets,
}

#[inline(always)]
pub fn sweep_lines<K: Kind, V: Vector<Element = f64>>(
    vector: V,
    cohort: &Cohort<K>,
    positions: &[usize],
    tiles: &mut Tiles,
    zone: &Zone,
    cores: &mut Cores,
) {
    routes::note("sweep");
    debug_assert!(zone.tiles.end - zone.tiles.start == 2 && tiles.order.len == NODES);
    let (lines, accuracy, depth, may_break) =
        (cohort.view(), cohort.accuracy, cohort.layout.depth, cohort.has_broken_lines());
    let wings = &mut [lines.get(positions[0]).1.wing_at_nodes(); _];
    let mut batch = Batch { centers: [0.0; _], halves: [0; _], wings };
    // For each level: the lines that end there, and those that first part there from the one before them.
    let (mut endings, mut partings) = ([0u64; MOST_LEVELS], [0u64; MOST_LEVELS + 2]);
    let (mut left, mut smooth, mut deepest, mut before) = (0, 0, 0, 0);
    let (mut sigma, mut most_terms, start) = (0.0, 0, zone.half as f64 / 2.0);
    for (j, &position) in (0..BATCH).zip(positions) {
        if may_break && cohort.is_broken(position) {
            cores.leave(position, 0, zone.tiles.clone());
            continue;
        }
        lines.look_ahead(position, true);
        let (center, line) = lines.get(position);
        let (outline, center) = (line.outline(f64::INFINITY, accuracy), center * lines.length());
        let ((last, is_smooth), nearest) = (outline.last_level(depth), greater(outline.core, outline.width));
        debug_assert!(is_smooth || outline.core <= power_of_two(-1 - last as i32));
        let half =
            lesser(greater((center - start) * power_of_two(MOST_LEVELS as i32 + 1), 0.0), u16::MAX.into()) as u16;
        (batch.centers[j], batch.halves[j], batch.wings[j]) = (center, half, line.wing_at_nodes());
        endings[last as usize % MOST_LEVELS] |= 1 << j;
        partings[(half ^ std::mem::replace(&mut before, half)).leading_zeros() as usize + 1] |= 1 << j;
        (left, smooth, deepest) = (left | 1 << j, smooth | u64::from(is_smooth) << j, deepest.max(last));
        most_terms = most_terms.max(accuracy.terms(outline.sigma * outline.sigma, nearest * nearest));
        sigma = greater(sigma, outline.sigma);
    }

    if left == 0 {
        return;
    }
    let (mut cells, mut starts) = (tiles.cells(QUICK_16, zone, deepest), 0);
    let (has_mixing, has_copies) = (cohort.layout.survey.has_mixing, K::WEIGHTS == 1 && has_copies(vector));
    for (level, (&ending, &parting)) in (0..deepest + 1).zip(endings.iter().zip(&partings)) {
        starts |= parting;
        // The tiles that a line is not near have it already.
        let (far, far_terms) =
            (if level > 0 { left } else { 0 }, accuracy.terms(sigma * sigma, power_of_two(-2 - 2 * level as i32)));
        for (lines, targets, terms) in
            [(far, &FAR, far_terms.min(most_terms)), (left & ending & smooth, &NEAR, most_terms)]
        {
            let turn = Turn { lines, starts, level, targets };
            left &= !match (has_copies && !has_mixing, terms) {
                _ if lines == 0 => 0,
                (true, 1) => batch.sweep(vector, &mut cells, zone, turn, Series::plain(1)),
                (true, 2) => batch.sweep(vector, &mut cells, zone, turn, Series::plain(2)),
                (true, 3) => batch.sweep(vector, &mut cells, zone, turn, Series::plain(3)),
                _ => batch.sweep(vector, &mut cells, zone, turn, Series { terms, has_mixing }),
            };
        }
        for j in members(left & ending & !smooth) {
            let first = (batch.half(zone, level, j) - 1) >> 1;
            if cells.may_have_points(zone, level, first..first + 2) {
                cores.leave(positions[j], level, first..first + 2);
            }
        }
        left &= !ending;
    }
}

#[inline(always)]
fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let first = (set != 0).then(|| set.trailing_zeros() as usize);
            set &= set.wrapping_sub(1);
            first
        },
    )
}

/// The numbers from `at` on at the positive nodes of two cells, and those at their images.
#[inline(always)]
fn load<V: Vector<Element = f64>>(vector: V, a: &[f64; NODES], b: &[f64; NODES], at: usize) -> Pair<Pair<V>> {
    let image = NODES / 2 + at;
    Pair(Pair(vector.load(&a[at..]), vector.load(&b[at..])), Pair(vector.load(&a[image..]), vector.load(&b[image..])))
}

impl<Wing> Batch<'_, Wing> {
    /// The number of line j's half cell.
    #[inline(always)]
    fn half(&self, zone: &Zone, level: u32, j: usize) -> i64 {
        (zone.half << level) + (i64::from(self.halves[j % BATCH]) >> (MOST_LEVELS as u32 - level))
    }

    /// It returns the lines that can reach no point from this level on.
    #[inline(always)]
    fn sweep<V: Vector<Element = f64>>(
        &self,
        vector: V,
        cells: &mut Cells,
        zone: &Zone,
        Turn { mut lines, starts, level, targets }: Turn,
        series: Series,
    ) -> u64
    where
        Wing: Fn(Pair<Pair<V>>, Series, Pair<Pair<V>>) -> Pair<Pair<V>>,
    {
        let (radius, count, mut lost) = (power_of_two(-1 - level as i32), cells.ring << level, 0);
        let (values, is_halved) =
            (&mut cells.values.as_chunks_mut().0[count..][..count], &mut cells.is_halved[count / 2..count]);
        let (with_point, parents_with_point) =
            (&cells.with_point[count..][..count], &cells.with_point[count / 2..count]);
        assert!(count >= 2);
        let (seat, parent_seat) =
            (|number: i64| number as usize & (count - 1), |number: i64| number as usize & (count / 2 - 1));
        while lines != 0 {
            let j = lines.trailing_zeros() as usize;
            let later_starts = starts & (!1 << j);
            let run = lines & later_starts.wrapping_sub(1) & !later_starts;
            lines &= !run;
            let half = self.half(zone, level, j) - 2;
            let (parent, [a, b]) = (half >> 2, targets[half as usize % 4].map(|k| usize::from(k) % 4));
            let numbers = [2 * parent + a as i64, 2 * parent + b as i64];
            (is_halved[parent_seat(parent)], is_halved[parent_seat(parent + 1)]) = (true, true);
            if zone.is_marked {
                if level > 0
                    && [parent, parent + 1].map(|number| parents_with_point[parent_seat(number)] == number)
                        == [false; 2]
                {
                    lost |= run;
                }
                if numbers.map(|number| with_point[seat(number)] == number) == [false; 2] {
                    continue;
                }
            }
            let (origin, [first, second]) = (parent as f64 * (4.0 * radius), numbers.map(seat));
            for at in (0..NODES / 2).step_by(V::LEN) {
                let (offsets, mut sum) =
                    (load(vector, &OFFSETS[a], &OFFSETS[b], at), load(vector, &values[first], &values[second], at));
                let offsets = offsets * spread(vector, radius);
                for j in members(run) {
                    sum =
                        self.wings[j % BATCH](offsets + spread(vector, origin - self.centers[j % BATCH]), series, sum);
                }
                let Pair(positive, images) = sum;
                for (seat, positive, images) in [(first, positive.0, images.0), (second, positive.1, images.1)] {
                    positive.store(&mut values[seat][at..]);
                    images.store(&mut values[seat][NODES / 2 + at..]);
                }
            }
        }
        lost
    }
}

#[inline(always)]
fn spread<V: Vector<Element = f64>>(vector: V, value: f64) -> Pair<Pair<V>> {
    let pair = Pair(vector.splat(value), vector.splat(value));
    Pair(pair, pair)
}
