//! The inner loops of each function.

use std::f64::consts::{LN_2, PI, SQRT_2};

use faddeyeva::{Collisions, Complex, Digits, Error, Function, Real};
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;

use crate::ufunc::{self, Dtype, Loop, point};

/// The points that a loop with buffers of its own takes at a time.
const BATCH: usize = 256;

pub trait Float: Real + Dtype + PartialEq + Into<f64> + std::ops::Neg<Output = Self> {
    fn rounded(value: f64) -> Self;
}

impl Float for f32 {
    fn rounded(value: f64) -> Self {
        value as f32
    }
}

impl Float for f64 {
    fn rounded(value: f64) -> Self {
        value
    }
}

// The library leaves these two of a real argument to C, which has them.
unsafe extern "C" {
    pub safe fn erf(x: f64) -> f64;
    pub safe fn erfc(x: f64) -> f64;
}

pub fn complex_function(name: &str) -> Option<Function> {
    Some(match name {
        "w" => Function::W,
        "erf" => Function::Erf,
        "erfc" => Function::Erfc,
        "erfcx" => Function::Erfcx,
        "erfi" => Function::Erfi,
        "dawson" | "dawsn" => Function::Dawson,
        "plasma_z" => Function::PlasmaZ,
        "plasma_z_prime" => Function::PlasmaZPrime,
        _ => return None,
    })
}

/// The loop for real arguments, if there is one apart from that for complex ones.
fn real_loop<T: Float>(name: &str, digits: u32) -> Option<Loop>
where
    Complex<T>: Dtype,
{
    let (own, double) = (Digits::<T>::clamped(digits), Digits::<f64>::clamped(digits));
    Some(match (name, complex_function(name)) {
        (_, Some(Function::Erf)) => Loop::each(|[x]: [T; 1]| T::rounded(erf(x.into()))),
        (_, Some(Function::Erfc)) => Loop::each(|[x]: [T; 1]| T::rounded(erfc(x.into()))),
        (_, Some(Function::Erfcx)) => Loop::each(|[x]: [T; 1]| faddeyeva::erfcx_real(x)),
        (_, Some(Function::Erfi)) => Loop::each(|[x]: [T; 1]| faddeyeva::erfi_real(x)),
        (_, Some(Function::Dawson)) => Loop::each(|[x]: [T; 1]| faddeyeva::dawson_real(x)),
        ("profile", _) => Loop::new(move |inputs: [&[T]; 3], [out]: [&mut [T]; 1]| profile(inputs, own, out, None)),
        ("profile_with_gradient", _) => Loop::new(move |inputs, outputs| profile_with_gradient(inputs, own, outputs)),
        ("profile_hwhm", _) => Loop::each(|[doppler, lorentz]: [T; 2]| faddeyeva::profile_hwhm(doppler, lorentz)),
        ("voigt_profile", _) => Loop::new(move |inputs, [out]: [&mut [T]; 1]| scipy_profile(inputs, own, out)),
        ("hartmann_tran", _) => {
            Loop::new(move |inputs, [out]: [&mut [Complex<T>]; 1]| hartmann_tran(inputs, double, out))
        }
        ("hartmann_tran_beta", _) => Loop::each(|[nu, doppler, ratio]: [T; 3]| {
            T::rounded(faddeyeva::hartmann_tran_beta(nu.into(), doppler.into(), ratio.into()))
        }),
        // In double precision alone, so that a number is judged as it was given.
        ("broken_rule", _) if size_of::<T>() == size_of::<f64>() => Loop::each(broken_rule),
        _ => return None,
    })
}

/// Counting from 1, the first of the library's rules that a line breaks. It is 0 if there is none.
fn broken_rule([doppler, lorentz, shift, gamma2, delta2, nu_re, nu_im, eta]: [f64; 8]) -> u8 {
    let collisions = Collisions { shift, gamma2, delta2, nu_re, nu_im, eta };
    faddeyeva::unstable::first_broken_rule(doppler, lorentz, &collisions).map_or(0, |rule| rule as u8 + 1)
}

