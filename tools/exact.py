"""w(z) and its relatives in Arb's ball arithmetic: the truth that every generator works from."""

import math
from collections.abc import Callable, Sequence

from flint import acb, arb, ctx

WORKING_BITS = 320
MOST_BITS = 100_000
ctx.prec = WORKING_BITS


def sqrt_pi() -> arb:
    return arb.pi().sqrt()


def gaussian(z: acb) -> acb:
    return (-z * z).exp()


def w(z: acb) -> acb:
    return gaussian(z) * (acb(0, -1) * z).erfc()


def w_prime(z: acb, value: acb) -> acb:
    """w'(z), given w(z)."""
    return -2 * z * value + acb(0, 2) / sqrt_pi()


def dawson(z: acb) -> acb:
    return sqrt_pi() / 2 * gaussian(z) * z.erfi()


def erfcx(z: acb) -> acb:
    return w(acb(0, 1) * z)


def head_and_rest(value: arb) -> list[arb]:
    """Once they are rounded, these are the nearest double and what that leaves out."""
    head = float(value.mid())
    return [value, value - head if math.isfinite(head) else arb(0)]


def settled(compute: Callable[[], Sequence[arb]]) -> list[float]:
    """Round to doubles, raising the precision until each has 70 good bits or is below any double."""
    try:
        while ctx.prec < MOST_BITS:
            values = compute()
            if all(v.rel_accuracy_bits() > 70 or v.abs_upper() < arb(2) ** -1100 for v in values):
                return [float(v.mid()) for v in values]
            ctx.prec *= 2
        raise ArithmeticError(f"{compute} does not settle")
    finally:
        ctx.prec = WORKING_BITS
