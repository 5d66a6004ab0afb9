//! The Rust tests. Run with `--nocapture`, the accuracy tests print their worst errors.

mod api;
mod backends;
mod c_programs;
mod family;
mod header;
mod line_sum;
mod profile;
mod properties;
mod support;
mod w;
