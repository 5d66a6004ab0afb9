"""The manual's recipes, taken from its text."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from jax.test_util import check_grads
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.special import voigt_profile

import faddeyeva


@pytest.fixture
def recipe(project):
    def find(name):
        blocks = [block.split("```")[0] for block in (project / "docs/recipes.md").read_text().split("```python\n")[1:]]
        names = {}
        exec(next(block for block in blocks if f"def {name}(" in block), names)
        return names[name]

    return find


@pytest.mark.parametrize("bar", [1e-6, 1e-3, 1, 100])
@pytest.mark.parametrize("resolution", [15_000, 1000])
def test_bin_means_match_quadrature(recipe, bar, resolution):
    """Cutoffs fall inside bins, and edges on the flanks of lines."""
    edges = 2000 * np.exp(np.arange(25) / resolution)
    center = np.r_[np.random.default_rng(3).uniform(1999, edges[-1], 4), edges[3:12:2] + np.arange(5) * 0.003]
    doppler, lorentz, cutoff = 1.2e-6 * center, bar * np.linspace(0.03, 0.1, 9), 1.1
    truth = np.zeros(24)
    for j in range(24):
        for middle, sigma, gamma in zip(center, doppler / np.sqrt(2 * np.log(2)), lorentz, strict=True):
            low, high = max(edges[j] - middle, -cutoff), min(edges[j + 1] - middle, cutoff)
            if low < high:
                breaks = [x for x in sigma * np.r_[-8:9:2, -64, 64] if low < x < high]
                truth[j] += quad(
                    voigt_profile, low, high, (sigma, gamma), points=breaks, epsabs=0, epsrel=1e-10, limit=200
                )[0]
    assert_allclose(recipe("bin_means")(edges, center, 1, doppler, lorentz, cutoff), truth / np.diff(edges), rtol=2e-6)


def lines_at(kelvin, atm):
    center, energy = jnp.array([2000.3, 2000.7]), jnp.array([100.0, 900.0])
    return {
        "center": center - 0.003 * atm,
        "strength": (296 / kelvin) * jnp.exp(-1.438776877 * energy * (1 / kelvin - 1 / 296)),
        "doppler_hwhm": 7e-8 * center * jnp.sqrt(kelvin),
        "lorentz_hwhm": 0.06 * atm * (296 / kelvin) ** 0.7,
    }


def test_jax(recipe):
    grid, kelvin, atm = np.linspace(2000, 2001, 200), np.array([290.0, 250, 220]), np.array([1, 0.3, 0.05])
    spectra = jax.jit(jax.vmap(recipe("differentiable")(grid, lines_at, cutoff=25)))
    assert_allclose(spectra(kelvin, atm)[1], faddeyeva.spectrum(grid, **lines_at(250.0, 0.3)), rtol=1e-12)
    check_grads(spectra, (kelvin, atm), order=1, modes=["fwd", "rev"], eps=1e-5, rtol=1e-5, atol=1e-6)
    forward, reverse = jax.jacfwd(spectra)(kelvin, atm), jax.jacrev(spectra)(kelvin, atm)
    assert_allclose(forward, reverse, rtol=1e-12)
    assert_allclose(forward[2, :, 2], (spectra(kelvin + 1e-3, atm) - spectra(kelvin - 1e-3, atm))[2] / 2e-3, atol=1e-9)
    assert not forward[0, :, 1].any()

    kelvin[1] = -5
    gradient = jax.grad(lambda kelvin: spectra(kelvin, atm).sum())(kelvin)
    assert list(np.isnan(spectra(kelvin, atm)).any(axis=1)) == list(np.isnan(gradient)) == [False, True, False]
    with pytest.raises(ValueError, match="digits"):
        recipe("differentiable")(grid, lines_at, digits=2)


def test_the_bounded_fit_stays_in_the_domain(recipe):
    offset = np.linspace(-0.3, 0.3, 400)
    measured = faddeyeva.hartmann_tran(offset, 0.01, 0.02, shift=-0.004, gamma2=0.003, nu=0.008, eta=0.03).real
    found = recipe("fit_hartmann_tran")(offset, measured, 0.01, [0.03, 0, 0.1, 0.005, 0.3])
    assert_allclose(found, [0.02, -0.004, 0.15, 0.008, 0.03], rtol=1e-2)
