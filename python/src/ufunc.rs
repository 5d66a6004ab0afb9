//! Making ufuncs. Strides, buffers and floating-point flags are dealt with here, so a loop sees only slices.

use std::ffi::{CString, c_char, c_int, c_void};
use std::hint::black_box;
use std::slice;

use faddeyeva::Complex;
use numpy::npyffi::{NPY_TYPES, PY_UFUNC_API, PyUFuncGenericFunction, npy_intp};
use pyo3::prelude::*;

/// Elements in the buffers that strided arrays go through.
const CHUNK: usize = 512;
/// The inputs and the outputs of the Hartmann–Tran profile.
const MOST_ARRAYS: usize = 10;

pub trait Dtype: Copy + Default + 'static {
    const NUMBER: NPY_TYPES;

    fn is_finite(self) -> bool;
}

impl Dtype for u8 {
    const NUMBER: NPY_TYPES = NPY_TYPES::NPY_UBYTE;

    fn is_finite(self) -> bool {
        true
    }
}

macro_rules! dtypes {
    ($($t:ty: $number:ident),*) => {$(
        impl Dtype for $t {
            const NUMBER: NPY_TYPES = NPY_TYPES::$number;

            fn is_finite(self) -> bool {
                self.is_finite()
            }
        }
    )*};
}
dtypes!(f32: NPY_FLOAT, f64: NPY_DOUBLE, Complex<f32>: NPY_CFLOAT, Complex<f64>: NPY_CDOUBLE);

/// One inner loop of a ufunc.
pub struct Loop {
    function: PyUFuncGenericFunction,
    data: *mut c_void,
    types: Vec<c_char>,
    inputs: usize,
}

/// What NumPy hands back to a loop.
#[repr(C)]
struct Data<K> {
    warns: bool,
    kernel: K,
}

impl Loop {
    /// An overflow then raises no flag.
    pub fn silence(&mut self) {
        // SAFETY: whatever its kernel, the loop's data starts with `warns`, and no ufunc has it yet.
        unsafe { self.data.cast::<bool>().write(false) }
    }

    /// `kernel` gets slices of one length, except that the inputs after the first have one element if every
    /// point shares them all. If there are more than three, any that every point shares has one. It returns whether a
    /// result may have overflowed.
    pub fn new<I: Dtype, O: Dtype, const M: usize, const N: usize, K>(kernel: K) -> Self
    where
        K: Fn([&[I]; M], [&mut [O]; N]) -> bool + Sync + 'static,
    {
        let types = [[I::NUMBER as c_char; M].as_slice(), &[O::NUMBER as c_char; N]].concat();
        Self {
            function: Some(run::<I, O, M, N, K>),
            data: Box::into_raw(Box::new(Data { warns: true, kernel })).cast(),
            types,
            inputs: M,
        }
    }

    /// A loop that calls `function` for each point. A NaN from it is no overflow.
    pub fn each<I: Dtype, O: Dtype + PartialEq, const M: usize>(
        function: impl Fn([I; M]) -> O + Sync + 'static,
    ) -> Self {
        Self::new(move |inputs: [&[I]; M], [out]: [&mut [O]; 1]| {
            out.iter_mut().enumerate().for_each(|(j, out)| *out = function(point(inputs, j)));
            #[expect(clippy::eq_op)]
            out.iter().any(|&value| !value.is_finite() && value == value)
        })
    }
}

/// The arguments of point `j`.
pub fn point<I: Copy, const M: usize>(inputs: [&[I]; M], j: usize) -> [I; M] {
    inputs.map(|input| input[j.min(input.len() - 1)])
}

