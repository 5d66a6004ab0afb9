//! The pass `sweep_lines`: a selection of lines is added to its cells one level at a time, in single or double lanes.
//!
//! A swept line is smooth on every cell that is outside its core and half a width away. So on each level it is too near
//! just two cells: those around the half cell that holds its centre. On the level above, it was too near the two
//! parents. It is therefore added to the other two halves of those parents, which are its *targets*.
//!
//! ```text
//!   |        parent         |        parent         |
//!   |     0     |     1     |     2     |     3     |     the four cells
//!               |  0  |  1  |  2  |  3  |                 the half cells in which the centre can be
//! ```
//!
//! A *run* is some consecutive lines that lie in one half cell, and so have the same targets. A run is summed in the
//! lanes' own format and then added to the cells, which hold doubles. Only that short sum is ever in single precision.

use super::batch::{BATCH, Batch, Steps};
use super::cores::Cores;
use super::fractions::{Fractions, Scale, expand_lines};
use super::scatter::{Cells, Neighbours};
use super::selection::Selection;
use super::tiles::Tiles;
use crate::error::Error;
use crate::kernels::chebyshev::QUICK_16;
use crate::kernels::fraction::{self, Form, with_form};
use crate::kernels::tables::poles::WINGS;
use crate::lanes::sets::{members, runs};
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Element, Lanes, Pair, Vector, greater};
use crate::lines::memory::Numbers;
use crate::lines::routes;
use crate::lines::units::power_of_two;

const NODES: usize = QUICK_16.len;

/// For each of the four half cells in the picture above, two of the four cells.
type Targets = [[u8; 2]; 4];
/// The cells that are at least half a width from the half cell.
const FAR: Targets = [[2, 3], [0, 3], [0, 3], [0, 1]];
/// The other two. A line without a core is added to these as well, on its last level.
const NEAR: Targets = [[0, 1], [1, 2], [1, 2], [2, 3]];

/// Room for two sets of fractions in the format `T`: those of the wings of a batch, and those of its cores.
pub struct Sweeps<T>(Numbers<T>);

impl<T: Element + Default> Sweeps<T> {
    pub fn new() -> Result<Self, Error> {
        Numbers::new(2 * size_of::<Fractions<T>>() / size_of::<T>()).map(Self)
    }

    /// Adds the selected lines to their cells, and their cores to the points.
    #[inline(never)]
    pub fn sweep_lines(
        &mut self,
        batch: &Batch,
        selection: &Selection,
        tiles: &mut Tiles,
        neighbours: &Neighbours,
        cores: &mut Cores,
    ) {
        routes::note(if size_of::<T>() == size_of::<f64>() { "double sweep" } else { "single sweep" });
        debug_assert!(neighbours.tiles.end - neighbours.tiles.start == 2 && tiles.order.len == NODES);
        let [for_wings, for_cores] = self.0.as_chunks_mut().0.as_chunks_mut().0.as_chunks_mut().0 else { return };
        let cells = &mut tiles.cells(QUICK_16, neighbours, selection.deepest);
        let mut wings = Wings::new(batch, selection, for_wings);

        // `left` has the lines that still need a level. `in_reach` has those that may still be near a grid point: it
        // decides what is skipped, and must never decide a formula.
        let (mut left, mut in_reach) = (selection.lines, u64::MAX);
        for level in 0..selection.deepest + 1 {
            let ending = left & vectorised!(Register, |vector| batch.ended(vector, level));
            // The far cells of level 0 are tiles, and the descent has added the lines to those.
            let (far, near) = (if level > 0 { left } else { 0 }, ending & selection.smooth);
            if far | near != 0 && left & in_reach != 0 {
                wings.prepare(left & in_reach, level, near != 0);
                in_reach &= !wings.add(far & in_reach, &FAR, cells, neighbours);
                in_reach &= !wings.add(near & in_reach, &NEAR, cells, neighbours);
            }
            let with_cores = ending & !selection.smooth & in_reach;
            if with_cores != 0 {
                cores.add_cores(batch, selection, with_cores, level, for_cores);
            }
            left ^= ending;
        }
    }
}

