//! A batch of lone lines from half a tile, held one to a lane. Lengths are in tiles.
//!
//! Every line of a batch reaches every point of its zone. So the strongest is at least a known part of the sum there,
//! and a line may be left out if it is so much fainter that single lanes cannot hold them both.

use super::scatter::Zone;
use crate::kernels::SQRT_PI;
use crate::kernels::fraction::{self, Choice, Fractions, Limits};
use crate::kernels::poles::PoleSum;
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Element, Lanes, Vector, greater, lesser, sets::part};
use crate::lines::kinds::Kind;
use crate::lines::prepare::cohort::Cohort;
use crate::lines::units::{exponent, power_below, power_of_two};

/// A set of lines is a bit for each.
pub const BATCH: usize = u64::BITS as usize;
/// A zone starts at this mark. All its marks then share one exponent, so that their top bits number their cells.
pub const ZONE_START: f64 = 4.0;
/// With a greater γ, a denominator might overflow.
const GREATEST_GAMMA: f64 = 8.0;
/// L vanishes at the centre, where a greater multiple of its error would show beside V.
const GREATEST_MIXING: f64 = 1.0;
/// Among sparse lines a core may be this much wider than it need be. The limits of the fractions allow for no more.
const MOST_WIDENING: f64 = 3.0;
/// Within these limits and those on y and the depth, the peak of a line is below 2⁷⁰ times the least value of another of
/// its size. So lines with this part of the greatest size are together below 2⁻²⁴ of the sum.
const FAINTEST: f64 = 1.0 / (1u128 << 100) as f64;

pub type Room<T> = Fractions<T, BATCH>;

#[derive(Clone)]
#[repr(align(64))]
pub struct Batch {
    sigmas: [f64; BATCH],
    gammas: [f64; BATCH],
    /// The strengths over π.
    areas: [f64; BATCH],
    mixings: [f64; BATCH],
    /// The narrowest cell that a line needs.
    finest: [f64; BATCH],
    /// Where the centres lie. They start at the second, so that each line has one before it.
    marks: [f64; BATCH + 1],
    len: usize,
}

/// The lines of a batch that one format of lanes takes, and what they share.
pub struct Share {
    pub lines: u64,
    /// Those without a core.
    pub smooth: u64,
    pub choice: &'static Choice,
    pub has_mixing: bool,
    pub deepest: u32,
    pub greatest_sigma: f64,
    pub least_y: f64,
    /// The greatest [`size`], rounded down.
    size: f64,
}

/// The units of some fractions: the factor from tiles to their lengths, and that from their values to the cohort's.
#[derive(Clone, Copy)]
pub struct Scale {
    pub length: f64,
    pub value: f64,
}

/// The factor from tiles to the lengths that suit a level. Offsets are then below 2⁶ and γ below 2⁷, and eleven levels
/// further down a cell is still 2⁻⁸ from the poles. So the twelfth powers in a wing fit in single precision.
pub fn length(level: u32) -> f64 {
    power_of_two(4 + level as i32)
}

/// About the value of a line one tile from its centre.
#[inline(always)]
fn size<V: Vector>(gamma: V, area: V, mixing: V) -> V {
    area.abs() * (gamma + mixing.abs())
}

impl Batch {
    pub const EMPTY: Self = {
        let zeros = [0.0; BATCH];
        Self { sigmas: zeros, gammas: zeros, areas: zeros, mixings: zeros, finest: zeros, marks: [0.0; _], len: 0 }
    };

    /// The pass `read_lines`.
    #[inline(never)]
    pub fn read_lines<K: Kind>(&mut self, cohort: &Cohort<K>, positions: &[usize], zone: &Zone) {
        let (lines, shift) = (cohort.view(), ZONE_START - zone.tiles.start as f64);
        let last = ((zone.half + 1) as f64 / 2.0 + shift).next_down();
        self.len = positions.len().min(BATCH);
        for (j, &position) in (0..BATCH).zip(positions) {
            lines.look_ahead(position, true);
            let (center, line) = lines.get(position);
            let Some(pole) = line.pole() else { continue };
            (self.sigmas[j], self.gammas[j], self.mixings[j]) = (pole.sigma, pole.gamma, pole.mixing);
            (self.areas[j], self.marks[j + 1]) = (pole.weights[0].im, lesser(center * lines.length() + shift, last));
        }
        if cohort.has_broken_lines() {
            // No fraction takes a line without damping.
            let broken = self.gammas.iter_mut().zip(positions).filter(|(_, position)| cohort.is_broken(**position));
            broken.for_each(|(gamma, _)| *gamma = 0.0);
        }
    }

