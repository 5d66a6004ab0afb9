"""The levels, the partition sum and the fundamental band of carbon monoxide, from the molecule's constants."""

from typing import Any

import numpy as np
from hitran_file import REFERENCE_TEMPERATURE
from numpy.typing import NDArray

Array = NDArray[np.float64]
Integers = int | NDArray[np.int_]
HITRAN_MOLECULE = 5
# hc/k, in cm K.
C2 = 1.438776877
# The masses in daltons of HITRAN's six isotopologues, and of the carbon in each.
MASSES = np.array([27.994915, 28.99827, 29.999161, 28.99913, 31.002516, 30.002485])
CARBON = np.array([12, 13.003355, 12, 12, 13.003355, 13.003355])
# Each constant of an isotopologue is that of 12C16O times a power of its mass factor.
REDUCED_MASSES = CARBON * (1 - CARBON / MASSES)
MASS_FACTORS = np.sqrt(REDUCED_MASSES[0] / REDUCED_MASSES)


def energy(rho: Array, v: Integers, j: Integers) -> Array:
    """In 1/cm, of the level (v, J) of an anharmonic, non-rigid rotor, above its lowest. `rho` is the mass factor."""
    omega, omega_x, b_e, alpha, d = 2169.8136, 13.27125, 1.9312809, 0.0175044, 6.1215e-6
    vibration, rotation = rho * omega * v - rho**2 * omega_x * v * (v + 1), j * (j + 1)
    return vibration + (rho**2 * b_e - rho**3 * alpha * (v + 0.5)) * rotation - rho**4 * d * rotation**2


def partition_sums(temperature: float) -> Array:
    """Of each isotopologue, up to 1,000 K. They leave out the weight of the nuclear spins, which cancels in a ratio."""
    v, j = np.ogrid[:5, :81]
    return np.array([np.sum((2 * j + 1) * np.exp(-C2 * energy(rho, v, j) / temperature)) for rho in MASS_FACTORS])


def fundamental_band() -> dict[str, Any]:
    """The band v = 0 to 1 of the three common isotopologues, with the fields of `hitran_file.to_columns`.

    Every line has the same widths, exponent and shift, which are fair means but no more.
    """
    band_strength, abundances = 1.01e-17, np.array([0.986544, 0.011084, 0.001978])
    # m is -J in the P branch and J + 1 in the R branch, for the lower level J.
    kind, m = (axis.ravel() for axis in np.meshgrid(range(3), np.r_[-40:0, 1:41]))
    rho, j = MASS_FACTORS[kind], np.where(m < 0, -m, m - 1)
    lower = energy(rho, 0, j)
    center = energy(rho, 1, j + np.sign(m)) - lower
    population = np.exp(-C2 * lower / REFERENCE_TEMPERATURE) / partition_sums(REFERENCE_TEMPERATURE)[kind]
    share = abs(m) * population * center / energy(rho, 1, 0)
    return {
        "isotopologue": kind + 1,
        "center": center,
        "strength": abundances[kind] * rho**2 * band_strength * share,
        "energy": lower,
        "air_width": 0.06,
        "self_width": 0.066,
        "exponent": 0.75,
        "air_shift": -0.003,
    }
