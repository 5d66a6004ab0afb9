//! Symmetry, range and the choice of kernel: everything between a formula and a point or an array.
//!
//! A [`Formula`] is a function built on w. [`point`] evaluates it once and [`array`] over arrays.
//! Both let [`regions`] pick each lane's kernels from that lane's z alone, so they agree bit for bit.
//! The few arguments that hardware lanes cannot take are called exotic, and go one at a time through
//! [`formula::exotic`].

pub mod array;
pub mod arrays;
mod block;
pub mod formula;
pub mod point;
pub mod regions;

pub use formula::Formula;
