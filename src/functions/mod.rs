//! The functions that the library offers, over the whole plane and with their special values.

pub mod erf;
pub mod profile;
pub mod published;
pub mod real;
pub mod scalar_w;
pub mod scaled;
pub mod w;
