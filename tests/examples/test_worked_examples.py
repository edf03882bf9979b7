"""The examples that use the Python package, and the commands of the ultrasound tutorial."""
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[2]
PROGRAMS = Path(os.environ["PSEUDODIFF_BUILD"]) / "bin"
NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"


def run_example(name, *words):
    script = ROOT / "examples" / name / f"{name}.py"
    return subprocess.check_output([sys.executable, script, *words], text=True)


def numbers(text):
    return [float(number) for number in re.findall(NUMBER, text)]


def test_refocusing_brings_the_focus_back(tmp_path):
    plain, refocused = map(numbers, run_example("refocus", "--folder", tmp_path).splitlines())
    assert refocused[0] > 1.5 * plain[0]
    assert refocused[2] == pytest.approx(52, abs=2) and refocused[3] == pytest.approx(0, abs=0.5)
    # All elements arrive in step, so the target's pressure is near the sum of their moduli.
    omega, velocity, width, density_at_target = 2 * np.pi * 500e3, 0.04, 0.9 * 0.06 / 31, 1040
    strength = 2 * omega * density_at_target * velocity * width
    assert 0.8 < 1e3 * refocused[0] / (strength * abs(np.load(tmp_path / "arrivals.npy")).sum()) < 1.05


def test_the_gradient_passes_a_taylor_test():
    steps, changes, remainders = np.reshape(numbers(run_example("gradient")), (-1, 3)).T
    assert np.diff(np.log(abs(changes))) / np.diff(np.log(steps)) == pytest.approx([1, 1, 1], abs=0.1)
    assert np.diff(np.log(abs(remainders))) / np.diff(np.log(steps)) == pytest.approx([2, 2, 2], abs=0.05)


def test_the_inversion_lowers_the_models_error(tmp_path):
    picture = tmp_path / "a.png"
    printed = run_example("inversion", "--frequencies", "2", "--shots", "3", "--iterations", "5",
                          "--picture", picture)
    start, _, end = numbers(printed)
    assert end < 0.97 * start and picture.exists()


def test_the_tutorial_prints_what_it_shows(tmp_path):
    """Each line of output in the page must appear, with its numbers within 2%."""
    page = (ROOT / "docs" / "ultrasound.md").read_text(encoding="utf-8")
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    path = os.pathsep.join([str(PROGRAMS), str(Path(sys.executable).parent), os.environ["PATH"]])
    steps = re.findall(r"```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?", page, re.DOTALL)
    assert len(steps) >= 5
    for commands, shown in steps:
        printed = subprocess.run(["sh", "-ec", commands], cwd=tmp_path, env={**os.environ, "PATH": path},
                                 check=True, stdout=subprocess.PIPE, text=True).stdout
        by_title = {line.split()[0]: line for line in printed.splitlines() if line.strip()}
        for line in shown.splitlines():
            assert numbers(by_title[line.split()[0]]) == pytest.approx(numbers(line), rel=0.02), line
