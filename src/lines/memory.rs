//! The sum allocates only through these, and before it writes. So a lack of memory is a clean refusal.

use std::ops::{Deref, DerefMut};

use crate::error::Error;
use crate::lanes::{CACHE_LINE, Element, take_as_written};

/// An empty vector with room for `capacity` items.
pub fn reserve<T>(capacity: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(|_| Error::OutOfMemory)?;
    Ok(items)
}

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

/// Numbers that start on a cache line. They are not cleared, so pages that are never used cost nothing.
#[derive(Default)]
pub struct Numbers<T = f64> {
    room: Vec<T>,
    start: usize,
}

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
