//! The Rust interface's errors, and what a call must not do.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use faddeyeva::{Complex, Digits, Error, Function, profile_array, voigt_array, w_with_derivatives_array};

use crate::family::FAMILY;
use crate::support::{any_point, on_every_backend};

#[test]
fn digits_outside_the_range_are_refused_or_clamped() {
    assert_eq!(Digits::<f64>::new(3), Err(Error::Digits { requested: 3, max: 13 }));
    assert_eq!(Digits::<f32>::new(7).unwrap_err().to_string(), "7 digits is outside the range 4 to 6");
    assert_eq!(Digits::<f64>::new(13), Ok(Digits::MAX));
    assert_eq!([0, 5, 99].map(|digits| Digits::<f32>::clamped(digits).get()), [4, 5, 6]);
}

#[test]
fn outputs_of_the_wrong_length_are_refused_untouched() {
    let (z, x, digits, refusal) =
        ([Complex::new(1.0, 1.0); 3], [1.0; 3], Digits::MIN, Err(Error::Length { expected: 3, found: 2 }));
    let (mut w, mut v, mut short) = (z, x, [1.0; 2]);
    assert_eq!(Function::Erf.map(&z, digits, &mut w[..2]), refusal);
    assert_eq!(w_with_derivatives_array(&z, digits, &mut w, &mut v, &mut short), refusal);
    assert_eq!(w_with_derivatives_array(&z, digits, &mut w, &mut short, &mut v), refusal);
    assert_eq!(voigt_array(&x, 1.0, digits, &mut v, Some(&mut short)), refusal);
    assert_eq!(profile_array(&x, 1.0, 1.0, digits, &mut v, Some(&mut [[0.0; 3]; 2])), refusal);
    assert_eq!(faddeyeva::voigt_points(&x, &x[..2], digits, &mut v, None), refusal);
    assert_eq!(faddeyeva::profile_points(&x, &x, &x[..2], digits, &mut v, None), refusal);
    assert_eq!((w, v, short), (z, x, [1.0; 2]));
}

#[test]
fn short_names_use_the_most_digits() {
    use faddeyeva::{dawson, erf, erfc, erfcx, erfi, plasma_z, plasma_z_prime, w};
    let z = Complex::new(0.7, -1.1);
    let short = [erf, erfc, erfcx, erfi, dawson, plasma_z, plasma_z_prime].map(|function: fn(_) -> _| function(z));
    assert_eq!(short, FAMILY.map(|function| function.at::<f64>(z, Digits::MAX)));
    assert_eq!(w(z), Function::W.at(z, Digits::MAX));
}

struct Counting;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promise is passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise is passed on.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn evaluating_does_not_allocate() {
    on_every_backend(|| {
        let mut random = fastrand::Rng::with_seed(9);
        let z: Vec<Complex<f64>> = (0..5000).map(|_| any_point(&mut random)).collect();
        let (mut out, before) = (z.clone(), ALLOCATIONS.get());
        assert!(before > 0);
        for function in [Function::W].into_iter().chain(FAMILY) {
            function.map(&z, Digits::MAX, &mut out).ok();
            z.iter().zip(&mut out).for_each(|(&z, out)| *out = function.at(z, Digits::MAX));
        }
        assert_eq!(ALLOCATIONS.get(), before);
    });
}
