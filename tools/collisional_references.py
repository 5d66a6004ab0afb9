"""Points and exact values for the tests of the Hartmann-Tran profile.

A point is (offset, doppler, lorentz, shift, gamma2, delta2, nu_re, nu_im, eta).
"""

import math
import random
from collections.abc import Callable, Iterator, Sequence

from flint import acb, arb

import exact
from sampling import Point, log_uniform, signed

UNIT = acb(0, 1)
Averages = Callable[[acb, acb, arb], tuple[acb, acb]]

# Typical lines, limits, and the modified profile.
KNOWN: list[Point] = [
    (0.03, 0.005, 0.07, -0.007, 0.008, 0.001, 0, 0, 0),
    (0.004, 0.005, 0.002, 0, 0, 0, 0.003, 0, 0),
    (-0.02, 0.005, 0.03, -0.003, 0.004, 0.001, 0.012, 0, 0.3),
    (0.02, 0.0351, 0.0117, 0.0305, 0.0054, 0.0124, 0.038, -0.0175, 0),
    (1, 0, 0.5, 0, 0.1, -0.05, 0.2, 0, 0.25),
    (25, 0.005, 7e-6, 0, 2e-14, 0, 0, 0, 0),
    (0.03, 0.005, 1e-7, 0, 2e-8, 0, 1e-7, 0, 0),
    (0, 0, 1, 0, 0.2, 0.1, 0, 0, 1),
    (0, 0, 1.5, 0, 1, 0, 0, 0, 0),
    (3, 1, 0, 0, 0, 0.5, 0, 0, 0),
    (-3, 1, 0, 0, 0, 0.5, 0, 0, 0),
    (-7.5e8, 1, 0, -0.01, 0, -2.3, 0.28, 0, 0),
    (-2080, 1, 0, -0.025, 0, 4.45, 0.726, 0.029, 0),
    (35e-150, 1e-150, 0, 0, 0, 0, 0, 0, 0),
    (1e300, 1e-5, 1e290, 0, 1e289, 0, 0, 0, 0),
    (1e200, 1, 1e100, 1e-200, 1e-300, 1e150, 1e-100, 0, 0.5),
    (0, 1e-320, 0, 0, 0, 0, 1e-320, 0, 0),
    (-0.0913345, 1, 1e-4, 0, 0, 0, 0, 8, 0),
    (-0.091235455, 1, 1e-6, 0, 0, 0, 0, 8, 0),
    (-0.0912344255, 1, 1e-8, 0, 0, 0, 0, 8, 0),
    (26.5, 0, 0.02, 0, 0, 1, 15, 0, 0.5),
    (-0.00575, 0, 1, 0, 0.1, 0.1, 2, 0, 0.5),
    *((offset, 0.005, 0.01, 2.5, 0.001, 0, 0.002, 0, 0) for offset in (-1.25, -2.5, 2.5)),
]
# The first few have integrands that are tame enough for quadrature.
INTEGRATED = 5


def closed_form(a: acb, c: acb, d: arb) -> tuple[acb, acb]:
    """A and B as Ngo, Lisak, Tran and Hartmann give them (JQSRT 129, 89, 2013)."""
    root_pi = exact.sqrt_pi()
    if c.is_zero():
        z = a / d
        w = exact.w(UNIT * z)
        return root_pi / d * w, root_pi / d * ((1 - z * z) * w + z / root_pi)
    root = (d * d + 4 * a * c).sqrt()
    z1, z2 = (root - d) / (2 * c), (root + d) / (2 * c)
    w1, w2 = exact.w(UNIT * z1), exact.w(UNIT * z2)
    return root_pi / d * (w1 - w2), root_pi / d * ((1 - z1 * z1) * w1 - (1 - z2 * z2) * w2) - 1 / c


def quadrature(a: acb, c: acb, d: arb) -> tuple[acb, acb]:
    """A and B from their definition, with the direction of the velocity integrated in closed form."""

    def average(power: int) -> acb:
        def integrand(v: acb, analytic: bool) -> acb:
            base, doppler = a + c * v * v, UNIT * d * v
            logarithm = (base + doppler).log(analytic) - (base - doppler).log(analytic)
            return 2 / exact.sqrt_pi() * v ** (1 + power) * (-v * v).exp() * logarithm / (UNIT * d)

        return acb.integral(integrand, 0, 9, rel_tol=arb(2) ** -70, abs_tol=arb(2) ** -70)

    return average(0), average(2)


def profile(point: Sequence[arb], averages: Averages = closed_form) -> acb:
    offset, doppler, lorentz, shift, gamma2, delta2, nu_re, nu_im, eta = point
    # These two stand in for zero, where the closed form is only a limit.
    d = doppler / arb(2).log().sqrt() if doppler > 0 else lorentz * arb(2) ** -200
    c2, nu = acb(gamma2, delta2), acb(nu_re, nu_im)
    k = acb(lorentz, shift) - 1.5 * c2
    a, c = (1 - eta) * k + nu - UNIT * offset, (1 - eta) * c2
    mean, mean_v2 = averages(a + acb(1, 1) * d * arb(2) ** -2400 if (a.real * a.imag).is_zero() else a, c, d)
    return mean / (arb.pi() * (1 - (nu - eta * k) * mean + eta * c2 * mean_v2))


