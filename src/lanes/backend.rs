//! Picking the instruction set at run time.

use std::ffi::CStr;
use std::sync::atomic::{AtomicU8, Ordering};

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use fearless_simd::Level;

#[cfg(target_arch = "x86_64")]
use super::features::features;
use super::{Element, Vector};

/// In ascending order.
const NAMES: [&CStr; 4] = [c"baseline", c"neon", c"avx2", c"avx512"];
const BASELINE: u8 = 0;
const NEON: u8 = 1;
#[cfg(target_arch = "x86_64")]
const AVX2: u8 = 2;
const AVX512: u8 = 3;
const UNKNOWN: u8 = u8::MAX;

/// The one backend without FMA.
#[cfg(all(optimised, target_arch = "x86_64"))]
pub type Baseline = fearless_simd::Sse2;
#[cfg(all(optimised, not(target_arch = "x86_64")))]
pub type Baseline = fearless_simd::Fallback;

static CHOSEN: AtomicU8 = AtomicU8::new(UNKNOWN);

/// Work that is written once for every backend.
pub trait Job<T: Element> {
    type Output;

    /// The work itself must be inside [`Vector::enable`] or [`Vector::outline`].
    fn run<V: Vector<Element = T>>(self, token: V::Token) -> Self::Output;
}

/// The backend in use, with the proof that the processor has it.
#[cfg(optimised)]
pub enum Chosen {
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
    Baseline(Baseline),
}

#[cfg(optimised)]
#[inline(always)]
pub fn token() -> Chosen {
    // SAFETY: `choose` picks a backend only if `is_available` finds it on this processor.
    #[allow(unused_unsafe)]
    unsafe {
        match chosen() {
            #[cfg(target_arch = "x86_64")]
            AVX512 => Chosen::Avx512(fearless_simd::Avx512::assume_supported()),
            #[cfg(target_arch = "x86_64")]
            AVX2 => Chosen::Avx2(fearless_simd::Avx2::assume_supported()),
            #[cfg(target_arch = "x86_64")]
            _ => Chosen::Baseline(Baseline::assume_supported()),
            #[cfg(target_arch = "aarch64")]
            NEON => Chosen::Neon(fearless_simd::Neon::assume_supported()),
            #[cfg(not(target_arch = "x86_64"))]
            _ => Chosen::Baseline(Baseline::new()),
        }
    }
}

/// Runs `job` on the registers of the chosen backend.
#[cfg(optimised)]
#[inline(always)]
pub fn run<T: Element, J: Job<T>>(job: J) -> J::Output {
    match token() {
        #[cfg(target_arch = "x86_64")]
        Chosen::Avx512(token) => job.run::<T::Vector<_>>(token),
        #[cfg(target_arch = "x86_64")]
        Chosen::Avx2(token) => job.run::<T::Vector<_>>(token),
        #[cfg(target_arch = "aarch64")]
        Chosen::Neon(token) => job.run::<T::Vector<_>>(token),
        Chosen::Baseline(token) => job.run::<T::Vector<_>>(token),
    }
}

/// Unoptimised, each vector operation is a chain of calls. One lane gives the same bits sooner.
#[cfg(not(optimised))]
pub use run_on_one_lane as run;

/// Runs `job` on one lane that rounds as the chosen backend does.
#[inline(always)]
pub fn run_on_one_lane<T: Element, J: Job<T>>(job: J) -> J::Output {
    if fuses() { job.run::<T::Scalar<true>>(()) } else { job.run::<T::Scalar<false>>(()) }
}

/// Whether the chosen backend has FMA.
#[inline]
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

/// Whether the processor has all that `fearless_simd` needs for a backend, and all that our own code for it is compiled
/// for. The `avx512` backend also runs code of the `avx2` one.
fn is_available(backend: u8) -> bool {
    match backend {
        #[cfg(target_arch = "x86_64")]
        AVX512 => Level::new().as_avx512().is_some() && features!(avx512, are_present) && is_available(AVX2),
        #[cfg(target_arch = "x86_64")]
        AVX2 => Level::new().as_avx2().is_some() && features!(avx2, are_present),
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
