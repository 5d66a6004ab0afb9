//! Some of the caller's lines, in the order in which they are added. A position is a place in that order.

use std::ops::Range;

use crate::error::Error;
use crate::lines::memory::push;
use crate::lines::routes;

pub enum Members {
    /// A run of a sorted list, less a few lines. For each of those, `gaps` has the position of the member after it.
    Run {
        indices: Range<usize>,
        gaps: Vec<usize>,
    },
    Listed(Vec<u64>),
}

impl Default for Members {
    fn default() -> Self {
        Self::run(0..0)
    }
}

impl Members {
    pub const MOST_GAPS: usize = 256;

    pub fn run(indices: Range<usize>) -> Self {
        Self::Run { indices, gaps: Vec::new() }
    }

    pub fn as_run(&self) -> Option<Range<usize>> {
        match self {
            Self::Run { indices, gaps } if gaps.is_empty() => Some(indices.clone()),
            _ => None,
        }
    }

    /// Takes a line out of a run. It must come after those that are out already.
    pub fn leave_out(&mut self, index: usize) -> Result<(), Error> {
        let Self::Run { indices, gaps } = self else { return Ok(()) };
        routes::note("gap");
        push(gaps, index - indices.start - gaps.len())
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        match self {
            Self::Run { indices, gaps } => indices.len() - gaps.len(),
            Self::Listed(indices) => indices.len(),
        }
    }

    #[inline(always)]
    pub fn indices(&self) -> Indices<'_> {
        match self {
            Self::Run { indices, gaps } => Indices { listed: &[], start: indices.start, gaps },
            Self::Listed(listed) => Indices { listed, start: 0, gaps: &[] },
        }
    }

    #[inline(always)]
    pub fn index(&self, position: usize) -> usize {
        self.indices().of(position)
    }
}

/// The way from a position to the caller's index, in a form that fits in registers.
#[derive(Clone, Copy)]
pub struct Indices<'a> {
    listed: &'a [u64],
    start: usize,
    gaps: &'a [usize],
}

impl Indices<'_> {
    /// The index at about this position, which need not exist.
    #[inline(always)]
    pub fn near(self, position: usize) -> usize {
        self.listed.get(position).map_or(self.start.wrapping_add(position), |&index| index as usize)
    }

    #[inline(always)]
    pub fn of(self, position: usize) -> usize {
        match self.listed.get(position) {
            Some(&index) => index as usize,
            None if self.gaps.is_empty() => self.start + position,
            None => self.start + position + self.gaps.partition_point(|&gap| gap <= position),
        }
    }
}
