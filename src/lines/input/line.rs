//! One spectral line.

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
    pub(crate) fn fields(&self) -> [f64; 5] {
        [self.center, self.strength, self.doppler_hwhm, self.lorentz_hwhm, self.mixing]
    }

    #[inline(always)]
    pub(crate) fn is_finite(&self) -> bool {
        self.fields().iter().fold(true, |all, field| all & field.is_finite())
    }

    #[inline(always)]
    pub(crate) fn is_valid(&self) -> bool {
        let [a, b, c] = crate::functions::domain::broken_widths(self.doppler_hwhm, self.lorentz_hwhm);
        self.is_finite() & !(a | b | c)
    }
}
