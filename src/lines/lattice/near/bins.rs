//! The pass `fill_bins`: finding the lines of a batch that share a cell and a class.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::classes::{Class, Classified};
use crate::error::Error;
use crate::kernels::moments::{Member, SLOTS};
use crate::kernels::tables::classes::GREATEST_MIXING;
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Complex, Vector};
use crate::lines::accuracy::Accuracy;
use crate::lines::kinds::Kind;
use crate::lines::memory::{Numbers, reserve};
use crate::lines::prepare::cohort::Cohort;
use crate::lines::units::power_of_two;

/// The most lines in one batch. A line's rank is its number in the batch.
pub const MOST_LINES: usize = 4096;
/// The rank of a line without weight, which comes before every bin's first.
const BLANK: usize = MOST_LINES;
const RANKS: usize = MOST_LINES + SLOTS;
/// The table of open bins has 2 to this power of entries.
const OPEN_BITS: u32 = 9;

/// The lines of one cell and one class, which may form a cluster.
#[derive(Clone, Copy)]
pub struct Bin {
    /// These two are those of a [`Classified`].
    pub middle: f64,
    pub key: u64,
    pub count: usize,
    last: usize,
}

/// For each rank: both parts of ζ, τ, the middle and the key of its bin, and both parts of each weight.
type Fields = [[f64; RANKS]; WEIGHTS + 6];
const MIDDLE: usize = 3;
const KEY: usize = 4;
const WEIGHTS: usize = 5;

#[derive(Clone, Copy)]
struct Links {
    /// For a hash of each key, the latest rank that had it.
    open: [u16; 1 << OPEN_BITS],
    /// For each rank, the one before it in its bin.
    before: [u16; RANKS],
    /// The size of each bin, at its last rank. The other ranks have 0.
    counts: [u16; RANKS],
    /// The last rank of each bin.
    lasts: [u16; MOST_LINES],
}

#[derive(Default)]
pub struct Bins {
    pub all: Vec<Bin>,
    /// There is one. A `Box` could not be refused.
    links: Vec<Links>,
    fields: Numbers,
}

impl Bins {
    pub fn new() -> Result<Self, Error> {
        let (mut links, mut fields) = (reserve(1)?, Numbers::new(size_of::<Fields>() / size_of::<f64>())?);
        // A value would be made on the stack first.
        static EMPTY: [Links; 1] = [Links { open: [0; _], before: [BLANK as u16; _], counts: [0; _], lasts: [0; _] }];
        links.extend_from_slice(&EMPTY);
        fields.chunks_exact_mut(RANKS).for_each(|field| field[BLANK] = 0.0);
        Ok(Self { all: reserve(MOST_LINES)?, links, fields })
    }

    #[inline(always)]
    fn fields(&self) -> &Fields {
        self.fields.as_chunks().0.first_chunk().expect("the bins have room for every field")
    }

    /// Puts `lines` in the bins, in place of those before.
    pub fn fill_bins<K: Kind>(&mut self, cohort: &Cohort<K>, lines: Range<usize>) {
        let (count, fields) = (lines.len().min(MOST_LINES), self.fields.as_chunks_mut().0.first_chunk_mut());
        let fields: &mut Fields = fields.expect("the bins have room for every field");
        read(cohort, lines, fields);
        let (narrowest, accuracy, own) = (power_of_two(-(cohort.layout.depth as i32)), cohort.accuracy, &mut *fields);
        let is_roomy = cohort.layout.is_roomy;
        vectorised!(Narrow, |vector| classify(vector, count, K::WEIGHTS, narrowest, is_roomy, accuracy, own));
        link(count, fields, &mut self.links[0], &mut self.all);
    }

    /// The ranks of a bin, from the last down, and then blanks for ever.
    #[inline(always)]
    pub fn ranks(&self, bin: &Bin) -> impl Iterator<Item = usize> {
        let (before, mut next) = (&self.links[0].before, bin.last);
        std::iter::repeat_with(move || {
            let rank = next.min(BLANK);
            next = usize::from(before[rank]);
            rank
        })
    }

