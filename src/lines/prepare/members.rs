//! Some of the caller's lines, in the order in which they are added. A position is a place in that order.

use std::ops::Range;

pub enum Members {
    /// Of a list that is sorted already.
    Run(Range<usize>),
    Listed(Vec<u64>),
}

impl Members {
    pub fn as_run(&self) -> Option<Range<usize>> {
        if let Self::Run(indices) = self { Some(indices.clone()) } else { None }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        match self {
            Self::Run(indices) => indices.len(),
            Self::Listed(indices) => indices.len(),
        }
    }

    #[inline(always)]
    pub fn indices(&self) -> Indices<'_> {
        match self {
            Self::Run(indices) => Indices { listed: &[], start: indices.start },
            Self::Listed(listed) => Indices { listed, start: 0 },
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
}

impl Indices<'_> {
    /// A position that does not exist gives some number, too.
    #[inline(always)]
    pub fn of(self, position: usize) -> usize {
        self.listed.get(position).map_or(self.start.wrapping_add(position), |&index| index as usize)
    }
}