/// The wings of the selected lines, ready to be added on one level.
struct Wings<'a, T> {
    batch: &'a Batch,
    selection: &'a Selection,
    fractions: &'a mut Fractions<T>,
    /// The pairs of poles in the fractions, which is 0 until they are first written.
    pairs: usize,
    scale: Scale,
    level: u32,
    /// The lines that start a run.
    starts: u64,
    /// The offset of each centre from the middle of its half cell, in the lengths of the fractions.
    offsets: [T; BATCH],
}

impl<'a, T: Element + Default> Wings<'a, T> {
    fn new(batch: &'a Batch, selection: &'a Selection, fractions: &'a mut Fractions<T>) -> Self {
        let (scale, offsets) = (Scale { length: 1.0, value: 1.0 }, [T::default(); BATCH]);
        Self { batch, selection, fractions, pairs: 0, scale, level: 0, starts: 0, offsets }
    }

    /// Makes `lines` ready for `level`. The fractions of a level above are kept if they have enough poles for this one.
    /// `goes_near` says whether any line will be added to the cells around its centre.
    #[inline(always)]
    fn prepare(&mut self, lines: u64, level: u32, goes_near: bool) {
        let (batch, selection, half_cell) = (self.batch, self.selection, power_of_two(-1 - level as i32));
        let needed = pairs_needed(selection, if goes_near { 0.0 } else { half_cell });
        if self.pairs < needed {
            self.scale = expand_lines(batch, selection, lines, &WINGS[needed - 1], level, self.fractions);
            self.pairs = needed;
        }
        let (steps, length, offsets) = (Steps { width: half_cell, lead: 0.0 }, self.scale.length, &mut self.offsets);
        self.starts = selection.breaks | vectorised!(Register, |vector| batch.locate(vector, steps, length, offsets));
        self.level = level;
    }

    /// Adds `lines` to their `targets`. It returns the lines that turn out to be near no grid point from this level on.
    fn add(&self, lines: u64, targets: &Targets, cells: &mut Cells, neighbours: &Neighbours) -> u64 {
        if lines == 0 {
            return 0;
        }
        let form = Form { pairs: self.pairs, has_mixing: self.selection.has_mixing };
        vectorised!(Of<T>, |vector| {
            let (level, nodes) = (Level::new(cells, self.level), &self.target_nodes(vector, targets));
            with_form!(vector, form, [1, 2, 3], self.add_runs(vector, form, lines, (targets, nodes), level, neighbours))
        })
    }

    /// For each half cell, the offsets from its middle of the nodes of its two targets.
    #[inline(always)]
    fn target_nodes<V: Vector<Element = T>>(&self, vector: V, targets: &Targets) -> [[[T; NODES]; 2]; 4] {
        let (wide, mut all) = (vector.widen(), [[[T::default(); NODES]; 2]; 4]);
        let half_cell = wide.splat(power_of_two(-1 - self.level as i32) * self.scale.length);
        for (half, (both, targets)) in all.iter_mut().zip(targets).enumerate() {
            for (nodes, &target) in both.iter_mut().zip(targets) {
                // In half cells, the middle of cell k is at 2k + 1, and that of half cell h is at h + 2.5.
                let middle = wide.splat(2.0 * f64::from(target) - half as f64 - 1.5);
                for at in (0..NODES).step_by(V::LEN) {
                    V::narrow((wide.load(&QUICK_16.nodes.0[at..]) + middle) * half_cell).store(&mut nodes[at..]);
                }
            }
        }
        all
    }

