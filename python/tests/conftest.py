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
