"""The line sum and its derivative."""

import contextlib
import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _astropy, _core, _ufuncs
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


class Settings(NamedTuple):
    subtract_pedestal: bool
    digits: int | None
    threads: int
    axis: int | None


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
    axis: int | None = None,
    add_to: NDArray[np.float64] | None = None,
) -> NDArray[np.float64]:
    """The sum of many lines, as an array of doubles with the shape of `grid`, which may be in any order.

    Without `axis`, every element of the line parameters is a line of the one sum, whatever their shape. With it, the
    lines lie along that axis, and the other axes lead the result: widths of shape (layers, lines) and `axis=-1` give a
    spectrum for each layer. `add_to` is a C-contiguous array of doubles that the result is added to, and is returned.

    A line adds `strength` times its profile of unit area, plus `mixing` times the dispersion, wherever the grid is
    within `cutoff` of its `center`. `subtract_pedestal` lowers it there by the mean of its values at both ends.
    `shift`, `gamma2`, `delta2`, `nu` and `eta` are those of `hartmann_tran`, and with any of them there are at most
    11 digits. The line parameters and `cutoff` broadcast against each other. `threads=0` uses every core.

    `wing` has a row (offset, factor, decay) for each segment of a factor on every line. Further than `offset` from a
    centre, and up to the next segment, that is factor * exp(-decay * (distance - offset)).
    """
    line = (center, strength, doppler_hwhm, lorentz_hwhm, mixing, shift, gamma2, delta2, nu, eta)
    given = {"grid": grid, "cutoff": cutoff, **dict(zip(LINE + COLLISIONS, line, strict=True))}
    return _with_units(given, wing, add_to, Settings(subtract_pedestal, digits, threads, axis))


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
    axis: int | None = None,
    add_to: NDArray[np.float64] | None = None,
) -> NDArray[np.float64]:
    """The derivative of `spectrum` by one parameter, such as the temperature.

    Each keyword with `d_` is the derivative of that argument by the parameter, and broadcasts as it does. The pedestal
    and the slope of the wing factor are differentiated too, but a jump at a cutoff or a segment adds nothing.
    The collisions must be zero. With `axis`, a row of rates for each parameter gives several derivatives at once.
    """
    line = (center, strength, doppler_hwhm, lorentz_hwhm, mixing, shift, gamma2, delta2, nu, eta)
    rates = (d_center, d_strength, d_doppler_hwhm, d_lorentz_hwhm, d_mixing)
    given = {"grid": grid, "cutoff": cutoff, **dict(zip(LINE + COLLISIONS + RATES, line + rates, strict=True))}
    return _with_units(given, wing, add_to, Settings(subtract_pedestal, digits, threads, axis))


def _with_units(given: dict[str, Any], wing: Any, add_to: Any, settings: Settings) -> NDArray[np.float64]:
    """`_sum`, for astropy's quantities too. Every length is taken in the unit of the grid."""
    if _astropy.unit_of(wing) is not None:
        raise TypeError("wing must hold bare numbers, in the unit of the grid")
    given = _astropy.without_column_units(given, LENGTHS, ["strength"])
    if _astropy.unit_of(*given.values(), add_to) is None:
        return _sum(given, wing, add_to, settings)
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
    unit = strength / length * per
    if add_to is None:
        result: NDArray[np.float64] = _sum(bare, wing, None, settings) * unit
        return result
    if _astropy.unit_of(add_to) is None:
        raise TypeError(f"add_to needs a unit that converts to '{unit}', since another argument has one")
    scaled = {name: numbers(name, bare[name]) * unit.to(add_to.unit) for name in bare if name.endswith("strength")}
    return _sum(bare | scaled, wing, add_to, settings)


