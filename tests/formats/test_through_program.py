"""The same model in every format gives the same field, and every output holds that field."""
import resource

import h5py
import meshio
import nibabel
import numpy as np
import pytest
import scipy.io
from format_tools import model, saved
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

RUN = {2: "-frequency 20 -source_point 40,70",
       3: "-frequency 30 -source_point 20,30,10 -native_grid -boundary periodic -quality 1"}


def options(name, shape):
    return f"-speed {name} -shape {','.join(map(str, shape))} -spacing 10 {RUN[len(shape)]}"


@pytest.mark.parametrize("shape, ranks, names", [
    # A square model, so that only the values can give a transposition away.
    ((14, 14), 1, ["fortran.npy", "packed.npz", "plain.h5", "v6.mat", "v73.mat", "one.nii", "model.rsf",
                   "ibm.sgy", "big.su", "single.bin", "grid.csv"]),
    ((7, 6, 8), 2, ["v7.mat", "big.nii.gz", "little.segy"]),
], ids=["plane", "cube"])
def test_every_input_gives_the_same_field(helmholtz, shape, ranks, names):
    values = model(shape)
    helmholtz.save(speed=values)
    expected, _ = helmholtz.solve(options("speed.npy", shape))
    assert np.unravel_index(abs(expected).argmax(), shape) == ((4, 7) if len(shape) == 2 else (2, 3, 1))
    for name in names:
        saved(helmholtz.folder, name, values)
        field, _ = helmholtz.solve(options(name, shape), ranks)
        difference = np.linalg.norm(field - expected) / np.linalg.norm(expected)
        assert difference < (1e-12 if ranks == 1 else 1e-3), name


@pytest.mark.parametrize("shape, ranks", [((14, 12), 1), ((7, 6, 8), 2)])
def test_every_output_holds_the_field(helmholtz, shape, ranks):
    affine = np.array([[0, -1e4, 0, 90], [1e4, 0, 0, -126], [0, 0, -1e4, -72], [0, 0, 0, 1]])
    nibabel.save(nibabel.Nifti1Image(model(shape), affine), helmholtz.folder / "scan.nii.gz")
    saved(helmholtz.folder, "v7.mat", model(shape))
    out = {kind: helmholtz.folder / f"p.{kind}" for kind in ("npy", "h5", "mat", "nii.gz", "vtk", "png")}
    names = ",".join(path.name for path in out.values())
    helmholtz.run(f"-speed scan.nii.gz -density v7.mat {RUN[len(shape)]} -output {names}", ranks)
    field = np.load(out["npy"])
    assert field.shape == shape and abs(field).min() > 0
    with h5py.File(out["h5"]) as file:
        assert_array_equal(file["pressure"], field)
        assert_allclose(file["y"], 10 * np.arange(shape[1]))
        assert "-density v7.mat" in file.attrs["options"]
    assert_array_equal(scipy.io.loadmat(out["mat"])["pressure"], field)
    image = nibabel.load(out["nii.gz"])
    assert_array_equal(image.dataobj, field)
    assert_array_equal(image.affine, affine)
    assert_array_equal(meshio.read(out["vtk"]).point_data["real"].reshape(shape, order="F"), field.real)
    Image.open(out["png"]).verify()


def test_an_output_that_cannot_fit_is_refused_before_the_solve(helmholtz):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 26, 1 << 26))

    job = "-speed 1500 -spacing 1 -frequency 10 -source_point 5,5,5"
    assert "limit of 2 GiB" in helmholtz.refusal(f"{job} -shape 520,520,520 -output p.mat")
    assert "ulimit -f" in helmholtz.refusal(f"{job} -shape 170,170,170 -output p.h5", preexec_fn=limit_files)
    assert not list(helmholtz.folder.iterdir())
