"""The examples for dolfinx and DMPlex."""
import os
import subprocess
import sys

import pytest

from running import PLUGIN, ROOT, cached, compile_host, output_of


def iterations_and_error(text):
    words = text.splitlines()[-1].split()
    return int(words[0]), float(words[-1])


def test_dolfinx():
    environment = os.environ | {"PETSC_DIR": cached("PETSC_PREFIX"), "PETSC_OPTIONS": f"-dll_append {PLUGIN}"}
    search = "import importlib.util as u; exit(u.find_spec('dolfinx') is None)"
    if subprocess.run([sys.executable, "-c", search], env=environment).returncode != 0:
        pytest.skip("dolfinx is missing; on Debian, run make packages-hosts")
    text = output_of([sys.executable, ROOT / "examples/dolfinx/lens.py"], 2, env=environment)
    iterations, residual = iterations_and_error(text)
    assert iterations <= 30 and residual < 1.1e-6


def test_dmplex_radiates_the_exact_power(tmp_path):
    program = compile_host(ROOT / "examples/c/dmplex.c", tmp_path / "dmplex")
    text = output_of([program, "-dll_append", PLUGIN, "-pc_type", "pseudodiff", "-ksp_view"], 3)
    iterations, error = iterations_and_error(text)
    assert iterations <= 35 and error < 0.02 and "positions from the DMPlex" in text
