"""Runs the benchmarks' programs under MPI and reads what they report."""
import copy
import csv
import json
import os
import re
import shlex
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

NOT_CONVERGED = 3
Table = Iterator[tuple[object, ...]]  # the heading, then the rows


@dataclass
class Run:
    """One run of helmholtz."""

    report: dict[str, Any]
    events: dict[str, dict[str, float]]  # PETSc's log, by event
    output: str
    wall_seconds: float

    @property
    def points(self) -> int:
        count = 1
        for size in self.report["grid"]:
            count *= size
        return count

    @property
    def seconds(self) -> float:
        return self.report["setup_seconds"] + self.report["solve_seconds"]

    @property
    def iterations(self) -> int:
        return self.report["iterations"]

    @property
    def memory(self) -> float:
        return self.report["peak_memory_bytes"]

    @property
    def seconds_per_iteration(self) -> float:
        return self.events["KSPSolve"]["seconds"] / self.iterations

    def number_after(self, label: str) -> float:
        found = re.search(re.escape(label) + r"\s*([-+.\de]+)", self.output)
        if found is None:
            raise RuntimeError(f"The run did not print '{label}'")
        return float(found[1])


def read_events(path: Path) -> dict[str, dict[str, float]]:
    """Adds up the stages. Time and count are the first rank's, and bytes are those of all ranks."""
    events: dict[str, dict[str, float]] = {}
    with path.open() as file:
        for row in csv.DictReader(file):
            event = events.setdefault(row["Event Name"], {"seconds": 0, "count": 0, "bytes": 0})
            event["bytes"] += float(row["Message Length"]) / 2  # sender and receiver both count it
            if row["Rank"] == "0":
                event["seconds"] += float(row["Time"])
                event["count"] += float(row["Count"])
    return events


class Runner:
    OURS = "-pc_type pseudodiff -ksp_type fgmres -ksp_gmres_restart 8"

    def __init__(self, build: Path, release: Path, library: Path | None = None) -> None:
        self.build, self._release, self._library = build.resolve(), release.resolve(), library
        self._environment = dict(os.environ)

    def release(self) -> "Runner":
        """Runs the release's helmholtz, and this build's other programs on the release's library."""
        if not (self._release / "bin/helmholtz").exists():
            raise RuntimeError(f"{self._release} has no build of the release. Run `make benchmark`.")
        return Runner(self.build, self._release, library=self._release)

    def with_vector_bits(self, bits: int) -> "Runner":
        """Our own kernels then use no wider vectors."""
        narrowed = copy.copy(self)
        narrowed._environment = {**self._environment, "PSEUDODIFF_VECTOR_BITS": str(bits)}
        return narrowed

    def _launch(self, program: str, options: str, ranks: int, folder: str = ".") -> str:
        environment = dict(self._environment)
        if ranks > (os.cpu_count() or 1):
            environment["OMPI_MCA_rmaps_base_oversubscribe"] = "1"
        home = self._library if self._library and program.startswith("bin/") else self.build
        if self._library:
            environment["LD_LIBRARY_PATH"] = str(self._library / "lib")
        launcher = ["mpiexec", "-n", str(ranks)] if ranks > 1 else []
        command = [*launcher, str(home / program), *shlex.split(options)]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        if done.returncode not in (0, NOT_CONVERGED):
            raise RuntimeError(f"{shlex.join(command)} failed:\n{done.stdout}{done.stderr}")
        return done.stdout

    def helmholtz(self, options: str, ranks: int = 2, must_converge: bool = True) -> Run:
        with tempfile.TemporaryDirectory() as folder:
            start = time.perf_counter()
            files = "-output field.npy -report run.json -log_view :log.csv:ascii_csv"
            output = self._launch("bin/helmholtz", f"{options} {files}", ranks, folder)
            wall_seconds = time.perf_counter() - start
            report = json.loads(Path(folder, "run.json").read_text())
            if must_converge and not report["converged"]:
                raise RuntimeError(f"helmholtz {options} did not converge")
            return Run(report, read_events(Path(folder, "log.csv")), output, wall_seconds)

    def transforms(self, run: Run) -> dict[str, float]:
        return json.loads(self._launch("benchmarks/transforms", " ".join(map(str, run.report["grid"])), 2))

    def rough_cube(self, options: str) -> dict[str, float]:
        return json.loads(self._launch("benchmarks/rough_cube", options, 2).splitlines()[-1])
