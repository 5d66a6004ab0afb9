//! The pass `add_points`: one line, evaluated at each of some points with no interpolation. The multipole literature
//! calls this P2P, for particle to particle.

use std::ops::Range;

use super::accuracy::Accuracy;
use super::input::{Input, factors::Factor, factors::piece_at};
use super::kinds::Kind;
use super::units::Units;
use super::window::Window;
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Extended, Scalar, Vector};

/// The greatest offset, in the units of a line or a cohort, whose powers still fit in doubles. A point that is further
/// from a centre is called remote, and takes extended numbers.
pub const GREATEST_OFFSET: f64 = (1u64 << 48) as f64;

/// A line in its units, with its place on the axis and all else that is needed to add it.
pub struct Located<'a, K> {
    pub line: K,
    pub center: f64,
    pub pedestal: f64,
    pub units: Units,
    pub input: &'a Input<'a>,
    pub accuracy: &'a Accuracy,
}

/// Adds the line times its χ, less its pedestal. The `points` must be inside its cutoff.
pub fn add_points<K: Kind>(located: &Located<K>, window: &mut Window, points: Range<usize>) {
    if !points.is_empty() {
        vectorised!(Wide, |vector| add_pieces(vector, located, window, points));
    }
}

/// Takes the points one piece of χ at a time, so that each loop has one formula for χ.
#[inline(always)]
fn add_pieces<K: Kind, V: Vector<Element = f64>>(
    vector: V,
    located: &Located<K>,
    window: &mut Window,
    mut points: Range<usize>,
) {
    let &Located { center, pedestal, units, input, accuracy, .. } = located;
    while !points.is_empty() {
        let piece = piece_at(input.options.wing, window.grid[points.start] - center);
        let end = if piece.to == f64::INFINITY {
            points.end
        } else {
            window.first_beyond(points.start + 1..points.end, center, piece.to)
        };
        let line = located.line.weighted(1.0, piece.factor.tilt / units.length);
        let (profile, is_plain) = (line.profile(accuracy), piece.factor == Factor::ONE);
        window.update(
            vector,
            points.start..end,
            #[inline(always)]
            |_, grid, sums| {
                let delta = grid - grid.splat(center);
                let mut term = profile(delta * grid.splat(units.length));
                if !is_plain {
                    term = term * piece.factor.at(delta);
                }
                (term - grid.splat(pedestal)).mul_add(grid.splat(units.value), sums)
            },
        );
        points.start = end;
    }
}

/// The pedestal of line `index`: the constant that is subtracted from it inside its cutoff. `line` is that line in
/// `units`, and the result is in those units too.
#[inline(always)]
pub fn pedestal<K: Kind>(input: &Input, index: usize, line: &K, units: Units) -> f64 {
    let (cutoff, wing) = (input.cutoff(index), input.options.wing);
    if !input.options.subtract_pedestal || cutoff.is_infinite() {
        0.0
    } else if cutoff * units.length > GREATEST_OFFSET {
        (extended_pedestal::<K>(input, index) / units.value.into()).to_f64()
    } else if wing.is_empty() {
        line.pedestal(cutoff * units.length)
    } else {
        line.pedestal(cutoff * units.length) * piece_at(wing, cutoff).factor.at(Scalar::<f64, false>(cutoff)).0
    }
}

#[cold]
fn extended_pedestal<K: Kind>(input: &Input, index: usize) -> Extended {
    let cutoff = input.cutoff(index);
    if !input.options.subtract_pedestal || cutoff.is_infinite() {
        return 0.0.into();
    }
    let [below, above] = [-cutoff, cutoff].map(|end| K::extended(input, index, end.into(), None, 15));
    (below + above) * piece_at(input.options.wing, cutoff).factor.extended(cutoff.into()) * 0.5.into()
}

/// Does the work of [`add_points`] for any line at any points, slowly, in extended numbers. It skips those of `points`
/// that are outside the cutoff.
#[cold]
pub fn add_extended<K: Kind>(
    input: &Input,
    index: usize,
    accuracy: &Accuracy,
    window: &mut Window,
    points: Range<usize>,
) {
    let (center, pedestal) = (input.lines[index].center, extended_pedestal::<K>(input, index));
    // A point can be infinite or NaN only if the caller set `grid_is_checked` for a bad grid.
    let points = window.within(points, [center; 2], input.cutoff(index)).filter(|&j| window.grid[j].is_finite());
    for j in points.take_while(|_| !input.is_stopped()) {
        let factor = piece_at(input.options.wing, window.grid[j] - center).factor;
        let delta = Extended::from(window.grid[j]) - center.into();
        let term = K::extended(input, index, delta, Some(factor.tilt), accuracy.digits) * factor.extended(delta);
        window.sums[j] += (term - pedestal).to_f64();
    }
}
