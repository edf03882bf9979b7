"""Problems on which the usual sweeps stall, and the ladder of plans that a solve then goes down."""
import subprocess
import sys

import numpy as np
import pytest
from exact import error
from scipy.special import hankel1

DUCT = "-spacing 5 -frequency 25 -boundary_y_low free -boundary_y_high rigid"
LAYERED_DUCT = f"-speed beds.npy {DUCT} -source_point 100,36"
COMPACT = "a direct solve of a compact stencil"


@pytest.fixture
def beds(helmholtz):
    x, y = np.indices((1601, 21))
    helmholtz.save(beds=np.where(y < 11 + 2 * np.sin(x / 13), 1500.0, 3300.0))


def duct_modes(x, source, receiver, widths):
    """The field in a duct that is free at y = 0 and rigid on all other sides."""
    orders = np.indices([60] * len(widths)).reshape(len(widths), -1)
    across = np.pi * (orders + np.array([[0.5], [0]])[:len(widths)]) / np.array(widths)[:, None]
    weights = 2 / widths[0] * np.sin(across[0] * source[0]) * np.sin(across[0] * receiver[0])
    if len(widths) == 2:
        weights *= (1 + (orders[1] > 0)) / widths[1]
        weights *= np.cos(across[1] * source[1]) * np.cos(across[1] * receiver[1])
    along = np.sqrt((2 * np.pi / 60) ** 2 - (across**2).sum(0) + 0j)
    return np.exp(1j * np.outer(x, along)) @ (0.5j * weights / along)


@pytest.mark.parametrize("options, widths", [
    ("-shape 2001,21 -source_point 100,36", [100]),
    ("-shape 601,21,5 -boundary_z rigid -source_point 100,36,7", [100, 20])], ids=["2D", "3D"])
def test_a_long_uniform_duct_takes_few_sweeps_to_its_modes(helmholtz, options, widths):
    field, report = helmholtz.solve(f"-speed 1500 {DUCT} {options}")
    found = field[(slice(60, None), 9, 3)[:field.ndim]]
    assert error(found, duct_modes(5 * np.arange(40, len(field) - 20), (36, 7), (45, 15), widths)) < 0.01
    assert report["plans"] == ["guided sweeps"] and report["iterations"] <= 12


@pytest.mark.parametrize("frequency", [0.12, 0.1])
def test_waves_far_longer_than_the_model_are_swept(helmholtz, frequency):
    field, report = helmholtz.solve(f"-speed 1500 -shape 81,81 -spacing 10 -frequency {frequency} "
                                    "-source_point 400,400")
    distance = 10 * np.hypot(*np.indices(field.shape) - 40)
    far = distance > 300
    assert error(field[far], 0.25j * hankel1(0, 2 * np.pi * frequency / 1500 * distance[far])) < 0.02
    assert report["plans"] == ["sweeps"] and report["iterations"] <= 12


def test_a_finer_grid_takes_hardly_more_iterations_in_bone(helmholtz):
    x, y = np.mgrid[0:45:91j, -20:20:81j]
    helmholtz.save(skull=abs(np.hypot(x - 90, y - 10) - 71.75) < 3.25)
    shot = "-masks cortical=skull.npy -spacing 0.5mm -frequency 500kHz -source_point 5mm,20mm"
    counts = [helmholtz.solve(f"{shot} -ppw {ppw}")[1]["iterations"] for ppw in (6, 9, 14)]
    assert max(counts) <= 1.6 * counts[0], counts


def test_a_fine_volume_with_a_pml_opposite_a_sponge_is_swept(helmholtz):
    _, report = helmholtz.solve("-speed 1500 -shape 9,9,9 -spacing 10 -frequency 15 -ppw 18 "
                                "-source_point 30,40,20 -boundary_x_high sponge -boundary_z rigid")
    assert len(report["plans"]) == 1 and report["iterations"] <= 15


def test_a_thin_pml_along_a_long_face_is_strong_enough(helmholtz):
    field, _ = helmholtz.solve("-speed 1500 -shape 801,41 -spacing 0.25 -frequency 1500 -source_point 1,0.25 "
                               "-layer_points 10")
    x, y = 0.25 * np.indices(field.shape)
    distance = np.hypot(x - 1, y - 0.25)
    assert error(field[distance > 2], 0.25j * hankel1(0, 2 * np.pi * distance[distance > 2])) < 0.01


