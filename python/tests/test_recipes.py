"""The manual's recipes, taken from its text."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from jax.test_util import check_grads
from numpy.testing import assert_allclose

import faddeyeva


@pytest.fixture
def recipe(project):
    def find(name):
        page = (project / "docs/how-to/recipes.md").read_text()
        blocks = [block.split("```")[0] for block in page.split("```python\n")[1:]]
        names = {}
        exec(next(block for block in blocks if f"def {name}(" in block), names)
        return names[name]

    return find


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
