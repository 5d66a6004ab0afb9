"""Generate the piecewise polynomials for real erfcx and Dawson's integral, and Algorithm 916's weights."""

from collections.abc import Callable

from flint import acb, arb

import exact
from minimax import fit_polynomial
from rust_source import array, number, write_table

PIECES_PER_UNIT = 4
END = 8
DEGREE = 13
ALLOWED = 5e-18


def piece(function: Callable[[acb], acb], center: float) -> str:
    def shifted(t: arb) -> arb:
        return function(acb(t + center)).real

    half = 0.5 / PIECES_PER_UNIT
    coefficients, error = fit_polynomial(shifted, lambda t: abs(shifted(t)), -half, half, DEGREE)
    if error > ALLOWED:
        raise ArithmeticError(f"the piece at {center} is off by {error:.2g}")
    head = coefficients[0]
    return f"({number(head)}, {array([float(shifted(arb(0)) - head), *coefficients[1:]])})"


def main() -> None:
    count = END * PIECES_PER_UNIT + 1
    body = f"""/// Piece j is centred on j divided by this.
pub const PIECES_PER_UNIT: f64 = {number(PIECES_PER_UNIT)};
/// The pieces cover 0 ≤ x ≤ END.
pub const END: f64 = {number(END)};

/// For each piece, the rounded value at its centre and the ascending polynomial that adds the rest.
pub type Pieces = [(f64, [f64; {DEGREE + 1}]); {count}];
"""
    for name, function in (("ERFCX", exact.erfcx), ("DAWSON", exact.dawson)):
        rows = "".join(f"    {piece(function, j / PIECES_PER_UNIT)},\n" for j in range(count))
        body += f"\n#[rustfmt::skip]\npub static {name}: Pieces = [\n{rows}];\n"
    write_table("real.rs", "fit_real.py", "erfcx and Dawson's integral on the real axis.", body)

    body = ""
    for name, step, cycles in (("DOUBLE", 0.5, 13), ("SINGLE", 0.7, 6)):
        weights = [float((-((arb(step) * n) ** 2)).exp()) for n in range(cycles + 1)]
        body += f"pub const {name}: (f64, &[f64]) = ({step}, &{array(weights)});\n"
    write_table("weights.rs", "fit_real.py", "Algorithm 916's step a, and exp(−a²n²) from n = 0.", body)


if __name__ == "__main__":
    main()
