//! Polynomials on −1 ≤ t ≤ 1, which take given values at p Chebyshev nodes.
//!
//! The one with the values fⱼ at tⱼ = cos((2j + 1)π/2p) is Σ aₖ·Tₖ(t), with
//!
//! ```text
//! aₖ = (2/p)·Σⱼ fⱼ·cos((2j + 1)kπ/2p),      and a₀ halved
//! ```
//!
//! It is cut in half as its values, and evaluated in powers of t, which is cheapest. That is stable because the
//! functions here have no singularity within |t| < 1.3, so that their coefficients fall. One matrix from the fⱼ to the
//! powers has entries of up to 2.4ᵖ, which is quick but loses five digits. An exact order finds the aₖ first.
//!
//! The positive nodes come first, and then their mirror images in the same order.

use std::f64::consts::FRAC_PI_2;

use crate::lanes::vectorised::has_copies;
use crate::lanes::{Lanes, Pair, Vector};

pub const MOST_TERMS: usize = 32;

/// A number for each node or each term. Those beyond the ones in use mean nothing.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Terms(pub [f64; MOST_TERMS]);

/// Row j holds what input j adds to each output.
#[repr(align(64))]
struct Matrix<const P: usize>([[f64; P]; P]);

/// One number of nodes. Its matrices have rows of that length.
#[derive(Clone, Copy)]
pub struct Order {
    pub len: usize,
    /// The terms that are kept, a multiple of four.
    pub terms: usize,
    pub nodes: &'static Terms,
    pub over_nodes: &'static Terms,
    /// From the fⱼ to the aₖ, if that step is taken on its own.
    to_chebyshev: Option<&'static [f64]>,
    to_powers: &'static [f64],
    /// From the sums of each fⱼ and its image, and then from their differences, to the values at the nodes of the upper half.
    to_half: &'static [f64],
}

pub static QUICK_4: Order = Order::quick::<4>();
pub static QUICK_8: Order = Order::quick::<8>();
pub static QUICK_16: Order = Order::quick::<16>();
pub static EXACT_16: Order = Order::exact::<16>();
pub static EXACT_32: Order = Order::exact::<32>();
pub static EXACT_32_TO_24: Order = Order { terms: 24, ..EXACT_32 };

/// cos(nπ/2p), by Taylor's series on the first octant.
const fn cosine(n: usize, p: usize) -> f64 {
    let n = n % (4 * p);
    if n > p {
        return if n > 2 * p { cosine(4 * p - n, p) } else { -cosine(2 * p - n, p) };
    }
    let is_sine = 2 * n > p;
    let angle = FRAC_PI_2 * (if is_sine { p - n } else { n }) as f64 / p as f64;
    let (mut sum, mut power) = (1.0, 20 + is_sine as usize);
    while power > 1 {
        sum = 1.0 - sum * angle * angle / (power * (power - 1)) as f64;
        power -= 2;
    }
    if is_sine { sum * angle } else { sum }
}

/// Tₖ at node j.
const fn at_node(k: usize, j: usize, p: usize) -> f64 {
    cosine((2 * (j % (p / 2)) + 1 + if j % p < p / 2 { 0 } else { 2 * p }) * k, p)
}

/// The nodes, or their inverses. Places past the last get harmless copies.
const fn nodes(p: usize, inverted: bool) -> Terms {
    let (mut nodes, mut j) = ([0.0; MOST_TERMS], 0);
    while j < MOST_TERMS {
        nodes[j] = if inverted { 1.0 / at_node(1, j, p) } else { at_node(1, j, p) };
        j += 1;
    }
    Terms(nodes)
}

impl<const P: usize> Matrix<P> {
    const TO_CHEBYSHEV: Self = {
        let (mut rows, mut at) = ([[0.0; P]; P], 0);
        while at < P * P {
            let (j, k) = (at / P, at % P);
            rows[j][k] = (if k == 0 { 1.0 } else { 2.0 }) * at_node(k, j, P) / P as f64;
            at += 1;
        }
        Self(rows)
    };

    /// Row k holds the powers of t in Tₖ = 2t·Tₖ₋₁ − Tₖ₋₂.
    const CHEBYSHEV: Self = {
        let (mut rows, mut at) = ([[0.0; P]; P], 2 * P);
        (rows[0][0], rows[1][1]) = (1.0, 1.0);
        while at < P * P {
            let (k, m) = (at / P, at % P);
            rows[k][m] = if m > 0 { 2.0 * rows[k - 1][m - 1] } else { 0.0 } - rows[k - 2][m];
            at += 1;
        }
        Self(rows)
    };

    const TO_HALF: Self = {
        let (Self(each), mut rows, mut at) = (Self::LAGRANGE, [[0.0; P]; P], 0);
        while at < P * P / 2 {
            let (j, m) = (at / P, at % P);
            rows[j][m] = (each[j][m] + each[P / 2 + j][m]) / 2.0;
            rows[P / 2 + j][m] = (each[j][m] - each[P / 2 + j][m]) / 2.0;
            at += 1;
        }
        Self(rows)
    };

    const STRAIGHT_TO_POWERS: Self = {
        let (first, second, mut rows, mut at) = (Self::TO_CHEBYSHEV, Self::CHEBYSHEV, [[0.0; P]; P], 0);
        while at < P * P * P {
            let (j, k, m) = (at / P / P, at / P % P, at % P);
            rows[j][m] += first.0[j][k] * second.0[k][m];
            at += 1;
        }
        Self(rows)
    };

