"""Replacements for the functions of `scipy.special`: ufuncs with its arguments, at the most digits the type allows.

Like SciPy's by default, they warn of nothing.
"""

import numpy as np

from . import _core, _ufuncs
from ._arguments import MOST_DIGITS

__all__ = ["dawsn", "erf", "erfc", "erfcx", "erfi", "voigt_profile", "wofz"]


def _ufunc(name: str, doc: str) -> np.ufunc:
    return _ufuncs.published(_core.make_ufunc(name, name, doc, MOST_DIGITS, True, like_scipy=True), name, __name__)


wofz: np.ufunc = _ufunc("wofz", "The Faddeyeva function, exp(-z**2) erfc(-iz), to the full precision of the type.")
erf: np.ufunc = _ufunc("erf", "The error function.")
erfc: np.ufunc = _ufunc("erfc", "1 - erf(z).")
erfcx: np.ufunc = _ufunc("erfcx", "exp(z**2) erfc(z).")
erfi: np.ufunc = _ufunc("erfi", "-i erf(iz).")
dawsn: np.ufunc = _ufunc("dawsn", "Dawson's integral, sqrt(pi)/2 exp(-z**2) erfi(z).")
voigt_profile: np.ufunc = _ufunc(
    "voigt_profile",
    "The Voigt profile at x, from the Gaussian's standard deviation sigma and the Lorentzian's half width gamma.",
)
