//! Our own implementations of the methods that Zaghloul (2016) compares with, for y ≥ 0.
//!
//! They get what the library gets: FMA where the processor has it, and vectors where the method allows.

use std::f64::consts::{FRAC_2_SQRT_PI, PI, SQRT_2};
use std::hint::black_box;

use fearless_simd::{Level, dispatch};
use num_complex::Complex64;

use crate::cases::Arrays;

const FRAC_1_SQRT_PI: f64 = FRAC_2_SQRT_PI / 2.0;

#[inline(always)]
fn fma<const FUSED: bool>(a: f64, b: f64, c: f64) -> f64 {
    if FUSED { a.mul_add(b, c) } else { a * b + c }
}

/// a·b + c.
#[inline(always)]
fn mul_add<const FUSED: bool>(a: Complex64, b: Complex64, c: f64) -> Complex64 {
    Complex64::new(fma::<FUSED>(a.re, b.re, fma::<FUSED>(-a.im, b.im, c)), fma::<FUSED>(a.re, b.im, a.im * b.re))
}

#[inline(always)]
fn divide<const FUSED: bool>(a: Complex64, b: Complex64) -> Complex64 {
    mul_add::<FUSED>(a, b.conj(), -0.0) * fma::<FUSED>(b.re, b.re, b.im * b.im).recip()
}

/// Descending coefficients.
#[inline(always)]
fn polynomial<const FUSED: bool>(c: &[f64], at: Complex64) -> Complex64 {
    let start = Complex64::new(fma::<FUSED>(c[0], at.re, c[1]), c[0] * at.im);
    c[2..].iter().fold(start, |sum, &c| mul_add::<FUSED>(sum, at, c))
}

fn has_fma() -> bool {
    #[cfg(target_arch = "x86_64")]
    return Level::new().as_avx2().is_some();
    #[cfg(not(target_arch = "x86_64"))]
    cfg!(target_arch = "aarch64")
}

pub trait Routine {
    fn w<const FUSED: bool>(x: f64, y: f64) -> Complex64;
}

/// A loop that calls the routine once for each point, as a model calls a routine in another file.
pub fn scalar<R: Routine>(arrays: &mut Arrays<f64>) {
    #[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,fma"))]
    unsafe fn fused<R: Routine>(x: f64, y: f64) -> Complex64 {
        R::w::<true>(x, y)
    }
    let routine: unsafe fn(f64, f64) -> Complex64 = black_box(if has_fma() { fused::<R> } else { R::w::<false> });
    for (z, w) in arrays.z.iter().zip(&mut arrays.w) {
        // SAFETY: the fused form was picked only if the processor has FMA.
        *w = unsafe { routine(z.re, z.im) };
    }
}

/// Humlíček, JQSRT 27, 437 (1982).
pub struct Humlicek;

impl Routine for Humlicek {
    #[inline(always)]
    fn w<const F: bool>(x: f64, y: f64) -> Complex64 {
        let (s, t) = (x.abs() + y, Complex64::new(y, -x));
        if s >= 15.0 {
            return divide::<F>(t * FRAC_1_SQRT_PI, mul_add::<F>(t, t, 0.5));
        }
        let u = mul_add::<F>(t, t, -0.0);
        if s >= 5.5 {
            divide::<F>(
                t * polynomial::<F>(&[FRAC_1_SQRT_PI, 2.5 * FRAC_1_SQRT_PI], u),
                polynomial::<F>(&[1.0, 3.0, 0.75], u),
            )
        } else if y >= 0.195 * x.abs() - 0.176 {
            let p = polynomial::<F>(&[0.5642236, 3.778987, 11.96482, 20.20933, 16.4955], t);
            divide::<F>(p, polynomial::<F>(&[1.0, 6.699398, 21.69274, 39.27121, 38.82363, 16.4955], t))
        } else {
            let p = polynomial::<F>(&[0.56419, -1.320522, 35.7668, -219.031, 1540.787, -3321.99, 36183.31], u);
            let q = polynomial::<F>(&[-1.0, 1.841439, -61.57037, 364.2191, -2186.181, 9022.228, -24322.84, 32066.6], u);
            u.exp() - divide::<F>(t * p, q)
        }
    }
}

/// Gautschi's method as tuned by Poppe and Wijers for Algorithm 680, ACM TOMS 16, 38 (1990).
pub struct PoppeWijers;

