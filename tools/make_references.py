"""Compute the tests' reference tables with Arb.

    python3 tools/make_references.py [--seed N] [--scale N] [--out DIR]

The defaults give the committed tables. For a wider search, write larger ones elsewhere and name
their folder in FADDEYEVA_TEST_DATA when running the tests.
"""

import argparse
import math
import random
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from multiprocessing import Pool
from pathlib import Path

import numpy as np
from flint import acb, arb

import collisional_references
import exact
import fit_real
import sum_references
import wofz_references
from rust_source import ROOT
from sampling import Point, log_uniform, signed

UNIT = acb(0, 1)

# Inputs at which the author's Fortran is wrong, and others that the manual quotes.
KNOWN = [
    (1, -3), (-1, -1), (1, -11), (11, 0), (1e60, 1), (1e160, 1), (1e7, 1), (1e4, 1), (0, -26.62), (0, 0), (1, 1),
    (1e200, 1e200), (1e8, 1), (1e6, -1e6), (1e100, -1e100), (3236225381.556182, -3236225381.556182), (1e-300, -30),
    (5e-324, -30), (5e-324, -20), (26.6, 1e-305), (4.2231855392456055, 0.08240527659654617), (1.7e308, 1.7e308),
    (3e38, 1), (0, -9.3), (1e-45, -12), (27, 5e-324), (0.1, 0.3), (0.0831338018, 17.291729),
]  # fmt: skip
# Where long searches have found erfcx, Dawson's integral and erfi at their worst.
WORST_REALS = (-0.50926273408888734, 0.03125244203256522, 0.023866439102472405)


@dataclass
class Format:
    name: str
    decades: int
    gaussian_end: float

    def round(self, point: Point) -> Point:
        return tuple(float(np.float32(v)) if self.name == "single" else float(v) for v in point)

    def around(self, value: float) -> list[float]:
        """The value and its two neighbours."""
        number = np.float32(value) if self.name == "single" else np.float64(value)
        return [float(v) for v in (np.nextafter(number, -number), number, np.nextafter(number, 2 * number))]


DOUBLE, SINGLE = Format("double", 307, 26.6), Format("single", 37, 9.3)


def tier_values(field: str, kind: Format) -> list[float]:
    """A field of every tier of the tuned path, so that the tables follow its borders."""
    source = (ROOT / "src/kernels/tables/tiers.rs").read_text().split("pub const SINGLE")[kind is SINGLE]
    return [float(value) for value in re.findall(rf"{field}: ([0-9.e-]+)", source)]


def on_circle(radius2: float, y: float, kind: Format) -> Iterator[Point]:
    """Just inside and just outside."""
    x = math.sqrt(radius2 - y * y)
    margin = 2e-7 * radius2 / x if kind is SINGLE else 1e-14 * radius2 / x
    yield from ((x - margin, y), (x + margin, y))


def pole_borders(kind: Format) -> Iterator[Point]:
    """Along the lowest y of each sum over poles, where its error is greatest, and around the sides of its region."""
    kernels = ROOT / "src/kernels"
    heights = map(float, re.findall(r"new\(\s*([0-9.e-]+),", (kernels / "tables/poles.rs").read_text()))
    sides = sorted({float(side) for side in re.findall(r"side: ([0-9.]+)", (kernels / "poles.rs").read_text())})
    for lowest in heights:
        yield from ((j / 8, lowest) for j in range(56))
        yield from ((x, kind.around(lowest)[0]) for x in (0, 3.3, 4.5, 11))
        yield from ((x, lowest) for side in sides for x in kind.around(side)[:2])
        yield (10.0**-kind.decades, lowest)
    for side in sides:
        yield from ((x, y) for x in (0, 1e-3, 5, *kind.around(side)[:2]) for y in kind.around(side)[:2])


