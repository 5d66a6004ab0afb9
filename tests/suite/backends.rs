//! Backends with FMA give the same bits, on this machine and on any other.

use std::io::{Write, stderr};

use faddeyeva::{
    Complex, Digits, Line, add_lines, dawson_real, erfcx_real, erfi_real, voigt, w_with_derivatives, wofz_array,
};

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

/// One step of a multiplicative hash, which unlike the standard library's is the same in every Rust release.
fn mixed(hash: u64, word: u64) -> u64 {
    (hash ^ word).wrapping_mul(0x100_0000_01b3).rotate_left(32)
}

fn digest<T: Precision>(mut hash: u64, samples: impl Iterator<Item = Sample<T>>) -> u64 {
    let mut add = |word: u64| hash = mixed(hash, word);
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

#[test]
fn those_with_fma_have_the_same_wofz_and_real_functions() {
    const RECORDED: u64 = 2833058049671539467;
    on_every_backend(|| {
        let mut hash = 1;
        for (z, _) in portable::<f64>() {
            let mut w = z.clone();
            wofz_array(&z, &mut w).ok();
            let reals = z.iter().flat_map(|z| [erfcx_real(z.re), erfi_real(z.re), dawson_real(z.re)]);
            hash = w.into_iter().flat_map(parts).chain(reals).flat_map(|value| bits([value])).fold(hash, mixed);
        }
        assert!(faddeyeva::backend() == "baseline" || hash == RECORDED, "the bits have changed to {hash}");
    });
}

/// Unmerged lines and near multipoles, at a number of digits for each order of polynomial.
#[test]
fn those_with_fma_have_the_same_sums() {
    const RECORDED: u64 = 6060373229455927961;
    on_every_backend(|| {
        let (mut random, mut hash) = (fastrand::Rng::with_seed(10), 1u64);
        let grid: Vec<_> = (0..3000).map(|j| 0.004 * f64::from(j)).collect();
        for (digits, pressure, mixing) in
            [(4, 1e-4, 0.0), (5, 1.0, 0.0), (6, 0.03, 0.1), (9, 0.01, 0.0), (12, 1.0, 0.1)]
        {
            let line = |j| {
                let (center, lorentz_hwhm) =
                    (random.f64() * if j < 400 { 12.0 } else { 0.2 }, pressure * (0.03 + 0.07 * random.f64()));
                Line { center, strength: random.f64(), doppler_hwhm: 0.003, lorentz_hwhm, mixing }
            };
            let (lines, mut sums): (Vec<_>, _) = ((0..4000).map(line).collect(), vec![0.0; grid.len()]);
            add_lines(&lines, &grid, 7.0, Digits::clamped(digits), 1, &mut sums).unwrap();
            hash = sums.iter().fold(hash, |hash, sum| mixed(hash, sum.to_bits()));
        }
        assert!(faddeyeva::backend() == "baseline" || hash == RECORDED, "the bits have changed to {hash}");
    });
}