unsafe extern "C" fn run<I: Dtype, O: Dtype, const M: usize, const N: usize, K>(
    arrays: *mut *mut c_char,
    dimensions: *mut npy_intp,
    steps: *mut npy_intp,
    data: *mut c_void,
) where
    K: Fn([&[I]; M], [&mut [O]; N]) -> bool,
{
    // SAFETY: NumPy passes M + N aligned arrays of these types, with their length and steps, and the loop's own data.
    // An array becomes a slice only if it is contiguous and no other output overlaps it.
    unsafe {
        let (arrays, steps) = (slice::from_raw_parts(arrays, M + N), slice::from_raw_parts(steps, M + N));
        let (len, Data { warns, kernel }) = (*dimensions as usize, &*data.cast::<Data<K>>());
        if len == 0 {
            return;
        }
        let is_shared = steps[1..M].iter().all(|&step| step == 0);
        let is_constant = |k: usize| (1..M).contains(&k) && steps[k] == 0 && (is_shared || M > 3);
        let size = |k: usize| if k < M { size_of::<I>() } else { size_of::<O>() };
        let bytes = |k: usize| {
            let (first, last) = (arrays[k].addr(), arrays[k].addr().wrapping_add_signed(steps[k] * (len as isize - 1)));
            first.min(last)..first.max(last) + size(k)
        };
        // NumPy passes an output that overlaps an input, if taking the points in order reads each before it is written.
        let overlap = |k: usize, other: usize| bytes(k).start < bytes(other).end && bytes(other).start < bytes(k).end;
        let is_direct: [bool; MOST_ARRAYS] = std::array::from_fn(|k| {
            k < M + N
                && (len == 1 || steps[k] == size(k) as isize || is_constant(k))
                && !(M..M + N).any(|other| other != k && overlap(k, other))
        });
        let is_direct = |k: usize| is_direct[k];
        // In `reduce` and `accumulate`, which need two inputs, a result is the argument of the next point.
        let is_chained = M == 2 && (steps[M] == 0 || arrays[0].wrapping_offset(steps[0]) == arrays[M]);
        let chunk = if is_chained {
            1
        } else if (0..M + N).all(is_direct) {
            len
        } else {
            CHUNK
        };
        let at = |k: usize, j: usize| arrays[k].offset(j as isize * steps[k]);

        let (mut read, mut written) = ([const { Vec::<I>::new() }; M], [const { Vec::<O>::new() }; N]);
        for start in (0..len).step_by(chunk) {
            let count = chunk.min(len - start);
            let inputs: [&[I]; M] = std::array::from_fn(|k| {
                let count = if is_constant(k) { 1 } else { count };
                if is_direct(k) {
                    return slice::from_raw_parts(at(k, start).cast(), count);
                }
                read[k].clear();
                read[k].extend((start..start + count).map(|j| at(k, j).cast::<I>().read()));
                slice::from_raw_parts(read[k].as_ptr(), count)
            });
            let outputs: [*mut O; N] = std::array::from_fn(|k| {
                if is_direct(M + k) {
                    return at(M + k, start).cast();
                }
                written[k].resize(count, O::default());
                written[k].as_mut_ptr()
            });

            let is_overflow = |j: usize| {
                outputs.iter().any(|out| !out.add(j).read().is_finite())
                    && point(inputs, j).into_iter().all(I::is_finite)
            };
            let results = outputs.map(|out| slice::from_raw_parts_mut(out, count));
            if without_flags(|| kernel(inputs, results)) && *warns && (0..count).any(is_overflow) {
                // NumPy reads the flag, and warns or raises as its settings say.
                black_box(black_box(f64::MAX) * 2.0);
            }
            for k in (0..N).filter(|&k| !is_direct(M + k)) {
                (0..count).for_each(|j| at(M + k, start + j).cast::<O>().write(outputs[k].add(j).read()));
            }
        }
    }
}

/// Runs `work`, and clears the flags that it raises: lanes whose results are discarded may underflow.
fn without_flags<R>(work: impl FnOnce() -> R) -> R {
    // The bit of each flag differs between platforms, so none is named.
    const ALL: c_int = !0;
    unsafe extern "C" {
        safe fn fetestexcept(flags: c_int) -> c_int;
        safe fn feclearexcept(flags: c_int) -> c_int;
    }
    let before = fetestexcept(ALL);
    let result = black_box(black_box(work)());
    let raised = fetestexcept(ALL) & !before;
    if raised != 0 {
        feclearexcept(raised);
    }
    result
}

/// A ufunc with these loops, in the order in which NumPy tries them. Its tables are never freed.
pub fn new<'py>(py: Python<'py>, name: &str, doc: &str, loops: &[Loop]) -> PyResult<Bound<'py, PyAny>> {
    const NO_IDENTITY: c_int = -1;
    let functions = loops.iter().map(|one| one.function).collect::<Vec<_>>().leak();
    let data = loops.iter().map(|one| one.data).collect::<Vec<_>>().leak();
    let types = loops.iter().flat_map(|one| one.types.clone()).collect::<Vec<_>>().leak();
    let (inputs, outputs) = (loops[0].inputs as c_int, (loops[0].types.len() - loops[0].inputs) as c_int);
    let (name, doc) = (CString::new(name)?.into_raw(), CString::new(doc)?.into_raw());
    // SAFETY: the tables have an entry for each loop and outlive the ufunc, of which we get a new reference.
    unsafe {
        let (functions, data, types, count) =
            (functions.as_mut_ptr(), data.as_mut_ptr(), types.as_mut_ptr(), loops.len() as c_int);
        let ufunc = PY_UFUNC_API.PyUFunc_FromFuncAndData(
            py,
            functions,
            data,
            types,
            count,
            inputs,
            outputs,
            NO_IDENTITY,
            name,
            doc,
            0,
        );
        Bound::from_owned_ptr_or_err(py, ufunc)
    }
}
