"""Threads, precision and memory: whatever a run takes, its field is the same."""
import os

import numpy as np
import pytest
from exact import error

VOLUME = "-speed c.npy -density rho.npy -spacing 10 -frequency 24 -source_point 103,151,88"


@pytest.fixture(autouse=True)
def beds(helmholtz):
    x, y, z = np.indices((36, 32, 30))
    speed = 1500 + 300 * ((z + 0.2 * x) // 10)
    helmholtz.save(c=speed, rho=0.8 * speed)


def test_any_mix_of_ranks_threads_and_kernels_reaches_a_tight_tolerance(helmholtz):
    tight = f"{VOLUME} -ksp_rtol 1e-10"
    field, report = helmholtz.solve(f"{tight} -threads 1")
    assert report["relative_residual"] < 1e-10 and report["method"].startswith("gcr")
    # The Krylov vectors are single, and that must cost no iterations.
    wide, wide_report = helmholtz.solve(f"{tight} -pc_pseudodiff_precision double -threads 2")
    assert error(field, wide) < 1e-8 and report["iterations"] <= wide_report["iterations"] + 1
    for ranks, threads, bits in (1, 3, "128"), (2, 2, "256"):
        helmholtz.environment["PSEUDODIFF_VECTOR_BITS"] = bits
        other, report = helmholtz.solve(f"{tight} -threads {threads}", ranks)
        assert error(other, field) < 1e-8 and report["threads"] == threads


def test_a_job_that_does_not_fit_takes_leaner_settings(helmholtz):
    tight = f"{VOLUME} -ksp_rtol 1e-9"
    field, report = helmholtz.solve(tight)
    limit = 65e6 + 120 * np.prod(report["grid"])
    lean, lean_report = helmholtz.solve(f"{tight} -memory_limit {limit}")
    assert (report["method"][:6], lean_report["method"][:6]) == ("gcr(4)", "gcr(1)")
    assert lean_report["relative_residual"] < 1e-9 and error(lean, field) < 1e-5
    assert "would fit" in helmholtz.refusal(f"{tight} -memory_limit {limit - 40 * np.prod(report['grid'])}")


@pytest.mark.parametrize("amplitude", [1e-30, 1e30])
def test_a_source_beyond_single_precision_is_solved_in_double(helmholtz, amplitude):
    flat = "-speed 1500 -shape 61,41 -spacing 10 -frequency 20 -sources shot.csv -ksp_rtol 1e-7"
    fields = []
    for factor in 1, amplitude:
        helmholtz.write("shot.csv", f"x,y,amplitude\n203,151,{factor}\n")
        fields.append(helmholtz.solve(f"{flat} -ksp_max_it 30")[0] / factor)
    assert error(*fields) < 1e-5


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="this system has no sets of cores")
def test_the_program_takes_the_cores_that_no_other_rank_has(helmholtz):
    cores = sorted(os.sched_getaffinity(0))[:2]

    def threads(ranks, allowed):
        helmholtz.run("-speed 1500 -shape 31,21 -spacing 10 -frequency 20 -source_point 9,9 -report run.json",
                      ranks, preexec_fn=lambda: os.sched_setaffinity(0, allowed))
        return helmholtz.report()["threads"]

    helmholtz.environment["OMP_NUM_THREADS"] = "3"
    assert threads(1, cores) == 3
    del helmholtz.environment["OMP_NUM_THREADS"]
    assert (threads(1, cores), threads(1, cores[:1]), threads(2, cores)) == (len(cores), 1, 1)
    bindings = {"OMP_PROC_BIND": "true", "OMP_PLACES": "threads", "GOMP_CPU_AFFINITY": f"{cores[0]}-1023"}
    for name, value in bindings.items():
        helmholtz.environment[name] = value
        assert (threads(1, cores), threads(1, cores[-1:])) == (len(cores), 1), name
        del helmholtz.environment[name]
    assert "at most 256" in helmholtz.refusal(f"{VOLUME} -threads 1000")
