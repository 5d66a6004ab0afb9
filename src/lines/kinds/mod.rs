//! The kinds of line. Each is one file, with one implementation of [`Kind`], and one line in `lines::add`.
//!
//! Throughout, σ is a line's Doppler half width over √(ln 2), γ its Lorentz half width, and δ an offset from its centre.

pub mod collisional;
pub mod derivative;
mod kind;
pub mod voigt;

pub use kind::{FAR_PEDESTAL, Kind, Series};
