//! What the sum needs to know of a kind of line.
//!
//! A line is *smooth* on a cell if the polynomial through its values at the cell's nodes is within the bound of it. Its
//! *core* is the part around its centre where the Gaussian matters, and the rest is its *wing*. Where the core ends
//! depends on the formula for the wing. Here that is the asymptotic series for w. A sweep has other formulas, and a
//! narrower core of its own.

use crate::kernels::{tables::poles::DOUBLE, tier::FEWEST_DIGITS};
use crate::lanes::{Complex, Extended, Pair, Vector};
use crate::lines::{accuracy::Accuracy, input::Input, input::KindName, units::Units};

/// A line is smooth on a cell of up to this many Lorentz half widths, wherever that lies.
const CELL_PER_DAMPING: f64 = 1.0 / 0.65;
/// A far multipole stands in for a line only from this many Lorentz half widths away.
pub const EXTENT_PER_DAMPING: f64 = 1.6;
/// Speed dependence adds this many times |Γ₂ + iΔ₂| to that distance, because the fastest molecules have wider lines.
const EXTENT_PER_SPEED: f64 = 12.0;
/// From this many σ on, three terms of the series give a pedestal to every digit: the fourth is below 1e-16 of the
/// first.
pub const FAR_PEDESTAL: f64 = 720.0;

/// What the lattice must know of a line to lay out its cells. The lengths are in the line's units.
#[derive(Clone, Copy)]
pub struct Geometry {
    /// The greater of σ and γ.
    pub width: f64,
    /// The greatest strength in any of the line's terms, such as strength·mixing. It decides the unit of strength.
    pub size: f64,
    /// The σ that decides how many terms of the series the line needs.
    pub sigma: f64,
    /// Whether the line has a part that is odd in δ, like L.
    pub has_mixing: bool,
    /// The radius of the core, or 0 if the line is so broad that it has none.
    pub core: f64,
    /// The width of the narrowest cells that the line needs. It gets the greatest power of two that is at most this.
    pub finest: f64,
    /// Whether the line is smooth on every cell of that width. If not, it is evaluated at each point of the nearest
    /// ones.
    pub is_smooth: bool,
    /// The line is smooth on any cell that is at least `least_tile` wide, and at least `half_widths_clear` of its own
    /// half widths from the centre. The second must be from 1 to 62, which is what the ring of tiles can hold.
    pub least_tile: f64,
    pub half_widths_clear: u32,
    /// From this distance on, the line is smooth in 1/δ and falls as 1/δ², so a far multipole can stand in for it. The
    /// distance is infinite for a line that can be in no far multipole.
    pub extent: f64,
}

impl Geometry {
    /// The width of the widest cells on which a line is smooth wherever they lie, even across its centre. The line must
    /// be a positive mixture of Lorentzians whose half width is `damping`. The result is 0 if there is no such width.
    #[inline(always)]
    pub fn smooth_width(damping: f64, mixing: f64, accuracy: &Accuracy) -> f64 {
        // L is zero at the centre, so a large multiple of its error would show there beside V. A cell of half the width
        // has under a thousandth of the error.
        let part = if mixing.abs() <= 1.0 { 1.0 } else { 0.5 };
        if mixing.abs() <= accuracy.greatest_mixing { part * CELL_PER_DAMPING * damping } else { 0.0 }
    }

    /// The `width` of cells on which a line is smooth across its centre, or `None` if they are not worth using because
    /// more than `most` would be needed within `reach` of the centre.
    #[inline(always)]
    pub fn if_few_cells(width: f64, reach: f64, most: f64) -> Option<f64> {
        // The cells are a power of two wide, so they may have only half this width.
        (width > 0.0 && 2.0 * reach <= most * width / 2.0).then_some(width)
    }

    /// The `extent` of a speed-dependent line. `rates` is the sum of the sizes of its parameters that do not depend on
    /// speed, and `speed` is at least |Γ₂ + iΔ₂|.
    #[inline(always)]
    pub fn extent_of_mixture(rates: f64, speed: f64) -> f64 {
        EXTENT_PER_DAMPING * rates + EXTENT_PER_SPEED * speed
    }
}

/// How much of the asymptotic series a line needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Series {
    pub terms: usize,
    pub has_mixing: bool,
}

impl Series {
    /// A series without mixing. Far lines nearly always need only a few such terms, so the hot loops have copies that
    /// are compiled for them.
    pub const fn plain(terms: usize) -> Self {
        Self { terms, has_mixing: false }
    }
}

/// A line in the form that near multipoles and sweeps take: Re Σₖ `weights`[k]·∂ᵏF/∂`center`ᵏ, where F = −i√π·w((δ +
/// iγ)/σ)/σ.
#[derive(Clone, Copy)]
pub struct Pole {
    pub sigma: f64,
    pub gamma: f64,
    pub mixing: f64,
    pub weights: [Complex<f64>; 3],
}

