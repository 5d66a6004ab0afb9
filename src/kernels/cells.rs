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
//! [remainder](super::remainder) a·s + b. Those four fill four lanes of a vector. So a scalar call and an array run the
//! same code, and each point loads its coefficients as whole rows.
//!
//! The worst error found in V or L is 2.28 ulps, at z = 1.1749063570827755e-259 + 0.4997618844675678i.
//! Without FMA it is 3.19 ulps, at z = 7.613322161073613 + 4.5432954036500686e-11i.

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

/// V and L at each of `N` points. `vector` must have four lanes for each.
#[inline(always)]
pub fn evaluate<V: Vector<Element = f64>, const N: usize>(vector: V, points: &[Located; N]) -> [[f64; 2]; N] {
    let row = |number: usize| each(points, |point| point.cell.0[number]);
    let u = join(vector, each(points, |point| [point.x - point.cell.0[0][0]; 4]));
    let v = join(vector, each(points, |point| [point.y - point.cell.0[0][1]; 4]));
    let d = Factor::<V, N> { re: u, signed_im: v.xor(join(vector, [[-0.0, 0.0, -0.0, 0.0]; N])) };
    let v2 = v.square();
    let s = Factor::<V, N> { re: u.mul_add(u, -v2), signed_im: (u + u) * d.signed_im };

    // s again, as the root of its quadratic.
    let size = u.mul_add(u, v2);
    let root = Root { twice_re: s.re + s.re, norm: size * size };
    let mut remainders = Remainder { a: join(vector, row(ROWS - 1)), b: join(vector, row(ROWS - 2)) };
    for number in (2..ROWS - 2).rev() {
        remainders = root.step_in_lanes(remainders, join(vector, row(number)));
    }
    let rest = each(&row(1), |[re, im, _, _]| [re, im, 0.0, 0.0]);
    let Remainder { a, b } = root.step_in_lanes(remainders, join(vector, rest));
    let even_and_odd = s.mul_add(a, b);

    // From here on, only the first two lanes of each point count.
    let higher_terms = d.mul_add(second_number(vector, split::<V, N>(even_and_odd)), even_and_odd);
    let change = d.mul_add(second_number(vector, row(1)), higher_terms);
    each(&split(second_number(vector, row(0)) + change), |[v, l, _, _]| [v, l])
}

/// A complex number for each of `N` points, in the form that multiplies the two complex numbers in its four lanes.
#[derive(Clone, Copy)]
struct Factor<V, const N: usize> {
    re: V,
    /// The imaginary part, negated in the first and the third lane.
    signed_im: V,
}

impl<V: Vector<Element = f64>, const N: usize> Factor<V, N> {
    /// `self`·`other` + `sum`.
    #[inline(always)]
    fn mul_add(self, other: V, sum: V) -> V {
        let swapped = join(other, each(&split::<V, N>(other), |[a, b, c, d]| [b, a, d, c]));
        other.mul_add(self.re, swapped.mul_add(self.signed_im, sum))
    }
}

/// For each point, the second of its two complex numbers, and then zeros.
#[inline(always)]
fn second_number<V: Vector<Element = f64>, const N: usize>(vector: V, numbers: [[f64; 4]; N]) -> V {
    join(vector, each(&numbers, |[_, _, re, im]| [re, im, 0.0, 0.0]))
}

/// The vector with these four lanes for each point.
#[inline(always)]
fn join<V: Vector<Element = f64>, const N: usize>(vector: V, lanes: [[f64; 4]; N]) -> V {
    debug_assert_eq!(V::LEN, 4 * N);
    vector.load(lanes.as_flattened())
}

/// The inverse of [`join`]. Joining the lanes again in another order makes a shuffle, which the optimiser does in
/// registers.
#[inline(always)]
fn split<V: Vector<Element = f64>, const N: usize>(vector: V) -> [[f64; 4]; N] {
    let mut lanes = [[0.0; 4]; N];
    vector.store(lanes.as_flattened_mut());
    lanes
}

/// As `map` on an array, which is not sure to be inlined.
#[inline(always)]
fn each<A: Copy, B: Copy, const N: usize>(items: &[A; N], of: impl Fn(A) -> B) -> [B; N] {
    let mut results = [of(items[0]); N];
    for k in 1..N {
        results[k] = of(items[k]);
    }
    results
}
