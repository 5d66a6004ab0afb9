"""The line sum."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import (
    MOST_COLLISIONAL_DIGITS,
    MOST_DIGITS,
    Fault,
    checked_digits,
    line_faults,
    numbers,
    refuse,
    whole_number,
)

LINE = ("center", "strength", "doppler_hwhm", "lorentz_hwhm", "mixing")
COLLISIONS = ("shift", "gamma2", "delta2", "nu", "eta")


def spectrum(
    grid: ArrayLike,
    center: ArrayLike,
    strength: ArrayLike,
    doppler_hwhm: ArrayLike,
    lorentz_hwhm: ArrayLike,
    *,
    mixing: ArrayLike = 0,
    cutoff: ArrayLike = math.inf,
    subtract_pedestal: bool = False,
    shift: ArrayLike = 0,
    gamma2: ArrayLike = 0,
    delta2: ArrayLike = 0,
    nu: ArrayLike = 0,
    eta: ArrayLike = 0,
    digits: int | None = None,
    threads: int = 1,
) -> NDArray[np.float64]:
    """The sum of many lines, as a new array of doubles with the shape of `grid`, which may be in any order.

    A line adds `strength` times its profile of unit area, plus `mixing` times the dispersion, wherever the grid is
    within `cutoff` of its `center`. `subtract_pedestal` lowers it there by the mean of its values at both ends.
    `shift`, `gamma2`, `delta2`, `nu` and `eta` are those of `hartmann_tran`, and with any of them there are at most
    11 digits. The line parameters and `cutoff` broadcast against each other. `threads=0` uses every core.
    """
    given = (center, strength, doppler_hwhm, lorentz_hwhm, mixing, shift, gamma2, delta2, nu, eta)
    line = {name: numbers(name, value, real=name != "nu") for name, value in zip(LINE + COLLISIONS, given, strict=True)}
    points, cutoffs = numbers("grid", grid), numbers("cutoff", cutoff)
    shape = _common_shape({**line, "cutoff": cutoffs})
    has_collisions = any(line[name].any() for name in COLLISIONS)
    count = checked_digits(
        digits, *((MOST_COLLISIONAL_DIGITS, " with collisions") if has_collisions else (MOST_DIGITS, ""))
    )
    if whole_number("threads", threads) < 0:
        raise ValueError(f"threads must not be negative, but is {threads}")

    def table(*columns: Any) -> NDArray[np.float64]:
        rows = np.empty((*shape, len(columns)))
        for number, column in enumerate(columns):
            rows[..., number] = column
        return rows.reshape(-1, len(columns))

    collisions = (line["shift"], line["gamma2"], line["delta2"], line["nu"].real, line["nu"].imag, line["eta"])
    flat = np.require(points.ravel(), requirements=["C", "A"])
    order = None if (flat[:-1] <= flat[1:]).all() else np.argsort(flat, kind="stable")
    sums = np.zeros(flat.size)
    try:
        overflowed = _core.spectrum(
            table(*(line[name] for name in LINE)),
            flat if order is None else flat[order],
            math.inf if cutoffs.ndim else float(cutoffs),
            table(cutoffs).ravel() if cutoffs.ndim else None,
            table(*collisions) if has_collisions else None,
            bool(subtract_pedestal),
            count,
            min(threads, 2**16),
            sums,
        )
    except _core.Refusal as refusal:
        reason = str(refusal)
    else:
        if overflowed:
            # So that NumPy warns or raises, as its settings say.
            np.exp(1e3)
        if order is not None:
            sums[order] = sums.copy()
        return sums.reshape(points.shape)
    refuse(_faults(points, cutoffs, line))
    raise ValueError(reason)


def _common_shape(arrays: Mapping[str, np.ndarray[Any, Any]]) -> tuple[int, ...]:
    shape: tuple[int, ...] = ()
    for name, array in arrays.items():
        try:
            shape = np.broadcast_shapes(shape, array.shape)
        except ValueError:
            raise ValueError(f"{name} has the shape {array.shape}, which does not fit the lines' {shape}") from None
    return shape


def _faults(
    grid: np.ndarray[Any, Any], cutoff: np.ndarray[Any, Any], line: Mapping[str, np.ndarray[Any, Any]]
) -> Iterator[Fault]:
    yield from ((name, "must be finite", ~np.isfinite(values)) for name, values in {"grid": grid, **line}.items())
    yield "cutoff", "must not be negative or NaN", ~(cutoff >= 0)
    yield from line_faults(line)
