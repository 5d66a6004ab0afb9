"""The line sum."""

import faulthandler
import os
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import faddeyeva


def test_it_matches_arb_on_a_grid_in_any_order(table):
    center, strength, doppler, lorentz, mixing = table("lines", 5).T
    point, cutoff, truth, size = table("spectrum", 4)[:100].T
    got = faddeyeva.spectrum(
        point.reshape(10, 10), center, strength, doppler, lorentz, mixing=mixing, cutoff=cutoff[0], threads=2
    )
    assert got.shape == (10, 10)
    assert (abs(got.ravel() - truth) <= 1e-13 * size).all()


def test_options_match_a_sum_of_profiles():
    grid, center, cutoff = np.linspace(-3, 3, 601), np.array([[0.503], [-1.001]]), np.array([[1.0], [2.0]])
    collisions = {"shift": 0.01, "gamma2": np.array([[0.0], [0.02]]), "delta2": 0.003, "nu": 0.01 + 0.002j, "eta": 0.2}

    def shape(offset):
        return faddeyeva.hartmann_tran(offset, 0.05, 0.1, **collisions).real

    terms = (shape(grid - center) - (shape(cutoff) + shape(-cutoff)) / 2) * (abs(grid - center) <= cutoff)
    got = faddeyeva.spectrum(grid, center, 2, 0.05, 0.1, cutoff=cutoff, subtract_pedestal=True, digits=9, **collisions)
    assert_allclose(got, 2 * terms.sum(axis=0), rtol=1e-9, atol=1e-10)


def test_plain_arguments():
    assert_allclose(faddeyeva.spectrum([1, 0], 0, 1, 0, 1), [0.5 / np.pi, 1 / np.pi], rtol=1e-13)
    assert faddeyeva.spectrum([], [0], 1, 1, 1).shape == (0,) and faddeyeva.spectrum(1, 0, 1, 1, 1).shape == ()
    assert_array_equal(faddeyeva.spectrum([1, 2], [], [], [], []), [0, 0])
    grid = np.arange(5.0)
    for odd in (grid.astype(">f8"), np.frombuffer(b"\0" + grid.tobytes(), offset=1), grid.astype("f")):
        assert_array_equal(faddeyeva.spectrum(odd, odd, 1, 1, 1), faddeyeva.spectrum(grid, grid, 1, 1, 1))
    with pytest.warns(RuntimeWarning, match="overflow"):
        assert np.isinf(faddeyeva.spectrum(0, 0, 1e308, 1e-3, 0))


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"grid": [3, np.nan, 1]}, ValueError, r"grid .* index 1"),
        ({"grid": np.ma.masked_equal([1, 2, 3], 3)}, ValueError, r"grid .* index 2"),
        ({"strength": [1, np.inf]}, ValueError, r"strength .* index 1"),
        ({"lorentz_hwhm": [1, -1]}, ValueError, r"lorentz_hwhm must not be negative .* index 1"),
        ({"doppler_hwhm": [1, 0], "lorentz_hwhm": 0}, ValueError, r"both be zero .* index 1"),
        ({"cutoff": [1, np.nan]}, ValueError, r"cutoff .* index 1"),
        ({"cutoff": -1}, ValueError, "cutoff"),
        ({"eta": [2, 0]}, ValueError, r"eta .* index 0"),
        ({"nu": 1, "digits": 12}, ValueError, "digits"),
        ({"mixing": [1, 2, 3]}, ValueError, "mixing has the shape"),
        ({"threads": -1}, ValueError, "threads"),
        ({"center": [1j, 2]}, TypeError, "center"),
        ({"strength": "strong"}, TypeError, "strength"),
    ],
)
def test_refusals_name_the_argument_and_the_index(change, error, message):
    good = {"grid": [1, 2, 3], "center": [1, 2], "strength": 1, "doppler_hwhm": 1, "lorentz_hwhm": 1}
    with pytest.raises(error, match=message):
        faddeyeva.spectrum(**{**good, **change})


