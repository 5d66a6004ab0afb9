//! w to full precision over an array.
//!
//! Vectors of far points stream from the input to the output. The other points go a block at a time: one loop finds
//! those that are in a cell, a second evaluates their polynomials, and a third completes w a vector at a time.

use std::hint::cold_path;
use std::mem::MaybeUninit;
use std::ops::Range;

use super::{evaluate, evaluate_far, is_exotic, is_far, is_in_a_cell};
use crate::engine::layout::{Inputs, Interleaved};
use crate::engine::map::{for_each_exotic, vector_at};
use crate::kernels::cells::{self, Located};
use crate::lanes::backend::{self, Job};
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Cursor, Element, Lanes, Mask, Pair, Prefetcher, Sink, Vector, sets, traps, uncleared};

/// The points in a block: one for each bit of a set.
const BLOCK: usize = u64::BITS as usize;

/// Writes w at each z to `out`, and then calls `redo` with the index and the z of each point whose result is not valid.
/// Those are the exotic points, and the ones whose result may overflow `T`.
pub fn map<T: Element>(z: Interleaved<T>, out: Sink<T>, redo: &mut dyn FnMut(usize, [T; 2])) {
    let _masked = traps::Masked::new();
    backend::run(Map { z, out, redo });
}

struct Map<'a, T> {
    z: Interleaved<'a, T>,
    out: Sink<'a, T>,
    redo: &'a mut dyn FnMut(usize, [T; 2]),
}

impl<T: Element> Job<T> for Map<'_, T> {
    type Output = ();

    /// Either way the doubles fill a pair of registers, one of which works while the other waits for a result.
    #[inline(always)]
    fn run<V: Vector<Element = T>>(self, token: V::Token) {
        if const { size_of::<T>() == size_of::<f64>() } { self.all::<Pair<V>>(token) } else { self.all::<V>(token) }
    }
}

impl<T: Element> Map<'_, T> {
    #[inline(always)]
    fn all<V: Vector<Element = T>>(mut self, token: V::Token) {
        V::outline(
            token,
            #[inline(always)]
            move |vector| {
                let (mut at, len) = (0, self.z.len());
                while at < len {
                    let start = self.stream(vector, at..len);
                    at = len.min(start + BLOCK);
                    self.block(vector, start..at);
                }
            },
        );
    }

    /// Handles vectors for as long as all their points are far, and returns where it stopped.
    #[inline(always)]
    fn stream<V: Vector<Element = T>>(&self, vector: V, Range { mut start, end }: Range<usize>) -> usize {
        while start < end {
            let points = vector_at::<V>(start, end);
            let [x, y] = self.z.load(vector, points.clone());
            if (!is_far(x.widen(), y.widen())).any() {
                break;
            }
            let [v, l] = evaluate_far(x.widen(), y.widen());
            start = points.end;
            self.out.store_pairs(points, V::narrow(v), V::narrow(l));
        }
        start
    }

    /// Handles up to [`BLOCK`] points.
    #[inline(always)]
    fn block<V: Vector<Element = T>>(&mut self, vector: V, Range { start, end }: Range<usize>) {
        let mut space = MaybeUninit::uninit();
        // SAFETY: any bytes are floats.
        let planes: &mut Planes = unsafe { uncleared(&mut space) };
        let (mut in_cells, mut ahead) = (0, self.prefetcher(start));
        for offset in (0..BLOCK.min(end - start)).step_by(V::LEN) {
            let [x, y] = self.z.load(vector, vector_at::<V>(start + offset, end));
            let (x, y) = (x.widen().abs(), y.widen().abs());
            x.store(&mut planes.re[offset..]);
            y.store(&mut planes.im[offset..]);
            cells::tile(x, y).store(&mut planes.tiles[offset..]);
            in_cells |= V::Wide::mask_to_bits(is_in_a_cell(x, y)) << offset;
            ahead.advance::<T, 2>(V::LEN);
        }
        if in_cells != 0 {
            planes.evaluate_cells(in_cells);
        }
        for offset in (0..BLOCK.min(end - start)).step_by(V::LEN) {
            let from_cells = [vector.widen().load(&planes.re[offset..]), vector.widen().load(&planes.im[offset..])];
            self.complete(vector, vector_at::<V>(start + offset, end), from_cells);
        }
    }

    /// Fetches the input of the block after the one at `start`, and the output of that one, if it is wanted.
    #[inline(always)]
    fn prefetcher(&self, start: usize) -> Prefetcher {
        let input = self.z.cursor().skip(start + BLOCK);
        let output =
            if self.out.is_wanted() { Cursor { address: self.out.address(), ..input }.skip(start) } else { input };
        Prefetcher([input, output, input, input])
    }

    /// Writes w at one vector of `points`, given the values of those that are in cells.
    #[inline(always)]
    fn complete<V: Vector<Element = T>>(&mut self, vector: V, points: Range<usize>, from_cells: [V::Wide; 2]) {
        let z @ [x, y] = self.z.load(vector, points.clone());
        let (x, y) = (x.widen(), y.widen());
        let [v, l] = evaluate(x, y, from_cells);
        self.out.store_pairs(points.clone(), V::narrow(v), V::narrow(l));
        let mut invalid = is_exotic(x, y);
        if const { size_of::<T>() < size_of::<f64>() } {
            invalid = invalid | !v.abs().max(l.abs()).lt(v.lit(T::MAX));
        }
        if invalid.any() {
            cold_path();
            for_each_exotic(points, V::Wide::mask_to_bits(invalid), z, self.redo);
        }
    }
}

/// The parts of a block's points. They start as |x| and |y|, and a point that is in a cell then gets its V and L.
#[repr(align(64))]
struct Planes {
    re: [f64; BLOCK],
    im: [f64; BLOCK],
    tiles: [f64; BLOCK],
}

impl Planes {
    /// Evaluates the points whose bits are set.
    #[inline(never)]
    fn evaluate_cells(&mut self, points: u64) {
        vectorised!(Eight, |eight| self.evaluate_in_twos(eight, points));
    }

    /// Two points at a time fill the `eight` lanes.
    #[inline(always)]
    fn evaluate_in_twos<V: Vector<Element = f64>>(&mut self, eight: V, points: u64) {
        let mut points = sets::members(points);
        while let Some(first) = points.next() {
            // A point that is left over is taken twice.
            let second = points.next().unwrap_or(first);
            let [of_first, of_second] = cells::evaluate(eight, &[self.located(first), self.located(second)]);
            [self.re[first], self.im[first]] = of_first;
            [self.re[second], self.im[second]] = of_second;
        }
    }

    #[inline(always)]
    fn located(&self, point: usize) -> Located {
        Located::new(self.re[point], self.im[point], self.tiles[point])
    }
}
