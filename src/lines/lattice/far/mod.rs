//! The far lines of a cell: which they are, and their values at its nodes, from groups or one by one.

pub mod bands;
pub mod cutoffs;
pub mod groups;
pub mod outer;
pub mod wings;
