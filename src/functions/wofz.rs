//! w to full precision, over the whole plane and in both formats.

use super::copies::Copies;
use super::w::{W, is_phase_lost};
use crate::engine::full_precision::{self, point};
use crate::engine::layout::{ComplexOutputs, Inputs, Interleaved};
use crate::engine::{self, Formula, OnOverflow};
use crate::lanes::{Element, Sink, traps, vectorised::with_fma};

/// A format that has the scalar call.
pub trait Wofz: Element {
    /// Writes V and L. A C function cannot unwind, so the C interface can jump to this one in place of calling it.
    extern "C" fn wofz(x: Self, y: Self, out: &mut [Self; 2]);
}

/// The routine for the backend in use. It starts out as one that chooses, and then calls its choice.
static DOUBLE: Copies<unsafe extern "C" fn(f64, f64, &mut [f64; 2]), 1> = {
    extern "C" fn fill_and_call(x: f64, y: f64, out: &mut [f64; 2]) {
        DOUBLE.fill([fused], unfused);
        f64::wofz(x, y, out);
    }
    // SAFETY: it has the type of the table's routines.
    unsafe { Copies::leading_to(fill_and_call as *mut ()) }
};

impl Wofz for f64 {
    #[inline(always)]
    extern "C" fn wofz(x: f64, y: f64, out: &mut [f64; 2]) {
        // SAFETY: the table holds only a routine that this processor can run.
        unsafe { DOUBLE.get(0)(x, y, out) }
    }
}

impl Wofz for f32 {
    /// The double-precision result, rounded.
    extern "C" fn wofz(x: f32, y: f32, out: &mut [f32; 2]) {
        // Above y = −8 every result fits.
        let quiet = x.is_finite() && y.is_finite() && (y.is_sign_positive() || y.is_below(8.0));
        traps::masked_unless(quiet, || {
            let (x, y, mut wide) = (f64::from(x), f64::from(y), [f64::NAN; 2]);
            if !(y < 0.0 && is_phase_lost(x, y, f32::MAX.into())) {
                f64::wofz(x, y, &mut wide);
            }
            *out = wide.map(|part| part as f32);
        });
    }
}

with_fma! {
    unsafe extern "C" fn fused(x: f64, y: f64, out: &mut [f64; 2]) {
        // SAFETY: the caller's promise.
        match unsafe { point::in_hardware::<true>(x, y) } {
            Some(w) => *out = w,
            None => exotic(x, y, out),
        }
    }
}

#[inline(never)]
extern "C" fn unfused(x: f64, y: f64, out: &mut [f64; 2]) {
    // SAFETY: this needs no FMA.
    match unsafe { point::in_hardware::<false>(x, y) } {
        Some(w) => *out = w,
        None => exotic(x, y, out),
    }
}

#[cold]
#[inline(never)]
extern "C" fn exotic(x: f64, y: f64, out: &mut [f64; 2]) {
    *out = traps::masked(|| W.special([x, y], f64::MAX).unwrap_or_else(|| point::in_extended(x, y)));
}

/// w at each z, with the bits of the scalar call.
pub fn map<T: Wofz>(z: Interleaved<T>, value: Sink<T>, report: OnOverflow) {
    let out = ComplexOutputs { value, dvdx: None.into(), dvdy: None.into() };
    let at = |[x, y]: [T; 2]| {
        let mut w = [x; 2];
        T::wofz(x, y, &mut w);
        w
    };
    if engine::goes_by_scalar_calls(z.len(), <W as Formula<2, 2>>::FEW) {
        return engine::point_by_point(W, at, z, out, report);
    }
    full_precision::map(z, value, &mut |index, z| engine::write_point(W, z, at(z), out, index, report));
}
