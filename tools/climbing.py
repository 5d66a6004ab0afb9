"""The search for a worst error that every function shares: from a bad point to worse ones nearby."""

import argparse
import random
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
STEPS = 12


def start_search(description: str | None) -> str:
    """Reads the command line, seeds the search, and returns the path of the library."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("library")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    random.seed(options.seed)
    np.seterr(all="ignore")
    return str(options.library)


def climb(
    height: Callable[[Array], Array], settle: Callable[[Array], Array], start: Array, width: int, finest: float
) -> Array:
    """Tries `width` neighbours at a time, each coordinate moved by from a tenth down to 10^`finest` of itself.

    Points are rows. `settle` takes each to one that can be tried: in the format, and in the domain.
    """
    generator, best = np.random.default_rng(random.getrandbits(32)), start
    for _ in range(STEPS):
        scales = 10 ** generator.uniform(finest, -1, (width, start.size))
        points = np.vstack([settle(best * (1 + scales * generator.normal(size=scales.shape))), best])
        best = points[height(points).argmax()]
    return best
