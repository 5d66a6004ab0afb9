//! The polynomial that a box holds, and its steps on the chosen backend.

use std::ops::Range;

use super::cell::Cell;
use super::window::Window;
use crate::kernels::chebyshev::{Order, Terms, USUAL_TERMS};
use crate::lanes::backend::{self, Job};
use crate::lanes::{Lanes, Pair, Vector};

/// The sum of the lines that a box has taken. Until it has taken one, it leaves the points' sums untouched.
#[derive(Default)]
pub struct Polynomial {
    terms: Terms,
    has_lines: bool,
}

impl Polynomial {
    /// Makes this the left or the right half of `whole`, plus the polynomial with some values at the nodes.
    #[inline(always)]
    pub fn set(&mut self, whole: Option<(&Self, bool)>, values: Option<&Terms>, pedestal: f64, order: &Order) {
        let half = whole.filter(|(whole, _)| whole.has_lines).map(|(whole, is_right)| (&whole.terms, is_right));
        self.has_lines = half.is_some() || values.is_some();
        if self.has_lines {
            backend::run(&mut Combine { order, half, values, to: &mut self.terms });
            if pedestal != 0.0 {
                self.terms.0[0] -= pedestal;
            }
        }
    }

    /// Adds its values at `points`, which lie in `cell`.
    #[inline(always)]
    pub fn add_to(&self, window: &mut Window, points: Range<usize>, cell: Cell, order: &Order) {
        if self.has_lines {
            backend::run(Values { terms: &self.terms.0[..order.terms()], window, points, cell });
        }
    }
}

struct Combine<'a> {
    order: &'a Order,
    half: Option<(&'a Terms, bool)>,
    values: Option<&'a Terms>,
    to: &'a mut Terms,
}

impl Job<f64> for &mut Combine<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector<Element = f64>>(self, token: V::Token) {
        V::enable(
            token,
            #[inline(always)]
            move |vector| self.order.combine(vector, self.half, self.values, self.to),
        );
    }
}

struct Values<'a, 'b> {
    terms: &'a [f64],
    window: &'a mut Window<'b>,
    points: Range<usize>,
    cell: Cell,
}

impl Job<f64> for Values<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector<Element = f64>>(self, token: V::Token) {
        Pair::<V>::enable(
            token,
            #[inline(always)]
            move |pair| {
                let Self { terms, window, points, cell } = self;
                if terms.len() == USUAL_TERMS {
                    add(pair, &terms[..USUAL_TERMS], cell, window, points);
                } else {
                    add(pair, terms, cell, window, points);
                }
            },
        );
    }
}

#[inline(always)]
fn add<V: Vector<Element = f64>>(vector: V, terms: &[f64], cell: Cell, window: &mut Window, mut points: Range<usize>) {
    // Both products are exact, since the width is a power of two.
    let (scale, pair) = (2.0 / cell.width, Pair(vector, vector));
    let (len, mut from, start) = (2 * V::LEN, points.start, -cell.middle() * scale);
    macro_rules! value {
        ($grid:expr) => {
            Order::value(terms, $grid.mul_add($grid.splat(scale), $grid.splat(start)))
        };
    }
    if points.len() >= len {
        let sums = window.sums[points.clone()].chunks_exact_mut(len);
        for (grid, sums) in window.grid[points.clone()].chunks_exact(len).zip(sums) {
            (pair.load(sums) + value!(pair.load(grid))).store(sums);
        }
        points.start = points.end - points.len() % len;
        from = points.start;
    } else {
        // Successive calls then load just what the last one stored, which need not wait for the cache.
        from -= from % (V::LEN / 2);
    }
    window.update(
        vector,
        points,
        from,
        #[inline(always)]
        |grid, sums| sums + value!(grid),
    );
}
