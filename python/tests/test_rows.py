"""`axis` and `add_to`."""

import astropy.units as u
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import faddeyeva

RANDOM = np.random.default_rng(27)
CENTER, GRID = RANDOM.uniform(0, 40, 3000), np.linspace(-5, 45, 30_000)
LORENTZ = np.array([[0.1], [0.01], [1e-4]]) * RANDOM.uniform(0.3, 1, 3000)


@pytest.mark.parametrize("threads", [0, 1, 2, 7])
@pytest.mark.parametrize("grid", [GRID, RANDOM.permutation(GRID).reshape(100, 300)])
def test_each_row_has_the_bits_of_its_own_call(grid, threads):
    """The rows differ in their cutoffs, and only one has collisions, which limit its digits."""
    cutoff, gamma2 = np.array([[5], [np.inf], [9]]), np.array([[0.1], [0], [0]]) * LORENTZ
    rows = faddeyeva.spectrum(grid, CENTER, 1, 0.01, LORENTZ, cutoff=cutoff, gamma2=gamma2, axis=-1, threads=threads)
    assert rows.shape == (3, *grid.shape)
    for k, row in enumerate(rows):
        assert_array_equal(
            row, faddeyeva.spectrum(grid, CENTER, 1, 0.01, LORENTZ[k], cutoff=cutoff[k, 0], gamma2=gamma2[k])
        )


def test_any_axis_and_several_derivatives():
    rates = np.reshape([1, 0], (2, 1, 1))
    both = faddeyeva.spectrum_derivative(
        GRID, CENTER[:, None], 1, 0.01, LORENTZ.T, d_center=rates, d_lorentz_hwhm=1 - rates, axis=1, digits=6
    )
    assert both.shape == (2, 3, GRID.size)
    for row, name in zip(both[:, 2], ("d_center", "d_lorentz_hwhm"), strict=True):
        assert_array_equal(row, faddeyeva.spectrum_derivative(GRID, CENTER, 1, 0.01, LORENTZ[2], **{name: 1}, digits=6))


def test_without_an_axis_all_are_one_sum():
    whole = faddeyeva.spectrum(GRID, CENTER, 1, 0.01, LORENTZ)
    assert_allclose(whole, faddeyeva.spectrum(GRID, CENTER, 1, 0.01, LORENTZ, axis=1).sum(axis=0), rtol=3e-13)


@pytest.mark.parametrize(("lines", "grid"), [((0, 4), (5,)), ((3, 0), (5,)), ((3, 4), (0,)), ((4,), ())])
def test_empty_shapes(lines, grid):
    assert faddeyeva.spectrum(np.ones(grid), np.ones(lines), 1, 1, 1, axis=-1).shape == (*lines[:-1], *grid)


@pytest.mark.parametrize("grid", [GRID, GRID[::-1]])
def test_chunks_add_up(grid):
    total = np.ones((3, grid.size))
    for part in np.split(np.arange(3000), 10):
        assert faddeyeva.spectrum(grid, CENTER[part], 1, 0.01, LORENTZ[:, part], axis=1, add_to=total) is total
    assert_allclose(total, 1 + faddeyeva.spectrum(grid, CENTER, 1, 0.01, LORENTZ, axis=1), rtol=3e-13)


def test_the_grid_itself_can_be_added_to():
    grid = GRID.copy()
    assert_array_equal(
        faddeyeva.spectrum(grid, 1, 1, 0, 1, add_to=grid), faddeyeva.spectrum(GRID, 1, 1, 0, 1, add_to=GRID.copy())
    )


def test_a_quantity_is_added_to_in_its_own_unit():
    total = np.zeros(1) / u.AA
    faddeyeva.spectrum([500] * u.nm, 500 * u.nm, 1, 0, 1 * u.nm, add_to=total)
    assert_allclose(total.to_value(1 / u.nm), 1 / np.pi, rtol=1e-13)
    with pytest.raises(TypeError, match="add_to needs a unit"):
        faddeyeva.spectrum([500] * u.nm, 500 * u.nm, 1, 0, 1 * u.nm, add_to=np.zeros(1))


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"lorentz_hwhm": [[1, 1], [1, -1]]}, ValueError, r"lorentz_hwhm must not be negative \(at index 1, 1\)"),
        ({"doppler_hwhm": -1}, ValueError, "doppler_hwhm must not be negative$"),
        ({"cutoff": [[1], [-1]]}, ValueError, r"cutoff .* index 1, 0"),
        ({"gamma2": [[0], [1]]}, ValueError, r"gamma2 must be at most .* index 1, 0"),
        ({"grid": [3, 2, np.inf]}, ValueError, r"grid .* index 2"),
        ({"wing": [[1, 1, 0], [1, 1, 0]]}, ValueError, r"wing must have ascending offsets \(at index 1\)"),
        ({"wing": [[j, 1, 0] for j in range(4097)]}, ValueError, "at most 4096 segments"),
        ({"axis": 2}, ValueError, "axis 2"),
        ({"axis": 1.0}, TypeError, "axis"),
        ({"axis": None}, ValueError, r"add_to must have the shape \(3,\)"),
        ({"add_to": np.ones((2, 3), "f")}, TypeError, "add_to"),
        ({"add_to": [[1.0] * 3] * 2}, TypeError, "add_to"),
        ({"add_to": np.ones((3, 2)).T}, ValueError, "C-contiguous"),
        ({"add_to": np.broadcast_to(np.ones((2, 3)), (2, 3))}, ValueError, "writeable"),
    ],
)
def test_a_refusal_in_any_row_leaves_every_row(change, error, message):
    given = {"grid": [1, 2, 3], "center": [1, 2], "strength": 1, "doppler_hwhm": 1, "lorentz_hwhm": np.ones((2, 2))}
    given |= {"axis": 1, "add_to": np.ones((2, 3)), **change}
    with pytest.raises(error, match=message):
        faddeyeva.spectrum(**given)
    assert_array_equal(given["add_to"], 1)
