"""The gas cell, in Python and in Fortran, against HAPI. `make test-python` builds the Fortran program."""

import importlib
import io
import json
import os
import subprocess
import sys

import hapi
import numpy as np
import pytest
from numpy.testing import assert_allclose


@pytest.fixture(params=["Python", "Fortran"])
def gas_cell(request, project):
    if request.param == "Python":
        command = [sys.executable, project / "python/examples/gas_cell.py"]
    else:
        command = [os.environ.get("FADDEYEVA_TEST_GAS_CELL", project / "build/gas_cell/gas_cell")]
    return lambda *arguments: subprocess.run([*command, *arguments], capture_output=True, text=True)


def load(folder, records):
    """Gives HAPI the records as its table "cell", and returns that table's columns."""
    (folder / "cell.data").write_text("\n".join(records) + "\n")
    (folder / "cell.header").write_text(json.dumps({**hapi.HITRAN_DEFAULT_HEADER, "table_name": "cell"}))
    hapi.db_begin(str(folder))
    return hapi.LOCAL_TABLE_CACHE["cell"]["data"]


def assert_matches_hapi(outcome):
    """HAPI does its own scaling, with its own partition sums, number density and Beer's law."""
    assert outcome.returncode == 0, outcome.stderr
    grid, ours = np.loadtxt(io.StringIO(outcome.stdout), unpack=True)
    _, pure = hapi.absorptionCoefficient_Voigt(
        SourceTables="cell",
        WavenumberGrid=grid,
        Environment={"T": 250, "p": 0.5},
        Diluent={"air": 0.99, "self": 0.01},
        WavenumberWing=25,
        WavenumberWingHW=0,
        HITRAN_units=False,
    )
    _, theirs = hapi.transmittanceSpectrum(grid, 0.01 * pure, Environment={"l": 10})
    assert ours.min() < 0.01 and ours.max() > 0.99
    assert_allclose(ours, theirs, rtol=0, atol=1e-4)
    # A saturated line hides an error in its strength, but the optical depth does not.
    is_deep = theirs < 0.5
    assert_allclose(np.log(ours[is_deep]), np.log(theirs[is_deep]), rtol=1e-4)


def test_the_band_from_the_constants(gas_cell, project, hitran_records, tmp_path, monkeypatch):
    """HITRAN's format would round the band, so its numbers replace those of a table that HAPI has read."""
    monkeypatch.syspath_prepend(project / "python/examples")
    band = importlib.import_module("carbon_monoxide").fundamental_band()
    # HITRAN has the strongest line, R(7), at 2172.7588 with a strength of 4.56e-19. The model is good to a few percent.
    strongest = band["strength"].argmax()
    assert abs(band["center"][strongest] - 2172.7588) < 0.01 and abs(band["strength"][strongest] / 4.56e-19 - 1) < 0.03

    table = load(tmp_path, hitran_records[:1] * band["center"].size)
    names = {"isotopologue": "local_iso_id", "center": "nu", "strength": "sw", "energy": "elower", "exponent": "n_air"}
    names |= {"air_width": "gamma_air", "self_width": "gamma_self", "air_shift": "delta_air"}
    for ours, theirs in names.items():
        table[theirs][:] = band[ours]
    assert_matches_hapi(gas_cell())


def test_a_file(gas_cell, hitran_records, tmp_path):
    """It has every isotopologue, a line so low that stimulated emission counts, and a line of water to leave out."""
    records = [f" 5{1 + j % 6}{record[3:]}" for j, record in enumerate(hitran_records)]
    low = [f"{record[:3]}{float(record[3:15]) - 2000:12.6f}{record[15:]}" for record in records]
    for lines in (records, low):
        load(tmp_path, lines)
        (tmp_path / "lines.par").write_text("\n".join([f" 1{lines[0][2:]}", *lines]))
        assert_matches_hapi(gas_cell(tmp_path / "lines.par"))


@pytest.mark.parametrize(
    ("start", "message"),
    [(" 11", "no lines of CO, only 1 of "), (" 57", "line 1: no mass is known"), ("CO ", "expected HITRAN's format")],
)
def test_refusals(gas_cell, hitran_records, tmp_path, start, message):
    (tmp_path / "lines.par").write_text(start + hitran_records[0][3:])
    outcome = gas_cell(tmp_path / "lines.par")
    assert outcome.returncode != 0 and outcome.stdout == "" and message in outcome.stderr
