//! The far lines of a cell: which lines they are, and their values at the cell's nodes.
//!
//! [`segments`], [`cutoffs`] and [`meeting`] find the lines. [`multipoles`] adds those that have been merged, and
//! [`p2l`] adds the rest one by one.

pub mod cutoffs;
pub mod meeting;
pub mod multipoles;
pub mod nodes;
pub mod outer;
mod p2l;
pub mod segments;
pub mod weights;
