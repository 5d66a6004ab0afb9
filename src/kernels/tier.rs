//! What the number of digits decides.

/// The range of digits that a caller can ask for, as the paper has it.
pub const FEWEST_DIGITS: usize = 4;
pub const MOST_DIGITS: usize = 13;
pub const MOST_SINGLE_DIGITS: usize = 6;

/// The borders and coefficients for one number of digits. Borders are values of |z|².
pub struct Tier<T: 'static> {
    pub digits: usize,
    /// The rational functions hold inside this, and `near_terms` of the series outside.
    pub interior_border: T,
    /// `far_terms` of the series hold outside this.
    pub far_border: T,
    /// A part of z this large puts it outside `far_border`.
    pub far_side: T,
    /// Outside these, 2, 3 and more terms hold, up to one fewer than `near_terms`. Double precision only.
    pub wing_borders: &'static [T],
    /// Outside `far_border` and above this y, exp(−z²) never matters.
    pub clear_height: T,
    /// In the strip exp(−z²) matters while x² − y² + `REACH_SLOPE`·ln|y| is below this.
    pub gaussian_reach: T,
    /// Outside this, the exponent and the phase of exp(−z²) need their rounding errors.
    pub exact_border: T,
    /// Below this, cos θ is 1 and sin θ is θ.
    pub small_phase: T,
    pub series: &'static [T],
    pub near_terms: usize,
    pub far_terms: usize,
    /// The double-precision tier that stands in where single-precision lanes round too coarsely.
    pub widened: Option<&'static Tier<f64>>,
    /// The pairs (Mₖ, Pₖ) of the rational functions, ascending.
    pub strip: &'static [[T; 2]],
    pub dome: &'static [[T; 2]],
    /// Ascending polynomials: exp r in r, and cos r and sin(r)/r in r².
    pub exp: &'static [T],
    pub cos: &'static [T],
    pub sinc: &'static [T],
}
