"""Solves generated problems, checks the small ones against LU, and prints how many iterations they took."""
import argparse
import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from problems import KINDS, Problem, problem

# By dimension: LU takes a second or so on such a grid.
MOST_POINTS_FOR_LU = {1: np.inf, 2: 8000, 3: 4000}
TIGHT, LARGEST_DIFFERENCE = "-ksp_rtol 1e-9", 1e-5
# Another build is stopped once it can no longer be this many times quicker.
LARGEST_SLOWDOWN = 2


@dataclass
class Outcome:
    problem: Problem
    report: dict
    seconds: float
    difference: float | None = None  # from LU
    slowdown: float = 0  # beside the quickest other build, if that is beyond the largest
    faults: list = field(default_factory=list)


def run(build, options, folder, timeout=None):
    """The report, or None if it did not converge in time, and the seconds of the whole run."""
    environment = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "OMPI_MCA_pml": "ob1",
                   "OMPI_MCA_ess_singleton_isolated": "1", "OMPI_MCA_orte_tmpdir_base": str(folder)}
    command = [Path(build).resolve() / "bin/helmholtz", *shlex.split(options), "-report", "run.json"]
    start = time.perf_counter()
    try:
        status = subprocess.run(command, cwd=folder, env=environment, capture_output=True,
                                timeout=timeout).returncode
    except subprocess.TimeoutExpired:
        status = None
    return json.loads((folder / "run.json").read_text()) if status == 0 else None, time.perf_counter() - start


def difference_from_lu(build, options, folder):
    fields = []
    for solver in ("", "-pc_type lu"):
        if run(build, f"{options} {TIGHT} {solver} -output field.npy", folder)[0] is None:
            return np.inf
        fields.append(np.load(folder / "field.npy"))
    return np.linalg.norm(fields[0] - fields[1]) / np.linalg.norm(fields[1])


def outcome_of(seed, build, others=()):
    posed = problem(seed)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        options = posed.saved_in(folder)
        outcome = Outcome(posed, *run(build, options, folder))
        if outcome.report is None:
            outcome.faults.append("not solved")
            return outcome
        grid = outcome.report["grid"]
        if np.prod(grid) <= MOST_POINTS_FOR_LU[len(grid)]:
            outcome.difference = difference_from_lu(build, options, folder)
            if not outcome.difference < LARGEST_DIFFERENCE:
                outcome.faults.append(f"{outcome.difference:.1e} from LU")
        for other in others:
            report, seconds = run(other, options, folder, outcome.seconds / LARGEST_SLOWDOWN)
            outcome.slowdown = max(outcome.slowdown, outcome.seconds / seconds if report else 0)
    return outcome


def line_of(outcome):
    report = outcome.report or {"iterations": "no", "plans": []}
    remarks = outcome.faults + [f"{outcome.slowdown:.1f} times slower"] * (outcome.slowdown > 0)
    plans = ", then ".join(report["plans"])
    return (f"{report['iterations']} iterations, {outcome.seconds:.2f} s, {plans} | "
            f"{', '.join(remarks)} | {outcome.problem}")


def print_table(outcomes):
    solved = [outcome for outcome in outcomes if outcome.report]
    groups = {kind: lambda o, kind=kind: o.problem.kind == kind for kind in KINDS}
    groups |= {f"{n}D": lambda o, n=n: len(o.problem.extent) == n for n in (1, 2, 3)}
    groups |= {"under a wavelength": lambda o: o.problem.extent.max() < 1, "all": lambda o: True}
    print("| Problems | Count | Median | Nine in ten | Most | Over 60 | With a direct solve |")
    print("|---" * 7 + "|")
    for name, belongs in groups.items():
        reports = [outcome.report for outcome in solved if belongs(outcome)]
        counts = np.array([report["iterations"] for report in reports])
        if reports:
            figures = [len(counts), *np.percentile(counts, [50, 90, 100], method="higher"), sum(counts > 60),
                       sum("direct" in report["plans"][-1] for report in reports)]
            print(f"| {name} | {' | '.join(map(str, figures))} |")
    differences = [outcome.difference for outcome in solved if outcome.difference is not None]
    print(f"{len(solved)} of {len(outcomes)} solved. {len(differences)} compared with LU, and at most "
          f"{max(differences, default=0):.1e} from it. {sum(o.slowdown > 0 for o in solved)} took over "
          f"{LARGEST_SLOWDOWN} times as long as another build.")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build")
    parser.add_argument("--seeds", default="0,1000", help="the first, and the one after the last")
    parser.add_argument("--jobs", type=int, default=1, help="runs side by side, each on one thread")
    parser.add_argument("--against", nargs="*", default=[], help="other builds, to be timed on each problem")
    arguments = parser.parse_args()

    def solve(seed):
        outcome = outcome_of(seed, arguments.build, arguments.against)
        print(line_of(outcome) + "\n", end="", flush=True)
        return outcome

    with ThreadPoolExecutor(arguments.jobs) as pool:
        outcomes = list(pool.map(solve, range(*map(int, arguments.seeds.split(",")))))
    print_table(outcomes)
    return 1 if any(outcome.faults for outcome in outcomes) else 0


if __name__ == "__main__":
    sys.exit(main())
