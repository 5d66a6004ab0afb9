//! From C's arguments to Rust's, and from outcomes to statuses.

use std::hint::cold_path;
use std::slice;

use libc::{c_int, size_t};

use super::{FADDEYEVA_INVALID, FADDEYEVA_OK, FADDEYEVA_OVERFLOW, FADDEYEVA_SDGTS_LOWERED, FADDEYEVA_SDGTS_RAISED};
use crate::api::general::{self, ComplexOutputs, Element, OnOverflow, Sink, Source};
use crate::{Complex, Digits, Function, Real};

/// The header defines these two for each language.
pub type ComplexD = Complex<f64>;
pub type ComplexS = Complex<f32>;

/// The digits to use, and the status that says whether they are the ones asked for.
#[inline(always)]
pub fn digits<T: Real>(sdgts: c_int) -> (Digits<T>, c_int) {
    let digits = Digits::clamped(sdgts.max(0).unsigned_abs());
    let status = match sdgts.cmp(&(digits.get() as c_int)) {
        std::cmp::Ordering::Less => FADDEYEVA_SDGTS_RAISED,
        std::cmp::Ordering::Equal => FADDEYEVA_OK,
        std::cmp::Ordering::Greater => FADDEYEVA_SDGTS_LOWERED,
    };
    (digits, status)
}

/// The digits to use, for a call that has no status.
#[inline(always)]
pub fn scalar_digits<T: Real>(sdgts: c_int) -> Digits<T> {
    Digits::new(sdgts.cast_unsigned()).unwrap_or_else(|_| {
        cold_path();
        digits(sdgts).0
    })
}

/// `status`, for a call that lowers the digits to `most`.
pub fn lowered_status(sdgts: c_int, most: u32, status: c_int) -> c_int {
    if status == FADDEYEVA_OK && sdgts > most.cast_signed() { FADDEYEVA_SDGTS_LOWERED } else { status }
}

/// The status of a scalar call, from its outcome and the status of its digits.
pub fn overriding(outcome: c_int, status: c_int) -> c_int {
    // So an outcome can go straight to the caller where the digits are the ones asked for.
    const { assert!(general::FITS == FADDEYEVA_OK && general::OVERFLOWED == FADDEYEVA_OVERFLOW) };
    if outcome == general::FITS { status } else { outcome }
}

/// Writes `value` unless `to` is null.
#[inline(always)]
pub unsafe fn write<T>(to: *mut T, value: T) {
    if !to.is_null() {
        // SAFETY: the caller passes null or room for one value.
        unsafe { to.write(value) }
    }
}

fn can_be_an_array<T>(start: *const T, n: size_t) -> bool {
    n == 0 || (!start.is_null() && start.is_aligned() && n <= isize::MAX.unsigned_abs() / size_of::<T>())
}

/// Whether two arrays of `n` elements share any.
pub fn overlap<T>(a: *const T, b: *const T, n: size_t) -> bool {
    a.addr().abs_diff(b.addr()) < n.saturating_mul(size_of::<T>())
}

/// `n` elements, or `None` if there can be no such array.
pub unsafe fn input<'a, T>(from: *const T, n: size_t) -> Option<&'a [T]> {
    // SAFETY: the caller passes n elements, which nothing writes while we read them.
    can_be_an_array(from, n).then(|| if n == 0 { &[] } else { unsafe { slice::from_raw_parts(from, n) } })
}

/// `n` elements, or `None` for an output that is skipped.
pub unsafe fn output<'a, T>(to: *mut T, n: size_t) -> Option<&'a mut [T]> {
    // SAFETY: the caller passes null or room for n elements, which no other argument overlaps.
    (!to.is_null()).then(|| if n == 0 { &mut [] } else { unsafe { slice::from_raw_parts_mut(to, n) } })
}

/// An input whose `first_output` is null, the same array or a separate one. `None` if it is none of these.
pub unsafe fn source<'a, T: Element>(from: *const T, first_output: *mut T, n: size_t) -> Option<Source<'a, T>> {
    let apart_or_same = first_output.is_null() || from == first_output || !overlap(from, first_output, n);
    // SAFETY: the caller passes n elements.
    (can_be_an_array(from, n) && apart_or_same).then(|| unsafe { Source::from_raw_parts(from, n) })
}

/// Runs an array call, fills `stat` if there is one, and returns the status of the whole.
#[inline(always)]
pub fn statuses<T: Real>(sdgts: c_int, stat: Option<&mut [c_int]>, call: impl FnOnce(Digits<T>, OnOverflow)) -> c_int {
    let (digits, status) = digits::<T>(sdgts);
    statuses_from(status, stat, |report| call(digits, report))
}

/// The same for a call whose elements have `status` unless they overflow.
#[inline(always)]
pub fn statuses_from(mut status: c_int, mut stat: Option<&mut [c_int]>, call: impl FnOnce(OnOverflow)) -> c_int {
    stat.iter_mut().for_each(|stat| stat.fill(status));
    call(&mut |index| {
        status = FADDEYEVA_OVERFLOW;
        stat.iter_mut().for_each(|stat| stat[index] = FADDEYEVA_OVERFLOW);
    });
    status
}

/// The array call of any complex function. Only w has derivatives.
pub unsafe fn complex_array<T: Real + Element>(
    function: Function,
    n: size_t,
    z: *const Complex<T>,
    sdgts: c_int,
    out: *mut Complex<T>,
    [dvdx, dvdy]: [*mut T; 2],
    stat: *mut c_int,
) -> c_int {
    // SAFETY: the caller passes null or n elements in each, and a complex number is two reals.
    unsafe {
        let Some(z) = source(z.cast::<T>(), out.cast(), n.saturating_mul(2)) else { return FADDEYEVA_INVALID };
        let out = ComplexOutputs {
            value: Sink::from_raw_parts(out.cast(), 2 * n),
            dvdx: Sink::from_raw_parts(dvdx, n),
            dvdy: Sink::from_raw_parts(dvdy, n),
        };
        statuses(sdgts, output(stat, n), |digits, report| general::complex(function, z, digits, &out, report))
    }
}
