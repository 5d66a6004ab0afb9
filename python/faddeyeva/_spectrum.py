"""The line sum and its derivative."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _astropy, _core
from ._arguments import (
    MOST_COLLISIONAL_DIGITS,
    MOST_DIGITS,
    Fault,
    checked_digits,
    line_faults,
    numbers,
    real_eta,
    refuse,
    whole_number,
)

LINE = ("center", "strength", "doppler_hwhm", "lorentz_hwhm", "mixing")
COLLISIONS = ("shift", "gamma2", "delta2", "nu", "eta")
RATES = tuple(f"d_{name}" for name in LINE)
LENGTHS = ("grid", "center", "doppler_hwhm", "lorentz_hwhm", "cutoff", "shift", "gamma2", "delta2", "nu")
MOST_SEGMENTS = 4096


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
    wing: ArrayLike = (),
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

    `wing` has a row (offset, factor, decay) for each segment of a factor on every line. Further than `offset` from a
    centre, and up to the next segment, that is factor * exp(-decay * (distance - offset)).
    """
    line = (center, strength, doppler_hwhm, lorentz_hwhm, mixing, shift, gamma2, delta2, nu, eta)
    given = {"grid": grid, "cutoff": cutoff, **dict(zip(LINE + COLLISIONS, line, strict=True))}
    return _with_units(given, wing, subtract_pedestal, digits, threads)


def spectrum_derivative(
    grid: ArrayLike,
    center: ArrayLike,
    strength: ArrayLike,
    doppler_hwhm: ArrayLike,
    lorentz_hwhm: ArrayLike,
    *,
    d_center: ArrayLike = 0,
    d_strength: ArrayLike = 0,
    d_doppler_hwhm: ArrayLike = 0,
    d_lorentz_hwhm: ArrayLike = 0,
    d_mixing: ArrayLike = 0,
    mixing: ArrayLike = 0,
    cutoff: ArrayLike = math.inf,
    subtract_pedestal: bool = False,
    wing: ArrayLike = (),
    shift: ArrayLike = 0,
    gamma2: ArrayLike = 0,
    delta2: ArrayLike = 0,
    nu: ArrayLike = 0,
    eta: ArrayLike = 0,
    digits: int | None = None,
    threads: int = 1,
) -> NDArray[np.float64]:
    """The derivative of `spectrum` by one parameter, such as the temperature.

    Each keyword with `d_` is the derivative of that argument by the parameter, and broadcasts as it does. The pedestal
    and the slope of the wing factor are differentiated too, but a jump at a cutoff or a segment adds nothing.
    The collisions must be zero.
    """
    line = (center, strength, doppler_hwhm, lorentz_hwhm, mixing, shift, gamma2, delta2, nu, eta)
    rates = (d_center, d_strength, d_doppler_hwhm, d_lorentz_hwhm, d_mixing)
    given = {"grid": grid, "cutoff": cutoff, **dict(zip(LINE + COLLISIONS + RATES, line + rates, strict=True))}
    return _with_units(given, wing, subtract_pedestal, digits, threads)


def _with_units(given: dict[str, Any], wing: Any, *settings: Any) -> NDArray[np.float64]:
    """`_sum`, for astropy's quantities too. Every length is taken in the unit of the grid."""
    if _astropy.unit_of(wing) is not None:
        raise TypeError("wing must hold bare numbers, in the unit of the grid")
    given = _astropy.without_column_units(given, LENGTHS, ["strength"])
    if _astropy.unit_of(*given.values()) is None:
        return _sum(given, wing, *settings)
    pure = _astropy.pure_number()
    length, strength = (
        _astropy.unit_of(*(given[name] for name in names), 1 * pure) for names in (LENGTHS, ["strength"])
    )
    units = {name: length if name in LENGTHS else strength if name == "strength" else pure for name in given}
    rates = [name for name in RATES if name in given]
    # The first rate with a unit tells what the derivative is taken by.
    per = _astropy.unit_of(
        *(1 * given[name].unit / units[name[2:]] for name in rates if _astropy.unit_of(given[name]) is not None),
        1 * pure,
    )
    units |= {name: units[name[2:]] * per for name in rates}
    bare = {name: _astropy.in_unit({name: value}, units[name])[name] for name, value in given.items()}
    result: NDArray[np.float64] = _sum(bare, wing, *settings) * (strength / length * per)
    return result


def _sum(
    given: dict[str, Any], wing: Any, subtract_pedestal: bool, digits: int | None, threads: int
) -> NDArray[np.float64]:
    line = {name: numbers(name, value, real=name not in ("nu", "eta")) for name, value in given.items()}
    points, cutoffs, segments = line.pop("grid"), line.pop("cutoff"), numbers("wing", () if wing is None else wing)
    line["eta"], is_derivative = real_eta(line["eta"]), RATES[0] in line
    if segments.size and (segments.ndim != 2 or segments.shape[1] != 3):
        raise ValueError(
            f"wing must have a row (offset, factor, decay) for each segment, not the shape {segments.shape}"
        )
    segments, shape = segments.reshape(-1, 3), _common_shape({**line, "cutoff": cutoffs})
    if is_derivative:
        refuse((name, "must be 0 in a derivative", line[name] != 0) for name in COLLISIONS)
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
            table(*(line[name] for name in RATES)) if is_derivative else None,
            flat if order is None else flat[order],
            math.inf if cutoffs.ndim else float(cutoffs),
            table(cutoffs).ravel() if cutoffs.ndim else None,
            table(*collisions) if has_collisions else None,
            np.require(segments, requirements=["C", "A"]),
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
    refuse(_faults(points, cutoffs, line, segments))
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
    grid: np.ndarray[Any, Any],
    cutoff: np.ndarray[Any, Any],
    line: Mapping[str, np.ndarray[Any, Any]],
    wing: np.ndarray[Any, Any],
) -> Iterator[Fault]:
    yield from ((name, "must be finite", ~np.isfinite(values)) for name, values in {"grid": grid, **line}.items())
    yield "cutoff", "must not be negative or NaN", ~(cutoff >= 0)
    yield from line_faults(line)
    yield "wing", "must be finite", ~np.isfinite(wing).all(axis=1)
    yield "wing", "must not have a negative offset or factor", (wing[:, :2] < 0).any(axis=1)
    yield "wing", "must have ascending offsets", np.diff(wing[:, 0], prepend=-1) <= 0
    yield "wing", f"must have at most {MOST_SEGMENTS} segments", np.arange(len(wing)) >= MOST_SEGMENTS
