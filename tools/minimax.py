"""Near-minimax fits in high precision, by least squares with Lawson's reweighting."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from flint import acb, acb_poly, arb, arb_mat

ROUNDS = 60


@dataclass
class Sample:
    """A point s, the value wanted there, and the gauges g of an error e: each |Re(g e)| should be small."""

    s: acb
    value: acb
    gauges: list[acb]


def least_squares(rows: Sequence[Sequence[arb]]) -> list[arb]:
    """Solve rows of the form [a..., b] for a.x = b. The working precision absorbs the normal equations."""
    matrix = arb_mat(rows).mid()
    gram = (matrix.transpose() * matrix).mid().tolist()[:-1]
    left, right = arb_mat([row[:-1] for row in gram]), arb_mat([row[-1:] for row in gram])
    return [c.mid() for c in left.solve(right, algorithm="approx").entries()]


def reweigh(weights: Sequence[float], errors: Sequence[float]) -> list[float]:
    """Lawson's step, with a floor so that no constraint is forgotten."""
    products = [u * e for u, e in zip(weights, errors, strict=True)]
    top = max(products)
    return [max(p / top, 1e-6) for p in products]


def ratio_errors(samples: Sequence[Sample], top: Sequence[float | arb], bottom: Sequence[float | arb]) -> list[float]:
    m, p = acb_poly(list(top)), acb_poly(list(bottom))
    misses = [m(at.s) / p(at.s) - at.value for at in samples]
    return [abs(float((g * miss).real)) for at, miss in zip(samples, misses, strict=True) for g in at.gauges]


def fit_ratio(samples: Sequence[Sample], degree: int, rounds: int = ROUNDS) -> tuple[list[float], list[float]]:
    """Real polynomials M and P, ascending, with P(0) = 1 and M/P near the samples.

    Each round linearises about the last denominator (Sanathanan and Koerner's iteration).
    """
    columns = []
    for at in samples:
        powers = [at.s**k for k in range(degree + 1)]
        columns.append([*powers, *(-at.value * p for p in powers[1:]), at.value])
    weights = [1.0] * sum(len(at.gauges) for at in samples)
    bottom = [arb(1)]
    best: tuple[float, list[arb], list[arb]] = (math.inf, [], [])
    for step in range(rounds):
        rows, weight, p = [], iter(weights), acb_poly(bottom)
        for at, column in zip(samples, columns, strict=True):
            last = p(at.s).mid()
            for gauge in at.gauges:
                factor = gauge * math.sqrt(next(weight)) / last
                rows.append([(factor * c).real for c in column])
        solution = least_squares(rows)
        top, bottom = solution[: degree + 1], [arb(1), *solution[degree + 1 :]]
        errors = ratio_errors(samples, top, bottom)
        if max(errors) < best[0]:
            best = (max(errors), top, bottom)
        if step >= 4:
            weights = reweigh(weights, errors)
    return [float(c) for c in best[1]], [float(c) for c in best[2]]


def chebyshev_points(low: float, high: float, count: int) -> list[float]:
    """Points inside (low, high) that crowd towards its ends."""
    return [low + (high - low) * math.sin(math.pi * (j + 0.5) / (2 * count)) ** 2 for j in range(count)]


def fit_polynomial(
    function: Callable[[arb], arb], scale: Callable[[arb], arb], low: float, high: float, degree: int
) -> tuple[list[float], float]:
    """A polynomial, ascending and exact at 0, and its worst error as a multiple of `scale`."""
    constant = function(arb(0))
    rows = []
    for t in map(arb, chebyshev_points(low, high, 120)):
        size = scale(t)
        rows.append([*(t**k / size for k in range(1, degree + 1)), (function(t) - constant) / size])
    weights = [1.0] * len(rows)
    for _ in range(ROUNDS):
        solution = least_squares([[c * math.sqrt(u) for c in row] for u, row in zip(weights, rows, strict=True)])
        misses = arb_mat(rows) * arb_mat([[c] for c in [*solution, arb(-1)]])
        errors = [abs(float(miss)) for miss in misses.entries()]
        weights = reweigh(weights, errors)
    return [float(c) for c in [constant, *solution]], max(errors)
