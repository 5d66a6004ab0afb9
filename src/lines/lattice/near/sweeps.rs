//! The pass `sweep_lines`: a batch of lone lines goes to its cells a level at a time, in lanes of either format.
//!
//! Such a line is smooth on every cell that is outside its core and half a width away. So on each level it is near the
//! two cells around its half cell, and goes to the other two halves of their parents. Lines that share a half cell are
//! a run of the batch, and are summed before their cells are touched. Only that short sum is ever in single precision.
//!
//! ```text
//!   |        parent         |        parent         |
//!   |     0     |     1     |     2     |     3     |     the four halves
//!               |  0  |  1  |  2  |  3  |                 the half cells in which the centre can be
//! ```

use super::batch::{BATCH, Batch, Room, Scale, Share, ZONE_START};
use super::cores::Cores;
use super::scatter::{Cells, Zone};
use super::tiles::Tiles;
use crate::error::Error;
use crate::kernels::chebyshev::QUICK_16;
use crate::kernels::fraction::{self, Form, Limits, with_form};
use crate::kernels::tables::poles::WINGS;
use crate::lanes::sets::{members, runs};
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Element, Lanes, Pair, Vector, greater};
use crate::lines::memory::Numbers;
use crate::lines::prepare::layout::Layout;
use crate::lines::routes;
use crate::lines::tuning::STEPS_PER_CELL;
use crate::lines::units::{exponent, power_of_two};

const NODES: usize = QUICK_16.len;

/// For each half cell, two of the four halves.
type Targets = [[u8; 2]; 4];
const FAR: Targets = [[2, 3], [0, 3], [0, 3], [0, 1]];
/// On its last level a smooth line goes to the others too.
const NEAR: Targets = [[0, 1], [1, 2], [1, 2], [2, 3]];

/// Room for the fractions of a batch: those of its wings, and those of its cores.
pub struct Sweeps<T>(Numbers<T>);

/// One sweep: some lines, and the targets that they go to on one level.
struct Turn<'a, T> {
    lines: u64,
    /// The lines that start a run.
    starts: u64,
    level: u32,
    targets: &'a Targets,
    batch: &'a Batch,
    fractions: &'a Room<T>,
    scale: Scale,
    /// Of each centre, from the middle of its half cell.
    offsets: &'a [T; BATCH],
}

impl<T: Element + Default> Sweeps<T> {
    pub fn new(is_used: bool) -> Result<Self, Error> {
        Numbers::new(usize::from(is_used) * 2 * size_of::<Room<T>>() / size_of::<T>()).map(Self)
    }

    /// Adds those of the `offered` lines that are within `limits`, and returns them.
    #[inline(never)]
    pub fn sweep_lines(
        &mut self,
        (batch, offered): (&mut Batch, u64),
        limits: &Limits,
        layout: &Layout,
        (tiles, zone): (&mut Tiles, &Zone),
        cores: &mut Cores,
    ) -> u64 {
        let format = usize::from(size_of::<T>() == size_of::<f64>());
        let Some(share) = batch.choose_lines(offered, limits, layout.depth, STEPS_PER_CELL[format]) else { return 0 };
        routes::note(["single sweep", "double sweep"][format]);
        debug_assert!(zone.tiles.end - zone.tiles.start == 2 && tiles.order.len == NODES);
        let [wings, room] = self.0.as_chunks_mut().0.as_chunks_mut().0.as_chunks_mut().0 else { return 0 };
        let (batch, cells, offsets) =
            (&*batch, &mut tiles.cells(QUICK_16, zone, share.deepest), &mut [T::default(); _]);
        let breaks = u64::MAX / (u64::MAX >> (BATCH - limits.longest_run));
        let (mut left, mut pairs, mut scale) = (share.lines, 0, Scale { length: 1.0, value: 1.0 });
        // The lines that may still reach a point. They decide only what is skipped.
        let mut reaching = u64::MAX;
        for level in 0..share.deepest + 1 {
            let width = power_of_two(-(level as i32));
            let ending = left & vectorised!(Single, |vector| batch.ended(vector, width));
            // The tiles that a line is not near have it already.
            let (far, near) = (if level > 0 { left } else { 0 }, ending & share.smooth);
            if far | near != 0 && left & reaching != 0 {
                let needed = wing_pairs(&share, if near == 0 { width / 2.0 } else { 0.0 });
                if pairs < needed {
                    (pairs, scale) =
                        (needed, batch.expand_lines((left & reaching, &share), &WINGS[needed - 1], level, wings));
                }
                let (steps, own) = ([width / 2.0, 0.0, scale.length], &mut *offsets);
                let starts = breaks | vectorised!(Single, |vector| batch.locate(vector, steps, own));
                for (lines, targets) in [(far & reaching, &FAR), (near & reaching, &NEAR)] {
                    let turn = Turn { lines, starts, level, targets, batch, fractions: wings, scale, offsets };
                    if lines != 0 {
                        reaching &= !turn.sweep(Form { pairs, has_mixing: share.has_mixing }, cells, zone);
                    }
                }
            }
            if ending & !near & reaching != 0 {
                cores.add_cores(batch, (ending & !near & reaching, &share), (level, breaks), layout, zone, room);
            }
            left ^= ending;
        }
        share.lines
    }
}