@pytest.fixture
def ctrl_c():
    """A job in a shell's background starts with Ctrl-C ignored. If the sum does not stop, the run fails."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    faulthandler.dump_traceback_later(120, exit=True)
    yield
    faulthandler.cancel_dump_traceback_later()
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("ctrl_c")
@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(("lorentz", "gamma2"), [(0, 0), (0.5, 0.1)])
def test_ctrl_c_stops_a_long_sum(threads, lorentz, gamma2):
    """Every point is in the core of every line, and neither kind of line is merged, so this would take hours."""
    grid, before = np.linspace(0, 1, 2_000_000), len(os.listdir("/proc/self/task"))
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        faddeyeva.spectrum(grid, grid, 1, 1, lorentz, gamma2=gamma2, threads=threads)
    timer.join()
    # The timer's own thread may not have quite ended.
    assert len(os.listdir("/proc/self/task")) <= before + 1


@pytest.mark.usefixtures("ctrl_c")
def test_ctrl_c_stops_short_rows_with_many_segments():
    """They have few pairs of a line and a point, but would take a minute. The last row is not reached."""
    grid, total = np.linspace(400, 500, 20), np.zeros((5000, 20))
    wing = [(offset, 1, 0.01) for offset in np.linspace(0.1, 100, 4000)]
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        faddeyeva.spectrum(grid, grid, 1, 0.002, np.full((5000, 1), 0.05), axis=1, wing=wing, add_to=total)
    timer.join()
    assert not total[-1].any()


@pytest.mark.parametrize("call", ["spectrum(x, x, 1, 0.1, 0.1)", "spectrum(x[:99], x, 1, 0.1, 0.1)", "w(x)"])
def test_python_can_exit_while_a_daemon_thread_is_inside(call):
    """The thread comes back for the interpreter while that is shutting down, which a slow object makes sure of."""
    program = f"""
import threading, time, numpy, faddeyeva
x = numpy.linspace(0, 99, 20_000)
def work():
    while True:
        faddeyeva.{call}
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)
time.slow = Slow()
threading.Thread(target=work, daemon=True).start()
time.sleep(0.2)
"""
    outcome = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=60)
    assert (outcome.returncode, outcome.stderr) == (0, "")


def test_wing_factors_and_derivatives_match_arb(table):
    rows = table("single_lines", 11)
    rows = rows[(rows[:, 1:3] == rows[0, 1:3]).all(axis=1)]
    offset, (doppler, lorentz), wing = rows[:, 0], rows[0, 1:3], [(2, 0.5, 0.01), (300, 0, 0)]
    chi = np.select([abs(offset) <= 2, abs(offset) <= 300], [1, 0.5 * np.exp(-0.01 * (abs(offset) - 2))], 0)
    got = faddeyeva.spectrum(offset, 0, 3, doppler, lorentz, wing=wing)
    np.testing.assert_allclose(got, 3 * chi * rows[:, 3], rtol=1e-12)
    parts = {"d_center": -3 * rows[:, 5], "d_strength": rows[:, 3], "d_doppler_hwhm": 3 * rows[:, 7]}
    for name, truth in {**parts, "d_lorentz_hwhm": 3 * rows[:, 9], "d_mixing": 3 * rows[:, 4]}.items():
        got = faddeyeva.spectrum_derivative(offset, 0, 3, doppler, lorentz, **{name: [1, -3]})
        assert (abs(got + 2 * truth) < 1e-11 * (abs(truth) + rows[:, 3])).all(), name


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"wing": [(1, 1, 0), (1, 1, 0)]}, "wing must have ascending offsets .at index 1"),
        ({"wing": [(1, -1, 0)]}, "wing must not have a negative"),
        ({"wing": [(1, 1, np.nan)]}, "wing must be finite"),
        ({"wing": [(j, 1, 0) for j in range(4097)]}, "at most 4096 segments .at index 4096"),
        ({"wing": (1, 1, 0)}, "a row"),
        ({"d_center": [0, np.inf]}, "d_center must be finite .at index 1"),
        ({"gamma2": 0.1}, "gamma2 must be 0 in a derivative"),
    ],
)
def test_bad_segments_and_rates_are_named(keywords, message):
    with pytest.raises(ValueError, match=message):
        faddeyeva.spectrum_derivative([0], [0, 1], 1, 1, 1, **keywords)
