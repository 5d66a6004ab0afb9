//! The Faddeyeva function w(z) = exp(−z²)·erfc(−iz), the Voigt line shape, whole spectra and the
//! complex error functions, to the number of digits you ask for. The name is also spelt Faddeeva.
//!
//! With z = x + iy, V is Re w and L is Im w. For y ≥ 0 each has a relative error of at most
//! 10^−digits, on the real axis too. Array calls use the widest vectors that the processor has.
//!
//! ```
//! use faddeyeva::{Complex, Digits, Function};
//!
//! // One point, with the most digits that the type allows.
//! let w = faddeyeva::w(Complex::new(1.0_f64, 1.0));
//! assert!((w.re - 0.304_744_205_256_912_6).abs() < 1e-13);
//!
//! // An array, with six digits.
//! let z: Vec<_> = (0..1000).map(|j| Complex::new(0.01 * f64::from(j), 1e-3)).collect();
//! let mut out = vec![Complex::default(); z.len()];
//! Function::W.map(&z, Digits::new(6)?, &mut out)?;
//! # Ok::<(), faddeyeva::Error>(())
//! ```
//!
//! | For | Use |
//! |---|---|
//! | A spectrum of many lines, or its derivative | [`add_lines`], [`add_lines_with`], [`add_derivative`] |
//! | Its mean over each of some bins | [`add_bin_means`] |
//! | One line of unit area | [`profile`], [`profile_array`], [`profile_with_gradient`] |
//! | The same with speed dependence or narrowing | [`hartmann_tran`], [`hartmann_tran_array`] |
//! | V and L alone | [`voigt`], [`voigt_array`], [`voigt_points`] |
//! | w to the last few bits | [`wofz`], [`wofz_array`] |
//! | w and the error functions | [`w`], [`erf`] and the like, or [`Function`] to choose the digits |
//!
//! A scalar call whose result overflows returns an infinity, as the standard library does. An array
//! call writes that infinity and all its other results, and then returns [`Error::Overflow`].

// The unit tests are built without the C interface, which is the only user of some items.
#![cfg_attr(test, allow(dead_code, unused_imports))]

mod api;
mod engine;
mod error;
// The exported functions would make the unit tests compile every kernel a second time.
#[cfg(not(test))]
mod ffi;
mod functions;
mod kernels;
mod lanes;
mod lines;

pub use api::complex::{dawson, erf, erfc, erfcx, erfi, plasma_z, plasma_z_prime, w};
pub use api::derivatives::{Derivatives, alg916, w_with_derivatives, w_with_derivatives_array};
pub use api::digits::Digits;
pub use api::entries::Real;
pub use api::hartmann_tran::{hartmann_tran, hartmann_tran_array, hartmann_tran_beta};
pub use api::lines::{add_bin_means, add_derivative, add_lines, add_lines_with};
pub use api::real::{dawson_real, erfcx_real, erfi_real};
pub use api::shapes::{
    profile, profile_array, profile_hwhm, profile_points, profile_with_gradient, voigt, voigt_array, voigt_points,
};
pub use api::wofz::{wofz, wofz_array};
pub use api::{VERSION, backend};
pub use error::Error;
pub use functions::collisions::Collisions;
pub use functions::family::Function;
pub use lines::{Line, SumOptions, WingSegment};
pub use num_complex::Complex;

/// For the Python package and the tests, which are always built with this same version. It is no part of the interface.
#[doc(hidden)]
pub mod unstable {
    pub use crate::functions::domain::{RULES, first_broken_rule};
    pub use crate::lines::routes::observe_routes;
    pub use crate::lines::threads::{cores, share};
    pub use crate::lines::{Input, check, first_bad_segment};
}

#[cfg(doctest)]
#[doc = include_str!("../docs/how-to/install.md")]
struct Installing;

#[cfg(doctest)]
#[doc = include_str!("../docs/reference/rust.md")]
struct Manual;
