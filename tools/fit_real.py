"""Generate the piecewise polynomials for real erfcx and Dawson's integral, and Algorithm 916's weights."""

from collections.abc import Callable
from functools import partial
from multiprocessing import Pool

from flint import acb, arb

import exact
from minimax import fit_polynomial
from rust_source import array, number, write_table

# The centres of the pieces are the x at which x + SHIFT has only PIECE_BITS bits of fraction, over so many octaves.
SHIFT = 2
PIECE_BITS = 5
OCTAVES = 4
DEGREE = 9
ALLOWED = 2e-17


def centres() -> list[float]:
    """With one more beyond the last, which only marks where that piece ends."""
    octaves_and_steps = (divmod(j, 1 << PIECE_BITS) for j in range((OCTAVES << PIECE_BITS) + 2))
    return [SHIFT * (1 << octave) * (1 + step / (1 << PIECE_BITS)) - SHIFT for octave, step in octaves_and_steps]


def piece(function: Callable[[acb], acb], before: float, centre: float, after: float) -> str:
    """It reaches half way to the centres before and after its own."""

    def shifted(t: arb) -> arb:
        return function(acb(t + centre)).real

    low, high = (before - centre) / 2, (after - centre) / 2
    coefficients, error = fit_polynomial(shifted, lambda t: abs(shifted(t)), low, high, DEGREE)
    if error > ALLOWED:
        raise ArithmeticError(f"the piece at {centre} is off by {error:.2g}")
    head = coefficients[0]
    return f"({number(head)}, {array([float(shifted(arb(0)) - head), *coefficients[1:]])})"


def main() -> None:
    points = centres()
    neighbourhoods = list(zip([-points[1], *points], points, points[1:], strict=False))
    body = f"""/// A piece is centred on each x at which x + `SHIFT` has only `PIECE_BITS` bits of fraction.
pub const SHIFT: f64 = {number(SHIFT)};
pub const PIECE_BITS: u32 = {PIECE_BITS};
/// The pieces cover 0 ≤ x ≤ END.
pub const END: f64 = {number(points[-2])};

/// For each piece, the rounded value at its centre and the ascending polynomial that adds the rest.
pub type Pieces = [(f64, [f64; {DEGREE + 1}]); {len(neighbourhoods)}];
"""
    for name, function in (("ERFCX", exact.erfcx), ("DAWSON", exact.dawson)):
        with Pool() as pool:
            rows = "".join(f"    {row},\n" for row in pool.starmap(partial(piece, function), neighbourhoods))
        body += f"\n#[rustfmt::skip]\npub static {name}: Pieces = [\n{rows}];\n"
    write_table("real.rs", "fit_real.py", "erfcx and Dawson's integral on the real axis.", body)

    body = ""
    for name, step, cycles in (("DOUBLE", 0.5, 13), ("SINGLE", 0.7, 6)):
        weights = [float((-((arb(step) * n) ** 2)).exp()) for n in range(cycles + 1)]
        body += f"pub const {name}: (f64, &[f64]) = ({step}, &{array(weights)});\n"
    write_table("weights.rs", "fit_real.py", "Algorithm 916's step a, and exp(−a²n²) from n = 0.", body)


if __name__ == "__main__":
    main()
