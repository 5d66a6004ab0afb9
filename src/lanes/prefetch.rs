//! Fetching memory a little at a time, while the processor is busy computing.

pub const CACHE_LINE: usize = 64;

/// Up to four arrays, each as an address and a number of bytes for each point.
#[derive(Clone, Copy)]
pub struct Prefetcher([(usize, usize); 4]);

impl Prefetcher {
    /// Each array comes with the point to start from and the number of elements for each point.
    #[inline(always)]
    pub fn new<T>(arrays: [(Option<&[T]>, usize, usize); 4]) -> Self {
        let mut streams = [(arrays[0].0.unwrap_or_default().as_ptr().addr(), 0); 4];
        for (stream, (array, start, width)) in streams.iter_mut().zip(arrays) {
            if let Some(array) = array {
                *stream = (array.as_ptr().wrapping_add(start * width).addr(), width * size_of::<T>());
            }
        }
        Self(streams)
    }

    /// Asks for the next `points` points of the first `N` arrays, or of the first two.
    #[inline(always)]
    pub fn advance<T, const N: usize>(&mut self, points: usize) {
        for (address, width) in &mut self.0[..N.max(2)] {
            for line in 0..(2 * points * size_of::<T>()).div_ceil(CACHE_LINE) {
                fetch(*address + line * CACHE_LINE);
            }
            *address += points * *width;
        }
    }
}

#[inline(always)]
fn fetch(_address: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch is a hint, and harmless at any address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::without_provenance(_address));
    }
}
