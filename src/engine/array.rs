//! A formula over arrays.
//!
//! Runs of far points stream from the input to the output through registers. Other points gather in
//! a [`Block`]. Short arrays and the end of a long one go a vector at a time.

use std::ops::Range;

use super::arrays::Arrays;
use super::block::{Block, CAPACITY};
use super::formula::{self, Formula};
use super::regions;
use crate::kernels::tier::{Tier, Tiered};
use crate::lanes::backend::{self, Job};
use crate::lanes::{Element, Hardware, Mask, Pair, Vector};

/// Below this many vectors, setting up a block costs more than it saves.
const SHORT: usize = 6;

/// Writes the formula's results, and calls `on_overflow` with the index of each point where a wanted one overflowed.
pub fn map<F, T, A, const N: usize>(formula: F, digits: usize, arrays: A, on_overflow: &mut dyn FnMut(usize))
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
    arrays: A,
    on_overflow: &'a mut dyn FnMut(usize),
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
        if len >= SHORT * V::LEN {
            let pair = Pair(vector, vector);
            at = self.stream(pair, 0);
            if len - at >= 2 * V::LEN {
                at = vector.outline(
                    #[inline(always)]
                    || self.blocks(pair, at),
                );
            }
        }
        while at < len {
            self.one_vector(vector, at..len.min(at + V::LEN));
            at += V::LEN;
        }
    }
}

impl<F: Formula<N>, T: Element, A: Arrays<T, N>, const N: usize> Map<'_, F, T, A, N> {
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
                while len - at >= V::LEN {
                    let (x, y) = self.argument(vector, at..at + V::LEN);
                    if !self.streams(x, y) {
                        break;
                    }
                    self.finish(at..at + V::LEN, regions::evaluate_far(x, y, self.tier), 0);
                    at += V::LEN;
                }
                at
            },
        )
    }

    /// Handles all whole vectors from `at` on, and returns where they end.
    #[inline(always)]
    fn blocks<V: Vector<Element = T>>(&mut self, vector: V, mut at: usize) -> usize {
        let (len, mut block) = (self.arrays.len(), Block::<T, N>::new());
        while len - at >= V::LEN {
            let (room, mut count) = ((len - at).min(CAPACITY) / V::LEN, 0);
            while count < room {
                let start = at + count * V::LEN;
                let (x, y) = self.argument(vector, start..start + V::LEN);
                if self.streams(x, y) {
                    break;
                }
                block.put(count, x, y, self.tier, F::WITH_GAUSSIAN);
                count += 1;
            }
            block.evaluate(vector, count, self.tier);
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

    #[inline(always)]
    fn one_vector<V: Vector<Element = T>>(&mut self, vector: V, range: Range<usize>) {
        let (x, y) = self.argument(vector, range.clone());
        let (w, exotic) = if self.streams(x, y) {
            (regions::evaluate_far(x, y, self.tier), 0)
        } else {
            near(x, y, self.tier, F::WITH_GAUSSIAN)
        };
        self.finish(range, w, exotic);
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
            let mut lanes = [[T::from_f64(0.0); 32]; N];
            let mut arguments = [[T::from_f64(0.0); 32]; 2];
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
    fn patch(&mut self, range: Range<usize>, mut exotic: u64, [re, im]: &[[T; 32]; 2], lanes: &mut [[T; 32]; N]) {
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
