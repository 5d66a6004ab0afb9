//! A formula over arrays.
//!
//! Runs of far points stream from the input to the output through registers. Other points gather in
//! a [`Block`]. Short arrays and the end of a long one go a vector at a time.

use std::ops::Range;

use super::arrays::Arrays;
use super::block::{Block, MOST_LANES, capacity};
use super::formula::{self, Formula};
use super::regions;
use crate::kernels::tier::{Tier, Tiered};
use crate::lanes::backend::{self, Job};
use crate::lanes::{Element, Hardware, Mask, Pair, Vector, traps};

/// Below this many vectors, setting up a block costs more than it saves.
const SHORT: usize = 6;
/// From this many points on, it pays to start with a part of a vector that aligns the rest.
const LONG: usize = 2048;

/// Called with the index of each point where a wanted result overflowed, in ascending order.
pub type OnOverflow<'a> = &'a mut dyn FnMut(usize);

/// Writes the formula's results.
pub fn map<F, T, A, const N: usize>(formula: F, digits: usize, arrays: &mut A, on_overflow: OnOverflow)
where
    F: Formula<N>,
    T: Tiered,
    A: Arrays<T, N>,
{
    backend::run(&mut Map { formula, tier: T::tier(digits), arrays, on_overflow });
}

struct Map<'a, F, T: 'static, A, const N: usize> {
    formula: F,
    tier: &'static Tier<T>,
    arrays: &'a mut A,
    on_overflow: OnOverflow<'a>,
}

impl<F: Formula<N>, T: Element, A: Arrays<T, N>, const N: usize> Job<T> for &mut Map<'_, F, T, A, N> {
    type Output = ();

    #[inline(always)]
    fn run<V, L>(self, vector: V)
    where
        V: Vector<Element = T>,
        L: Hardware<Element = T, Mask = bool> + From<T> + Into<T>,
    {
        let (len, mut at) = (self.arrays.len(), 0);
        // Masking traps would double the time of a few far points, which raise no flag.
        if F::QUIET && len < SHORT * V::LEN {
            while len - at >= V::LEN && self.is_moderate(vector, at) && self.one_far_vector(vector, at..at + V::LEN) {
                at += V::LEN;
            }
            if len - at < V::LEN && at < len && self.is_moderate(vector, at) && self.one_far_vector(vector, at..len) {
                return;
            }
        }
        if at < len {
            traps::masked(|| {
                vector.outline(
                    #[inline(always)]
                    || self.rest(vector, at),
                )
            });
        }
    }
}

