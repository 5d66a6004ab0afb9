from pathlib import Path

import numpy as np
import pytest

PROJECT = Path(__file__).parents[2]


@pytest.fixture
def project():
    return PROJECT


@pytest.fixture
def table():
    """The rows of a table of Arb's values, cut to their first columns."""

    def read(name, columns):
        lines = (PROJECT / "tests/data" / f"{name}.txt").read_text().splitlines()
        return np.array([line.split()[:columns] for line in lines if not line.startswith("#")], dtype=float)

    return read


@pytest.fixture
def hitran_records():
    """Made-up lines of two isotopologues."""
    return [
        f" 5{1 + j % 2}{2100 + 1.37 * j:12.6f} 4.000E-19 1.000E+01.0500"
        f"0.300{100.0 * j:10.4f}0.75-.002000{'':60}000000 0 0 0 0 0 0     1.0    1.0"
        for j in range(30)
    ]