    /// The lines at the first of `ranks`, one in each lane.
    #[inline(always)]
    pub fn member<V: Vector<Element = f64>>(&self, vector: V, ranks: &[usize], weights: usize) -> Member<V> {
        #[inline(always)]
        fn gather<V: Vector<Element = f64>>(vector: V, field: &[f64; RANKS], ranks: &[usize]) -> V {
            let mut numbers = [0.0; SLOTS];
            for lane in 0..V::LEN {
                numbers[lane] = field[ranks[lane]];
            }
            vector.load(&numbers)
        }
        let (fields, zero) = (self.fields(), Complex::real(vector.lit(0.0)));
        let mut member = Member { zeta: zero, tau: gather(vector, &fields[2], ranks), weights: [zero; 3] };
        member.zeta = Complex::new(gather(vector, &fields[0], ranks), gather(vector, &fields[1], ranks));
        for (weight, [re, im]) in member.weights[..weights].iter_mut().zip(fields[WEIGHTS..].as_chunks().0) {
            *weight = Complex::new(gather(vector, re, ranks), gather(vector, im, ranks));
        }
        member
    }
}

/// Copies the centre, γ, σ and the weights of each line.
#[inline(never)]
fn read<K: Kind>(cohort: &Cohort<K>, positions: Range<usize>, fields: &mut Fields) {
    let (lines, count, may_break) = (cohort.view(), positions.len().min(MOST_LINES), cohort.has_broken_lines());
    for (j, position) in (0..count).zip(positions.start..) {
        lines.look_ahead(position, true);
        let (center, line) = lines.get(position);
        let Some(pole) = line.pole() else { continue };
        (fields[0][j], fields[1][j], fields[2][j]) = (center * lines.length(), pole.gamma, pole.sigma);
        for (k, weight) in pole.weights[..K::WEIGHTS].iter().enumerate() {
            (fields[WEIGHTS + 2 * k][j], fields[WEIGHTS + 2 * k + 1][j]) = (weight.re, weight.im);
        }
        if pole.mixing.abs() > GREATEST_MIXING || (may_break && cohort.is_broken(position)) {
            // No cluster takes a line without damping.
            std::hint::cold_path();
            fields[1][j] = 0.0;
        }
    }
    // The rest of the last vector must not be slow to work on.
    for field in &mut fields[..WEIGHTS + 2 * K::WEIGHTS] {
        field[count..][..SLOTS].copy_from_slice(&[0.0; SLOTS]);
    }
}

/// Finds the bin of each line, and takes its fields to the units of its cell.
#[inline(always)]
fn classify<V: Vector<Element = f64>>(
    vector: V,
    count: usize,
    weights: usize,
    narrowest: f64,
    is_roomy: bool,
    accuracy: &Accuracy,
    fields: &mut Fields,
) {
    for at in (0..count.min(MOST_LINES)).step_by(V::LEN) {
        let line = [vector.load(&fields[0][at..]), vector.load(&fields[1][at..]), vector.load(&fields[2][at..])];
        let Classified { middle, key, scale, zeta, tau } = Class::classify(line, narrowest, is_roomy, accuracy);
        for (value, field) in [(zeta.re, 0), (zeta.im, 1), (tau, 2), (middle, MIDDLE), (key, KEY)] {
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

/// Links each line to the latest one with its key, if that has its middle too. No branch depends on the lines.
#[inline(never)]
fn link(count: usize, fields: &Fields, Links { open, before, counts, lasts }: &mut Links, all: &mut Vec<Bin>) {
    let home = |rank: usize| (fields[KEY][rank].to_bits(), fields[MIDDLE][rank].to_bits());
    for rank in 0..count.min(MOST_LINES) {
        let entry = &mut open[(home(rank).0.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - OPEN_BITS)) as usize];
        // An entry that is left from an earlier batch does no harm, since no line before this one has the key.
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
    all.extend(lasts[..len].iter().map(|&last| usize::from(last)).map(|last| Bin {
        middle: fields[MIDDLE][last],
        key: home(last).0,
        count: counts[last].into(),
        last,
    }));
}
