//! Fetching memory a little at a time, while the processor is busy computing.

pub const CACHE_LINE: usize = 64;

/// An array to fetch: where it starts, and the bytes that each point takes in it.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub address: usize,
    pub step: usize,
}

impl Cursor {
    /// The same array, from a later point on.
    #[inline(always)]
    pub fn skip(self, points: usize) -> Self {
        Self { address: self.address.wrapping_add(points * self.step), ..self }
    }
}

/// The first input, the first output, and two more outputs.
#[derive(Clone, Copy)]
pub struct Prefetcher(pub [Cursor; 4]);

impl Prefetcher {
    /// Asks for the next `points` points of the first `N` arrays, or of the first two.
    #[inline(always)]
    pub fn advance<T, const N: usize>(&mut self, points: usize) {
        for cursor in &mut self.0[..N.max(2)] {
            for line in 0..(2 * points * size_of::<T>()).div_ceil(CACHE_LINE) {
                fetch(cursor.address.wrapping_add(line * CACHE_LINE));
            }
            *cursor = cursor.skip(points);
        }
    }
}

/// Asks for the cache line that holds an address.
#[inline(always)]
pub fn fetch(_address: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch is a hint, and harmless at any address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::without_provenance(_address));
    }
}
