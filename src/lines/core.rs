//! The core of a Voigt line, point by point.

use std::ops::Range;

use super::Line;
use super::shape::AtPoints;
use super::window::Window;
use crate::engine::regions;
use crate::functions::profile;
use crate::kernels::near_axis::{GREATEST_Y, NearAxis};
use crate::kernels::tables::tiers::INTERIOR_CLEAR_HEIGHT;
use crate::kernels::{FRAC_1_SQRT_PI, series, tier::Tier};
use crate::lanes::backend::Job;
use crate::lanes::{Lanes, Mask, Pair, Scalar, Vector};

impl Job<f64> for AtPoints<'_, '_, Line> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector<Element = f64>>(self, token: V::Token) {
        Pair::<V>::outline(
            token,
            #[inline(always)]
            move |vector| {
                let Self { list, lines, sum, window, points } = self;
                for &index in lines.iter().take_while(|_| !sum.is_stopped()) {
                    let (line, cutoff) = (&list.lines[index], list.cutoff(index));
                    let reached = window.part(points.clone()).within(line.center, line.center, cutoff);
                    let reached = points.start + reached.start..points.start + reached.end;
                    add(vector, line, list.pedestal(index), sum.accuracy.tier, window, reached);
                }
            },
        );
    }
}

#[inline(always)]
fn add<V: Vector<Element = f64>>(
    vector: V,
    line: &Line,
    pedestal: f64,
    tier: &Tier<f64>,
    window: &mut Window,
    points: Range<usize>,
) {
    let scale = profile::scale(Scalar::<f64, false>(line.doppler_hwhm), Scalar(line.lorentz_hwhm)).0;
    let (y, height, from) = (scale * line.lorentz_hwhm, line.strength * scale * FRAC_1_SQRT_PI, points.start);
    // The only exotic lanes of a core have a tiny x, and lose nothing that the sum could show.
    macro_rules! add {
        ($vector:expr, |$x:ident| $shape:expr) => {
            window.update(
                $vector,
                points,
                from,
                #[inline(always)]
                |grid, sums| {
                    let $x = (grid - grid.splat(line.center)) * grid.splat(scale);
                    sums + Lanes::mul_add($shape, grid.splat(height), grid.splat(-pedestal))
                },
            )
        };
    }
    if line.mixing != 0.0 {
        add!(vector, |x| {
            let [v, l] = regions::evaluate_apart(x, x.splat(y), tier);
            l.mul_add(l.splat(line.mixing), v)
        });
    } else if INTERIOR_CLEAR_HEIGHT < y && y <= GREATEST_Y {
        // Lower down, the Gaussian matters beyond the interior border too.
        let near_axis = NearAxis::new(y, tier);
        add!(vector, |x| {
            let (inside, mut v) = ((x * x).lt(x.splat(tier.interior_border)), x);
            if inside.any() {
                v = near_axis.v(x * x, tier);
            }
            if (!inside).any() {
                v = Lanes::select(inside, v, series::with_terms::<_, 1>(x, x.splat(y), tier.near_terms, tier)[0]);
            }
            v
        });
    } else {
        add!(vector, |x| regions::evaluate_apart::<V, 1>(x, x.splat(y), tier)[0]);
    }
}
