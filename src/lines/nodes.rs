//! The sum of lines at the nodes of one box.

use std::ops::Range;

use super::cell::Cell;
use super::list::List;
use super::polynomial::Polynomial;
use super::shape::{Accuracy, AtNodes, Shape};
use crate::kernels::chebyshev::Terms;

/// Lines wait here as runs, so that the vector code gets many at once.
pub struct Nodes<'a, S: Shape> {
    list: &'a List<'a, S>,
    accuracy: &'a Accuracy,
    cell: Cell,
    /// It is never filled beyond its capacity, which must not be zero.
    waiting: &'a mut Vec<Range<usize>>,
    values: Terms,
    pedestal: f64,
}

impl<'a, S: Shape> Nodes<'a, S> {
    #[inline(always)]
    pub fn new(list: &'a List<S>, accuracy: &'a Accuracy, cell: Cell, waiting: &'a mut Vec<Range<usize>>) -> Self {
        waiting.clear();
        Self { list, accuracy, cell, waiting, values: Terms::default(), pedestal: 0.0 }
    }

    /// Adds a run of lines that are smooth on the box.
    #[inline(always)]
    pub fn add(&mut self, lines: Range<usize>) {
        match self.waiting.last_mut() {
            Some(last) if last.end == lines.start => last.end = lines.end,
            _ => {
                if self.waiting.len() == self.waiting.capacity() {
                    self.evaluate();
                }
                self.waiting.push(lines);
            }
        }
    }

    #[inline(always)]
    fn evaluate(&mut self) {
        let Self { list, accuracy, cell, .. } = *self;
        S::add_at_nodes(&mut AtNodes {
            lines: &list.lines,
            groups: &list.groups,
            runs: self.waiting,
            cell,
            accuracy,
            values: &mut self.values,
            trail: &mut [],
        });
        if list.has_pedestals() {
            self.waiting.iter().cloned().flatten().for_each(|index| self.pedestal += list.pedestal(index));
        }
        self.waiting.clear();
    }

    /// Makes `polynomial` a half of `whole` plus the lines.
    #[inline(always)]
    pub fn fit(mut self, whole: Option<(&Polynomial, bool)>, polynomial: &mut Polynomial) {
        let has_lines = !self.waiting.is_empty();
        if has_lines {
            self.evaluate();
        }
        polynomial.set(whole, has_lines.then_some(&self.values), self.pedestal, S::order(self.accuracy));
    }
}
