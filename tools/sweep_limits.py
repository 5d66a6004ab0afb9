"""Where the fractions of src/kernels/fraction.rs hold in the line sum, with every rounding at its worst.

fit_poles.py calls this with its sums. Lengths are in sigma, and errors are parts of V + |mixing L| with |mixing| <= 1.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import Polynomial, chebyshev, hermite
from numpy.typing import NDArray
from scipy.special import wofz

# The t, d, a and b of each pair of poles.
Pairs = tuple[tuple[float, ...], ...]
Reals = NDArray[np.floating]
Complexes = NDArray[np.complexfloating]

# The part of epsilon that a wing's formula may use. Interpolation and rounding have the rest.
WING_SHARE = 0.35
# A core reaches 1.5 cells from its centre, and such a cell spans at most 12 radii.
WIDEST_CORE = 18 * 5.7
NODES = chebyshev.chebpts1(16)
PROBES = np.linspace(-1, 1, 129)
INTERPOLATION = chebyshev.chebvander(PROBES, 15) @ np.linalg.inv(chebyshev.chebvander(NODES, 15))


@dataclass
class Format:
    """Lanes with this unit of rounding, in which so many lines are summed, for this many digits."""

    digits: int
    rounding: float
    longest_run: int

    @property
    def bound(self) -> float:
        return 10.0**-self.digits


def wing(count: int) -> Pairs:
    """Gauss-Hermite quadrature of the integral for w. Its poles are real, so V has the factor y."""
    nodes, weights = hermite.hermgauss(2 * count)
    return tuple((round(t, 12), 0, round(a / np.pi, 12), 0) for t, a in zip(nodes, weights, strict=True) if t > 0)


WINGS = [wing(count) for count in (1, 2, 3)]


def value(pairs: Pairs, z: Complexes) -> Complexes:
    terms = [complex(a, b) / (z - complex(t, -d)) + complex(a, -b) / (z - complex(-t, -d)) for t, d, a, b in pairs]
    return np.asarray(1j * np.sum(terms, axis=0))


def part(miss: Complexes, z: Complexes) -> Reals:
    """A ratio of linear functions of the mixing is greatest at one of its ends."""
    w = wofz(z)
    return np.asarray(np.maximum(abs(miss.real) / w.real, (abs(miss.real) + abs(miss.imag)) / (w.real + abs(w.imag))))


def first(candidates: Reals, holds: Callable[[float], bool]) -> float:
    return next(round(float(candidate), 3) for candidate in candidates if holds(candidate))


def border(pairs: Pairs, lowest: float, bound: float) -> float:
    """The |z| from which a wing holds, for any y from `lowest` up."""

    def holds(radius: float) -> bool:
        y = np.r_[np.geomspace(lowest, radius, 200), np.linspace(lowest, radius, 200)]
        z = np.r_[np.sqrt(np.maximum(radius**2 - y**2, 0)) + 1j * y, radius * np.geomspace(1, 4, 100) + 1j * lowest]
        return bool(part(value(pairs, z) - wofz(z), z).max() <= WING_SHARE * bound)

    return first(np.arange(4.05, 100, 0.05), holds)


def horner_roundings(polynomial: Polynomial, s: Reals) -> Reals:
    """Each coefficient is rounded, and each step once. Only backends with a fused multiply-add take single lanes."""
    total, error = np.zeros_like(s), np.zeros_like(s)
    for c in polynomial.coef[::-1]:
        error = error * s + abs(c) + abs(total * s + c)
        total = total * s + c
    return error


@cache
def fraction(pairs: Pairs, y: float) -> tuple[Polynomial, Polynomial, Polynomial]:
    """The numerators of V and of L/x, and their denominator, in powers of x squared."""
    even, odd, bottom = Polynomial([0]), Polynomial([0]), Polynomial([1])
    for t, d, a, b in pairs:
        big_y = y + d
        norm = big_y**2 + t**2
        own = Polynomial([norm**2, 2 * (big_y**2 - t**2), 1])
        even = even * own + bottom * Polynomial([2 * (a * big_y + b * t) * norm, 2 * (a * big_y - b * t)])
        odd = odd * own + bottom * Polynomial([2 * a * norm + 4 * t * (b * big_y - a * t), 2 * a])
        bottom *= own
    return even, odd, bottom


def sizes(values: Complexes) -> Complexes:
    return abs(values.real) + 1j * abs(values.imag)


def rounding(pairs: Pairs, x: Reals, y: float, moved: Reals, lanes: Format) -> Complexes:
    """The most that rounding adds to V and to L, to first order, where x itself is off by `moved` units."""
    (even, odd, bottom), z, s = fraction(pairs, y), x + 1j * y, x * x
    tops = (horner_roundings(even, s) + 1j * abs(x) * horner_roundings(odd, s)) / bottom(s)
    # The two numerators are joined, then divided, and then added to the rest of their run.
    shared = horner_roundings(bottom, s) / bottom(s) + 2 + (lanes.longest_run - 1)
    slope = 2j / np.sqrt(np.pi) - 2 * z * wofz(z)
    return np.asarray(lanes.rounding * (tops + shared * sizes(wofz(z)) + (moved + abs(x) / 2) * sizes(slope)))


def core_error(pairs: Pairs, y: float, lanes: Format) -> float:
    x = np.linspace(0, WIDEST_CORE, 10_001)
    z = x + 1j * y
    return float(part(sizes(value(pairs, z) - wofz(z)) + rounding(pairs, x, y, x, lanes), z).max())


def cell_error(pairs: Pairs, middle: complex, width: float, lanes: Format) -> float:
    nodes, probes = middle + NODES * width / 2, middle + PROBES * width / 2
    # The offset of a node is the difference of two from the middle of the half cell that holds the centre.
    moved = 2 * abs(nodes.real) + width
    noise = abs(INTERPOLATION) @ rounding(pairs, nodes.real, middle.imag, moved, lanes)
    return float(part(sizes(INTERPOLATION @ value(pairs, nodes) - wofz(probes)) + noise, probes).max())


def far_cells(radius: float, lowest: float) -> Iterator[tuple[complex, float]]:
    """The middle and the width of cells that are outside the radius, and at least half their width from the centre."""
    for y in np.geomspace(lowest, 4 * radius, 60):
        for width in 2 * np.sqrt(max(radius**2 - y**2, 1)) * np.geomspace(1, 4, 5):
            for distance in (0.5, 0.75, 1, 1.5):
                yield complex((distance + 0.5) * width, y), width


def cell_per_gamma(borders: Sequence[float], lanes: Format) -> float:
    """The widest cell on which a line is smooth wherever that lies, given the least y that each wing serves."""

    def holds(ratio: float) -> bool:
        cells = [(pairs, y) for pairs, least in zip(WINGS, borders, strict=True) for y in least * np.geomspace(1, 4, 5)]
        errors = (cell_error(p, complex(x * y, y), ratio * y, lanes) for p, y in cells for x in np.linspace(0, 3, 61))
        return max(errors) <= lanes.bound

    return first(np.arange(3, 1, -0.125), holds)


def checked_borders(pairs: Pairs, lowest: float, lanes: Format) -> list[float]:
    """The border of each wing, for lines whose cores take `pairs`. It raises an error if a core or a cell may fail."""
    borders = [border(own, lowest, lanes.bound) for own in WINGS]
    core = max(core_error(pairs, y, lanes) for y in np.geomspace(lowest, WIDEST_CORE / 2, 40))
    cell = max(cell_error(p, *at, lanes) for p, r in zip(WINGS, borders, strict=True) for at in far_cells(r, lowest))
    print(f"{lanes}, {len(pairs)} pairs: core {core / lanes.bound:.2f}, cells {cell / lanes.bound:.2f}, {borders}")
    if max(core, cell) > lanes.bound:
        raise ArithmeticError(f"{lanes} may fail from y = {lowest}")
    return borders
