//! The caller's arrays, and scratch space on the stack.
//!
//! An output may be the input itself, which slices cannot express. Like `&[Cell<T>]`, the two views
//! here only copy values in and out, so they may overlap and be copied freely within one thread.

use std::hint::cold_path;
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::{ptr, slice};

use super::{Element, MOST_LANES, Pair, Vector};

/// An array to read.
#[derive(Clone, Copy)]
pub struct Source<'a, T>(*const [T], PhantomData<&'a [T]>);

/// An array to write, or nothing where the caller does not want that result.
#[derive(Clone, Copy)]
pub struct Sink<'a, T>(*mut [T], PhantomData<&'a mut [T]>);

impl<'a, T> From<&'a [T]> for Source<'a, T> {
    fn from(array: &'a [T]) -> Self {
        Self(array, PhantomData)
    }
}

impl<'a, T> From<Option<&'a mut [T]>> for Sink<'a, T> {
    fn from(array: Option<&'a mut [T]>) -> Self {
        Self(array.map_or(ptr::slice_from_raw_parts_mut(ptr::null_mut(), 0), ptr::from_mut), PhantomData)
    }
}

impl<'a, T> From<&'a mut [T]> for Sink<'a, T> {
    fn from(array: &'a mut [T]) -> Self {
        Some(array).into()
    }
}

/// In this form the optimiser keeps what it knows of the length.
#[inline(always)]
fn scaled(range: Range<usize>, factor: usize) -> Range<usize> {
    factor * range.start..factor * range.start + factor * (range.end - range.start)
}

/// Both views of one array.
pub fn in_place<T>(array: &mut [T]) -> (Source<'_, T>, Sink<'_, T>) {
    let array = ptr::from_mut(array);
    (Source(array, PhantomData), Sink(array, PhantomData))
}

impl<T: Element> Source<'_, T> {
    /// # Safety
    ///
    /// `start` must point to `len` elements, which only a [`Sink`] writes while this view lives.
    pub unsafe fn from_raw_parts(start: *const T, len: usize) -> Self {
        Self(ptr::slice_from_raw_parts(start, len), PhantomData)
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn address(self) -> usize {
        self.0.addr()
    }

    /// The result must be dropped before any sink is written.
    #[inline(always)]
    fn part(&self, range: Range<usize>) -> &[T] {
        assert!(range.start <= range.end && range.end <= self.0.len());
        // SAFETY: the range is within the array, and the callers below only copy from it.
        unsafe { slice::from_raw_parts(self.0.cast::<T>().add(range.start), range.end - range.start) }
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> T {
        self.part(index..index + 1)[0]
    }

    #[inline(always)]
    pub fn load<V: Vector<Element = T>>(self, vector: V, range: Range<usize>) -> V {
        load_up_to(vector, self.part(range))
    }

    /// `range` counts pairs.
    #[inline(always)]
    pub fn load_pairs<V: Vector<Element = T>>(self, vector: V, range: Range<usize>) -> (V, V) {
        let from = self.part(scaled(range, 2));
        let Pair(low, high) = if from.len() < 2 * V::LEN {
            cold_path();
            // As in `load_up_to`, the spare lanes repeat a point.
            let (low, high) = vector.splat(from[0]).interleave(vector.splat(from[1]));
            Pair(low, high).load_part(from)
        } else {
            Pair(vector, vector).load(from)
        };
        low.deinterleave(high)
    }
}

impl<T: Element> Sink<'_, T> {
    /// # Safety
    ///
    /// `start` must be null or point to `len` elements, which only these views use while this one lives.
    pub unsafe fn from_raw_parts(start: *mut T, len: usize) -> Self {
        Self(ptr::slice_from_raw_parts_mut(start, len), PhantomData)
    }

    #[inline(always)]
    pub fn is_wanted(self) -> bool {
        !self.0.is_null()
    }

    #[inline(always)]
    pub fn address(self) -> usize {
        self.0.addr()
    }

    /// The result must be dropped before any other view is used.
    #[inline(always)]
    fn part(&mut self, range: Range<usize>) -> Option<&mut [T]> {
        if !self.is_wanted() {
            return None;
        }
        assert!(range.start <= range.end && range.end <= self.0.len());
        // SAFETY: the range is within the array, and the callers below only copy into it.
        Some(unsafe { slice::from_raw_parts_mut(self.0.cast::<T>().add(range.start), range.end - range.start) })
    }

    #[inline(always)]
    pub fn set(mut self, index: usize, value: T) {
        if let Some([to]) = self.part(index..index + 1) {
            *to = value;
        }
    }

    #[inline(always)]
    pub fn store<V: Vector<Element = T>>(mut self, range: Range<usize>, value: V) {
        if let Some(to) = self.part(range) {
            store_up_to(value, to);
        }
    }

    /// `range` counts pairs.
    #[inline(always)]
    pub fn store_pairs<V: Vector<Element = T>>(mut self, range: Range<usize>, first: V, second: V) {
        if let Some(to) = self.part(scaled(range, 2)) {
            let (low, high) = first.interleave(second);
            store_up_to(Pair(low, high), to);
        }
    }

    /// `range` counts triples.
    #[inline(always)]
    pub fn store_triples<V: Vector<Element = T>>(mut self, range: Range<usize>, values: [V; 3]) {
        let Some(to) = self.part(scaled(range, 3)) else { return };
        #[inline(never)]
        fn transpose<T: Copy>([a, b, c]: &[[T; MOST_LANES]; 3], to: &mut [[T; 3]]) {
            to.iter_mut().zip(0..MOST_LANES).for_each(|(triple, lane)| *triple = [a[lane], b[lane], c[lane]]);
        }
        let mut space = MaybeUninit::uninit();
        // SAFETY: any bytes are floats.
        let lanes: &mut [[T; MOST_LANES]; 3] = unsafe { uncleared(&mut space) };
        for k in 0..3 {
            values[k].store(&mut lanes[k]);
        }
        transpose(lanes, to.as_chunks_mut().0);
    }
}

/// A vector from `from`. If that is short, the other lanes repeat its last number, and so need no kernel that the
/// array does not.
#[inline(always)]
fn load_up_to<V: Vector>(vector: V, from: &[V::Element]) -> V {
    if from.len() < V::LEN {
        cold_path();
        return vector.splat(from[from.len() - 1]).load_part(from);
    }
    vector.load(from)
}

/// Writes as many lanes as `to` has room for.
#[inline(always)]
fn store_up_to<V: Vector>(value: V, to: &mut [V::Element]) {
    if to.len() < V::LEN {
        cold_path();
        return value.store_part(to);
    }
    value.store(to);
}

/// `space`, holding whatever bytes were there. Clearing it would take as long as a short row does.
///
/// # Safety
///
/// Any bytes must be a value of `S`.
#[inline(always)]
pub unsafe fn uncleared<S>(space: &mut MaybeUninit<S>) -> &mut S {
    // SAFETY: `space` is room for one, and the caller vouches for the rest.
    unsafe {
        take_as_written(space.as_mut_ptr(), 1);
        space.assume_init_mut()
    }
}

/// Makes the bytes of `_len` items count as written, whatever they are.
///
/// # Safety
///
/// `start` must point to room for so many.
#[inline(always)]
pub unsafe fn take_as_written<S>(start: *mut S, _len: usize) {
    // SAFETY: for all that the compiler knows, the empty assembly writes every byte there.
    unsafe {
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        std::arch::asm!("/* {} */", in(reg) start, options(nostack, preserves_flags));
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        start.write_bytes(0, _len);
    }
}
