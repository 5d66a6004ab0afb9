"""Search for the worst errors of w and its derivatives, as parts of their bounds.

It samples the plane and the borders between formulas, and climbs from the worst points that it finds. In single
precision the climb is judged by the library's own 13 digits, which allows far more steps. Every figure that it
prints is measured against Arb. Set FADDEYEVA_BACKEND to search another backend.
"""

import ctypes
import math
import random
from collections.abc import Callable
from functools import partial
from multiprocessing import Pool

import numpy as np
from numpy.typing import NDArray

import exact
from climbing import Array, climb, start_search
from make_references import DOUBLE, SINGLE, Format, plane, w_borders, w_row

Points = NDArray[np.complex128]
# For each point, the four true values and the four sizes that their errors are measured against.
Truth = Callable[[Points], Array]
QUANTITIES = ("V", "L", "dV/dx", "dV/dy")


def evaluate(path: str, z: Points, digits: int, kind: Format, derivatives: bool) -> Array:
    real = np.float32 if kind.name == "single" else np.float64
    w, slopes = z.astype(np.result_type(real, np.complex64)), np.zeros((2, z.size), real)
    pointers = [ctypes.c_void_p(array.ctypes.data) for array in (w, *slopes)]
    function = getattr(ctypes.CDLL(path), f"faddeyeva_v2_array_{kind.name[0]}")
    function(
        ctypes.c_size_t(z.size),
        pointers[0],
        digits,
        pointers[0],
        *(pointers[1:] if derivatives else (None, None)),
        None,
    )
    return np.stack([w.real, w.imag, *slopes], axis=1).astype(float)


def v_alone(path: str, z: Points, digits: int, kind: Format) -> Array:
    x, y, v = np.array([z.real, z.imag, z.real], np.float32 if kind.name == "single" else np.float64, order="C")
    x_at, y_at, v_at = (ctypes.c_void_p(array.ctypes.data) for array in (x, y, v))
    function = getattr(ctypes.CDLL(path), f"faddeyeva_voigt_points_{kind.name[0]}")
    function(ctypes.c_size_t(z.size), x_at, y_at, digits, v_at, None)
    return np.asarray(v, float)


def with_sizes(values: Array) -> Array:
    """Above the real axis."""
    sizes = [values[:, 0], abs(values[:, 1]), 10 * abs(values[:, 2]), 10 * np.hypot(values[:, 2], values[:, 3])]
    return np.column_stack([values, *sizes])


def from_arb(z: Points) -> Array:
    def row(point: complex) -> Array:
        values = exact.settled(partial(w_row, (point.real, point.imag)))
        return with_sizes(np.array([values]))[0] if point.imag >= 0 else np.array([*values[:6], *[10 * values[6]] * 2])

    return np.array([row(complex(point)) for point in z])


def from_library(path: str, z: Points) -> Array:
    truth = with_sizes(evaluate(path, z, 13, DOUBLE, True))
    truth[z.imag < 0] = np.nan
    return truth


def errors(path: str, z: Points, truth: Array, digits: int, kind: Format) -> Array:
    """For V and L, the worst of the calls that give them. Overflowing results count for nothing."""
    tiny = np.finfo(np.float32 if kind.name == "single" else np.float64).tiny
    misses = abs(evaluate(path, z, digits, kind, True) - truth[:, :4])
    misses[:, :2] = np.maximum(misses[:, :2], abs(evaluate(path, z, digits, kind, False) - truth[:, :4])[:, :2])
    misses[:, 0] = np.maximum(misses[:, 0], abs(v_alone(path, z, digits, kind) - truth[:, 0]))
    return np.asarray(np.nan_to_num(misses / (10.0**-digits * truth[:, 4:] + tiny), posinf=0))


def as_complex(kind: Format, rows: Array) -> Points:
    """Rows of x and y, rounded to the format."""
    return (rows[:, 0] + 1j * rows[:, 1]).astype(np.complex64 if kind.name == "single" else complex).astype(complex)


def search(path: str, kind: Format, z: Points, known: Array, digits: int) -> list[tuple[float, complex, int]]:
    """The worst error of each quantity, where it is, and the digits."""
    random.seed(digits + int(abs(z[-1])))
    truth, width = (partial(from_library, path), 50_000) if kind.name == "single" else (from_arb, 30)
    sampled, found = errors(path, z, known, digits, kind), []
    for k in range(len(QUANTITIES)):

        def height(rows: Array, judge: Truth = truth, k: int = k) -> Array:
            points = as_complex(kind, rows)
            return errors(path, points, judge(points), digits, kind)[:, k]

        starts = z[np.argsort(sampled[:, k])[-8:]].view(float).reshape(-1, 2)
        finest = -7.5 if kind.name == "single" else -16
        rows = np.array([*starts, *(climb(height, np.asarray, start, width, finest) for start in starts)])
        peaks, heights = as_complex(kind, rows), height(rows, from_arb)
        found.append((float(heights.max()), complex(peaks[heights.argmax()]), digits))
    return found


def main() -> None:
    path = start_search(__doc__)
    worst = 0.0
    for kind, most in ((DOUBLE, 13), (SINGLE, 6)):
        points = [kind.round(point) for point in (*w_borders(kind), *plane(kind, 2000))]
        z = np.array([complex(*point) for point in points if all(map(math.isfinite, point))])
        with Pool() as pool:
            known = np.concatenate(pool.map(from_arb, np.array_split(z, 64)))
            found = pool.map(partial(search, path, kind, z, known), range(4, most + 1))
        for name, peaks in zip(QUANTITIES, zip(*found, strict=True), strict=True):
            height, point, digits = max(peaks, key=lambda peak: peak[0])
            print(f"{kind.name} {name}: {height:.2f} of its bound, at {point} with {digits} digits", flush=True)
            worst = max(worst, height)
    raise SystemExit(worst > 1)


if __name__ == "__main__":
    main()
