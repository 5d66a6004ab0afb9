//! The domain of the Hartmann–Tran profile, whose rules for the widths are those of every line.

use super::collisions::Collisions;

/// For each rule, the parameter that it is about and what it asks.
pub const RULES: [(&str, &str); 15] = {
    const FINITE: &str = "must be finite";
    const POSITIVE: &str = "must not be negative";
    [
        ("doppler_hwhm", FINITE),
        ("lorentz_hwhm", FINITE),
        ("shift", FINITE),
        ("gamma2", FINITE),
        ("delta2", FINITE),
        ("nu", FINITE),
        ("nu", FINITE),
        ("eta", FINITE),
        ("doppler_hwhm", POSITIVE),
        ("lorentz_hwhm", POSITIVE),
        ("doppler_hwhm", "and lorentz_hwhm must not both be zero"),
        ("gamma2", POSITIVE),
        ("gamma2", "must be at most lorentz_hwhm / 1.5"),
        ("nu", "must not have a negative real part"),
        ("eta", "must be from 0 to 1"),
    ]
};

#[inline(always)]
pub fn broken_widths(doppler: f64, lorentz: f64) -> [bool; 3] {
    [doppler < 0.0, lorentz < 0.0, doppler + lorentz == 0.0]
}

#[inline(always)]
fn parameters(doppler: f64, lorentz: f64, own: &Collisions) -> [f64; 8] {
    [doppler, lorentz, own.shift, own.gamma2, own.delta2, own.nu_re, own.nu_im, own.eta]
}

/// The number of the first of the [`RULES`] that a line breaks. A NaN breaks none.
#[inline]
pub fn first_broken_rule(doppler: f64, lorentz: f64, own: &Collisions) -> Option<usize> {
    let others = [own.gamma2 < 0.0, lorentz < 1.5 * own.gamma2, own.nu_re < 0.0, own.eta < 0.0 || own.eta > 1.0];
    let infinite = parameters(doppler, lorentz, own).map(f64::is_infinite);
    infinite.into_iter().chain(broken_widths(doppler, lorentz)).chain(others).position(|is_broken| is_broken)
}

impl Collisions {
    /// Whether a line with these widths is in the profile's domain.
    #[inline]
    pub(crate) fn are_valid(&self, doppler: f64, lorentz: f64) -> bool {
        !parameters(doppler, lorentz, self).into_iter().any(f64::is_nan)
            && first_broken_rule(doppler, lorentz, self).is_none()
    }
}
