"""The functions inside numba's compiled loops."""

import subprocess
import sys

import numba
import numpy as np
import pytest

import faddeyeva
from faddeyeva import special

OF_Z = [
    getattr(faddeyeva, name) for name in ("w", "erf", "erfc", "erfcx", "erfi", "dawson", "plasma_z", "plasma_z_prime")
]
OF_Z += [getattr(special, name) for name in special.__all__ if name != "voigt_profile"]
X = np.r_[np.random.default_rng(1).normal(0, 3, 300), 0, -0.0, 30, -30, np.inf]


@pytest.mark.parametrize("function", OF_Z)
def test_one_argument(function):
    compiled = numba.njit(lambda all: [function(z) for z in all])
    with np.errstate(over="ignore"):
        for z in (X, X.astype("f"), X[:-1] + 1j * X[-2::-1], (X[:-1] + 2j).astype("F"), np.arange(-3, 4)):
            ordinary = function(z)
            assert np.array(compiled(z), ordinary.dtype).tobytes() == ordinary.tobytes()
            assert compiled.nopython_signatures[-1].return_type.dtype == numba.from_dtype(ordinary.dtype)


@pytest.mark.parametrize("function", [faddeyeva.profile, special.voigt_profile])
@pytest.mark.parametrize("dtype", ["f", "d"])
def test_profiles_in_parallel(function, dtype):
    @numba.njit(parallel=True)
    def loop(x, first, second):
        out = np.empty_like(x)
        for j in numba.prange(x.size):
            out[j] = function(x[j], first[j], second[j])
        return out

    arguments = np.random.default_rng(2).normal(1, 1, (3, 5000)).astype(dtype)
    with np.errstate(over="ignore"):
        np.testing.assert_array_equal(loop(*arguments), function(*arguments))


def test_keywords_and_refusals():
    assert numba.njit(lambda: faddeyeva.profile(1, lorentz_hwhm=0.5, doppler_hwhm=2))() == faddeyeva.profile(1, 2, 0.5)
    for wrong in (lambda: faddeyeva.profile(1j, 1, 1), lambda: faddeyeva.w("z")):
        with pytest.raises(numba.TypingError):
            numba.njit(wrong)()


def test_it_needs_no_import_and_can_be_cached(tmp_path):
    (tmp_path / "model.py").write_text("""
import sys, faddeyeva
assert "numba" not in sys.modules
import numba
@numba.njit(cache=True)
def f(z):
    return faddeyeva.w(z)
assert f(1j) == faddeyeva.w(1j)
print(len(f.stats.cache_hits))
""")
    for hits in "01":
        assert (
            subprocess.check_output([sys.executable, "-W", "error", tmp_path / "model.py"], text=True).strip() == hits
        )
