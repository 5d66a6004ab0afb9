//! Shared libraries, called as a C program would call them.

use std::ffi::{CStr, OsStr, c_char, c_int};
use std::path::{Path, PathBuf};
use std::ptr::null_mut;
use std::sync::LazyLock;
use std::{env, fs};

use faddeyeva::Complex;
use libloading::os::unix::{self, RTLD_GLOBAL, RTLD_LOCAL, RTLD_NOW};

use crate::cases::Arrays;

pub type Scalar<T> = unsafe extern "C" fn(T, T, c_int, *mut Complex<T>, *mut T, *mut T, *mut c_int);
pub type Array<T> =
    unsafe extern "C" fn(usize, *const Complex<T>, c_int, *mut Complex<T>, *mut T, *mut T, *mut c_int) -> c_int;

/// A library that stays loaded.
#[derive(Clone, Copy)]
pub struct Library(&'static unix::Library);

/// Ours, on the default backend. Its symbols are global, so that the Fortran loops find them.
pub static OURS: LazyLock<Library> =
    LazyLock::new(|| Library::open_with(path(), RTLD_GLOBAL).expect("cargo should have built the shared library"));

fn path() -> PathBuf {
    env::current_exe()
        .expect("the benchmark should know its path")
        .with_file_name(libloading::library_filename("faddeyeva"))
}

impl Library {
    fn open_with(path: impl AsRef<OsStr>, scope: c_int) -> Option<Self> {
        // SAFETY: none of these libraries runs anything harmful as it loads.
        let library = unsafe { unix::Library::open(Some(path), RTLD_NOW | scope) }.ok()?;
        Some(Self(Box::leak(Box::new(library))))
    }

    pub fn open(path: impl AsRef<OsStr>) -> Option<Self> {
        Self::open_with(path, RTLD_LOCAL)
    }

    /// Ours, capped at `backend`, if the machine has it. The choice is made once, so this takes a copy of the file.
    pub fn on_backend(backend: &str, scratch: &Path) -> Option<Self> {
        let copy = scratch.join(libloading::library_filename(backend));
        // Writing over a copy that is already loaded would corrupt it.
        fs::remove_file(&copy).ok();
        fs::copy(path(), &copy).expect("the build directory should be writable");
        let library = Self::open(copy)?;
        let before = env::var_os("FADDEYEVA_BACKEND").unwrap_or_default();
        // SAFETY: no other thread is running, and the function has this type and returns a static C string.
        let chosen = unsafe {
            env::set_var("FADDEYEVA_BACKEND", backend);
            let name = library.function::<extern "C" fn() -> *const c_char>("faddeyeva_backend")();
            env::set_var("FADDEYEVA_BACKEND", before);
            CStr::from_ptr(name)
        };
        (chosen.to_bytes() == backend.as_bytes()).then_some(library)
    }

    /// # Safety
    ///
    /// `F` must be the function's type.
    pub unsafe fn function<F: Copy>(self, name: &str) -> F {
        // SAFETY: the caller's promise is passed on.
        *unsafe { self.0.get::<F>(name.as_bytes()) }.unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// A loop over `faddeyeva_{method}_d` or its twin.
    pub fn scalar<T: Copy>(self, method: &str, sdgts: c_int, derivatives: bool) -> impl Fn(&mut Arrays<T>) + use<T> {
        // SAFETY: that is the type of both methods.
        let function: Scalar<T> = unsafe { self.function(&name::<T>(method)) };
        move |Arrays { z, w, dvdx, dvdy }| {
            let (function, sdgts) = (function, sdgts);
            if derivatives {
                for (((z, w), dvdx), dvdy) in z.iter().zip(w).zip(dvdx).zip(dvdy) {
                    // SAFETY: each pointer is null or has room for one value.
                    unsafe { function(z.re, z.im, sdgts, w, dvdx, dvdy, null_mut()) }
                }
            } else {
                for (z, w) in z.iter().zip(w) {
                    // SAFETY: as above.
                    unsafe { function(z.re, z.im, sdgts, w, null_mut(), null_mut(), null_mut()) }
                }
            }
        }
    }

    /// A loop over `faddeyeva_v2_d` that asks for w and its status, as many Fortran callers do.
    pub fn scalar_with_status(self, sdgts: c_int) -> impl Fn(&mut Arrays<f64>) + use<> {
        // SAFETY: that is its type.
        let function: Scalar<f64> = unsafe { self.function("faddeyeva_v2_d") };
        move |Arrays { z, w, .. }| {
            let (function, sdgts, mut stat) = (function, sdgts, 0);
            for (z, w) in z.iter().zip(w) {
                // SAFETY: each pointer is null or has room for one value.
                unsafe { function(z.re, z.im, sdgts, w, null_mut(), null_mut(), &mut stat) }
            }
        }
    }

    /// A loop over `faddeyeva_wofz_d`.
    pub fn wofz(self) -> impl Fn(&mut Arrays<f64>) + use<> {
        // SAFETY: that is its type.
        let function: extern "C" fn(f64, f64, &mut Complex<f64>, Option<&mut c_int>) =
            unsafe { self.function("faddeyeva_wofz_d") };
        move |Arrays { z, w, .. }| z.iter().zip(w).for_each(|(z, w)| function(z.re, z.im, w, None))
    }

    /// One call of `faddeyeva_wofz_array_d`.
    pub fn wofz_array(self) -> impl Fn(&mut Arrays<f64>) + use<> {
        // SAFETY: that is its type.
        let function: unsafe extern "C" fn(usize, *const Complex<f64>, *mut Complex<f64>, *mut c_int) -> c_int =
            unsafe { self.function("faddeyeva_wofz_array_d") };
        move |Arrays { z, w, .. }| {
            // SAFETY: both arrays have that many elements.
            unsafe { function(z.len(), z.as_ptr(), w.as_mut_ptr(), null_mut()) };
        }
    }

    /// Array calls of at most `length` points each.
    pub fn array<T>(self, sdgts: c_int, derivatives: bool, length: usize) -> impl Fn(&mut Arrays<T>) + use<T> {
        // SAFETY: that is the type of the array call.
        let function: Array<T> = unsafe { self.function(&name::<T>("v2_array")) };
        move |Arrays { z, w, dvdx, dvdy }| {
            for at in (0..z.len()).step_by(length) {
                let wanted = |all: &mut Vec<T>| if derivatives { all[at..].as_mut_ptr() } else { null_mut() };
                let n = length.min(z.len() - at);
                // SAFETY: each pointer is null or has n elements behind it.
                unsafe {
                    function(n, z[at..].as_ptr(), sdgts, w[at..].as_mut_ptr(), wanted(dvdx), wanted(dvdy), null_mut())
                };
            }
        }
    }
}

fn name<T>(method: &str) -> String {
    format!("faddeyeva_{method}_{}", if size_of::<T>() == 8 { 'd' } else { 's' })
}
