"""Search for the worst errors of the Hartmann-Tran profile, as parts of their bounds.

It samples lines of every kind, at random offsets and on their peaks, and climbs from the worst points that it finds.
Every figure is measured against Arb. Set FADDEYEVA_BACKEND to search another backend.
"""

import ctypes
import random
from functools import cache, partial
from multiprocessing import Pool

import numpy as np
from flint import arb

import collisional_references
import exact
from climbing import Array, climb, start_search
from sampling import Point

QUANTITIES = ("Re I", "Im I")
STARTS = 4


def evaluate(library: ctypes.CDLL, point: Array, digits: int) -> complex:
    function, imaginary = library.faddeyeva_hartmann_tran_d, ctypes.c_double()
    function.restype = ctypes.c_double
    collisions = (ctypes.c_double * 6)(*point[3:])
    real = function(*map(ctypes.c_double, point[:3]), collisions, digits, ctypes.byref(imaginary))
    return complex(real, imaginary.value)


@cache
def true_value(point: Point) -> complex:
    def parts() -> list[arb]:
        value = collisional_references.profile([arb(part) for part in point])
        # Im I may be exactly 0, which no precision would settle. It only needs to be known beside |I|.
        return [value.real, abs(value), value.imag.mid()]

    real, _, imaginary = exact.settled(parts)
    return complex(real, imaginary)


def errors(library: ctypes.CDLL, digits: int, point: Array) -> Array:
    """Of Re I and Im I, against the bounds of docs/reference/accuracy.md."""
    offset, _, lorentz, shift, gamma2, delta2, nu_re, nu_im, eta = arguments = tuple(point.tolist())
    truth = np.complex128(true_value(arguments))
    miss, size = evaluate(library, point, digits) - truth, abs(truth)
    misses = abs(np.array([miss.real, miss.imag]))
    relative = 10.0**-digits
    if abs(nu_im - eta * shift) > 2 * (nu_re + lorentz):
        relative += 1e-13 * size * (2 * abs(offset - shift) + 40 * np.hypot(gamma2, delta2))
    bounds = relative * np.array([abs(truth.real) if nu_re >= eta * lorentz else size, size])
    bounds += np.finfo(float).tiny + np.array([1e-14 * size if abs(delta2) > 20 * lorentz else 0, 0])
    if (misses > 0.3 * bounds).any():
        # The allowance of two ulps takes nine more values, so it is found only where it could matter.
        bounds += 2 * np.finfo(float).eps * np.array(exact.settled(partial(collisional_references.row, arguments))[2:])
    return np.asarray(np.nan_to_num(misses / bounds, posinf=0))


def onto_peak(library: ctypes.CDLL, point: Array) -> Array:
    """Moves the offset to within a width of where Im 1/I vanishes. On a narrow line no random offset lands there."""
    moved = point.copy()
    for _ in range(30):
        inverse = 1 / (np.pi * np.complex128(evaluate(library, moved, 11)))
        moved[0] += inverse.imag
    moved[0] += collisional_references.near_peak(moved[0], inverse.real)
    return moved if np.isfinite(moved[0]) else point


def settle(library: ctypes.CDLL, points: Array) -> Array:
    """Back into the domain, and every other point back onto its peak."""
    points[:, 4] = np.minimum(points[:, 4], 0.666 * points[:, 2])
    points[:, 8] = np.minimum(points[:, 8], 1)
    points[::2] = [onto_peak(library, point) for point in points[::2]]
    return points


def search(path: str, points: Array, digits: int) -> list[tuple[float, list[float], int]]:
    """The worst error of each quantity, where it is, and the digits."""
    random.seed(digits + points[-1, 0])
    library, found = ctypes.CDLL(path), []
    measure = partial(np.apply_along_axis, partial(errors, library, digits), 1)
    sampled = measure(points)
    for k in range(len(QUANTITIES)):

        def height(rows: Array, k: int = k) -> Array:
            return np.asarray(measure(rows)[:, k])

        starts = points[np.argsort(sampled[:, k])[-STARTS:]]
        peaks = np.array([climb(height, partial(settle, library), start, 16, -6) for start in starts])
        heights = height(peaks)
        found.append((float(heights.max()), peaks[heights.argmax()].tolist(), digits))
    return found


def main() -> None:
    path = start_search(__doc__)
    points = np.array(list(collisional_references.points(300)), float)
    points = points[np.isfinite(points).all(axis=1)]
    points = np.vstack([points, [onto_peak(ctypes.CDLL(path), point) for point in points[::3]]])
    with Pool() as pool:
        found = pool.map(partial(search, path, points), range(4, 12))
    worst = [max(peaks) for peaks in zip(*found, strict=True)]
    for name, (height, point, digits) in zip(QUANTITIES, worst, strict=True):
        print(f"{name}: {height:.2f} of its bound, at {point} with {digits} digits")
    raise SystemExit(max(worst)[0] > 1)


if __name__ == "__main__":
    main()
