"""Generate the polynomials that give w to full precision near the origin.

The first quadrant is cut into square tiles. A cell is a rectangle of tiles that one Taylor polynomial serves. Cells are
grown greedily from the first tile that has none, and where two overlap, the earlier one keeps the tile.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from flint import acb, acb_poly, arb
from numpy.typing import NDArray

import exact
from rust_source import TABLES, number, write_table

TILES_PER_UNIT = 16
RADIUS = 8
TILES = TILES_PER_UNIT * RADIUS
DEGREE = 13
# So many terms beyond the degree stand for all that a polynomial leaves out.
EXTRA_TERMS = 5
# What it leaves out may be this much of V, and of L.
TRUNCATION = 5e-17
# Rounding errors scale with the value at the centre. So neither part may fall below that by more than this factor.
GREATEST_FALL = 1.4
# From this x on, the Gaussian is too steep along the real axis for Taylor's coefficients alone.
STEEP = 5

Tiles = NDArray[np.int64]


@cache
def taylor(centre: complex) -> list[acb]:
    """The coefficients of w about a point, which follow from w' = -2zw + 2i/sqrt(pi)."""
    z = acb(centre)
    value = exact.w(z)
    terms = [value, exact.w_prime(z, value)]
    for n in range(1, DEGREE + EXTRA_TERMS):
        terms.append(-2 * (z * terms[n] + terms[n - 1]) / (n + 1))
    return terms


@dataclass(frozen=True)
class Span:
    """The columns or the rows of tiles that a cell covers."""

    first: int
    count: int

    def centre(self) -> float:
        """A cell that touches an axis is centred on it, so that the part of w that is small there stays accurate."""
        return (self.first + self.count / 2) / TILES_PER_UNIT if self.first else 0.0

    def samples(self) -> NDArray[np.float64]:
        """From edge to edge. L is zero on the imaginary axis, so they start just off the axes."""
        return np.linspace(self.first or 1e-60, self.first + self.count, 5) / TILES_PER_UNIT

    def longer(self) -> "Span":
        return Span(self.first, min(self.count + 1, TILES - self.first))

    def indices(self) -> slice:
        return slice(self.first, self.first + self.count)


@dataclass(frozen=True)
class Cell:
    columns: Span
    rows: Span

    def centre(self) -> complex:
        return complex(self.columns.centre(), self.rows.centre())

    def is_accurate(self) -> bool:
        coefficients = np.array([complex(term) for term in taylor(self.centre())])
        offsets = np.add.outer(self.columns.samples(), 1j * self.rows.samples()).ravel() - self.centre()
        terms = coefficients * np.vander(offsets, len(coefficients), increasing=True)
        values, left_out = terms.sum(axis=1), terms[:, DEGREE + 1 :].sum(axis=1)
        for part in (np.real, np.imag):
            if np.any(abs(part(left_out)) >= TRUNCATION * part(values)):
                return False
            if np.any(part(coefficients[0]) >= GREATEST_FALL * part(values)):
                return False
        return True

    def grown(self) -> "Cell":
        """Wider and taller in turn, for as long as it stays accurate."""
        wider = Cell(self.columns.longer(), self.rows)
        cell = wider if wider.is_accurate() else self
        taller = Cell(cell.columns, cell.rows.longer())
        cell = taller if taller.is_accurate() else cell
        return self if cell == self else cell.grown()

    def polynomial(self) -> list[acb]:
        terms = taylor(self.centre())
        if self.rows.first > 0 or self.columns.centre() <= STEEP:
            return terms[: DEGREE + 1]
        # On the real axis the real coefficients are the Gaussian's. Make them exact at Chebyshev's nodes.
        half_width = arb(self.columns.count) / (2 * TILES_PER_UNIT)
        nodes = [half_width * (arb(2 * k + 1) / (2 * DEGREE + 2)).cos_pi() for k in range(DEGREE + 1)]
        gaussian = acb_poly([term.real for term in terms]) % acb_poly.from_roots(nodes)
        return [acb(own.real, term.imag) for own, term in zip(gaussian.coeffs(), terms, strict=False)]

    def numbers(self) -> list[complex]:
        """The centre, the rounded constant term, what that rounding left out, and the other coefficients."""
        constant, *others = (self.on_its_axis(n, term) for n, term in enumerate(self.polynomial()))
        rounded = complex(constant)
        return [self.centre(), rounded, complex(constant - rounded), *map(complex, others)]

    def on_its_axis(self, power: int, term: acb) -> acb:
        """w is real on the imaginary axis, so about a centre there one part of each coefficient is exactly zero."""
        if self.columns.first > 0:
            return term.mid()
        return acb(0, term.imag.mid()) if power % 2 else acb(term.real.mid())


def cover() -> tuple[list[Cell], Tiles]:
    """The cells, and the number of each tile's cell by row and column. That is -1 for a tile beyond the radius."""
    cells: list[Cell] = []
    tiles = np.full((TILES, TILES), -1)
    for row, column in np.ndindex(tiles.shape):
        if tiles[row, column] < 0 and math.hypot(row, column) < TILES:
            cell = Cell(Span(column, 1), Span(row, 1)).grown()
            covered = tiles[cell.rows.indices(), cell.columns.indices()]
            covered[covered < 0] = len(cells)
            cells.append(cell)
    return cells, tiles


def main() -> None:
    cells, tiles = cover()
    (TABLES / "cells.bin").write_bytes(np.array([cell.numbers() for cell in cells], "<c16").tobytes())
    (TABLES / "tiles.bin").write_bytes(tiles.clip(0).astype("<u2").tobytes())
    factor = 1 / exact.sqrt_pi()
    body = f"""/// The cells cover the first quadrant for |z| below this.
pub const RADIUS: f64 = {number(RADIUS)};
/// The side of a tile is 1 divided by this.
pub const TILES_PER_UNIT: f64 = {number(TILES_PER_UNIT)};
/// The number of tiles along each axis.
pub const TILES: usize = {TILES};
/// The number of cells.
pub const COUNT: usize = {len(cells)};

/// Each cell is {DEGREE + 3} complex numbers, as little-endian doubles: its centre, its constant term c₀, what the
/// rounding of c₀ left out, and c₁ to c₁₃.
pub const CELL_BYTES: &[u8; COUNT * {16 * (DEGREE + 3)}] = include_bytes!("cells.bin");
/// The number of each tile's cell, as a little-endian `u16`, one row of equal y after another.
pub const TILE_BYTES: &[u8; 2 * TILES * TILES] = include_bytes!("tiles.bin");

/// 1/√π is the nearest double times 1 plus this.
pub const REST_OF_FRAC_1_SQRT_PI: f64 = {number(float(factor / float(factor) - 1))};"""
    write_table("cells.rs", "fit_cells.py", "The polynomials that give w to full precision near the origin.", body)


if __name__ == "__main__":
    main()
