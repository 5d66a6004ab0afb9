"""The transmittance of a gas cell, as a table on standard output: 10 cm of 1% CO in air, at 250 K and 0.5 atm."""

import argparse
import sys
from pathlib import Path
from typing import Any

import numpy as np
from carbon_monoxide import C2, HITRAN_MOLECULE, MASSES, fundamental_band, partition_sums
from hitran_file import REFERENCE_TEMPERATURE, choose_gas, read_records, to_columns
from numpy.typing import NDArray
from wavenumber_grid import resolving_grid, write_table

import faddeyeva

Array = NDArray[np.float64]
# In cm, as a part of the molecules, in K and in atm.
LENGTH, FRACTION, TEMPERATURE, PRESSURE = 10, 0.01, 250, 0.5
# A line counts this far from its centre, in 1/cm.
CUTOFF = 25.0
BOLTZMANN, LIGHT, DALTON = 1.380649e-23, 299792458.0, 1.66053907e-27
PASCALS_PER_ATM, CM3_PER_M3 = 101325, 1e6


def line_parameters(
    lines: dict[str, Any], mass: Array, partition_ratio: Array, temperature: float, pressure: float, fraction: float
) -> dict[str, Any]:
    """The arguments of `faddeyeva.spectrum` for a cross-section in cm^2, where the gas is a fraction of a mix with air.

    `partition_ratio` is the partition sum at the reference temperature over that at this one.
    """
    center, reference = lines["center"], REFERENCE_TEMPERATURE
    # The strength follows the population of the lower level, less the stimulated emission.
    population = partition_ratio * np.exp(-C2 * lines["energy"] * (1 / temperature - 1 / reference))
    emission = np.expm1(-C2 * center / temperature) / np.expm1(-C2 * center / reference)
    # Collisions with air and with the gas itself both widen a line. HITRAN writes 0 for a self width that is unknown.
    self_width = np.where(lines["self_width"] > 0, lines["self_width"], lines["air_width"])
    width = (1 - fraction) * lines["air_width"] + fraction * self_width
    return {
        # HITRAN's format has only the shift by air.
        "center": center + (1 - fraction) * lines["air_shift"] * pressure,
        "strength": lines["strength"] * population * emission,
        "doppler_hwhm": center / LIGHT * np.sqrt(2 * np.log(2) * BOLTZMANN * temperature / (mass * DALTON)),
        "lorentz_hwhm": width * pressure * (reference / temperature) ** lines["exponent"],
    }


def transmittance(lines: dict[str, Any]) -> tuple[Array, Array]:
    """A grid in 1/cm, and the transmittance on it."""
    # 1. Scale the lines to the state of the gas.
    kind = lines["isotopologue"] - 1
    partition_ratios = partition_sums(REFERENCE_TEMPERATURE) / partition_sums(TEMPERATURE)
    scaled = line_parameters(lines, MASSES[kind], partition_ratios[kind], TEMPERATURE, PRESSURE, FRACTION)

    # 2. Sum them, for the cross-section in cm^2 of a molecule.
    grid = resolving_grid(scaled["center"], faddeyeva.profile_hwhm(scaled["doppler_hwhm"], scaled["lorentz_hwhm"]))
    cross_section = faddeyeva.spectrum(grid, **scaled, cutoff=CUTOFF, digits=6)

    # 3. The ideal gas law gives the molecules of CO in a cm^3, and Beer's law the transmittance.
    density = FRACTION * PRESSURE * PASCALS_PER_ATM / (BOLTZMANN * TEMPERATURE) / CM3_PER_M3
    return grid, np.exp(-cross_section * density * LENGTH)


def read_lines(path: Path) -> dict[str, Any]:
    """Those of carbon monoxide."""
    _, lines = choose_gas(to_columns(read_records(path)), "CO", {HITRAN_MOLECULE: "CO"})
    is_known = (lines["isotopologue"] >= 1) & (lines["isotopologue"] <= MASSES.size)
    if not is_known.all():
        raise ValueError(f"line {lines['line'][is_known.argmin()]}: no mass is known for this isotopologue of CO")
    return lines


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, help="lines in HITRAN's format; by default CO's fundamental band")
    file = parser.parse_args().file
    try:
        grid, values = transmittance(read_lines(file) if file else fundamental_band())
    except (OSError, ValueError) as problem:
        parser.error(f"{file}: {problem}")
    write_table(sys.stdout, grid, values, "wavenumber (1/cm), transmittance")


if __name__ == "__main__":
    main()
