//! The nodes at which far lines are evaluated, and their sums there.

use super::weights::weigh;
use crate::kernels::chebyshev::{Order, Terms};
use crate::lines::input::factors::Factor;
use crate::lines::lattice::cell::Cell;

/// The nodes of a cell, or those of an [outer](super::outer) polynomial.
pub struct Nodes {
    /// `middle` and `radius` are in the caller's units. The nodes of a cell are all within `radius` of the middle, and
    /// those of an outer polynomial are all beyond it.
    pub middle: f64,
    pub radius: f64,
    /// The offset of each node from the middle, in the cohort's units.
    pub offsets: Terms,
    pub len: usize,
}

impl Nodes {
    /// The nodes of a cell. `length` is the factor from the caller's lengths to the cohort's.
    #[inline(always)]
    pub fn of(cell: Cell, order: &Order, length: f64) -> Self {
        let offsets = Terms(order.nodes.0.map(|node| node * (cell.width / 2.0 * length)));
        Self { middle: cell.middle(), radius: cell.width / 2.0, offsets, len: order.len }
    }

    /// The distance from `center` to the part of the axis that the nodes stand for, in the caller's units.
    #[inline(always)]
    pub fn distance(&self, center: f64) -> f64 {
        ((self.middle - center).abs() - self.radius).abs()
    }

    /// The part of χ that depends on the node and not on the line. It multiplies each line's [weight](super::weights).
    /// `tilt` is in the cohort's units.
    pub fn factors(&self, tilt: f64) -> Terms {
        let mut factors = self.offsets;
        weigh(Factor::tilted(tilt), &mut factors.0[..self.len.next_multiple_of(16)]);
        factors
    }
}

/// The sums over some lines: of their values at each node, of their [tails](crate::lines::kinds::Kind::tail), and of
/// their pedestals.
#[derive(Clone, Copy, Default)]
pub struct Sums {
    pub values: Terms,
    pub tail: f64,
    pub pedestal: f64,
}

impl Sums {
    pub const ZERO: Self = Self { values: Terms([0.0; _]), tail: 0.0, pedestal: 0.0 };

    /// Adds the values of `other` times `factors`, and its pedestals. Its tails are not added, as only a multipole
    /// needs those.
    pub fn add(&mut self, other: &Self, factors: &Terms) {
        for ((value, other), factor) in self.values.0.iter_mut().zip(other.values.0).zip(factors.0) {
            *value += other * factor;
        }
        self.pedestal += other.pedestal;
    }
}