/// Which near multipoles a kind of line can be merged into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Moments {
    /// A [`Pole`] that uses only its first weight.
    OfLines,
    /// A [`Pole`] that uses all three weights. Its poles are of higher order, so it needs more moments.
    OfDerivatives,
}

impl Moments {
    /// How many weights of the [`Pole`] are in use.
    pub const fn weights(self) -> usize {
        match self {
            Self::OfLines => 1,
            Self::OfDerivatives => 3,
        }
    }
}

/// One line, in some [`Units`].
pub trait Kind: Copy + Send + Sync {
    const NAME: KindName;
    /// Whether [`Kind::new`] takes so long that a cohort should make each line once and keep it.
    const IS_SLOW_TO_MAKE: bool;
    /// Whether a value of the wing takes much longer than a Lorentzian's. The loops over such lines then get no copies
    /// for special cases, which would save nothing.
    const IS_SLOW_TO_EVALUATE: bool;
    /// The moments of its near multipoles, or `None` if it forms none. A kind that has them must give its
    /// [`Kind::pole`], and be smooth on every cell that is outside its core and half a width away.
    const MOMENTS: Option<Moments>;
    /// Whether its [`Kind::pole`] is a Voigt line, which a [fraction](crate::kernels::fraction) can stand in for. The
    /// `half_widths_clear` of such a line must be 1.
    const HAS_FRACTIONS: bool;
    /// Whether the line depends on its five fields alone, and [`Kind::far_pedestal`] has no branches. A cohort then
    /// finds its pedestals many at a time.
    const HAS_QUICK_PEDESTAL: bool;

    /// Whether its unmerged lines are swept at this accuracy. They then gain from wider tiles and fewer near
    /// multipoles.
    #[inline(always)]
    fn has_sweeps(accuracy: &Accuracy) -> bool {
        Self::HAS_FRACTIONS && accuracy.digits - FEWEST_DIGITS < DOUBLE.len()
    }

    /// Line `index`, which must be of this kind. `None` if only [`Kind::extended`] can evaluate it.
    fn new(input: &Input, index: usize, units: Units, accuracy: &Accuracy) -> Option<Self>;

    fn geometry(&self, cutoff: f64, accuracy: &Accuracy) -> Geometry;

    /// The least and the greatest offset that are too near for a cell of this `width`. The line is smooth on any such
    /// cell that lies wholly outside them.
    fn near_offsets(&self, geometry: &Geometry, width: f64) -> [f64; 2];

    /// The line times a constant χ of `weight`. `tilt` is the rate at which ln χ grows as the centre moves up, which
    /// only a derivative needs.
    fn weighted(self, weight: f64, tilt: f64) -> Self;

    /// The line outside its core, as a function `(delta, terms, sum)` that returns `sum` plus the line at `delta`. It
    /// uses that many terms of the series, which must be at most those of `series`.
    fn wing<V: Vector<Element = f64>>(&self, series: Series) -> impl Fn(V, usize, V) -> V;

    /// The same, at a pair of vectors that hold some nodes and their mirror images. A kind may share work between the
    /// two.
    #[inline(always)]
    fn wing_at_nodes<V: Vector<Element = f64>>(self) -> impl Fn(Pair<V>, Series, Pair<V>) -> Pair<V> + Copy {
        std::convert::identity(
            #[inline(always)]
            move |delta, series: Series, sum| self.wing(series)(delta, series.terms, sum),
        )
    }

    /// The line at any offsets, core included, as a function of δ. The work that does not depend on δ is done once,
    /// here.
    fn profile<V: Vector<Element = f64>>(&self, accuracy: &Accuracy) -> impl Fn(V) -> V;

    /// The A of the line's tail A/δ, which mixing gives it: the limit of δ times the line as δ grows.
    fn tail(&self) -> f64;

    /// The mean of the line at δ = ±`cutoff`, to every digit. Both ends move with the centre.
    fn pedestal(&self, cutoff: f64) -> f64;

    /// The same, where the cutoff is at least [`FAR_PEDESTAL`] times σ.
    #[inline(always)]
    fn far_pedestal(&self, cutoff: f64) -> f64 {
        self.pedestal(cutoff)
    }

    /// The line as a [`Pole`]. A kind that has moments or fractions must replace this, and no other is asked.
    fn pole(&self) -> Pole {
        unreachable!("a kind of line with moments or fractions must give its pole")
    }

    /// Any valid line at any finite offset, in the caller's units, slowly. `tilt` is as in [`Kind::weighted`]. It is
    /// `None` when `delta` is an end of the cutoff, and the result is then the value whose mean over both ends is the
    /// pedestal.
    fn extended(input: &Input, index: usize, delta: Extended, tilt: Option<f64>, digits: usize) -> Extended;
}
