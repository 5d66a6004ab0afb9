//! The profile at a point and over an array, and its half width.
//!
//! All compute in double precision: in single, rounding x alone would use up the bound.

use std::f64::consts::LN_2;

use super::profile::{Profile, SQRT_LN_2};
use super::{scalar_w, w::W};
use crate::engine::array::{self, OnOverflow};
use crate::engine::arrays::{Main, Row};
use crate::engine::{Formula, point};
use crate::kernels::tier::Tiered;
use crate::lanes::{Scalar, traps};

/// Re (zw)′ cancels by a factor of up to 100 inside the interior border.
const EXTRA_DIGITS_FOR_GRADIENT: usize = 2;

/// The profile at (offset, Doppler width, Lorentz width), and with `N` = 4 its gradient.
pub fn at<T: Tiered, const N: usize>(arguments: [T; 3], digits: usize) -> [T; N] {
    let has_width = !(arguments[1].is_below(1e-15) && arguments[2].is_below(1e-15));
    let signs = arguments[1].head() | arguments[2].head();
    let quiet = has_width && signs >= 0 && arguments.iter().all(|argument| argument.is_below(1e25));
    traps::masked_unless(quiet, || {
        let [offset, doppler, lorentz] = arguments.map(T::to_f64);
        let (formula, lorentz) = Profile::new(doppler, lorentz);
        if N == 1
            && quiet
            && let Some(value) = through_scalar_w(formula, offset, lorentz, digits)
        {
            return [T::from_f64(value); N];
        }
        let digits = digits + if N == 4 { EXTRA_DIGITS_FOR_GRADIENT } else { 0 };
        point::evaluate(formula, offset, lorentz, digits).map(T::from_f64)
    })
}

/// The plain profile from the scalar call to w, which is several times faster than a general formula.
#[inline(always)]
fn through_scalar_w(formula: Profile, offset: f64, lorentz: f64, digits: usize) -> Option<f64> {
    let (offset, lorentz) = (Scalar::<f64, false>(offset), Scalar(lorentz));
    if Formula::<1>::is_exotic(formula, offset, lorentz) == Some(true) {
        return None;
    }
    let ((x, y), mut w) = (Formula::<1>::argument(formula, offset, lorentz), [0.0; 2]);
    scalar_w::DOUBLE.call(x.0, y.0, digits as u32, &mut w);
    Some(formula.finish(offset, lorentz, [Scalar(w[0])], f64::tier(digits))[0].0)
}

pub fn map_double(main: Main<f64>, widths: [f64; 2], digits: usize, rest: Option<&mut [f64]>, on_overflow: OnOverflow) {
    let (formula, im) = traps::masked(|| Profile::new(widths[0], widths[1]));
    let row = &mut Row { main, im, rest };
    match row.rest {
        None => array::map::<_, _, _, 1>(formula, digits, row, on_overflow),
        Some(_) => array::map::<_, _, _, 4>(formula, digits + EXTRA_DIGITS_FOR_GRADIENT, row, on_overflow),
    }
}

pub fn map_single(
    mut main: Main<f32>,
    widths: [f32; 2],
    digits: usize,
    mut rest: Option<&mut [f32]>,
    on_overflow: OnOverflow,
) {
    const CHUNK: usize = 64;
    let (len, mut values, mut slopes) = (main.input().len(), [0.0; CHUNK], [0.0; 3 * CHUNK]);
    traps::masked(|| {
        for start in (0..len).step_by(CHUNK) {
            let values = &mut values[..CHUNK.min(len - start)];
            let slopes = &mut slopes[..3 * values.len()];
            values.iter_mut().zip(&main.input()[start..]).for_each(|(wide, &offset)| *wide = offset.into());
            let wanted = rest.is_some().then_some(&mut *slopes);
            map_double(Main::InPlace(values), widths.map(f64::from), digits, wanted, &mut |_| ());
            for (index, (&value, slopes)) in (start..).zip(values.iter().zip(slopes.chunks(3))) {
                let mut overflowed = false;
                let mut narrow = |to: &mut f32, wide: f64| {
                    *to = wide as f32;
                    overflowed |= to.is_infinite();
                };
                main.output().into_iter().for_each(|output| narrow(&mut output[index], value));
                if let Some(rest) = rest.as_deref_mut() {
                    rest[3 * index..].iter_mut().zip(slopes).for_each(|(to, &slope)| narrow(to, slope));
                }
                if overflowed {
                    on_overflow(index);
                }
            }
        }
    });
}

/// The offset at which the profile has half its peak.
pub fn hwhm<T: Tiered>(doppler: T, lorentz: T) -> T {
    traps::masked(|| T::from_f64(solve_for_hwhm(doppler.to_f64(), lorentz.to_f64())))
}

/// Newton's method on V(x, y) = V(0, y)/2.
fn solve_for_hwhm(doppler: f64, lorentz: f64) -> f64 {
    const DIGITS: usize = 15;
    if !(doppler >= 0.0 && lorentz >= 0.0) {
        return f64::NAN;
    }
    let y = SQRT_LN_2 * (lorentz / doppler);
    // Outside this range the narrower width changes no digit.
    if !(1e-17..1e9).contains(&y) {
        return doppler.max(lorentz);
    }
    let [peak] = point::evaluate(W, 0.0, y, DIGITS);
    // Olivero and Longbothum's estimate (JQSRT 17, 233, 1977) is good to 2e-4, so three steps suffice.
    let mut x = 0.5346 * y + (0.2166 * y * y + LN_2).sqrt();
    for _ in 0..3 {
        let [v, _, dvdx, _] = point::evaluate(W, x, y, DIGITS);
        x -= (v - peak / 2.0) / dvdx;
    }
    x / SQRT_LN_2 * doppler
}
