"""Find how long a panel of the means over bins may be, for each Gauss-Legendre rule and each number of digits.

It prints LONGEST_PANELS for src/lines/bins/rules.rs. A panel's length is counted in the least value on it of a line's
scale, which src/lines/bins/scales.rs defines. The search covers every ratio of the two widths, every position of the
panel, both V and L, and a wing factor that rises or falls as steeply as that scale allows.
"""

import itertools
import math

import numpy as np
from numpy.typing import NDArray
from scipy.special import wofz

Array = NDArray[np.float64]

NODES = (2, 3, 4, 5, 6, 8)
DIGITS = (4, 5, 6)
# These are as in scales.rs and breaks.rs.
SCALE_PER_LORENTZ, SCALE_PER_DOPPLER, CORE_RADIUS, DECAY_PER_SCALE = 0.6, 0.7, 5.0, 0.25
# The parts of the bound, and of the allowance of 1e-12 of the peak, that the rule may use.
PART, ALLOWANCE = 0.7, 0.5e-12

# The Doppler half width is 1.
LORENTZ_WIDTHS = (0, *np.geomspace(1e-12, 1e-2, 21), *np.geomspace(0.02, 20, 19), 1e3)
# The positions of a panel's middle, in half widths of the line.
MIDDLES = np.r_[np.linspace(0, 15, 601), np.geomspace(15, 1e4, 60)]


def voigt(offset: Array, lorentz: float) -> NDArray[np.complex128]:
    return np.asarray(wofz(math.sqrt(math.log(2)) * (offset + 1j * lorentz)))


def worst_error(nodes: int, length: float, digits: int) -> float:
    """As a part of what is allowed."""
    worst = 0.0
    for lorentz in LORENTZ_WIDTHS:
        least, middle = SCALE_PER_LORENTZ * lorentz + SCALE_PER_DOPPLER, MIDDLES * max(1, lorentz)
        # The scale at the end of the panel that is nearer to the line.
        scale = np.maximum(least, (least + middle - CORE_RADIUS) / (1 + length / 2))
        allowance = ALLOWANCE * voigt(np.zeros(1), lorentz).real
        samples = []
        for count in (nodes, 24):
            places, weights = np.polynomial.legendre.leggauss(count)
            values = voigt(middle[:, None] + scale[:, None] * length / 2 * places, lorentz)
            samples.append((places, weights / 2, values))
        for part, decay in itertools.product((np.real, np.imag), (-DECAY_PER_SCALE, 0, DECAY_PER_SCALE)):
            got, exact = (part(values) * np.exp(-decay * length / 2 * at) * weights for at, weights, values in samples)
            allowed = PART * 10.0**-digits * abs(exact).sum(axis=1) + allowance * (middle < 30)
            # Beyond 30 half widths, a Gaussian has a scale of its own.
            counts = (middle < 30) | (lorentz > 0) | (part is np.imag)
            worst = max(worst, np.max(abs(got.sum(axis=1) - exact.sum(axis=1))[counts] / allowed[counts]))
    return worst


def longest_panel(nodes: int, digits: int) -> float:
    """Rounded down to two figures."""
    low, high = 1e-4, 10.0
    while high > 1.01 * low:
        middle = math.sqrt(low * high)
        low, high = (middle, high) if worst_error(nodes, middle, digits) <= 1 else (low, middle)
    decimals = 1 - math.floor(math.log10(low))
    return float(math.floor(low * 10**decimals) / 10**decimals)


def main() -> None:
    for digits in DIGITS:
        print(f"{[longest_panel(nodes, digits) for nodes in NODES]},")


if __name__ == "__main__":
    main()
