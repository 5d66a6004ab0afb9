//! Polynomials on −1 ≤ t ≤ 1 with p terms, which take given values at the Chebyshev nodes.
//!
//! The one with the values fⱼ at tⱼ = cos((2j + 1)π/2p) is Σ aₖ·Tₖ(t), with
//!
//! ```text
//! aₖ = (2/p)·Σⱼ fⱼ·cos((2j + 1)kπ/2p),      and a₀ halved
//! ```
//!
//! It is kept in powers of t, which are the cheapest to evaluate and to cut in half. That is stable because the
//! functions here have no singularity within |t| < 3, so that their coefficients fall quickly. But one matrix from
//! the fⱼ to the powers has entries of up to 2.4ᵖ, so beyond 12 terms the aₖ are found first.

use std::f64::consts::FRAC_PI_2;

use crate::lanes::{Lanes, Many, Piecewise, Vector};

/// The most terms, and a whole number of any vector.
pub const MOST_TERMS: usize = 24;
/// The terms for 5 and 6 digits. Most sums use these, so they get loops of a fixed length.
pub const USUAL_TERMS: usize = 12;

/// A number for each node or each term. Those beyond the p in use mean nothing.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Terms(pub [f64; MOST_TERMS]);

const ZERO: Terms = Terms([0.0; MOST_TERMS]);

/// Row j of a matrix holds what its input j adds to each output.
type Matrix = [Terms];

/// What one number of terms needs.
pub struct Order {
    pub nodes: Terms,
    /// From the fⱼ to the aₖ, if that step is taken on its own.
    to_chebyshev: Option<&'static Matrix>,
    to_powers: &'static Matrix,
}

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

const fn to_chebyshev<const P: usize>() -> [Terms; P] {
    let (mut rows, mut at) = ([ZERO; P], 0);
    while at < P * P {
        let (j, k) = (at / P, at % P);
        rows[j].0[k] = (if k == 0 { 1.0 } else { 2.0 }) * cosine((2 * j + 1) * k, P) / P as f64;
        at += 1;
    }
    rows
}

/// Row k holds the powers of t in a polynomial Pₖ, with P₀ = 1, P₁ = `first` and Pₖ₊₁ = `factor`·Pₖ − `lag`·Pₖ₋₁.
const fn recurrence(first: [f64; 2], factor: [f64; 2], lag: f64) -> [Terms; MOST_TERMS] {
    let (mut rows, mut at) = ([ZERO; MOST_TERMS], 2 * MOST_TERMS);
    (rows[0].0[0], rows[1].0[0], rows[1].0[1]) = (1.0, first[0], first[1]);
    while at < MOST_TERMS * MOST_TERMS {
        let (k, m) = (at / MOST_TERMS, at % MOST_TERMS);
        let raised = if m > 0 { rows[k - 1].0[m - 1] } else { 0.0 };
        rows[k].0[m] = factor[0] * rows[k - 1].0[m] + factor[1] * raised - lag * rows[k - 2].0[m];
        at += 1;
    }
    rows
}

/// Tₖ(t), and ((t ∓ 1)/2)ᵏ.
static CHEBYSHEV: [Terms; MOST_TERMS] = recurrence([0.0, 1.0], [0.0, 2.0], 1.0);
static HALVES: [[Terms; MOST_TERMS]; 2] =
    [recurrence([-0.5, 0.5], [-0.5, 0.5], 0.0), recurrence([0.5; 2], [0.5; 2], 0.0)];

const fn straight_to_powers<const P: usize>() -> [Terms; P] {
    let (first, mut rows, mut at) = (to_chebyshev::<P>(), [ZERO; P], 0);
    while at < P * P * P {
        let (j, k, m) = (at / P / P, at / P % P, at % P);
        rows[j].0[m] += first[j].0[k] * CHEBYSHEV[k].0[m];
        at += 1;
    }
    rows
}

impl Order {
    /// `P` terms, a multiple of four.
    pub const fn of<const P: usize>() -> Self {
        // Lanes past the last node get harmless copies of the nodes.
        let (mut nodes, mut j) = (ZERO, 0);
        while j < MOST_TERMS {
            nodes.0[j] = cosine(2 * j + 1, P);
            j += 1;
        }
        if P <= 12 {
            Self { nodes, to_chebyshev: None, to_powers: &const { straight_to_powers::<P>() } }
        } else {
            Self { nodes, to_chebyshev: Some(&const { to_chebyshev::<P>() }), to_powers: CHEBYSHEV.split_at(P).0 }
        }
    }

    #[inline(always)]
    pub fn terms(&self) -> usize {
        self.to_powers.len().min(MOST_TERMS)
    }

    /// The left or the right half of a polynomial, stretched to the whole interval, plus the one with `values`.
    #[inline(always)]
    pub fn combine<V: Vector<Element = f64>>(
        &self,
        vector: V,
        half: Option<(&Terms, bool)>,
        values: Option<&Terms>,
        to: &mut Terms,
    ) {
        let (len, none) = (self.terms(), (&[][..], &ZERO));
        let half_of =
            |len: usize| half.map_or(none, |(whole, is_right)| (&HALVES[usize::from(is_right)][..len], whole));
        if len == USUAL_TERMS {
            let fit = values.map_or(none, |values| (&self.to_powers[..USUAL_TERMS], values));
            return Products::<USUAL_TERMS>([fit, half_of(USUAL_TERMS)], to).in_pieces(vector, USUAL_TERMS);
        }
        let (mut fit, mut between) = (none, ZERO);
        if let Some(values) = values {
            if let Some(first) = self.to_chebyshev {
                Products::<0>([(first, values), none], &mut between).in_pieces(vector, len);
            }
            fit = (self.to_powers, if self.to_chebyshev.is_some() { &between } else { values });
        }
        Products::<0>([fit, half_of(len)], to).in_pieces(vector, len);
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

/// The sum of two products of a matrix with its input. A matrix may be empty. `ROWS` is the length of the others, or
/// 0 if that is known only at run time.
struct Products<'a, const ROWS: usize>([(&'a Matrix, &'a Terms); 2], &'a mut Terms);

impl<V: Vector<Element = f64>, const ROWS: usize> Piecewise<V> for Products<'_, ROWS> {
    #[inline(always)]
    fn piece<const R: usize>(&mut self, vector: V, at: usize) {
        let (at, zero) = (at.min(MOST_TERMS - R * V::LEN), Many([vector.lit(0.0); R]));
        let (mut even, mut odd) = (zero, zero);
        for (rows, inputs) in self.0 {
            let Some(rows) = rows.get(..if ROWS == 0 { rows.len() } else { ROWS }) else { continue };
            // The small terms first, in two chains.
            for (rows, inputs) in rows.as_chunks::<4>().0.iter().zip(inputs.0.as_chunks::<4>().0).rev() {
                for j in [2, 0] {
                    odd = Many::load(vector, &rows[j + 1].0[at..]).mul_add(zero.splat(inputs[j + 1]), odd);
                    even = Many::load(vector, &rows[j].0[at..]).mul_add(zero.splat(inputs[j]), even);
                }
            }
        }
        (even + odd).store(&mut self.1.0[at..]);
    }
}
