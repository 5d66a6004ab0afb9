"""The examples and the manual's samples, as their users run them."""

import re
import subprocess
import sys

import pytest

import faddeyeva


def run(project, name, *arguments):
    return subprocess.run(
        [sys.executable, project / "python/examples" / name, *arguments], capture_output=True, text=True
    )


def test_cross_section(project, tmp_path):
    """Made-up lines of two isotopologues, one with HAPI's further fields."""
    records = [
        f" 5{1 + j % 2}{2100 + 1.37 * j:12.6f} 4.000E-19 1.000E+01.0500"
        f"0.060{100.0 * j:10.4f}0.75-.002000{'':60}000000 0 0 0 0 0 0     1.0    1.0" + ",0.1" * (j == 3)
        for j in range(9)
    ]
    (tmp_path / "lines.par").write_text("\r\n".join(records))
    outcome = run(project, "cross_section.py", tmp_path / "lines.par", "--plot", tmp_path / "plot.png")
    assert outcome.returncode == 0, outcome.stderr
    assert outcome.stdout.startswith("9 lines") and 0 < float(outcome.stdout.split()[-1]) < 2e-4
    assert (tmp_path / "plot.png").stat().st_size > 10_000
    (tmp_path / "short.par").write_text(records[0][:100])
    assert "160-column" in run(project, "cross_section.py", tmp_path / "short.par").stderr


def test_fit(project):
    results = re.findall(r"= (\S+) \+- (\S+), truly (\S+)", run(project, "fit_line.py").stdout)
    assert len(results) == 4
    assert all(abs(float(value) - float(truth)) < 4 * float(error) < 0.03 for value, error, truth in results)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_samples(project, page, capsys):
    exec((project / page).read_text().split("```python\n")[1].split("```")[0], {})
    assert "0.304744205257" in capsys.readouterr().out


def test_version(project):
    assert all(
        f'version = "{faddeyeva.__version__}"' in (project / path).read_text()
        for path in ("Cargo.toml", "python/Cargo.toml")
    )
