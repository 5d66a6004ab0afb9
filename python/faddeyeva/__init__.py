"""The Faddeyeva function, line shapes and whole spectra, with the digits you ask for.

Every function but the sums over lines passes its arguments to a NumPy ufunc, so it broadcasts, keeps single precision,
and takes `out`, `where` and the other keywords of one. `digits` runs from 4 to 13, or to 6 in single precision,
and is by default the most that the type allows. `faddeyeva.special` has replacements for SciPy's functions.
"""

from . import special
from ._core import VERSION as __version__
from ._core import backend
from ._functions import (
    dawson,
    erf,
    erfc,
    erfcx,
    erfi,
    hartmann_tran,
    hartmann_tran_beta,
    plasma_z,
    plasma_z_prime,
    profile,
    profile_hwhm,
    profile_with_gradient,
    w,
    w_prime,
)
from ._spectrum import bin_means, spectrum, spectrum_derivative

__all__ = [
    "__version__",
    "backend",
    "bin_means",
    "dawson",
    "erf",
    "erfc",
    "erfcx",
    "erfi",
    "hartmann_tran",
    "hartmann_tran_beta",
    "plasma_z",
    "plasma_z_prime",
    "profile",
    "profile_hwhm",
    "profile_with_gradient",
    "special",
    "spectrum",
    "spectrum_derivative",
    "w",
    "w_prime",
]
