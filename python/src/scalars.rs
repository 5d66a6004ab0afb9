//! The functions at one point, for compiled loops to call. They have the bits of the ufuncs at the most digits.

use faddeyeva::{Complex, Digits, Function};
use pyo3::prelude::*;

use crate::loops::{Float, complex_function, erf, erfc, half_width, with_negative_width};

/// It takes the real arguments, or the parts of a complex one, and ignores those that are left over.
type Scalar<T> = extern "C" fn(T, T, T, &mut Complex<T>);

macro_rules! scalar {
    (|$a:pat_param, $b:pat_param, $c:pat_param| $value:expr) => {{
        extern "C" fn call<T: Float>($a: T, $b: T, $c: T, out: &mut Complex<T>) {
            *out = $value;
        }
        call::<T> as Scalar<T>
    }};
    (real |$a:pat_param, $b:pat_param, $c:pat_param| $value:expr) => {
        scalar!(|$a, $b, $c| Complex::new($value, T::default()))
    };
}

fn of_complex<T: Float>(name: &str) -> Option<Scalar<T>> {
    macro_rules! one_of {
        ($($function:ident),*) => {
            match complex_function(name)? {
                $(Function::$function => Some(scalar!(|re, im, _| Function::$function.at(Complex::new(re, im), Digits::MAX))),)*
                _ => None,
            }
        };
    }
    if name == "wofz" {
        return Some(scalar!(|re, im, _| faddeyeva::wofz(Complex::new(re, im))));
    }
    one_of!(W, Erf, Erfc, Erfcx, Erfi, Dawson, PlasmaZ, PlasmaZPrime)
}

fn of_reals<T: Float>(name: &str) -> Option<Scalar<T>> {
    Some(match (name, complex_function(name)) {
        (_, Some(Function::Erf)) => scalar!(real | x, _, _ | T::rounded(erf(x.into()))),
        (_, Some(Function::Erfc)) => scalar!(real | x, _, _ | T::rounded(erfc(x.into()))),
        (_, Some(Function::Erfcx)) => scalar!(real | x, _, _ | faddeyeva::erfcx_real(x)),
        (_, Some(Function::Erfi)) => scalar!(real | x, _, _ | faddeyeva::erfi_real(x)),
        (_, Some(Function::Dawson)) => scalar!(real | x, _, _ | faddeyeva::dawson_real(x)),
        ("profile", _) => scalar!(real | x, doppler, lorentz | faddeyeva::profile(x, doppler, lorentz, Digits::MAX)),
        ("voigt_profile", _) => scalar!(real | x, sigma, gamma | scipy_profile(x, sigma, gamma)),
        _ => return None,
    })
}

fn scipy_profile<T: Float>(x: T, sigma: T, gamma: T) -> T {
    if sigma.into() < 0.0 || gamma.into() < 0.0 {
        return T::rounded(with_negative_width(x.into(), sigma.into(), gamma.into()));
    }
    faddeyeva::profile(x, half_width(&sigma), gamma, Digits::MAX)
}

/// Where the [`Scalar`] of a function is, in one precision and for a real or a complex argument.
#[pyfunction]
pub fn scalar_address(function: &str, single: bool, complex: bool) -> Option<usize> {
    fn address<T: Float>(name: &str, complex: bool) -> Option<usize> {
        if complex { of_complex::<T>(name) } else { of_reals::<T>(name) }.map(|scalar| scalar as usize)
    }
    if single { address::<f32>(function, complex) } else { address::<f64>(function, complex) }
}
