"""Search for the worst error of each kernel in double precision. The head of the kernel's file quotes it.

For each kernel it samples the region that the kernel serves, and climbs from the worst points without leaving that
region. Every figure is measured against Arb. Set FADDEYEVA_BACKEND to search another backend.
"""

import ctypes
import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from multiprocessing import Pool

import numpy as np
from flint import acb

import exact
import wofz_references
from climbing import Array, climb, start_search
from make_references import DOUBLE, WORST_REALS, plane, tier_values, w_borders, w_row
from sampling import Point

STARTS = 16
# Below this, the allowance of the smallest normal number would count.
LEAST_RESULT = 1e-290
TUNED = range(4, 14)
# For each number of digits that has poles, the lowest y and the side of their region.
POLES = {4: (2.0**-26, 17.0), 5: (2.0**-21, 12.0), 6: (2.0**-16, 17.5)}

# Each takes the library or the results, and then x, y and the digits.
Call = Callable[[ctypes.CDLL, float, float, int], Sequence[float]]
Measure = Callable[[Sequence[float], float, float, int], float]


@dataclass(frozen=True)
class Kernel:
    name: str
    serves: Callable[[float, float, int], bool]
    call: Call
    measure: Measure
    unit: str
    bound: float
    digits: Sequence[int] = (0,)


def wofz(library: ctypes.CDLL, x: float, y: float, _: int) -> Sequence[float]:
    w = (ctypes.c_double * 2)()
    library.faddeyeva_wofz_d(ctypes.c_double(x), ctypes.c_double(y), w, None)
    return list(w)


def with_digits(name: str, library: ctypes.CDLL, x: float, y: float, digits: int) -> Sequence[float]:
    w = (ctypes.c_double * 2)()
    getattr(library, f"faddeyeva_{name}_d")(ctypes.c_double(x), ctypes.c_double(y), digits, w, None, None, None)
    return list(w)


def one_line(library: ctypes.CDLL, x: float, y: float, digits: int) -> Sequence[float]:
    """V, as the sum of one line on a grid of one point."""
    line = (ctypes.c_double * 5)(0, math.sqrt(math.pi), math.sqrt(math.log(2)), y, 0)
    one, grid, total = ctypes.c_size_t(1), (ctypes.c_double * 1)(x), (ctypes.c_double * 1)(0)
    library.faddeyeva_add_lines(one, line, one, grid, ctypes.c_double(math.inf), digits, 1, total)
    return list(total)


def real(name: str, library: ctypes.CDLL, x: float, *_: float) -> Sequence[float]:
    function = getattr(library, f"faddeyeva_{name}_real_d")
    function.restype = ctypes.c_double
    return [function(ctypes.c_double(x))]


def ulps(got: Sequence[float], heads_and_rests: Sequence[float]) -> float:
    parts = zip(got, heads_and_rests[::2], heads_and_rests[1::2], strict=True)
    measurable = [(value, head, rest) for value, head, rest in parts if LEAST_RESULT < abs(head) < math.inf]
    return max((abs(value - head - rest) / math.ulp(head) for value, head, rest in measurable), default=0)


def ulps_of_w(got: Sequence[float], x: float, y: float, _: int) -> float:
    return ulps(got, exact.settled(partial(wofz_references.row, (x, y))))


def ulps_of_real(function: Callable[[acb], acb], got: Sequence[float], x: float, *_: float) -> float:
    return ulps(got, exact.settled(lambda: exact.head_and_rest(function(acb(x)).real)))


@cache
def w_and_sizes(x: float, y: float) -> tuple[Sequence[float], Sequence[float]]:
    """V and L, and the sizes that their errors are measured against."""
    row = exact.settled(partial(w_row, (x, y)))
    return row[:2], (row[4:6] if y < 0 else [abs(part) for part in row[:2]])


def epsilons(got: Sequence[float], x: float, y: float, digits: int) -> float:
    parts = [part for part in zip(got, *w_and_sizes(x, y), strict=False) if LEAST_RESULT < part[2] < 1e308]
    return max((abs(value - truth) / size for value, truth, size in parts), default=0) / 10.0**-digits


@cache
def interior_border(digits: int) -> float:
    return tier_values("interior_border", DOUBLE)[digits - TUNED[0]]


