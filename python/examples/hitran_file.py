"""Reading HITRAN's format with NumPy. A file that is not in it raises ValueError, with the cause."""

import codecs
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The strengths and widths are given at this temperature, in K.
REFERENCE_TEMPERATURE = 296.0
# Only so many columns of a record are used.
WIDTH = 67
EXPECTED = "expected HITRAN's format, whose columns 1-67 are (I2, A1, F12.6, 2E10.3, 2F5.4, F10.4, F4.2, F8.6)"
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
# AER's lists start each line as HITRAN does, but have records of line mixing among them, which are no lines. Their
# records have 100 columns, with integers that end in columns 70, 73 and 100.
AER_RECORD = re.compile(rb".{69}\d..\d.{26}\d")
# The decimal points of a record's intensity, Einstein coefficient, lower energy and exponent.
DECIMAL_POINTS = re.compile(rb"\..{9}\..{22}\..{5}\.")


def read_records(path: Path) -> dict[int, bytes]:
    """The columns that are used, by line number. Blank lines are left out."""
    data = path.read_bytes()
    if data.startswith(PACKED):
        raise ValueError("the file is compressed; unpack it first")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in data[:WIDTH]:
        raise ValueError("the file is UTF-16 or is not text; save it as ASCII or UTF-8")
    records = {}
    for number, line in enumerate(data.splitlines(), 1):
        # Files that were joined may each have had a byte-order mark.
        record = line.removeprefix(codecs.BOM_UTF8).rstrip()
        if not record:
            continue
        if len(record) < WIDTH:
            raise ValueError(f"line {number} has {len(record)} columns; {EXPECTED}")
        if AER_RECORD.fullmatch(record):
            raise ValueError(
                f"line {number} is in the 100-column format of AER, or of HITRAN before 2004; "
                "expected HITRAN's present format"
            )
        if DECIMAL_POINTS.search(record, WIDTH):
            raise ValueError(f"line {number}: a second record follows on the same line")
        records[number] = record[:WIDTH]
    if not records:
        raise ValueError("there are no records")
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
            raise ValueError(f'line {number}: the {name} in columns {first}-{last} {fault}: "{text}"; {EXPECTED}')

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
    for name in ("air_width", "self_width"):
        require(name, columns[name] <= 10, "must be at most 10")
    return columns


def choose_gas(columns: dict[str, Any], gas: str | None, names: Mapping[int, str]) -> tuple[str, dict[str, Any]]:
    """The name and the lines of one gas, given by its name or by HITRAN's number. A file of one gas needs neither."""
    molecules, counts = np.unique(columns["molecule"].astype(int), return_counts=True)
    found = {int(molecule): names.get(molecule, f"molecule {molecule}") for molecule in molecules}
    census = ", ".join(f"{count} of {name}" for count, name in zip(counts, found.values(), strict=True))
    if gas is None and len(found) > 1:
        raise ValueError(f"there are several gases: {census}; choose one with --gas")
    for molecule, name in found.items():
        if gas is None or gas.upper() in (name.upper(), str(molecule)):
            return name, {field: values[columns["molecule"] == molecule] for field, values in columns.items()}
    raise ValueError(f"there are no lines of {gas}, only {census}")


def _fortran_number(text: bytes) -> float:
    """Fortran may write D for E, and drops the letter before an exponent of three digits."""
    try:
        return float(re.sub(rb"[dD]|(?<=[\d.])(?=[+-]\d{3}\s*$)", b"e", text))
    except ValueError:
        return np.nan
