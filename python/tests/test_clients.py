"""The package inside the programs that its users have."""

import contextlib
import io
import pickle
import subprocess
import sys

import astropy.units as u
import dask.array
import lmfit
import numpy as np
import pandas
import pytest
import requests
import scipy.special
import xarray
from astropy.table import Column, MaskedColumn
from numpy.testing import assert_allclose, assert_array_equal

import faddeyeva
from faddeyeva import special

X = np.linspace(-3, 3, 40)
OF_Z = [
    getattr(faddeyeva, name)
    for name in ["w", "w_prime", "erf", "erfc", "erfcx", "erfi", "dawson", "plasma_z", "plasma_z_prime"]
]
OF_Z_IN_SCIPY = [name for name in special.__all__ if name != "voigt_profile"]
OF_LENGTHS = [faddeyeva.profile, faddeyeva.hartmann_tran, special.voigt_profile]


def fresh_python(code, given=b""):
    outcome = subprocess.run([sys.executable, "-W", "error", "-c", code], input=given, capture_output=True)
    assert outcome.returncode == 0, outcome.stderr.decode()


@pytest.mark.parametrize("imports", ["import faddeyeva, astropy.units", "import astropy.units, faddeyeva"])
def test_astropy_in_either_order(imports):
    fresh_python(f"""{imports}, sys
assert faddeyeva.special.wofz((1 + 1j) * astropy.units.one) == faddeyeva.special.wofz(1 + 1j) * astropy.units.one
assert not any("faddeyeva" in type(finder).__module__ for finder in sys.meta_path)""")


def test_astropy_is_not_imported_for_us():
    fresh_python("import faddeyeva, sys; faddeyeva.w(1); assert 'astropy' not in sys.modules")


def test_pure_quantities():
    for function in OF_Z + [getattr(special, name) for name in OF_Z_IN_SCIPY]:
        got = function(50 * u.percent)
        assert got.unit == u.one and got.value == function(0.5)
        with pytest.raises(TypeError):
            function(1 * u.m)


def test_quantities_with_units():
    for function in OF_LENGTHS:
        got = function(0.01 * u.nm, 0.1 * u.AA, 0.2 * u.AA)
        assert_allclose(got.to_value(1 / u.nm), function(0.01, 0.01, 0.02), rtol=1e-13)
        for lorentz in (1 * u.s, 1):
            with pytest.raises(u.UnitsError):
                function(1 * u.nm, 1 * u.nm, lorentz)
    assert faddeyeva.profile_with_gradient(1 * u.nm, 1 * u.AA, 0)[3].unit == u.nm**-2
    assert faddeyeva.profile_hwhm(0 * u.nm, 10 * u.AA) == 1 * u.nm
    assert_allclose(faddeyeva.hartmann_tran_beta(3 * u.AA, 0.2 * u.nm, 1.5).value, 0.909428140075816)
    narrowed = faddeyeva.hartmann_tran(0 * u.nm, 1 * u.nm, 1 * u.nm, gamma2=2 * u.AA, nu=(1 + 1j) * u.AA)
    assert_allclose(narrowed.value, faddeyeva.hartmann_tran(0, 1, 1, gamma2=0.2, nu=0.1 + 0.1j))
    with pytest.raises(ValueError, match="gamma2"):
        faddeyeva.hartmann_tran(0 * u.AA, 1 * u.AA, 1 * u.AA, gamma2=0.1 * u.nm)


def test_sums_with_units():
    line = (5000 * u.AA, 1, 0.1 * u.AA, 0.1 * u.AA)
    # Arb gives 0.22455547 for widths of 1.
    assert_allclose(faddeyeva.spectrum([500.0] * u.nm, *line).to_value(1 / u.nm), 22.455547, rtol=1e-7)
    slope = faddeyeva.spectrum_derivative([500.0] * u.nm, *line, d_strength=2 / u.K, d_center=1 * u.AA / u.K)
    assert_allclose(slope.to_value(1 / u.nm / u.K), 2 * 22.455547, rtol=1e-7)
    with pytest.raises(TypeError, match="cutoff needs a unit"):
        faddeyeva.spectrum([500.0] * u.nm, *line, cutoff=25)
    with pytest.raises(u.UnitsError, match="center"):
        faddeyeva.spectrum([500.0] * u.Hz, *line)


