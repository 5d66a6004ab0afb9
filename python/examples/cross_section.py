"""A cross-section from a HITRAN file at any temperature and pressure, beside HAPI's own.

It needs hitran-api for partition sums and masses, and matplotlib. Nothing is downloaded.
"""

import argparse
import contextlib
import io
import json
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from gas_cell import CUTOFF, line_parameters
from hitran_file import REFERENCE_TEMPERATURE, WIDTH, choose_gas, read_records, to_columns
from numpy.typing import NDArray
from wavenumber_grid import even_grid, resolving_grid, write_table

import faddeyeva

# HAPI prints a banner as it loads.
with contextlib.redirect_stdout(io.StringIO()):
    import hapi

Array = NDArray[np.float64]
TABLE = "lines"
MOST_PRESSURE = 1000
ATOMIC_OXYGEN = 34
NAMES = {molecule: row[hapi.ISO_INDEX["mol_name"]] for (molecule, _), row in hapi.ISO.items()}


def isotopologue_data(lines: dict[str, Any], temperature: float) -> Array:
    """For each line, the mass, and the partition sum at 296 K over that at the temperature."""

    def look_up(index: int) -> tuple[float, float]:
        kind = int(lines["molecule"][index]), int(lines["isotopologue"][index])
        where, name = f"line {lines['line'][index]}", f"molecule {kind[0]}, isotopologue {kind[1]}"
        if kind not in hapi.ISO:
            raise ValueError(f"{where}: HAPI does not know {name}")
        if temperature == REFERENCE_TEMPERATURE:
            return hapi.molecularMass(*kind), 1
        lack = f"{where}: HAPI has no partition sum at a temperature of {temperature:g} K for {name}"
        try:
            sums = [hapi.partitionSum(*kind, at) for at in (REFERENCE_TEMPERATURE, temperature)]
        # HAPI raises no narrower class.
        except Exception as problem:
            raise ValueError(f"{lack}: {problem}") from None
        if not all(one > 0 for one in sums):
            raise ValueError(f"{lack}; at 296 K it needs none")
        return hapi.molecularMass(*kind), sums[0] / sums[1]

    _, firsts, which = np.unique(
        100 * lines["molecule"] + lines["isotopologue"], return_index=True, return_inverse=True
    )
    return np.array([look_up(first) for first in firsts])[which].T


def warn_of_unknowns(lines: dict[str, Any], temperature: float, fraction: float) -> None:
    """HITRAN writes 0 for a self width that is unknown, and -1 for such a lower energy."""
    if (count := np.count_nonzero(lines["self_width"] == 0)) and fraction > 0:
        print(f"{count} lines have no self width, so they take their air width.", file=sys.stderr)
    if (count := np.count_nonzero(lines["energy"] == -1)) and temperature != REFERENCE_TEMPERATURE:
        print(f"Warning: {count} lines have no lower energy, so their strengths hold only at 296 K.", file=sys.stderr)


def choose_grid(parameters: dict[str, Any], step: float | None) -> Array:
    half_widths = faddeyeva.profile_hwhm(parameters["doppler_hwhm"], parameters["lorentz_hwhm"])
    if step is None:
        return resolving_grid(parameters["center"], half_widths)
    if step > half_widths.min():
        warning = f"a step of {step:g} can miss the peak of a line whose half width is {half_widths.min():.2g}"
        print(f"Warning: {warning}.", file=sys.stderr)
    return even_grid(parameters["center"], step)


def with_hapis_cutoff(grid: Array, parameters: dict[str, Any], unshifted: Array) -> Array:
    """HAPI measures the cutoff from the unshifted centre. So does `shift`, but it is many times as slow."""
    moved: dict[str, Any] = parameters | {"center": unshifted, "shift": parameters["center"] - unshifted}
    return faddeyeva.spectrum(grid, **moved, cutoff=CUTOFF, digits=6)


def for_hapi(record: bytes, strength: float, self_width: float) -> bytes:
    """As 160 columns that HAPI can read, with blanks or zeros in the fields that no sum needs."""
    width = record[40:45] if self_width > 0 else record[35:40]
    number = record[15:25] if b"E" in record[15:25].upper() else b"%10.3E" % strength
    start = record[:15] + number + b" 0.000E+00" + record[35:40] + width + record[45:WIDTH]
    return start.ljust(146) + 2 * b"    0.0"


