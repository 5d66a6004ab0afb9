//! What the sum needs to know of a kind of line.

use crate::kernels::{tables::poles::DOUBLE, tier::FEWEST_DIGITS};
use crate::lanes::{Complex, Extended, Pair, Vector};
use crate::lines::{accuracy::Accuracy, input::Input, units::Units};

/// A line is smooth on a cell of up to this many Lorentz half widths, wherever that lies.
const CELL_PER_DAMPING: f64 = 1.0 / 0.65;
/// From this many σ on, the fourth term of the series is below 1e-16 of the first.
pub const FAR_PEDESTAL: f64 = 720.0;

/// What the lattice must know of a line to lay out its cells. The lengths are in the line's units.
#[derive(Clone, Copy)]
pub struct Outline {
    /// The greater of σ and γ.
    pub width: f64,
    /// The greatest strength in any of its terms, mixing included.
    pub size: f64,
    pub sigma: f64,
    /// Whether it has a part that is odd, like L.
    pub has_mixing: bool,
    /// The radius of its core, or 0 if it has none.
    pub core: f64,
    /// The narrowest cells that it needs, to within a factor of two.
    pub finest: f64,
    /// Whether it is smooth on every such cell. If not, it goes to the points of the nearest ones.
    pub is_smooth: bool,
    /// From this width up, it is smooth on any cell that is `clearance` half widths away.
    pub least_tile: f64,
    pub clearance: u32,
    /// From this far away it is smooth in 1/δ and falls as 1/δ², so that it can be in a group. It may be infinite.
    pub extent: f64,
}

impl Outline {
    /// The widest cell on which a mixture of Lorentzians with this half width is smooth anywhere.
    #[inline(always)]
    pub fn smooth_width(damping: f64, mixing: f64, accuracy: &Accuracy) -> f64 {
        // L vanishes at the centre, so there a large multiple of its error would show beside V.
        // Half the width has under a thousandth of the error.
        let part = if mixing.abs() <= 1.0 { 1.0 } else { 0.5 };
        if mixing.abs() <= accuracy.greatest_mixing { part * CELL_PER_DAMPING * damping } else { 0.0 }
    }
}

/// How much of the asymptotic series a line needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Series {
    pub terms: usize,
    pub has_mixing: bool,
}

impl Series {
    /// Without mixing. Far lines nearly always need only a few such terms, so the long loops have copies for them.
    pub const fn plain(terms: usize) -> Self {
        Self { terms, has_mixing: false }
    }
}

/// A line as Re Σₖ `weights`[k]·∂ᵏF/∂`center`ᵏ, where F = −i√π·w((δ + iγ)/σ)/σ. Such lines can be in a cluster.
#[derive(Clone, Copy)]
pub struct Pole {
    pub sigma: f64,
    pub gamma: f64,
    pub mixing: f64,
    pub weights: [Complex<f64>; 3],
}

/// One line, in some [`Units`].
pub trait Kind: Copy + Send + Sync {
    /// Whether making a line takes so long that a cohort should keep it.
    const IS_KEPT: bool = false;
    /// How many of the weights of its [`Pole`] are in use, or 0 if it has none. A line that has one must be smooth on
    /// every cell that is outside its core and half a width away.
    const WEIGHTS: usize = 0;

    /// Whether its lone lines are swept, as [fractions](crate::kernels::fraction). They then gain from wider tiles and
    /// from fewer clusters.
    #[inline(always)]
    fn has_sweeps(accuracy: &Accuracy) -> bool {
        Self::WEIGHTS == 1 && accuracy.digits - FEWEST_DIGITS < DOUBLE.len()
    }

    /// Whether the sum may have lines of this kind, and whether this is one.
    fn is_in(input: &Input) -> bool;
    fn takes(input: &Input, index: usize) -> bool;

    /// `None` if only [`Kind::extended`] can evaluate the line.
    fn new(input: &Input, index: usize, units: Units, accuracy: &Accuracy) -> Option<Self>;

    fn outline(&self, cutoff: f64, accuracy: &Accuracy) -> Outline;

    /// The offsets between which no cell of this width may reach, if the line is to be smooth on it.
    fn near_zone(&self, outline: &Outline, width: f64) -> [f64; 2];

    /// The line under a χ that is `weight` here, and whose logarithm grows by `tilt` as the centre moves up by one.
    fn weighted(self, weight: f64, tilt: f64) -> Self;

    /// The line outside its core, as a function of δ, of at most the terms of `series`, and of a sum that it adds to.
    fn wing<V: Vector<Element = f64>>(&self, series: Series) -> impl Fn(V, usize, V) -> V;

    /// The same at some nodes and at their images, with which they may share work. It is small enough to be kept.
    #[inline(always)]
    fn wing_at_nodes<V: Vector<Element = f64>>(self) -> impl Fn(Pair<V>, Series, Pair<V>) -> Pair<V> + Copy {
        std::convert::identity(
            #[inline(always)]
            move |delta, series: Series, sum| self.wing(series)(delta, series.terms, sum),
        )
    }

    /// The line at any offsets, each lane on its own. What does not depend on them is found once.
    fn profile<V: Vector<Element = f64>>(&self, accuracy: &Accuracy) -> impl Fn(V) -> V;

    /// δ times the line, as δ grows.
    fn tail(&self) -> f64;

    /// The mean of the line at δ = ±`cutoff`, to every digit. The ends move with the centre.
    fn pedestal(&self, cutoff: f64) -> f64;

    /// The same, where the cutoff is beyond [`FAR_PEDESTAL`].
    #[inline(always)]
    fn far_pedestal(&self, cutoff: f64) -> f64 {
        self.pedestal(cutoff)
    }

    fn pole(&self) -> Option<Pole> {
        None
    }

    /// Any valid line at any finite offset, in the caller's units, slowly. `tilt` is as in [`Kind::weighted`].
    /// Without one the offset is an end of the cutoff, and this is the line's part in its pedestal.
    fn extended(input: &Input, index: usize, delta: Extended, tilt: Option<f64>, digits: usize) -> Extended;
}
