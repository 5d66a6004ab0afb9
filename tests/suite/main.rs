//! The Rust tests. Run with `--nocapture`, the accuracy tests print their worst errors.

mod api;
mod backends;
mod bin_means;
mod c_programs;
mod family;
mod hartmann_tran;
mod header;
mod line_sum;
mod line_sum_classes;
mod line_sum_extremes;
mod line_sum_limits;
mod line_sum_options;
mod line_sum_random;
mod line_sum_single;
mod line_sum_speeds;
mod line_sum_sweeps;
mod manual;
mod profile;
mod properties;
mod support;
mod w;
mod wofz;
