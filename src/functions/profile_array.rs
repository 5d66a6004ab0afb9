//! The Voigt profile over arrays.

use std::mem::MaybeUninit;

use super::profile::{EXTRA_DIGITS_FOR_GRADIENT, Profile};
use super::scalar_profile;
use crate::engine::layout::{Inputs, Parameters, RealOutputs, Row};
use crate::engine::{self, OnOverflow};
use crate::lanes::{Source, traps, uncleared};

/// The profile at each offset, and its gradient if that is wanted.
pub fn map(offsets: Source<f64>, widths: Parameters<f64, 2>, out: RealOutputs<f64>, digits: usize, report: OnOverflow) {
    fn over(inputs: impl Inputs<f64, 3>, out: RealOutputs<f64>, digits: usize, report: OnOverflow) {
        if out.others.is_wanted() {
            let at =
                |[offset, doppler, lorentz]: [f64; 3]| scalar_profile::with_gradient(offset, doppler, lorentz, digits);
            engine::map(Profile, at, inputs, out, digits + EXTRA_DIGITS_FOR_GRADIENT, report);
        } else {
            let at = |[offset, doppler, lorentz]: [f64; 3]| {
                [scalar_profile::DOUBLE.at(offset, doppler, lorentz, digits as u32)]
            };
            engine::map(Profile, at, inputs, out, digits, report);
        }
    }
    match widths {
        Parameters::Shared(widths) => over(Row(offsets, widths), out, digits, report),
        Parameters::Each([doppler, lorentz]) => over([offsets, doppler, lorentz], out, digits, report),
    }
}

/// [`map`] in single precision.
pub fn map_single(
    offsets: Source<f32>,
    widths: Parameters<f32, 2>,
    out: RealOutputs<f32>,
    digits: usize,
    report: OnOverflow,
) {
    // Without a gradient, the buffers take about as long as this many scalar calls.
    const FEW: usize = 12;
    if !engine::goes_by_scalar_calls(offsets.len(), if out.others.is_wanted() { 0 } else { FEW }) {
        return through_doubles(offsets, widths, out, digits, report);
    }
    match widths {
        Parameters::Shared(widths) => by_scalar_calls(Row(offsets, widths), out, digits, report),
        Parameters::Each([doppler, lorentz]) => by_scalar_calls([offsets, doppler, lorentz], out, digits, report),
    }
}

fn by_scalar_calls(inputs: impl Inputs<f32, 3>, out: RealOutputs<f32>, digits: usize, report: OnOverflow) {
    if out.others.is_wanted() {
        let at = |[offset, doppler, lorentz]: [f32; 3]| scalar_profile::with_gradient(offset, doppler, lorentz, digits);
        engine::point_by_point(Profile, at, inputs, out, report);
    } else {
        let at =
            |[offset, doppler, lorentz]: [f32; 3]| [scalar_profile::SINGLE.at(offset, doppler, lorentz, digits as u32)];
        engine::point_by_point(Profile, at, inputs, out, report);
    }
}

/// Widens the arguments a chunk at a time, runs [`map`] on them, and rounds its results.
fn through_doubles(
    offsets: Source<f32>,
    widths: Parameters<f32, 2>,
    out: RealOutputs<f32>,
    digits: usize,
    report: OnOverflow,
) {
    // A point takes three arguments, a value and perhaps three slopes. More room would make this the library's deepest
    // use of the stack.
    const ROOM: usize = 256;
    let (chunk, mut space) =
        (if out.others.is_wanted() { ROOM / 8 } else { ROOM / 4 }, MaybeUninit::<[f64; ROOM]>::uninit());
    // SAFETY: any bytes are floats.
    let (wide, results) = unsafe { uncleared(&mut space) }.split_at_mut(3 * chunk);
    let (values, slopes) = results.split_at_mut(chunk);
    traps::masked(|| {
        for start in (0..offsets.len()).step_by(chunk) {
            let count = chunk.min(offsets.len() - start);
            let (wide_offsets, rest) = wide[..3 * count].split_at_mut(count);
            let (wide_doppler, wide_lorentz) = rest.split_at_mut(count);
            let wide_widths = match widths {
                Parameters::Shared(widths) => Parameters::Shared(widths.map(f64::from)),
                Parameters::Each([doppler, lorentz]) => {
                    Parameters::Each([widened(doppler, start, wide_doppler), widened(lorentz, start, wide_lorentz)])
                }
            };
            let others = out.others.is_wanted().then_some(&mut slopes[..]).into();
            let wide_out = RealOutputs { value: (&mut *values).into(), others };
            map(widened(offsets, start, wide_offsets), wide_widths, wide_out, digits, &mut |_| ());

            for (point, &value) in values[..count].iter().enumerate() {
                let index = start + point;
                out.value.set(index, value as f32);
                let mut overflowed = out.value.is_wanted() && (value as f32).is_infinite();
                if out.others.is_wanted() {
                    for (k, &slope) in slopes[3 * point..][..3].iter().enumerate() {
                        out.others.set(3 * index + k, slope as f32);
                        overflowed |= (slope as f32).is_infinite();
                    }
                }
                if overflowed {
                    report(index);
                }
            }
        }
    });
}

fn widened<'a>(from: Source<f32>, start: usize, buffer: &'a mut [f64]) -> Source<'a, f64> {
    buffer.iter_mut().zip(start..).for_each(|(wide, index)| *wide = from.get(index).into());
    (&*buffer).into()
}
