"""Grids in 1/cm that cover the centres of some lines with at least 1/cm to spare, and tables on them."""

from pathlib import Path
from typing import TextIO

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
# The fewest steps in 1/cm.
LEAST_STEPS = 500
# The most points in an even grid, and in any.
MOST_EVEN, MOST_POINTS = 2e7, 2e8


def resolving_grid(centers: Array, half_widths: Array) -> Array:
    """The step is at most 0.002, and at most half the half width of the narrowest line, so no peak is missed.

    Where that would make an even grid too long, each interval of 1/cm takes the step that the lines near it need.
    """
    low, high = _ends(centers)
    steps, needed = np.full(high - low, float(LEAST_STEPS)), _round_up(2 / half_widths)
    nearest = np.rint(centers).astype(int) - low
    for interval in (nearest - 1, nearest):
        np.maximum.at(steps, interval.clip(0), needed)
    if steps.max() * steps.size <= MOST_EVEN:
        steps[:] = steps.max()
    if steps.sum() > MOST_POINTS:
        raise ValueError("the lines are too narrow for a grid over their whole range; try fewer, or more pressure")
    return np.concatenate([*(start + np.arange(count) / count for start, count in enumerate(steps, low)), [high]])


def even_grid(centers: Array, step: float) -> Array:
    low, high = _ends(centers)
    if (high - low) / step > MOST_POINTS:
        raise ValueError(f"a step of {step:g} would give more than {MOST_POINTS:.0f} points")
    return np.arange(low, high + step, step, dtype=float)


def write_table(file: Path | TextIO, grid: Array, values: Array, header: str) -> None:
    np.savetxt(file, np.column_stack([grid, values]), fmt="%.14g %.6e", header=header)


def _ends(centers: Array) -> tuple[int, int]:
    low = max(0, int(np.floor(centers.min())) - 1)
    return low, max(low, int(np.ceil(centers.max()))) + 1


def _round_up(numbers: Array) -> Array:
    """To 2, 5 or 10 times a power of ten."""
    power = 10 ** np.floor(np.log10(numbers))
    return np.asarray(power * np.select([numbers <= 2 * power, numbers <= 5 * power], [2, 5], 10))
