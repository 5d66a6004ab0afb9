"""Generate the number of moments that each class of near multipole needs, by a scan of its corners.

src/kernels/moments.rs has the series, and src/lines/lattice/near/classes.rs the classes. Lengths are in cells. For a
line at each corner of a class, the scan sums the terms that would be left out, at offsets from its core to its far
wing. It does so for the line, and for its derivative by each field, against their bounds in docs/reference/accuracy.md.
"""

import math
from collections.abc import Iterator
from functools import cache
from itertools import product
from multiprocessing import Pool

import numpy as np
from flint import acb, arb, ctx
from numpy.typing import NDArray

import exact
from rust_source import array, write_table

Complexes = NDArray[np.complex128]

# The part of the bound that the terms left out may use. The rest is for the interpolation on cells, and for rounding.
SHARE = 0.5
DIGITS = range(4, 14)
MOST_MOMENTS = 40
TERMS = 100
GREATEST_MIXING = 2.0

# For each number of digits, a thin line's cell is at most this many sigma.
CELL_PER_SIGMA = [1.7, 1.7, 1.7, 1.3, 1.2, 1.0, 0.8, 0.6, 0.36, 0.3]
MIDDLE_GAIN = 1.75
# For the fine, the coarse and the middling lines: the least gamma, the greatest, and that of the reference.
GAMMAS = [(1.25, 2.5, 1.875), (0.9, 1.8, 1.35), (0.25, 1.25, 0.75)]
FINE, COARSE, MIDDLE, THIN = range(4)
# For each grade of thin line, the least log2(gamma/sigma), and the part of the usual width that its cells have.
GRADES = [(-9, 1.0), (-19, 0.72), (-30, 0.57), (-43, 0.47)]
# The most digits at which a range has multipoles. Beyond that coarse ones are no quicker, and others round too much.
MOST_DIGITS = [13, 9, 12, 12]
SIGMA2_FLOOR = 0.25
OCTAVES, STEPS_PER_OCTAVE, STEPS_PER_ENTRY = 10, 16, 4


def sigma2_at(step: float) -> float:
    octave, part = divmod(step, STEPS_PER_OCTAVE)
    return float(SIGMA2_FLOOR * 2**octave * (1 + part / STEPS_PER_OCTAVE) - SIGMA2_FLOOR)


def sigmas(kind: int, digits: int) -> tuple[float, float]:
    """The least and the greatest sigma that a line of this range can have in its cell."""
    cell = CELL_PER_SIGMA[digits - DIGITS[0]]
    if kind >= THIN:
        return 1 / (cell * GRADES[kind - THIN][1]), 2 / (cell * GRADES[kind - THIN][1])
    return (1 / (MIDDLE_GAIN * cell), 2 / cell) if kind == MIDDLE else (0, 2 / (MIDDLE_GAIN * cell))


def gammas(kind: int, sigma: float) -> list[float]:
    if kind < THIN:
        return [float(gamma) for gamma in np.linspace(*GAMMAS[kind][:2], 3)]
    least = sigma * 2.0 ** GRADES[kind - THIN][0]
    most = GAMMAS[MIDDLE][0] if kind == THIN else sigma * 2.0 ** GRADES[kind - THIN - 1][0]
    return [least, math.sqrt(least * most), most]


@cache
def reference_terms(gamma: float, step: int) -> Complexes:
    """The f_k of the reference line, at each of some offsets above its centre."""
    sigma2 = sigma2_at(step + 0.5)
    sigma = math.sqrt(sigma2)
    offsets = [*np.arange(0, 3, 1 / 16), *np.linspace(3, 3 + 8 * sigma, 120), *((4 + 8 * sigma) * 2.0 ** np.arange(6))]
    rows = []
    for offset in offsets:
        # The recurrence loses about |z|^2 at each step.
        with ctx.workprec(200 + int(TERMS * math.log2(2 + (offset**2 + gamma**2) / sigma2))):
            u, width = acb(offset, gamma), arb(sigma2).sqrt()
            f = [acb(1), acb(0, -1) * exact.sqrt_pi() * exact.w(u / width) / width]
            for k in range(1, TERMS):
                f.append((u * f[-1] - f[-2]) * 2 / (arb(sigma2) * k))
            rows.append([complex(term.mid()) for term in f[1:]])
    return np.array(rows)


def tails(f: Complexes, zeta: complex, tau: float) -> list[Complexes]:
    """For the profile and two derivatives by the centre: at each offset, the sum of the terms from each on."""
    own = [1 + 0j, zeta]
    for k in range(1, TERMS - 1):
        own.append(zeta * own[k] + k * tau * own[k - 1])
    moments, all_tails = np.array(own), []
    for _ in range(3):
        all_tails.append(1j / np.pi * np.cumsum((f * moments)[:, ::-1], axis=1)[:, ::-1])
        moments = np.arange(TERMS) * np.roll(moments, 1)
    return all_tails


