"""Ranks, other solvers, reciprocity and convergence."""
import numpy as np
import pytest
from exact import error

ROUGH = "-speed c.npy -density rho.npy -spacing 10 -frequency 20 -boundary_y_low free"
SHOT = ROUGH + " -source_point 203,37"


@pytest.fixture(autouse=True)
def density(helmholtz):
    rng = np.random.default_rng(7)
    speed, values = (np.kron(rng.uniform(low, high, (12, 8)), np.ones((5, 5))) for low,
                     high in ((1500, 3000), (1000, 2500)))
    helmholtz.save(c=speed, rho=values)
    return values


def test_ranks_agree_with_each_other_and_with_a_direct_solve(helmholtz):
    direct, _ = helmholtz.solve(SHOT + " -pc_type lu", ranks=2)
    iterations = []
    for ranks in (1, 2, 3, 4):
        field, report = helmholtz.solve(SHOT + " -ksp_rtol 1e-7", ranks)
        assert error(field, direct) < 2e-6
        assert report["converged"] and report["relative_residual"] <= 1e-7
        assert len(report["residual_history"]) == report["iterations"] + 1
        iterations.append(report["iterations"])
    assert max(iterations) <= 1.03 * min(iterations)


def test_more_ranks_than_planes(helmholtz):
    options = ("-speed 1500 -shape 2,80 -spacing 10 -frequency 20 -boundary_x periodic -native_grid "
               "-source_point 3,200")
    assert error(helmholtz.solve(options, ranks=3)[0], helmholtz.solve(options)[0]) < 1e-4


@pytest.mark.parametrize("solver, ranks", [
    ("-ksp_type gmres -ksp_pc_side left", 1),
    ("-ksp_type gmres -ksp_gmres_restart 200", 1),
    ("-ksp_type bcgs", 1),
    ("-ksp_type idr -ksp_idr_s 2", 2),
    ("-ksp_type preonly -pc_type lu", 1),
    ("-pc_type ilu -pc_factor_levels 3 -ksp_gmres_restart 100", 2),
])
def test_other_solvers_reach_the_true_tolerance(helmholtz, solver, ranks):
    direct, _ = helmholtz.solve(SHOT + " -pc_type lu")
    field, report = helmholtz.solve(f"{SHOT} -ksp_rtol 1e-8 {solver}", ranks)
    assert report["relative_residual"] <= 1e-8
    assert error(field, direct) < 1e-6
    assert ("preconditioned_residual" in report) == ("left" in solver)


def test_reciprocity_with_variable_density(helmholtz, density):
    forth, _ = helmholtz.solve(ROUGH + " -source_point 0,10 -ksp_rtol 1e-9")
    back, _ = helmholtz.solve(ROUGH + " -source_point 440,350 -ksp_rtol 1e-9")
    assert density[0, 1] * forth[44, 35] == pytest.approx(density[44, 35] * back[0, 1], rel=1e-6)


def test_unconverged_solve_writes_no_field(helmholtz):
    helmholtz.write("old.npy", "an earlier result")
    done = helmholtz.run(SHOT + " -ksp_max_it 3 -output new.npy,old.npy -report run.json", ranks=2, status=3)
    assert done.stderr.count("did not converge") == 1
    assert not (helmholtz.folder / "new.npy").exists()
    assert (helmholtz.folder / "old.npy").read_text() == "an earlier result"
    assert not helmholtz.report()["converged"] and helmholtz.report()["relative_residual"] > 1e-3


@pytest.mark.parametrize("options, cure", [
    ("-ksp_max_it 3", "Raise -ksp_max_it"),
    ("-ksp_type preonly", "the default solver"),
    ("-ksp_type gmres -ksp_rtol 1e-17", "larger -ksp_rtol"),
    ("-ksp_type richardson -ksp_richardson_scale 5", "-ksp_type idr"),
])
def test_a_failed_solve_names_the_cure_of_its_kind(helmholtz, options, cure):
    assert cure in helmholtz.run(f"{SHOT} {options} -output field.npy", status=3).stderr


@pytest.mark.parametrize("solver", ["", "-pc_pseudodiff_variant paper -ksp_type gmres -ksp_pc_side left"])
def test_disc_solves_the_papers_equation(helmholtz, solver):
    u, report = helmholtz.solve(f"-model disc -omega 20pi -ksp_rtol 1e-6 {solver}")
    x, y = np.indices(u.shape) / 120 - 0.5
    speed, omega = 1 + 1 / (1 + np.exp(800 * (np.hypot(x, y) - 0.05))), 20 * np.pi
    laplacian = (sum(np.roll(u, step, axis) for step in (1, -1) for axis in (0, 1)) - 4 * u) * 120**2
    residual = error(speed**2 * laplacian + (omega**2 + 20j * omega) * u, np.exp(1j * omega * x))
    assert residual == pytest.approx(report["relative_residual"], rel=1e-3)
    assert residual <= 1e-6


@pytest.mark.parametrize("model, most", [
    ("marmousi2_vp.bin -shape 500,174 -frequency 12", 24), ("overthrust2d_vp.npy -frequency 15", 24)])
def test_public_seismic_models(helmholtz, shared_data, model, most):
    _, report = helmholtz.solve(f"-speed {shared_data}/{model} -spacing 20 -ppw 4 -source_point 5000,40 "
                                "-ksp_rtol 1e-6")
    assert report["iterations"] <= most


def test_a_slow_inclusion_that_stalls_restarted_gmres_is_solved(helmholtz):
    x, y = np.indices((161, 161))
    helmholtz.save(c=np.where(np.hypot(x - 90, y - 80) < 25, 600.0, 1500.0))
    shot = "-speed c.npy -spacing 10 -frequency 15 -source_point 300,800 -ksp_rtol 1e-6 -ksp_max_it 900"
    _, report = helmholtz.solve(shot, ranks=2)
    assert "then idr(" in report["method"] and report["relative_residual"] <= 1e-6
    assert len(report["residual_history"]) == report["iterations"] + 1


@pytest.mark.parametrize("speed, density", [(5900, 7800), (2160, 11340), (900, 100)],
                         ids=["steel", "lead", "foam"])
def test_a_lossless_shell_of_high_contrast_is_solved(helmholtz, speed, density):
    radius = np.hypot(*np.indices((101, 101)) - 50)
    shell = (radius > 24) & (radius < 30)
    helmholtz.save(c=np.where(shell, speed, 1500.0), rho=np.where(shell, density, 1000.0))
    _, report = helmholtz.solve("-speed c.npy -density rho.npy -spacing 1 -frequency 125 "
                                "-ppw 6 -source_point 8,45 -ksp_rtol 1e-6 -ksp_max_it 1000")
    assert report["relative_residual"] <= 1e-6


def test_factorisation_that_runs_out_of_memory_is_not_blamed_on_the_medium(helmholtz):
    shot = "-speed 1500 -shape 101,81 -spacing 10 -frequency 25 -source_point 200,300 -report run.json"
    errors = helmholtz.run(shot + " -pc_type lu -mat_mumps_icntl_14 -90", status=3).stderr
    assert "ran out of memory" in errors and "loss" not in errors
    assert helmholtz.report()["preconditioner_failure"] == "FACTOR_OUTMEMORY"
