"""Quadratic elements on distorted meshes, against MUMPS. `finite_elements` is a part of performance.py."""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from runner import Runner, Table

SOLVERS = {"pseudodiff": "-pc_type pseudodiff -ksp_pc_side right -ksp_rtol 1e-6",
           "MUMPS": "-ksp_type preonly -pc_type lu -pc_factor_mat_solver_type mumps"}
# In shortest wavelengths, which have four elements each.
BOXES = [(5.0, 5.0), (20.0, 20.0), (80.0, 80.0), (8.5, 8.5, 8.5)]


def write_problem(runner: Runner, sizes: tuple[float, ...], path: Path) -> int:
    """A slow ball in a box with absorbing faces, from the tests' assembler. Returns the unknowns."""
    os.environ["PSEUDODIFF_BUILD"] = str(runner.build)
    sys.path.append(str(Path(__file__).resolve().parents[1] / "tests/hosts"))
    from elements import Elements, ball
    from running import write_petsc

    inside = ball(0.1 * sizes[0], 0.2 * sizes[0])
    matrix, positions = Elements(sizes, 0.25, 2, speed=lambda x: np.where(inside(x), 1, 1.5)).assemble()
    source = np.exp(-((positions + 0.3 * sizes[0]) ** 2).sum(1) / 0.15**2)
    write_petsc(path, matrix, source, positions)
    return len(positions)


def measure(runner: Runner, folder: str, options: str) -> dict[str, float]:
    command = ["mpiexec", "-n", "2", str(runner.build / "tests/matrix_host"), "-cases", "mesh",
               "-dll_append", str(runner.build / "lib/libpseudodiff.so"),
               "-prefix_push", "mesh_", *options.split(), "-prefix_pop"]
    text = subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout
    found = re.search(r"seconds (\S+) of_the_solve (\S+) peak_memory_bytes (\S+)\n"
                      r"iterations (\S+) residual (\S+)", text)
    if found is None or not float(found[5]) < 1.1e-6:
        raise RuntimeError(f"The solve with {options} failed:\n{text}")
    return dict(zip(("seconds", "solve", "bytes", "iterations", "residual"), map(float, found.groups())))


def compare_on_boxes(runner: Runner, boxes: list[tuple[float, ...]]) -> Table:
    yield ("Wavelengths", "Unknowns", "Iterations", "Seconds", "MUMPS: seconds", "Solve alone",
           "MUMPS: solve alone", "GiB", "MUMPS: GiB")
    for sizes in boxes:
        with tempfile.TemporaryDirectory() as folder:
            unknowns = write_problem(runner, sizes, Path(folder, "mesh.bin"))
            runs = {name: measure(runner, folder, f"{options} -coordinates {len(sizes)}")
                    for name, options in SOLVERS.items()}
        yield (" × ".join(f"{size:g}" for size in sizes), f"{unknowns:,}",
               int(runs["pseudodiff"]["iterations"]),
               *(f"{run[key] / unit:.3g}" for key, unit in (("seconds", 1), ("solve", 1), ("bytes", 2**30))
                 for run in runs.values()))


def finite_elements(runner: Runner, _: Path) -> Table:
    return compare_on_boxes(runner, BOXES)
