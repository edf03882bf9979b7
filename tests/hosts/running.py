"""Builds and runs programs that load the plugin."""
import os
import re
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import sparse

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["PSEUDODIFF_BUILD"])
PLUGIN = BUILD / "lib/libpseudodiff.so"


def output_of(command, ranks=1, succeeds=True, **keywords):
    launcher = [os.environ["MPIEXEC"], "-n", ranks] if ranks > 1 else []
    done = subprocess.run([str(word) for word in [*launcher, *command]], text=True, timeout=800,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, **keywords)
    assert (done.returncode == 0) == succeeds, done.stdout
    return done.stdout


def cached(name, build=BUILD):
    """A variable of CMake's cache."""
    return re.search(rf"^{name}:\w+=(.*)$", (build / "CMakeCache.txt").read_text(), re.M)[1]


def compile_host(source, program, build=BUILD):
    """Against the PETSc of `build`, and with no trace of our library."""
    flags = [*cached("PETSC_CFLAGS", build).split(";"), *cached("PETSC_LDFLAGS", build).split(";")]
    output_of([cached("MPI_C_COMPILER", build), source, "-o", program, *flags, "-lm",
               *shlex.split(cached("CMAKE_C_FLAGS", build))])
    return program


def write_petsc(path, *items, scalar=">c16", index=">i4"):
    """PETSc's binary format, for sparse matrices and vectors."""
    with open(path, "wb") as file:
        for item in items:
            if sparse.issparse(item):
                item = sparse.csr_matrix(item).sorted_indices()
                header = [[1211216, *item.shape, item.nnz], np.diff(item.indptr), item.indices]
                values = item.data
            else:
                header, values = [[1211214, item.size]], item.ravel()
            file.write(np.concatenate(header).astype(index).tobytes() + values.astype(scalar).tobytes())


@dataclass
class Outcome:
    text: str
    iterations: float = np.inf
    residual: float = np.inf


def solve_all(systems, folder, ranks=1, host=BUILD / "tests/matrix_host", plugin=PLUGIN, **types):
    """Solves {name: (matrix, b, [positions,] options)} in one run, to a true residual of 1e-8."""
    lines = ["-cases " + ",".join(systems)]
    for name, (*arrays, options) in systems.items():
        write_petsc(folder / f"{name}.bin", *arrays, **types)
        options += "".join(f" -coordinates {positions.shape[1]}" for positions in arrays[2:])
        common = "-pc_type pseudodiff -ksp_rtol 1e-8 -ksp_norm_type unpreconditioned -ksp_max_it 600 "
        lines += [f"-{name}_{option}" for option in re.split(r"(?:^| )-(?=[a-z])", common + options)[1:]]
    (folder / "options").write_text("\n".join(lines) + "\n")
    # The first finds leaks and overruns. The second walks the heap at each allocation, which stalls ranks.
    checks = ["-malloc_dump", "-malloc_debug"][:2 if ranks == 1 else 1]
    text = output_of([host, "-dll_append", plugin, "-options_file", "options", *checks], ranks, cwd=folder)
    assert not re.search(r"^\[ *\d+\] ?\d+ bytes", text, re.M), "PETSc found a leak"
    outcomes = {}
    for part in text.split("== ")[1:]:
        found = re.search(r"iterations (\d+) residual (\S+)", part)
        outcomes[part.split()[0]] = Outcome(part, int(found[1]), float(found[2])) if found else Outcome(part)
    return outcomes
