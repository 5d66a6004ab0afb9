//! The pass `near_p2m`: the lines of one bucket are merged into the [moments](crate::kernels::moments) of a multipole.

use super::buckets::{Bucket, Buckets};
use super::classes::Class;
use crate::kernels::moments::{self, PARTIAL_SUMS};
use crate::kernels::tables::classes::MOST_MOMENTS;
use crate::lanes::Vector;
use crate::lanes::vectorised::vectorised;
use crate::lines::kinds::Moments;
use crate::lines::units::power_of_two;

/// The lines of one bucket, merged.
#[repr(align(64))]
pub struct NearMultipole {
    /// Each moment in turn, as the factor of a function that is even in δ and the factor of one that is odd.
    pub moments: [f64; 2 * MOST_MOMENTS],
    /// The level and the number of the cell that holds the lines.
    pub level: u32,
    pub cell: i64,
}

impl NearMultipole {
    pub const EMPTY: Self = Self { moments: [0.0; _], level: 0, cell: 0 };
}

/// Writes the first `count` moments of `bucket` to `multipole`. `partial_sums` is room to work in.
pub fn near_p2m(
    buckets: &Buckets,
    bucket: &Bucket,
    kind: Moments,
    count: usize,
    partial_sums: &mut [f64],
    multipole: &mut NearMultipole,
) {
    multipole.level = Class::level(bucket.key);
    debug_assert!(count.is_multiple_of(2) && (2..=MOST_MOMENTS).contains(&count) && multipole.level > 0);
    multipole.cell = (bucket.middle * power_of_two(multipole.level as i32) - 0.5) as i64;
    let (partial_sums, totals) = (&mut partial_sums[..2 * count * PARTIAL_SUMS], &mut multipole.moments);
    let own = &mut *partial_sums;
    // A derivative needs more registers for each line, so it takes narrower vectors.
    match kind {
        Moments::OfLines => vectorised!(Narrow, |vector| sum(vector, buckets, bucket, Moments::OfLines, own)),
        Moments::OfDerivatives => {
            vectorised!(Register, |vector| sum(vector, buckets, bucket, Moments::OfDerivatives, own))
        }
    }
    vectorised!(Four, |vector| moments::total(vector, partial_sums, totals));
}

/// Deals the lines of a bucket to the partial sums in turn, and adds the moments of each line to its partial sum.
#[inline(always)]
fn sum<V: Vector<Element = f64>>(
    vector: V,
    buckets: &Buckets,
    bucket: &Bucket,
    kind: Moments,
    partial_sums: &mut [f64],
) {
    let mut all = buckets.ranks(bucket);
    for round in 0..bucket.count.div_ceil(PARTIAL_SUMS) {
        let ranks = [(); PARTIAL_SUMS].map(
            #[inline(always)]
            |()| all.next().unwrap_or_default(),
        );
        for at in (0..PARTIAL_SUMS).step_by(V::LEN) {
            let lines = buckets.member(vector, &ranks[at..], kind.weights());
            moments::add_lines(&lines, kind == Moments::OfDerivatives, round == 0, partial_sums, at);
        }
    }
}
