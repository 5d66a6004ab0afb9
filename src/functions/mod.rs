//! The functions that the library offers, over the whole plane and with their special values.

pub mod complex;
mod erf;
pub mod profile;
pub mod profile_calls;
pub mod published;
pub mod real;
pub mod scalar_w;
mod scaled;
pub mod w;