def w_borders(kind: Format) -> Iterator[Point]:
    yield from pole_borders(kind)
    published = [107, 110, 180, 380, 810, 1750, 3800, 8200, 17500, 38000]
    for radius2 in [*tier_values("interior_border", kind), *tier_values("far_border", kind), *published]:
        radius = math.sqrt(radius2)
        for y in (0, 1e-9, 0.05, 0.499, 0.501, -0.499, -0.501, 0.7 * radius, 0.999 * radius, -0.7 * radius):
            yield from on_circle(radius2, y, kind)
    for x in (1e-5, 0.3, 1, 2, 3, 4, 5, 6, 7, 9):
        yield from ((x, sign * y) for y in kind.around(0.5) for sign in (1, -1))
    yield from ((x, y) for x in (6.3, 7.8) for y in kind.around(1e-8)[::2])
    for reach in tier_values("gaussian_reach", kind):
        for exponent in (-28, -40, -100, -800):
            yield from on_circle(reach - 1.02 * exponent * math.log(2), 2.0**exponent, kind)
    for height in tier_values("clear_height", kind):
        yield from ((x, y) for x in (12, 17.9) for y in kind.around(height))
    for phase in tier_values("small_phase", kind):
        yield from ((1, y) for y in kind.around(phase / 2)[::2])
    for radius2 in tier_values("exact_border", kind):
        yield from on_circle(radius2, -math.sqrt(radius2 / 2), kind)
    # The limits of the hardware lanes, in both formats.
    for x, y in (
        (1e75, 1),
        (1e9, 1),
        (1e-302, 1),
        (1e-34, 1),
        (730**0.5, 0),
        (10, 0),
        (32, -32),
        (32768**0.5, -181.02),
    ):
        yield from ((near, y) for near in kind.around(x)[::2])
    for x, y in ((1, 1e-302), (1, 1e-34), (1, -(601**0.5)), (1, -(61**0.5)), (26.6, 1e-290), (1, 1e40)):
        yield from ((x, near) for near in kind.around(y)[::2])
    # The seams of the method as published.
    for y in (0, 1e-6, 1.1e-6, 1e-3, 1, 4.9):
        for x in (15 - y, 5.5 - y, (y + 0.176) / 0.195, 0.5, 0.7, 26.61571750925126):
            yield from ((near, y) for near in kind.around(x)[::2])
    yield from ((x, y) for x in (1e-6, 0.4, 3) for y in kind.around(5)[::2])


def plane(kind: Format, count: int) -> Iterator[Point]:
    """Points from everywhere that w is hard: the upper half-plane first, then the lower."""
    top, uniform = kind.decades, random.uniform
    for _ in range(count):
        radius, angle, diagonal = log_uniform(0.5, 4), uniform(0, math.pi / 2), log_uniform(0, top / 40 + 2)
        yield from (
            (uniform(0, 8), uniform(0, 8)),
            (uniform(0, 8), uniform(0, 1)),
            (uniform(0, 12), log_uniform(-20, 0)),
            (uniform(0, 30), random.choice((0, log_uniform(-top, -10)))),
            (kind.gaussian_end + uniform(-0.2, 0.3), log_uniform(-top, 6 - top)),
            (log_uniform(-top, 4 - top), uniform(-9, 9)),
            (random.choice((0, log_uniform(-30, 0))), uniform(-28, 28)),
            (log_uniform(-20, 0), log_uniform(-20, 0)),
            (radius * math.cos(angle), radius * math.sin(angle)),
            (log_uniform(-top, top), log_uniform(-top, top)),
            (uniform(0, 8), -uniform(0, 8)),
            (uniform(0, 30), -log_uniform(-20, 0)),
            (uniform(0, 40), -uniform(0, 40)),
            (diagonal, -math.sqrt(abs(diagonal**2 + uniform(-30, 30)))),
        )


def w_row(point: Point) -> Sequence[arb]:
    """V, L, dV/dx, dV/dy; below the axis also the sizes that their errors are measured against."""
    z = acb(*point)
    w = exact.w(z)
    slope = exact.w_prime(z, w)
    values = [w.real, w.imag, slope.real, -slope.imag]
    if point[1] >= 0:
        return values
    g, mirror = 2 * abs(exact.gaussian(z)), exact.w(-z)
    phase = abs(2 * z.real * z.imag).min(1)
    return [
        *values,
        g + abs(mirror.real),
        g * phase + abs(mirror.imag),
        2 * abs(z) * g + abs(exact.w_prime(-z, mirror)),
    ]


def family_row(point: Point) -> Sequence[arb]:
    """Both parts of erf, erfc, erfcx, erfi, Dawson's integral, Z and Z'."""
    z, scale = acb(*point), UNIT * exact.sqrt_pi()
    w = exact.w(z)
    values = (z.erf(), z.erfc(), exact.erfcx(z), z.erfi(), exact.dawson(z), scale * w, scale * exact.w_prime(z, w))
    return [part for value in values for part in (value.real, value.imag)]


def family_points(kind: Format, count: int) -> Iterator[Point]:
    yield from ((1e-20, 1e-30), (kind.gaussian_end + 0.08, 0), (0, kind.gaussian_end + 0.03), (0.5, 0), (0, 0.5))
    yield from ((kind.gaussian_end + 3, 10.0**-kind.decades), (10.0**-kind.decades, kind.gaussian_end + 3))
    for x, y in plane(kind, count):
        # Arb's erf is slow where a huge argument lies near an axis.
        if max(abs(x), abs(y)) < 1e30:
            yield random.choice(((signed(x), y), (y, signed(x))))


