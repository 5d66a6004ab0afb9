"""Generate the borders and coefficients of the tuned path, one tier for each number of digits.

docs/internals/method.md derives the formulas. Errors here are in units of the tier's epsilon, and each
approximation may use the share of it named below; the rest is left for rounding.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from multiprocessing import Pool

import numpy as np
from flint import acb, acb_poly, arb

import exact
from minimax import Sample, chebyshev_points, fit_polynomial, fit_ratio, ratio_errors
from rust_source import array, number, write_table

SERIES_SHARE = 0.5
RATIO_SHARE = 0.7
ELEMENTARY_SHARE = 0.03

STRIP_HEIGHT = 0.5
OFF_AXIS = 1e-5
# The short series is the shortest whose border lies within this |z|^2.
FAR_LIMIT = 400
# The interior reaches to where the Gaussian stops mattering at this y. Above it, which covers the
# damping of nearly all real lines, the series then needs no exponential beside it.
INTERIOR_CLEAR_HEIGHT = 1e-8
# Tiers 14 and 15 serve the gradient of the profile, which loses two digits to cancellation.
DOUBLE_DIGITS = range(4, 16)
SERIES_LENGTH = 20
SINGLE_DIGITS = (4, 5, 6)
# Single-precision lanes cannot hold this many digits inside the series' border.
WIDENED_DIGITS = 6
# The Gaussian is dropped where x^2 - y^2 > ln(1/epsilon) + REACH_MARGIN - REACH_SLOPE ln|y|.
REACH_MARGIN = 10.0
REACH_SLOPE = 1.02

UNIT = acb(0, 1)


def series_coefficients(count: int) -> list[arb]:
    """(2m - 1)!! / (2^m sqrt(pi))."""
    return [arb(math.prod(range(1, 2 * m, 2))) / 2**m / exact.sqrt_pi() for m in range(count)]


def gauges(z: acb, value_factor: acb, slope_factor: acb) -> list[acb]:
    """The promised bounds on V, L, dV/dx and dV/dy, for an error e that moves w and w' by these factors."""
    value = exact.w(z)
    slope = exact.w_prime(z, value)
    return [
        value_factor / value.real,
        -UNIT * value_factor / value.imag,
        slope_factor / (10 * slope.real),
        UNIT * slope_factor / (10 * abs(slope)),
    ]


def series_error(terms: int, radius2: float) -> float:
    """The worst error on the circle |z|^2 = radius2, of the plain sum and of the longer one used with derivatives."""
    radius, c = math.sqrt(radius2), series_coefficients(terms + 1)
    heights = [radius * math.sin(a) for a in chebyshev_points(0, math.pi / 2, 48)]
    worst = 0.0
    for y in [*heights, OFF_AXIS, STRIP_HEIGHT * 0.999, STRIP_HEIGHT]:
        z = acb(math.sqrt(radius2 - y * y), y)
        wanted = exact.w(z) - (exact.gaussian(z) if y < STRIP_HEIGHT else 0)
        for count, checked in ((terms, 2), (terms + 1, 4)):
            miss = UNIT / z * acb_poly(c[:count])(1 / (z * z)) - wanted
            worst = max(worst, *(abs(float(g.real)) for g in gauges(z, miss, -2 * z * miss)[:checked]))
    return worst


def series_border(terms: int, epsilon: float) -> float:
    """The |z|^2 from which `terms` terms are enough, rounded up to three figures."""
    low, high = 8.0, 1e9
    while high > low * 1.002:
        middle = math.sqrt(low * high)
        low, high = (low, middle) if series_error(terms, middle) < SERIES_SHARE * epsilon else (middle, high)
    step = 10.0 ** (math.floor(math.log10(high)) - 2)
    return round(math.ceil(high / step) * step, 1)


