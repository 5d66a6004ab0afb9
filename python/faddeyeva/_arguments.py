"""Checking arguments, and naming the one at fault."""

import operator
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from . import _core

MOST_DIGITS, MOST_SINGLE_DIGITS, MOST_COLLISIONAL_DIGITS, MOST_BIN_DIGITS = 13, 6, 11, 6

# An argument's name, the rule that it must keep, and where it breaks it.
Fault = tuple[str, str, Any]


def whole_number(name: str, value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None


def checked_digits(digits: int | None, most: int, context: str = "") -> int:
    if digits is None:
        return most
    if not 4 <= whole_number("digits", digits) <= most:
        raise ValueError(f"digits must be from 4 to {most}{context}, not {digits}")
    return operator.index(digits)


def numbers(name: str, value: Any, *, real: bool = True) -> np.ndarray[Any, Any]:
    """`value` as an array of doubles. A masked element becomes NaN."""
    return _as_doubles(numbers_of_any_type(name, value, real=real))


def numbers_of_any_type(name: str, value: Any, *, real: bool = True) -> np.ndarray[Any, Any]:
    """As `numbers`, but it makes no copy for the sake of the type."""
    array = np.asanyarray(value)
    if array.dtype.kind not in ("biuf" if real else "biufc"):
        raise TypeError(f"{name} must hold {'real ' if real else ''}numbers, not {array.dtype}")
    return np.asarray(array if type(array) is np.ndarray else np.ma.filled(_as_doubles(array), np.nan))


def _as_doubles(array: np.ndarray[Any, Any]) -> np.ndarray[Any, Any]:
    return array.astype(complex if array.dtype.kind == "c" else float, copy=False)


def parts(name: str, value: Any) -> tuple[Any, Any]:
    """The real and the imaginary part of `value`, as arrays of its own kind."""
    if isinstance(value, int | float | complex):
        return value.real, value.imag
    if getattr(getattr(value, "dtype", None), "kind", None) in ("b", "i", "u", "f"):
        return value, 0
    if not hasattr(value, "real"):
        array = numbers(name, value, real=False)
        # A series of pandas has no parts, but arithmetic keeps its labels.
        labels = 0 * abs(value) if hasattr(value, "__array_ufunc__") else 0
        return labels + array.real, labels + array.imag
    return value.real, value.imag


def real_eta(eta: Any) -> Any:
    """Some callers give eta a complex type whatever its value."""
    real, imaginary = parts("eta", eta)
    if not (isinstance(imaginary, int | float) and imaginary == 0):
        refuse(iter([("eta", "must not have an imaginary part", abs(numbers("eta", imaginary)) > 0)]))
    return real


def line_faults(shapes: Mapping[str, tuple[int, ...]], broken: np.ndarray[Any, Any]) -> Iterator[Fault]:
    """Where a line is outside the domain, given the number of the library's first rule that each one breaks."""
    for number in np.unique(broken[broken > 0]):
        name, rule = _core.RULES[number - 1]
        # The index is among the arguments that the rule names.
        shape = np.broadcast_shapes(*(shape for one, shape in shapes.items() if one in (name, *rule.split())))
        padded = (1,) * (broken.ndim - len(shape)) + shape
        spread = tuple(axis for axis, length in enumerate(padded) if length == 1)
        yield name, rule, np.any(broken == number, axis=spread).reshape(shape)


def refuse(faults: Iterator[Fault]) -> None:
    """Raises for the first of `faults` that is anywhere."""
    for name, rule, is_broken in faults:
        if is_broken.any() and (places := np.argwhere(is_broken)).shape[0]:
            index = ", ".join(map(str, places[0]))
            raise ValueError(f"{name} {rule}" + (f" (at index {index})" if index else ""))
