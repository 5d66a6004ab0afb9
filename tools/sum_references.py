"""Single lines and their derivatives, for the tests of the line sum.

A point is (offset, doppler, lorentz). The points of one line come together, by ascending offset. The widths are in
units of the line's cell, and lie at the corners of the classes in fit_moments.py.
"""

import math
import random
from collections.abc import Iterator, Sequence

from flint import acb, arb

import exact
from fit_moments import CELL_PER_SIGMA, GRADES, MIDDLE_GAIN
from sampling import Point, log_uniform, signed

UNIT = acb(0, 1)


def row(point: Point) -> Sequence[arb]:
    offset, doppler, lorentz = map(arb, point)
    u, root = acb(offset, lorentz), arb(2).log().sqrt()
    if doppler == 0:
        value, slope, by_doppler = UNIT / (arb.pi() * u), -UNIT / (arb.pi() * u * u), acb(0)
    else:
        s = root / doppler
        w = exact.w(s * u)
        height, w_prime = s / exact.sqrt_pi(), exact.w_prime(s * u, w)
        value, slope, by_doppler = height * w, height * s * w_prime, -height / doppler * (w + s * u * w_prime)
    return [part for number in (value, slope, by_doppler, UNIT * slope) for part in (number.real, number.imag)]


def corner(low: float, high: float) -> float:
    return random.choice((low * (1 + 1e-6), high * (1 - 1e-6)))


def widths() -> Iterator[tuple[float, float]]:
    """σ and γ."""
    cell = random.choice(CELL_PER_SIGMA)
    yield random.choice((corner(1 / cell, 2 / cell), log_uniform(-2, 0))), corner(1.25, 2.5)
    yield random.choice((0, log_uniform(-2, -1), log_uniform(-1, -0.3))), corner(0.9, 1.8)
    yield corner(1, 2) / (MIDDLE_GAIN * cell), corner(0.25, 1.25)
    yield random.choice((corner(1, 2), random.uniform(1, 2))) / cell, corner(0.25, 0.5)
    for thinness, part in GRADES:
        # Each step of σ has its own number of moments.
        sigma = random.choice((corner(1, 2), corner(1, 2), random.uniform(1, 2))) / (part * cell)
        yield sigma, sigma * 2.0**thinness * (1 + 1e-6)
    # A lone line on the widest cell that it allows, and on the border of having a core.
    gamma = corner(0.65, 1.3)
    yield gamma / random.uniform(6, 8), gamma
    yield random.choice(((1, 0), (0, 1), (1, 1e-20), (1e-9, 1)))


def points(count: int) -> Iterator[Point]:
    for _ in range(count):
        for sigma, gamma in widths():
            near = [signed(random.uniform(0, 7 * sigma + 4 * gamma)) for _ in range(16)]
            far = [signed((sigma + gamma) * log_uniform(0.7, 4)) for _ in range(6)]
            # With few bits, an offset is exactly a point less a centre. Whole numbers are the edges of cells.
            offsets = {round(offset * 2**20) / 2**20 for offset in (*near, *far, *map(round, near[:8])) if offset != 0}
            yield from ((offset, sigma * math.sqrt(math.log(2)), gamma) for offset in sorted(offsets))
