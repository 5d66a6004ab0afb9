"""The points at which w to full precision is tested, and its values there."""

import math
import random
from collections.abc import Iterator, Sequence

import numpy as np
from flint import acb, arb

import exact
import fit_cells
from sampling import Point, log_uniform

# The worst points that long searches have found, with FMA and without.
WORST = [
    (float.fromhex(x), float.fromhex(y))
    for x, y in (
        ("0x1.6b2ccd7f6b01ep+2", "0x1.9fe3973a70f56p-24"),
        ("0x1.ce747b520abe6p-861", "0x1.ffc194564d58dp-2"),
        ("0x1.020964157182dp+3", "0x1.b1d1a3a50dce1p-48"),
        ("0x1.e740ab97ee492p+2", "0x1.8fa1eadcfdd2fp-35"),
        ("0x1.1e9f9990129abp-4", "0x1.1eb2871cd180fp+3"),
    )
]


def row(point: Point) -> Sequence[arb]:
    """V and L, each as the nearest double and what that leaves out."""
    value = exact.w(acb(*point))
    return [part for whole in (value.real, value.imag) for part in exact.head_and_rest(whole)]


def corners() -> Iterator[Point]:
    """Both ends of every border between two cells: where three cells meet, or two meet an axis or the rim."""
    _, tiles = fit_cells.cover()
    # Beyond each axis lies one more region.
    padded = np.pad(np.pad(tiles, (0, 1), constant_values=-1), (1, 0), constant_values=-2)
    for row, column in np.ndindex(fit_cells.TILES + 1, fit_cells.TILES + 1):
        if len(set(padded[row : row + 2, column : column + 2].flat)) >= 3 or row == column == 0:
            yield (column / fit_cells.TILES_PER_UNIT, row / fit_cells.TILES_PER_UNIT)


def on_circles() -> Iterator[Point]:
    """Where the cells give way to the long series, and that to the short one."""
    for radius in (fit_cells.RADIUS, math.sqrt(360)):
        for y in (0, 1e-30, 1e-9, 1e-8, 1e-4, *np.linspace(0.05, radius / math.sqrt(2), 20)):
            other = math.sqrt(radius**2 - y**2)
            yield from ((other, y), (y, other))


def along_axes(count: int) -> Iterator[Point]:
    """On each axis and just beside it, where one part is far smaller than the other."""
    for j in range(count):
        along, beside = 28 * (j + random.random()) / count, log_uniform(-300 * random.random() ** 3, -2)
        yield from ((along, 0), (0, along), (along, beside), (beside, along))
    # Where the arithmetic changes for a small x or a large |z|.
    yield from ((x, y) for x in (1e-290, 1e-250, 1e-100, 5e74, 1e75, 1e200) for y in (1e-3, 0.7, 7, 30, 1e20, 1e80))


def points(count: int) -> Iterator[Point]:
    yield from (*WORST, *corners(), *on_circles(), *along_axes(count))
