"""Many shots and frequencies in one run."""
import os
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from exact import error, green

SHOTS = np.array([[103.0, 50], [251, 177], [390, 0]])
RECEIVERS = np.array([[33.3, 291.1], [588, 7.7], [300, 400]])
SURVEY = ("-speed c.npy -spacing 10 -frequency 15,20 -sources shots.csv -receivers receivers.csv "
          "-receiver_output data.npy -report run.json")


@pytest.fixture(autouse=True)
def tables(helmholtz):
    helmholtz.save(c=np.full((61, 41), 1500))
    helmholtz.write("shots.csv",
                    "shot,x,y\n" + "".join(f"{n + 1},{x},{y}\n" for n, (x, y) in enumerate(SHOTS)))
    helmholtz.write("receivers.csv", "x,y\n" + "".join(f"{x},{y}\n" for x, y in RECEIVERS))


def assert_recorded(helmholtz, speed=1500):
    r = np.linalg.norm(SHOTS[:, None] - RECEIVERS, axis=-1)
    exact = np.array([green(2 * np.pi * frequency / speed, r, 2) for frequency in (15, 20)])
    assert error(np.load(helmholtz.folder / "data.npy"), exact) < 0.01


@pytest.mark.parametrize("ranks, groups", [(1, 1), (3, 2)])
def test_receivers_record_each_shot_and_frequency(helmholtz, ranks, groups):
    helmholtz.run(f"{SURVEY} -groups {groups} -output p.npy,s{{shot}}f{{frequency}}.npy", ranks)
    assert_recorded(helmholtz)
    field = np.load(helmholtz.folder / "p_20Hz_shot2.npy")
    assert field[30, 40] == pytest.approx(np.load(helmholtz.folder / "data.npy")[1, 1, 2], rel=1e-9)
    assert (np.load(helmholtz.folder / "s2f20.npy") == field).all()
    assert [(solve["frequency"], solve["shot"]) for solve in helmholtz.report()["solves"]] == [
        (frequency, shot) for frequency in (15, 20) for shot in "123"]
    assert not list(helmholtz.folder.glob("*.progress"))


def test_threads_take_a_shot_each(helmholtz):
    helmholtz.run(f"{SURVEY} -threads 1")
    alone, solves = np.load(helmholtz.folder / "data.npy"), helmholtz.report()["solves"]
    log = helmholtz.run(f"{SURVEY} -threads 2 -log_view").stdout
    assert [line.split()[1] for line in log.splitlines() if line.startswith("KSPMatSolve ")] == ["2"]
    assert error(np.load(helmholtz.folder / "data.npy"), alone) < 1e-5
    for together, apart in zip(helmholtz.report()["solves"], solves):
        assert together["iterations"] == apart["iterations"]
        assert together["relative_residual"] == pytest.approx(apart["relative_residual"], rel=0.1)
    assert "DIVERGED_ITS" in helmholtz.run(f"{SURVEY} -threads 3 -ksp_max_it 1", status=3).stderr


@pytest.mark.parametrize("ranks, threads", [(1, 2), (2, 1)])
def test_a_survey_that_traps_waves_goes_on_with_a_direct_solver(helmholtz, ranks, threads):
    ring = np.abs(np.hypot(*(np.indices((61, 41)) - np.reshape([30, 20], (2, 1, 1)))) - 12) < 2
    helmholtz.save(c=np.where(ring, 5900, 1500), rho=np.where(ring, 7800, 1000))
    helmholtz.write("shots.csv", "shot,x,y\n" + "".join(f"{n},{30 + 20 * n},33\n" for n in range(24)))
    trapping = f"{SURVEY.replace('15,20', '15')} -density rho.npy -order 4 -ppw 6 -ksp_rtol 1e-6"
    helmholtz.run(f"{trapping} -threads {threads}", ranks)
    data = np.load(helmholtz.folder / "data.npy")
    methods = [solve["method"] for solve in helmholtz.report()["solves"]]
    assert methods[0].endswith("with pseudodiff") and methods[-1].endswith("with lu")
    helmholtz.write("shots.csv", "shot,x,y\n0,30,33\n1,470,33\n2,490,33\n")
    helmholtz.run(f"{trapping} -pc_type pseudodiff")
    assert helmholtz.report()["solves"][-1]["method"].endswith("with pseudodiff")
    assert error(data[:, [0, 22, 23]], np.load(helmholtz.folder / "data.npy")) < 1e-4


