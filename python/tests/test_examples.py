"""The examples and the manual's samples, as their users run them."""

import bz2
import gzip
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
    ("old", "new", "arguments", "note"),
    [
        (" 4.000E-19", " 2.700-164", [], ""),
        (" 4.000E-19", " 4.000D-19", [], ""),
        ("    1.0    1.0", " " * 14, [], ""),
        ("     1.0    1.0", "", [], ""),
        ("    1.0    1.0", " 1.0", [], ""),
        ("    1.0    1.0", "    1.0    1.0 0.0657 0.045", [], ""),
        (f"{'':60}000000 0 0 0 0 0 0     1.0    1.0", "", [], ""),
        (".05000.300", ".05000.000", ["--fraction", "1"], "30 lines have no self width"),
        ("  100.0000", "   -1.0000", [], "1 lines have no lower energy"),
        ("  100.0000", "   -1.0000", ["--temperature", "296"], ""),
    ],
)
def test_cross_section_reads_published_lists(project, hitran_records, tmp_path, old, new, arguments, note):
    text = "\n".join(hitran_records)
    assert old in text
    (tmp_path / "lines.par").write_text(text.replace(old, new))
    outcome = run(project, "cross_section.py", tmp_path / "lines.par", "--plot", tmp_path / "plot.png", *arguments)
    assert outcome.returncode == 0 and 0 < float(outcome.stdout.split()[-1]) < 2e-4, outcome.stderr
    assert outcome.stderr.count("lines have no") == bool(note) and note in outcome.stderr


def table_of(project, folder, records, *arguments):
    """The outcome of cross_section.py without HAPI's sum, and the two columns of its table."""
    (folder / "lines.par").write_text("\n".join(records))
    files = (folder / "lines.par", "--plot", folder / "plot.png", "--table", folder / "table.txt")
    outcome = run(project, "cross_section.py", *files, "--no-comparison", *arguments)
    assert outcome.returncode == 0, outcome.stderr
    return outcome, *np.loadtxt(folder / "table.txt", unpack=True)


@pytest.mark.parametrize("gas", ["CO", "co", "5"])
def test_cross_section_takes_one_gas_of_several(project, hitran_records, tmp_path, gas):
    others = [f" 1{hitran_records[5][2:]}", f"99{hitran_records[6][2:]}"]
    outcome, _, chosen = table_of(project, tmp_path, others + hitran_records[:3], "--gas", gas)
    assert outcome.stdout.startswith("3 lines of CO ")
    assert np.array_equal(chosen, table_of(project, tmp_path, hitran_records[:3])[2])


@pytest.mark.parametrize("centers", [[88.651234], [10.000013, 900.0007]])
def test_cross_section_resolves_narrow_lines(project, hitran_records, tmp_path, centers):
    """Lines of HCN at 0.001 atm keep their area, on an even grid and on one that is fine only near them."""
    records = [f"231{center:12.6f}{hitran_records[0][15:]}" for center in centers]
    outcome, grid, values = table_of(project, tmp_path, records, "--pressure=0.001", "--temperature=296")
    assert outcome.stderr == "" and grid.size < 1e6
    assert np.trapezoid(values, grid) == pytest.approx(4e-19 * len(centers), rel=1e-3, abs=0)


def test_cross_section_warns_of_a_coarse_step(project, hitran_records, tmp_path):
    outcome, grid, _ = table_of(project, tmp_path, hitran_records[:1], "--pressure=0.001", "--step=0.01")
    assert "a step of 0.01 can miss the peak" in outcome.stderr and np.allclose(np.diff(grid), 0.01)


def test_cross_section_of_atomic_oxygen(project, hitran_records, tmp_path):
    (tmp_path / "lines.par").write_text(f"341{hitran_records[0][3:]}")
    outcome = run(
        project, "cross_section.py", tmp_path / "lines.par", "--plot", tmp_path / "plot.png", "--temperature=296"
    )
    assert outcome.returncode == 0 and outcome.stdout.startswith("1 lines"), outcome.stderr


@pytest.mark.parametrize(
    ("change", "arguments", "message"),
    [
        (lambda text: text[:66].encode(), [], "line 1 has 66 columns; expected HITRAN's format"),
        (lambda text: f"{text[:67]}  2  1{'P 12':>18}467 5 8-1".encode(), [], "100-column format of AER"),
        (lambda _: b" 2100.000000 4.0000D-190.0500  100.0000".ljust(252, b"1"), [], "expected HITRAN's format"),
        (lambda text: text[1:].encode(), [], "expected HITRAN's format"),
        (lambda text: text.replace("\n", "", 1).encode(), [], "line 1: a second record follows"),
        (lambda text: f" 1{text[2:]}".encode(), [], "several gases: 1 of H2O, 29 of CO; choose one with --gas"),
        (str.encode, ["--gas", "CO2"], "no lines of CO2, only 30 of CO"),
        (lambda text: text.encode("utf-16"), [], "UTF-16"),
        (
            lambda text: text.replace("2101.37", "2101,37").encode(),
            [],
            "line 2: the center in columns 4-15 is not a number",
        ),
        (
            lambda text: ("\n" + text.replace(" 4.000E", "-4.000E")).encode(),
            [],
            "line 2: the strength in columns 16-25",
        ),
        (
            lambda text: text.replace("2101.370000", "   0.000000").encode(),
            [],
            "line 2: the center in columns 4-15 must",
        ),
        (lambda text: f"341{text[3:160]}".encode(), [], "line 1: HAPI has no partition sum"),
        (lambda text: gzip.compress(text.encode()), [], "unpack it"),
        (lambda text: bz2.compress(text.encode()), [], "unpack it"),
        (lambda text: f"99{text[2:160]}".encode(), [], "does not know molecule 99"),
        (str.encode, ["--temperature", "1e6"], "no partition sum at a temperature of 1e+06 K"),
        (str.encode, ["--temperature=-3"], "the temperature must be positive"),
        (str.encode, ["--pressure=-1"], "the pressure must be from 0"),
    ],
)
def test_cross_section_refuses_plainly(project, hitran_records, tmp_path, change, arguments, message):
    (tmp_path / "lines.par").write_bytes(change("\n".join(hitran_records)))
    outcome = run(project, "cross_section.py", tmp_path / "lines.par", *arguments)
    assert outcome.returncode == 2 and message in outcome.stderr and "Traceback" not in outcome.stderr


def test_fit(project):
    results = re.findall(r"= (\S+) \+- (\S+), truly (\S+)", run(project, "fit_line.py").stdout)
    assert len(results) == 4
    assert all(abs(float(value) - float(truth)) < 4 * float(error) < 0.03 for value, error, truth in results)


@pytest.mark.parametrize("page", ["python/README.md", "docs/reference/python.md"])
def test_samples(project, page, capsys):
    exec((project / page).read_text().split("```python\n")[1].split("```")[0], {})
    assert "0.304744205257" in capsys.readouterr().out


def test_the_tutorial(project, capsys, tmp_path, monkeypatch):
    """The values are from HAPI, for the same three lines."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    names = {}
    exec((project / "docs/tutorial.md").read_text().split("```python\n")[1].split("```")[0], names)
    assert capsys.readouterr().out == "Least transmittance 0.00123 at 2172.758\n"
    assert names["transmittance"][[0, 2000, 2950]] == pytest.approx([0.998002, 0.994741, 0.694626], abs=1e-4)
    assert (tmp_path / "cell.png").stat().st_size > 10_000


def test_version(project):
    assert all(
        f'version = "{faddeyeva.__version__}"' in (project / path).read_text()
        for path in ("Cargo.toml", "python/Cargo.toml")
    )
