//! The lines and the points that no box can take. They go one pair at a time, in [`Extended`].

use super::cell::GREATEST_POINT;
use super::list::{List, Lists};
use super::shape::{Accuracy, Shape};
use super::window::Window;
use super::{Line, Sum};
use crate::functions::{collisions::Collisions, hartmann_tran::Parameters};
use crate::lanes::{Complex, Extended, Lanes};

pub struct Extreme {
    pub line: Line,
    pub collisions: Collisions,
    pub cutoff: f64,
}

impl Extreme {
    fn value(&self, offset: Extended, accuracy: &Accuracy) -> Extended {
        let Self { line, collisions, .. } = *self;
        if collisions.are_none() {
            return line.extended(offset, accuracy);
        }
        let parameters = Parameters { doppler: line.doppler_hwhm, lorentz: line.lorentz_hwhm, collisions };
        let Complex { re, im } = parameters.extended(offset, accuracy.collisional);
        im.mul_add(line.mixing.into(), re) * line.strength.into()
    }
}

/// Adds them to `slice`, and returns the first sum that they leave not finite.
pub fn add(sum: &Sum, lists: &Lists, slice: &mut Window) -> Option<usize> {
    let mut overflow = [far_points(sum, &lists.voigt, slice), far_points(sum, &lists.collisional, slice), None];
    for extreme in &lists.extreme {
        let value = |offset| extreme.value(offset, &sum.accuracy);
        let mut pedestal = Extended::from(0.0);
        if lists.subtract_pedestal && extreme.cutoff.is_finite() {
            pedestal = (value(extreme.cutoff.into()) + value((-extreme.cutoff).into())) * 0.5.into();
        }
        let new = add_line(sum, slice, extreme.line.center, extreme.cutoff, |offset| value(offset) - pedestal);
        overflow[2] = overflow[2].into_iter().chain(new).min();
    }
    overflow.into_iter().flatten().min()
}

/// Adds `list` at the points that are in no box.
fn far_points<S: Shape>(sum: &Sum, list: &List<S>, slice: &mut Window) -> Option<usize> {
    let boxed = slice.within(0.0, 0.0, GREATEST_POINT);
    let sides = [0..boxed.start, boxed.end..slice.grid.len()].into_iter().filter(|side| !side.is_empty());
    let pairs = sides.flat_map(|side| list.lines.iter().enumerate().map(move |line| (side.clone(), line)));
    let overflows = pairs.filter_map(|(side, (index, line))| {
        let term = |offset| line.extended(offset, &sum.accuracy) - list.pedestal(index).into();
        add_line(sum, &mut slice.part(side), line.center(), list.cutoff(index), term)
    });
    overflows.min()
}

fn add_line(
    sum: &Sum,
    window: &mut Window,
    center: f64,
    cutoff: f64,
    term: impl Fn(Extended) -> Extended,
) -> Option<usize> {
    let reached = window.part(window.within(center, center, cutoff));
    for (&point, total) in reached.grid.iter().zip(&mut *reached.sums).take_while(|_| !sum.is_stopped()) {
        // Only a grid that was wrongly vouched for has a point that is not finite.
        if point.is_finite() {
            *total += term(Extended::from(point) - center.into()).to_f64();
        }
    }
    reached.first_overflow()
}
