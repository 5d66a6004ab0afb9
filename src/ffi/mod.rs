//! The C interface: pointers and statuses, and no mathematics.
//!
//! cbindgen turns the doc comments here into those of `include/faddeyeva.h`, which also states
//! what every function asks of its pointers.

// Those requirements are the same for every function, so they stand once, in the header.
#![allow(clippy::missing_safety_doc, clippy::too_many_arguments)]

mod arguments;
mod family;
mod fortran;
mod hartmann_tran;
mod include_file;
mod lines;
mod shapes;
mod w;
mod wofz;

use libc::{c_char, c_int};

/// Success.
pub const FADDEYEVA_OK: c_int = 0;
/// sdgts was below 4, so 4 was used.
pub const FADDEYEVA_SDGTS_RAISED: c_int = 1;
/// sdgts was above 13 (6 in single precision, 11 with collisions), so that maximum was used.
pub const FADDEYEVA_SDGTS_LOWERED: c_int = 2;
/// A requested output overflowed. All outputs were written. This overrides 1 and 2.
pub const FADDEYEVA_OVERFLOW: c_int = -1;
/// An argument was invalid, such as a NULL input with n > 0. Nothing was written.
pub const FADDEYEVA_INVALID: c_int = -2;
/// The line sum could not get the memory that it needs. Nothing was written.
pub const FADDEYEVA_NO_MEMORY: c_int = -3;

/// The version of the library, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn faddeyeva_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The instruction set in use: "avx512", "avx2", "neon" or "baseline".
/// The environment variable FADDEYEVA_BACKEND, read once, caps it at a lower one.
#[unsafe(no_mangle)]
pub extern "C" fn faddeyeva_backend() -> *const c_char {
    crate::api::backend_name().as_ptr()
}
