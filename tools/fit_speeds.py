"""Generate the sums over poles for speed-dependent Voigt lines, and find where each holds.

src/kernels/speed_dependence.rs has the formula. The poles are those of an ordinary fit to w. Where they hold for a
speed-dependent line is found by comparing with the exact profile, on a grid of widths, speed dependences and offsets.
"""

import math
from dataclasses import dataclass

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray

from collisional_references import closed_form
from fit_poles import ROUNDS, along, partial_fractions, samples
from minimax import fit_ratio
from rust_source import array, number, write_table

# The part of epsilon that a formula may use. Interpolation in a cell can magnify its error up to four times.
SHARE = 0.2
DIGITS = [4, 5, 6]
# The domain. The first two are parts of the Lorentz half width, and the thinnest line has y = 2 to the third.
GREATEST_GAMMA2 = 0.2
GREATEST_DELTA2 = 0.1
THINNEST = -16
# The fits to choose from: the pairs of poles, and the power of two of the y along which w is fitted.
FITS = [(3, 1), (4, 0), (5, -9), (5, -13), (6, -12), (7, -16)]
# The pairs of Gauss-Hermite nodes in each wing. One pair would hold only 1e4 times delta2 from the centre.
WINGS = [2, 3]
# The same for the wing that gives a pedestal, and its error.
PEDESTAL_PAIRS = 4
PEDESTAL_ERROR = 2e-15
# Beyond its core, the offsets of a line grow by this factor. A border is widened by as much.
STEP = 1.06
# The borders are tightest for a line whose gamma2 + |delta2| is this part of d.
USUAL_SPEED = 0.01

Complexes = NDArray[np.complex128]
Reals = NDArray[np.float64]
# The e, n, alpha and beta of each pair of poles.
Poles = list[list[float]]


@dataclass(frozen=True)
class Probes:
    """Offsets on many lines, all with d = 1, and pi times the exact profile at each."""

    log_y: Reals
    a: Complexes
    c: Complexes
    exact: Complexes

    def errors(self, poles: Poles) -> Reals:
        """The error over the size of the terms, for the worst mixing from -1 to 1."""
        a, c = self.a, self.c
        root = np.sqrt(1 + 4 * a * c)
        miss = -self.exact
        for e, n, alpha, beta in poles:
            top = alpha * a + beta * root + (beta * e - alpha * n) * c
            miss = miss + top / ((a + n * c) ** 2 + n + e * (root * (a + n * c) + e * a * c))
        with_mixing = (abs(miss.real) + abs(miss.imag)) / (self.exact.real + abs(self.exact.imag))
        return np.asarray(np.maximum(abs(miss.real) / self.exact.real, with_mixing))


def probes_at(log_y: int) -> list[tuple[float, complex, complex, complex]]:
    y = 2.0**log_y
    outwards = np.r_[np.arange(0, 8, 0.1), 8 * STEP ** np.arange(170)] * max(1, y / 4)
    # Changing the sign of both delta2 and the offset only mirrors a line.
    speeds = [y * complex(GREATEST_GAMMA2 * re, GREATEST_DELTA2 * im) for re in (0, 0.25, 1) for im in (0, 0.5, 1)]
    points = [(y - 1.5 * c - 1j * offset, c) for c in speeds for offset in np.r_[-outwards, outwards]]
    return [(log_y, a, c, complex(closed_form(acb(a), acb(c), arb(1))[0])) for a, c in points]


def fitted(fit: tuple[int, int]) -> Poles:
    pairs, log_y = fit
    found = partial_fractions(*fit_ratio(list(samples(along(2.0**log_y, 16))), 2 * pairs - 1, ROUNDS))
    if len(found) != pairs or min(d for _, d, _, _ in found) <= 0:
        raise ArithmeticError(f"no fit for {fit}: {found}")
    factor = 2 * math.sqrt(math.pi)
    return [[2 * d, d * d + t * t, factor * a, factor * (a * d + b * t)] for t, d, a, b in found]


def gauss_hermite(pairs: int) -> Poles:
    nodes, weights = np.polynomial.hermite.hermgauss(2 * pairs)
    return [[0, t * t, 2 * w / math.sqrt(math.pi), 0] for t, w in zip(nodes[pairs:], weights[pairs:], strict=True)]