def check_closed_form() -> None:
    for point in KNOWN[:INTEGRATED]:
        arguments = [arb(value) for value in point]
        miss = abs(profile(arguments, quadrature) / profile(arguments) - 1)
        if not miss < 1e-16:
            raise ArithmeticError(f"the closed form misses the velocity integral by {miss} at {point}")


def row(point: Point) -> Sequence[arb]:
    """Re I, Im I, and how far each moves for a relative change of 1 in every argument."""
    arguments, step = [arb(value) for value in point], arb(2) ** -52
    value, moves = profile(arguments), [arb(0), arb(0)]
    for index, argument in enumerate(arguments):
        if argument != 0:
            # Towards the inside of the domain.
            nudged = argument * (1 + step if index == 2 else 1 - step)
            change = (profile([*arguments[:index], nudged, *arguments[index + 1 :]]) - value) / step
            moves = [moves[0] + change.real.abs_upper(), moves[1] + change.imag.abs_upper()]
    # The moves are upper bounds, which are tight once the value is known far better than the step.
    parts = [part + arb(0, part.rad() * arb(2) ** 60) for part in (value.real, value.imag)]
    return [*parts, *(move.abs_upper() for move in moves)]


def typical() -> Point:
    lorentz = random.uniform(0.02, 0.12) * log_uniform(-3, 0)
    factors = ((-0.2, 0.2), (0.05, 0.2), (-0.03, 0.03), (0, 0.5), (0, 0))
    return (
        log_uniform(-3, -1.7),
        lorentz,
        *(lorentz * random.uniform(*span) for span in factors),
        random.uniform(0, 0.4),
    )


def any_line() -> Point:
    """Each parameter is zero now and then, and otherwise anywhere from negligible to large."""

    def maybe(low: float, high: float) -> float:
        return random.choice((0, log_uniform(low, high), log_uniform(high - 2, high), log_uniform(high - 1, high)))

    doppler, lorentz = random.choice(((0, 1), (1, 0), (1, log_uniform(-12, 12)), *[(1, log_uniform(-4, 3))] * 4))
    unit, eta = lorentz or log_uniform(-6, 0), random.choice((0, 0, 1, random.random(), random.random()))
    nu = unit * maybe(-8, random.choice((0.5, 3))) + random.choice((0, eta * lorentz))
    gamma2, delta2 = lorentz * maybe(-12, -0.18), signed(unit * maybe(-12, 0.18))
    if random.random() < 0.2:
        # Beyond any real gas: the shift varies far more than the line is damped.
        delta2 = signed((doppler or lorentz) * log_uniform(-1.5, 1))
    return (doppler, lorentz, signed(unit * maybe(-3, 0)), gamma2, delta2, nu, signed(nu * maybe(-2, 0)), eta)


def narrowed() -> Point:
    """A line that Im ν, or a correlated shift, narrows to a spike."""
    doppler, lorentz, shift, gamma2, delta2, _, _, eta = any_line()
    twist = signed((doppler + lorentz) * log_uniform(-0.5, 2))
    shift, nu_im = random.choice(((shift, twist), (shift, twist), (twist, 0)))
    return (doppler, lorentz, shift, gamma2, delta2, abs(twist) * random.choice((0, log_uniform(-6, 0))), nu_im, eta)


def near_peak(offset: float, width: float) -> float:
    """A step from the peak. It clears a spike that doubles cannot resolve, where two ulps allow any value at all."""
    return max(abs(width), 1e-11 * abs(offset)) * signed(random.uniform(0.1, 1))


def peak(line: Point) -> float:
    """An offset within a width of where Im 1/I vanishes, if iteration finds that."""
    offset, width = line[2], line[0] + line[1]
    for _ in range(20):
        arguments = [arb(value) for value in (offset, *line)]
        inverse = 1 / (arb.pi() * profile(arguments))
        if not inverse.rel_accuracy_bits() > 60:
            break
        offset, width = offset + float(inverse.imag), float(inverse.real)
    return offset + near_peak(offset, width)


def switches(line: Point) -> Iterator[float]:
    """The |a| at which the library changes its formula, or its number of terms, at some number of digits."""
    d, c = line[0] / math.sqrt(math.log(2)), (1 - line[7]) * math.hypot(line[3], line[4])
    z2 = random.choice((random.uniform(40, 75), log_uniform(2, 6)))
    yield d * math.sqrt(z2) + c * z2
    if c > 0 and d > 0:
        yield abs(c**4 / d**2 - d * d) / (4 * c)


def points(count: int) -> Iterator[Point]:
    yield from KNOWN
    for _ in range(count):
        for line in (typical(), any_line(), any_line(), narrowed()):
            width = line[0] + line[1]
            offsets = [width * random.uniform(0, 3), width * random.uniform(0, 12), width * log_uniform(-3, 9)]
            offsets += [size * random.uniform(0.9, 1.1) for size in switches(line)]
            # Hertz, and units at which squares overflow and underflow.
            unit = random.choice((1, 1, 2.99792458e10, 1e-200, 1e200))
            scaled = (*(unit * value for value in line[:7]), line[7])
            yield from ((unit * (line[2] + signed(offset)), *scaled) for offset in offsets)
            yield (unit * peak(line), *scaled)
