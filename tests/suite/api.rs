//! The Rust interface's errors, and what a call must not do.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use faddeyeva::{
    Collisions, Complex, Digits, Error, Function, Line, SumOptions, add_lines, add_lines_with, profile_array,
    voigt_array, w_with_derivatives_array,
};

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

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    pub static BYTES: Cell<usize> = const { Cell::new(0) };
    /// The number of the allocation that fails.
    static DOOMED: Cell<usize> = const { Cell::new(0) };
}

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        BYTES.set(BYTES.get() + layout.size());
        if ALLOCATIONS.get() == DOOMED.get() {
            return std::ptr::null_mut();
        }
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
        let collisions = Collisions { gamma2: 0.1, nu_re: 0.1, ..Collisions::default() };
        z.iter()
            .zip(&mut out)
            .for_each(|(z, out)| *out = faddeyeva::hartmann_tran(z.re, z.im.abs(), 1.0, &collisions, Digits::MAX));
        assert_eq!(ALLOCATIONS.get(), before);
    });
}

fn scattered_lines(count: u32) -> Vec<Line> {
    let center = |j: u32| f64::from(j * 7919 % count) * 100.0 / f64::from(count);
    (0..count)
        .map(|j| Line { center: center(j), strength: 1.0, doppler_hwhm: 1e-3, lorentz_hwhm: 1e-2, mixing: 0.0 })
        .collect()
}

#[test]
fn the_line_sum_writes_nothing_if_any_allocation_fails() {
    let (mut lines, grid): (_, Vec<_>) = (scattered_lines(200), (0..1000).map(|j| 0.1 * f64::from(j)).collect());
    lines[5].strength = 1e-300;
    let collisions: Vec<_> =
        (0..200).map(|j| Collisions { nu_re: f64::from(j % 2), ..Collisions::default() }).collect();
    let mut every_option = SumOptions::default();
    (every_option.cutoffs, every_option.collisions, every_option.subtract_pedestal) =
        (Some(&[5.0; 200][..]), Some(&collisions[..]), true);
    for (lines, options) in [(&lines[6..], SumOptions::default()), (&lines[..], every_option)] {
        let mut spectrum = [7.0; 1000];
        let failures = (1..).take_while(|doomed| {
            assert_eq!(spectrum, [7.0; 1000]);
            DOOMED.set(ALLOCATIONS.get() + doomed);
            let outcome = add_lines_with(lines, &grid, 25.0, Digits::MIN, 1, &options, &mut spectrum);
            DOOMED.set(0);
            assert!(matches!(outcome, Ok(()) | Err(Error::OutOfMemory)));
            outcome.is_err()
        });
        assert!(failures.count() > 10);
    }
}

#[test]
fn a_few_lines_allocate_nothing_and_an_odd_line_next_to_nothing() {
    let (mut lines, grid): (_, Vec<_>) = (scattered_lines(300_000), (0..100).map(f64::from).collect());
    let bytes = |lines: &[Line]| {
        let before = BYTES.get();
        add_lines(lines, &grid, 25.0, Digits::MIN, 0, &mut [0.0; 100]).unwrap();
        BYTES.get() - before
    };
    assert_eq!(bytes(&lines[..8]), 0);
    lines.sort_by(|a, b| a.center.total_cmp(&b.center));
    let usual = bytes(&lines);
    (lines[5].strength, lines[1000].lorentz_hwhm, lines[2000].strength) = (1e-300, 1e3, 1e300);
    assert!(bytes(&lines).abs_diff(usual) < lines.len(), "{} against {usual}", bytes(&lines));
}

#[test]
fn the_memory_of_the_line_sum_does_not_grow_with_the_grid() {
    let lines = scattered_lines(100_000);
    let bytes = [(1000, 1e-3), (1_000_000, 1e-4), (3, 1e50)].map(|(count, step)| {
        let grid: Vec<_> = (0..count).map(|j| step * f64::from(j)).collect();
        let (mut spectrum, before) = (grid.clone(), BYTES.get());
        add_lines(&lines, &grid, f64::INFINITY, Digits::MAX, 1, &mut spectrum).unwrap();
        BYTES.get() - before - 11 * lines.len()
    });
    assert!(bytes[0] < 16 << 20 && bytes == [bytes[0]; 3], "{bytes:?}");
}
