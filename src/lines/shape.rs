//! What the sum needs to know of a kind of line.

use std::f64::consts::LN_2;
use std::ops::Range;

use super::Sum;
use super::cell::{Cell, LEAST_WIDTH};
use super::check::Survey;
use super::groups::Groups;
use super::list::List;
use super::window::Window;
use crate::functions::hartmann_tran;
use crate::kernels::chebyshev::{Order, Terms};
use crate::kernels::{hartmann_tran::Tiers, tables::Tiered, tier::Tier};
use crate::lanes::{Extended, greater, lesser};

/// A line is smooth on a box one width away, or anywhere if its Lorentz half width is this many widths.
pub const DAMPING_IN_WIDTHS: f64 = 1.125;

/// A core is evaluated in boxes of between these parts of its radius. Narrower ones fit it better, but there are more
/// of them, which costs most where the lines are too far apart to share them.
const CORE_FRACTIONS: [f64; 2] = [1.0, 3.0];

/// The choices that the digits and the whole list of lines decide.
pub struct Accuracy {
    pub tier: &'static Tier<f64>,
    pub order: &'static Order,
    pub collisional: Tiers,
    /// Lines with collisions take their nodes eight at a time. Where that gives them four more than they need, their
    /// boxes may be `nearer`: this part of the usual distance.
    pub collisional_order: &'static Order,
    pub nearer: f64,
    pub has_mixing: bool,
    /// The mean distance between lines.
    spacing: f64,
    doppler: f64,
    doppler_ratio: f64,
}

impl Accuracy {
    pub fn new(digits: usize, survey: &Survey, lines: usize) -> Self {
        static ORDERS: [Order; 5] =
            [Order::of::<8>(), Order::of::<12>(), Order::of::<16>(), Order::of::<20>(), Order::of::<24>()];
        // Four more nodes gain three digits. The manual has the error of each order.
        let order = match digits {
            ..=4 => 0,
            5..=6 => 1,
            7..=9 => 2,
            10..=12 => 3,
            _ => 4,
        };
        let &Survey { centers: [first, last], doppler, doppler_ratio, has_mixing, .. } = survey;
        let spacing = if lines > 1 { (last - first) / (lines - 1) as f64 } else { f64::INFINITY };
        let (tier, collisional) = (f64::tier(digits), hartmann_tran::tiers(digits));
        let (collisional_order, nearer) = if order == 1 { (&ORDERS[2], 0.5) } else { (&ORDERS[order], 1.0) };
        Self {
            tier,
            order: &ORDERS[order],
            collisional,
            collisional_order,
            nearer,
            has_mixing,
            spacing,
            doppler,
            doppler_ratio,
        }
    }

    /// The square of the box width at which a core is evaluated, from that of its radius.
    #[inline(always)]
    pub fn core_width2(&self, radius2: f64) -> f64 {
        let [least, most] = CORE_FRACTIONS.map(|fraction| fraction * fraction * radius2);
        greater(least, lesser(self.spacing * self.spacing, most))
    }

    /// The terms of the series for the Voigt lines that are smooth on `cell`. In the complex plane each is at least
    /// a width away, and one that is further gains more by that than it can lose by a greater Doppler width.
    #[inline(always)]
    pub fn wing_terms(&self, cell: Cell) -> usize {
        let doppler = lesser(self.doppler_ratio * (cell.reach(0.0) + cell.width), self.doppler);
        let (sigma2, width2) = (doppler * doppler * (1.0 / LN_2), cell.width * cell.width);
        2 + self.tier.wing_borders.iter().take_while(|&&border| sigma2 * border > width2).count()
    }
}

/// What holds for every line of a list, so that runs of them need no test.
#[derive(Clone, Copy)]
pub struct Bounds {
    /// The greatest square of a core's radius, and of its ratio to the centre. Outside its core, a line is smooth on
    /// any box that is a width away.
    pub radius2: f64,
    pub relative2: f64,
    /// Cores aside, no line is shifted by more than this, or is smooth on a wider box that is not well away from it:
    /// by the box's width for a Voigt line, and by half of that for any line.
    pub widest: f64,
}

impl Bounds {
    /// For lines whose centres are at most `size` from zero: the squares of the box widths above which those a width
    /// away are smooth, and above which the nearer ones go on to the box's halves.
    #[inline(always)]
    pub fn certain_widths2(self, size: f64, accuracy: &Accuracy) -> [f64; 2] {
        // This covers the rounding of the tests that these stand in for.
        const MARGIN: f64 = 1.001;
        let radius2 = lesser(self.relative2 * (size * size), self.radius2);
        let core2 = if radius2.is_finite() { accuracy.core_width2(radius2) } else { 0.0 };
        [MARGIN * radius2, MARGIN * greater(core2, self.widest * self.widest)]
    }
}

/// Runs of lines to add at the nodes of a box on which they are smooth.
pub struct AtNodes<'a, S> {
    pub lines: &'a [S],
    /// These may stand in for their lines.
    pub groups: &'a Groups,
    pub runs: &'a [Range<usize>],
    pub cell: Cell,
    pub accuracy: &'a Accuracy,
    pub values: &'a mut Terms,
    /// If it is not empty, it receives the values as they stand after each line.
    pub trail: &'a mut [Terms],
}

/// Lines to add, less their pedestals, at those of the `points` that are inside their cutoffs.
pub struct AtPoints<'a, 'b, S: Clone> {
    pub list: &'a List<'a, S>,
    pub lines: &'a [usize],
    /// This work can be long, so it ends early if the sum is stopped.
    pub sum: &'a Sum<'a>,
    pub window: &'a mut Window<'b>,
    pub points: Range<usize>,
}

/// A kind of line that the boxes can take.
pub trait Shape: Clone + Sync {
    /// Where the cutoff is measured from.
    fn center(&self) -> f64;

    fn order(accuracy: &Accuracy) -> &'static Order;

    /// Whether the box's nodes are enough for the line. If so, the same must hold for the box's halves.
    fn is_smooth(&self, cell: Cell, accuracy: &Accuracy) -> bool;

    /// Whether a box this narrow evaluates the line point by point, if it is still not smooth.
    fn is_core(&self, width: f64, cutoff: f64, accuracy: &Accuracy) -> bool;

    /// The mean of the line's values at the two ends of `cutoff`.
    fn pedestal(&self, cutoff: f64, accuracy: &Accuracy) -> f64;

    /// The line at any finite offset, slowly.
    fn extended(&self, offset: Extended, accuracy: &Accuracy) -> Extended;

    fn bounds(lines: &[Self], accuracy: &Accuracy) -> Bounds;

    fn add_at_nodes(work: &mut AtNodes<Self>);

    fn add_at_points(work: AtPoints<Self>);
}

/// The least width to which a box can be halved, so near `center`, and still have an exact middle.
#[inline(always)]
pub fn least_width(center: f64) -> f64 {
    greater(center.abs() * 1e-15, LEAST_WIDTH)
}
