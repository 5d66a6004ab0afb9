"""The examples and the manual's samples, as their users run them."""

import re
import subprocess
import sys

import numpy as np
import pytest

import faddeyeva


def run(project, name, *arguments):
    return subprocess.run(
        [sys.executable, project / "python/examples" / name, *arguments], capture_output=True, text=True
    )


def test_cross_section(project, hitran_records, tmp_path):
    """The lines span more than a cutoff, and one has HAPI's further fields."""
    hitran_records[3] += ",0.1"
    (tmp_path / "lines.par").write_text("\r\n".join(hitran_records))
    for fraction in ("0", "0.2"):
        outcome = run(
            project, "cross_section.py", tmp_path / "lines.par", "--plot", tmp_path / "plot.png", "--fraction", fraction
        )
        assert outcome.returncode == 0, outcome.stderr
        assert outcome.stdout.startswith("30 lines") and 0 < float(outcome.stdout.split()[-1]) < 2e-4
    assert (tmp_path / "plot.png").stat().st_size > 10_000


@pytest.mark.parametrize(
    ("change", "arguments", "message"),
    [
        (lambda text: text[:100].encode(), [], "line 1 has 100 columns"),
        (lambda text: text.encode("utf-16"), [], "UTF-16"),
        (lambda text: text.replace("2101.37", "2101,37").encode(), [], "columns 4-15 of record 2"),
        (lambda text: f"99{text[2:]}".encode(), [], "does not know molecule 99"),
        (str.encode, ["--temperature", "1e6"], "no partition sum at a temperature of 1e+06 K"),
        (str.encode, ["--temperature=-3"], "the temperature must be positive"),
        (str.encode, ["--pressure=-1"], "the pressure must be from 0"),
    ],
)
def test_cross_section_refuses_plainly(project, hitran_records, tmp_path, change, arguments, message):
    (tmp_path / "lines.par").write_bytes(change("\n".join(hitran_records)))
    outcome = run(project, "cross_section.py", tmp_path / "lines.par", *arguments)
    assert outcome.returncode == 2 and message in outcome.stderr and "Traceback" not in outcome.stderr


def test_the_bounded_fit_stays_in_the_domain(project):
    recipe, offset = {}, np.linspace(-0.3, 0.3, 400)
    exec((project / "docs/recipes.md").read_text().split("```python\n")[1].split("```")[0], recipe)
    measured = faddeyeva.hartmann_tran(offset, 0.01, 0.02, shift=-0.004, gamma2=0.003, nu=0.008, eta=0.03).real
    found = recipe["fit_hartmann_tran"](offset, measured, 0.01, [0.03, 0, 0.1, 0.005, 0.3])
    np.testing.assert_allclose(found, [0.02, -0.004, 0.15, 0.008, 0.03], rtol=1e-2)


def test_fit(project):
    results = re.findall(r"= (\S+) \+- (\S+), truly (\S+)", run(project, "fit_line.py").stdout)
    assert len(results) == 4
    assert all(abs(float(value) - float(truth)) < 4 * float(error) < 0.03 for value, error, truth in results)


@pytest.mark.parametrize("page", ["README.md", "python/README.md", "docs/python.md"])
def test_samples(project, page, capsys):
    exec((project / page).read_text().split("```python\n")[1].split("```")[0], {})
    assert "0.304744205257" in capsys.readouterr().out


def test_version(project):
    assert all(
        f'version = "{faddeyeva.__version__}"' in (project / path).read_text()
        for path in ("Cargo.toml", "python/Cargo.toml")
    )
