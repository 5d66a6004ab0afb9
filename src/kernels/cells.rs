//! w to full precision in the first quadrant, for |z| < 8, from a table of Taylor polynomials.
//!
//! The quadrant is cut into square *tiles*, and each tile belongs to a *cell*: a few neighbouring tiles that one
//! polynomial serves. With the cell's centre z₀, d = z − z₀ and s = d²,
//!
//! ```text
//! w = c₀ + (c₁·d + (E(s) + d·O(s)))        E(s) = rest + c₂s + … + c₁₂s⁶        O(s) = c₃s + … + c₁₃s⁶
//! ```
//!
//! where `rest` is what the rounding of c₀ left out. The two largest terms come last, so that little but their own
//! rounding reaches w. A cell that touches an axis has z₀ on it, so the part of w that is small there is a sum of small terms.
//!
//! The real and the imaginary coefficients of E and O make four real polynomials, each of which is reduced to a
//! [remainder](super::remainder) a·s + b. Those four fill the lanes of one register. So a scalar call and an array run the
//! same code, and neither has to gather coefficients from several cells.
//!
//! The worst error found in V or L is 2.28 ulps, at z = 1.1749063570827755e-259 + 0.4997618844675678i.
//! Without FMA it is 3.19 ulps, at z = 7.613322161073613 + 4.5432954036500686e-11i.

use super::four::numbers;
use super::remainder::{Remainder, Root};
use super::tables::cells::{CELL_BYTES, COUNT, RADIUS, TILE_BYTES, TILES, TILES_PER_UNIT};
use crate::lanes::{Element, Hardware, Vector};

/// The cells serve while |z|² is below this.
pub const BORDER: f64 = RADIUS * RADIUS;

const ROWS: usize = 8;

/// Each row holds two complex numbers: z₀ and c₀, `rest` and c₁, c₂ and c₃, and so on.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Cell([[f64; 4]; ROWS]);

static CELLS: [Cell; COUNT] = {
    let numbers = CELL_BYTES.as_chunks().0;
    let (mut cells, mut at) = ([Cell([[0.0; 4]; ROWS]); COUNT], 0);
    while at < numbers.len() {
        cells[at / 4 / ROWS].0[at / 4 % ROWS][at % 4] = f64::from_le_bytes(numbers[at]);
        at += 1;
    }
    cells
};

static CELL_OF_TILE: [u8; TILE_BYTES.len()] = *TILE_BYTES;

/// A point of the first quadrant, with its cell.
#[derive(Clone, Copy)]
pub struct Located {
    x: f64,
    y: f64,
    cell: &'static Cell,
}

/// The number of the tile that holds each point inside the [`BORDER`], as the bits of its lane.
///
/// Adding 16 to a coordinate puts its column or row in the top bits of the fraction, which is quicker than a conversion.
/// Within 4e-15 of a border the sum may round into the next tile, whose polynomial holds there too.
#[inline(always)]
pub fn tile<H: Hardware<Element = f64>>(x: H, y: H) -> H {
    const { assert!(TILES_PER_UNIT == 16.0 && TILES == 128) };
    let (offset, last) = (x.lit(16.0), x.lit(RADIUS - 0.5 / TILES_PER_UNIT));
    let column = (x.min(last) + offset).shift_right(f64::FRACTION_BITS - 8).and(x.splat(f64::from_bits(127)));
    let row = (y.min(last) + offset).shift_right(f64::FRACTION_BITS - 15).and(x.splat(f64::from_bits(127 << 7)));
    row.xor(column)
}

impl Located {
    /// `tile` comes from the function of that name.
    #[inline(always)]
    pub fn new(x: f64, y: f64, tile: f64) -> Self {
        // The remainder and the minimum change no index, and spare the checks of the bounds.
        let number = u16::from_le_bytes(CELL_OF_TILE.as_chunks().0[tile.to_bits() as usize % (TILES * TILES)]);
        Self { x, y, cell: &CELLS[usize::from(number).min(COUNT - 1)] }
    }
}

/// V and L at each of `N` points, which take each step together so that one works while another waits for a result.
/// `four` is any vector of four lanes.
#[inline(always)]
pub fn evaluate<V: Vector<Element = f64>, const N: usize>(four: V, points: &[Located; N]) -> [[f64; 2]; N] {
    let mut sums = [Sum::new(four, points[0]); N];
    for k in 1..N {
        sums[k] = Sum::new(four, points[k]);
    }
    for row in (2..ROWS - 2).rev() {
        for sum in &mut sums {
            sum.remainders = sum.root.step_in_lanes(sum.remainders, four.load(&sum.cell.0[row]));
        }
    }
    let mut values = [[0.0; 2]; N];
    for k in 0..N {
        values[k] = sums[k].complete(four);
    }
    values
}

/// The polynomial of one point, part of the way down its rows.
#[derive(Clone, Copy)]
struct Sum<V> {
    cell: &'static Cell,
    d: Factor<V>,
    s: Factor<V>,
    /// s again, as the root of its quadratic.
    root: Root<V>,
    remainders: Remainder<V>,
}

impl<V: Vector<Element = f64>> Sum<V> {
    /// It starts with the top two rows.
    #[inline(always)]
    fn new(four: V, Located { x, y, cell }: Located) -> Self {
        let Cell([[x0, y0, ..], .., next, top]) = cell;
        let (u, v) = (four.splat(x - x0), four.splat(y - y0));
        let d = Factor { re: u, signed_im: v.xor(four.load(&[-0.0, 0.0, -0.0, 0.0])) };
        let v2 = v.square();
        let s = Factor { re: u.mul_add(u, -v2), signed_im: (u + u) * d.signed_im };
        let size = u.mul_add(u, v2);
        let root = Root { twice_re: s.re + s.re, norm: size * size };
        Self { cell, d, s, root, remainders: Remainder { a: four.load(top), b: four.load(next) } }
    }

    /// V and L, once only the first two rows are left.
    #[inline(always)]
    fn complete(self, four: V) -> [f64; 2] {
        let Self { cell: &Cell([[_, _, c0_re, c0_im], [rest_re, rest_im, c1_re, c1_im], ..]), d, s, root, .. } = self;
        let Remainder { a, b } = root.step_in_lanes(self.remainders, in_lower_half(four, rest_re, rest_im));
        let even_and_odd = s.mul_add(a, b);
        // From here on, only the first two lanes count.
        let [_, _, odd_re, odd_im] = numbers(even_and_odd);
        let higher_terms = d.mul_add(in_lower_half(four, odd_re, odd_im), even_and_odd);
        let change = d.mul_add(in_lower_half(four, c1_re, c1_im), higher_terms);
        let [v, l, ..] = numbers(in_lower_half(four, c0_re, c0_im) + change);
        [v, l]
    }
}

/// A complex number, in the form that multiplies the two complex numbers in a vector of four lanes.
#[derive(Clone, Copy)]
struct Factor<V> {
    re: V,
    /// The imaginary part, negated in the first and the third lane.
    signed_im: V,
}

impl<V: Vector<Element = f64>> Factor<V> {
    /// `self`·`other` + `sum`.
    #[inline(always)]
    fn mul_add(self, other: V, sum: V) -> V {
        let [a, b, c, d] = numbers(other);
        other.mul_add(self.re, other.load(&[b, a, d, c]).mul_add(self.signed_im, sum))
    }
}

/// One complex number, and zeros.
#[inline(always)]
fn in_lower_half<V: Vector<Element = f64>>(four: V, re: f64, im: f64) -> V {
    four.load(&[re, im, 0.0, 0.0])
}
