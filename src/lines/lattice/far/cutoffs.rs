//! The range of the cutoffs around each place.
//!
//! A cutoff of so many Doppler widths grows along the axis, and differs little between neighbours. So few lines are in
//! doubt on any cell, though the cutoffs of the whole cohort differ by a factor of two.

use crate::error::Error;
use crate::lanes::{greater, lesser};
use crate::lines::kinds::Kind;
use crate::lines::lattice::cell::Cell;
use crate::lines::memory::push;
use crate::lines::prepare::cohort::Cohort;
use crate::lines::routes;

pub struct Cutoffs {
    /// The least and the greatest in the cohort.
    all: [f64; 2],
    /// The same for the lines of each block that has any, after its number. It is empty if the cohort has no blocks.
    blocks: Vec<(i64, [f64; 2])>,
    width: f64,
}

fn join([least, greatest]: [f64; 2], [low, high]: [f64; 2]) -> [f64; 2] {
    [lesser(least, low), greater(greatest, high)]
}

impl Cutoffs {
    pub fn new<K: Kind>(cohort: &Cohort<K>) -> Result<Self, Error> {
        let (all, mut blocks) = (cohort.layout.survey.cutoffs, Vec::new());
        let Some(width) = cohort.layout.block else { return Ok(Self { all, blocks, width: 1.0 }) };
        routes::note("blocks");
        let mut start = 0;
        while start < cohort.len() {
            let number = Cell::number(cohort.center(start), width);
            let end = cohort.reaching(start + 1..cohort.len(), Cell::new(number, width).high());
            let range = (start..end).map(|position| [cohort.cutoff(position); 2]).fold([all[1], all[0]], join);
            push(&mut blocks, (number, range))?;
            start = end;
        }
        Ok(Self { all, blocks, width })
    }

    /// For the lines that may reach the block of `point`.
    pub fn around(&self, point: f64) -> [f64; 2] {
        let own = Cell::number(point, self.width);
        let near = self.blocks[self.blocks.partition_point(|block| block.0 < own.saturating_sub(1))..].iter();
        near.take_while(|block| block.0 <= own.saturating_add(1)).map(|block| block.1).reduce(join).unwrap_or(self.all)
    }
}