def _sum(given: dict[str, Any], wing: Any, add_to: Any, settings: Settings) -> NDArray[np.float64]:
    subtract_pedestal, digits, threads, axis = settings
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
    if has_collisions:
        checked_digits(digits, MOST_COLLISIONAL_DIGITS, " with collisions")
    digits = checked_digits(digits, MOST_DIGITS)
    if whole_number("threads", threads) < 0:
        raise ValueError(f"threads must not be negative, but is {threads}")
    if axis is not None and not -len(shape) <= whole_number("axis", axis) < len(shape):
        raise ValueError(f"axis {axis} is not an axis of the line parameters, whose shape is {shape}")

    def by_row(values: Any) -> Any:
        return values if axis is None else np.moveaxis(np.broadcast_to(values, shape), axis, -1)

    def table(*columns: Any) -> NDArray[np.float64]:
        rows = np.empty((*(shape if axis is None else by_row(0).shape), len(columns)))
        for number, column in enumerate(columns):
            rows[..., number] = by_row(column)
        return rows.reshape(-1, len(columns))

    leading = () if axis is None else by_row(0).shape[:-1]
    result = _result(add_to, (*leading, *points.shape))
    collisions = (line["shift"], line["gamma2"], line["delta2"], line["nu"].real, line["nu"].imag, line["eta"])
    lines = table(*(line[name] for name in LINE))
    rates = table(*(line[name] for name in RATES)) if is_derivative else None
    options = (
        math.inf if cutoffs.ndim else float(cutoffs),
        table(cutoffs).ravel() if cutoffs.ndim else None,
        table(*collisions) if has_collisions else None,
        np.array(segments, order="C"),
        bool(subtract_pedestal),
        digits,
        min(threads, 2**16),
    )

    def add(grid: NDArray[np.float64], sums: NDArray[np.float64]) -> bool:
        return _core.spectrum(len(sums), lines, rates, grid, *options, sums.reshape(-1))

    flat = np.require(points.ravel(), requirements=["C", "A"])
    sums = np.asarray(result).reshape(math.prod(leading), flat.size)
    try:
        overflowed = _in_any_order(add, flat.copy() if np.may_share_memory(flat, sums) else flat, sums)
    except _core.Refusal as refusal:
        reason = str(refusal)
    else:
        if overflowed:
            # So that NumPy warns or raises, as its settings say.
            np.exp(1e3)
        return result
    refuse(_faults(points, cutoffs, line, collisions))
    raise ValueError(reason)


def _result(add_to: Any, shape: tuple[int, ...]) -> NDArray[np.float64]:
    if add_to is None:
        return np.zeros(shape)
    if not isinstance(add_to, np.ndarray) or add_to.dtype != np.float64:
        raise TypeError(f"add_to must be an array of doubles, not {getattr(add_to, 'dtype', type(add_to).__name__)}")
    if add_to.shape != shape:
        raise ValueError(f"add_to must have the shape {shape} of the result, not {add_to.shape}")
    if not (add_to.flags.c_contiguous and add_to.flags.aligned and add_to.flags.writeable):
        raise ValueError("add_to must be C-contiguous, aligned and writeable")
    return add_to


def _in_any_order(
    add: Callable[[NDArray[np.float64], NDArray[np.float64]], bool],
    grid: NDArray[np.float64],
    sums: NDArray[np.float64],
) -> bool:
    """Calls `add` with an ascending grid, and with each row of `sums` in that order."""
    with contextlib.suppress(_core.Disorder):
        return add(grid, sums)
    order = np.argsort(grid, kind="stable")
    ordered = sums.take(order, axis=1)
    overflowed = add(grid[order], ordered)
    sums[:, order] = ordered
    return overflowed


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
    collisions: tuple[np.ndarray[Any, Any], ...],
) -> Iterator[Fault]:
    """The library has refused something. These name the argument, and the index in that argument's own shape."""
    yield from ((name, "must be finite", ~np.isfinite(values)) for name, values in {"grid": grid, **line}.items())
    yield "cutoff", "must not be negative or NaN", ~(cutoff >= 0)
    broken = _ufuncs.get("broken_rule", None)(line["doppler_hwhm"], line["lorentz_hwhm"], *collisions)
    yield from line_faults({name: values.shape for name, values in line.items()}, np.asarray(broken))
