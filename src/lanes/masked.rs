//! Moving part of a register to or from memory in one instruction, on x86-64. `fearless_simd` does not offer that.
//!
//! `R` is a register of AVX2 or of AVX-512, and the processor must have that instruction set. The memory beyond the
//! slice is not touched.

use std::arch::x86_64::*;
use std::mem::transmute_copy;

/// One bit for each four bytes of `slice`.
#[inline(always)]
fn bits<T>(slice: &[T]) -> __mmask16 {
    ((1u32 << (size_of_val(slice) / 4)) - 1) as __mmask16
}

/// The same, as lanes.
#[inline(always)]
unsafe fn lanes<T>(slice: &[T]) -> __m256i {
    let count = (size_of_val(slice) / 4) as i32;
    // SAFETY: the processor has AVX2.
    unsafe { _mm256_cmpgt_epi32(_mm256_set1_epi32(count), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7)) }
}

/// `register`, with its first bytes replaced by `from`.
#[inline(always)]
pub unsafe fn load<R, T>(register: R, from: &[T]) -> R {
    let start = from.as_ptr().cast();
    // SAFETY: the masks keep to the slice, and each transmutation is between registers of one size.
    unsafe {
        if size_of::<R>() == size_of::<__m512>() {
            return transmute_copy(&_mm512_mask_loadu_ps(transmute_copy(&register), bits(from), start));
        }
        let loaded = _mm256_maskload_ps(start, lanes(from));
        transmute_copy(&_mm256_blendv_ps(transmute_copy(&register), loaded, _mm256_castsi256_ps(lanes(from))))
    }
}

/// Fills `to` with the first bytes of `register`.
#[inline(always)]
pub unsafe fn store<R, T>(register: R, to: &mut [T]) {
    // SAFETY: as in `load`.
    unsafe {
        if size_of::<R>() == size_of::<__m512>() {
            _mm512_mask_storeu_ps(to.as_mut_ptr().cast(), bits(to), transmute_copy(&register));
        } else {
            _mm256_maskstore_ps(to.as_mut_ptr().cast(), lanes(to), transmute_copy(&register));
        }
    }
}
