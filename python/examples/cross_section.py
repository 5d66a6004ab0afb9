"""A cross-section from a HITRAN file at any temperature and pressure, beside HAPI's own.

It needs hitran-api for partition sums and masses, and matplotlib. Nothing is downloaded.
"""

import argparse
import contextlib
import io
import json
import tempfile
import time
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import faddeyeva

# HAPI prints a banner as it loads.
with contextlib.redirect_stdout(io.StringIO()):
    import hapi

Array = NDArray[np.float64]
TABLE, CUTOFF, REFERENCE_TEMPERATURE = "lines", 25.0, 296.0
BOLTZMANN, LIGHT, DALTON = 1.380649e-23, 299792458.0, 1.66053907e-27
# hc/k, in cm K.
C2 = 1.438776877


def load(path: Path, folder: Path) -> dict[str, Any]:
    """The file's columns, which also become HAPI's table."""
    records = [record[:160] for record in path.read_text(encoding="utf-8-sig").splitlines() if record.strip()]
    if not records or any(len(record) != 160 for record in records):
        raise ValueError("it is not in HITRAN's 160-column format")
    (folder / f"{TABLE}.data").write_text("\n".join(records) + "\n")
    (folder / f"{TABLE}.header").write_text(json.dumps({**hapi.HITRAN_DEFAULT_HEADER, "table_name": TABLE}))
    hapi.db_begin(str(folder))
    lines = {name: np.asarray(column) for name, column in hapi.LOCAL_TABLE_CACHE[TABLE]["data"].items()}
    if len(lines["nu"]) != len(records) or not np.isfinite(lines["nu"] * lines["sw"]).all():
        raise ValueError("HAPI could not read all its records")
    return lines


def cross_section(lines: dict[str, Any], grid: Array, temperature: float, pressure: float) -> Array:
    """In cm^2 for each molecule, in air."""
    kinds, kind = np.unique(np.stack([lines["molec_id"], lines["local_iso_id"]]), axis=1, return_inverse=True)
    mass = np.array([hapi.molecularMass(*one) for one in kinds.T])[kind.ravel()]
    partition = [
        hapi.partitionSum(*one, REFERENCE_TEMPERATURE) / hapi.partitionSum(*one, temperature) for one in kinds.T
    ]

    def population(at: float) -> Array:
        return np.asarray(np.exp(-C2 * lines["elower"] / at) * -np.expm1(-C2 * lines["nu"] / at))

    return faddeyeva.spectrum(
        grid,
        center=lines["nu"] + lines["delta_air"] * pressure,
        strength=lines["sw"]
        * np.array(partition)[kind.ravel()]
        * population(temperature)
        / population(REFERENCE_TEMPERATURE),
        doppler_hwhm=lines["nu"] / LIGHT * np.sqrt(2 * np.log(2) * BOLTZMANN * temperature / (mass * DALTON)),
        lorentz_hwhm=lines["gamma_air"] * pressure * (REFERENCE_TEMPERATURE / temperature) ** lines["n_air"],
        cutoff=CUTOFF,
        digits=6,
    )


def hapi_cross_section(grid: Array, temperature: float, pressure: float) -> Array:
    environment = {"T": temperature, "p": pressure}
    settings = {"WavenumberWing": CUTOFF, "WavenumberWingHW": 0, "Diluent": {"air": 1}, "HITRAN_units": True}
    _, values = hapi.absorptionCoefficient_Voigt(
        SourceTables=TABLE, WavenumberGrid=grid, Environment=environment, **settings
    )
    return np.asarray(values)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="lines in HITRAN's 160-column format")
    parser.add_argument("--temperature", type=float, default=250, help="in K")
    parser.add_argument("--pressure", type=float, default=0.5, help="in atm")
    parser.add_argument("--step", type=float, default=0.002, help="of the grid, in 1/cm")
    parser.add_argument("--plot", type=Path, default=Path("cross_section.png"))
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        try:
            lines = load(options.file, Path(folder))
        except (OSError, ValueError) as problem:
            parser.error(f"{options.file}: {problem}")
        grid = np.arange(np.floor(lines["nu"].min()), np.ceil(lines["nu"].max()) + options.step, options.step)
        start = time.perf_counter()
        theirs = hapi_cross_section(grid, options.temperature, options.pressure)
        middle = time.perf_counter()
        ours = cross_section(lines, grid, options.temperature, options.pressure)
        end = time.perf_counter()

    difference = abs(ours - theirs) / ours.max()
    print(f"{len(lines['nu'])} lines on {grid.size} points: {end - middle:.3g} s, and {middle - start:.3g} s for HAPI")
    print(f"Greatest difference from HAPI, as a part of the peak: {difference.max():.1e}")
    figure, (top, bottom) = plt.subplots(2, sharex=True, height_ratios=(3, 1), layout="constrained")
    top.semilogy(grid, ours, linewidth=0.5)
    top.set(title=f"{options.temperature:g} K, {options.pressure:g} atm", ylabel="cross-section (cm²/molecule)")
    bottom.plot(grid, difference, linewidth=0.5)
    bottom.set(xlabel="wavenumber (cm⁻¹)", ylabel="|ours − HAPI| / peak")
    figure.savefig(options.plot)


if __name__ == "__main__":
    main()
