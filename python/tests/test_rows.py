"""`axis` and `add_to`."""

import signal
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import astropy.units as u
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import faddeyeva

RANDOM = np.random.default_rng(27)
CENTER, GRID = RANDOM.uniform(0, 40, 3000), np.linspace(-5, 45, 30_000)
LORENTZ = np.array([[0.1], [0.01], [1e-4]]) * RANDOM.uniform(0.3, 1, 3000)


@pytest.fixture(autouse=True, params=[None, 1, 7000], ids=["usual batches", "a row a batch", "two rows a batch"])
def batches(request, monkeypatch):
    """The rows go to the library a few at a time, which must make no difference."""
    if request.param:
        monkeypatch.setattr("faddeyeva._rows.BATCH_LINES", request.param)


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


def test_a_line_parameter_can_be_a_part_of_add_to():
    total = np.ones((3, 3000))
    expected = faddeyeva.spectrum(CENTER, CENTER, 1, 0.01, LORENTZ, axis=1, digits=4, add_to=total.copy())
    strength = total[::-1]
    assert_array_equal(
        faddeyeva.spectrum(CENTER, CENTER, strength, 0.01, LORENTZ, axis=1, digits=4, add_to=total), expected
    )


def test_an_empty_grid_and_add_to_can_come_from_one_array():
    grid, total = np.zeros((2, 0))
    assert faddeyeva.spectrum(grid, 1.0, 1, 0.1, 0.1, add_to=total) is total


@pytest.mark.parametrize("grid", [GRID, GRID[::-1]])
def test_threads_can_share_add_to(grid):
    """Every other chunk goes to a part of the array."""
    parts = [slice(None), slice(1000, None)] * 8
    total, expected = np.zeros(grid.size), np.zeros(grid.size)

    def add(chunk, part, array):
        faddeyeva.spectrum(grid[part], chunk, 1, 0.01, 0.05, add_to=array[part])

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(add, np.array_split(CENTER, 16), parts, [total] * 16))
    list(map(add, np.array_split(CENTER, 16), parts, [expected] * 16))
    assert_allclose(total, expected, rtol=1e-13)


def test_a_signal_handler_does_not_wait_for_the_call_that_it_interrupted():
    """The outer sum would take hours."""
    grid, total = np.linspace(0, 1, 2_000_000), np.zeros(2_000_000)
    before = signal.signal(signal.SIGALRM, lambda *_: faddeyeva.spectrum(grid, 0, 1, 1, 1, add_to=total))
    signal.setitimer(signal.ITIMER_REAL, 0.3, 0.3)
    try:
        with pytest.raises(RuntimeError, match="add_to is in use"):
            faddeyeva.spectrum(grid, grid, 1, 1, 0.5, gamma2=0.1, add_to=total)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


@pytest.mark.parametrize("grid", [GRID, GRID[::-1]])
def test_memory_does_not_grow_with_the_rows(grid):
    center = np.linspace(0, 4000, 150_000)

    def peak(rows):
        lorentz, total = np.full((rows, center.size), 0.1, np.float32), np.zeros((rows, grid.size))
        tracemalloc.start()
        faddeyeva.spectrum(grid, center, 1, 0.01, lorentz, cutoff=1, digits=4, axis=1, add_to=total)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(20) < 1.1 * peak(2)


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
        ({"lorentz_hwhm": [[1, 1], [1, 0]], "doppler_hwhm": [1, 0]}, ValueError, r"both be zero \(at index 1, 1\)"),
        ({"strength": [[1], [np.inf]]}, ValueError, r"strength must be finite \(at index 1, 0\)"),
        ({"center": [[1], [-np.inf]]}, ValueError, r"center must be finite \(at index 1, 0\)"),
        ({"mixing": [[1], [np.nan]]}, ValueError, r"mixing must be finite \(at index 1, 0\)"),
        ({"cutoff": [[1], [np.nan]]}, ValueError, r"cutoff .* index 1, 0"),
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
