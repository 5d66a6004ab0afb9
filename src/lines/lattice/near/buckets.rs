//! The pass `fill_buckets`: finds which lines of a chunk share a cell and a [class](super::classes).
//!
//! A line's *rank* is its number in the chunk. The lines of a bucket are not moved together, but are linked by their
//! ranks.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::classes::{Class, Classified};
use crate::error::Error;
use crate::kernels::moments::{Member, PARTIAL_SUMS};
use crate::kernels::tables::classes::GREATEST_MIXING;
use crate::lanes::sets::members;
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Complex, Vector};
use crate::lines::accuracy::Accuracy;
use crate::lines::kinds::{Kind, Moments};
use crate::lines::memory::{AnyBytes, Numbers, reserve, zeroed};
use crate::lines::prepare::cohort::Cohort;
use crate::lines::units::power_of_two;

/// The most lines in one chunk.
pub const MOST_LINES: usize = 4096;
/// The rank of a line with no strength. Every bucket's links end in it, so it fills the spare lanes of a vector.
const BLANK: usize = MOST_LINES;
/// The length of each field, with room for the blank and for a last vector.
const RANKS: usize = MOST_LINES + PARTIAL_SUMS;
/// The table of open buckets has 2 to this power of entries.
const OPEN_BITS: u32 = 9;

/// The lines of one cell and one class, which may become a multipole.
#[derive(Clone, Copy)]
pub struct Bucket {
    /// The middle of the cell and the key of the class, as in [`Classified`].
    pub middle: f64,
    pub key: u64,
    pub count: usize,
    /// The rank of the last line.
    last: usize,
}

/// An array over the ranks for each field of a line. The constants below number the fields.
type Fields = [[f64; RANKS]; WEIGHTS + 6];
/// The first three fields are read as a line's centre, γ and σ. Classifying replaces them by Re ζ, Im ζ and τ.
const CENTER_THEN_RE_ZETA: usize = 0;
const GAMMA_THEN_IM_ZETA: usize = 1;
const SIGMA_THEN_TAU: usize = 2;
/// The middle and the key of the line's bucket.
const MIDDLE: usize = 3;
const KEY: usize = 4;
/// From here on, the real and the imaginary part of each weight.
const WEIGHTS: usize = 5;

/// A set of ranks.
pub struct RankSet([u64; MOST_LINES / 64]);

impl RankSet {
    pub const EMPTY: Self = Self([0; _]);

    #[inline(always)]
    pub fn insert(&mut self, rank: usize) {
        self.0[rank / 64] |= 1 << (rank % 64);
    }

    /// From the least up.
    #[inline(always)]
    pub fn ranks(&self) -> impl Iterator<Item = usize> {
        self.0.iter().zip((0..).step_by(64)).flat_map(|(&word, start)| members(word).map(move |bit| start + bit))
    }
}

struct Links {
    /// A hash table with the latest rank that had each key. A collision only starts a new bucket sooner than need be.
    open: [u16; 1 << OPEN_BITS],
    /// For each rank, the one before it in its bucket.
    before: [u16; RANKS],
    /// At the last rank of each bucket, how many lines it has. The other ranks have 0.
    counts: [u16; RANKS],
    /// The last rank of each bucket.
    lasts: [u16; MOST_LINES],
}

// SAFETY: it holds only numbers.
unsafe impl AnyBytes for Links {}

pub struct Buckets {
    pub all: Vec<Bucket>,
    links: Box<Links>,
    fields: Numbers,
}

impl Buckets {
    pub fn new() -> Result<Self, Error> {
        let (mut links, mut fields) = (zeroed::<Links>()?, Numbers::new(size_of::<Fields>() / size_of::<f64>())?);
        links.before[BLANK] = BLANK as u16;
        fields.chunks_exact_mut(RANKS).for_each(|field| field[BLANK] = 0.0);
        Ok(Self { all: reserve(MOST_LINES)?, links, fields })
    }

    #[inline(always)]
    fn fields(&self) -> &Fields {
        self.fields.as_chunks().0.first_chunk().expect("the buckets have room for every field")
    }