impl Routine for PoppeWijers {
    #[inline(always)]
    fn w<const F: bool>(x: f64, y: f64) -> Complex64 {
        let z = Complex64::new(x.abs(), y);
        let rho = ((x / 6.3).powi(2) + (y / 4.4).powi(2)).sqrt();
        let mut w = if rho < 0.292 {
            // w = exp(−z²)·(1 + (2i/√π)·z·Σ z²ⁿ/(n!(2n + 1))).
            let (z2, terms) = (z * z, (6.5 + 72.0 * (1.0 - 0.85 * y / 4.4) * rho) as u32);
            let mut sum = Complex64::from(1.0 / f64::from(2 * terms + 1));
            for n in (1..=terms).rev() {
                sum = mul_add::<F>(sum, z2 * f64::from(n).recip(), 1.0 / f64::from(2 * n - 1));
            }
            (-z2).exp() * mul_add::<F>(z * sum, Complex64::new(0.0, FRAC_2_SQRT_PI), 1.0)
        } else {
            // The Laplace continued fraction, at z + ih and with a Taylor series back to z inside the ellipse.
            let (h, terms, depth) = if rho > 1.0 {
                (0.0, -1, (3.0 + 1442.0 / (26.0 * rho + 77.0)) as i32)
            } else {
                let s = (1.0 - y / 4.4) * (1.0 - rho * rho).sqrt();
                (1.88 * s, (7.5 + 34.0 * s) as i32, (16.5 + 26.0 * s) as i32)
            };
            let (mut r, mut sum) = (Complex64::default(), Complex64::default());
            let (mut power, shrink) = if h > 0.0 { ((2.0 * h).powi(terms), 0.5 / h) } else { (0.0, 0.0) };
            for n in (0..=depth).rev() {
                let k = f64::from(n + 1);
                let t = Complex64::new(fma::<F>(k, r.re, y + h), fma::<F>(k, r.im, -z.re));
                r = t.conj() * (0.5 / fma::<F>(t.re, t.re, t.im * t.im));
                if n <= terms {
                    sum = mul_add::<F>(r, sum + power, -0.0);
                    power *= shrink;
                }
            }
            FRAC_2_SQRT_PI * if h > 0.0 { sum } else { r }
        };
        if y == 0.0 {
            w.re = (-x * x).exp();
        }
        if x < 0.0 { w.conj() } else { w }
    }
}

/// Weideman, SIAM J. Numer. Anal. 31, 1497 (1994), with N terms: with Z = (ℓ + iz)/(ℓ − iz),
/// w = (2·Σ aₙ Zⁿ⁻¹/(ℓ − iz) + 1/√π)/(ℓ − iz). It has no branches, so it is vectorised.
pub fn weideman<const N: usize>() -> impl Fn(&mut Arrays<f64>) {
    let ell = (N as f64 / SQRT_2).sqrt();
    // aₙ are the cosine coefficients of (ℓ² + t²)·exp(−t²) in θ, where t = ℓ·tan(θ/2).
    let twice_a: [f64; N] = std::array::from_fn(|j| {
        let term = |k: i32| {
            let theta = f64::from(k) * PI / (2 * N) as f64;
            let t = ell * (theta / 2.0).tan();
            (ell * ell + t * t) * (-t * t).exp() * ((N - j) as f64 * theta).cos()
        };
        (1 - 2 * N as i32..2 * N as i32).map(term).sum::<f64>() / (2 * N) as f64
    });

    #[inline(always)]
    fn all<const F: bool>(ell: f64, twice_a: &[f64], arrays: &mut Arrays<f64>) {
        const WIDTH: usize = 32;
        for (z, w) in arrays.z.chunks(WIDTH).zip(arrays.w.chunks_mut(WIDTH)) {
            let [mut r_re, mut r_im, mut z_re, mut z_im, mut p_im] = [[0.0; WIDTH]; 5];
            for (j, z) in z.iter().enumerate() {
                let r = divide::<F>(1.0.into(), Complex64::new(ell + z.im, -z.re));
                (r_re[j], r_im[j], z_re[j], z_im[j]) = (r.re, r.im, fma::<F>(2.0 * ell, r.re, -1.0), 2.0 * ell * r.im);
            }
            let mut p_re = [twice_a[0]; WIDTH];
            for &a in &twice_a[1..] {
                for j in 0..WIDTH {
                    let p = mul_add::<F>(Complex64::new(p_re[j], p_im[j]), Complex64::new(z_re[j], z_im[j]), a);
                    (p_re[j], p_im[j]) = (p.re, p.im);
                }
            }
            for (j, w) in w.iter_mut().enumerate() {
                let r = Complex64::new(r_re[j], r_im[j]);
                *w = mul_add::<F>(mul_add::<F>(Complex64::new(p_re[j], p_im[j]), r, FRAC_1_SQRT_PI), r, -0.0);
            }
        }
    }

    // A length that the optimiser cannot see keeps it from unrolling the wrong loop.
    move |arrays| {
        if has_fma() {
            dispatch!(Level::new(), _ => all::<true>(ell, black_box(&twice_a[..]), arrays));
        } else {
            all::<false>(ell, &twice_a, arrays);
        }
    }
}

/// Reads each z and writes each w: what memory alone costs.
pub fn floor(arrays: &mut Arrays<f64>) {
    dispatch!(Level::new(), _ => arrays.z.iter().zip(&mut arrays.w).for_each(|(z, w)| *w = z + z));
}
