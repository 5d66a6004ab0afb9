//! The safe Rust interface.

pub mod complex;
pub mod derivatives;
pub mod digits;
pub mod entries;
pub mod general;
pub mod hartmann_tran;
pub mod lines;
pub mod real;
pub mod shapes;
pub mod wofz;

use std::ffi::CStr;

use num_complex::Complex;

use crate::engine::OnOverflow;
use crate::error::Error;

/// The version of the library.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The instruction set in use: `"avx512"`, `"avx2"`, `"neon"` or `"baseline"`.
///
/// It is the best that the processor has, unless the environment variable `FADDEYEVA_BACKEND`,
/// which is read once, names a lower one.
pub fn backend() -> &'static str {
    backend_name().to_str().unwrap_or_default()
}

pub fn backend_name() -> &'static CStr {
    crate::lanes::backend::name()
}

fn check_length<T>(expected: usize, output: &[T]) -> Result<(), Error> {
    if output.len() == expected { Ok(()) } else { Err(Error::Length { expected, found: output.len() }) }
}

/// Runs an array call, and turns the first overflow that it reports into an error.
fn first_overflow(call: impl FnOnce(OnOverflow)) -> Result<(), Error> {
    let mut outcome = Ok(());
    call(&mut |index| outcome = outcome.and(Err(Error::Overflow { index })));
    outcome
}

fn parts<T>(z: &[Complex<T>]) -> &[T] {
    // SAFETY: `Complex<T>` is `repr(C)` with two fields of type `T`.
    unsafe { std::slice::from_raw_parts(z.as_ptr().cast(), 2 * z.len()) }
}

fn parts_mut<T>(z: &mut [Complex<T>]) -> &mut [T] {
    // SAFETY: as in `parts`.
    unsafe { std::slice::from_raw_parts_mut(z.as_mut_ptr().cast(), 2 * z.len()) }
}
