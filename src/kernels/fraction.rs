//! A line as one fraction in s = δ²: a sum over n pairs of [poles](super::pole_sum), put over one denominator.
//!
//! ```text
//! (V + mixing·L)/σ = [E(s) + δ·O(s)] / Q(s)        Q = Π [s² + 2(Y² − t²σ²)·s + (Y² + t²σ²)²]        Y = γ + dσ
//! ```
//!
//! E and O have 2n coefficients, and so has Q below its leading 1. The pairs cancel near the real axis, but that happens
//! while the coefficients are found, in double precision. What is left for each δ is stable enough for single lanes.

use super::pole_sum::PoleSum;
use crate::lanes::{Element, Lanes, Vector};

pub const MOST_PAIRS: usize = 6;
const MOST_TERMS: usize = 2 * MOST_PAIRS;

/// What one format of lanes can do at one number of digits. `tools/sweep_limits.py` bounds the errors.
pub struct Limits {
    /// From the fewest pairs up. A line that is too thin for the last is beyond this format.
    pub choices: &'static [Choice],
    /// A line without a core is smooth on any cell of up to this many γ.
    pub cell_per_gamma: f64,
    /// The most lines that may be summed in such lanes.
    pub longest_run: usize,
}

/// The sums for lines from some y up.
pub struct Choice {
    pub core: &'static PoleSum,
    /// The |z| from which each of the [wings](super::tables::poles::WINGS) holds. The last is the radius of a core.
    pub borders: [f64; 3],
}

/// The pairs of a sum, and whether it has O. A loop has a copy for each form that its caller names outright.
#[derive(Clone, Copy)]
pub struct Form {
    pub pairs: usize,
    pub has_mixing: bool,
}

/// For each power of s, the coefficients of E, Q and O for each of `LINES` lines.
pub type Fractions<T, const LINES: usize> = [[[T; LINES]; 3]; MOST_TERMS];

/// Writes the fractions of `area`·(V + mixing·L)/σ for the lines from `at` on, which come one to a lane.
#[inline(always)]
pub fn expand<V: Vector<Element = f64>, T: Element, const PAIRS: usize, const LINES: usize>(
    [sigma, gamma, area, mixing]: [V; 4],
    sum: &PoleSum,
    has_mixing: bool,
    to: &mut Fractions<T, LINES>,
    at: usize,
) {
    let [mut even, mut bottom, mut odd] = [[sigma; MOST_TERMS]; 3];
    let (sigma2, odd_area) = (sigma * sigma, area * mixing);
    each::<PAIRS>(
        #[inline(always)]
        |pair| {
            let [d, t2, _, two_a, two_bt, four_bt, minus_4at2] = sum.of_pair(sigma, pair);
            let big_y = d.mul_add(sigma, gamma);
            let (norm, shift) = (big_y.mul_add(big_y, t2 * sigma2), big_y.mul_add(big_y, -(t2 * sigma2)));
            let (own, base) = ([norm * norm, shift + shift], big_y * two_a);
            let top = [two_bt.mul_add(sigma, base) * norm * area, (-two_bt).mul_add(sigma, base) * area];
            extend(&mut even, 2 * pair, own, top, Some(&bottom));
            if has_mixing {
                let low = norm.mul_add(two_a, big_y.mul_add(four_bt, minus_4at2 * sigma) * sigma);
                extend(&mut odd, 2 * pair, own, [low * odd_area, two_a * odd_area], Some(&bottom));
            }
            extend(&mut bottom, 2 * pair, own, own, None);
        },
    );
    each::<PAIRS>(
        #[inline(always)]
        |pair| {
            for k in 2 * pair..2 * pair + 2 {
                even[k].store_as(&mut to[k][0][at..]);
                bottom[k].store_as(&mut to[k][1][at..]);
                if has_mixing {
                    odd[k].store_as(&mut to[k][2][at..]);
                }
            }
        },
    );
}

/// A loop over the pairs that is written out, so that the terms stay in registers.
#[inline(always)]
fn each<const PAIRS: usize>(mut step: impl FnMut(usize)) {
    macro_rules! steps {
        ($($pair:literal)*) => { $(if const { $pair < PAIRS } { step($pair); })* };
    }
    steps!(0 1 2 3 4 5);
}

/// Multiplies `len` terms by s² + `own`, and adds `top` times sˡᵉⁿ plus the terms of `bottom`.
#[inline(always)]
fn extend<L: Lanes>(
    terms: &mut [L; MOST_TERMS],
    len: usize,
    own: [L; 2],
    top: [L; 2],
    bottom: Option<&[L; MOST_TERMS]>,
) {
    [terms[len], terms[len + 1]] = top;
    for k in (0..len).rev() {
        terms[k + 2] = terms[k + 2] + terms[k];
        terms[k + 1] = terms[k].mul_add(own[1], terms[k + 1]);
        terms[k] = terms[k] * own[0];
        if let Some(bottom) = bottom {
            terms[k + 1] = bottom[k].mul_add(top[1], terms[k + 1]);
            terms[k] = bottom[k].mul_add(top[0], terms[k]);
        }
    }
}

/// One of the lines at δ.
#[inline(always)]
pub fn value<L: Lanes, const LINES: usize>(
    fractions: &Fractions<L::Element, LINES>,
    line: usize,
    form: Form,
    delta: L,
) -> L {
    let (line, s, last) = (line % LINES, delta * delta, (2 * form.pairs - 1).min(MOST_TERMS - 1));
    let [even, bottom, odd] = &fractions[last];
    let (mut even, mut bottom, mut odd) = (s.splat(even[line]), s + s.splat(bottom[line]), s.splat(odd[line]));
    for terms in fractions[..last].iter().rev() {
        (even, bottom) = (even.mul_add(s, s.splat(terms[0][line])), bottom.mul_add(s, s.splat(terms[1][line])));
        if form.has_mixing {
            odd = odd.mul_add(s, s.splat(terms[2][line]));
        }
    }
    if form.has_mixing { odd.mul_add(delta, even) / bottom } else { even / bottom }
}

/// Evaluates `work` with a copy for each of these numbers of pairs, in which `form` is a constant.
macro_rules! with_form {
    ($vector:ident, $form:ident, [$($pairs:literal),*], $work:expr) => {
        match ($crate::lanes::vectorised::has_copies($vector), $form.pairs, $form.has_mixing) {
            $((true, $pairs, false) => {
                let $form = Form { pairs: $pairs, has_mixing: false };
                $work
            })*
            _ => $work,
        }
    };
}
pub(crate) use with_form;
