"""The array that a sum is added to."""

import contextlib
import os
import threading
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The arrays that are being added to, each with the thread that is doing so.
_in_use: dict[object, tuple[NDArray[np.float64], int]] = {}
_changed = threading.Condition()


def checked_result(add_to: Any, shape: tuple[int, ...]) -> NDArray[np.float64]:
    if add_to is None:
        return np.zeros(shape)
    if not isinstance(add_to, np.ndarray) or add_to.dtype != np.float64:
        raise TypeError(f"add_to must be an array of doubles, not {getattr(add_to, 'dtype', type(add_to).__name__)}")
    if add_to.shape != shape:
        raise ValueError(f"add_to must have the shape {shape} of the result, not {add_to.shape}")
    if not (add_to.flags.c_contiguous and add_to.flags.aligned and add_to.flags.writeable):
        raise ValueError("add_to must be C-contiguous, aligned and writeable")
    return add_to


@contextlib.contextmanager
def exclusive(array: NDArray[np.float64]) -> Iterator[None]:
    """Waits until no other call is adding to any part of `array`, and keeps the others waiting in turn."""
    call, thread = object(), threading.get_ident()
    try:
        with _changed:
            while users := [user for other, user in list(_in_use.values()) if np.may_share_memory(array, other)]:
                if thread in users:
                    raise RuntimeError("add_to is in use by the call that this signal handler has interrupted")
                _changed.wait()
            _in_use[call] = array, thread
        yield
    finally:
        _in_use.pop(call, None)
        with _changed:
            _changed.notify_all()


def _forget_other_threads() -> None:
    """A child of fork has none of the threads that it would wait for."""
    global _changed
    _changed = threading.Condition()
    _in_use.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_other_threads)