def strip_samples(radius2: float, density: int) -> Iterator[Sample]:
    """w - exp(-z^2) = iz R / sqrt(pi) with R = 1 / (s - 1/2 + T) and s = z^2, around the strip."""
    radius = math.sqrt(radius2)
    points = [(x, y) for x in chebyshev_points(0, radius, 4 * density) for y in (STRIP_HEIGHT, OFF_AXIS)]
    points += [(radius, y) for y in chebyshev_points(0, STRIP_HEIGHT, density // 2)]
    for x, y in points:
        z = acb(x, y)
        dawson = exact.dawson(z)
        r = 2 * dawson / z
        factor = -UNIT * z * r * r / exact.sqrt_pi()
        # Dawson's integral is this term alone, so its imaginary part needs a bound of its own.
        own = factor / (3 * (abs(dawson.imag) + y / (4 + 8 * x * x)))
        yield Sample(z * z, 1 / r - z * z + 0.5, [*gauges(z, factor, -2 * z * factor), own])


def dome_samples(radius2: float, density: int) -> Iterator[Sample]:
    """w = R / sqrt(pi) with R = 1 / (s + T) and s = -iz, around the dome."""
    radius = math.sqrt(radius2)
    corner = math.asin(STRIP_HEIGHT / radius)
    points = [(x, STRIP_HEIGHT) for x in chebyshev_points(0, radius * math.cos(corner), 4 * density)]
    points += [(radius * math.cos(a), radius * math.sin(a)) for a in chebyshev_points(corner, math.pi / 2, 2 * density)]
    points += [(OFF_AXIS, y) for y in chebyshev_points(STRIP_HEIGHT, radius, density)]
    for x, y in points:
        z = acb(x, y)
        r = exact.sqrt_pi() * exact.w(z)
        factor = -r * r / exact.sqrt_pi()
        yield Sample(-UNIT * z, 1 / r + UNIT * z, gauges(z, factor, -2 * z * factor))


@dataclass
class Region:
    samples: Callable[[float, int], Iterator[Sample]]
    shift: float
    holds: Callable[[complex, float], bool]


def in_strip(s: complex, radius2: float) -> bool:
    return abs(s) < 1.1 * radius2 and abs((s**0.5).imag) < 1.1 * STRIP_HEIGHT


def in_dome(s: complex, radius2: float) -> bool:
    return abs(s) ** 2 < 1.1 * radius2 and s.real > 0.9 * STRIP_HEIGHT


STRIP = Region(strip_samples, -0.5, in_strip)
DOME = Region(dome_samples, 0.0, in_dome)


def fit_region(region: Region, radius2: float, digits: int, degree: int) -> list[tuple[float, float]]:
    """The pairs (M_k, P_k) of the lowest degree that has no pole in the region and passes on a denser border."""
    coarse, dense = list(region.samples(radius2, 16)), list(region.samples(radius2, 150))
    # Rounding the coefficients to doubles sets a floor, which only the two inner tiers reach.
    allowed = max(RATIO_SHARE * 10.0**-digits, 4e-15)
    while True:
        top, bottom = fit_ratio(coarse, degree)
        poles = (np.polynomial.Polynomial([region.shift, 1]) * bottom + top).roots()
        error = max(ratio_errors(dense, top, bottom))
        if error < allowed and not any(region.holds(complex(s), radius2) for s in poles):
            print(f"{digits} digits, {region.samples.__name__}: degree {degree}, error {error:.2g}", flush=True)
            return list(zip(top, bottom, strict=True))
        degree += 1
        if degree > 20:
            raise ArithmeticError(f"no fit for {digits} digits")


@cache
def elementary(name: str, digits: int) -> list[float]:
    """exp(r) for |r| <= ln(2)/2; cos(r) and sin(r)/r as polynomials in r^2 for |r| <= pi/2."""
    functions: dict[str, Callable[[arb], arb]] = {
        "exp": lambda r: r.exp(),
        "cos": lambda r2: r2.sqrt().cos(),
        "sinc": lambda r2: r2.sqrt().sinc(),
    }
    function = functions[name]
    low, high = (-0.3470, 0.3470) if name == "exp" else (0.0, 2.47)
    scale = (lambda _: arb(1)) if name == "cos" else function
    fits = (fit_polynomial(function, scale, low, high, degree) for degree in range(2, 20))
    return next(c for c, error in fits if error < ELEMENTARY_SHARE * 10.0**-digits)


def tier_source(digits: int) -> dict[str, str]:
    """The tier as a Rust expression, for each type that offers it."""
    epsilon = 10.0**-digits
    reach = round(-math.log(epsilon) + REACH_MARGIN, 1)
    # The library knows ln|y| only to within ln 2.
    interior = math.ceil(10 * (reach - REACH_SLOPE * math.log(INTERIOR_CLEAR_HEIGHT / 2) + 0.01)) / 10
    near_terms = next(k for k in range(2, SERIES_LENGTH) if series_error(k, interior) < SERIES_SHARE * epsilon)
    far_terms = next(k for k in range(2, 20) if series_error(k, FAR_LIMIT) < SERIES_SHARE * epsilon)
    far = series_border(far_terms, epsilon)
    wing = [max(series_border(terms, epsilon), interior) for terms in range(2, near_terms)]
    # Each degree gains about a digit, so the search starts just below the answer.
    strip = fit_region(STRIP, interior, digits, min(digits + 2, 16))
    dome = fit_region(DOME, interior, digits, min(digits - 1, 14))
    clear_height = 2.1 * math.exp((reach - far + 0.5) / REACH_SLOPE)
    sources = {}
    for kind, info in (("f64", np.finfo(np.float64)), ("f32", np.finfo(np.float32))):
        numbers = {
            "interior_border": interior,
            "far_border": far,
            "far_side": math.ceil(10 * math.sqrt(far) + 0.1) / 10,
            "clear_height": float(f"{max(clear_height, 4 * float(info.tiny)):.2e}"),
            "gaussian_reach": reach,
            "exact_border": float(f"{0.1 * epsilon / float(info.eps):.2e}"),
            "small_phase": float(f"{math.sqrt(2 * ELEMENTARY_SHARE * epsilon):.2e}"),
        }
        widened = kind == "f32" and digits >= WIDENED_DIGITS
        fields = {
            **{name: number(value, kind) for name, value in numbers.items()},
            "digits": str(digits),
            "series": "&SERIES_SINGLE" if kind == "f32" else "&SERIES",
            "wing_borders": "&" + array(wing if kind == "f64" else []),
            "near_terms": str(near_terms),
            "far_terms": str(far_terms),
            "widened": f"Some(&DOUBLE[{digits - DOUBLE_DIGITS[0]}])" if widened else "None",
            "strip": "&[" + ", ".join(array(pair, kind) for pair in strip) + "]",
            "dome": "&[" + ", ".join(array(pair, kind) for pair in dome) + "]",
            **{name: "&" + array(elementary(name, digits), kind) for name in ("exp", "cos", "sinc")},
        }
        sources[kind] = f"// {digits} digits\nTier {{" + ", ".join(f"{k}: {v}" for k, v in fields.items()) + "},\n"
    return sources


def main() -> None:
    with Pool() as pool:
        tiers = dict(zip(DOUBLE_DIGITS, pool.map(tier_source, DOUBLE_DIGITS, chunksize=1), strict=True))
    series = [float(c) for c in series_coefficients(SERIES_LENGTH)]
    body = f"""use crate::kernels::tier::Tier;

/// The strip is |y| below this.
pub const STRIP_HEIGHT: f64 = {STRIP_HEIGHT};
/// Outside the interior border and above this y, exp(−z²) never matters.
pub const INTERIOR_CLEAR_HEIGHT: f64 = {INTERIOR_CLEAR_HEIGHT};
/// The factor of ln|y| in the Gaussian's reach.
pub const REACH_SLOPE: f64 = {REACH_SLOPE};

/// (2m − 1)!! / (2ᵐ √π), the coefficients of the asymptotic series.
pub const SERIES: [f64; {len(series)}] = {array(series)};
const SERIES_SINGLE: [f32; {len(series)}] = {array(series, "f32")};

pub const DOUBLE: [Tier<f64>; {len(tiers)}] = [\n{"".join(tier["f64"] for tier in tiers.values())}];

pub const SINGLE: [Tier<f32>; {len(SINGLE_DIGITS)}] = [\n{"".join(tiers[d]["f32"] for d in SINGLE_DIGITS)}];"""
    write_table("tiers.rs", "fit_tiers.py", "Borders and coefficients of the tuned path.", body)


if __name__ == "__main__":
    main()
