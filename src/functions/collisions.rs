//! The parameters of a line beyond Voigt's.

use crate::lanes::traps;

/// The collisions of a Hartmann-Tran line. All are in the units of its widths, except the pure number eta.
/// With all of them zero the line is a Voigt one.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Collisions {
    /// The pressure shift, averaged over speeds.
    pub shift: f64,
    /// The speed dependence of the Lorentz width, from 0 to two thirds of that width.
    pub gamma2: f64,
    /// The speed dependence of the shift.
    pub delta2: f64,
    /// The real part of the rate of velocity changes, which must not be negative.
    pub nu_re: f64,
    /// Its imaginary part.
    pub nu_im: f64,
    /// The correlation of velocity changes with dephasing, from 0 to 1.
    pub eta: f64,
}

impl Collisions {
    /// The most digits that the Hartmann–Tran profile offers.
    pub const MAX_DIGITS: u32 = 11;

    #[inline(always)]
    pub(crate) fn fields(&self) -> [f64; 6] {
        [self.shift, self.gamma2, self.delta2, self.nu_re, self.nu_im, self.eta]
    }

    /// With every zero positive.
    #[inline(always)]
    pub(crate) fn canonical(&self) -> Self {
        let [shift, gamma2, delta2, nu_re, nu_im, eta] = self.fields().map(|field| field + 0.0);
        Self { shift, gamma2, delta2, nu_re, nu_im, eta }
    }

    #[inline(always)]
    pub(crate) fn are_none(&self) -> bool {
        self.fields().iter().fold(0, |bits, field| bits | field.to_bits()) << 1 == 0
    }
}

/// The factor β on the real part of the rate, in the modified profile of Wcisło et al. (2025, arXiv:2503.21430).
/// Their fit is from doi:10.1016/j.jqsrt.2019.106784.
pub fn beta(nu_re: f64, doppler: f64, alpha: f64) -> f64 {
    traps::masked(|| {
        if !(nu_re >= 0.0 && doppler >= 0.0 && alpha >= 0.0) {
            return f64::NAN;
        }
        if alpha >= 5.0 {
            return 1.0;
        }
        let g = 0.1585 * libm::exp(-0.451 * alpha);
        let p = 1.9595 + alpha * (-0.1258 + alpha * (0.0056 + alpha * 0.005));
        let q = -0.0546 + alpha * (0.0672 + alpha * (-0.0125 + alpha * 0.0003));
        let decades = if nu_re == 0.0 { f64::NEG_INFINITY } else { libm::log10(nu_re / doppler) };
        0.9466 - g + (0.0534 + g) * libm::tanh(p * decades + q)
    })
}
