//! The functions that the library offers, over the whole plane and with their special values.

pub mod collisions;
mod copies;
pub mod domain;
mod erf;
pub mod family;
pub mod half_width;
pub mod hartmann_tran;
pub mod profile;
pub mod profile_array;
pub mod published;
pub mod real;
mod rotated;
pub mod scalar_profile;
pub mod scalar_w;
pub mod voigt_array;
pub mod w;
pub mod wofz;