def errors(kind: int, step: int, sigma: float, gamma: float, shift: float) -> NDArray[np.float64]:
    """For each number of moments, the worst error over the size in its bound: of the line, and of its derivatives."""
    reference = GAMMAS[kind][2] if kind < THIN else 0.0
    tau = (sigma**2 - sigma2_at(step + 0.5)) / 2
    value, by_center, twice = tails(reference_terms(reference, step), complex(shift, reference - gamma), tau)
    root = math.sqrt(math.log(2))
    whole, width = value[:, :1], root * sigma + gamma
    worst = np.zeros((2, TERMS))
    for mixing in (0, GREATEST_MIXING, -GREATEST_MIXING):
        weight, size = complex(1, -mixing), whole.real + abs(mixing * whole)
        worst[0] = np.maximum(worst[0], (abs((weight * value).real) / (whole.real + abs(mixing * whole.imag))).max(0))
        by_field = [(by_center, width), (-1j * by_center, width), (twice * sigma / (2 * root), width), (value, 1)]
        rates = [((weight * slope).real, size / unit) for slope, unit in by_field] + [(value.imag, abs(whole))]
        for slope, least in rates:
            worst[1] = np.maximum(worst[1], (abs(slope) / (10 * (abs(slope[:, :1]) + least))).max(0))
    return worst


def corners(kind: int, entry: int, digits: int) -> Iterator[tuple[int, float, float, float]]:
    low, high = sigmas(kind, digits)
    for step in range(entry * STEPS_PER_ENTRY, (entry + 1) * STEPS_PER_ENTRY):
        ends = max(math.sqrt(sigma2_at(step)), low * (1 - 1e-9)), min(math.sqrt(sigma2_at(step + 1)), high * (1 + 1e-9))
        for sigma in ends if ends[0] <= ends[1] else ():
            yield from product([step], [sigma], gammas(kind, sigma), (-0.5, 0.0, 0.5))


def counts(task: tuple[int, int]) -> list[list[int]]:
    """For each number of digits, the even numbers of moments of one entry. With 0 its classes have no multipoles."""
    kind, entry = task
    found, known = [], cache(errors)
    for digits in DIGITS:
        scan = [
            known(kind, *corner) for corner in corners(kind, entry, digits) if digits <= MOST_DIGITS[min(kind, THIN)]
        ]
        row = []
        for worst in np.max(scan, axis=0) if scan else np.ones((2, TERMS)):
            enough = (k for k in range(4, MOST_MOMENTS + 1, 2) if worst[k : k + 3].max() <= SHARE * 10.0**-digits)
            row.append(next(enough, 0))
        found.append(row)
    reference_terms.cache_clear()
    return found


def main() -> None:
    ranges, entries = THIN + len(GRADES), OCTAVES * STEPS_PER_OCTAVE // STEPS_PER_ENTRY
    with Pool() as pool:
        found = pool.map(counts, list(product(range(ranges), range(entries))), chunksize=2)
    table = np.reshape(found, (ranges, entries, len(DIGITS), 2)).transpose(3, 2, 0, 1)

    def run(row: NDArray[np.int64]) -> str:
        used = np.flatnonzero(row)
        return f"({used[0]}, &{row[used[0] : used[-1] + 1].tolist()})" if used.size else "(0, &[])"

    def block(kind: NDArray[np.int64]) -> str:
        return "".join(f"// {d} digits\n[{', '.join(map(run, rows))}],\n" for d, rows in zip(DIGITS, kind, strict=True))

    body = f"""pub const MOST_MOMENTS: usize = {MOST_MOMENTS};
/// The error of a multipole is a part of |w|, and a larger multiple of it would show beside V where L vanishes.
pub const GREATEST_MIXING: f64 = {GREATEST_MIXING};
/// From 4 digits on: a thin line's cell is at most this many σ.
pub const CELL_PER_SIGMA: [f64; {len(DIGITS)}] = {array(CELL_PER_SIGMA)};
/// Damping hides the tail of the Gaussian, so a middling line's cell may be this many times as wide.
pub const MIDDLE_GAIN: f64 = {MIDDLE_GAIN};
/// For the fine, the coarse and the middling lines, in cells: the least γ, the greatest, and that of the reference.
pub const GAMMAS: [[f64; 3]; {THIN}] = [{", ".join(map(array, GAMMAS))}];
/// For each grade of thin line, the least log₂(γ/σ), and the part of the usual width that its cells have.
pub const GRADES: [(i32, f64); {len(GRADES)}] = {GRADES};
/// σ² plus this is rounded to a step. So the steps are even where σ is small beside the cell.
pub const SIGMA2_FLOOR: f64 = {SIGMA2_FLOOR};
pub const OCTAVES: usize = {OCTAVES};
pub const STEPS_PER_OCTAVE: usize = {STEPS_PER_OCTAVE};
pub const STEPS_PER_ENTRY: usize = {STEPS_PER_ENTRY};

/// For each range of γ: its first entry, and the moments from that one on. Any other entry has no multipoles.
pub type Moments = [(usize, &'static [u8]); {ranges}];

pub const OF_LINES: [Moments; {len(DIGITS)}] = [\n{block(table[0])}];

pub const OF_DERIVATIVES: [Moments; {len(DIGITS)}] = [\n{block(table[1])}];"""
    write_table("classes.rs", "fit_moments.py", "The classes of near multipoles, and their moments.", body)


if __name__ == "__main__":
    main()