def test_table_columns_are_converted():
    grid, center, width = Column([500.0], unit="nm"), Column([5000], unit="AA"), MaskedColumn([0.1], unit="AA")
    assert_allclose(faddeyeva.spectrum(grid, center, 1, width, width), 22.455547, rtol=1e-7)
    assert_allclose(faddeyeva.spectrum(500 * u.nm, center, 1, width, width).to_value(1 / u.nm), 22.455547, rtol=1e-7)
    offset = Column([0.0], unit="nm")
    assert_allclose(faddeyeva.profile(offset, width, width), 22.455547, rtol=1e-7)
    assert_allclose(faddeyeva.hartmann_tran(offset, width, width, nu=0 * width).real, 22.455547, rtol=1e-7)
    assert_allclose(
        faddeyeva.spectrum([1], 0, 1, 1, 1, mixing=Column([5], unit="%")),
        faddeyeva.spectrum([1], 0, 1, 1, 1, mixing=0.05),
    )
    by_width = faddeyeva.spectrum_derivative(grid, center, 1, width, width, d_lorentz_hwhm=Column([2.0], unit="AA/K"))
    assert_allclose(by_width, faddeyeva.spectrum_derivative([0], 0, 1, 0.01, 0.01, d_lorentz_hwhm=0.2))
    with pytest.raises(TypeError, match="cutoff needs a unit"):
        faddeyeva.spectrum(grid, center, 1, width, width, cutoff=25)
    with pytest.raises(ValueError, match="center must be finite"):
        faddeyeva.spectrum(500 * u.nm, MaskedColumn([5000], mask=True, unit="AA"), 1, width, width)


def test_table_columns_in_one_unit_are_plain_numbers():
    got = faddeyeva.spectrum([5000.0], Column([5000], unit="AA"), Column([1], unit="cm"), 0.1, 0.1, cutoff=25)
    assert type(got) is np.ndarray
    assert_allclose(got, 2.2455547, rtol=1e-7)
    with pytest.warns(UserWarning, match="lorentz_hwhm is a column"):
        stale = faddeyeva.spectrum([0], Column([0], unit="1/cm"), 1, 0.1, 0.5 * Column([0.2], unit="1/(cm bar)"))
    assert_allclose(stale, got)


def test_plasmapy(monkeypatch):
    def offline(*_, **__):
        raise requests.exceptions.ConnectionError

    # PlasmaPy looks for its data server as it loads.
    monkeypatch.setattr(requests, "get", offline)
    from plasmapy.dispersion import dispersion_functions as functions

    zeta = np.array([0.5, 1 + 2j, -3 - 0.1j]) * u.one
    theirs = functions.plasma_dispersion_func(zeta), functions.plasma_dispersion_func_deriv(zeta)
    monkeypatch.setattr(functions, "faddeeva_function", special.wofz)
    assert_allclose(functions.plasma_dispersion_func(zeta), theirs[0], rtol=1e-12)
    assert_allclose(functions.plasma_dispersion_func_deriv(zeta), theirs[1], rtol=1e-11)


def test_every_ufunc_can_be_pickled():
    class Spy:
        def __array_ufunc__(self, ufunc, *_, **__):
            return ufunc

    ufuncs = [function(Spy(), digits=digits) for function in OF_Z for digits in (None, 5, 13)]
    ufuncs += [
        function(Spy(), 1, 1)
        for function in (*OF_LENGTHS, faddeyeva.profile_with_gradient, faddeyeva.hartmann_tran_beta)
    ]
    ufuncs += [faddeyeva.profile_hwhm(Spy(), 1), *(getattr(special, name) for name in special.__all__)]
    assert pickle.loads(pickle.dumps(ufuncs)) == ufuncs
    fresh_python("import pickle, sys; assert pickle.load(sys.stdin.buffer)[0](0) == 1", pickle.dumps(ufuncs))


def test_dask_in_processes():
    chunked = xarray.DataArray(dask.array.from_array(X, chunks=20), dims="x")
    lazy = [
        faddeyeva.w(chunked.data, digits=9),
        faddeyeva.profile(chunked, 1, 0.1),
        faddeyeva.hartmann_tran(chunked, 1, 1),
    ]
    truths = [faddeyeva.w(X, digits=9), faddeyeva.profile(X, 1, 0.1), faddeyeva.hartmann_tran(X, 1, 1)]
    for got, truth in zip(dask.compute(*lazy, scheduler="processes", num_workers=2), truths, strict=True):
        assert_array_equal(got, truth)


def test_xarray_checks_by_name():
    lorentz = xarray.DataArray([1.0, 2.0, 3.0], dims="p")
    got = faddeyeva.hartmann_tran(0.5, xarray.DataArray([1.0, 2.0], dims="T"), lorentz, eta=0j)
    assert got.shape == (2, 3) and got[1, 2] == faddeyeva.hartmann_tran(0.5, 2, 3)
    with pytest.raises(ValueError, match=r"gamma2 .* index 0, 1"):
        faddeyeva.hartmann_tran(0, 1, lorentz, gamma2=xarray.DataArray([0.5, 1.0, 1.5], dims="T"))


