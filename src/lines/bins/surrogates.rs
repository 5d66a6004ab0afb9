//! Surrogates: wider lines that take the place of narrow ones in the line sum.
//!
//! The sum is slow at points among lines that are far narrower than their spacing, since its cells follow their widths.
//! But far from its centre, a line of strength S is
//!
//! ```text
//! (Sγ/πδ²)·(1 + (3s² − γ²)/δ² + (15s⁴ − 10s²γ² + γ⁴)/δ⁴ + …)
//! ```
//!
//! where γ is its Lorentz half width and s² the variance of its Gaussian. A wider line with the same Sγ and 3s² − γ²
//! differs from that by about 6s⁴/δ⁴ of it, with its own s. So the sum is given that surrogate, and at the few nodes where
//! the difference counts, it is then added directly. The wing of a line with mixing cannot be matched in this way.

use std::f64::consts::LN_2;

use crate::lines::Line;

/// The difference is added out to this many times the surrogate's s, where it is under 6e-8 of the line.
const RADIUS_PER_DEVIATION: f64 = 110.0;
/// That radius is this many mean spacings of the lines. More would make the sum quicker, and the differences slower.
const RADIUS_PER_SPACING: f64 = 2.5;
/// In a clump it ends at this many lines away, so that no node has more than twice as many differences.
const MOST_NEIGHBOURS: usize = 8;
/// A line has a surrogate only if both of its half widths are less than this part of the surrogate's s.
const WIDEST: f64 = 0.6;

pub struct Surrogate {
    pub line: Line,
    /// Within this distance of the centre, it differs from the line that it stands for.
    pub radius: f64,
}

impl Surrogate {
    /// The greatest radius among `lines`, which are in order of their centres. A few lines need no surrogates.
    pub fn greatest_radius(lines: &[Line]) -> f64 {
        match lines {
            [first, .., last] if lines.len() > MOST_NEIGHBOURS => {
                (RADIUS_PER_SPACING * (last.center - first.center) / lines.len() as f64).min(f64::MAX)
            }
            _ => 0.0,
        }
    }

    /// That of the line at `position`, if it needs one. Its radius is at most `greatest_radius`.
    pub fn of(lines: &[Line], position: usize, greatest_radius: f64) -> Option<Self> {
        let line = lines[position];
        let neighbours = [position.wrapping_sub(MOST_NEIGHBOURS), position + MOST_NEIGHBOURS].into_iter();
        let distances = neighbours.filter_map(|other| lines.get(other)).map(|other| (other.center - line.center).abs());
        let radius = distances.fold(greatest_radius, f64::min);
        let deviation = radius / RADIUS_PER_DEVIATION;
        if line.mixing != 0.0 || line.doppler_hwhm.max(line.lorentz_hwhm) >= WIDEST * deviation {
            return None;
        }
        // These are in units of the surrogate's s.
        let (doppler, gamma) = (line.doppler_hwhm / deviation, line.lorentz_hwhm / deviation);
        let wider_gamma = (3.0 * (1.0 - doppler * doppler / (2.0 * LN_2)) + gamma * gamma).sqrt();
        let (doppler_hwhm, lorentz_hwhm) = ((2.0 * LN_2).sqrt() * deviation, wider_gamma * deviation);
        let strength = line.strength * (gamma / wider_gamma);
        Some(Self { line: Line { strength, doppler_hwhm, lorentz_hwhm, ..line }, radius })
    }
}
