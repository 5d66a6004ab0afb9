//! Allocation that can fail.
//!
//! The standard library aborts the process when memory runs out, and a library must not do that to its host. So the
//! calling thread takes all its memory through these functions, before it writes to the spectrum. A lack of memory is
//! then an error that loses nothing. A helper thread may allocate later, but if that fails it only leaves its work to
//! the others.

use std::alloc::{Layout, alloc_zeroed};
use std::ops::{Deref, DerefMut};

use crate::error::Error;
use crate::lanes::{CACHE_LINE, Element, take_as_written};

/// An empty vector with room for `capacity` items.
pub fn reserve<T>(capacity: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(|_| Error::OutOfMemory)?;
    Ok(items)
}

/// A vector of `len` copies of `item`.
pub fn filled<T: Clone>(len: usize, item: T) -> Result<Vec<T>, Error> {
    let mut items = reserve(len)?;
    items.resize(len, item);
    Ok(items)
}

pub fn insert<T>(items: &mut Vec<T>, index: usize, item: T) -> Result<(), Error> {
    items.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
    items.insert(index, item);
    Ok(())
}

pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), Error> {
    insert(items, items.len(), item)
}

/// A box whose bytes are all zero. Unlike `Box::new`, this never holds the value on the stack, so `T` may be large.
pub fn zeroed<T: AnyBytes>() -> Result<Box<T>, Error> {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the size is not zero.
    let start = unsafe { alloc_zeroed(Layout::new::<T>()) }.cast::<T>();
    // SAFETY: the global allocator gave this room for a `T`, and zeros are a value of `T`.
    (!start.is_null()).then(|| unsafe { Box::from_raw(start) }).ok_or(Error::OutOfMemory)
}

/// Numbers that start on a cache line. They are not cleared, so pages that are never used cost nothing.
#[derive(Default)]
pub struct Numbers<T = f64> {
    room: Vec<T>,
    start: usize,
}

/// A type that holds only numbers, so that it can live in memory that is zeroed or was never written.
///
/// # Safety
///
/// Any bytes must be a value of the type.
pub unsafe trait AnyBytes {}
// SAFETY: they are numbers.
unsafe impl<T: Element> AnyBytes for T {}

impl<T: AnyBytes> Numbers<T> {
    pub fn new(len: usize) -> Result<Self, Error> {
        if len == 0 {
            return Ok(Self { room: Vec::new(), start: 0 });
        }
        let mut room = reserve::<T>(len + CACHE_LINE / size_of::<T>())?;
        let start = room.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<T>();
        // SAFETY: the vector has room for these, and any bytes are a `T`.
        unsafe {
            take_as_written(room.as_mut_ptr(), start + len);
            room.set_len(start + len);
        }
        Ok(Self { room, start })
    }
}

impl<T> Deref for Numbers<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.room[self.start..]
    }
}

impl<T> DerefMut for Numbers<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.room[self.start..]
    }
}
