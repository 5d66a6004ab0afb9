//! The processor features that each backend's code is compiled for.
//!
//! The lists follow those of `fearless_simd`, whose code is inlined into ours. But nothing trusts that they agree: a
//! backend is chosen only if the processor has every feature listed here too.

/// `features!(avx2, fn ..)` compiles a function for the features of a backend.
/// `features!(avx2, are_present)` says whether the processor has them all.
macro_rules! features {
    (avx512, $($rest:tt)*) => {
        $crate::lanes::features::features! {
            [
                "adx" "aes" "avx512bitalg" "avx512bw" "avx512cd" "avx512dq" "avx512f" "avx512ifma" "avx512vbmi"
                "avx512vbmi2" "avx512vl" "avx512vnni" "avx512vpopcntdq" "bmi1" "bmi2" "cmpxchg16b" "fma" "fxsr" "gfni"
                "lzcnt" "movbe" "pclmulqdq" "popcnt" "rdrand" "rdseed" "sha" "vaes" "vpclmulqdq" "xsave" "xsavec"
                "xsaveopt" "xsaves"
            ],
            $($rest)*
        }
    };
    (avx2, $($rest:tt)*) => {
        $crate::lanes::features::features! {
            ["avx2" "bmi1" "bmi2" "cmpxchg16b" "f16c" "fma" "fxsr" "lzcnt" "movbe" "popcnt" "xsave"],
            $($rest)*
        }
    };
    // The other backends need only what every processor of their architecture has.
    ($other:ident, $function:item) => {
        $function
    };
    ([$($feature:tt)*], are_present) => {
        $(std::arch::is_x86_feature_detected!($feature))&&*
    };
    ([$($feature:tt)*], $function:item) => {
        $(#[cfg_attr(target_arch = "x86_64", target_feature(enable = $feature))])*
        $function
    };
}
pub(crate) use features;
