"""The functions that are ufuncs underneath: one for each number of digits."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _astropy, _ufuncs
from ._arguments import (
    MOST_COLLISIONAL_DIGITS,
    MOST_DIGITS,
    MOST_SINGLE_DIGITS,
    checked_digits,
    line_faults,
    numbers,
    parts,
    real_eta,
    refuse,
)


def _is_single(operands: dict[str, Any], dtype: Any) -> bool:
    """Whether NumPy would give a result of less than double precision, and not for the sake of integers."""

    def typed(operand: Any) -> Any:
        own = getattr(operand, "dtype", operand if isinstance(operand, int | float | complex) else float)
        # The types of pandas and other libraries may stand for one of NumPy's.
        own = getattr(own, "numpy_dtype", own)
        return own if isinstance(own, np.dtype | int | float | complex) else float

    return np.dtype(np.result_type(*map(typed, operands.values())) if dtype is None else dtype).char in "efF"


def _call(
    name: str, operands: dict[str, Any], digits: int | None, keywords: dict[str, Any], most: int = MOST_DIGITS
) -> Any:
    if digits is not None:
        digits = checked_digits(digits, most)
        if digits > MOST_SINGLE_DIGITS and _is_single(operands, keywords.get("dtype")):
            checked_digits(digits, MOST_SINGLE_DIGITS, " in single precision")
    operands = _astropy.without_column_units(operands, list(operands)[: _astropy.LENGTHS.get(name, (0,))[0]])
    try:
        return _ufuncs.get(name, digits)(*operands.values(), **keywords)
    except TypeError:
        # NumPy does not say which argument it could not take.
        for argument, operand in operands.items():
            numbers(argument, operand, real=argument != "z")
        raise


def _check_domain(line: dict[str, Any], where: Any) -> None:
    """Raises if a line is outside the domain of the Hartmann-Tran profile.

    A ufunc decides that, so that the arguments meet as they will in the profile's own: by name, label and unit.
    """
    broken = _call("broken_rule", line, None, {})
    numbered = np.asarray(np.ma.filled(np.asanyarray(broken), 0))
    if not numbered.any():
        return
    numbered = numbered * np.asarray(where, bool)
    shapes = {name.removesuffix(".real"): np.shape(value) for name, value in line.items()}
    if hasattr(broken, "dims") or hasattr(broken, "index") or where is not True:
        shapes = dict.fromkeys(shapes, numbered.shape)
    refuse(line_faults(shapes, numbered))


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
    lengths: dict[str, Any] = {
        "offset": offset,
        "doppler_hwhm": doppler_hwhm,
        "lorentz_hwhm": lorentz_hwhm,
        "shift": shift,
        "gamma2": gamma2,
        "delta2": delta2,
        "nu": nu,
    }
    line = _astropy.without_column_units({**lengths, "eta": eta}, lengths)
    offset, nu, eta = line.pop("offset"), line.pop("nu"), line.pop("eta")
    line |= {**dict(zip(("nu.real", "nu.imag"), parts("nu", nu), strict=True)), "eta": real_eta(eta)}
    _check_domain(line, keywords.get("where", True))
    return _call("hartmann_tran", {"offset": offset, **line}, digits, keywords, MOST_COLLISIONAL_DIGITS)


def hartmann_tran_beta(nu_re: ArrayLike, doppler_hwhm: ArrayLike, mass_ratio: ArrayLike, **keywords: Any) -> Any:
    """The factor on the real part of `nu` in the modified profile. `mass_ratio` is perturber over absorber."""
    return _call(
        "hartmann_tran_beta", {"nu_re": nu_re, "doppler_hwhm": doppler_hwhm, "mass_ratio": mass_ratio}, None, keywords
    )
