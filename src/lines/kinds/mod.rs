//! The kinds of line. Each is one file with one implementation of [`Kind`]. `input/kind.rs` says which lines are which.
//!
//! Throughout, σ is a line's Doppler half width over √(ln 2), γ its Lorentz half width, and δ an offset from its centre.

mod collisional;
mod derivative;
mod kind;
mod speed_dependent;
mod voigt;

pub use collisional::Collisional;
pub use derivative::Derivative;
#[cfg(doc)]
pub use kind::Geometry;
pub use kind::{FAR_PEDESTAL, Kind, Moments, Series};
pub use speed_dependent::SpeedDependent;
pub use voigt::Voigt;

/// `with_kind!(name, K => work)` evaluates `work`, with `K` as the type of the kind that has this name.
macro_rules! with_kind {
    ($name:expr, $kind:ident => $work:expr) => {
        match $name {
            $crate::lines::input::KindName::Voigt => {
                type $kind = $crate::lines::kinds::Voigt;
                $work
            }
            $crate::lines::input::KindName::SpeedDependent => {
                type $kind = $crate::lines::kinds::SpeedDependent;
                $work
            }
            $crate::lines::input::KindName::Collisional => {
                type $kind = $crate::lines::kinds::Collisional;
                $work
            }
            $crate::lines::input::KindName::Derivative => {
                type $kind = $crate::lines::kinds::Derivative;
                $work
            }
        }
    };
}
pub(super) use with_kind;
