//! Symmetry, range and the choice of kernel: everything between a formula and a point or an array.
//!
//! A [`Formula`] is a function built on w: a cheap step before it, and one after. A *tier* holds the borders and
//! coefficients for one number of digits. A point is
//!
//! - *far* if the short series alone gives w there,
//! - *simple* if it is far, or if a sum over poles gives w there,
//! - *exotic* if hardware numbers would overflow or underflow on the way to its result.
//!
//! An argument takes one of these routes:
//!
//! ```text
//! one point, or a few ──────────────► point    the kernels on one lane                        (point.rs)
//!                                       │
//! an array ─┬─ a vector of simple z ─► stream   the poles and the short series, in registers  (map.rs)
//!           └─ any other vector ─────► block    a pass of each kernel, in the cache           (block.rs)
//!                                       │
//!               an exotic lane ──────► exotic   the same formula in `Extended`                (formula.rs)
//! ```
//!
//! Every route lets [`regions`] pick a lane's kernels from that lane's z alone, so the routes agree bit for bit.
//! For w and the profile, `functions::scalar_w` and `scalar_profile` hold a compiled copy of the first route for each
//! number of digits. [`full_precision`] has the same routes for its own two kernels.
//!
//! Work is *quiet* if it cannot raise the flag for an invalid operation, a division by zero or an overflow. All other
//! work runs with the host's traps masked.

mod block;
pub mod formula;
pub mod full_precision;
pub mod layout;
mod map;
pub mod point;
pub mod regions;

pub use formula::Formula;
pub use map::{OnOverflow, for_each_exotic, goes_by_scalar_calls, map, point_by_point, write_point};
