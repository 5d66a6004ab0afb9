//! Symmetry, range and the choice of kernel: everything between a formula and a point or an array.
//!
//! A [`Formula`] is a function built on w: a cheap step before it, and one after. An argument takes
//! one of these routes:
//!
//! ```text
//! one point, or a few ──────────────► point    the kernels on one lane
//!                                       │
//! an array ─┬─ a vector of simple z ─► stream   the poles and the short series, in registers  (map.rs)
//!           └─ any other vector ─────► block    a pass of each kernel, in the cache           (block.rs)
//!                                       │
//!               a lane out of range ──► exotic   the same formula in `Extended`               (formula.rs)
//! ```
//!
//! Every route lets [`regions`] pick a lane's kernels from that lane's z alone, so they agree bit for
//! bit. For w and the profile, `functions::scalar_w` and `scalar_profile` hold copies of the first route for
//! each number of digits.

mod block;
pub mod formula;
pub mod layout;
mod map;
pub mod point;
pub mod regions;

pub use formula::Formula;
pub use map::{OnOverflow, map, point_by_point};
