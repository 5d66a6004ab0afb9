//! The layouts in which callers hold their arguments and results.

use std::ops::Range;

use crate::lanes::{CACHE_LINE, Element, Prefetcher, Vector, all_four};

/// Arguments (re, im) to read and `N` results to write, for each of `len` points.
pub trait Arrays<T: Element, const N: usize> {
    fn len(&self) -> usize;
    /// The points of `range`, which is at most a vector long.
    fn load<V: Vector<Element = T>>(&self, vector: V, range: Range<usize>) -> (V, V);
    fn store<V: Vector<Element = T>>(&mut self, range: Range<usize>, results: [V; N]);
    /// Which results the caller wants.
    fn wanted(&self) -> [bool; 4];
    /// How many points come before the main result starts on a cache line.
    fn misalignment(&self) -> usize;
    /// For the arguments from `next` on, and the results from `current` on.
    fn prefetcher(&self, next: usize, current: usize) -> Prefetcher;
}

/// Arguments and the main result, which may share one array.
pub enum Main<'a, T> {
    Separate(&'a [T], &'a mut [T]),
    InPlace(&'a mut [T]),
    NoResult(&'a [T]),
}

impl<T> Main<'_, T> {
    #[inline(always)]
    pub fn input(&self) -> &[T] {
        match self {
            Self::Separate(input, _) | Self::NoResult(input) => input,
            Self::InPlace(both) => both,
        }
    }

    #[inline(always)]
    pub fn output(&mut self) -> Option<&mut [T]> {
        match self {
            Self::Separate(_, output) | Self::InPlace(output) => Some(output),
            Self::NoResult(_) => None,
        }
    }

    fn has_output(&self) -> bool {
        !matches!(self, Self::NoResult(_))
    }

    #[inline(always)]
    fn misalignment(&self) -> usize {
        self.separate_output().unwrap_or(self.input()).as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<T>()
    }

    #[inline(always)]
    fn separate_output(&self) -> Option<&[T]> {
        if let Self::Separate(_, output) = self { Some(output) } else { None }
    }
}

#[inline(always)]
fn store_if_wanted<V: Vector>(value: V, to: Option<&mut [V::Element]>, range: Range<usize>) {
    if let Some(to) = to {
        value.store(&mut to[range]);
    }
}

/// Complex arguments and results, each as two reals, and the derivatives of w.
pub struct Complexes<'a, T> {
    pub main: Main<'a, T>,
    pub dvdx: Option<&'a mut [T]>,
    pub dvdy: Option<&'a mut [T]>,
}

impl<T: Element, const N: usize> Arrays<T, N> for Complexes<'_, T> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.main.input().len() / 2
    }

    #[inline(always)]
    fn load<V: Vector<Element = T>>(&self, vector: V, range: Range<usize>) -> (V, V) {
        vector.load_pairs(&self.main.input()[2 * range.start..][..2 * (range.end - range.start)])
    }

    #[inline(always)]
    fn store<V: Vector<Element = T>>(&mut self, range: Range<usize>, results: [V; N]) {
        let [re, im, dvdx, dvdy] = all_four(results);
        if let Some(to) = self.main.output() {
            re.store_pairs(im, &mut to[2 * range.start..][..2 * (range.end - range.start)]);
        }
        if N == 4 {
            store_if_wanted(dvdx, self.dvdx.as_deref_mut(), range.clone());
            store_if_wanted(dvdy, self.dvdy.as_deref_mut(), range);
        }
    }

    fn wanted(&self) -> [bool; 4] {
        [self.main.has_output(), self.main.has_output(), self.dvdx.is_some(), self.dvdy.is_some()]
    }

    #[inline(always)]
    fn misalignment(&self) -> usize {
        self.main.misalignment() / 2
    }

    #[inline(always)]
    fn prefetcher(&self, next: usize, current: usize) -> Prefetcher {
        Prefetcher::new([
            (Some(self.main.input()), next, 2),
            (self.main.separate_output(), current, 2),
            (self.dvdx.as_deref(), current, 1),
            (self.dvdy.as_deref(), current, 1),
        ])
    }
}

/// Many values of re at one im. With `N` = 2 or 4, `rest` takes the other 1 or 3 results of each point.
pub struct Row<'a, T> {
    pub main: Main<'a, T>,
    pub im: T,
    pub rest: Option<&'a mut [T]>,
}

impl<T: Element, const N: usize> Arrays<T, N> for Row<'_, T> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.main.input().len()
    }

    #[inline(always)]
    fn load<V: Vector<Element = T>>(&self, vector: V, range: Range<usize>) -> (V, V) {
        (vector.load(&self.main.input()[range]), vector.splat(self.im))
    }

    #[inline(always)]
    fn store<V: Vector<Element = T>>(&mut self, range: Range<usize>, results: [V; N]) {
        let [main, second, ..] = all_four(results);
        store_if_wanted(main, self.main.output(), range.clone());
        if N == 2 {
            store_if_wanted(second, self.rest.as_deref_mut(), range);
        } else if let (4, Some(rest)) = (N, self.rest.as_deref_mut()) {
            let (triples, mut lanes) = (&mut rest.as_chunks_mut::<3>().0[range], [self.im; u64::BITS as usize]);
            for (k, result) in results.iter().skip(1).enumerate() {
                result.store(&mut lanes);
                triples.iter_mut().zip(lanes.iter()).for_each(|(triple, &lane)| triple[k] = lane);
            }
        }
    }

    fn wanted(&self) -> [bool; 4] {
        [self.main.has_output(), self.rest.is_some(), self.rest.is_some(), self.rest.is_some()]
    }

    #[inline(always)]
    fn misalignment(&self) -> usize {
        self.main.misalignment()
    }

    #[inline(always)]
    fn prefetcher(&self, next: usize, current: usize) -> Prefetcher {
        let (input, output) = (Some(self.main.input()), self.main.separate_output());
        Prefetcher::new([(input, next, 1), (output, current, 1), (self.rest.as_deref(), current, N - 1), (None, 0, 0)])
    }
}
