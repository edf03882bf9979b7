"""The package among the other users of a process: MPI, PETSc, HDF5, signals and pip."""
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BUILD = Path(os.environ.get("PSEUDODIFF_BUILD", ROOT / "build"))
PETSC = re.search(r"^PETSC_PREFIX:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE)[1]
SOLVE = """
import pseudodiff
simulation = pseudodiff.Simulation(speed=1500, shape=41, spacing=10, frequency=20, ppw=12)
result = simulation.solve(pseudodiff.Point(100))
assert abs(abs(result.pressure[30]) * 4 * 3.14159 * 20 / 1500 - 1) < 0.01
"""
NEIGHBOURS = """
import h5py, nibabel, numpy
from petsc4py import PETSc
from mpi4py import MPI
PETSc.Options().setValue("ksp_max_it", 0)
assert PETSc.Vec().createWithArray([3, 4]).norm() == 5 and MPI.COMM_WORLD.allreduce(1) == 1
"""


def run(code, launcher=(), python=sys.executable, **keywords):
    done = subprocess.run([*launcher, python, "-c", code], capture_output=True, text=True, timeout=300,
                          **keywords)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.mark.parametrize("code", [SOLVE + NEIGHBOURS, NEIGHBOURS + SOLVE], ids=["first", "last"])
def test_lives_beside_other_modules(code, tmp_path):
    files = """
result.save("a.h5", "a.nii", output_amplitude=True)
again = simulation.solve(pseudodiff.Point(100))
assert numpy.allclose(nibabel.load("a.nii").get_fdata().ravel(), abs(again.pressure))
assert len(h5py.File("a.h5")) > 0
"""
    path = os.pathsep.join([os.environ["PYTHONPATH"], f"{PETSC}/lib/python3/dist-packages"])
    run(code + files, cwd=tmp_path, env={**os.environ, "PYTHONPATH": path})


def test_uses_all_cores_and_survives_a_fork():
    environment = {name: value for name, value in os.environ.items() if name != "OMP_NUM_THREADS"}
    run("""
import os, numpy as np, pseudodiff
simulation = pseudodiff.Simulation(speed=1500, shape=(300, 300), spacing=10, frequency=20)
result = simulation.solve(pseudodiff.Point((99, 99)))
assert result.report["threads"] > 1 or len(os.sched_getaffinity(0)) == 1
if os.fork() == 0:
    again = simulation.solve(pseudodiff.Point((99, 99)))
    os._exit(0 if np.array_equal(again.pressure, result.pressure) else 1)
assert os.wait()[1] == 0
""", env=environment)


@pytest.mark.parametrize("imports_first", [True, False])
def test_a_child_runs_threads_although_its_parent_ran_openmp(imports_first):
    run("import pseudodiff" * imports_first + """
import ctypes, os, signal
idle = ctypes.cast(ctypes.CDLL(None).getpid, ctypes.c_void_p)
ctypes.CDLL("libgomp.so.1").GOMP_parallel(idle, None, 3, 0)
if os.fork() == 0:
    signal.alarm(200)
    import pseudodiff
    simulation = pseudodiff.Simulation(speed=1500, shape=(300, 300), spacing=10, frequency=20, threads=2)
    os._exit(0 if simulation.solve(pseudodiff.Point((99, 99))).report["threads"] == 2 else 1)
assert os.wait()[1] == 0
""")


@pytest.mark.skipif(len(getattr(os, "sched_getaffinity", lambda _: [])(0)) < 2, reason="it takes two cores")
@pytest.mark.parametrize("ranks", [1, 2])
def test_openmp_bindings_leave_no_core_idle(ranks):
    """Two threads get a core each, and two ranks are not both left on the first."""
    cores = sorted(os.sched_getaffinity(0))[:2]
    environment = {name: value for name, value in os.environ.items() if name != "OMP_NUM_THREADS"}
    launcher = [os.environ.get("MPIEXEC", "mpiexec"), "-n", "2"] if ranks > 1 else []
    wanted = [(core,) for core in cores] if ranks == 1 else [tuple(cores)]
    run(f"""
from mpi4py import MPI
import os, pseudodiff
pseudodiff.Simulation(speed=1500, shape=(300, 300), spacing=10, frequency=20,
                      comm=MPI.COMM_WORLD).solve(pseudodiff.Point((99, 99)))
bindings = [tuple(sorted(os.sched_getaffinity(int(thread)))) for thread in os.listdir("/proc/self/task")]
assert bindings[0] == {wanted[0]} and {wanted[-1]} in bindings, bindings
""", launcher, env=environment | {"OMP_PROC_BIND": "true"}, preexec_fn=lambda: os.sched_setaffinity(0, cores))


def test_a_notebook_gets_progress_and_a_pipe_none():
    run("""
import contextlib, io, sys, types, pseudodiff
pseudodiff._calls.Progress.QUIET_SECONDS = pseudodiff._calls.Progress.INTERVAL_SECONDS = 0
simulation = pseudodiff.Simulation(speed=1500, shape=(41, 31), spacing=10, frequency=20)
def shown():
    with contextlib.redirect_stderr(io.StringIO()) as text:
        simulation.solve_many([pseudodiff.Point((x, 99)) for x in (50, 150, 250)])
    return text.getvalue()
assert shown() == ""
sys.modules["ipykernel"] = types.ModuleType("ipykernel")
assert "Solve 3 of 3: iteration 1" in shown()
""")


def test_ranks_share_solves_and_get_whole_results(tmp_path):
    run("""
from mpi4py import MPI
import numpy as np, pseudodiff
speed, density = np.random.default_rng(0).uniform(1500, 1900, (2, 21, 15))
def answers(comm):
    simulation = pseudodiff.Simulation(speed=speed, density=density, spacing=10, frequency=20, ksp_rtol=1e-9,
                                       receivers=[(180, 30)], comm=comm)
    linear = simulation.linearise(pseudodiff.Point((33, 44)), field=True)
    gradient = linear.adjoint(linear.recordings, linear.pressure, by=("speed", "density", "amplitudes"))
    linear.save(f"{MPI.COMM_WORLD.rank if comm is None else comm.size + 10}.npy")
    try:
        simulation.update(speed=np.where(np.arange(21)[:, None] == 20, 0, speed))
    except ValueError:
        return [linear.pressure, linear.change("pressure", density=speed), linear.report["peak_pressure"],
                gradient.speed, gradient.density, gradient.amplitudes]
shared, alone = answers(MPI.COMM_WORLD.Split(MPI.COMM_WORLD.rank // 2)), answers(None)
MPI.COMM_WORLD.Barrier()
for a, b in [*zip(shared, alone), (np.load("12.npy"), np.load("0.npy"))]:
    assert np.linalg.norm(a - b) < 1e-6 * np.linalg.norm(b)
""", [os.environ.get("MPIEXEC", "mpiexec"), "-n", "3"], cwd=tmp_path)


def test_ctrl_c_stops_a_solve_and_the_next_one_works():
    code = """
import pseudodiff
endless = pseudodiff.Simulation(speed=1500, shape=(200, 200), spacing=10, frequency=20, progress=True,
                                pc_type="none", ksp_rtol=1e-30, ksp_max_it=10**9)
try:
    endless.solve(pseudodiff.Point((9, 9)))
except KeyboardInterrupt:
    print("stopped")
"""
    with subprocess.Popen([sys.executable, "-c", code + SOLVE], stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as child:
        assert child.stderr.read(6) == b"\rSolve"
        child.send_signal(signal.SIGINT)
        try:
            assert (child.communicate(timeout=100)[0], child.returncode) == (b"stopped\n", 0)
        finally:
            child.kill()


def test_pip_and_cmake_install_a_package_that_needs_no_build(tmp_path):
    """The build is reused, since compiling it again would take minutes."""
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-index", "--no-deps", "--target",
                    tmp_path / "pip", ROOT], env={**os.environ, "PSEUDODIFF_BUILD": str(BUILD)}, check=True)
    subprocess.run(["cmake", "--install", BUILD, "--prefix", tmp_path / "usr"], check=True)
    for folder in ("pip", "usr/lib/python3/dist-packages"):
        maps = run(SOLVE + "print(open('/proc/self/maps').read())",
                   env={**os.environ, "PYTHONPATH": str(tmp_path / folder)})
        assert "libpseudodiff.so" in maps and f"{BUILD}/lib" not in maps and f"{BUILD}/python" not in maps