    /// Finds the targets of each run of `lines`, and adds the run to them unless neither holds a point.
    #[inline(always)]
    fn add_runs<V: Vector<Element = T>>(
        &self,
        vector: V,
        form: Form,
        lines: u64,
        (targets, nodes): (&Targets, &[[[T; NODES]; 2]; 4]),
        mut level: Level,
        neighbours: &Neighbours,
    ) -> u64 {
        // As in the picture above, half cell 0 starts one cell above the start of a parent.
        let (first_half, mut out_of_reach) = ((neighbours.tiles.start << (self.level + 1)) - 2, 0);
        for run in runs(lines, self.starts) {
            let half = first_half + self.batch.cell_along(run, self.level + 1);
            let (parent, place) = (half >> 2, half as usize % 4);
            let numbers = targets[place].map(|target| 2 * parent + i64::from(target));
            level.note_halved([parent, parent + 1]);
            if neighbours.is_sparse {
                if self.level > 0 && !level.parents_have_point([parent, parent + 1]) {
                    out_of_reach |= run;
                }
                if !level.have_point(numbers) {
                    continue;
                }
            }
            self.add_run(vector, form, run, &nodes[place], numbers, &mut level);
        }
        out_of_reach
    }

    /// Sums one run at the `nodes` of its two targets, and adds those sums to the cells with these `numbers`.
    #[inline(always)]
    fn add_run<V: Vector<Element = T>>(
        &self,
        vector: V,
        form: Form,
        run: u64,
        nodes: &[[T; NODES]; 2],
        numbers: [i64; 2],
        level: &mut Level,
    ) {
        let (wide, fractions) = (vector.widen(), &*self.fractions);
        for at in (0..NODES).step_by(V::LEN) {
            let nodes = Pair(vector.load(&nodes[0][at..]), vector.load(&nodes[1][at..]));
            let mut sum = nodes.lit(0.0);
            for j in members(run) {
                sum = sum + fraction::value(fractions, j, form, nodes - nodes.splat(self.offsets[j % BATCH]));
            }
            for (number, sum) in [(numbers[0], sum.0), (numbers[1], sum.1)] {
                let values = &mut level.values(number)[at..];
                sum.widen().mul_add(wide.splat(self.scale.value), wide.load(values)).store(values);
            }
        }
    }
}

/// The fewest pairs of poles that hold for the wing of every selected line, at this `distance` from its centre.
fn pairs_needed(selection: &Selection, distance: f64) -> usize {
    let x = distance / greater(selection.greatest_sigma, f64::MIN_POSITIVE);
    let least_z2 = x * x + selection.least_y * selection.least_y;
    let [one_fails, two_fail, _] = selection.choice.borders.map(|border| least_z2 < border * border);
    1 + usize::from(one_fails) + usize::from(two_fail)
}

/// The cells of one level and their parents. Each slice is one level's ring, whose length is a power of two, so the
/// compiler can see that no index is out of range.
struct Level<'a> {
    values: &'a mut [[f64; NODES]],
    occupied: &'a [i64],
    parents_are_halved: &'a mut [bool],
    occupied_parents: &'a [i64],
}

impl<'a> Level<'a> {
    #[inline(always)]
    fn new(cells: &'a mut Cells, level: u32) -> Self {
        let count = cells.ring << level;
        assert!(count >= 2);
        Self {
            values: &mut cells.values.as_chunks_mut().0[count..][..count],
            occupied: &cells.occupied[count..][..count],
            parents_are_halved: &mut cells.is_halved[count / 2..][..count / 2],
            occupied_parents: &cells.occupied[count / 2..][..count / 2],
        }
    }

    #[inline(always)]
    fn values(&mut self, number: i64) -> &mut [f64; NODES] {
        &mut self.values[number as usize & (self.values.len() - 1)]
    }

    #[inline(always)]
    fn note_halved(&mut self, parents: [i64; 2]) {
        for number in parents {
            self.parents_are_halved[number as usize & (self.parents_are_halved.len() - 1)] = true;
        }
    }

    #[inline(always)]
    fn have_point(&self, numbers: [i64; 2]) -> bool {
        is_either_in(self.occupied, numbers)
    }

    #[inline(always)]
    fn parents_have_point(&self, parents: [i64; 2]) -> bool {
        is_either_in(self.occupied_parents, parents)
    }
}

/// Whether either of two cells is noted in a ring of occupied ones.
#[inline(always)]
fn is_either_in(occupied: &[i64], numbers: [i64; 2]) -> bool {
    numbers.map(|number| occupied[number as usize & (occupied.len() - 1)] == number) != [false; 2]
}
