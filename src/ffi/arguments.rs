//! From C's arguments to Rust's, and from outcomes to statuses.

use std::slice;

use libc::{c_int, size_t};

use super::{FADDEYEVA_INVALID, FADDEYEVA_OK, FADDEYEVA_OVERFLOW, FADDEYEVA_SDGTS_LOWERED, FADDEYEVA_SDGTS_RAISED};
use crate::engine::array::OnOverflow;
use crate::engine::arrays::{Complexes, Main};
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

/// Writes `value` unless `to` is null.
#[inline(always)]
pub unsafe fn write<T>(to: *mut T, value: T) {
    if !to.is_null() {
        // SAFETY: the caller passes null or room for one value.
        unsafe { to.write(value) }
    }
}

/// `n` elements, or `None` if there can be no such array.
pub unsafe fn input<'a, T>(from: *const T, n: size_t) -> Option<&'a [T]> {
    if n == 0 {
        return Some(&[]);
    }
    let possible = !from.is_null() && from.is_aligned() && n <= isize::MAX.unsigned_abs() / size_of::<T>();
    // SAFETY: the caller passes n elements, which nothing writes while we read them.
    possible.then(|| unsafe { slice::from_raw_parts(from, n) })
}

/// `n` elements, or `None` for an output that is skipped.
pub unsafe fn output<'a, T>(to: *mut T, n: size_t) -> Option<&'a mut [T]> {
    // SAFETY: the caller passes null or room for n elements, which no other argument overlaps.
    (!to.is_null()).then(|| if n == 0 { &mut [] } else { unsafe { slice::from_raw_parts_mut(to, n) } })
}

/// An input and an output that is null, the same array or a separate one. `None` if it is none of these.
pub unsafe fn main<'a, T>(from: *const T, to: *mut T, n: size_t) -> Option<Main<'a, T>> {
    // SAFETY: the caller passes n elements in each. The shared slice is dropped if the two are the same.
    unsafe {
        let read = input(from, n)?;
        match from.addr().abs_diff(to.addr()) {
            _ if to.is_null() => Some(Main::NoResult(read)),
            0 => output(to, n).map(Main::InPlace),
            distance if distance < size_of_val(read) => None,
            _ => output(to, n).map(|write| Main::Separate(read, write)),
        }
    }
}

/// Runs an array call, fills `stat` if there is one, and returns the status of the whole.
pub fn statuses<T: Real>(sdgts: c_int, mut stat: Option<&mut [c_int]>, call: impl FnOnce(usize, OnOverflow)) -> c_int {
    let (digits, mut status) = digits::<T>(sdgts);
    stat.iter_mut().for_each(|stat| stat.fill(status));
    call(digits.count(), &mut |index| {
        status = FADDEYEVA_OVERFLOW;
        stat.iter_mut().for_each(|stat| stat[index] = FADDEYEVA_OVERFLOW);
    });
    status
}

/// The array call of any complex function. Only w has derivatives.
pub unsafe fn complex_array<T: Real>(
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
        let Some(main) = main(z.cast::<T>(), out.cast(), n.saturating_mul(2)) else { return FADDEYEVA_INVALID };
        let arrays = &mut Complexes { main, dvdx: output(dvdx, n), dvdy: output(dvdy, n) };
        statuses::<T>(sdgts, output(stat, n), |digits, report| {
            (T::entries().complex_array)(function, arrays, digits, report)
        })
    }
}