    /// The first line of each vector.
    #[inline(always)]
    fn steps<V: Vector>(&self, _: V) -> impl Iterator<Item = usize> + use<V> {
        (0..self.len.div_ceil(V::LEN)).map(|step| step * V::LEN % BATCH)
    }

    #[inline(always)]
    fn lines<V: Vector<Element = f64>>(&self, vector: V, at: usize) -> [V; 4] {
        let Self { sigmas, gammas, areas, mixings, .. } = self;
        [vector.load(&sigmas[at..]), vector.load(&gammas[at..]), vector.load(&areas[at..]), vector.load(&mixings[at..])]
    }

    /// The pass `choose_lines`: those of `offered` that are within `limits`, and need no more levels than `depth`.
    /// If it can, a line stops at cells that are `steps` times as wide as the mean step between centres.
    pub fn choose_lines(&mut self, offered: u64, limits: &Limits, depth: u32, steps: f64) -> Option<Share> {
        let step = if self.len > 1 { (self.marks[self.len] - self.marks[1]) / self.len as f64 } else { 1.0 };
        let cells = [power_of_two(-(depth as i32)), lesser(steps * step, 1.0)];
        vectorised!(Single, |vector| self.choose(vector, offered, limits, cells))
    }

    /// `cells` are the narrowest that there are, and the narrowest that are wanted.
    #[inline(always)]
    fn choose<V: Vector<Element = f64>>(
        &mut self,
        vector: V,
        offered: u64,
        limits: &Limits,
        cells: [f64; 2],
    ) -> Option<Share> {
        let (zero, lowest, mut lines) = (vector.lit(0.0), vector.splat(limits.choices.last()?.core.lowest), 0);
        let [mut sigmas, mut thinness, mut sizes, mut mixings, mut narrowness] = [zero; 5];
        for at in self.steps(vector) {
            let [sigma, gamma, area, mixing] = self.lines(vector, at);
            let is_damped = (sigma * lowest).lt(gamma) & gamma.lt(zero.lit(GREATEST_GAMMA));
            let own = is_damped
                & !zero.lit(GREATEST_MIXING).lt(mixing.abs())
                & vector.mask_from_bits(part(vector, offered, at));
            lines |= V::mask_to_bits(own) << at;
            sigmas = V::select(own, sigmas.max(sigma), sigmas);
            thinness = V::select(own, thinness.max(sigma / gamma), thinness);
            sizes = V::select(own, sizes.max(size(gamma, area, mixing)), sizes);
            mixings = V::select(own, mixings.max(mixing.abs()), mixings);
        }
        let least_y = 1.0 / thinness.greatest();
        let choice = limits.choices.iter().find(|choice| choice.core.lowest <= least_y).or(limits.choices.last())?;

        let (narrowest, sparse, mut smooth) = (zero.splat(cells[0]), zero.splat(cells[1]), 0);
        for at in self.steps(vector) {
            let [sigma, gamma, ..] = self.lines(vector, at);
            let (core, widest) = (sigma * zero.splat(choice.borders[2]), gamma * zero.splat(limits.cell_per_gamma));
            // A sweep leaves the two cells around the centre, which must hold the core wherever that is.
            let around = core * zero.lit(4.0);
            let least = sparse.min(around * zero.lit(MOST_WIDENING));
            let is_smooth = !gamma.lt(core) & !widest.lt(least);
            let finest =
                V::select(is_smooth, widest, around.max(least)).min(zero.lit(1.0)).and(zero.lit(f64::INFINITY));
            finest.store(&mut self.finest[at..]);
            lines &= !(V::mask_to_bits(finest.lt(narrowest)) << at);
            smooth |= V::mask_to_bits(is_smooth) << at;
            let own = vector.mask_from_bits(part(vector, lines, at));
            narrowness = V::select(own, narrowness.max(zero.lit(1.0) - finest), narrowness);
        }
        (lines != 0).then(|| Share {
            lines,
            smooth,
            choice,
            has_mixing: mixings.greatest() > 0.0,
            deepest: -exponent(1.0 - narrowness.greatest()) as u32,
            greatest_sigma: sigmas.greatest(),
            least_y,
            size: power_below(greater(sizes.greatest(), f64::MIN_POSITIVE)),
        })
    }

