"""The manual says what the program does."""
import os
import pty
import re
import subprocess
import sys
from pathlib import Path

import nibabel
import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
REFERENCE = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
SHOT = "-speed 1500 -shape 101,81 -spacing 10 -frequency 25 -source_point 200,300"


def test_reference_lists_the_options_as_help_does(helmholtz):
    shown = re.search(r"```text\n(.*?)```", REFERENCE, re.DOTALL).group(1)
    printed = helmholtz.run("-help").stdout
    assert printed.startswith(shown + "PETSc's options")
    assert "-pc_pseudodiff_variant" in printed


def test_help_lists_every_option_that_the_program_reads(helmholtz):
    code = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "src" / "app").rglob("*.cpp"))
    read = set(re.findall(r'(?:Option\(options, |options\.(?!set)\w+\()"(-\w+)"', code))
    listed = set(re.findall(r"^  (-\w+)", REFERENCE, re.MULTILINE))
    assert len(read) > 40
    assert {name for name in read - listed if not name.startswith(("-ksp_", "-pc_"))} == set()


def test_reference_explains_every_key_of_the_report(helmholtz):
    _, report = helmholtz.solve(SHOT + " -ksp_pc_side left")
    assert [key for key in report if f"`{key}`" not in REFERENCE] == []


def test_readme_solves_a_model(helmholtz):
    helmholtz.save(vp=np.linspace(1500, 2500, 41) * np.ones((51, 1)))
    (helmholtz.folder / "build").symlink_to(helmholtz.path.parents[1])
    page = (ROOT / "README.md").read_text(encoding="utf-8")
    command = re.search(r"## Solve your own model\s+```sh\n(.*?)```", page, re.DOTALL).group(1)
    subprocess.run(["sh", "-ec", command], cwd=helmholtz.folder, env=helmholtz.environment, check=True)
    field = abs(np.load(helmholtz.folder / "field.npy"))
    assert np.unravel_index(field.argmax(), field.shape) == (25, 2)


def test_links_lead_to_files():
    for page in [*ROOT.glob("*.md"), *(ROOT / "docs").glob("*.md")]:
        targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8"))
        assert [target for target in targets if not (page.parent / target).exists()] == [], page


def test_info_describes_a_file_and_solves_nothing(helmholtz):
    helmholtz.save(c=np.array([[0, 1500, np.nan], [1600, 2500, 1700]]))
    printed = helmholtz.run("-info c.npy -output field.npy").stdout
    assert "2 x 3" in printed and "0 to 2500, 1 NaN or infinite, 1 zero" in printed
    assert not (helmholtz.folder / "field.npy").exists()


def test_progress_is_rewritten_only_on_a_terminal(helmholtz):
    reader, writer = pty.openpty()
    subprocess.run(helmholtz.command(SHOT), env=helmholtz.environment, stdout=writer, check=True)
    assert b"\r\x1b[KSolved" in os.read(reader, 1 << 16)
    log = helmholtz.run(SHOT, ranks=2).stdout
    assert "\x1b" not in log and log.count("iteration ") >= 3


def test_pictures_are_drawn(helmholtz):
    helmholtz.run("-model head -omega 40pi -output head.png -convergence_picture curve.png", ranks=2)
    for name in ("head.png", "curve.png"):
        assert (helmholtz.folder / name).read_bytes().startswith(b"\x89PNG")


def without_solver_details(text):
    """Iteration counts and costs change with the machine and the solver's tuning."""
    kept = [line for line in text.splitlines(True) if not line.startswith(("Cost", "Memory", " " * 10))]
    return re.sub(r"\d+ iterations.*", "", "".join(kept))


def printed_by(helmholtz, commands):
    path = os.pathsep.join([str(helmholtz.path.parent), str(Path(sys.executable).parent), os.environ["PATH"]])
    return subprocess.check_output(["sh", "-ec", commands], cwd=helmholtz.folder, text=True,
                                   env={**helmholtz.environment, "PATH": path})


def assert_alike(printed, shown):
    number = r"\d+(?:\.\d+)?"
    assert re.sub(number, "#", printed) == re.sub(number, "#", shown)
    assert list(map(float, re.findall(number, printed))) == pytest.approx(
        list(map(float, re.findall(number, shown))), rel=0.05)


def test_seismic_tutorial_prints_what_it_shows(helmholtz, shared_data):
    for name in ("marmousi2_vp.bin", "marmousi2_rho.bin"):
        (helmholtz.folder / name).symlink_to(shared_data / name)
    page = (ROOT / "docs" / "seismic.md").read_text(encoding="utf-8")
    steps = re.findall(r"```sh\n(.*?)```\n\n```text\n(.*?)```", page, re.DOTALL)
    assert len(steps) == 5
    for commands, shown in steps:
        assert_alike(without_solver_details(printed_by(helmholtz, commands)), without_solver_details(shown))


def test_ultrasound_tutorial_goes_from_a_ct_to_an_overlay(helmholtz):
    page = (ROOT / "docs" / "ultrasound.md").read_text(encoding="utf-8")
    section = re.search(r"## From a CT.*?\n## ", page, re.DOTALL).group()
    printed = printed_by(helmholtz, "".join(re.findall(r"```sh\n(.*?)```", section, re.DOTALL)))
    shown = "".join(re.findall(r"```text\n(.*?)```", section, re.DOTALL)).splitlines()
    assert len(shown) == 7
    for line in shown:
        assert_alike([other for other in printed.splitlines() if other[:7] == line[:7]][-1], line)
    scan, field = (nibabel.load(helmholtz.folder / name) for name in ("ct.nii.gz", "pressure.nii.gz"))
    assert field.shape == scan.shape and np.allclose(field.affine, scan.affine)
