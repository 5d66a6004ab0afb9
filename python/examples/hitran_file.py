"""Reading HITRAN's 160-column format with NumPy. A file that is not in it raises ValueError, with the cause."""

import codecs
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

WIDTH = 160
# The lengths of a record whose last statistical weight, or both, were blank and have been trimmed.
TRIMMED = (145, 146, 153)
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
# How the files of gzip, bzip2, zip and xz start.
PACKED = (b"\x1f\x8b", b"BZh", b"PK\x03\x04", b"\xfd7zXZ")


def read_records(path: Path) -> dict[int, bytes]:
    """By line number. Blank lines are left out, and so are the further fields that HAPI puts after a comma."""
    data = path.read_bytes().removeprefix(codecs.BOM_UTF8)
    if data.startswith(PACKED):
        raise ValueError("the file is compressed; unpack it first")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in data[:WIDTH]:
        raise ValueError("the file is UTF-16 or is not text; save it as ASCII or UTF-8")
    records = {}
    for number, line in enumerate(data.splitlines(), 1):
        if not line.strip():
            continue
        if not (len(line) in TRIMMED or (len(line) >= WIDTH and line[WIDTH:].strip()[:1] in b",")):
            raise ValueError(f"line {number} has {len(line)} columns, so it is not in HITRAN's 160-column format")
        records[number] = line[:WIDTH].ljust(WIDTH)
    if not records:
        raise ValueError("there are no records in HITRAN's 160-column format")
    return records


def to_columns(records: dict[int, bytes]) -> dict[str, Any]:
    """The fields of each record, and under "line" its number in the file."""
    characters = np.frombuffer(b"".join(records.values()), np.uint8).reshape(-1, WIDTH)
    numbers = np.zeros(256, int)
    numbers[list(ISOTOPOLOGUES)] = np.arange(len(ISOTOPOLOGUES)) + 1
    columns: dict[str, Any] = {"line": np.array(list(records)), "isotopologue": numbers[characters[:, 2]]}

    def require(name: str, holds: NDArray[np.bool_], fault: str) -> None:
        if not holds.all():
            number, (first, last) = columns["line"][holds.argmin()], FIELDS[name]
            text = records[number][first - 1 : last].decode(errors="replace")
            raise ValueError(f'line {number}: the {name} in columns {first}-{last} {fault}: "{text}"')

    for name, (first, last) in FIELDS.items():
        texts = characters[:, first - 1 : last].copy().view(f"S{last - first + 1}").ravel()
        try:
            columns[name] = texts.astype(float)
        except ValueError:
            columns[name] = np.array([_fortran_number(text) for text in texts])
        require(name, np.isfinite(columns[name]), "is not a number")
    require("center", columns["center"] > 0, "must be positive")
    for name in ("strength", "air_width", "self_width"):
        require(name, columns[name] >= 0, "must not be negative")
    return columns


def _fortran_number(text: bytes) -> float:
    """Fortran may write D for E, and drops the letter before an exponent of three digits."""
    try:
        return float(re.sub(rb"[dD]|(?<=[\d.])(?=[+-]\d{3}\s*$)", b"e", text))
    except ValueError:
        return np.nan