def border(probes: Probes, fails: NDArray[np.bool_]) -> str:
    """An |a| beyond which no probe fails, as multiples of d and of gamma2 + |delta2|."""
    size, speed = STEP * abs(probes.a[fails]), (probes.c.real + probes.c.imag)[fails]
    # More of the first needs less of the second. Take the pair that is best for a usual line.
    firsts = size[speed == 0].max() * STEP ** np.arange(20)
    pairs = [(first, ((size[speed > 0] - first) / speed[speed > 0]).max()) for first in firsts]
    best = min(pairs, key=lambda pair: pair[0] + USUAL_SPEED * pair[1])
    per_doppler, per_speed = (math.ceil(100 * part) / 100 for part in best)
    return f"Border {{ per_doppler: {number(per_doppler)}, per_speed: {number(per_speed)} }}"


def name(fit: tuple[int, int]) -> str:
    return f"POLES_{FITS.index(fit)}"


def choices(probes: Probes, cores: dict[tuple[int, int], Poles], digits: int) -> dict[tuple[int, int], str]:
    """From the broadest lines to the thinnest, each fit that takes thinner lines than any with fewer pairs."""
    bound, found, lowest = SHARE * 10.0**-digits, {}, math.inf
    wings_fail = [probes.errors(gauss_hermite(pairs)) > bound for pairs in WINGS]
    holds_from = {
        fit: probes.log_y[probes.errors(poles) > bound].max(initial=THINNEST - 1) + 1 for fit, poles in cores.items()
    }
    for fit in sorted(cores, key=lambda fit: (fit[0], holds_from[fit])):
        if holds_from[fit] < min(lowest, 2):
            lowest = holds_from[fit]
            borders = ", ".join(border(probes, fails & (probes.log_y >= lowest)) for fails in wings_fail)
            found[fit] = f"Choice {{ least_y: {number(2.0**lowest)}, core: &{name(fit)}, borders: [{borders}] }}"
    if lowest > THINNEST:
        raise ArithmeticError(f"no fit gives the thinnest lines {digits} digits")
    return found


def pole_pair(e: float, n: float, alpha: float, beta: float) -> str:
    return f"PolePair {{ e: {number(e)}, n: {number(n)}, alpha: {number(alpha)}, beta: {number(beta)} }}"


def nodes(pairs: int) -> str:
    return ", ".join(array([n, alpha]) for _, n, alpha, _ in gauss_hermite(pairs))


def main() -> None:
    cores = {fit: fitted(fit) for fit in FITS}
    rows = [row for log_y in [*range(THINNEST, 8), 10, 20] for row in probes_at(log_y)]
    probes = Probes(*(np.array(column) for column in zip(*rows, strict=True)))
    chosen = [choices(probes, cores, digits) for digits in DIGITS]
    pedestal = border(probes, probes.errors(gauss_hermite(PEDESTAL_PAIRS)) > PEDESTAL_ERROR)

    body = (
        "use crate::kernels::speed_dependence::{Border, Choice, PolePair};\n\n"
        "/// The greatest Γ₂/Γ₀ and |Δ₂|/Γ₀, and the least y = Γ₀/d, for which these tables hold.\n"
        f"pub const GREATEST_GAMMA2: f64 = {number(GREATEST_GAMMA2)};\n"
        f"pub const GREATEST_DELTA2: f64 = {number(GREATEST_DELTA2)};\n"
        f"pub const LEAST_Y: f64 = {number(2.0**THINNEST)};\n\n"
        "/// Gauss–Hermite quadrature: the n and α of each pair of nodes.\n"
    )
    for pairs in [*WINGS, PEDESTAL_PAIRS]:
        body += f"pub const NODES_{pairs}: [[f64; 2]; {pairs}] = [{nodes(pairs)}];\n"
    body += f"\n/// Beyond this, `NODES_{PEDESTAL_PAIRS}` is within {PEDESTAL_ERROR}.\n"
    body += f"pub const EVERY_DIGIT: Border = {pedestal};\n"
    for fit in (fit for fit in FITS if any(fit in own for own in chosen)):
        pairs_text = ", ".join(pole_pair(*pair) for pair in cores[fit])
        body += f"\n/// Fitted to w along y = 2^{fit[1]}.\nconst {name(fit)}: [PolePair; {fit[0]}] = [{pairs_text}];\n"
    rows_text = ", ".join(f"&[{', '.join(own.values())}]" for own in chosen)
    body += f"\n/// From {DIGITS[0]} digits on, the choices from the broadest lines to the thinnest.\n"
    body += f"pub static CHOICES: [&[Choice]; {len(chosen)}] = [{rows_text}];\n"
    write_table("speeds.rs", "fit_speeds.py", "The poles of speed-dependent Voigt lines, and where they serve.", body)


if __name__ == "__main__":
    main()
