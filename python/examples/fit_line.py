"""A fit of a noisy Voigt line, with SciPy's least_squares and the profile's own gradient."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

import faddeyeva

Array = NDArray[np.float64]
NAMES = ("strength", "center", "doppler_hwhm", "lorentz_hwhm")
TRUTH, NOISE = np.array([2.0, 0.3, 0.5, 0.25]), 0.005
GRID = np.linspace(-5, 5, 1001)


def model(parameters: Array) -> Array:
    strength, center, doppler, lorentz = parameters
    return np.asarray(strength * faddeyeva.profile(GRID - center, doppler, lorentz))


def jacobian(parameters: Array) -> Array:
    strength, center, doppler, lorentz = parameters
    profile, d_offset, d_doppler, d_lorentz = faddeyeva.profile_with_gradient(GRID - center, doppler, lorentz)
    return np.column_stack([profile, -strength * d_offset, strength * d_doppler, strength * d_lorentz])


def main() -> None:
    measured = model(TRUTH) + np.random.default_rng(1).normal(0, NOISE, GRID.size)
    fit = least_squares(lambda trial: model(trial) - measured, [1, 0, 1, 1], jacobian, bounds=([0, -5, 0, 0], np.inf))
    errors = NOISE * np.sqrt(np.diag(np.linalg.inv(fit.jac.T @ fit.jac)))
    for name, value, error, truth in zip(NAMES, fit.x, errors, TRUTH, strict=True):
        print(f"{name:>12} = {value:.4f} +- {error:.4f}, truly {truth}")


if __name__ == "__main__":
    main()
