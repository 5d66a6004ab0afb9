//! The pass `near_m2l`: near multipoles are added to the cells inside their neighbour tiles.
//!
//! An [M2L matrix](super::m2l_matrices) takes the moments to the nodes of the nearest cells, which have the width of
//! the multipole's own. It also gives an [`Outer`] polynomial, which is scattered to all the other cells.

use std::ops::Range;

use super::m2l_matrices::M2lMatrix;
use super::p2m::NearMultipole;
use super::scatter::{Cells, Neighbours};
use super::tiles::Tiles;
use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Pair, Vector, greater};
use crate::lines::lattice::far::outer::Outer;
use crate::lines::units::power_of_two;

/// Multiplies one row of an M2L matrix by the moments of two multipoles. For each multipole, `to` receives its values
/// at the row's `len` nodes, and then its values at their mirror images about the multipole's middle.
#[inline(always)]
fn products<V: Vector<Element = f64>>(
    vector: V,
    row: &[f64],
    pair: &[NearMultipole; 2],
    len: usize,
    to: &mut [[Terms; 2]; 2],
) {
    let moments = pair[0].moments.as_chunks::<2>().0.iter().zip(pair[1].moments.as_chunks::<2>().0);
    for at in (0..len).step_by(V::LEN) {
        let mut sums = [[vector.lit(0.0); 2]; 2];
        for (factors, (first, second)) in row.chunks_exact(2 * len).zip(moments.clone()) {
            for part in 0..2 {
                let factors = vector.load(&factors[part * len + at..]);
                sums[0][part] = factors.mul_add(vector.splat(first[part]), sums[0][part]);
                sums[1][part] = factors.mul_add(vector.splat(second[part]), sums[1][part]);
            }
        }
        for ([even, odd], [above, below]) in sums.into_iter().zip(&mut *to) {
            (even + odd).store(&mut above.0[at..]);
            (even - odd).store(&mut below.0[at..]);
        }
    }
}

impl NearMultipole {
    /// Adds values to the cell that is `j` cells above the multipole's own, if that is one of the `near` cells.
    /// `halves` has the values at the cell's positive nodes, and those at their mirror images.
    #[inline(always)]
    fn add_at<V: Vector<Element = f64>>(
        &self,
        vector: V,
        cells: &mut Cells,
        near: &Range<i64>,
        j: i64,
        halves: [&[f64]; 2],
    ) {
        if near.contains(&(self.cell + j)) {
            cells.update(
                vector,
                self.level,
                self.cell + j,
                #[inline(always)]
                |at, sum| sum + Pair(vector.load(&halves[0][at..]), vector.load(&halves[1][at..])),
            );
        }
    }

    /// Scatters the multipole to the cells that are more than `reach` cells from its own, given its values at the nodes
    /// of its outer polynomial. It returns the near cells, which are left for the matrix.
    #[inline(always)]
    fn add_outer<V: Vector<Element = f64>>(
        &self,
        vector: V,
        cells: &mut Cells,
        neighbours: &Neighbours,
        reach: f64,
        halves: [&[f64]; 2],
    ) -> Range<i64> {
        let (order, width, mut values) = (cells.order, power_of_two(-(self.level as i32)), Terms::default());
        values.0[..order.len / 2].copy_from_slice(halves[0]);
        values.0[order.len / 2..order.len].copy_from_slice(halves[1]);
        // The odd part of the first moment is the A of the tail A/δ.
        let slope = self.moments[1] / (reach + 0.5);
        let terms = Outer::fit(Pair(vector, vector), &order, slope, values);
        let outer = Outer { distance: (reach + 0.5) * width, slope, terms: &terms.0[..order.terms] };
        let (center, margin) = ((self.cell as f64 + 0.5) * width, (reach + 0.25) * width);
        cells.scatter(
            vector,
            neighbours,
            (center, self.level, false),
            #[inline(always)]
            |cell_width| [-greater(margin, cell_width / 2.0), greater(margin, cell_width / 2.0)],
            #[inline(always)]
            |_, delta, sum| sum + outer.at(delta),
        )
    }
}

/// Adds the first `count` multipoles of `pair`, which are of the class of `matrix`.
pub fn near_m2l(
    pair: &[NearMultipole; 2],
    count: usize,
    matrix: &M2lMatrix,
    order: &Order,
    tiles: &mut Tiles,
    neighbours: &Neighbours,
) {
    #[inline(always)]
    fn spread<V: Vector<Element = f64>>(
        narrow: V,
        wide: impl Vector<Element = f64>,
        pair: &[NearMultipole; 2],
        count: usize,
        matrix: &M2lMatrix,
        mut cells: Cells,
        neighbours: &Neighbours,
    ) {
        let (len, half) = (cells.order.len, cells.order.len / 2);
        let (mut values, mut near) = ([[Terms::default(); 2]; 2], [0..0, 0..0]);
        for (row, j) in matrix.rows.chunks_exact(2 * matrix.moments * len).zip(0..) {
            let is_needed = |multipole: &NearMultipole| {
                [j, -j].into_iter().any(|j| cells.may_have_point(neighbours, multipole.level, multipole.cell + j))
            };
            if j > 0 && !pair[..count].iter().any(is_needed) {
                continue;
            }
            // `products` keeps four sums. It takes the wide vectors only if four of those fit in the registers.
            match narrow.registers() {
                1 => products(wide, row, pair, len, &mut values),
                _ => products(narrow, row, pair, len, &mut values),
            }
            for ((multipole, near), [above, below]) in pair.iter().zip(&mut near).zip(&values).take(count) {
                let (above, below) = (above.0[..len].split_at(half), below.0[..len].split_at(half));
                if j == 0 {
                    *near =
                        multipole.add_outer(narrow, &mut cells, neighbours, matrix.reach as f64, [above.1, below.1]);
                    multipole.add_at(narrow, &mut cells, near, 0, [above.0, below.0]);
                } else {
                    multipole.add_at(narrow, &mut cells, near, j, [above.0, above.1]);
                    multipole.add_at(narrow, &mut cells, near, -j, [below.1, below.0]);
                }
            }
            if near.iter().all(Range::is_empty) {
                break;
            }
        }
    }
    // The loop is compiled once for 16 nodes and once for any number. They are two calls of `vectorised!`, since one
    // function with both would be too long for the compiler to keep its name in a profile.
    let (own, last) = (&mut *tiles, pair[0].level.max(pair[count - 1].level));
    let is_done = vectorised!(Narrow, |vector| {
        let Some(order) = order.fixed::<16, _>(vector) else { return false };
        spread(vector, Pair(vector, vector), pair, count, matrix, own.cells(order, neighbours, last), neighbours);
        true
    });
    if !is_done {
        vectorised!(Narrow, |vector| spread(
            vector,
            Pair(vector, vector),
            pair,
            count,
            matrix,
            tiles.cells(*order, neighbours, last),
            neighbours
        ));
    }
}