    /// Empties the buckets, and fills them with `lines`.
    pub fn fill_buckets<K: Kind>(&mut self, cohort: &Cohort<K>, lines: Range<usize>) {
        let (count, fields) = (lines.len().min(MOST_LINES), self.fields.as_chunks_mut().0.first_chunk_mut());
        let fields: &mut Fields = fields.expect("the buckets have room for every field");
        let excluded = read(cohort, lines, fields);
        let (narrowest, accuracy, own) = (power_of_two(-(cohort.layout.depth as i32)), cohort.accuracy, &mut *fields);
        let is_coarse = cohort.layout.is_coarse;
        vectorised!(Narrow, |vector| classify(vector, count, weights::<K>(), narrowest, is_coarse, accuracy, own));
        for rank in excluded.iter().flat_map(RankSet::ranks) {
            fields[KEY][rank] = f64::from_bits(Class::NONE);
        }
        link(count, fields, &mut self.links, &mut self.all);
    }

    /// The ranks of a bucket from the last down, followed by an endless supply of blanks.
    #[inline(always)]
    pub fn ranks(&self, bucket: &Bucket) -> impl Iterator<Item = usize> {
        let (before, mut next) = (&self.links.before, bucket.last);
        std::iter::repeat_with(move || {
            let rank = next.min(BLANK);
            next = usize::from(before[rank]);
            rank
        })
    }

    /// The lines at the first few of `ranks`, one in each lane, with this many `weights` each.
    #[inline(always)]
    pub fn member<V: Vector<Element = f64>>(&self, vector: V, ranks: &[usize], weights: usize) -> Member<V> {
        #[inline(always)]
        fn gather<V: Vector<Element = f64>>(vector: V, field: &[f64; RANKS], ranks: &[usize]) -> V {
            let mut numbers = [0.0; PARTIAL_SUMS];
            for lane in 0..V::LEN {
                numbers[lane] = field[ranks[lane]];
            }
            vector.load(&numbers)
        }
        let (fields, zero) = (self.fields(), Complex::real(vector.lit(0.0)));
        let mut member = Member { zeta: zero, tau: gather(vector, &fields[SIGMA_THEN_TAU], ranks), weights: [zero; 3] };
        member.zeta = Complex::new(
            gather(vector, &fields[CENTER_THEN_RE_ZETA], ranks),
            gather(vector, &fields[GAMMA_THEN_IM_ZETA], ranks),
        );
        for (weight, [re, im]) in member.weights[..weights].iter_mut().zip(fields[WEIGHTS..].as_chunks().0) {
            *weight = Complex::new(gather(vector, re, ranks), gather(vector, im, ranks));
        }
        member
    }
}

/// How many weights a line of this kind has.
const fn weights<K: Kind>() -> usize {
    match K::MOMENTS {
        Some(moments) => Moments::weights(moments),
        None => 0,
    }
}

/// Copies the centre, γ, σ and the weights of each line. It returns the lines, if any, that may be in no multipole
/// whatever their widths: those that are broken, or have too great a mixing.
#[inline(never)]
fn read<K: Kind>(cohort: &Cohort<K>, positions: Range<usize>, fields: &mut Fields) -> Option<RankSet> {
    let (lines, count, may_break) = (cohort.view(), positions.len().min(MOST_LINES), cohort.has_broken_lines());
    let mut excluded = None;
    for (rank, position) in (0..count).zip(positions.start..) {
        lines.look_ahead(position, true);
        let (center, line) = lines.get(position);
        let pole = line.pole();
        fields[CENTER_THEN_RE_ZETA][rank] = center * lines.length();
        (fields[GAMMA_THEN_IM_ZETA][rank], fields[SIGMA_THEN_TAU][rank]) = (pole.gamma, pole.sigma);
        for (k, weight) in pole.weights[..weights::<K>()].iter().enumerate() {
            (fields[WEIGHTS + 2 * k][rank], fields[WEIGHTS + 2 * k + 1][rank]) = (weight.re, weight.im);
        }
        if pole.mixing.abs() > GREATEST_MIXING || (may_break && cohort.is_broken(position)) {
            std::hint::cold_path();
            excluded.get_or_insert(RankSet::EMPTY).insert(rank);
        }
    }
    // The spare lanes of the last vector might hold subnormal numbers, which are slow.
    for field in &mut fields[..WEIGHTS + 2 * weights::<K>()] {
        field[count..][..PARTIAL_SUMS].copy_from_slice(&[0.0; PARTIAL_SUMS]);
    }
    excluded
}

