//! Vectors of four lanes that hold the parts of one point.

use crate::lanes::Vector;

/// Loading these again in another order makes a shuffle, which the optimiser does in registers.
#[inline(always)]
pub fn numbers<V: Vector<Element = f64>>(four: V) -> [f64; 4] {
    let mut numbers = [0.0; 4];
    four.store(&mut numbers);
    numbers
}
