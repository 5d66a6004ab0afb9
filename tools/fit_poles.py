"""Generate the sums over poles that give V and L at 4 to 6 digits.

Above the real axis V, L/x and their errors are harmonic, up to that factor x, and V and L/x are positive. So by the
maximum principle a relative error that holds along one line of constant y holds everywhere above it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from multiprocessing import Pool

from flint import acb, acb_poly, arb

import exact
from minimax import Sample, fit_ratio
from rust_source import array, number, write_table

# The part of epsilon that a fit may use. The rest is left for rounding, which is most in single precision.
SHARE = 0.8
ROUNDS = 200
UNIT = acb(0, 1)


@dataclass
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


def source(fit: Fit) -> str:
    y = 2.0**fit.lowest
    pairs = partial_fractions(*fit_ratio(list(samples(along(y, 16))), 2 * fit.pairs - 1, ROUNDS))
    error = worst_error(pairs, along(y, 400))
    print(f"{fit.digits} digits, {fit.pairs} pairs from y = {y:.2g}: error {error:.2g}", flush=True)
    if len(pairs) != fit.pairs or min(d for _, d, _, _ in pairs) <= 0 or error > SHARE * 10.0**-fit.digits:
        raise ArithmeticError(f"no fit for {fit}: {pairs}")
    return (
        f"/// From y = 2^{fit.lowest}, with a worst error of {error:.2g}.\n"
        f"pub const {fit.name}: PoleSum = PoleSum::new({number(y)}, &[{', '.join(map(array, pairs))}]);\n"
    )


def main() -> None:
    with Pool() as pool:
        body = "use crate::kernels::poles::PoleSum;\n\n" + "\n".join(pool.map(source, FITS, chunksize=1))
    rows = ("[" + ", ".join(f"&{fit.name}" for fit in FITS if fit.digits == digits) + "]" for digits in LOWEST)
    body += "\n/// From 4 digits on: the sums, from the fewest pairs up.\n"
    body += f"pub static BY_DIGITS: [[&PoleSum; {len(LOWEST[4])}]; {len(LOWEST)}] = [{', '.join(rows)}];\n"
    write_table("poles.rs", "fit_poles.py", "The t, d, a and b of each pair of poles.", body)


if __name__ == "__main__":
    main()