def tuned_kernel(x: float, y: float, digits: int) -> str:
    """The kernel that decides the error of w at this point, on a backend with FMA."""
    lowest, side = POLES.get(digits, (0, 0))
    if abs(x) < side and lowest <= y < side:
        return "poles"
    if math.hypot(x, y) < math.sqrt(interior_border(digits)) and y >= 0:
        return "strip" if y < 0.5 else "dome"
    return "series" if y > 1e-8 else "gaussian"


def kernels() -> list[Kernel]:
    def tuned(name: str) -> Kernel:
        call = partial(with_digits, "v2")
        return Kernel(name, lambda x, y, digits: tuned_kernel(x, y, digits) == name, call, epsilons, "ε", 1, TUNED)

    def of_real(name: str, function: Callable[[acb], acb]) -> Kernel:
        measure = partial(ulps_of_real, function)
        return Kernel(f"real {name}", lambda x, _, __: abs(x) < 1e4, partial(real, name), measure, "ulps", 4)

    def in_core(x: float, digits: int) -> bool:
        return abs(x) < math.sqrt(interior_border(digits))

    published = partial(with_digits, "alg916")
    return [
        Kernel("cells", lambda x, y, _: y >= 0 and math.hypot(x, y) < 8, wofz, ulps_of_w, "ulps", 4),
        Kernel("corrected series", lambda x, y, _: y >= 0 and math.hypot(x, y) >= 8, wofz, ulps_of_w, "ulps", 4),
        Kernel("wofz below the axis", lambda _, y, __: y < 0, wofz, epsilons, "ε", 2, (15,)),
        *map(tuned, ("strip", "dome", "series", "gaussian", "poles")),
        Kernel("humlicek", lambda _, y, __: y >= 0, published, epsilons, "ε", 2, TUNED[:1]),
        Kernel("alg916", lambda _, y, __: y >= 0, published, epsilons, "ε", 2, TUNED[1:]),
        Kernel("near axis", lambda x, y, d: 1e-8 < y <= 0.1 and in_core(x, d), one_line, epsilons, "ε", 1, TUNED),
        Kernel("wing", lambda x, y, d: 1e-8 < y < 1e9 and not in_core(x, d), one_line, epsilons, "ε", 1, TUNED),
        of_real("erfcx", exact.erfcx),
        of_real("dawson", exact.dawson),
        of_real("erfi", acb.erfi),
    ]


def search(path: str, points: Sequence[Point], number: int) -> tuple[str, bool]:
    """A line of the report, and whether the kernel keeps its bound."""
    random.seed(number + points[-1][0])
    library, kernel = ctypes.CDLL(path), kernels()[number]

    def error(digits: int, x: float, y: float) -> float:
        if not kernel.serves(x, y, digits):
            return 0
        found = kernel.measure(kernel.call(library, x, y, digits), x, y, digits)
        return math.inf if math.isnan(found) else found

    def height(digits: int, rows: Array) -> Array:
        return np.array([error(digits, x, y) for x, y in rows.tolist()])

    sampled = sorted((error(digits, *point), digits, point) for point in points for digits in kernel.digits)
    peaks = []
    for _, digits, start in sampled[-STARTS:]:
        x, y = climb(partial(height, digits), np.asarray, np.array(start, float), 60, -16).tolist()
        peaks.append((error(digits, x, y), digits, x, y))
    worst, digits, x, y = max(peaks)
    where = f"x = {x!r}" if kernel.name.startswith("real") else f"x = {x!r}, y = {y!r}"
    setting = f", ε = 1e-{digits}" if digits else ""
    return f"{kernel.name}: {worst:.2f} {kernel.unit} at {where}{setting}", worst <= kernel.bound


def main() -> None:
    path = start_search(__doc__)
    scattered = [(random.choice((-x, x)), y) for x, y in plane(DOUBLE, 1500)]
    known = (*wofz_references.points(300), *w_borders(DOUBLE), *((x, 0) for x in WORST_REALS))
    points = [point for point in (*known, *scattered) if max(point) < 1e300]
    with Pool() as pool:
        reports = pool.map(partial(search, path, points), range(len(kernels())), chunksize=1)
    print("\n".join(line for line, _ in reports))
    raise SystemExit(not all(is_within for _, is_within in reports))


if __name__ == "__main__":
    main()