    /// Row j holds the polynomial that is 1 at node j and 0 at the others, at (t + 1)/2 for each node t.
    const LAGRANGE: Self = {
        let (nodes, mut rows, mut at) = (nodes(P, false).0, [[1.0; P]; P], 0);
        while at < P * P * P {
            let (j, m, other) = (at / P / P, at / P % P, at % P);
            if other != j {
                rows[j][m] *= ((nodes[m] + 1.0) / 2.0 - nodes[other]) / (nodes[j] - nodes[other]);
            }
            at += 1;
        }
        Self(rows)
    };
}

impl Order {
    const fn exact<const P: usize>() -> Self {
        Self {
            len: P,
            terms: P,
            nodes: &const { nodes(P, false) },
            over_nodes: &const { nodes(P, true) },
            to_chebyshev: Some(Matrix::<P>::TO_CHEBYSHEV.0.as_flattened()),
            to_powers: Matrix::<P>::CHEBYSHEV.0.as_flattened(),
            to_half: Matrix::<P>::TO_HALF.0.as_flattened(),
        }
    }

    const fn quick<const P: usize>() -> Self {
        Self { to_chebyshev: None, to_powers: Matrix::<P>::STRAIGHT_TO_POWERS.0.as_flattened(), ..Self::exact::<P>() }
    }

    /// This order, if it is the quick one with `P` nodes. Code that is inlined after this has loops of a fixed length.
    #[inline(always)]
    pub fn fixed<const P: usize, V: Vector>(&self, vector: V) -> Option<Self> {
        (has_copies(vector) && self.len == P && self.to_chebyshev.is_none()).then_some(Self {
            len: P,
            terms: P,
            to_chebyshev: None,
            ..*self
        })
    }

    /// Adds the polynomial with these `values` to those of its lower half and then of its upper one. A vector may have
    /// up to half as many lanes as there are nodes.
    #[inline(always)]
    pub fn add_to_halves<V: Vector<Element = f64>>(&self, vector: V, values: &[f64], halves: &mut [f64]) {
        let (len, half, mut parts) = (self.len, self.len / 2, Terms::default());
        for at in (0..half).step_by(V::LEN) {
            let (positive, images) = (vector.load(&values[at..]), vector.load(&values[half + at..]));
            (positive + images).store(&mut parts.0[at..]);
            (positive - images).store(&mut parts.0[half + at..]);
        }
        // A load spreads a number over the lanes at no cost, and a shuffle does not.
        let parts = &std::hint::black_box(&parts).0[..len];
        for at in (0..half).step_by(V::LEN) {
            let (even, odd) = (&parts[..half], &parts[half..]);
            let to_odd = &self.to_half[half * len..];
            let even =
                Pair(self.product(vector, self.to_half, even, at), self.product(vector, self.to_half, even, half + at));
            let odd = Pair(self.product(vector, to_odd, odd, at), self.product(vector, to_odd, odd, half + at));
            // The lower half is the image of the upper one.
            let (lower, upper) = (even - odd, even + odd);
            for (to, value) in [(at, lower.1), (half + at, lower.0), (len + at, upper.0), (len + half + at, upper.1)] {
                (vector.load(&halves[to..]) + value).store(&mut halves[to..]);
            }
        }
    }

    /// The terms of the polynomial with these `values`.
    #[inline(always)]
    pub fn fit<V: Vector<Element = f64>>(&self, vector: V, values: &[f64], to: &mut Terms) {
        let (mut inputs, mut between) = (&values[..self.terms], None);
        if let Some(first) = self.to_chebyshev {
            let between = between.insert(Terms::default());
            for at in (0..self.terms).step_by(V::LEN) {
                self.product(vector, first, &values[..self.len], at).store(&mut between.0[at..]);
            }
            inputs = &between.0[..self.terms];
        }
        for at in (0..self.terms).step_by(V::LEN) {
            self.product(vector, self.to_powers, inputs, at).store(&mut to.0[at..]);
        }
    }

    /// The outputs from `at` on.
    #[inline(always)]
    fn product<V: Vector<Element = f64>>(&self, vector: V, matrix: &[f64], inputs: &[f64], at: usize) -> V {
        let (mut even, mut odd) = (vector.lit(0.0), vector.lit(0.0));
        // The small terms first, in two chains.
        for (rows, &[first, second]) in
            matrix[..inputs.len() * self.len].chunks_exact(2 * self.len).zip(inputs.as_chunks().0).rev()
        {
            odd = vector.load(&rows[self.len + at..]).mul_add(vector.splat(second), odd);
            even = vector.load(&rows[at..]).mul_add(vector.splat(first), even);
        }
        even + odd
    }

    /// The polynomial at t, as its even and its odd part, which do not wait for each other.
    #[inline(always)]
    pub fn value<L: Lanes<Element = f64>>(terms: &[f64], t: L) -> L {
        let [lower @ .., [a, b, c, d]] = terms.as_chunks().0 else { return t.lit(0.0) };
        let t2 = t * t;
        let (mut even, mut odd) = (t2.mul_add(t.splat(*c), t.splat(*a)), t2.mul_add(t.splat(*d), t.splat(*b)));
        for &[a, b, c, d] in lower.iter().rev() {
            even = even.mul_add(t2, t.splat(c)).mul_add(t2, t.splat(a));
            odd = odd.mul_add(t2, t.splat(d)).mul_add(t2, t.splat(b));
        }
        odd.mul_add(t, even)
    }
}
