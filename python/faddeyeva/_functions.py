"""The functions that are ufuncs underneath: one for each number of digits."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import (
    MOST_COLLISIONAL_DIGITS,
    MOST_DIGITS,
    MOST_SINGLE_DIGITS,
    checked_digits,
    line_faults,
    numbers,
    refuse,
)


@cache
def _ufunc(name: str, digits: int, single: bool) -> np.ufunc:
    return _core.make_ufunc(name, f"The ufunc behind faddeyeva.{name}.", digits, single)


def _is_single(operands: dict[str, Any], dtype: Any) -> bool:
    """Whether NumPy would give a result of less than double precision, and not for the sake of integers."""
    if dtype is None:
        typed = [getattr(x, "dtype", x if isinstance(x, int | float | complex) else float) for x in operands.values()]
        dtype = np.result_type(*typed)
    return np.dtype(dtype).char in "efF"


def _call(
    name: str, operands: dict[str, Any], digits: int | None, keywords: dict[str, Any], most: int = MOST_DIGITS
) -> Any:
    count = checked_digits(digits, most)
    single = digits is None or count <= MOST_SINGLE_DIGITS
    if not single and _is_single(operands, keywords.get("dtype")):
        checked_digits(digits, MOST_SINGLE_DIGITS, " in single precision")
    try:
        return _ufunc(name, count, single)(*operands.values(), **keywords)
    except TypeError:
        # NumPy does not say which argument it could not take.
        for argument, operand in operands.items():
            numbers(argument, operand, real=argument != "z")
        raise


def w(z: ArrayLike, *, digits: int | None = None, **keywords: Any) -> Any:
    """The Faddeyeva function, exp(-z**2) erfc(-iz). Above the real axis each part has `digits` digits."""
    return _call("w", {"z": z}, digits, keywords)


def w_prime(z: ArrayLike, *, digits: int | None = None, **keywords: Any) -> Any:
    """The derivative of w, free of the cancellation in -2zw + 2i/sqrt(pi). It has one digit fewer than w."""
    return _call("w_prime", {"z": z}, digits, keywords)


def erf(z: ArrayLike, *, digits: int | None = None, **keywords: Any) -> Any:
    """The error function. A real argument gives a real result."""
    return _call("erf", {"z": z}, digits, keywords)


def erfc(z: ArrayLike, *, digits: int | None = None, **keywords: Any) -> Any:
    """1 - erf(z). A real argument gives a real result."""
    return _call("erfc", {"z": z}, digits, keywords)


def erfcx(z: ArrayLike, *, digits: int | None = None, **keywords: Any) -> Any:
    """exp(z**2) erfc(z). A real argument gives a real result."""
    return _call("erfcx", {"z": z}, digits, keywords)


def erfi(z: ArrayLike, *, digits: int | None = None, **keywords: Any) -> Any:
    """-i erf(iz). A real argument gives a real result."""
    return _call("erfi", {"z": z}, digits, keywords)


def dawson(z: ArrayLike, *, digits: int | None = None, **keywords: Any) -> Any:
    """Dawson's integral, sqrt(pi)/2 exp(-z**2) erfi(z). A real argument gives a real result."""
    return _call("dawson", {"z": z}, digits, keywords)


def plasma_z(z: ArrayLike, *, digits: int | None = None, **keywords: Any) -> Any:
    """The plasma dispersion function, Z(z) = i sqrt(pi) w(z)."""
    return _call("plasma_z", {"z": z}, digits, keywords)


def plasma_z_prime(z: ArrayLike, *, digits: int | None = None, **keywords: Any) -> Any:
    """The derivative of Z, free of the cancellation in -2(1 + zZ)."""
    return _call("plasma_z_prime", {"z": z}, digits, keywords)


def profile(
    offset: ArrayLike, doppler_hwhm: ArrayLike, lorentz_hwhm: ArrayLike, *, digits: int | None = None, **keywords: Any
) -> Any:
    """The Voigt profile of unit area. Widths are half widths at half maximum, and a negative one gives NaN."""
    return _call(
        "profile", {"offset": offset, "doppler_hwhm": doppler_hwhm, "lorentz_hwhm": lorentz_hwhm}, digits, keywords
    )


def profile_with_gradient(
    offset: ArrayLike, doppler_hwhm: ArrayLike, lorentz_hwhm: ArrayLike, *, digits: int | None = None, **keywords: Any
) -> Any:
    """Four arrays: the profile, and its derivatives by the offset, the Doppler width and the Lorentz width."""
    return _call(
        "profile_with_gradient",
        {"offset": offset, "doppler_hwhm": doppler_hwhm, "lorentz_hwhm": lorentz_hwhm},
        digits,
        keywords,
    )


def profile_hwhm(doppler_hwhm: ArrayLike, lorentz_hwhm: ArrayLike, **keywords: Any) -> Any:
    """The half width at half maximum of the Voigt profile."""
    return _call("profile_hwhm", {"doppler_hwhm": doppler_hwhm, "lorentz_hwhm": lorentz_hwhm}, None, keywords)


def hartmann_tran(
    offset: ArrayLike,
    doppler_hwhm: ArrayLike,
    lorentz_hwhm: ArrayLike,
    *,
    shift: ArrayLike = 0,
    gamma2: ArrayLike = 0,
    delta2: ArrayLike = 0,
    nu: ArrayLike = 0,
    eta: ArrayLike = 0,
    digits: int | None = None,
    **keywords: Any,
) -> Any:
    """The complex Hartmann-Tran profile, with up to 11 digits. Its real part is the absorption, of unit area.

    `offset` is from the unshifted centre. `gamma2` and `delta2` are the speed dependence of the Lorentz width and
    of `shift`, `nu` is the complex rate of velocity changes, and `eta` their correlation. A line outside the
    profile's domain raises ValueError, and a NaN gives NaN.
    """
    line: dict[str, Any] = {
        "doppler_hwhm": doppler_hwhm,
        "lorentz_hwhm": lorentz_hwhm,
        "shift": shift,
        "gamma2": gamma2,
        "delta2": delta2,
        "nu": nu,
        "eta": eta,
    }
    arrays = {name: numbers(name, value, real=name != "nu") for name, value in line.items()}
    refuse(line_faults(arrays), keywords.get("where", True))
    rate, correlation = line.pop("nu"), line.pop("eta")
    operands = {"offset": offset, **line, "nu.real": np.real(rate), "nu.imag": np.imag(rate), "eta": correlation}
    return _call("hartmann_tran", operands, digits, keywords, MOST_COLLISIONAL_DIGITS)


def hartmann_tran_beta(nu_re: ArrayLike, doppler_hwhm: ArrayLike, mass_ratio: ArrayLike, **keywords: Any) -> Any:
    """The factor on the real part of `nu` in the modified profile. `mass_ratio` is perturber over absorber."""
    return _call(
        "hartmann_tran_beta", {"nu_re": nu_re, "doppler_hwhm": doppler_hwhm, "mass_ratio": mass_ratio}, None, keywords
    )
