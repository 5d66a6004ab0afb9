//! Hartmann–Tran lines in the boxes. `docs/line-sum.md` says where they are smooth, and why.

use super::cell::Cell;
use super::shape::{Accuracy, AtNodes, AtPoints, Bounds, DAMPING_IN_WIDTHS, Shape, least_width};
use super::{Line, voigt};
use crate::functions::collisions::Collisions;
use crate::functions::hartmann_tran::{self, Given, Parameters, Scaled};
use crate::kernels::{chebyshev::Order, hartmann_tran::Tiers};
use crate::lanes::backend::{self, Job};
use crate::lanes::{Complex, Extended, Lanes, Mask, Pair, Vector, greater, lesser, load_up_to, store_up_to};

#[derive(Clone)]
pub struct Collisional {
    center: f64,
    strength: f64,
    mixing: f64,
    shift: f64,
    scaled: Scaled,
    /// The line is smooth on any box up to this width, since it is a positive mixture of broad Lorentzians.
    broad: f64,
    /// How far from the shifted centre the Gaussian matters.
    doppler_reach: f64,
    /// The singularities lie this far to either side of the shifted centre, and further by the lesser of
    /// `tail` and `slope` times their depth.
    spread: f64,
    tail: f64,
    slope: f64,
    /// How many widths away a box must be.
    separation: f64,
}

impl Collisional {
    /// `None` if the boxes cannot take the line.
    pub fn new(line: &Line, collisions: &Collisions, accuracy: &Accuracy) -> Option<Self> {
        let Line { center, strength, doppler_hwhm: doppler, lorentz_hwhm: lorentz, mixing } = *line;
        let Collisions { shift, gamma2, delta2, nu_re, nu_im, eta } = *collisions;
        if !voigt::is_ordinary(line) || collisions.fields().iter().any(|field| field.abs() > 1e18) {
            return None;
        }
        let scaled = Parameters { doppler, lorentz, collisions: *collisions }.scaled(accuracy.collisional)?;
        let faded = scaled.model.faded;

        let coupling = eta * (1.5 * (gamma2 * gamma2 + delta2 * delta2)).sqrt();
        let (sum, difference) = (eta * lorentz + nu_re, eta * lorentz - nu_re);
        // The lesser eigenvalue of [[ηΓ₀, coupling/2], [coupling/2, Re ν]], in the form that does not cancel.
        let root = (difference * difference + coupling * coupling).sqrt();
        let least =
            (4.0 * eta * lorentz * nu_re - coupling * coupling) / greater(2.0 * (sum + root), f64::MIN_POSITIVE);
        // As for a Voigt line, a large multiple of the error in Im I would show beside Re I.
        let damping = if mixing.abs() <= 1.0 { (1.0 - eta) * (lorentz - 1.5 * gamma2) + least } else { 0.0 };
        Some(Self {
            center,
            strength,
            mixing,
            shift,
            scaled,
            broad: damping / (DAMPING_IN_WIDTHS * accuracy.nearer.sqrt()),
            doppler_reach: scaled.model.d / scaled.scale * faded.sqrt(),
            spread: 1.5 * delta2.abs() + nu_im.abs() + eta * shift.abs() + coupling,
            tail: faded * delta2.abs(),
            slope: lesser(delta2.abs() / gamma2, f64::MAX),
            // With little damping the wing falls off faster than 1/δ², and is harder to interpolate.
            separation: match (delta2.abs() > lorentz, nu_re > 4.0 * lorentz) {
                (true, _) => 4.0,
                (_, true) => 2.0,
                _ => accuracy.nearer,
            },
        })
    }

    #[inline(always)]
    fn core_width(&self, cutoff: f64) -> f64 {
        let radius = self.doppler_reach + self.spread + if self.slope > 1.0 { self.tail } else { 0.0 };
        // Where a few broad boxes cover the core, they are quicker than its points.
        let width = if self.broad >= radius / 2.0 { lesser(self.broad, cutoff) / 4.0 } else { radius };
        greater(width, least_width(self.center.abs() + self.shift.abs()))
    }

    /// The line at `offset` from its centre. A Gaussian tail below 1e-300 of the peak may be lost.
    #[inline(always)]
    fn value<V: Vector<Element = f64>>(&self, offset: V, tiers: Tiers) -> V {
        let Scaled { model, scale } = &self.scaled;
        let (Complex { re, im }, _) = hartmann_tran::in_lanes(model, offset * offset.splat(*scale), 1.0, tiers);
        im.mul_add(im.splat(self.mixing), re) * im.splat(self.strength * scale)
    }
}

