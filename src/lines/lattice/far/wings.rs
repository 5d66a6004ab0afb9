//! The pass `add_wings`: far lines at a set of nodes.

use std::ops::Range;

use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::vectorised::{has_copies, vectorised};
use crate::lanes::{Pair, Vector};
use crate::lines::input::factors::Factor;
use crate::lines::kinds::{Kind, Series};
use crate::lines::lattice::cell::Cell;
use crate::lines::prepare::cohort::Cohort;
use crate::lines::routes;

/// How many lines are taken at a time.
pub const BATCH: usize = 128;

/// Where lines are evaluated.
pub struct Nodes {
    /// These two are in the caller's units. The nodes are all nearer to the middle than `edge`, or all further.
    pub middle: f64,
    pub edge: f64,
    /// From the middle, in the cohort's units.
    pub offsets: Terms,
    pub len: usize,
}

impl Nodes {
    #[inline(always)]
    pub fn of(cell: Cell, order: &Order, length: f64) -> Self {
        let offsets = Terms(order.nodes.0.map(|node| node * (cell.width / 2.0 * length)));
        Self { middle: cell.middle(), edge: cell.width / 2.0, offsets, len: order.len }
    }

    /// From `center` to the region of the nodes.
    #[inline(always)]
    pub fn distance(&self, center: f64) -> f64 {
        ((self.middle - center).abs() - self.edge).abs()
    }

    /// χ at a node is a line's weight, which is its χ at the middle, times these.
    pub fn factors(&self, tilt: f64) -> Terms {
        let mut factors = self.offsets;
        weigh(Factor::tilted(tilt), &mut factors.0[..self.len.next_multiple_of(16)]);
        factors
    }
}

/// The sum of some lines at the nodes, and the sums of their [tails](Kind::tail) and their pedestals.
#[derive(Clone, Copy, Default)]
pub struct Sums {
    pub values: Terms,
    pub tail: f64,
    pub pedestal: f64,
}

impl Sums {
    pub const ZERO: Self = Self { values: Terms([0.0; _]), tail: 0.0, pedestal: 0.0 };

    /// Adds `other`, with its values times `factors`.
    pub fn add(&mut self, other: &Self, factors: &Terms) {
        for ((value, other), factor) in self.values.0.iter_mut().zip(other.values.0).zip(factors.0) {
            *value += other * factor;
        }
        self.pedestal += other.pedestal;
    }
}

/// Replaces each offset by its χ. There must be a multiple of 16.
pub fn weigh(factor: Factor, offsets: &mut [f64]) {
    #[inline(always)]
    fn each<V: Vector<Element = f64>>(vector: V, factor: Factor, offsets: &mut [f64]) {
        for chunk in offsets.chunks_exact_mut(V::LEN) {
            factor.at(vector.load(chunk)).store(chunk);
        }
    }
    vectorised!(Wide, |vector| each(vector, factor, offsets));
}

/// The weights of a batch of lines, unless they are all 1, and the tilt in the cohort's units.
#[derive(Clone, Copy)]
pub struct Weights<'a>(Option<&'a [f64; BATCH]>, f64);

impl<'a> Weights<'a> {
    pub const ONE: Self = Self(None, 0.0);

    /// They are kept in `room`.
    #[inline(always)]
    pub fn new<K: Kind>(
        cohort: &Cohort<K>,
        factor: Factor,
        middle: f64,
        positions: impl Iterator<Item = usize>,
        room: &'a mut Option<[f64; BATCH]>,
    ) -> Self {
        if factor == Factor::ONE {
            return Self::ONE;
        }
        let weights = room.insert([factor.origin; BATCH]);
        let count = weights.iter_mut().zip(positions).map(|(weight, at)| *weight = middle - cohort.center(at)).count();
        weigh(factor, &mut weights[..count.next_multiple_of(16)]);
        Self(Some(weights), factor.tilt / cohort.layout.units.length)
    }

    #[inline(always)]
    pub fn are_one(self) -> bool {
        self.0.is_none()
    }

    /// Line `number` of the batch, with its weight.
    #[inline(always)]
    pub fn on<K: Kind>(self, number: usize, line: K) -> K {
        match self.0 {
            Some(weights) => line.weighted(weights[number % BATCH], self.1),
            None => line,
        }
    }
}

/// Adds each of `lines` with its weight.
pub fn add_wings<K: Kind>(
    cohort: &Cohort<K>,
    lines: Range<usize>,
    factor: Factor,
    nodes: &Nodes,
    series: Series,
    sums: &mut Sums,
) {
    for start in lines.clone().step_by(BATCH).take_while(|_| factor.scale != 0.0 && !cohort.input.is_stopped()) {
        routes::note("wings");
        let (batch, values) = (start..lines.end.min(start + BATCH), &mut sums.values);
        let room = &mut None;
        let weights = Weights::new(cohort, factor, nodes.middle, batch.clone(), room);
        if series.has_mixing {
            let tails =
                batch.clone().enumerate().map(|(number, position)| weights.on(number, cohort.line(position)).tail());
            sums.tail = tails.fold(sums.tail, |sum, tail| sum + tail);
        }
        let is_usual = !K::IS_KEPT && weights.are_one() && !series.has_mixing;
        let own = (batch.clone(), &mut *values);
        let is_done = is_usual
            && vectorised!(Narrow, |vector| {
                let (batch, values) = own;
                match (has_copies(vector), series.terms) {
                    (true, 1) => add_batch(vector, cohort, batch, Weights::ONE, nodes, Series::plain(1), values),
                    (true, 2) => add_batch(vector, cohort, batch, Weights::ONE, nodes, Series::plain(2), values),
                    (true, 3) => add_batch(vector, cohort, batch, Weights::ONE, nodes, Series::plain(3), values),
                    _ => return false,
                }
                true
            });
        if !is_done {
            vectorised!(Single, |vector| add_batch(vector, cohort, batch, weights, nodes, series, values));
        }
    }
    sums.pedestal += cohort.pedestals(lines);
}

#[inline(always)]
fn add_batch<K: Kind, V: Vector<Element = f64>>(
    vector: V,
    cohort: &Cohort<K>,
    batch: Range<usize>,
    weights: Weights,
    nodes: &Nodes,
    series: Series,
    values: &mut Terms,
) {
    let (lines, middle) = (cohort.view(), nodes.middle);
    let (positive, images) = values.0[..nodes.len].split_at_mut(nodes.len / 2);
    for at in (0..nodes.len / 2).step_by(V::LEN) {
        let offsets = vector.load(&nodes.offsets.0[at..]);
        let mut sum = Pair(vector.load(&positive[at..]), vector.load(&images[at..]));
        for (number, position) in batch.clone().enumerate() {
            lines.look_ahead(position, true);
            let (center, line) = lines.get(position);
            let shift = offsets.splat((middle - center) * lines.length());
            sum = weights.on(number, line).wing_at_nodes()(Pair(shift + offsets, shift - offsets), series, sum);
        }
        sum.0.store(&mut positive[at..]);
        sum.1.store(&mut images[at..]);
    }
}
