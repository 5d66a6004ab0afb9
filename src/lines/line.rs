//! One spectral line.

use std::cmp::Ordering;

/// A spectral line. Widths are half widths at half maximum, in the units of the grid.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Line {
    /// The position of the line, pressure shift included.
    pub center: f64,
    /// The area under the line.
    pub strength: f64,
    /// The half width of the Gaussian part.
    pub doppler_hwhm: f64,
    /// The half width of the Lorentzian part.
    pub lorentz_hwhm: f64,
    /// The first-order line-mixing coefficient: the shape is V + mixing * L.
    pub mixing: f64,
}

impl Line {
    #[inline(always)]
    pub(super) fn fields(&self) -> [f64; 5] {
        [self.center, self.strength, self.doppler_hwhm, self.lorentz_hwhm, self.mixing]
    }

    pub(super) fn is_valid(&self) -> bool {
        let (doppler, lorentz) = (self.doppler_hwhm, self.lorentz_hwhm);
        self.fields().iter().all(|field| field.is_finite()) && doppler.min(lorentz) >= 0.0 && doppler.max(lorentz) > 0.0
    }

    /// By centre. The other fields break ties, so that the order of the input leaves no trace.
    #[inline(always)]
    pub(super) fn order(&self, other: &Self) -> Ordering {
        self.center
            .total_cmp(&other.center)
            .then_with(|| self.fields().map(f64::to_bits).cmp(&other.fields().map(f64::to_bits)))
    }
}
