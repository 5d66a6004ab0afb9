"""The functions behave as NumPy's ufuncs do."""

import inspect
import threading
import warnings
from pathlib import Path

import numpy as np
import pytest
import xarray
from numpy.testing import assert_array_equal

import faddeyeva

Z = np.linspace(-30, 30, 1500) + 1j * np.linspace(2, -1, 1500)
X = Z.real.copy()


def test_every_layout_gives_the_same_bits():
    truth = faddeyeva.w(Z)
    unaligned = np.frombuffer(b"\0" + Z.tobytes(), complex, offset=1)
    for z in (Z.astype(Z.dtype.newbyteorder()), unaligned, Z.tolist(), np.repeat(Z, 2)[::2], Z[::-1].copy()[::-1]):
        assert_array_equal(faddeyeva.w(z), truth)
    assert_array_equal(faddeyeva.w(Z.reshape(30, 50).T), truth.reshape(30, 50).T)
    assert faddeyeva.w(Z[7]) == truth[7] and isinstance(faddeyeva.w(1), np.complex128)
    assert faddeyeva.w(np.empty((0, 3))).shape == (0, 3)
    assert_array_equal(faddeyeva.w(np.arange(3)), faddeyeva.w([0j, 1, 2]))


def test_out_and_where():
    z, out = Z.copy(), np.full(2 * Z.size, 7j)
    assert faddeyeva.erf(z, out=z) is z
    faddeyeva.erf(Z, out=out[::2], where=X > 0)
    assert_array_equal(z, faddeyeva.erf(Z))
    assert_array_equal(out[::2], np.where(X > 0, z, 7j))
    assert_array_equal(out[1::2], 7j)
    widths = abs(X)
    faddeyeva.profile(X, 1, widths, out=widths)
    assert_array_equal(widths, faddeyeva.profile(X, 1, abs(X)))


@pytest.mark.parametrize("shift", [1, 3, 700])
def test_an_output_may_overlap_an_input(shift):
    for function, array in (
        (lambda x, **out: faddeyeva.special.voigt_profile(x, 1, -0.01, **out), X),
        (lambda x, **out: faddeyeva.profile(1, 1, x, **out), abs(X)),
        (lambda x, **out: faddeyeva.hartmann_tran(0.1, 1, x.real, **out), abs(X) + 0j),
        (faddeyeva.w_prime, Z),
        (faddeyeva.dawson, X),
    ):
        later, earlier = slice(shift, None), slice(-shift)
        for source, target in ((later, earlier), (earlier, later)):
            for shared in (array.copy(), array.copy()[::-1]):
                truth = function(shared[source].copy())
                assert_array_equal(function(shared[source], out=shared[target]), truth)


def test_broadcasting():
    widths = np.array([[0.5], [2.0]])
    for function in (
        faddeyeva.profile,
        faddeyeva.profile_with_gradient,
        faddeyeva.hartmann_tran,
        faddeyeva.special.voigt_profile,
    ):
        got = np.asarray(function(X, widths, 0.1))
        assert_array_equal(got, function(*(array.copy() for array in np.broadcast_arrays(X, widths, 0.1))))
        assert_array_equal(got[..., 1, 700], function(X[700], 2.0, 0.1))
        assert_array_equal(np.asarray(function(X[700], widths[:, 0], 0.1)), got[..., 700])


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_masked_arrays_and_xarray():
    masked = np.ma.masked_less(X, 0)
    for got in (faddeyeva.special.wofz(masked), faddeyeva.hartmann_tran(1, 1, masked)):
        assert_array_equal(got.mask, X < 0)
    labelled = faddeyeva.profile(xarray.DataArray(X, dims="offset"), 1, xarray.DataArray([0.1, 0.2], dims="layer"))
    assert labelled.dims == ("offset", "layer")
    assert_array_equal(labelled[:, 1], faddeyeva.profile(X, 1, 0.2))


def test_single_precision_stays_single():
    x = X.astype("f")
    assert faddeyeva.w(x).dtype == faddeyeva.hartmann_tran(x, 1, 1.0, nu=0.1j).dtype == "F"
    assert faddeyeva.erf(x).dtype == faddeyeva.profile(x, 1, 0.5, digits=5).dtype == "f"
    assert faddeyeva.w(x, digits=9, dtype=complex).dtype == faddeyeva.w(np.int8(1), digits=9).dtype == "D"


def test_bad_arguments_are_named():
    for digits, z in ((3, Z), (14, Z), (7, Z.astype("F"))):
        with pytest.raises(ValueError, match="digits"):
            faddeyeva.w(z, digits=digits)
    with pytest.raises(TypeError, match="digits"):
        faddeyeva.w(1, digits=6.5)
    with pytest.raises(TypeError, match="lorentz_hwhm must hold real numbers"):
        faddeyeva.profile(1, 1, 1j)
    with pytest.raises(TypeError, match="z must hold numbers"):
        faddeyeva.w("text")
    with pytest.raises(ValueError, match="digits must be from 4 to 11"):
        faddeyeva.hartmann_tran(1, 1, 1, digits=12)
    with pytest.raises(ValueError, match=r"gamma2 .* index 2"):
        faddeyeva.hartmann_tran(1, 1, 1, gamma2=[0, 0.1, 0.7])
    assert np.isnan(faddeyeva.hartmann_tran(X, np.nan, 1)).all() and np.isnan(faddeyeva.profile(1, -1, 1))


def test_an_overflow_warns_and_nothing_else_does():
    for function, argument in ((faddeyeva.w, -40j), (faddeyeva.erfi, 30.0), (faddeyeva.erfcx, np.float32(-20))):
        with pytest.warns(RuntimeWarning, match="overflow"):
            assert np.isinf(function(argument))
        with np.errstate(over="raise"), pytest.raises(FloatingPointError):
            function(argument)
    with np.errstate(all="raise"), warnings.catch_warnings():
        warnings.simplefilter("error")
        faddeyeva.w([27, 1e200, np.nan, np.inf, 1e-200j, *Z])
        faddeyeva.erfi([np.inf, np.nan])
        for name, argument in (("erfcx", -30.0), ("erfcx", np.float32(-20)), ("wofz", -40j), ("erfi", [30.0])):
            assert np.isinf(getattr(faddeyeva.special, name)(argument))
        for name in ("erf", "erfc", "dawsn"):
            assert np.isinf(getattr(faddeyeva.special, name)(40j))
        assert np.isinf(faddeyeva.special.voigt_profile(0, 1e-320, 0))


def test_other_threads_run_meanwhile():
    """With the GIL held throughout, this thread could not see the results half written."""
    z = np.full(4_000_000, 1 + 1j)
    out, seen = np.zeros_like(z), False
    for _ in range(20):
        out[:] = 0
        worker = threading.Thread(target=faddeyeva.w, args=(z,), kwargs={"out": out})
        worker.start()
        while worker.is_alive():
            seen |= out[0] != 0 and out[-1] == 0
        if seen:
            break
    assert seen


def test_everything_is_documented_and_typed():
    for module in (faddeyeva, faddeyeva.special):
        assert all(inspect.getdoc(getattr(module, name)) for name in module.__all__ if name != "__version__")
    assert {"py.typed", "_core.pyi"} <= {path.name for path in Path(faddeyeva.__file__).parent.iterdir()}