impl<F: Formula<N>, T: Element, A: Arrays<T, N>, const N: usize> Map<'_, F, T, A, N> {
    /// Whether the vector at `at` is finite, with squares that cannot overflow. This raises no flag.
    #[inline(always)]
    fn is_moderate<V: Vector<Element = T>>(&self, vector: V, at: usize) -> bool {
        let (re, im) = self.arrays.load(vector, at..self.arrays.len().min(at + V::LEN));
        let limit = vector.lit(f64::from(T::EXPONENT_BIAS / 2 - 2));
        !(limit.lt(re.abs().exponent()) | limit.lt(im.abs().exponent())).any()
    }

    /// Handles the points from `at` on.
    #[inline(always)]
    fn rest<V: Vector<Element = T>>(&mut self, vector: V, mut at: usize) {
        let len = self.arrays.len();
        while at < len {
            // A store that straddles two cache lines costs several that do not.
            let head = if at == 0 && len >= LONG { self.arrays.misalignment() } else { 0 };
            let range = at..len.min(at + if head > 0 { head.min(V::LEN) } else { V::LEN });
            if head == 0 && len - at >= SHORT * V::LEN {
                at = self.bulk(Pair(vector, vector), at);
            } else {
                let (x, y) = self.argument(vector, range.clone());
                let (w, exotic) = near(x, y, self.tier, F::WITH_GAUSSIAN);
                at = range.end;
                self.finish(range, w, exotic);
            }
        }
    }

    /// Handles all whole vectors from `at` on, and returns where they end.
    #[inline(always)]
    fn bulk<V: Vector<Element = T>>(&mut self, vector: V, at: usize) -> usize {
        let at = self.stream(vector, at);
        if self.arrays.len() - at < V::LEN {
            return at;
        }
        vector.outline(
            #[inline(always)]
            || self.blocks(vector, at),
        )
    }

    #[inline(always)]
    fn argument<V: Vector<Element = T>>(&self, vector: V, range: Range<usize>) -> (V, V) {
        let (re, im) = self.arrays.load(vector, range);
        self.formula.argument(re, im)
    }

    /// Formulas on the smooth part have so much to finish that streaming would save them little.
    #[inline(always)]
    fn streams<V: Vector<Element = T>>(&self, x: V, y: V) -> bool {
        F::WITH_GAUSSIAN && !(!regions::is_far(x, y, self.tier)).any()
    }

    /// Handles whole vectors from `at` on while they are far, and returns where it stopped.
    #[inline(always)]
    fn stream<V: Vector<Element = T>>(&mut self, vector: V, mut at: usize) -> usize {
        vector.outline(
            #[inline(always)]
            move || {
                let len = self.arrays.len();
                while len - at >= V::LEN && self.one_far_vector(vector, at..at + V::LEN) {
                    at += V::LEN;
                }
                at
            },
        )
    }

    /// As `bulk`, with a block at hand.
    #[inline(always)]
    fn blocks<V: Vector<Element = T>>(&mut self, vector: V, mut at: usize) -> usize {
        let (len, mut block) = (self.arrays.len(), Block::<T, N>::new());
        while len - at >= V::LEN {
            let (room, mut count) = ((len - at).min(capacity::<T, N>()) / V::LEN, 0);
            while count < room {
                let start = at + count * V::LEN;
                let (x, y) = self.argument(vector, start..start + V::LEN);
                if !regions::any_near(x, y, self.tier) && self.streams(x, y) {
                    break;
                }
                block.put(count, x, y, self.tier, F::WITH_GAUSSIAN);
                count += 1;
            }
            block.evaluate(vector, count, self.tier, F::WITH_GAUSSIAN, self.arrays.prefetcher(at + count * V::LEN, at));
            for index in 0..count {
                let (w, exotic) = block.take(vector, index);
                self.finish(at..at + V::LEN, w, exotic);
                at += V::LEN;
            }
            if count < room {
                at = self.stream(vector, at);
            }
        }
        at
    }

    /// Handles the points of `range` if they are all far.
    #[inline(always)]
    fn one_far_vector<V: Vector<Element = T>>(&mut self, vector: V, range: Range<usize>) -> bool {
        let (x, y) = self.argument(vector, range.clone());
        let far = self.streams(x, y);
        if far {
            self.finish(range, regions::evaluate_far(x, y, self.tier), 0);
        }
        far
    }

    /// Turns w into results and stores them. `exotic` names the lanes where w is missing.
    #[inline(always)]
    fn finish<V: Vector<Element = T>>(&mut self, range: Range<usize>, w: [V; N], mut exotic: u64) {
        let (re, im) = self.arrays.load(w[0], range.clone());
        let mut results = self.formula.finish(re, im, w, self.tier);
        if let Some(mask) = self.formula.is_exotic(re, im) {
            exotic |= V::mask_to_bits(mask);
        }
        if exotic != 0 {
            std::hint::cold_path();
            let mut lanes = [[T::from_f64(0.0); MOST_LANES]; N];
            let mut arguments = [[T::from_f64(0.0); MOST_LANES]; 2];
            re.store(&mut arguments[0]);
            im.store(&mut arguments[1]);
            for k in 0..N {
                results[k].store(&mut lanes[k]);
            }
            self.patch(range.clone(), exotic, &arguments, &mut lanes);
            for k in 0..N {
                results[k] = re.load(&lanes[k]);
            }
        }
        self.arrays.store(range, results);
    }

    /// Puts the results of the exotic lanes into `lanes`.
    #[inline(never)]
    fn patch(
        &mut self,
        range: Range<usize>,
        mut exotic: u64,
        [re, im]: &[[T; MOST_LANES]; 2],
        lanes: &mut [[T; MOST_LANES]; N],
    ) {
        exotic &= (1 << range.len()) - 1;
        while exotic != 0 {
            let lane = exotic.trailing_zeros() as usize;
            exotic &= exotic - 1;
            let results = formula::exotic(self.formula, re[lane], im[lane], self.tier.digits);
            for k in 0..N {
                lanes[k][lane] = results[k];
            }
            let wanted = results.into_iter().zip(self.arrays.wanted()).filter_map(|(value, is)| is.then_some(value));
            if formula::overflowed(re[lane], im[lane], wanted) {
                (self.on_overflow)(range.start + lane);
            }
        }
    }
}

/// w on one vector, and its exotic lanes. Every formula shares this one copy of the kernels.
#[inline(always)]
pub fn near<V: Vector, const N: usize>(x: V, y: V, tier: &Tier<V::Element>, with_gaussian: bool) -> ([V; N], u64) {
    x.outline(
        #[inline(always)]
        || {
            let exotic = match regions::is_exotic(x, y, tier, with_gaussian) {
                Some(mask) => V::mask_to_bits(mask),
                None => 0,
            };
            (regions::evaluate(x, y, tier, with_gaussian), exotic)
        },
    )
}
