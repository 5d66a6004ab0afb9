//! Stencils: the matrices that take the [moments](crate::kernels::moments) of a cluster to the nodes around it.
//!
//! In units of its cell's width, a cluster's class is all that its stencil depends on. So one stencil serves the whole
//! axis at every level. Row j ≥ 1 is for the cell that is j above the cluster's, and by symmetry for the one j below.
//! Row 0 has the positive half of the nodes of the cluster's own cell, and then of its [outer](crate::lines::lattice::far::outer) ones.

use crate::engine::point;
use crate::error::Error;
use crate::functions::w::W;
use crate::kernels::moments::{MOST_MOMENTS, Taylor};
use crate::lanes::{Complex, Hardware};
use crate::lines::accuracy::Accuracy;
use crate::lines::kinds::Kind;
use crate::lines::lattice::far::outer::Outer;
use crate::lines::memory::{Numbers, filled};
use crate::lines::units::{exponent, power_of_two};

/// Damping hides the tail of the Gaussian, so a middling line's cell may be this many times as wide as a thin one's.
const MIDDLE_GAIN: f64 = 1.75;
/// The ranges of γ, in cells. The thin lines are graded by γ/σ, since a lower wing lays bare more of the Gaussian.
/// A cohort's broad lines are all snug, which takes fewer moments, or all roomy, which makes fewer clusters.
const SNUG: usize = 0;
const ROOMY: usize = 1;
const MIDDLE: usize = 2;
const THIN: usize = 3;
/// The least γ of the first three ranges. The broad ones span an octave, and the middling one ends at the snug one.
const LEAST_GAMMAS: [f64; THIN] = [1.25, 0.9, 0.25];
const THINNEST: usize = THIN + GRADES.len() - 1;
/// For each grade of thin line, the least log₂(γ/σ), and the part of the usual width that its cells have.
const GRADES: [(i32, f64); 4] = [(-9, 1.0), (-19, 0.72), (-30, 0.57), (-43, 0.47)];
/// σ² plus this is rounded to 32 steps in each octave. So the steps are even where σ is small beside the cell.
const SIGMA2_FLOOR: f64 = 0.25;
const STEP_SHIFT: u32 = 47;
const RANGE_SHIFT: u32 = 24;
const STEPS: usize = 32 * 10;
const CLASSES: usize = (THIN + GRADES.len()) * STEPS;

/// The numbers that the stencils of one thread may take. When they are full they are all forgotten.
const ROOM: usize = 1 << 20;

/// A range of γ and a step of σ², in units of the cell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Class(usize);

/// Where a line in each lane belongs.
pub struct Classified<V> {
    /// The middle of its cell, and one over the cell's width.
    pub middle: V,
    pub scale: V,
    /// Its bits hold the class and the level of the cell, or are [`Class::NONE`].
    pub key: V,
    pub zeta: Complex<V>,
    pub tau: V,
}

impl Class {
    /// The key of a line whose cell would be out of range, or whose Gaussian spans too many decades.
    pub const NONE: u64 = 0;