def test_set_up_is_once_per_frequency(helmholtz):
    log = helmholtz.run(SURVEY + " -log_view").stdout
    assert [line.split()[1] for line in log.splitlines() if line.startswith("PCSetUp ")] == ["2"]


def interrupt(helmholtz, options=""):
    """Kills the survey after two shots. The third fills the pipe, so it cannot finish first."""
    command = helmholtz.command(f"{SURVEY} {options} -ksp_view_solution")
    with subprocess.Popen(command, cwd=helmholtz.folder, env=helmholtz.environment, stdout=subprocess.PIPE,
                          text=True) as run:
        solved = (line for line in run.stdout if line.startswith("Solved"))
        next(solved), next(solved)
        run.kill()
    assert run.returncode == -signal.SIGKILL and not (helmholtz.folder / "data.npy").exists()


def test_killed_survey_resumes(helmholtz):
    interrupt(helmholtz)
    helmholtz.run(SURVEY + " -groups 2", ranks=2)
    assert [solve["resumed"] for solve in helmholtz.report()["solves"]] == [True] * 2 + [False] * 4
    assert_recorded(helmholtz)


def test_journal_of_format_1_resumes(helmholtz):
    """The stored entry is from the first release, and must never be regenerated."""
    shutil.copytree(Path(__file__).parent / "journal_format_1", helmholtz.folder / "data.npy.progress")
    helmholtz.run(SURVEY)
    assert [solve["resumed"] for solve in helmholtz.report()["solves"]] == [True] + [False] * 5
    assert_recorded(helmholtz)


def test_changed_model_does_not_resume(helmholtz):
    interrupt(helmholtz)
    helmholtz.save(c=np.full((61, 41), 1600))
    helmholtz.run(SURVEY)
    assert not any(solve["resumed"] for solve in helmholtz.report()["solves"])
    assert_recorded(helmholtz, 1600)


def test_unconverged_survey_writes_no_recordings(helmholtz):
    assert "6 of 6" in helmholtz.run(SURVEY + " -ksp_max_it 2", status=3).stderr
    assert not (helmholtz.folder / "data.npy").exists()


def test_slip_in_the_command_loses_no_finished_shot(helmholtz):
    interrupt(helmholtz)
    assert "notes 2 solves" in helmholtz.run(SURVEY + " -ppw 5 -ksp_max_it 1", status=3).stderr
    helmholtz.run(SURVEY)
    assert [solve["resumed"] for solve in helmholtz.report()["solves"]] == [True] * 2 + [False] * 4
    assert_recorded(helmholtz)


def test_field_that_another_run_replaced_is_solved_again(helmholtz):
    interrupt(helmholtz, "-output p.npy")
    replaced = helmholtz.folder / "p_15Hz_shot2.npy"
    np.save(replaced, np.zeros((61, 41)))
    os.utime(replaced, (replaced.stat().st_mtime + 60,) * 2)
    helmholtz.run(SURVEY + " -output p.npy")
    assert [solve["resumed"] for solve in helmholtz.report()["solves"]] == [True] + [False] * 5
    assert np.load(replaced)[30, 40] == pytest.approx(np.load(helmholtz.folder / "data.npy")[0, 1, 2])


def test_nothing_is_put_beside_a_stream(helmholtz):
    (helmholtz.folder / "stream").symlink_to("/dev/stdout")
    options = SURVEY.replace("-receiver_output data.npy -report run.json", "-report stream")
    helmholtz.run(options + " -ksp_max_it 1", status=3)
    assert [path.name for path in helmholtz.folder.glob("*.progress")] == ["helmholtz_receivers.csv.progress"]
