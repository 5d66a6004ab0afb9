"""Generate the sums over poles that give V and L at 4 to 6 digits.

Above the real axis V, L/x and their errors are harmonic, up to that factor x, and V and L/x are positive. So by the
maximum principle a relative error that holds along one line of constant y holds everywhere above it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from multiprocessing import Pool

from flint import acb, acb_poly, arb

import exact
import sweep_limits
from minimax import Sample, fit_ratio
from rust_source import array, number, write_table
from sweep_limits import Format, Pairs

# The part of epsilon that a fit may use. The rest is left for rounding, which is most in single precision.
SHARE = 0.8
ROUNDS = 200
UNIT = acb(0, 1)


@dataclass(frozen=True)
class Fit:
    digits: int
    pairs: int
    # The fit holds from y = 2 to this power.
    lowest: float

    @property
    def name(self) -> str:
        return f"PAIRS_{self.pairs}_DIGITS_{self.digits}"


LOWEST: dict[int, list[float]] = {4: [0.25, -2.75, -10, -17, -26], 5: [1, -1, -5, -13, -21], 6: [2, 0, -2, -9, -16]}
FITS = [Fit(digits, pairs, lowest) for digits, row in LOWEST.items() for pairs, lowest in enumerate(row, start=2)]
# The lines that single lanes may sum at a time, by digits. A batch has the most.
SINGLE_RUNS = {4: 64, 5: 16}


def along(y: float, density: int) -> list[acb]:
    """Points that are evenly spaced through the core, and then spread out to where the error no longer changes."""
    core = [(j + 0.01) / density for j in range(8 * density)]
    return [acb(x, y) for x in (*core, *(8 * 1.5 ** (8 * j / density) for j in range(2 * density)), 1e5)]


def samples(points: Sequence[acb]) -> Iterator[Sample]:
    """w = R / sqrt(pi) with R = 1 / (s + T) and s = -iz."""
    for z in points:
        w = exact.w(z)
        factor = -w * w * exact.sqrt_pi()
        yield Sample(-UNIT * z, 1 / (exact.sqrt_pi() * w) + UNIT * z, [factor / w.real, -UNIT * factor / w.imag])


def partial_fractions(top: Sequence[float], bottom: Sequence[float]) -> list[list[float]]:
    """The t, d, a and b of src/kernels/poles.rs, for the T that is `top` over `bottom`."""
    p = acb_poly(list(bottom))
    q = acb_poly([0, 1]) * p + acb_poly(list(top))
    pairs = []
    for s in q.roots(tol=arb(2) ** -100, maxprec=2000):
        residue = p(s) / (q.derivative()(s) * exact.sqrt_pi())
        if s.imag < 0:
            pairs.append([float(part.mid()) for part in (-s.imag, -s.real, residue.real, residue.imag)])
    return sorted(pairs)


def worst_error(pairs: Sequence[Sequence[float]], points: Sequence[acb]) -> float:
    def error(z: acb) -> float:
        terms = (UNIT * (acb(a, b) / (z - acb(t, -d)) + acb(a, -b) / (z - acb(-t, -d))) for t, d, a, b in pairs)
        w = exact.w(z)
        miss = sum(terms, -w)
        return max(abs(float(miss.real / w.real)), abs(float(miss.imag / w.imag)))

    return max(map(error, points))


def fitted(fit: Fit) -> tuple[Pairs, float]:
    y = 2.0**fit.lowest
    pairs = partial_fractions(*fit_ratio(list(samples(along(y, 16))), 2 * fit.pairs - 1, ROUNDS))
    error = worst_error(pairs, along(y, 400))
    print(f"{fit.digits} digits, {fit.pairs} pairs from y = {y:.2g}: error {error:.2g}", flush=True)
    if len(pairs) != fit.pairs or min(d for _, d, _, _ in pairs) <= 0 or error > SHARE * 10.0**-fit.digits:
        raise ArithmeticError(f"no fit for {fit}: {pairs}")
    return tuple(map(tuple, pairs)), error


def pole_sum(lowest: float, pairs: Pairs) -> str:
    return f"PoleSum::new({number(lowest)}, &[{', '.join(map(array, pairs))}])"


def limits(lanes: Format, cores: dict[Fit, Pairs]) -> str:
    borders = [sweep_limits.checked_borders(pairs, 2.0**fit.lowest, lanes) for fit, pairs in cores.items()]
    choices = (
        f"Choice {{ core: &{fit.name}, borders: {array(own)} }}" for fit, own in zip(cores, borders, strict=True)
    )
    ratio = min(sweep_limits.cell_per_gamma(own, lanes) for own in borders)
    return f"Limits {{ choices: &[{', '.join(choices)}], cell_per_gamma: {ratio}, longest_run: {lanes.longest_run} }}"


def sweeps(sums: dict[Fit, Pairs]) -> str:
    def of(digits: int, *counts: int) -> dict[Fit, Pairs]:
        return {fit: pairs for fit, pairs in sums.items() if fit.digits == digits and fit.pairs in counts}

    # The thinnest lines cancel most. In single lanes they take the sum for one more digit, to leave room for that.
    single = [limits(Format(d, 2**-24, run), of(d, 2, 3, 4) | of(d + 1, 5)) for d, run in SINGLE_RUNS.items()]
    double = [limits(Format(d, 2**-53, SINGLE_RUNS[4]), of(d, 2, 3, 4, 5, 6)) for d in LOWEST]
    wings = [pole_sum(0, pairs) for pairs in sweep_limits.WINGS]
    return (
        "\n/// Gauss–Hermite quadrature, for the wings of a line.\n"
        f"pub static WINGS: [PoleSum; {len(wings)}] = [{', '.join(wings)}];\n"
        "\n/// From 4 digits on, for each format.\n"
        f"pub static SINGLE: [Limits; {len(single)}] = [{', '.join(single)}];\n"
        f"pub static DOUBLE: [Limits; {len(double)}] = [{', '.join(double)}];\n"
    )


def main() -> None:
    with Pool() as pool:
        sums = dict(zip(FITS, pool.map(fitted, FITS, chunksize=1), strict=True))
    body = "use crate::kernels::fraction::{Choice, Limits};\nuse crate::kernels::pole_sum::PoleSum;\n"
    for fit, (pairs, error) in sums.items():
        body += f"\n/// From y = 2^{fit.lowest}, with a worst error of {error:.2g}.\n"
        body += f"pub const {fit.name}: PoleSum = {pole_sum(2.0**fit.lowest, pairs)};\n"
    body += sweeps({fit: pairs for fit, (pairs, _) in sums.items()})
    write_table("poles.rs", "fit_poles.py", "The t, d, a and b of each pair of poles, and where they serve.", body)


if __name__ == "__main__":
    main()
