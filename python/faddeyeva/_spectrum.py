"""The line sum, its derivative, and its means over bins."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _astropy, _sum
from ._arguments import numbers
from ._sum import COLLISIONS, LINE, RATES, Settings

LENGTHS = ("grid", "edges", "center", "doppler_hwhm", "lorentz_hwhm", "cutoff", "shift", "gamma2", "delta2", "nu")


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
    return _with_units(given, add_to, Settings(wing, subtract_pedestal, digits, threads, axis))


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
    return _with_units(given, add_to, Settings(wing, subtract_pedestal, digits, threads, axis))


def bin_means(
    edges: ArrayLike,
    center: ArrayLike,
    strength: ArrayLike,
    doppler_hwhm: ArrayLike,
    lorentz_hwhm: ArrayLike,
    *,
    mixing: ArrayLike = 0,
    cutoff: ArrayLike = math.inf,
    subtract_pedestal: bool = False,
    wing: ArrayLike = (),
    digits: int | None = None,
    threads: int = 1,
    axis: int | None = None,
    add_to: NDArray[np.float64] | None = None,
) -> NDArray[np.float64]:
    """The mean of `spectrum` over each bin, from one of `edges` to the next, however narrow the lines are.

    The edges are strictly ascending, and the result has one element fewer. `digits` runs from 4 to 6. The other
    arguments are those of `spectrum`. Note that the exponential of a mean optical depth is not a mean transmittance.
    """
    line = dict(zip(LINE, (center, strength, doppler_hwhm, lorentz_hwhm, mixing), strict=True))
    given = {"edges": edges, "cutoff": cutoff, **line, **dict.fromkeys(COLLISIONS, 0)}
    return _with_units(given, add_to, Settings(wing, subtract_pedestal, digits, threads, axis))


def _with_units(given: dict[str, Any], add_to: Any, settings: Settings) -> NDArray[np.float64]:
    """`_sum.add`, for astropy's quantities too. Every length is taken in the unit of the grid."""
    if _astropy.unit_of(settings.wing) is not None:
        raise TypeError("wing must hold bare numbers, in the unit of the grid")
    given = _astropy.without_column_units(given, LENGTHS, ["strength"])
    if _astropy.unit_of(*given.values(), add_to) is None:
        return _sum.add(given, add_to, settings)
    pure = _astropy.pure_number()
    length, strength = (
        _astropy.unit_of(*(given[name] for name in names if name in given), 1 * pure)
        for names in (LENGTHS, ["strength"])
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
        result: NDArray[np.float64] = _sum.add(bare, None, settings) * unit
        return result
    if _astropy.unit_of(add_to) is None:
        raise TypeError(f"add_to needs a unit that converts to '{unit}', since another argument has one")
    scaled = {name: numbers(name, bare[name]) * unit.to(add_to.unit) for name in bare if name.endswith("strength")}
    return _sum.add(bare | scaled, add_to, settings)