    /// The mark of the first of `lines`.
    #[inline(always)]
    pub fn mark(&self, lines: u64) -> f64 {
        self.marks[lines.trailing_zeros() as usize % BATCH + 1]
    }

    /// The lines that need no cell narrower than `width`.
    #[inline(always)]
    pub fn ended<V: Vector<Element = f64>>(&self, vector: V, width: f64) -> u64 {
        let mut lines = 0;
        for at in self.steps(vector) {
            lines |= V::mask_to_bits(!vector.load(&self.finest[at..]).lt(vector.splat(width))) << at;
        }
        lines
    }

    /// Cuts the zone into steps of `width`, from `lead` below its start. It returns the lines that are not in the step of
    /// the one before them, and writes the offset of each from the middle of its own, times `scale`.
    #[inline(always)]
    pub fn locate<V: Vector<Element = f64>, T: Element>(
        &self,
        vector: V,
        [width, lead, scale]: [f64; 3],
        offsets: &mut [T; BATCH],
    ) -> u64 {
        let (mask, mut starts) = (f64::from_bits(u64::MAX << (52 - exponent(ZONE_START) + exponent(width))), 0);
        let (mask, lead, radius) = (vector.splat(mask), vector.splat(lead), vector.splat(width / 2.0));
        for at in self.steps(vector) {
            let (own, before) = (vector.load(&self.marks[at + 1..]) + lead, vector.load(&self.marks[at..]) + lead);
            starts |= V::mask_to_bits(radius.lt((own.and(mask) - before.and(mask)).abs())) << at;
            ((own - own.and(mask) - radius) * vector.splat(scale)).store_as(&mut offsets[at..]);
        }
        starts
    }

    /// The pass `expand_lines`: the fractions of some lines of a share, in units that suit the cells of `level`.
    pub fn expand_lines<T: Element>(&self, some: (u64, &Share), sum: &PoleSum, level: u32, to: &mut Room<T>) -> Scale {
        let length = length(level);
        match sum.pairs {
            1 => self.expand::<T, 1>(some, sum, length, to),
            2 => self.expand::<T, 2>(some, sum, length, to),
            3 => self.expand::<T, 3>(some, sum, length, to),
            4 => self.expand::<T, 4>(some, sum, length, to),
            5 => self.expand::<T, 5>(some, sum, length, to),
            _ => self.expand::<T, 6>(some, sum, length, to),
        }
        Scale { length, value: some.1.size * (length * length * SQRT_PI) }
    }

    fn expand<T: Element, const PAIRS: usize>(
        &self,
        some: (u64, &Share),
        sum: &PoleSum,
        length: f64,
        to: &mut Room<T>,
    ) {
        let (lines, &Share { size: greatest, has_mixing, .. }) = some;
        vectorised!(Single, |vector| {
            let (zero, over_size) = (vector.lit(0.0), vector.splat(1.0 / greatest));
            let (length, over_length) = (vector.splat(length), vector.splat(1.0 / length));
            for at in self.steps(vector).filter(|&at| part(vector, lines, at) != 0) {
                let [sigma, gamma, area, mixing] = self.lines(vector, at);
                let is_faint = (size(gamma, area, mixing) * over_size).lt(zero.lit(FAINTEST));
                let area = Lanes::select(is_faint, zero, area * over_size * over_length);
                let line = [sigma * length, gamma * length, area, mixing];
                fraction::expand::<_, T, PAIRS, BATCH>(line, sum, has_mixing, to, at);
            }
        });
    }
}
