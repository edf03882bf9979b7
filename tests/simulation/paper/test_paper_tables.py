"""Small entries of the tables of Acosta, Khajah and Palacios, by the tool that regenerates them all."""
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

BUILD = Path(os.environ["PSEUDODIFF_BUILD"])
PROGRAM = BUILD / "benchmarks" / "paper_experiment"
TOOL = Path(__file__).parents[3] / "benchmarks" / "paper"
sys.path.insert(0, str(TOOL))
from runs import Runner  # noqa: E402

pytestmark = pytest.mark.skipif(not PROGRAM.exists(), reason="the build found no SLEPc")


def reproduce(folder, part, largest_grid, *options):
    """The rows of the part's first table, by their first cell."""
    subprocess.run([sys.executable, TOOL / "reproduce.py", "--build", BUILD, "--output", folder,
                    "--parts", part, "--largest-grid", str(largest_grid), *options], check=True)
    table = (folder / f"{part}.md").read_text(encoding="utf-8").split("\n\n")[1]
    rows = [line.strip("| ").split(" | ") for line in table.splitlines()[2:]]
    return {row[0]: row[1:] for row in rows}


def test_printed_condition_numbers_are_squared_spectral_radii(tmp_path):
    rows = reproduce(tmp_path, "spectra", 120)
    printed = {"P": 7.95e12, "M = 1": 1.21e7 / 1e4, "M = 2": 728, "M = 4": 700, "M = 8": 525, "M = 32": 491}
    assert {name: float(rows[name][0]) for name in printed} == pytest.approx(printed, rel=0.05)


def test_extreme_eigenvalues_of_a_uniform_medium_are_exact(tmp_path):
    size, omega = 30, 10 * np.pi
    axis = (2 * size * np.sin(np.pi * np.arange(size) / size)) ** 2
    moduli = abs(omega**2 + 20j * omega - axis[:, None] - axis)
    runner, case = Runner([str(PROGRAM)], tmp_path), {"omega_over_pi": 10, "ppw": 6, "delta": 0, "nodes": 0}
    assert runner.number("largest", "modulus", case) == pytest.approx(moduli.max(), rel=2e-3)
    assert runner.number("smallest", "modulus", case) == pytest.approx(moduli.min(), rel=1e-5)


def test_interpolation_error_falls_as_the_square_of_the_nodes(tmp_path):
    errors = np.array(reproduce(tmp_path, "interpolation", 32)["error"], float)
    intervals = np.array([4, 8, 16, 32, 64]) - 1
    assert np.polyfit(np.log(intervals), np.log(errors), 1)[0] == pytest.approx(-2, abs=0.1)


def test_examples_give_residuals_and_pictures(tmp_path):
    rows = reproduce(tmp_path, "examples", 120, "--frequencies", "20")
    _, plain, preconditioned, true, *_ = map(float, rows["disc"])
    assert max(preconditioned, true) < 1e-3 * plain
    for example in ("disc", "head"):
        assert (tmp_path / f"{example}_20.png").read_bytes().startswith(b"\x89PNG")