impl Shape for Collisional {
    #[inline(always)]
    fn center(&self) -> f64 {
        self.center
    }

    #[inline(always)]
    fn order(accuracy: &Accuracy) -> &'static Order {
        accuracy.collisional_order
    }

    #[inline(always)]
    fn is_smooth(&self, cell: Cell, _: &Accuracy) -> bool {
        let (low, away) = ((cell.low - self.center) - self.shift, self.separation * cell.width);
        let margin = self.spread + lesser(self.tail, self.slope * (1.5 * greater(away, cell.width)));
        let distance = greater(low, (self.center - cell.high()) + self.shift);
        (self.broad >= cell.width) | (distance >= margin + greater(away, self.doppler_reach))
    }

    #[inline(always)]
    fn is_core(&self, width: f64, cutoff: f64, _: &Accuracy) -> bool {
        width <= self.core_width(cutoff)
    }

    fn pedestal(&self, cutoff: f64, accuracy: &Accuracy) -> f64 {
        if cutoff.is_infinite() {
            return 0.0;
        }
        // A shifted line can be far higher at an end than inside, so its pedestal gets every digit.
        let tiers = hartmann_tran::tiers(13);
        let end = |offset: f64| match hartmann_tran::on_one_lane(Given::Scaled(&self.scaled), offset, tiers) {
            Some([re, im]) => self.strength * (re + self.mixing * im),
            None => self.extended(offset.into(), accuracy).to_f64(),
        };
        (end(-cutoff) + end(cutoff)) / 2.0
    }

    fn extended(&self, offset: Extended, accuracy: &Accuracy) -> Extended {
        let (model, scale) = (self.scaled.model.map(Extended::from), Extended::from(self.scaled.scale));
        let Complex { re, im } = hartmann_tran::in_extended(&model, offset * scale, accuracy.collisional);
        im.mul_add(self.mixing.into(), re) * scale * self.strength.into()
    }

    fn bounds(lines: &[Self], _: &Accuracy) -> Bounds {
        let widest = |line: &Self| line.core_width(f64::INFINITY).max(line.broad).max(line.shift.abs());
        Bounds { radius2: f64::INFINITY, relative2: f64::INFINITY, widest: lines.iter().map(widest).fold(0.0, greater) }
    }

    #[inline(never)]
    fn add_at_nodes(work: &mut AtNodes<Self>) {
        backend::run(work);
    }

    fn add_at_points(work: AtPoints<Self>) {
        backend::run(work);
    }
}

impl Job<f64> for &mut AtNodes<'_, Collisional> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector<Element = f64>>(self, token: V::Token) {
        let AtNodes { lines, runs, cell, accuracy, .. } = *self;
        Pair::<V>::enable(
            token,
            #[inline(always)]
            |vector| {
                let len = accuracy.collisional_order.terms();
                for at in (0..len).step_by(2 * V::LEN) {
                    let (lanes, mut trail) = (at..len.min(at + 2 * V::LEN), self.trail.iter_mut());
                    let nodes = load_up_to(vector, &accuracy.collisional_order.nodes.0[lanes.clone()]);
                    let mut sums = load_up_to(vector, &self.values.0[lanes.clone()]);
                    for run in runs {
                        for line in &lines[run.clone()] {
                            let offset =
                                nodes.mul_add(nodes.splat(cell.width / 2.0), nodes.splat(cell.middle() - line.center));
                            sums = sums + line.value(offset, accuracy.collisional);
                            if let Some(values) = trail.next() {
                                store_up_to(sums, &mut values.0[lanes.clone()]);
                            }
                        }
                    }
                    store_up_to(sums, &mut self.values.0[lanes]);
                }
            },
        );
    }
}

impl Job<f64> for AtPoints<'_, '_, Collisional> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector<Element = f64>>(self, token: V::Token) {
        let Self { list, lines, sum, window, points } = self;
        let tiers = sum.accuracy.collisional;
        Pair::<V>::enable(
            token,
            #[inline(always)]
            |vector| {
                window.update(
                    vector,
                    points.clone(),
                    points.start,
                    #[inline(always)]
                    |grid, mut sums| {
                        for &index in if sum.is_stopped() { &[] } else { lines } {
                            let offset = grid - grid.splat(list.lines[index].center);
                            let inside = !offset.splat(list.cutoff(index)).lt(offset.abs());
                            if inside.any() {
                                let term = list.lines[index].value(offset, tiers) - sums.splat(list.pedestal(index));
                                sums = Lanes::select(inside, sums + term, sums);
                            }
                        }
                        sums
                    },
                );
            },
        );
    }
}