def real_row(point: Point) -> Sequence[arb]:
    """erfcx, erfi and Dawson's integral, each as the nearest double and what that leaves out."""
    z = acb(*point)
    return [part for value in (exact.erfcx(z), z.erfi(), exact.dawson(z)) for part in exact.head_and_rest(value.real)]


def real_points(count: int) -> Iterator[Point]:
    yield from ((x,) for x in (0, 8, 26.7, 26.72, -26.62, -26.64, 9.4, -9.37, 1e30, 3e38))
    yield from ((x,) for x in WORST_REALS)
    # Both sides of each border between pieces, and of the other places where the formula changes.
    borders = [(low + high) / 2 for low, high in pairwise(fit_real.centres())]
    yield from ((near,) for border in (*borders, 30) for near in SINGLE.around(border)[:2])
    yield from ((sign * near,) for limit in (9, 24) for near in SINGLE.around(limit)[:2] for sign in (1, -1))
    for _ in range(count):
        # Single-precision numbers, so that one table serves both formats.
        for x in (random.uniform(0, 1), random.uniform(0, 9), random.uniform(0, 28), log_uniform(-37, 9)):
            yield SINGLE.round((signed(x),))
        yield (signed(random.choice((random.uniform(0, 27), log_uniform(-300, 30)))),)


def profile_with_gradient(point: Point) -> Sequence[arb]:
    """The profile, and its derivatives by the offset, the Doppler width and the Lorentz width."""
    offset, doppler, lorentz = map(arb, point)
    if doppler == 0:
        norm = offset * offset + lorentz * lorentz
        return [
            v / (arb.pi() * norm * norm) for v in (lorentz * norm, -2 * offset * lorentz, arb(0), norm - 2 * lorentz**2)
        ]
    s = arb(2).log().sqrt() / doppler
    z, height = acb(s * offset, s * lorentz), s / exact.sqrt_pi()
    w = exact.w(z)
    slope = exact.w_prime(z, w)
    return [
        height * w.real,
        height * s * slope.real,
        -height / doppler * (w + z * slope).real,
        -height * s * slope.imag,
    ]


def profile_row(point: Point) -> Sequence[arb]:
    """Those four, and how far the profile moves for a relative change of 1 in each argument."""
    values = profile_with_gradient(point)
    return [*values, sum((abs(slope * argument) for slope, argument in zip(values[1:], point, strict=True)), arb(0))]


def profile_points(count: int) -> Iterator[Point]:
    yield from (
        (0, 1, 0),
        (0, 0, 1),
        (3, 0, 1),
        (1e9, 1, 1e-300),
        (1e9, 1e-300, 1),
        (36e-150, 1e-150, 0),
        (1e-1, 1e-5, 1e-305),
    )
    for _ in range(count):
        yield SINGLE.round((random.uniform(-9, 9), 1, random.uniform(0, 9)))
        yield SINGLE.round((random.uniform(-9, 9), 1, log_uniform(-8, 0)))
        yield SINGLE.round((signed(log_uniform(-3, 9)), log_uniform(-6, 3), log_uniform(-6, 3)))
        width = log_uniform(-100, 100)
        yield (random.uniform(-45, 45) * width, width, 0)
        for ratio in (0, log_uniform(-300, 0), log_uniform(-30, 0)):
            wide = log_uniform(-5, 100)
            offset = signed(wide * random.choice((random.uniform(0, 40), log_uniform(-9, 9))))
            yield random.choice(((offset, wide, wide * ratio), (offset, wide * ratio, wide)))


def half_width_row(point: Point) -> Sequence[arb]:
    """By bisection on V(x, y) = V(0, y) / 2, between the greater width and the sum of both."""
    doppler, lorentz = map(arb, point)
    s = arb(2).log().sqrt() / doppler
    half_peak = exact.w(acb(0, s * lorentz).mid()).real / 2
    low, high = doppler.max(lorentz), doppler + lorentz
    for _ in range(64):
        middle = ((low + high) / 2).mid()
        excess = exact.w(acb(s * middle, s * lorentz).mid()).real - half_peak
        if excess.contains(0):
            # An answer of no accuracy makes the caller try again with more bits.
            return [arb(0, 1)]
        low, high = (middle, high) if excess > 0 else (low, middle)
    return [low.mid()]


def half_width_points(count: int) -> Iterator[Point]:
    for _ in range(count):
        doppler = log_uniform(-10, 10)
        yield from (SINGLE.round((doppler, doppler * log_uniform(*span))) for span in ((-2, 2), (-19, 11)))


