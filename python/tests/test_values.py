"""Values against Arb's, SciPy's and HAPI's."""

import hapi
import numpy as np
import pytest
import scipy.special
from numpy.testing import assert_allclose, assert_array_equal

import faddeyeva

FAMILY = ["erf", "erfc", "erfcx", "erfi", "dawson", "plasma_z", "plasma_z_prime"]


@pytest.mark.parametrize(
    ("kind", "dtype", "digits"), [("double", complex, None), ("double", complex, 7), ("single", "F", None)]
)
def test_w(table, kind, dtype, digits):
    rows = table(f"w_{kind}", 6)
    x, y, v, im, dvdx, dvdy = rows[rows[:, 1] >= 0].T
    z, epsilon = (x + 1j * y).astype(dtype), 10.0 ** -(digits or (13 if kind == "double" else 6))
    got, tiny = faddeyeva.w(z, digits=digits), np.finfo(dtype).tiny
    assert got.dtype == z.dtype
    assert_allclose([got.real, got.imag], [v, im], rtol=epsilon, atol=tiny)
    assert_allclose(faddeyeva.w_prime(z, digits=digits), dvdx - 1j * dvdy, rtol=15 * epsilon, atol=2 * tiny)


def test_special_wofz_has_full_precision(table):
    x, y, v, v_rest, im, im_rest = table("wofz", 6).T
    got = faddeyeva.special.wofz(x + 1j * y)
    for part, head, rest in ((got.real, v, v_rest), (got.imag, im, im_rest)):
        assert np.all(abs(part - head - rest) <= 4 * np.spacing(head) + np.finfo(float).tiny)

    rows = table("w_single", 4)
    x, y, v, im = rows[rows[:, 1] >= 0].T
    got = faddeyeva.special.wofz((x + 1j * y).astype("F"))
    assert got.dtype == "F"
    assert_allclose([got.real, got.imag], [v, im], rtol=np.finfo("f").eps, atol=np.finfo("f").tiny)


def test_fewer_digits_reach_the_library():
    assert 1e-9 < abs(faddeyeva.w(3 + 0.5j, digits=4) / faddeyeva.w(3 + 0.5j) - 1) < 1e-4


@pytest.mark.parametrize("name", FAMILY)
def test_family(table, name):
    rows = table("family_double", 16)
    rows, column = rows[np.hypot(rows[:, 0], rows[:, 1]) < 1.5], 2 + 2 * FAMILY.index(name)
    assert len(rows) > 30
    got = getattr(faddeyeva, name)(rows[:, 0] + 1j * rows[:, 1])
    assert_allclose(got, rows[:, column] + 1j * rows[:, column + 1], rtol=1e-12, atol=1e-307)


def test_profile(table):
    rows = table("profile", 7)
    offset, doppler, lorentz, *truth = rows[(rows[:, 1] == 1) & (abs(rows[:, 0]) < 9)].T
    for width in (doppler, 1):
        assert_allclose(faddeyeva.profile(offset, width, lorentz), truth[0], rtol=2e-13)
        assert_allclose(faddeyeva.profile_with_gradient(offset, width, lorentz), truth, rtol=1e-12, atol=1e-12)
    doppler, lorentz, truth = table("half_width", 3).T
    assert_allclose(faddeyeva.profile_hwhm(doppler, lorentz), truth, rtol=1e-13)


def test_hartmann_tran(table):
    offset, doppler, lorentz, shift, gamma2, delta2, nu_re, nu_im, eta, re, im = table("hartmann_tran", 11)[:9].T
    collisions = {"shift": shift, "gamma2": gamma2, "delta2": delta2, "nu": nu_re + 1j * nu_im, "eta": eta}
    got = faddeyeva.hartmann_tran(offset, doppler, lorentz, **collisions)
    assert_allclose(got, re + 1j * im, rtol=1e-11)
    one = {name: values[3] for name, values in collisions.items()}
    assert_array_equal(faddeyeva.hartmann_tran(np.full(700, offset[3]), doppler[3], lorentz[3], **one), got[3])
    assert_allclose(faddeyeva.hartmann_tran_beta(0, 1, [0, 5]), [0.5762, 1], rtol=1e-14)


def test_the_manuals_replacements_for_hapi(project):
    """HAPI's own w has about four digits."""
    recipe = (project / "docs/how-to/migrating.md").read_text().split("```python\n")[1].split("```")[0]
    ours = {}
    exec(recipe, ours)
    grid = 2000 + np.linspace(-0.3, 0.3, 301)
    for name, arguments in (
        ("PROFILE_HT", (2000, 0.005, 0.03, 0.004, -0.003, 0.001, 0.012, 0.3, grid, 0.2, 3.0)),
        ("PROFILE_SDVOIGT", (2000, 0.005, 0.03, 0.004, -0.01, 0.002, grid, -0.2, 3.0)),
    ):
        theirs = getattr(hapi, name)(*arguments)
        assert_allclose(ours[name](*arguments), theirs, atol=3e-4 * theirs.max())


@pytest.mark.parametrize("name", faddeyeva.special.__all__)
@pytest.mark.parametrize("dtype", "?bhilefdFD")
def test_special_has_scipys_types_and_values(name, dtype):
    ours, theirs = getattr(faddeyeva.special, name), getattr(scipy.special, name)
    assert isinstance(ours, np.ufunc) and ours.__name__ == name
    x = np.linspace(-4, 4, 41) + (np.linspace(2, -1, 41) * 1j if dtype in "FD" else 0)
    arguments = [x.astype(dtype), *[abs(x[::-1]).astype(dtype), np.ones(41, dtype)][: ours.nin - 1]]
    if name == "voigt_profile" and dtype in "FD":
        with pytest.raises(TypeError):
            ours(*arguments)
        return
    got, truth = ours(*arguments), theirs(*arguments)
    if dtype in "?bhe" or (name, dtype) == ("wofz", "f"):
        # SciPy 1.17 gives double precision here, as we do. Its 1.15 and 1.18 give single.
        truth = theirs(*(argument.astype(float) for argument in arguments))
    assert got.dtype == truth.dtype
    assert_allclose(got, truth, rtol=1e-5 if got.dtype.char in "fF" else 1e-12)


def test_special_voigt_profile_has_scipys_limits():
    x, sigma, gamma = np.meshgrid([0, 1.5, np.inf, np.nan], [0, 2.0], [0, 0.5])
    assert_allclose(
        faddeyeva.special.voigt_profile(x, sigma, gamma), scipy.special.voigt_profile(x, sigma, gamma), rtol=1e-13
    )
