"""What the Python package adds to a solve, in time and in memory. It is one part of performance.py."""
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np

from runner import Runner, Table

REPEATS, MANY_SOLVES, WARM_UP_SOLVES = 3, 1000, 100


def resident_bytes() -> int:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


def repeated_seconds(options: dict[str, Any]) -> float:
    """The quickest of a few whole calls of solve(), after the first."""
    import pseudodiff
    simulation, seconds = pseudodiff.Simulation(**options), []
    for _ in range(1 + REPEATS):
        start = time.perf_counter()
        simulation.solve()
        seconds.append(time.perf_counter() - start)
    return min(seconds[1:])


def growth_in_bytes() -> int:
    """Each solve has a new source, and every tenth a new medium."""
    import pseudodiff
    random = np.random.default_rng(0)
    simulation = pseudodiff.Simulation(speed=2000, shape=(41, 31), spacing=10, frequency=20,
                                       receivers=[(9, 9)])
    for solve in range(WARM_UP_SOLVES + MANY_SOLVES):
        if solve == WARM_UP_SOLVES:
            before = resident_bytes()
        if solve % 10 == 0:
            simulation.update(speed=random.uniform(2000, 2200, simulation.shape))
        simulation.solve(pseudodiff.Point(random.uniform(0, 300, 2)))
    return resident_bytes() - before


def in_child(build: Path, call: str) -> float:
    """A process of its own keeps MPI out of the one that starts the other benchmarks."""
    path = os.pathsep.join([str(build / "python"), str(Path(__file__).parent)])
    command = [sys.executable, "-B", "-c", f"import python_package; print(python_package.{call})"]
    return float(subprocess.check_output(command, env={**os.environ, "PYTHONPATH": path}))


def program_seconds(build: Path, options: dict[str, Any]) -> float:
    words = [word for name, value in options.items() for word in (f"-{name}", str(value))]
    printed = subprocess.check_output([str(build / "bin/helmholtz"), *words, "-report", "/dev/stderr"],
                                      stderr=subprocess.STDOUT, text=True)
    return json.JSONDecoder().raw_decode(printed[printed.index("{"):])[0]["solve_seconds"]


def python(runner: Runner, data: Path) -> Table:
    """All runs are on one rank, with a thread for each core."""
    cases: dict[str, dict[str, Any]] = {"Benchmark 4": {"model": "aubry4"},
                                        "Benchmark 4 at 300 kHz": {"model": "aubry4", "frequency": 3e5}}
    if (marmousi := data / "marmousi2_vp.bin").exists():
        cases["Marmousi II, 12 Hz"] = {"speed": str(marmousi.resolve()), "shape": "500,174", "spacing": 20,
                                       "frequency": 12, "source_point": "5000,40"}
    yield ("Case", "The program's solve stage", "A repeated solve()", "Ratio")
    for name, options in cases.items():
        stage = min(program_seconds(runner.build, options) for _ in range(REPEATS))
        call = in_child(runner.build, f"repeated_seconds({options!r})")
        yield (name, f"{stage:.3g} s", f"{call:.3g} s", f"{call / stage:.2f}")
    growth = in_child(runner.build, "growth_in_bytes()")
    yield (f"Growth of the memory in {MANY_SOLVES} small solves", "", f"{growth / 2**20:+.2f} MiB", "")
