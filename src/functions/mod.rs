//! The functions that the library offers, over the whole plane and with their special values.

pub mod collisions;
mod copies;
pub mod domain;
mod erf;
pub mod family;
pub mod half_width;
pub mod hartmann_tran;
pub mod profile;
pub mod published;
pub mod real;
pub mod scalar_profile;
pub mod scalar_w;
mod scaled;
pub mod w;
