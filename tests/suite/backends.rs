//! Backends with FMA give the same bits, on this machine and on any other.

use std::io::{Write, stderr};

use faddeyeva::{Complex, Digits, voigt, w_with_derivatives};

use crate::properties::{arrays, functions};
use crate::support::{Precision, bits, on_every_backend, parts};
use crate::w::flat;

/// The digest of [`portable`], which lets a machine with one such backend answer to the others.
/// It says nothing of accuracy. Replace it when a change to a kernel is meant to move last bits.
const RECORDED: u64 = 17953275591513366959;

type Sample<T> = (Vec<Complex<T>>, Digits<T>);

/// Points from every region, made without the system's mathematics library.
fn portable<T: Precision>() -> impl Iterator<Item = Sample<T>> {
    let mut random = fastrand::Rng::with_seed(9);
    T::every_digits().map(move |digits| {
        let point = |j: usize| {
            let (a, b) = (2.0 * random.f64() - 1.0, 2.0 * random.f64() - 1.0);
            let (x, y) = [(7.0 * a, 7.0 * b), (7.5 * a, 0.6 * b), (7.5 * a, 1e-9 * b), (25.0 * a, 25.0 * a + b)][j % 4];
            T::complex(x, y)
        };
        ((0..2000).map(point).collect(), digits)
    })
}

/// A multiplicative hash, which unlike the standard library's is the same in every Rust release.
fn digest<T: Precision>(mut hash: u64, samples: impl Iterator<Item = Sample<T>>) -> u64 {
    let mut add = |word: u64| hash = (hash ^ word).wrapping_mul(0x100_0000_01b3).rotate_left(32);
    for (z, digits) in samples {
        for function in functions() {
            let mut out = z.clone();
            function.map_in_place(&mut out, digits).ok();
            out.into_iter().flat_map(|value| bits(parts(value))).for_each(&mut add);
        }
        z.iter().flat_map(|z| bits([voigt(z.re, z.im, digits).into()])).for_each(&mut add);
        z.into_iter().flat_map(|z| bits(flat(w_with_derivatives(z, digits)))).for_each(&mut add);
    }
    hash
}

#[test]
fn those_with_fma_have_the_same_bits() {
    let printed = on_every_backend(|| {
        if faddeyeva::backend() != "baseline" {
            assert_eq!(digest(digest(1, portable::<f64>()), portable::<f32>()), RECORDED, "the bits have changed");
            println!("\ndigest {}", digest(digest(1, arrays::<f64>(4)), arrays::<f32>(4)));
        }
    });
    let digests: Vec<_> =
        printed.iter().flat_map(|(_, text)| text.lines()).filter(|line| line.starts_with("digest")).collect();
    assert!(digests.windows(2).all(|pair| pair[0] == pair[1]), "{digests:?}");
    if !printed.is_empty() && digests.is_empty() {
        // Past the harness's capture, so that it is seen.
        stderr().write_all(b"SKIPPED: this machine has no backend with FMA\n").unwrap();
    }
}
