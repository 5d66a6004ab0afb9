//! The compiled part of the Python package: NumPy's calls in, the library's calls out, and no mathematics.

mod loops;
mod rows;
mod scalars;
mod spectrum;
mod ufunc;

#[pyo3::pymodule]
mod _core {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::loops::make_ufunc;
    #[pymodule_export]
    use crate::scalars::scalar_address;
    #[pymodule_export]
    use crate::spectrum::{Refusal, is_ascending, spectrum};

    #[pymodule_export]
    const VERSION: &str = faddeyeva::VERSION;

    #[pymodule_export]
    const RULES: [(&str, &str); faddeyeva::unstable::RULES.len()] = faddeyeva::unstable::RULES;

    /// The instruction set in use: "avx512", "avx2", "neon" or "baseline".
    #[pyfunction]
    fn backend() -> &'static str {
        faddeyeva::backend()
    }

    /// How many cores the calling thread may run on.
    #[pyfunction]
    fn cores() -> usize {
        faddeyeva::unstable::cores()
    }
}