    /// Given the centre, γ and σ, in tiles.
    #[inline(always)]
    pub fn classify<V: Hardware<Element = f64>>(
        [center, gamma, sigma]: [V; 3],
        narrowest: f64,
        is_roomy: bool,
        accuracy: &Accuracy,
    ) -> Classified<V> {
        let (zero, bits) = (center.lit(0.0), center.splat(f64::from_bits(u64::MAX << STEP_SHIFT)));
        let (mut part, mut range) = (zero.lit(1.0), zero.splat(f64::from_bits((THIN as u64) << RANGE_SHIFT)));
        for grade in 1..GRADES.len() {
            let is_thinner = gamma.lt(sigma * zero.splat(power_of_two(GRADES[grade - 1].0)));
            part = V::select(is_thinner, zero.lit(GRADES[grade].1), part);
            range = V::select(is_thinner, zero.splat(f64::from_bits(((THIN + grade) as u64) << RANGE_SHIFT)), range);
        }
        // The widest cell with which the line is middling, and with which it is broad.
        let broad = if is_roomy { ROOMY } else { SNUG };
        let middling = (sigma * zero.splat(MIDDLE_GAIN * accuracy.cell_per_sigma))
            .min(gamma * zero.lit(1.0 / LEAST_GAMMAS[MIDDLE]));
        let as_broad = gamma * zero.splat(1.0 / LEAST_GAMMAS[broad]);
        let widest = (part * sigma * zero.splat(accuracy.cell_per_sigma)).max(middling).max(as_broad);
        let width = widest.and(zero.lit(f64::INFINITY));
        let fits =
            (sigma * zero.splat(power_of_two(GRADES[GRADES.len() - 1].0))).lt(gamma) & !width.lt(zero.splat(narrowest));

        let scale = zero.lit(1.0) / width;
        let (gamma, sigma, mut reference) = (gamma * scale, sigma * scale, zero);
        let is_middling = !middling.lt(width) & gamma.lt(zero.lit(LEAST_GAMMAS[SNUG]));
        for (number, is_in_range) in [(broad, !as_broad.lt(width)), (MIDDLE, is_middling)] {
            range = V::select(is_in_range, zero.splat(f64::from_bits((number as u64) << RANGE_SHIFT)), range);
            reference = V::select(is_in_range, zero.splat(Self(number * STEPS).gamma().0), reference);
        }
        let raised = sigma.mul_add(sigma, zero.lit(SIGMA2_FLOOR));
        let sigma2 = raised.and(bits).xor(zero.splat(f64::from_bits(1 << (STEP_SHIFT - 1)))) - zero.lit(SIGMA2_FLOOR);
        let key = raised.shift_right(STEP_SHIFT).xor(range).xor(width);

        // The sum always rounds to nearest, so this finds the nearest middle of a cell.
        let (at, shift) = (center.mul_add(scale, zero.lit(-0.5)), zero.lit((3u64 << 51) as f64));
        let middle = ((at + shift) - shift) + zero.lit(0.5);
        Classified {
            middle: middle * width,
            scale,
            key: V::select(fits & width.lt(zero.lit(1.0)), key, zero),
            zeta: Complex::new(center.mul_add(scale, -middle), reference - gamma),
            tau: sigma.mul_add(sigma, -sigma2) * zero.lit(0.5),
        }
    }

    #[inline(always)]
    pub fn of(key: u64) -> Self {
        let step = (key % (1 << RANGE_SHIFT) - (SIGMA2_FLOOR.to_bits() >> STEP_SHIFT)) as usize;
        Self((key >> RANGE_SHIFT) as u8 as usize * STEPS + step)
    }

    #[inline(always)]
    pub fn level(key: u64) -> u32 {
        -exponent(f64::from_bits(key)) as u32
    }

    fn range(self) -> usize {
        self.0 / STEPS
    }

    /// γ₀, and the greatest distance of a line's pole from that of the class.
    #[inline(always)]
    pub fn gamma(self) -> (f64, f64) {
        match self.range() {
            SNUG => (1.875, 0.81),
            ROOMY => (1.35, 0.68),
            MIDDLE => (0.75, 0.71),
            _ => (0.0, 0.56),
        }
    }

    /// σ² at this part of the way through the step.
    #[inline(always)]
    fn sigma2_at(self, halves: u64) -> f64 {
        f64::from_bits(SIGMA2_FLOOR.to_bits() + ((2 * (self.0 % STEPS) as u64 + halves) << (STEP_SHIFT - 1)))
            - SIGMA2_FLOOR
    }

    /// σ₀².
    #[inline(always)]
    pub fn sigma2(self) -> f64 {
        self.sigma2_at(1)
    }

    /// The moments that the least σ of the range needs.
    #[inline(always)]
    fn most_moments(self, accuracy: &Accuracy) -> usize {
        accuracy.moments[self.range().min(THIN)]
    }

    /// The fewest moments, an even number, whose bound on the next term is no greater than that of the most.
    fn moments(self, accuracy: &Accuracy) -> usize {
        let (most, radius) = (self.most_moments(accuracy), self.gamma().1);
        // γ₀ smooths a middling line at least as much as this addition to σ² would.
        let (part, more) = match self.range() {
            // A broad line gains nothing from σ. In the thinnest tails, the error falls more slowly than its bound.
            SNUG | ROOMY | THINNEST => return most,
            MIDDLE => (MIDDLE_GAIN, 0.25),
            thin => (GRADES[thin - THIN].1, 0.0),
        };
        let squared_bound = |count: usize, sigma2: f64| {
            (1..=count).map(|k| 2.0 * radius * radius / ((sigma2 + more) * k as f64)).product::<f64>()
        };
        let widest = part * accuracy.cell_per_sigma;
        let allowed = squared_bound(most, 1.0 / (widest * widest));
        (2..most).step_by(2).find(|&count| squared_bound(count, self.sigma2_at(0)) <= allowed).unwrap_or(most)
    }