def test_pandas():
    for dtype in ("Float64", "Int64", "float64"):
        series = pandas.Series([1, 2], dtype=dtype, index=["a", "b"])
        assert faddeyeva.erf(series, digits=10)["b"] == faddeyeva.erf(2.0)
        assert faddeyeva.profile(series, 1, series, digits=10)["a"] == faddeyeva.profile(1, 1, 1, digits=10)
        assert faddeyeva.hartmann_tran(0, 1, series, nu=series, digits=10)["b"] == faddeyeva.hartmann_tran(
            0, 1, 2, nu=2, digits=10
        )
        assert faddeyeva.spectrum(series, series, 1, 1, 1).shape == (2,)
    with pytest.raises(ValueError, match="single precision"):
        faddeyeva.erf(pandas.Series([1], dtype="Float32"), digits=10)


@pytest.mark.filterwarnings("error")
def test_widths_of_either_sign_follow_scipy():
    widths = np.array([-2, -0.7, -0.1, 0, 0.3, 1])
    arguments = (np.append(X, 0)[:, None, None], widths[:, None], widths)
    theirs = scipy.special.voigt_profile(*arguments)
    assert_allclose(special.voigt_profile(*arguments), theirs, rtol=1e-10, atol=1e-300)
    assert_allclose(special.voigt_profile(X, 1, -0.1), scipy.special.voigt_profile(X, 1, -0.1), rtol=1e-12)
    assert np.isnan(faddeyeva.profile_hwhm(-1.0, 1.0)) and np.isnan(faddeyeva.hartmann_tran_beta(-1, 1, 1))
    assert faddeyeva.profile(0, 0, 0) == faddeyeva.profile_with_gradient(0, 0, 0)[0] == np.inf


def test_lmfit_without_bounds():
    x, gammas = np.linspace(-5, 5, 200), []
    for seed in range(20):
        measured = scipy.special.voigt_profile(x, 1, 0.002) + np.random.default_rng(seed).normal(0, 0.005, x.size)
        ours, theirs = (
            lmfit.Model(
                lambda x, sigma, gamma, module=module: module.voigt_profile(x, sigma, gamma),
                independent_vars=["x"],
                param_names=["sigma", "gamma"],
            )
            .fit(measured, x=x, sigma=1.2, gamma=0.1)
            .best_values["gamma"]
            for module in (special, scipy.special)
        )
        assert ours == pytest.approx(theirs, abs=1e-6)
        gammas.append(ours)
    assert min(gammas) < 0


def test_the_recipe_under_hapis_driver(project, hitran_records, tmp_path, monkeypatch):
    with contextlib.redirect_stdout(io.StringIO()):
        import hapi
    (tmp_path / "lines.par").write_text("\n".join(hitran_records) + "\n")
    hapi.db_begin(str(tmp_path))
    recipe, settings = (
        {},
        {"SourceTables": "lines", "WavenumberGrid": np.linspace(2099, 2113, 500), "Diluent": {"air": 1}},
    )
    exec((project / "docs/how-to/migrating.md").read_text().split("```python\n")[1].split("```")[0], recipe)
    theirs, calls = hapi.absorptionCoefficient_HT(**settings)[1], []
    monkeypatch.setattr(hapi.hapi, "PROFILE_HT", lambda **line: calls.append(line) or recipe["PROFILE_HT"](**line))
    assert_allclose(hapi.absorptionCoefficient_HT(**settings)[1], theirs, rtol=2e-4)
    assert len(calls) == len(hitran_records)


def test_a_complex_eta_and_single_precision_at_the_border():
    assert faddeyeva.hartmann_tran(0, 1, 1, eta=0j).real == pytest.approx(0.22455547)
    assert faddeyeva.spectrum([0], 0, 1, 1, 1, eta=[0j])[0] == pytest.approx(0.22455547)
    for function in (faddeyeva.hartmann_tran, lambda *line, **keywords: faddeyeva.spectrum([0], 0, *line, **keywords)):
        with pytest.raises(ValueError, match=r"eta must not have an imaginary part \(at index 1\)"):
            function(1, 1, 1, eta=[0.1, 0.1j])
    assert faddeyeva.hartmann_tran(np.float32([0]), 1.0, 0.01, gamma2=0.01 / 1.5)[0].real == pytest.approx(
        0.468248, 2e-6
    )