def spectral_lines(count: int) -> Iterator[Point]:
    """Centre, strength, Doppler width, Lorentz width and mixing, crowded enough to be summed in groups."""
    for _ in range(count):
        mixing = random.choice((0, 0, random.uniform(-0.1, 0.1)))
        yield (random.uniform(-1, 1), log_uniform(-6, 0), log_uniform(-3, -2.5), log_uniform(-5, -1), mixing)


def spectrum_row(lines: Sequence[Point], point: Point) -> Sequence[arb]:
    """The sum of the lines at a grid point with a cutoff, and the sum of the sizes of its terms."""
    total, size = arb(0), arb(0)
    for center, strength, doppler, lorentz, mixing in lines:
        if abs(point[0] - center) <= point[1]:
            s = arb(2).log().sqrt() / doppler
            term = strength * s / exact.sqrt_pi() * exact.w(s * acb(arb(point[0]) - center, lorentz))
            total, size = total + term.real + mixing * term.imag, size + term.real + abs(mixing * term.imag)
    return [total, size]


def line(compute: Callable[[Point], Sequence[arb]], point: Point) -> str:
    return " ".join(repr(float(v)) for v in (*point, *exact.settled(partial(compute, point))))


def no_values(_: Point) -> Sequence[arb]:
    return []


def write(path: Path, columns: str, compute: Callable[[Point], Sequence[arb]], points: Iterable[Point]) -> None:
    usable = [p for p in dict.fromkeys(points) if all(map(math.isfinite, p))]
    with Pool() as pool:
        lines = pool.map(partial(line, compute), usable, chunksize=16)
    path.write_text(
        f"# Computed with Arb by `python3 tools/make_references.py`.\n# {columns}\n" + "\n".join(lines) + "\n"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seed", type=int, default=916)
    parser.add_argument("--scale", type=int, default=1, help="how many times as many random points")
    parser.add_argument("--out", type=Path, default=ROOT / "tests/data")
    options = parser.parse_args()
    random.seed(options.seed)
    # A point that overflows single precision is left out of its table.
    np.seterr(over="ignore")
    options.out.mkdir(parents=True, exist_ok=True)
    for kind, share in ((DOUBLE, 3), (SINGLE, 2)):
        count = share * options.scale
        points: list[Point] = [*KNOWN, *w_borders(kind), *((signed(x), y) for x, y in plane(kind, 20 * count))]
        columns = (
            "x y V L dVdx dVdy, and for y < 0 the sizes that errors in V, L and the derivatives are measured against"
        )
        write(options.out / f"w_{kind.name}.txt", columns, w_row, map(kind.round, points))
        columns = "x y, then both parts of erf erfc erfcx erfi dawson Z Z'"
        write(
            options.out / f"family_{kind.name}.txt",
            columns,
            family_row,
            map(kind.round, family_points(kind, 13 * count)),
        )
    columns = "x, then erfcx erfi dawson, each as the nearest double and the rest"
    write(options.out / "real.txt", columns, real_row, real_points(80 * options.scale))
    columns = "offset doppler lorentz profile, its derivatives by those three, the sum of |argument * derivative|"
    write(options.out / "profile.txt", columns, profile_row, profile_points(80 * options.scale))
    write(
        options.out / "half_width.txt", "doppler lorentz hwhm", half_width_row, half_width_points(160 * options.scale)
    )

    lines = list(spectral_lines(320))
    write(options.out / "lines.txt", "center strength doppler lorentz mixing", no_values, lines)
    points = [(random.uniform(-1, 1) * cutoff, cutoff) for cutoff in (0.7, 3, 25) for _ in range(101)]
    write(
        options.out / "spectrum.txt",
        "point cutoff, the sum of lines.txt and of its sizes",
        partial(spectrum_row, lines),
        points,
    )

    collisional_references.check_closed_form()
    columns = "offset doppler lorentz, the six collisions, Re I, Im I, and for each the sum of |argument * derivative|"
    write(
        options.out / "hartmann_tran.txt",
        columns,
        collisional_references.row,
        collisional_references.points(60 * options.scale),
    )
    columns = "offset doppler lorentz, then both parts of I and of its derivatives by those three"
    write(options.out / "single_lines.txt", columns, sum_references.row, sum_references.points(6 * options.scale))
    random.seed(options.seed)
    columns = "x y, then V and L, each as the nearest double and the rest"
    write(options.out / "wofz.txt", columns, wofz_references.row, wofz_references.points(150 * options.scale))


if __name__ == "__main__":
    main()
