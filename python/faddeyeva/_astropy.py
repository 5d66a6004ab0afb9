"""Astropy's quantities and table columns. This never imports astropy, and works whichever package is imported first."""

import importlib.abc
import importlib.util
import math
import sys
import warnings
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

import numpy as np

HELPERS = "astropy.units.quantity_helper"

# For a function of lengths: how many of its first arguments are lengths, and the power of their unit in each result.
# Every other argument, and every result of another function, is a pure number.
LENGTHS: dict[str, tuple[int, tuple[int | None, ...]]] = {
    "profile": (3, (-1,)),
    "voigt_profile": (3, (-1,)),
    "profile_with_gradient": (3, (-1, -2, -2, -2)),
    "profile_hwhm": (2, (1,)),
    "hartmann_tran": (8, (-1,)),
    "hartmann_tran_beta": (2, (0,)),
    "broken_rule": (7, (None,)),
}

_waiting: list[tuple[np.ufunc, str]] = []


def _helper(function: str, _: np.ufunc, *units: Any) -> tuple[list[Any], Any]:
    """What astropy wants: a converter for each argument, and the unit of the results."""
    module, helpers = sys.modules["astropy.units"], sys.modules[HELPERS]
    count, powers = LENGTHS.get(function, (0, (0,)))
    pure = module.dimensionless_unscaled
    length = next((unit for unit in units[:count] if unit is not None), pure)
    converters = []
    for place, unit in enumerate(units):
        wanted = length if place < count else pure
        try:
            # With False, astropy takes a bare number only if it is 0, infinite or NaN, which need no unit.
            bare = None if wanted == pure else False
            converters.append(bare if unit is None else helpers.helpers.get_converter(unit, wanted))
        except module.UnitsError:
            message = f"argument {place + 1} of {function} is in '{unit}', which does not convert to '{wanted}'"
            raise (module.UnitTypeError if wanted == pure else module.UnitConversionError)(message) from None
    results = tuple(None if power is None else length**power for power in powers)
    return converters, results if len(results) > 1 else results[0]


def _tell(helpers: ModuleType) -> None:
    while _waiting:
        ufunc, function = _waiting.pop()
        helpers.UFUNC_HELPERS[ufunc] = partial(_helper, function)


class _Watcher(importlib.abc.MetaPathFinder):
    """Waits for astropy to be imported, since it has no way to ask us. It finds nothing itself, and then leaves."""

    is_looking = False

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name != HELPERS or self.is_looking:
            return None
        self.is_looking = True
        try:
            spec = importlib.util.find_spec(name)
        finally:
            self.is_looking = False
        if spec is not None and spec.loader is not None:
            spec.loader = _Telling(spec.loader)
        return spec


class _Telling(importlib.abc.Loader):
    """Loads astropy's helpers as `loader` does, and then adds ours."""

    def __init__(self, loader: importlib.abc.Loader) -> None:
        self.loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self.loader, name)

    def exec_module(self, module: ModuleType) -> None:
        self.loader.exec_module(module)
        if _WATCHER in sys.meta_path:
            sys.meta_path.remove(_WATCHER)
        _tell(module)


_WATCHER = _Watcher()


def register(ufunc: np.ufunc, function: str) -> None:
    _waiting.append((ufunc, function))
    if hasattr(sys.modules.get(HELPERS), "UFUNC_HELPERS"):
        _tell(sys.modules[HELPERS])
    elif _WATCHER not in sys.meta_path:
        sys.meta_path.insert(0, _WATCHER)


def unit_of(*values: Any) -> Any:
    """The unit of the first quantity among `values`, or None."""
    quantity = getattr(sys.modules.get("astropy.units"), "Quantity", ())
    return next((value.unit for value in values if isinstance(value, quantity)), None)


def pure_number() -> Any:
    return sys.modules["astropy.units"].dimensionless_unscaled


def in_unit(values: Mapping[str, Any], unit: Any) -> dict[str, Any]:
    """`values` as bare numbers in `unit`. One that is bare already must need no unit."""
    converted = {}
    for name, value in values.items():
        own = unit_of(value)
        if own is None and unit != pure_number() and np.any(np.isfinite(value) & (np.asarray(value) != 0)):
            raise TypeError(f"{name} needs a unit that converts to '{unit}', since another argument has one")
        if own is not None and not own.is_equivalent(unit):
            message = f"{name} is in '{own}', which does not convert to '{unit}'"
            raise sys.modules["astropy.units"].UnitConversionError(message)
        converted[name] = value if own is None else value.to_value(unit)
    return converted


def _column_unit(value: Any) -> Any:
    is_column: bool = isinstance(value, getattr(sys.modules.get("astropy.table"), "Column", ()))
    return value.unit if is_column else None


def without_column_units(
    values: dict[str, Any], lengths: Collection[str], others: Collection[str] = ()
) -> dict[str, Any]:
    """`values`, where no table column has a unit that could be dropped.

    Beside a quantity, such a column becomes one. Otherwise its numbers are converted: the `lengths` to the unit of the
    first that has one, and all but those and the `others` to pure numbers. A name with `d_` is the rate of another.
    """
    if "astropy.table" not in sys.modules:
        return values
    units = {name: unit for name, value in values.items() if (unit := _column_unit(value)) is not None}
    if not units:
        return values
    if unit_of(*values.values()) is not None:
        return values | {name: np.ma.filled(1.0 * values[name].data, np.nan) << unit for name, unit in units.items()}

    first = next((units[name] for name in lengths if name in units), None)
    wanted = dict.fromkeys(values, pure_number()) | dict.fromkeys(lengths, first) | {n: units.get(n) for n in others}
    factors = {name: _factor(name, unit, wanted[name.removeprefix("d_")]) for name, unit in units.items()}
    if any(factors.get(name, 1) != 1 for name in lengths):
        in_unit({name: values[name] for name in lengths if name in values and name not in units}, first)
    return values | {name: values[name].data * factor for name, factor in factors.items() if factor != 1}


def _factor(name: str, unit: Any, wanted: Any) -> float:
    """From a column's unit to the one `wanted`, which for a rate is divided by whatever the rate is by."""
    if wanted is None or unit == wanted:
        return 1
    if unit.is_equivalent(wanted):
        return float(unit.to(wanted))
    if name.startswith("d_") and not isinstance(unit, sys.modules["astropy.units"].UnrecognizedUnit):
        bases = [*wanted.bases, pure_number()]
        alike = [next((base.to(to) for to in bases if base.is_equivalent(to)), 1) for base in unit.bases]
        return float(unit.scale * math.prod(part**power for part, power in zip(alike, unit.powers, strict=True)))
    # Arithmetic on a column keeps its unit, so a width times a pressure may still say that it is per atmosphere.
    message = (
        f"{name} is a column in '{unit}', which does not convert to '{wanted}', so its numbers are taken as they are"
    )
    warnings.warn(message, stacklevel=5)
    return 1
