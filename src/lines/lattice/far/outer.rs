//! Some lines as they are seen from afar: one polynomial in s = D/δ, for all |δ| ≥ D.
//!
//! Lines with the tail A/δ sum to f = s·(A/D + s·g(s)), where g is smooth on −1 ≤ s ≤ 1 and has no zero for a line
//! without mixing. So the whole axis beyond D is one more cell, and g is fitted at its nodes like any other function.

use crate::kernels::chebyshev::{Order, Terms};
use crate::lanes::{Lanes, Vector};

#[derive(Clone, Copy)]
pub struct Outer<'a> {
    /// D and A/D.
    pub distance: f64,
    pub slope: f64,
    pub terms: &'a [f64],
}

impl Outer<'_> {
    /// The offsets at which [`Outer::fit`] needs the sum.
    pub fn offsets(order: &Order, distance: f64) -> Terms {
        Terms(order.over_nodes.0.map(|over_node| distance * over_node))
    }

    /// The terms of g.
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

    #[inline(always)]
    pub fn at<L: Lanes<Element = f64>>(&self, delta: L) -> L {
        let s = delta.splat(self.distance) / delta;
        Order::value(self.terms, s).mul_add(s, s.splat(self.slope)) * s
    }
}
