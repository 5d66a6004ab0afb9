"""A sum on bare numbers: checking its arguments, and handing its rows to the library."""

import contextlib
import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core, _ufuncs
from ._add_to import checked_result, exclusive
from ._arguments import (
    MOST_BIN_DIGITS,
    MOST_COLLISIONAL_DIGITS,
    MOST_DIGITS,
    Fault,
    checked_digits,
    line_faults,
    numbers,
    numbers_of_any_type,
    real_eta,
    refuse,
    whole_number,
)
from ._rows import Array, Rows, Tables

LINE = ("center", "strength", "doppler_hwhm", "lorentz_hwhm", "mixing")
COLLISIONS = ("shift", "gamma2", "delta2", "nu", "eta")
RATES = tuple(f"d_{name}" for name in LINE)
MOST_THREADS = 2**16


class Settings(NamedTuple):
    wing: Any
    subtract_pedestal: bool
    digits: int | None
    threads: int
    axis: int | None


def add(given: Mapping[str, Any], add_to: Any, settings: Settings) -> NDArray[np.float64]:
    """`given` has the arrays by their names. With rates the sum is a derivative, and with edges it is over bins."""
    is_binned = "edges" in given
    grid = _edges(given["edges"]) if is_binned else numbers("grid", given["grid"])
    row_shape = (grid.size - 1,) if is_binned else grid.shape
    line = {
        name: numbers_of_any_type(name, value, real=name not in ("nu", "eta"))
        for name, value in given.items()
        if name not in ("grid", "edges")
    }
    line["eta"] = real_eta(line["eta"])
    # A shape that does not fit is blamed on the later argument, which should be the cutoff.
    line["cutoff"] = line.pop("cutoff")
    call = _Call(line, add_to, settings, is_binned)
    result = checked_result(add_to, (*call.rows.leading, *row_shape))
    sums = np.asarray(result).reshape(call.rows.count, math.prod(row_shape))
    try:
        with contextlib.nullcontext() if add_to is None else exclusive(sums):
            overflowed = call.add_rows(_apart(np.require(grid.ravel(), requirements=["C", "A"]), add_to), sums)
    except _core.Refusal as refusal:
        reason = str(refusal)
    else:
        if overflowed:
            # So that NumPy warns or raises, as its settings say.
            np.exp(1e3)
        return result
    refuse(_faults(grid, line))
    raise ValueError(reason)


class _Call:
    """The line parameters and the settings of a sum, with every check that the library does not make."""

    def __init__(self, line: Mapping[str, Array], add_to: Any, settings: Settings, is_binned: bool) -> None:
        self.line, self.is_adding, self.is_binned = line, add_to is not None, is_binned
        self.wing, shape = _segments(settings.wing), _common_shape(line)
        self.subtract_pedestal = bool(settings.subtract_pedestal)
        self.has_collisions = any(line[name].any() for name in COLLISIONS)
        if self.has_collisions and RATES[0] in line:
            refuse((name, "must be 0 in a derivative", line[name] != 0) for name in COLLISIONS)
        if self.has_collisions:
            checked_digits(settings.digits, MOST_COLLISIONAL_DIGITS, " with collisions")
        self.digits = checked_digits(settings.digits, MOST_BIN_DIGITS if is_binned else MOST_DIGITS)
        self.threads = min(whole_number("threads", settings.threads), MOST_THREADS)
        if self.threads < 0:
            raise ValueError(f"threads must not be negative, but is {self.threads}")
        axis = None if settings.axis is None else whole_number("axis", settings.axis)
        if axis is not None and not -len(shape) <= axis < len(shape):
            raise ValueError(f"axis {axis} is not an axis of the line parameters, whose shape is {shape}")

        columns = {"lines": [line[name] for name in LINE]}
        if RATES[0] in line:
            columns["rates"] = [line[name] for name in RATES]
        if line["cutoff"].ndim:
            columns["cutoffs"] = [line["cutoff"]]
        if self.has_collisions:
            columns["collisions"] = _collisions(line)
        self.cutoff = np.inf if "cutoffs" in columns else float(line["cutoff"])
        self.rows = Rows({name: [_apart(one, add_to) for one in own] for name, own in columns.items()}, shape, axis)

    def add_rows(self, grid: NDArray[np.float64], sums: NDArray[np.float64]) -> bool:
        """Returns whether a sum overflowed. The grid may be in any order."""
        order = None
        if not _core.is_ascending(grid):
            order = np.argsort(grid, kind="stable")
            grid = grid[order]
            if not _core.is_ascending(grid):
                raise _core.Refusal("grid must be finite")
        workers = 1 if self.threads == 1 or self.rows.count == 1 else min(self.threads or MOST_THREADS, _core.cores())
        size = self.rows.batch_size(workers, copied_points=0 if order is None else grid.size)

        # The library checks a batch before it writes. A later batch must not be refused once add_to has been written.
        if self.is_adding and self.rows.count > size and not self._is_plainly_valid():
            for rows, tables in self.rows.batches(size):
                self._add_batch(tables, np.empty(0), np.empty((rows.stop - rows.start, 0)))

        overflowed = False
        for rows, tables in self.rows.batches(size):
            if order is None:
                overflowed |= self._add_batch(tables, grid, sums[rows])
            else:
                ordered = sums[rows].take(order, axis=1)
                overflowed |= self._add_batch(tables, grid, ordered)
                sums[rows, order] = ordered
        return overflowed

    def _add_batch(self, tables: Tables, grid: NDArray[np.float64], sums: NDArray[np.float64]) -> bool:
        return _core.spectrum(
            len(sums),
            tables["lines"],
            tables.get("rates"),
            grid,
            self.is_binned,
            self.cutoff,
            tables.get("cutoffs"),
            tables.get("collisions"),
            self.wing,
            self.subtract_pedestal,
            self.digits,
            self.threads,
            sums.reshape(-1),
        )

    def _is_plainly_valid(self) -> bool:
        """Whether the extremes of the parameters show every line to be valid, which is quicker than making tables."""
        if self.has_collisions or any(values.size == 0 for values in self.line.values()):
            return False
        least = {name: float(values.real.min()) for name, values in self.line.items()}
        greatest = [float(values.real.max()) for name, values in self.line.items() if name != "cutoff"]
        cutoff, widths = least.pop("cutoff"), (least["doppler_hwhm"], least["lorentz_hwhm"])
        are_finite = bool(np.isfinite([*least.values(), *greatest]).all())
        return are_finite and cutoff >= 0 and min(widths) >= 0 and max(widths) > 0


