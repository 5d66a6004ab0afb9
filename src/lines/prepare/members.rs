//! Some of the caller's lines, in the order in which they are added. A *position* counts them in that order, and an
//! *index* counts lines in the caller's arrays.

use std::ops::Range;

use crate::error::Error;
use crate::lines::memory::push;
use crate::lines::routes;

pub enum Members {
    /// A range of a list that was already sorted, less a few lines that are excluded. For each excluded line,
    /// `excluded` has the position of the member that follows it. This form takes no memory for each line.
    Range { indices: Range<usize>, excluded: Vec<usize> },
    /// The index of each member.
    Listed(Vec<u64>),
}

impl Default for Members {
    fn default() -> Self {
        Self::range(0..0)
    }
}

impl Members {
    /// The most lines that a range may exclude. Finding an index takes a search among them.
    pub const MOST_EXCLUDED: usize = 256;

    pub fn range(indices: Range<usize>) -> Self {
        Self::Range { indices, excluded: Vec::new() }
    }

    /// The indices, if they are a range that excludes nothing.
    pub fn as_range(&self) -> Option<Range<usize>> {
        match self {
            Self::Range { indices, excluded } if excluded.is_empty() => Some(indices.clone()),
            _ => None,
        }
    }

    /// Takes line `index` out of a range. It must come after the lines that are already excluded. A list stays as it
    /// is.
    pub fn exclude(&mut self, index: usize) -> Result<(), Error> {
        let Self::Range { indices, excluded } = self else { return Ok(()) };
        routes::note("excluded");
        push(excluded, index - indices.start - excluded.len())
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        match self {
            Self::Range { indices, excluded } => indices.len() - excluded.len(),
            Self::Listed(indices) => indices.len(),
        }
    }

    #[inline(always)]
    pub fn indices(&self) -> Indices<'_> {
        match self {
            Self::Range { indices, excluded } => Indices { listed: &[], start: indices.start, excluded },
            Self::Listed(listed) => Indices { listed, start: 0, excluded: &[] },
        }
    }

    #[inline(always)]
    pub fn index(&self, position: usize) -> usize {
        self.indices().of(position)
    }
}

/// The map from a position to the caller's index, in a form that a loop can keep in registers.
#[derive(Clone, Copy)]
pub struct Indices<'a> {
    listed: &'a [u64],
    start: usize,
    excluded: &'a [usize],
}

impl Indices<'_> {
    /// An index close to that of `position`, for a prefetch. Neither of them need exist.
    #[inline(always)]
    pub fn near(self, position: usize) -> usize {
        self.listed.get(position).map_or(self.start.wrapping_add(position), |&index| index as usize)
    }

    /// The index of the member at `position`.
    #[inline(always)]
    pub fn of(self, position: usize) -> usize {
        match self.listed.get(position) {
            Some(&index) => index as usize,
            None if self.excluded.is_empty() => self.start + position,
            None => self.start + position + self.excluded.partition_point(|&next| next <= position),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_skips_the_lines_that_it_excludes() {
        let (mut members, excluded) = (Members::range(5..15), [5, 8, 9, 14]);
        excluded.into_iter().for_each(|index| members.exclude(index).unwrap());
        let indices: Vec<_> = (0..members.len()).map(|position| members.index(position)).collect();
        assert_eq!((indices, members.as_range()), (vec![6, 7, 10, 11, 12, 13], None));
    }
}
