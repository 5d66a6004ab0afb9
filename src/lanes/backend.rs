//! Picking the instruction set at run time.

use std::ffi::CStr;
use std::sync::atomic::{AtomicU8, Ordering};

use fearless_simd::{Level, Simd};

use super::{Element, Hardware, Vector};

/// In ascending order.
const NAMES: [&CStr; 4] = [c"baseline", c"neon", c"avx2", c"avx512"];
const BASELINE: u8 = 0;
const NEON: u8 = 1;
#[cfg(target_arch = "x86_64")]
const AVX2: u8 = 2;
const AVX512: u8 = 3;
const UNKNOWN: u8 = u8::MAX;

/// The one backend without FMA.
#[cfg(target_arch = "x86_64")]
pub type Baseline = fearless_simd::Sse2;
#[cfg(not(target_arch = "x86_64"))]
pub type Baseline = fearless_simd::Fallback;

static CHOSEN: AtomicU8 = AtomicU8::new(UNKNOWN);

/// Work that is written once for every backend.
pub trait Job<T: Element> {
    type Output;

    /// `V` is the backend's register, and `L` one lane that rounds as `V` does.
    fn run<V, L>(self, vector: V) -> Self::Output
    where
        V: Vector<Element = T>,
        L: Hardware<Element = T, Mask = bool> + From<T> + Into<T>;
}

/// Runs `job` on the chosen backend.
#[inline(always)]
pub fn run<T: Element, J: Job<T>>(job: J) -> J::Output {
    // SAFETY: `choose` picks a backend only if `is_available` finds it on this processor.
    unsafe {
        match chosen() {
            #[cfg(target_arch = "x86_64")]
            AVX512 => run_on::<_, _, _, true>(fearless_simd::Avx512::assume_supported(), job),
            #[cfg(target_arch = "x86_64")]
            AVX2 => run_on::<_, _, _, true>(fearless_simd::Avx2::assume_supported(), job),
            #[cfg(target_arch = "x86_64")]
            _ => run_on::<_, _, _, false>(Baseline::assume_supported(), job),
            #[cfg(target_arch = "aarch64")]
            NEON => run_on::<_, _, _, true>(fearless_simd::Neon::assume_supported(), job),
            #[cfg(not(target_arch = "x86_64"))]
            _ => run_on::<_, _, _, false>(Baseline::new(), job),
        }
    }
}

#[inline(always)]
fn run_on<T: Element, J: Job<T>, S: Simd, const FUSED: bool>(simd: S, job: J) -> J::Output {
    simd.vectorize(
        #[inline(always)]
        || job.run::<T::Vector<S>, T::Scalar<FUSED>>(simd.into()),
    )
}

/// Whether the chosen backend has FMA.
pub fn fuses() -> bool {
    chosen() != BASELINE
}

pub fn name() -> &'static CStr {
    NAMES[usize::from(chosen())]
}

#[inline]
fn chosen() -> u8 {
    match CHOSEN.load(Ordering::Relaxed) {
        UNKNOWN => choose(),
        backend => backend,
    }
}

#[cold]
fn choose() -> u8 {
    let cap = cap();
    let best = (NEON..=cap).rev().find(|&backend| is_available(backend)).unwrap_or(BASELINE);
    // If threads race here, all keep the first one's choice.
    CHOSEN.compare_exchange(UNKNOWN, best, Ordering::Relaxed, Ordering::Relaxed).err().unwrap_or(best)
}

fn is_available(backend: u8) -> bool {
    match backend {
        #[cfg(target_arch = "x86_64")]
        AVX512 => Level::new().as_avx512().is_some(),
        #[cfg(target_arch = "x86_64")]
        AVX2 => Level::new().as_avx2().is_some(),
        #[cfg(target_arch = "aarch64")]
        NEON => Level::new().as_neon().is_some(),
        _ => false,
    }
}

/// The backend that `FADDEYEVA_BACKEND` names, or the highest if it names none.
fn cap() -> u8 {
    // SAFETY: `getenv` returns null or a C string, which is read at once. Unlike `std::env`, it does not allocate.
    let value = unsafe { libc::getenv(c"FADDEYEVA_BACKEND".as_ptr()).as_ref().map(|first| CStr::from_ptr(first)) };
    let is_named = |backend: &u8| {
        value.is_some_and(|value| value.to_bytes().eq_ignore_ascii_case(NAMES[usize::from(*backend)].to_bytes()))
    };
    (BASELINE..=AVX512).find(is_named).unwrap_or(AVX512)
}