def _apart(array: Array, add_to: Any) -> Array:
    """`array`, or a copy if adding to `add_to` could change it. The library takes an empty view for an overlap too."""
    is_shared = isinstance(add_to, np.ndarray) and (array.size == 0 or np.may_share_memory(array, add_to))
    return array.copy() if is_shared else array


def _edges(given: Any) -> NDArray[np.float64]:
    edges = numbers("edges", given)
    if edges.ndim != 1 or edges.size == 0:
        raise ValueError(f"edges must have one axis and at least one element, not the shape {edges.shape}")
    rules = {
        "must be finite": ~np.isfinite(edges),
        "must be strictly ascending": np.append(False, edges[1:] <= edges[:-1]),
    }
    refuse(("edges", rule, is_broken) for rule, is_broken in rules.items())
    return edges


def _segments(wing: Any) -> NDArray[np.float64]:
    segments = numbers("wing", () if wing is None else wing)
    if segments.size and (segments.ndim != 2 or segments.shape[1] != 3):
        raise ValueError(
            f"wing must have a row (offset, factor, decay) for each segment, not the shape {segments.shape}"
        )
    return np.array(segments.reshape(-1, 3), order="C")


def _collisions(line: Mapping[str, Array]) -> list[Array]:
    """The fields of the library's struct."""
    return [line["shift"], line["gamma2"], line["delta2"], line["nu"].real, line["nu"].imag, line["eta"]]


def _common_shape(arrays: Mapping[str, Array]) -> tuple[int, ...]:
    shape: tuple[int, ...] = ()
    for name, array in arrays.items():
        try:
            shape = np.broadcast_shapes(shape, array.shape)
        except ValueError:
            raise ValueError(f"{name} has the shape {array.shape}, which does not fit the lines' {shape}") from None
    return shape


def _faults(grid: Array, given: Mapping[str, Array]) -> Iterator[Fault]:
    """The library has refused something. These name the argument, and the index in that argument's own shape."""
    line = {name: numbers(name, values, real=False) for name, values in given.items()}
    cutoff = line.pop("cutoff")
    yield from ((name, "must be finite", ~np.isfinite(values)) for name, values in {"grid": grid, **line}.items())
    yield "cutoff", "must not be negative or NaN", ~(cutoff >= 0)
    broken = _ufuncs.get("broken_rule", None)(line["doppler_hwhm"], line["lorentz_hwhm"], *_collisions(line))
    yield from line_faults({name: values.shape for name, values in line.items()}, np.asarray(broken))
