"""The line parameters as tables for the library, a few rows at a time.

A row is one sum of a call with `axis`. A table has the fields of one of the library's structs for each line, and a
batch is as many rows as are given to the library at once. So memory does not grow with the number of rows.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = np.ndarray[Any, Any]
Tables = dict[str, NDArray[np.float64]]

# A batch has about this many lines for each thread, unless a row has more. Then Python's share of the time is small.
BATCH_LINES = 1 << 16


class Rows:
    """`columns` has the parameters that make up each table. They broadcast to `shape`."""

    def __init__(self, columns: Mapping[str, Sequence[Array]], shape: tuple[int, ...], axis: int | None) -> None:
        def with_lines_last(column: Array) -> Array:
            if axis is None or column.ndim == 0:
                return column
            return np.moveaxis(column.reshape((1,) * (len(shape) - column.ndim) + column.shape), axis, -1)

        self.columns = {name: [with_lines_last(column) for column in own] for name, own in columns.items()}
        # The shape of the rows, and that of the lines in each.
        self.leading: tuple[int, ...] = ()
        self.along = shape
        if axis is not None:
            place = axis % len(shape)
            self.leading, self.along = shape[:place] + shape[place + 1 :], (shape[place],)
        self.count = math.prod(self.leading)

    def batch_size(self, threads: int, copied_points: int) -> int:
        """In rows. `copied_points` is how many points of each row are copied too."""
        return threads * max(1, BATCH_LINES // max(1, math.prod(self.along) + copied_points))

    def batches(self, size: int) -> Iterator[tuple[slice, Tables]]:
        """The rows of each batch, and its tables, which the next batch overwrites."""
        if self.count <= size:
            yield slice(0, self.count), {name: self._whole_table(own) for name, own in self.columns.items()}
            return
        tables = {name: np.empty((size, *self.along, len(own))) for name, own in self.columns.items()}
        for start in range(0, self.count, size):
            count = min(size, self.count - start)
            for name, own in self.columns.items():
                for field, column in enumerate(own):
                    # A parameter that is the same in every row is written only once.
                    if start == 0 or math.prod(column.shape[:-1]) > 1:
                        tables[name][:count, :, field] = self._rows_of(column, start, count)
            yield slice(start, start + count), {name: _by_line(table[:count]) for name, table in tables.items()}

    def _whole_table(self, columns: Sequence[Array]) -> NDArray[np.float64]:
        table = np.empty((*self.leading, *self.along, len(columns)))
        for field, column in enumerate(columns):
            table[..., field] = column
        return _by_line(table)

    def _rows_of(self, column: Array, start: int, count: int) -> Array:
        spread = np.broadcast_to(column, (*self.leading, *(column.shape[-1:] or (1,))))
        if len(self.leading) == 1:
            return spread[start : start + count]
        # Over several axes, only one row can be had without a copy.
        rows: Array = spread[np.unravel_index(start if count == 1 else np.arange(start, start + count), self.leading)]
        return rows


def _by_line(table: NDArray[np.float64]) -> NDArray[np.float64]:
    return table.reshape(-1, table.shape[-1])