/// Finds the cell and the class of each line, and scales its fields to the units of that cell.
#[inline(always)]
fn classify<V: Vector<Element = f64>>(
    vector: V,
    count: usize,
    weights: usize,
    narrowest: f64,
    is_coarse: bool,
    accuracy: &Accuracy,
    fields: &mut Fields,
) {
    for at in (0..count.min(MOST_LINES)).step_by(V::LEN) {
        let line = [
            vector.load(&fields[CENTER_THEN_RE_ZETA][at..]),
            vector.load(&fields[GAMMA_THEN_IM_ZETA][at..]),
            vector.load(&fields[SIGMA_THEN_TAU][at..]),
        ];
        let Classified { middle, key, scale, zeta, tau } = Class::classify(line, narrowest, is_coarse, accuracy);
        for (value, field) in [
            (zeta.re, CENTER_THEN_RE_ZETA),
            (zeta.im, GAMMA_THEN_IM_ZETA),
            (tau, SIGMA_THEN_TAU),
            (middle, MIDDLE),
            (key, KEY),
        ] {
            value.store(&mut fields[field][at..]);
        }
        let mut factor = scale;
        for weight in fields[WEIGHTS..][..2 * weights].chunks_exact_mut(2) {
            for part in weight {
                (vector.load(&part[at..]) * factor).store(&mut part[at..]);
            }
            factor = factor * scale;
        }
    }
}

/// Links each line to the latest line with the same key, if that is in the same cell, and lists the buckets in `all`.
/// The lines are sorted, so those of one cell come together. No branch depends on the lines, since it would often be
/// mispredicted.
#[inline(never)]
fn link(count: usize, fields: &Fields, Links { open, before, counts, lasts }: &mut Links, all: &mut Vec<Bucket>) {
    let home = |rank: usize| (fields[KEY][rank].to_bits(), fields[MIDDLE][rank].to_bits());
    for rank in 0..count.min(MOST_LINES) {
        let entry = &mut open[(home(rank).0.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - OPEN_BITS)) as usize];
        // An entry may be left from an earlier chunk. That does no harm: it is used only if it is the rank of an
        // earlier line of this chunk with the same key, and such a line would have replaced it.
        let latest = usize::from(std::mem::replace(entry, rank as u16)) % MOST_LINES;
        let is_alike = (latest < rank) & (home(latest).0 == home(rank).0) & (home(latest).1 == home(rank).1);
        let latest = select_unpredictable(is_alike, latest, BLANK);
        (before[rank], counts[rank]) = (latest as u16, std::mem::take(&mut counts[latest]) + 1);
    }
    let mut len = 0;
    for (rank, &size) in counts[..count].iter().enumerate() {
        lasts[len % MOST_LINES] = rank as u16;
        len += usize::from(size > 0);
    }
    all.clear();
    all.extend(lasts[..len].iter().map(|&last| usize::from(last)).map(|last| Bucket {
        middle: fields[MIDDLE][last],
        key: home(last).0,
        count: counts[last].into(),
        last,
    }));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lines::testing::{input, scattered, with_cohort};

    /// The same buckets take several chunks in turn, so that each meets the links that the last one left.
    #[test]
    fn each_line_is_in_one_bucket_whose_cell_holds_it() {
        let mut lines = scattered(10, 9000, [0.0, 2.0]);
        for (line, j) in lines.iter_mut().zip(0..) {
            line.lorentz_hwhm *= 1.0 + f64::from(j % 7) / 3.0;
            line.mixing = if j % 50 == 0 { GREATEST_MIXING.next_up() } else { GREATEST_MIXING };
        }
        with_cohort(&input(&lines, 25.0), 8, |cohort| {
            let mut buckets = Buckets::new().unwrap();
            for chunk in [0..MOST_LINES, 4096..4101, 3000..7000] {
                buckets.fill_buckets(cohort, chunk.clone());
                let mut counts = vec![0; chunk.len()];
                for bucket in &buckets.all {
                    assert!(buckets.ranks(bucket).skip(bucket.count).take(9).all(|rank| rank == BLANK));
                    for rank in buckets.ranks(bucket).take(bucket.count) {
                        counts[rank] += 1;
                        let (center, line) = cohort.view().get(chunk.start + rank);
                        assert_eq!(bucket.key == Class::NONE, line.mixing > GREATEST_MIXING);
                        if bucket.key != Class::NONE {
                            let width = power_of_two(-(Class::level(bucket.key) as i32));
                            let (reference, radius) = Class::of(bucket.key).gamma();
                            let along = (center * cohort.layout.units.length - bucket.middle) / width;
                            assert!(along.abs() <= 0.5 && along.hypot(line.gamma / width - reference) <= radius);
                        }
                    }
                }
                assert!(counts.iter().all(|&count| count == 1) && buckets.all.len() <= 5 + chunk.len() / 10);
            }
        });
    }
}
