//! The outer polynomial: how some lines look from far away. It is the expansion that a far multipole holds.
//!
//! Let δ be the offset from the middle of the lines, D a distance that is well outside them, and s = D/δ. If the lines
//! have the tail A/δ, their sum is f = s·(A/D + s·g(s)). Here g is smooth on −1 ≤ s ≤ 1, and for a line without mixing
//! it has no zero. So the whole axis beyond ±D can be treated as one more cell, with g fitted at its Chebyshev nodes.

use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::{Lanes, Vector};

#[derive(Clone, Copy)]
pub struct Outer<'a> {
    /// D.
    pub distance: f64,
    /// A/D.
    pub slope: f64,
    /// The coefficients of g, in powers of s.
    pub terms: &'a [f64],
}

impl Outer<'_> {
    /// The offsets at which [`Outer::fit`] needs the sum.
    pub fn offsets(order: &Order, distance: f64) -> Terms {
        Terms(order.over_nodes.0.map(|over_node| distance * over_node))
    }

    /// The coefficients of g, from the `values` of the sum at the [offsets](Outer::offsets).
    #[inline(always)]
    pub fn fit<V: Vector<Element = f64>>(vector: V, order: &Order, slope: f64, mut values: Terms) -> Terms {
        for (values, over_s) in
            values.0[..order.len].chunks_exact_mut(V::LEN).zip(order.over_nodes.0.chunks_exact(V::LEN))
        {
            let over_s = vector.load(over_s);
            (vector.load(values).mul_add(over_s, vector.splat(-slope)) * over_s).store(values);
        }
        let mut terms = Terms::default();
        order.fit(vector, &values.0, &mut terms);
        terms
    }

    /// The sum at the offset `delta`, which must be at least D in size.
    #[inline(always)]
    pub fn at<L: Lanes<Element = f64>>(&self, delta: L) -> L {
        let s = delta.splat(self.distance) / delta;
        Order::value(self.terms, s).mul_add(s, s.splat(self.slope)) * s
    }
}
