//! The range of the cutoffs around each place on the axis.
//!
//! If lines have cutoffs of their own, any line between the shortest and the longest cutoff from a cell may end in it,
//! and must be looked at on its own. Real cutoffs, such as a multiple of the Doppler width, grow slowly along the axis.
//! So the axis is cut into *blocks*, and a cell takes the range of the cutoffs from the nearest blocks alone. That
//! leaves few lines in doubt.

use crate::error::Error;
use crate::lanes::{greater, lesser};
use crate::lines::kinds::Kind;
use crate::lines::lattice::cell::Cell;
use crate::lines::memory::push;
use crate::lines::prepare::cohort::Cohort;
use crate::lines::routes;

pub struct Cutoffs {
    /// The shortest and the longest cutoff in the cohort.
    all: [f64; 2],
    /// For each block that has lines, its number and the range of their cutoffs. This is empty if the cohort has no
    /// blocks.
    blocks: Vec<(i64, [f64; 2])>,
    /// The width of a block.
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
            let end = cohort.first_from(start + 1..cohort.len(), Cell::new(number, width).high());
            let range = (start..end).map(|position| [cohort.cutoff(position); 2]).fold([all[1], all[0]], join);
            push(&mut blocks, (number, range))?;
            start = end;
        }
        Ok(Self { all, blocks, width })
    }

    /// The range of the cutoffs of all the lines that may reach the block that holds `point`.
    pub fn around(&self, point: f64) -> [f64; 2] {
        let own = Cell::number(point, self.width);
        let near = self.blocks[self.blocks.partition_point(|block| block.0 < own.saturating_sub(1))..].iter();
        near.take_while(|block| block.0 <= own.saturating_add(1)).map(|block| block.1).reduce(join).unwrap_or(self.all)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lines::testing::{input, scattered, with_cohort};

    #[test]
    fn the_range_around_a_point_holds_every_line_that_reaches_it() {
        let lines = scattered(6, 3000, [-50.0, 50.0]);
        let cutoffs: Vec<_> = lines.iter().map(|line| 3.0 + line.center / 51.0).collect();
        let mut input = input(&lines, 9.0);
        input.options.cutoffs = Some(&cutoffs);
        with_cohort(&input, 6, |cohort| {
            let blocks = Cutoffs::new(cohort).unwrap();
            for point in (-100..100).map(|j| f64::from(j) / 2.0) {
                let [least, greatest] = blocks.around(point);
                let mut reaching =
                    lines.iter().zip(&cutoffs).filter(|(line, own)| (point - line.center).abs() <= **own);
                assert!(reaching.all(|(_, own)| (least..=greatest).contains(own)) && greatest - least < 0.3);
            }
        });
    }
}