    /// How many cells on each side of its own the stencil covers. Beyond them the Gaussian has faded.
    #[inline(always)]
    pub fn reach(self, accuracy: &Accuracy) -> usize {
        let thinness =
            self.range().checked_sub(THIN).map_or(0.0, |grade| -std::f64::consts::LN_2 * f64::from(GRADES[grade].0));
        let radius = ((accuracy.tier.gaussian_reach - 2.0 + thinness) * self.sigma2_at(2)).sqrt();
        (radius as usize + 1).max([3, 2, 2, 1][self.range().min(THIN)])
    }

    /// The fewest lines for which a cluster is quicker than its lines are.
    #[inline(always)]
    pub fn least_lines(self, accuracy: &Accuracy) -> usize {
        let has_core = self.gamma().0 * self.gamma().0 < self.sigma2() * accuracy.tier.interior_border;
        let products = (self.reach(accuracy) + 1) * self.most_moments(accuracy) * accuracy.order.len;
        match products {
            0 => usize::MAX,
            _ if has_core => products / 3000 + 1,
            _ => 5,
        }
    }
}

pub struct Stencil<'a> {
    pub moments: usize,
    pub reach: usize,
    /// Each row has, for each moment, the factors of its even part at the nodes and then those of its odd part.
    pub rows: &'a [f64],
}

#[derive(Default)]
pub struct Stencils {
    /// Where the stencil of each class starts, and its number of moments. That is 0 if it has not been built.
    known: Vec<[u32; 2]>,
    numbers: Numbers,
    used: usize,
}

impl Stencils {
    pub fn new() -> Result<Self, Error> {
        Ok(Self { known: filled(CLASSES, [0; 2])?, numbers: Numbers::new(ROOM)?, used: 0 })
    }

    #[inline(always)]
    pub fn get<K: Kind>(&mut self, class: Class, accuracy: &Accuracy) -> Stencil<'_> {
        let reach = class.reach(accuracy);
        let len = |moments: usize| (reach + 1) * moments * 2 * accuracy.order.len;
        if self.known[class.0][1] == 0 {
            // Each derivative by the centre uses up a moment. A thread's stencils serve only one kind.
            let moments = class.moments(accuracy) + K::WEIGHTS - 1;
            if self.used + len(moments) > ROOM {
                self.known.fill([0; 2]);
                self.used = 0;
            }
            build_stencil(class, moments, accuracy, &mut self.numbers[self.used..][..len(moments)]);
            (self.known[class.0], self.used) = ([self.used as u32, moments as u32], self.used + len(moments));
        }
        let [start, moments] = self.known[class.0].map(|number| number as usize);
        Stencil { moments, reach, rows: &self.numbers[start..][..len(moments)] }
    }
}

#[inline(never)]
fn build_stencil(class: Class, count: usize, accuracy: &Accuracy, stencil: &mut [f64]) {
    let (order, (gamma, radius)) = (accuracy.order, class.gamma());
    let (taylor, half) = (Taylor::new(class.sigma2(), gamma, radius, accuracy.digits), order.len / 2);
    let outer = Outer::offsets(order, class.reach(accuracy) as f64 + 0.5);
    for (j, row) in stencil.chunks_exact_mut(count * 2 * order.len).enumerate() {
        for node in 0..order.len {
            let offset =
                if j == 0 && node >= half { outer.0[node - half] } else { j as f64 + order.nodes.0[node] / 2.0 };
            let mut factors = [[0.0; 2]; MOST_MOMENTS];
            taylor.factors(offset, |x, y| point::evaluate(W, [x, y], 15), &mut factors[..count]);
            for (both, [even, odd]) in row.chunks_exact_mut(2 * order.len).zip(factors) {
                (both[node], both[order.len + node]) = (even, odd);
            }
        }
    }
}