def hapi_cross_section(
    records: list[bytes], grid: Array, temperature: float, pressure: float, fraction: float
) -> tuple[Array, float]:
    """With the seconds that the sum takes."""
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        Path(folder, f"{TABLE}.data").write_bytes(b"\n".join(records) + b"\n")
        Path(folder, f"{TABLE}.header").write_text(json.dumps({**hapi.HITRAN_DEFAULT_HEADER, "table_name": TABLE}))
        hapi.db_begin(folder)
        start = time.perf_counter()
        _, values = hapi.absorptionCoefficient_Voigt(
            SourceTables=TABLE,
            WavenumberGrid=grid,
            Environment={"T": temperature, "p": pressure},
            Diluent={"air": 1 - fraction, "self": fraction},
            WavenumberWing=CUTOFF,
            WavenumberWingHW=0,
            HITRAN_units=True,
        )
    return np.asarray(values), time.perf_counter() - start


def arguments() -> tuple[argparse.ArgumentParser, argparse.Namespace]:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="lines in HITRAN's format")
    parser.add_argument("--gas", help="the gas to take from a file that has several, such as CO2")
    parser.add_argument("--temperature", type=float, default=250, help="in K")
    parser.add_argument("--pressure", type=float, default=0.5, help="in atm")
    parser.add_argument("--fraction", type=float, default=0, help="of the gas in air, by volume, for self-broadening")
    parser.add_argument("--step", type=float, help="of the grid, in 1/cm; by default it resolves the narrowest line")
    parser.add_argument("--plot", type=Path, default=Path("cross_section.png"), help="the file for the picture")
    parser.add_argument("--table", type=Path, help="a file for the cross-section as text")
    parser.add_argument("--no-comparison", action="store_true", help="skip HAPI's sum, which is slow on a long list")
    options = parser.parse_args()
    for name, rule, holds in (
        ("temperature", "be positive", 0 < options.temperature < np.inf),
        ("pressure", f"be from 0 to {MOST_PRESSURE} atm", 0 <= options.pressure <= MOST_PRESSURE),
        ("fraction", "be from 0 to 1", 0 <= options.fraction <= 1),
        ("step", "be positive", options.step is None or 0 < options.step < np.inf),
    ):
        if not holds:
            parser.error(f"the {name} must {rule}, not {getattr(options, name):g}")
    return parser, options


def main() -> None:
    parser, options = arguments()
    state = (options.temperature, options.pressure, options.fraction)
    try:
        start = time.perf_counter()
        records = read_records(options.file)
        gas, lines = choose_gas(to_columns(records), options.gas, NAMES)
        warn_of_unknowns(lines, options.temperature, options.fraction)
        mass, partition_ratio = isotopologue_data(lines, options.temperature)
        parameters = line_parameters(lines, mass, partition_ratio, *state)
        grid, middle = choose_grid(parameters, options.step), time.perf_counter()
        ours, end = faddeyeva.spectrum(grid, **parameters, cutoff=CUTOFF, digits=6), time.perf_counter()
    except (OSError, ValueError) as problem:
        parser.error(f"{options.file}: {problem}")
    times = f"{middle - start:.3g} s to read and {end - middle:.3g} s to sum"
    print(f"{lines['line'].size} lines of {gas} on {grid.size} points: {times}")
    title = f"{gas}, {options.temperature:g} K, {options.pressure:g} atm"
    if options.table:
        try:
            write_table(options.table, grid, ours, f"{title}\nwavenumber (1/cm), cross-section (cm^2/molecule)")
        except OSError as problem:
            parser.error(str(problem))

    figure, (top, bottom) = plt.subplots(2, sharex=True, height_ratios=(3, 1), layout="constrained")
    top.semilogy(grid, ours, linewidth=0.5)
    top.set(title=title, ylabel="cross-section (cm²/molecule)")
    bottom.set(xlabel="wavenumber (cm⁻¹)", ylabel="|HAPI / ours − 1|")
    if ATOMIC_OXYGEN in lines["molecule"]:
        print("HAPI cannot sum atomic oxygen, so there is no comparison.")
    elif not options.no_comparison:
        chosen = [records[number] for number in lines["line"]]
        mended = list(map(for_hapi, chosen, lines["strength"], lines["self_width"]))
        theirs, seconds = hapi_cross_section(mended, grid, *state)
        ours = with_hapis_cutoff(grid, parameters, lines["center"])
        # At exactly the cutoff below a centre, we count a line and HAPI does not.
        is_compared = (ours > 0) & ~np.isin(grid, lines["center"] - CUTOFF)
        difference = abs(theirs[is_compared] / ours[is_compared] - 1)
        print(f"HAPI takes {seconds:.3g} s to sum.")
        print(f"Its worst relative difference at a point: {difference.max(initial=0):.1e}")
        bottom.plot(grid[is_compared], difference, linewidth=0.5)
    figure.savefig(options.plot)


if __name__ == "__main__":
    main()
