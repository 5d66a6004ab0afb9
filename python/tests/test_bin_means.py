"""Means over bins."""

import astropy.units as u
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.integrate import quad
from scipy.special import voigt_profile

import faddeyeva


@pytest.mark.parametrize("bar", [1e-6, 1e-3, 1, 100])
@pytest.mark.parametrize("resolution", [15_000, 1000])
def test_they_match_scipys_quadrature(bar, resolution):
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
    means = faddeyeva.bin_means(edges, center, 1, doppler, lorentz, cutoff=cutoff)
    assert_allclose(means, truth / np.diff(edges), rtol=1e-6)


def test_every_keyword():
    """The line is a Lorentzian, and the wing factor is a half beyond 1."""
    options = {
        "mixing": 0.2,
        "cutoff": [3],
        "subtract_pedestal": True,
        "wing": [(1, 0.5, 0)],
        "digits": 5,
        "threads": 2,
    }
    areas = np.diff(np.arctan([0, 1, 3]) + 0.1 * np.log([1, 2, 10])) * [1, 0.5] - 0.5 / 10 * np.array([1, 2])
    assert_allclose(faddeyeva.bin_means([0, 1, 5], 0, np.pi, 0, 1, **options), areas / [1, 4], rtol=1e-5)


@pytest.mark.parametrize("threads", [1, 2])
def test_each_row_has_the_bits_of_its_own_call(threads):
    edges, center = np.linspace(-5, 45, 300), np.random.default_rng(36).uniform(0, 40, 40_000)
    lorentz = np.array([[0.1], [0.01], [1e-4]])
    total = np.zeros((3, 299))
    assert faddeyeva.bin_means(edges, center, 1, 0.01, lorentz, axis=1, threads=threads, add_to=total) is total
    assert_array_equal(total, [faddeyeva.bin_means(edges, center, 1, 0.01, own) for own in lorentz])


def test_quantities():
    means = faddeyeva.bin_means([499, 501] * u.nm, 5000 * u.AA, 1, 0.1 * u.AA, 0)
    assert_allclose(means.to_value(1 / u.nm), [0.5], rtol=1e-6)


def test_no_bins_and_no_lines():
    assert faddeyeva.bin_means([1], 0, 1, 1, 1).shape == (0,)
    assert_array_equal(faddeyeva.bin_means([1, 2], [], 1, 1, 1), [0])


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"edges": [1, 2, 2]}, ValueError, r"edges must be strictly ascending \(at index 2\)"),
        ({"edges": [3, 2, 1]}, ValueError, r"edges must be strictly ascending \(at index 1\)"),
        ({"edges": [1, np.nan, 3]}, ValueError, r"edges must be finite \(at index 1\)"),
        ({"edges": [[1, 2, 3]]}, ValueError, "edges must have one axis"),
        ({"edges": []}, ValueError, "edges must have one axis"),
        ({"edges": [1, 2]}, ValueError, r"add_to must have the shape \(1,\)"),
        ({"edges": [1], "add_to": None, "doppler_hwhm": -1}, ValueError, "doppler_hwhm"),
        ({"lorentz_hwhm": [1, -1]}, ValueError, r"lorentz_hwhm must not be negative \(at index 1\)"),
        ({"digits": 7}, ValueError, "digits must be from 4 to 6"),
        ({"gamma2": 0.1}, TypeError, "gamma2"),
    ],
)
def test_refusals(change, error, message):
    total = np.ones(2)
    good = {"edges": [1, 2, 3], "center": [1, 2], "strength": 1, "doppler_hwhm": 1, "lorentz_hwhm": 1, "add_to": total}
    with pytest.raises(error, match=message):
        faddeyeva.bin_means(**(good | change))
    assert_array_equal(total, 1)


def test_the_manuals_sample(project, capsys):
    exec((project / "docs/reference/bin-means.md").read_text().split("```python\n")[1].split("```")[0], {})
    assert capsys.readouterr().out == "[0. 1. 2.]\n"