/// The fewest pairs that hold for every line of a share, this far from its centre.
fn wing_pairs(share: &Share, distance: f64) -> usize {
    let x = distance / greater(share.greatest_sigma, f64::MIN_POSITIVE);
    let [first, second, _] = share.choice.borders.map(|border| x * x + share.least_y * share.least_y < border * border);
    1 + usize::from(first) + usize::from(second)
}

impl<T: Element> Turn<'_, T> {
    /// It returns the lines that can reach no point from this level on.
    fn sweep(&self, form: Form, cells: &mut Cells, zone: &Zone) -> u64 {
        vectorised!(Of<T>, |vector| with_form!(vector, form, [1, 2, 3], self.add_runs(vector, form, cells, zone)))
    }

    #[inline(always)]
    fn add_runs<V: Vector<Element = T>>(&self, vector: V, form: Form, cells: &mut Cells, zone: &Zone) -> u64 {
        let &Self { lines, starts, level, targets, batch, fractions, scale, offsets } = self;
        let (radius, count, mut lost) = (power_of_two(-1 - level as i32) * scale.length, cells.ring << level, 0);
        let (values, is_halved) =
            (&mut cells.values.as_chunks_mut::<NODES>().0[count..][..count], &mut cells.is_halved[count / 2..count]);
        let (with_point, parents_with_point) =
            (&cells.with_point[count..][..count], &cells.with_point[count / 2..count]);
        assert!(count >= 2);
        let (seat, parent_seat) =
            (|number: i64| number as usize & (count - 1), |number: i64| number as usize & (count / 2 - 1));
        let (wide, shift) = (vector.widen(), 51 - exponent(ZONE_START) as u32 - level);
        let first_half = (zone.tiles.start << (level + 1)) - (ZONE_START.to_bits() >> shift) as i64 - 2;
        // For each half cell, the nodes of its targets from its middle.
        let (mut all_nodes, unit) = ([[[T::from_f64(0.0); NODES]; 2]; 4], wide.splat(scale.value));
        for (half, (both, targets)) in all_nodes.iter_mut().zip(targets).enumerate() {
            for (nodes, &target) in both.iter_mut().zip(targets) {
                let middle = wide.splat(2.0 * f64::from(target) - half as f64 - 1.5);
                for at in (0..NODES).step_by(V::LEN) {
                    V::narrow((wide.load(&QUICK_16.nodes.0[at..]) + middle) * wide.splat(radius))
                        .store(&mut nodes[at..]);
                }
            }
        }
        for run in runs(lines, starts) {
            let half = first_half + (batch.mark(run).to_bits() >> shift) as i64;
            let (parent, targets) = (half >> 2, targets[half as usize % 4]);
            let numbers = targets.map(|k| 2 * parent + i64::from(k));
            (is_halved[parent_seat(parent)], is_halved[parent_seat(parent + 1)]) = (true, true);
            if zone.is_marked {
                let parents = [parent, parent + 1].map(|number| parents_with_point[parent_seat(number)] == number);
                if level > 0 && parents == [false; 2] {
                    lost |= run;
                }
                if numbers.map(|number| with_point[seat(number)] == number) == [false; 2] {
                    continue;
                }
            }
            let [a, b] = &all_nodes[half as usize % 4];
            for at in (0..NODES).step_by(V::LEN) {
                let nodes = Pair(vector.load(&a[at..]), vector.load(&b[at..]));
                let mut sum = nodes.lit(0.0);
                for j in members(run) {
                    sum = sum + fraction::value(fractions, j, form, nodes - nodes.splat(offsets[j % BATCH]));
                }
                for (number, sum) in [(numbers[0], sum.0), (numbers[1], sum.1)] {
                    let own = &mut values[seat(number)][at..];
                    sum.widen().mul_add(unit, wide.load(own)).store(own);
                }
            }
        }
        lost
    }
}
