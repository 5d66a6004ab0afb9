//! The instruction sets that have a backend.

/// A token of `fearless_simd`: a value that proves that the processor has an instruction set.
pub trait InstructionSet: fearless_simd::Simd {
    /// Whether the set has a fused multiply-add (FMA).
    const FUSED: bool;
}

#[cfg(target_arch = "x86_64")]
impl InstructionSet for fearless_simd::Avx512 {
    const FUSED: bool = true;
}

#[cfg(target_arch = "x86_64")]
impl InstructionSet for fearless_simd::Avx2 {
    const FUSED: bool = true;
}

#[cfg(target_arch = "aarch64")]
impl InstructionSet for fearless_simd::Neon {
    const FUSED: bool = true;
}

impl InstructionSet for super::backend::Baseline {
    const FUSED: bool = false;
}