fn complex_loop<T: Float>(name: &str, digits: u32) -> Option<Loop>
where
    Complex<T>: Dtype,
{
    let digits = Digits::<T>::clamped(digits);
    if name == "w_prime" {
        return Some(Loop::new(move |[z]: [&[Complex<T>]; 1], [out]: [&mut [Complex<T>]; 1]| w_prime(z, digits, out)));
    }
    if name == "wofz" {
        return Some(Loop::new(|[z]: [&[Complex<T>]; 1], [out]: [&mut [Complex<T>]; 1]| {
            faddeyeva::wofz_array(z, out).is_err()
        }));
    }
    let function = complex_function(name)?;
    Some(Loop::new(move |[z]: [&[Complex<T>]; 1], [out]: [&mut [Complex<T>]; 1]| function.map(z, digits, out).is_err()))
}

fn w_prime<T: Float>(z: &[Complex<T>], digits: Digits<T>, out: &mut [Complex<T>]) -> bool {
    let (mut dvdx, mut dvdy, mut overflowed) = ([T::default(); BATCH], [T::default(); BATCH], false);
    for (z, out) in z.chunks(BATCH).zip(out.chunks_mut(BATCH)) {
        overflowed |=
            faddeyeva::w_with_derivatives_array(z, digits, out, &mut dvdx[..z.len()], &mut dvdy[..z.len()]).is_err();
        out.iter_mut().zip(dvdx.iter().zip(&dvdy)).for_each(|(out, (&dvdx, &dvdy))| *out = Complex::new(dvdx, -dvdy));
    }
    overflowed
}

fn profile<T: Float>(
    inputs: [&[T]; 3],
    digits: Digits<T>,
    out: &mut [T],
    mut gradients: Option<&mut [[T; 3]]>,
) -> bool {
    let outcome = match inputs {
        [offsets, &[doppler], &[lorentz]] => {
            faddeyeva::profile_array(offsets, doppler, lorentz, digits, out, gradients.as_deref_mut())
        }
        [offsets, doppler, lorentz] => {
            faddeyeva::profile_points(offsets, doppler, lorentz, digits, out, gradients.as_deref_mut())
        }
    };
    // With no width the peak is infinite by definition, and not by overflow.
    let has_width = |j: usize| point(inputs, j)[1..] != [T::default(); 2];
    let fits =
        |j: usize| out[j].is_finite() && gradients.iter().all(|all| all[j].iter().all(|slope| slope.is_finite()));
    let is_defined = |j: usize| !out[j].into().is_nan();
    outcome.is_err() && (0..out.len()).any(|j| has_width(j) && is_defined(j) && !fits(j))
}

/// The inputs of the batch that starts at `start`.
fn batch<T, const M: usize>(inputs: [&[T]; M], start: usize) -> [&[T]; M] {
    inputs.map(|input| if input.len() == 1 { input } else { &input[start..input.len().min(start + BATCH)] })
}

fn profile_with_gradient<T: Float>(
    inputs: [&[T]; 3],
    digits: Digits<T>,
    [out, mut slopes @ ..]: [&mut [T]; 4],
) -> bool {
    let (mut gradients, mut overflowed) = ([[T::default(); 3]; BATCH], false);
    for (start, out) in (0..).step_by(BATCH).zip(out.chunks_mut(BATCH)) {
        let gradients = &mut gradients[..out.len()];
        overflowed |= profile(batch(inputs, start), digits, out, Some(gradients));
        for (k, slope) in slopes.iter_mut().enumerate() {
            slope[start..].iter_mut().zip(&*gradients).for_each(|(slope, gradient)| *slope = gradient[k]);
        }
    }
    overflowed
}

/// Of a Gaussian with this standard deviation.
pub fn half_width<T: Float>(sigma: &T) -> T {
    T::rounded((*sigma).into() * (2.0 * LN_2).sqrt())
}

/// SciPy's profile, which takes the Gaussian's standard deviation in place of its half width.
fn scipy_profile<T: Float>(inputs: [&[T]; 3], digits: Digits<T>, out: &mut [T]) -> bool {
    let mut overflowed = false;
    if let [x, [sigma], gamma] = inputs {
        overflowed = profile([x, &[half_width(sigma)], gamma], digits, out, None);
    } else {
        let mut doppler = [T::default(); BATCH];
        for (start, out) in (0..).step_by(BATCH).zip(out.chunks_mut(BATCH)) {
            let [x, sigma, gamma] = batch(inputs, start);
            doppler.iter_mut().zip(sigma).for_each(|(doppler, sigma)| *doppler = half_width(sigma));
            overflowed |= profile([x, &doppler[..sigma.len()], gamma], digits, out, None);
        }
    }
    if inputs[1..].iter().any(|widths| widths.iter().fold(false, |any, &width| any | (width.into() < 0.0))) {
        for (j, out) in out.iter_mut().enumerate() {
            let [x, sigma, gamma] = point(inputs, j).map(Into::into);
            if sigma < 0.0 || gamma < 0.0 {
                *out = T::rounded(with_negative_width(x, sigma, gamma));
            }
        }
    }
    overflowed
}

