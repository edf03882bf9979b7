"""Fixtures that run the helmholtz program in a folder of the test's own."""
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("PSEUDODIFF_BUILD", ROOT / "build"))
# The tests and the scripts that they start use the package of this build.
sys.path.insert(0, str(BUILD / "python"))
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [sys.path[0], os.environ.get("PYTHONPATH")]))


class Program:
    def __init__(self, folder):
        self.folder = folder
        self.path = BUILD / "bin" / "helmholtz"
        # A lone rank starts sooner without Open MPI's daemon.
        self.environment = {**os.environ, "OMPI_MCA_ess_singleton_isolated": "1",
                            "OMPI_MCA_odls_base_sigkill_timeout": "0"}

    def command(self, options, ranks=1):
        launcher = [os.environ.get("MPIEXEC", "mpiexec"), "-n", str(ranks)] if ranks > 1 else []
        return [*launcher, str(self.path), *shlex.split(options)]

    def run(self, options, ranks=1, status=0, **keywords):
        done = subprocess.run(self.command(options, ranks), cwd=self.folder, env=self.environment, text=True,
                              capture_output=True, timeout=600, **keywords)
        assert done.returncode == status, done.stdout + done.stderr
        return done

    def solve(self, options, ranks=1):
        """The field and the report."""
        self.run(options + " -output field.npy -report run.json", ranks)
        return np.load(self.folder / "field.npy"), self.report()

    def report(self):
        return json.loads((self.folder / "run.json").read_text())

    def refusal(self, options, ranks=1, **keywords):
        """The one message with which bad input ends the run."""
        errors = self.run(options, ranks, status=2, **keywords).stderr
        assert errors.count("helmholtz: error:") == 1, errors
        return errors

    def save(self, **arrays):
        for name, values in arrays.items():
            np.save(self.folder / f"{name}.npy", values)

    def write(self, name, text):
        (self.folder / name).write_text(text)


@pytest.fixture
def helmholtz(tmp_path):
    return Program(tmp_path)


@pytest.fixture
def shared_data():
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public models are not in ../shared/data")
    return folder
