"""Time the package beside SciPy. `make setup bench-python` runs it."""

import timeit
from functools import partial
from typing import Any

import numpy as np
import scipy
import scipy.special

import faddeyeva


def main() -> None:
    random, count = np.random.default_rng(0), 1_000_000
    x, y = random.uniform(-10, 10, count), 10 ** random.uniform(-4, 1, count)
    jobs: list[tuple[str, str, tuple[Any, ...], float]] = [
        ("wofz", "a million scattered points", (x + 1j * y,), 12),
        ("wofz", "a million points on a row", (np.linspace(-10, 10, count) + 0.1j,), 12),
        ("voigt_profile", "a million points on a row", (np.linspace(-10, 10, count), 1.0, 0.1), 12),
        ("voigt_profile", "a million scattered points and widths", (x, random.uniform(0.5, 2, count), y), 12),
        *((name, "a million random reals", (abs(x),), 1) for name in ("erfcx", "dawsn", "erfi")),
        *((name, "a million sorted reals", (np.sort(abs(x)),), 1) for name in ("erfcx", "dawsn", "erfi")),
        ("wofz", "one point", (1 + 1j,), 0.7),
        ("voigt_profile", "one point", (1.0, 1.0, 0.1), 0.7),
    ]
    print(f"Backend {faddeyeva.backend()}, NumPy {np.__version__}, SciPy {scipy.__version__}.\n")
    print("| Function | On | SciPy, ns a point | Ours | Speed-up (target) |\n|---|---|---|---|---|")
    for name, points, arguments, target in jobs:
        calls = [partial(getattr(module, name), *arguments) for module in (scipy.special, faddeyeva.special)]
        size = np.size(arguments[0])
        repeats = 1 if size > 1 else 10_000
        rounds = [[timeit.timeit(call, number=repeats) for call in calls] for _ in range(15)]
        theirs, ours = np.min(rounds, axis=0) * 1e9 / (repeats * size)
        print(f"| `{name}` | {points} | {theirs:.0f} | {ours:.3g} | {theirs / ours:.3g} (≥ {target}) |")


if __name__ == "__main__":
    main()
