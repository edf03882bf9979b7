"""Every output opens in another program's reader, with the same values and axes."""
import csv
import os
import subprocess
from xml.etree import ElementTree

import h5py
import meshio
import nibabel
import numpy as np
import pytest
import scipy.io
from format_tools import BUILD, drive, model, output_of, read, refusal
from numpy.testing import assert_allclose, assert_array_equal

SPACING, ORIGIN = np.array([0.5e-3, 0.25e-3, 2e-3]), np.array([-0.01, 0.02, 0.005])
EXTENSIONS = ["npy", "h5", "mat", "nii", "nii.gz", "vtk", "vti"]


def field_file(folder, shape):
    field = model(shape) * np.exp(1j * model(shape)[::-1])
    np.savez(folder / "in.npz", p=field, spacing=SPACING[:len(shape)], origin=ORIGIN[:len(shape)])
    return field


def vti_arrays(path):
    head, _, rest = path.read_bytes().partition(b'<AppendedData encoding="raw">\n_')
    image = ElementTree.fromstring(head + b"</VTKFile>").find("ImageData")
    arrays = {}
    for array in image.iter("DataArray"):
        offset = int(array.get("offset"))
        size = int.from_bytes(rest[offset:offset + 8], "little")
        arrays[array.get("Name")] = np.frombuffer(rest, "<f8", size // 8, offset + 8)
    return {key: np.array(image.get(key).split(), float) for key in image.keys()}, arrays


def check_vtk_arrays(arrays, field):
    arrays = {name: values.reshape(field.shape, order="F") for name, values in arrays.items()}
    assert_array_equal(arrays["real"] + 1j * arrays["imaginary"], field)
    assert_allclose(arrays["amplitude"] * np.exp(1j * arrays["phase"]), field)


@pytest.mark.parametrize("shape, ranks",
                         [((11,), 1), ((9, 5), 3), ((5, 7, 6), 1), ((2, 3, 4), 4), ((70, 61, 67), 3)])
def test_every_output(tmp_path, shape, ranks):
    field, axes = field_file(tmp_path, shape), len(shape)
    out = {extension: tmp_path / f"out.{extension}" for extension in EXTENSIONS}
    output_of("write", tmp_path / "in.npz", *out.values(), ranks=ranks)
    assert len(os.listdir(tmp_path)) == len(out) + 1
    coordinates = [ORIGIN[axis] + SPACING[axis] * np.arange(shape[axis]) for axis in range(axes)]

    assert_array_equal(np.load(out["npy"]), field)
    matlab = scipy.io.loadmat(out["mat"], squeeze_me=True)
    with h5py.File(out["h5"]) as hdf5:
        for arrays, facts in ((hdf5, hdf5.attrs), (matlab, matlab)):
            assert_array_equal(arrays["pressure"], field)
            assert (facts["format_version"], facts["frequency"], facts["options"]) == (1, 5e5, "-ppw 6")
            for name, values in zip("xyz", coordinates):
                assert_allclose(arrays[name], values, atol=1e-15)
        assert (hdf5["pressure"].attrs["units"], hdf5["x"].attrs["units"]) == ("Pa", "m")
    for extension in ("nii", "nii.gz"):
        image = nibabel.load(out[extension])
        assert_array_equal(image.dataobj, field)
        for affine in (image.get_sform(), image.get_qform()):
            assert_allclose([np.diag(affine)[:axes], affine[:axes, 3]],
                            [1e3 * SPACING[:axes], 1e3 * ORIGIN[:axes]])
    mesh = meshio.read(out["vtk"])
    check_vtk_arrays(mesh.point_data, field)
    assert_allclose(mesh.points[-1, :axes], [values[-1] for values in coordinates], atol=1e-15)
    geometry, arrays = vti_arrays(out["vti"])
    check_vtk_arrays(arrays, field)
    assert_allclose([geometry["Spacing"][:axes], geometry["Origin"][:axes],
                     geometry["WholeExtent"][1::2][:axes] + 1],
                    [SPACING[:axes], ORIGIN[:axes], shape])
    for extension in ("h5", "mat"):
        again = read(out[extension])
        assert_array_equal(again.values, field)
        assert_allclose([again.spacing, again.origin], [SPACING[:axes], ORIGIN[:axes]])


def test_amplitude_alone(tmp_path):
    field = field_file(tmp_path, (5, 4))
    output_of("amplitude", tmp_path / "in.npz", *(tmp_path / f"out.{extension}" for extension in EXTENSIONS),
              ranks=2)
    with h5py.File(tmp_path / "out.h5") as hdf5:
        for values in (np.load(tmp_path / "out.npy"), hdf5["amplitude"],
                       nibabel.load(tmp_path / "out.nii").dataobj,
                       scipy.io.loadmat(tmp_path / "out.mat")["amplitude"],
                       meshio.read(tmp_path / "out.vtk").point_data["amplitude"].reshape(4, 5).T):
            assert np.isrealobj(values)
            assert_allclose(values, abs(field))


@pytest.mark.parametrize("shape", [(5, 7, 6), (5, 1, 6), (40000, 2, 1)])
def test_nifti_overlays_the_scan(tmp_path, shape):
    turned = np.array([[0, -0.6, 1.6, 90], [0.5, 0, 0, -126], [0, -0.8, -1.2, -72], [0, 0, 0, 1]])
    scan = nibabel.Nifti2Image(model(shape), None)
    scan.set_qform(turned, "scanner")
    scan.set_sform(turned + np.eye(4, k=3), "mni")
    nibabel.save(scan, tmp_path / "scan.nii")
    output_of("write", tmp_path / "scan.nii", tmp_path / "out.nii.gz", ranks=1)
    image = nibabel.load(tmp_path / "out.nii.gz")
    assert_array_equal(image.dataobj, model(shape))
    assert_allclose([image.get_qform(), image.get_sform()], [scan.get_qform(), scan.get_sform()], atol=1e-6)
    assert (image.header["qform_code"], image.header["sform_code"]) == (1, 4)


def test_recordings(tmp_path):
    expected = np.arange(12) / 7 - 1e-20j * np.arange(12)
    output_of("record", tmp_path / "out.npy")
    assert_array_equal(np.load(tmp_path / "out.npy"), expected.reshape(2, 2, 3))
    for name, delimiter in (("out.csv", ","), ("out.tsv", "\t")):
        output_of("record", tmp_path / name)
        rows = list(csv.DictReader((tmp_path / name).read_text().splitlines(), delimiter=delimiter))
        assert_array_equal([complex(float(row["real"]), float(row["imaginary"])) for row in rows], expected)
        assert list(rows[7].values())[:5] == ["500000", 'left, "A"', "1", "-2", "3"]


def test_outputs_that_cannot_be_written(tmp_path):
    (tmp_path / "folder.csv").mkdir()
    assert "Create it first" in refusal("record", tmp_path / "missing" / "out.csv")
    assert "is a folder" in refusal("record", tmp_path / "folder.csv")
    assert "Use .csv" in refusal("record", tmp_path / "out.xlsx")
    field_file(tmp_path, (5, 4))
    run = drive("write", tmp_path / "in.npz", tmp_path / "out.tiff", ranks=2)
    assert run.returncode == 2 and b"Use .h5" in run.stderr
    assert sorted(os.listdir(tmp_path)) == ["folder.csv", "in.npz"]


@pytest.mark.parametrize("trap, status", [("trap '' XFSZ;", 2), ("", -25)], ids=["failed", "killed"])
def test_an_unfinished_write_leaves_the_earlier_result(tmp_path, trap, status):
    (tmp_path / "out.csv").write_text("earlier")
    script = f'{trap} ulimit -c 0; ulimit -f 1; exec "$0" record out.csv'
    assert subprocess.run(["sh", "-c", script, BUILD / "tests" / "formats_driver"],
                          cwd=tmp_path).returncode == status
    assert (tmp_path / "out.csv").read_text() == "earlier"
    assert len(os.listdir(tmp_path)) == (1 if trap else 2)


def test_a_link_keeps_pointing_at_the_result(tmp_path):
    (tmp_path / "link.csv").symlink_to("target.csv")
    output_of("record", tmp_path / "link.csv")
    assert (tmp_path / "target.csv").read_text().startswith("frequency,")