@pytest.mark.parametrize("grid, most", [("", 100), ("-ppw 6", 250)])
def test_a_lossless_shell_of_gold_is_solved(helmholtz, grid, most):
    shell = abs(np.hypot(*np.indices((41, 41)) - 20) - 13) < 2
    helmholtz.save(c=np.where(shell, 3240.0, 1500.0), rho=np.where(shell, 19300.0, 1000.0))
    shot = f"-speed c.npy -density rho.npy -spacing 1 -frequency 125 -source_point 3,17 -ksp_rtol 1e-8 {grid}"
    field, report = helmholtz.solve(shot)
    assert error(field, helmholtz.solve(shot + " -pc_type lu")[0]) < 1e-5
    assert report["iterations"] <= most


def test_a_stalled_solve_goes_down_the_same_ladder_on_any_ranks_and_says_so(helmholtz, beds):
    direct, _ = helmholtz.solve(LAYERED_DUCT + " -pc_type lu")
    for ranks in (1, 3):
        printed = helmholtz.run(LAYERED_DUCT + " -ksp_view -output field.npy -report run.json", ranks).stdout
        report = helmholtz.report()
        assert error(np.load(helmholtz.folder / "field.npy"), direct) < 1e-3
        assert report["plans"][1:] == [COMPACT] and report["iterations"] <= 60
        assert len(report["residual_history"]) == report["iterations"] + 1
        for words in ("stalled, trying", "in the end by", "method:"):
            assert f"{words} {COMPACT}" in printed


@pytest.mark.parametrize("solver", ["-ksp_type bcgs", "-ksp_type gmres -ksp_pc_side left"])
def test_a_method_that_the_user_chose_goes_down_it_too(helmholtz, beds, solver):
    _, report = helmholtz.solve(f"{LAYERED_DUCT} {solver}")
    assert report["plans"][-1] == COMPACT and report["iterations"] <= 100


def test_shots_that_stall_side_by_side_share_the_factors(helmholtz, beds):
    helmholtz.write("shots.csv", "shot,x,y\n" + "".join(f"{i},{100 + 900 * i},36\n" for i in range(3)))
    helmholtz.run(f"-speed beds.npy {DUCT} -sources shots.csv -threads 2 -report run.json")
    solves = helmholtz.report()["solves"]
    assert [solve["plans"][-1] for solve in solves] == [COMPACT] * 3
    assert solves[2]["plans"] == [COMPACT] and max(solve["iterations"] for solve in solves) <= 70


def test_python_shows_the_plan_that_takes_over(helmholtz, beds):
    script = ("import pseudodiff; pseudodiff.Simulation(speed='beds.npy', spacing=5, frequency=25, "
              "progress=True, boundary_y='rigid').solve(pseudodiff.Point((100, 36)))")
    done = subprocess.run([sys.executable, "-c", script], cwd=helmholtz.folder, env=helmholtz.environment,
                          text=True, capture_output=True, check=True)
    assert f"by {COMPACT}" in done.stderr


def test_when_all_plans_fail_the_run_ends_soon_and_advises_what_is_left(helmholtz):
    """A lossless room of foam and lead, with no memory for factors."""
    foam = np.kron(np.random.default_rng(3).random((16, 16)) < 0.5, np.ones((3, 3)))
    helmholtz.save(c=np.where(foam, 900.0, 2160.0), rho=np.where(foam, 100.0, 11340.0))
    errors = helmholtz.run("-speed c.npy -density rho.npy -spacing 1 -frequency 300 -ppw 4 -boundary rigid "
                           "-source_point 8,9 -pc_pseudodiff_factor_memory 1e5 -report run.json",
                           status=3).stderr
    report = helmholtz.report()
    assert report["reason"] == "DIVERGED_STALLED" and report["iterations"] < 2000
    assert "the node sum" in report["plans"] and report["factor_bytes"] > 1e5
    assert "It tried" in errors and "spare memory for a direct solve" in errors
    assert "-ksp_type idr" not in errors and "-ksp_max_it" not in errors
