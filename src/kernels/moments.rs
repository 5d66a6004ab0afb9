//! Lines that are close together, as one Taylor series that holds right through their cores.
//!
//! A line is Re N·F(u), with u = δ + iγ and F = −i√π·w(u/σ)/σ. About a reference line at m, with γ₀ and σ₀, let
//!
//! ```text
//! ζ = (center − m) − i·(γ − γ₀)      τ = (σ² − σ₀²)/2      N₀ = N      Nₖ₊₁ = ζ·Nₖ + k·τ·Nₖ₋₁
//!
//! the line at ν = Re Σₖ Nₖ·fₖ(ν − m + iγ₀)
//! ```
//!
//! where fₖ(u) is the coefficient of ζᵏ in the reference's F(u − ζ). The moments of several lines are the sums of their
//! Nₖ. With γ₀ = 0 each product that lacks the Gaussian has γ as a factor, so V keeps its relative accuracy.
//!
//! fₖ(−ū) is (−1)ᵏ⁺¹ times the conjugate of fₖ(u). So one part of each moment is even in ν − m, and the other odd.

use num_complex::Complex64;

use super::{SQRT_PI, tables::classes::MOST_MOMENTS};
use crate::lanes::{Complex, Vector};

/// Moments are summed in this many partial sums, whatever the number of lanes, so that every backend has the same bits.
pub const PARTIAL_SUMS: usize = 8;

/// Beyond this x, an error of the size of the Gaussian is less than that which the rounding of w′ leads to.
const FADED: f64 = 6.5;

/// One line in each lane. Its weights multiply F, and F's first and second derivatives by the centre.
pub struct Member<L> {
    pub zeta: Complex<L>,
    pub tau: L,
    pub weights: [Complex<L>; 3],
}

/// Adds the lines to the partial sums from `at` on, of an even number of moments. Each moment has [`PARTIAL_SUMS`] for its even part
/// and then as many for its odd part. Only `with_slopes` are the last two weights used. The first
/// lines replace what the partial sums held.
#[inline(always)]
pub fn add_lines<V: Vector<Element = f64>>(
    member: &Member<V>,
    with_slopes: bool,
    is_first: bool,
    partial_sums: &mut [f64],
    at: usize,
) {
    let &Member { zeta, tau, weights: [a, b, c] } = member;
    let (zero, one) = (Complex::real(tau.lit(0.0)), Complex::real(tau.lit(1.0)));
    // With slopes, `own` is the moment Eₖ of a line of unit weight, and Nₖ = A·Eₖ + k·B·Eₖ₋₁ + k(k − 1)·C·Eₖ₋₂.
    // `once` and `twice` are then the factors of B and C. Without, `once` is Nₖ₋₁.
    let (mut own, mut once, mut twice, mut factor) = (if with_slopes { one } else { a }, zero, zero, zero.re);
    for two in partial_sums.as_chunks_mut::<{ 4 * PARTIAL_SUMS }>().0 {
        for (re, im) in [(PARTIAL_SUMS + at, at), (2 * PARTIAL_SUMS + at, 3 * PARTIAL_SUMS + at)] {
            let so_far = if is_first { zero } else { Complex::new(tau.load(&two[re..]), tau.load(&two[im..])) };
            let sum =
                if with_slopes { a.mul_add(own, b.mul_add(once, c.mul_add(twice, so_far))) } else { so_far + own };
            sum.re.store(&mut two[re..]);
            sum.im.store(&mut two[im..]);
            if with_slopes {
                factor = factor + one.re;
                (own, once, twice) = (zeta.mul_add(own, once.scale(tau)), own.scale(factor), once.scale(factor));
            } else {
                (own, once, factor) = (zeta.mul_add(own, once.scale(factor)), own, factor + tau);
            }
        }
    }
}

/// Adds up each run of `PARTIAL_SUMS`: its two halves first, and then by pairs of neighbours. That order is the same for any
/// number of lanes up to half a run.
#[inline(always)]
pub fn total<V: Vector<Element = f64>>(vector: V, partial_sums: &[f64], totals: &mut [f64]) {
    const HALF: usize = PARTIAL_SUMS / 2;
    for (partial_sums, totals) in partial_sums.chunks_exact(PARTIAL_SUMS * V::LEN).zip(totals.chunks_exact_mut(V::LEN))
    {
        let (mut sums, mut len) = ([vector; HALF], HALF);
        for (k, sum) in sums.iter_mut().enumerate() {
            let at = k * V::LEN / HALF * PARTIAL_SUMS + k * V::LEN % HALF;
            *sum = vector.load(&partial_sums[at..]) + vector.load(&partial_sums[at + HALF..]);
        }
        while len > 1 {
            len /= 2;
            for k in 0..len {
                let (first, second) = sums[2 * k].deinterleave(sums[2 * k + 1]);
                sums[k] = first + second;
            }
        }
        sums[0].store(totals);
    }
}

