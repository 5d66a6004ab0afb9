"""The ufuncs behind the functions. Each is made when it is first needed.

Pickle finds a ufunc by its name, so that holds all that it is made from: `w` has the most digits that each type allows,
and `w_10` has ten.
"""

import contextlib
from functools import cache

import numpy as np

from . import _astropy, _core
from ._arguments import MOST_DIGITS, MOST_SINGLE_DIGITS

_MADE: dict[str, np.ufunc] = {}


def published(ufunc: np.ufunc, function: str, module: str) -> np.ufunc:
    """Tells pickle where a new ufunc is, and astropy what it does with units."""
    # Before NumPy 2.2 a ufunc takes no attributes, and pickle looks through every module for it.
    with contextlib.suppress(AttributeError):
        ufunc.__module__ = module
    _astropy.register(ufunc, function)
    return ufunc


@cache
def get(function: str, digits: int | None) -> np.ufunc:
    name, single = (function, True) if digits is None else (f"{function}_{digits}", digits <= MOST_SINGLE_DIGITS)
    ufunc = _core.make_ufunc(function, name, f"The ufunc behind faddeyeva.{function}.", digits or MOST_DIGITS, single)
    # If threads race here, all keep the first one's.
    return _MADE.setdefault(name, published(ufunc, function, __name__))


def __getattr__(name: str) -> np.ufunc:
    function, _, digits = name.rpartition("_")
    try:
        return get(function, int(digits)) if digits.isdecimal() else get(name, None)
    except KeyError:
        raise AttributeError(name) from None