/// SciPy's formula Re w((x + iγ)/(σ√2))/(σ√(2π)) goes on through zero, and unbounded fits rely on that.
pub fn with_negative_width(x: f64, sigma: f64, gamma: f64) -> f64 {
    if sigma <= 0.0 && gamma <= 0.0 {
        return -faddeyeva::profile(x, sigma.abs() * (2.0 * LN_2).sqrt(), gamma.abs(), Digits::MAX);
    }
    faddeyeva::w(Complex::new(x, gamma) / (sigma * SQRT_2)).re / (sigma * (2.0 * PI).sqrt())
}

/// Each run of points that share a line goes to the row call. NumPy's buffers hide that a line is broadcast.
fn hartmann_tran<T: Float>(inputs: [&[T]; 9], digits: Digits<f64>, out: &mut [Complex<T>]) -> bool {
    let ([mut offsets, mut re, mut im], mut start) = ([[0.0; BATCH]; 3], 0);
    while start < out.len() {
        let shared = |len: usize, input: &&[T]| {
            input[start..][..len].iter().position(|&value| value != input[start]).unwrap_or(len).max(1)
        };
        let len = inputs[1..].iter().filter(|input| input.len() > 1).fold(BATCH.min(out.len() - start), shared);
        let [offset, doppler, lorentz, shift, mut gamma2, delta2, nu_re, nu_im, eta]: [f64; 9] =
            point(inputs, start).map(Into::into);
        // The line was checked as it was given. Rounding to single precision may have taken it just outside.
        if size_of::<T>() < size_of::<f64>() && lorentz < 1.5 * gamma2 && lorentz > 1.4999 * gamma2 {
            gamma2 = (lorentz / 1.5).next_down();
        }
        let collisions = Collisions { shift, gamma2, delta2, nu_re, nu_im, eta };
        if len == 1 {
            Complex { re: re[0], im: im[0] } = faddeyeva::hartmann_tran(offset, doppler, lorentz, &collisions, digits);
        } else {
            let (offsets, re, im) = (&mut offsets[..len], &mut re[..len], &mut im[..len]);
            offsets.iter_mut().zip(&inputs[0][start..]).for_each(|(offset, &from)| *offset = from.into());
            if faddeyeva::hartmann_tran_array(offsets, doppler, lorentz, &collisions, digits, re, Some(im))
                == Err(Error::Domain)
            {
                re.fill(f64::NAN);
                im.fill(f64::NAN);
            }
        }
        for (out, (re, im)) in out[start..][..len].iter_mut().zip(re.iter().zip(&im)) {
            *out = Complex::new(T::rounded(*re), T::rounded(*im));
        }
        start += len;
    }
    // A NaN is no overflow: it comes from a line that is masked, and so went unchecked.
    out.iter().fold(false, |any, z| any | z.re.into().is_infinite() | z.im.into().is_infinite())
}

/// The ufunc of a function, with at most `digits` digits, and with loops for single precision if `single`.
/// Arguments that match no loop get the first that can hold them. SciPy puts the double ones first, and NumPy last.
/// SciPy also warns of no overflow.
#[pyfunction]
#[pyo3(signature = (function, name, doc, digits, single, like_scipy = false))]
pub fn make_ufunc<'py>(
    py: Python<'py>,
    function: &str,
    name: &str,
    doc: &str,
    digits: u32,
    single: bool,
    like_scipy: bool,
) -> PyResult<Bound<'py, PyAny>> {
    let mut loops = [
        single.then(|| real_loop::<f32>(function, digits)).flatten(),
        real_loop::<f64>(function, digits),
        single.then(|| complex_loop::<f32>(function, digits)).flatten(),
        complex_loop::<f64>(function, digits),
    ];
    if like_scipy {
        loops.chunks_mut(2).for_each(<[_]>::reverse);
        loops.iter_mut().flatten().for_each(Loop::silence);
    }
    let loops: Vec<_> = loops.into_iter().flatten().collect();
    if loops.is_empty() { Err(PyKeyError::new_err(function.to_owned())) } else { ufunc::new(py, name, doc, &loops) }
}
