"""Reading HITRAN's 160-column format with NumPy. A file that is not in it raises ValueError, with the cause."""

import codecs
from pathlib import Path
from typing import Any

import numpy as np

WIDTH = 160
# The first and the last column of each field, counting from 1.
FIELDS = {
    "molecule": (1, 2),
    "center": (4, 15),
    "strength": (16, 25),
    "air_width": (36, 40),
    "self_width": (41, 45),
    "energy": (46, 55),
    "exponent": (56, 59),
    "air_shift": (60, 67),
}
# Column 3 has one character for the isotopologue.
ISOTOPOLOGUES = b"1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ"


def read_records(path: Path) -> list[bytes]:
    """Without blank lines, and without the further fields that HAPI puts after a comma."""
    data = path.read_bytes().removeprefix(codecs.BOM_UTF8)
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in data[:WIDTH]:
        raise ValueError("the file is UTF-16 or is not text; save it as ASCII or UTF-8")
    records = []
    for number, line in enumerate(data.splitlines(), 1):
        if len(line) != WIDTH and line.strip() and (len(line) < WIDTH or line[WIDTH:].strip()[:1] not in b","):
            raise ValueError(f"line {number} has {len(line)} columns, so it is not in HITRAN's 160-column format")
        if line.strip():
            records.append(line[:WIDTH])
    if not records:
        raise ValueError("there are no records in HITRAN's 160-column format")
    return records


def to_columns(records: list[bytes]) -> dict[str, Any]:
    characters = np.frombuffer(b"".join(records), np.uint8).reshape(-1, WIDTH)
    numbers = np.zeros(256, int)
    numbers[list(ISOTOPOLOGUES)] = np.arange(len(ISOTOPOLOGUES)) + 1
    columns: dict[str, Any] = {"isotopologue": numbers[characters[:, 2]]}
    for name, (first, last) in FIELDS.items():
        texts = characters[:, first - 1 : last].copy().view(f"S{last - first + 1}").ravel()
        try:
            columns[name] = texts.astype(float)
        except ValueError:
            columns[name] = np.array([_number(text) for text in texts])
        if (bad := np.flatnonzero(~np.isfinite(columns[name]))).size:
            raise ValueError(f"columns {first}-{last} of record {bad[0] + 1} are not a number")
    return columns


def _number(text: bytes) -> float:
    try:
        return float(text)
    except ValueError:
        return np.nan
