"""What release 0.1.0 offered still works, and what it wrote still opens.

Its own binaries wrote the folder 0.1.0, which must never be regenerated."""
import csv
import json
import re
import shutil
import subprocess
from pathlib import Path

import h5py
import nibabel
import numpy as np
import pytest
import scipy.io
from numpy.testing import assert_allclose

RELEASE = Path(__file__).parent / "0.1.0"
MODEL = "-speed 1500 -shape 9,7 -spacing 10 -origin 100,200 -frequency 20"
# Two solves to the default tolerance, with layers and weights that have since improved, agree to this.
AGREEMENT = 3e-3


def names_in(listing):
    return set((RELEASE / listing).read_text().split())


def repeat(helmholtz, report):
    """Runs the command that wrote a stored report. Returns that report, and the new one."""
    stored = json.loads((RELEASE / report).read_text())
    shutil.copy(RELEASE / "receivers.csv", helmholtz.folder)
    helmholtz.run(stored["command"].split(maxsplit=1)[1])
    return stored, json.loads((helmholtz.folder / report).read_text())


def layout(value, path=""):
    """Each key of a report, with the kind of its value."""
    if isinstance(value, dict):
        return set().union(*(layout(item, f"{path}/{key}") for key, item in value.items()))
    if isinstance(value, list):
        return set().union(*(layout(item, path + "[]") for item in value))
    return set() if value is None else {(path, type(value))}


def test_symbols_remain(helmholtz):
    library = helmholtz.path.parents[1] / "lib" / "libpseudodiff.so"
    exported = subprocess.check_output(["nm", "-D", "--defined-only", "-j", library], text=True)
    assert not names_in("symbols.txt") - set(exported.split())


def test_options_of_the_program_and_the_plugin_remain(helmholtz):
    offered = set(re.findall(r"^ +(-\w+)", helmholtz.run("-help").stdout, re.M))
    # The help lists one face for all.
    unlisted = sorted(names_in("options.txt") - offered)
    assert all(name.startswith("-boundary_") for name in unlisted), unlisted
    faces = " ".join(f"{name} rigid" for name in unlisted)
    helmholtz.run(f"-speed 1500 -shape 5,5,5 -spacing 10 -frequency 20 -source_point 9,9,9 {faces}")


def test_report_and_field_files_keep_their_layout_and_meaning(helmholtz):
    stored, new = repeat(helmholtz, "report.json")
    assert not layout(stored) - layout(new)
    for key in ("format_version", "converged", "shape", "frequency", "outputs", "tolerance", "residual_norm"):
        assert new[key] == stored[key]
    assert new["absorbed_power"] == pytest.approx(stored["absorbed_power"], rel=2 * AGREEMENT)

    field = np.load(RELEASE / "field.npy")
    assert_allclose(np.load(helmholtz.folder / "field.npy"), field, rtol=AGREEMENT)
    with h5py.File(RELEASE / "field.h5") as old, h5py.File(helmholtz.folder / "field.h5") as file:
        assert set(old.attrs) <= set(file.attrs)
        for name in old:
            assert set(old[name].attrs) <= set(file[name].attrs)
            assert_allclose(file[name], old[name], rtol=AGREEMENT)
    old, file = (scipy.io.loadmat(folder / "field.mat") for folder in (RELEASE, helmholtz.folder))
    assert set(old) <= set(file)
    assert_allclose(file["pressure"], old["pressure"], rtol=AGREEMENT)
    old, file = (nibabel.load(folder / "field.nii.gz") for folder in (RELEASE, helmholtz.folder))
    assert_allclose(file.affine, old.affine)
    assert_allclose(file.dataobj, old.dataobj, rtol=AGREEMENT)


def test_survey_keeps_its_keys_and_columns(helmholtz):
    stored, new = repeat(helmholtz, "survey_report.json")
    assert not layout(stored) - layout(new)
    old_rows, rows = (list(csv.DictReader((folder / "recorded.csv").read_text().splitlines()))
                      for folder in (RELEASE, helmholtz.folder))
    for old, row in zip(old_rows, rows, strict=True):
        for column, value in old.items():
            assert float(row[column]) == pytest.approx(float(value), abs=AGREEMENT), column


@pytest.mark.parametrize("name, part", [("field.h5:pressure", np.array), ("field.mat:pressure", np.array),
                                        ("field.nii.gz", np.array), ("amplitude.h5:amplitude", np.abs)])
def test_stored_fields_open(helmholtz, name, part):
    helmholtz.save(expected=part(np.load(RELEASE / "field.npy")))
    expected, _ = helmholtz.solve(f"{MODEL} -source_field expected.npy")
    field, _ = helmholtz.solve(f"{MODEL} -source_field {RELEASE / name}")
    assert_allclose(field, expected, rtol=1e-4)