/// The fₖ of one reference line. With f₋₁ = 1 they obey
///
/// ```text
/// u·fₖ = fₖ₋₁ + (k + 1)·σ²/2·fₖ₊₁
/// ```
///
/// Upwards from w and w′, that magnifies their rounding by exp(2·|z|·|ζ|/σ). Downwards it is a continued fraction,
/// which converges at once where |z| is large, and elsewhere like exp(−2y·√(2n)) in n steps. Near the real axis
/// that is slow, but x²/2 steps leave an error of only the size of the Gaussian. On the axis they give the real parts.
pub struct Taylor {
    sigma: f64,
    gamma: f64,
    /// Up to this |z| the way up keeps enough digits.
    upward: f64,
    /// The steps of the way down, where |z| is not large.
    steps: f64,
    /// Just above the real axis, the way down is taken from this x on.
    fading: f64,
}

impl Taylor {
    /// For |ζ| up to `radius`.
    pub fn new(sigma2: f64, gamma: f64, radius: f64, digits: usize) -> Self {
        // A derivative magnifies the rounding further. That shows where γ > σ, and there the way down is short.
        let spare_digits = if gamma * gamma > sigma2 { 4.0 } else { 2.0 };
        let (sigma, decay) = (sigma2.sqrt(), std::f64::consts::LN_10 * (digits as f64 + spare_digits));
        let upward = if gamma == 0.0 { f64::INFINITY } else { (37.0 - decay) * sigma / (2.0 * radius) };
        Self {
            sigma,
            gamma,
            upward,
            steps: decay * sigma / (2.0 * gamma),
            fading: if digits < 12 { FADED } else { 5.0 },
        }
    }

    /// What the even and the odd part of each moment are multiplied by, at δ = `offset`.
    /// `w` gives V, L, ∂V/∂x and ∂V/∂y, to every digit.
    pub fn factors(&self, offset: f64, w: impl Fn(f64, f64) -> [f64; 4], factors: &mut [[f64; 2]]) {
        let (u, count) = (Complex64::new(offset, self.gamma), factors.len());
        let (z, half_sigma2, mut f) = (u / self.sigma, self.sigma * self.sigma / 2.0, [Complex64::ZERO; MOST_MOMENTS]);
        let downward = |steps: usize| {
            let (mut f, mut ratio) = ([Complex64::ZERO; MOST_MOMENTS], Complex64::ZERO);
            for k in (0..steps).rev() {
                ratio = (u - ratio * (half_sigma2 * (k + 1) as f64)).inv();
                f[k.min(MOST_MOMENTS - 1)] = ratio;
            }
            (1..count).for_each(|k| f[k] *= f[k - 1]);
            f
        };
        let (size, few_steps) = (z.norm_sqr().sqrt(), count + 8);
        if size > (2.0 * few_steps as f64).sqrt() + 1.5 {
            f = downward(few_steps);
        } else if self.gamma > 0.0 && z.im < 0.5 && z.re > self.fading {
            let root = z.re + (FADED * FADED - z.re * z.re).max(0.0) / (2.0 * z.im);
            f = downward((root * root / 2.0) as usize);
        } else if size > self.upward {
            let root = (2.0 * count as f64).sqrt() + self.steps;
            f = downward(few_steps + (root * root / 2.0) as usize);
        } else {
            let [v, l, dvdx, dvdy] = w(z.re, z.im).map(|part| part * SQRT_PI / self.sigma);
            (f[0], f[1]) = (Complex64::new(l, -v), Complex64::new(dvdy, dvdx) / self.sigma);
            (2..count).for_each(|k| f[k] = (u * f[k - 1] - f[k - 2]) * (1.0 / (half_sigma2 * k as f64)));
            if self.gamma == 0.0 && z.re > FADED {
                f.iter_mut().zip(downward((z.re * z.re / 2.0) as usize)).for_each(|(f, down)| f.re = down.re);
            }
        }
        for (k, (factors, f)) in factors.iter_mut().zip(f).enumerate() {
            *factors = if k % 2 == 0 { [-f.im, f.re] } else { [f.re, -f.im] };
        }
    }
}
