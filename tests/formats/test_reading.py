"""Arrays saved by other libraries come back with their values, axis order and spacing."""
import h5py
import nibabel
import numpy as np
import pytest
import scipy.io
import segyio
from format_tools import FLAT, SAVERS, model, read, refusal, save_rsf, save_segy, save_su, saved
from numpy.testing import assert_allclose, assert_array_equal


@pytest.mark.parametrize("shape", [(9, 14), (5, 7, 6)])
@pytest.mark.parametrize("name", SAVERS)
def test_every_format(tmp_path, name, shape):
    values = model(shape)
    assert_array_equal(read(saved(tmp_path, name, values), shape if name in FLAT else ()).values, values)


@pytest.mark.parametrize("name", ["fortran.npy", "packed.npz", "v7.mat", "big.nii.gz", "ibm.sgy"])
def test_arrays_larger_than_the_buffers(tmp_path, name):
    values = model((41, 53, 47))
    assert_array_equal(read(saved(tmp_path, name, values)).values, values)


@pytest.mark.parametrize("kind", "? i1 u1 >i2 u2 i4 >u4 i8 u8 f2 >f2 >f8 g c8 >c16".split())
@pytest.mark.parametrize("name", ["c.npy", "plain.h5"])
def test_sample_types(tmp_path, name, kind):
    values = model((4, 3)) % 100 / 4 * (1 - 2j if "c" in kind else 1 if "u" in kind else -1)
    values = values.astype(kind)
    assert_array_equal(read(saved(tmp_path, name, values)).values, values)


@pytest.mark.parametrize("name", ["v6.mat", "struct7.mat", "one.nii"])
def test_complex_in_fortran_order(tmp_path, name):
    values = model() + 1j * model()[::-1]
    assert_array_equal(read(saved(tmp_path, name, values)).values, values)


@pytest.mark.parametrize("shape", [(1, 8), (8, 1), (3, 1, 4), (1, 3, 4, 1, 2)])
@pytest.mark.parametrize("name", ["fortran.npy", "v7.mat", "v73.mat", "one.nii"])
def test_axes_of_length_one_are_dropped(tmp_path, name, shape):
    assert_array_equal(read(saved(tmp_path, name, model(shape))).values, model(shape).squeeze())


def test_datasets_by_name(tmp_path):
    path = tmp_path / "a:b.mat"
    scipy.io.savemat(path, {"medium": {"c": model(), "rho": 2 * model()}, "title": "head"})
    assert_array_equal(read(f"{path}:medium.rho").values, 2 * model())
    assert read(f"{path}:/Medium/C").datasets == "medium.c medium.rho"
    assert "medium.c (5 x 7 x 6), medium.rho" in refusal("read", path)
    assert "no numeric array named title" in refusal("read", f"{path}:title")


def test_nifti_scaling_and_units(tmp_path):
    image = nibabel.Nifti1Image(model() / 7, np.diag([0.3, -0.4, 0.5, 1]), dtype="i2")
    for unit, metres in {"mm": 1e-3, "micron": 1e-6, "meter": 1, "unknown": 1e-3}.items():
        image.header.set_xyzt_units(unit)
        nibabel.save(image, tmp_path / "scan.nii")
        array = read(tmp_path / "scan.nii")
        assert_allclose(array.values, nibabel.load(tmp_path / "scan.nii").get_fdata(), rtol=1e-14)
        assert_allclose(array.spacing, np.array([0.3, 0.4, 0.5]) * metres, rtol=1e-14)
        assert ("millimetres" in array.notes) == (unit == "unknown")


def test_hdf5_axes_and_packing(tmp_path):
    with h5py.File(tmp_path / "model.nc", "w") as file:
        file["vp"] = model((4, 3)).astype("i2")
        file["vp"].attrs.update(units="km/s", scale_factor=0.5, add_offset=1.0)
        file["x"], file["z"] = [1, 3, 5, 7], [-1, 0, 1]
        file["x"].attrs["units"], file["z"].attrs["units"] = "kilometers", np.bytes_("m")
    array = read(tmp_path / "model.nc")
    assert_array_equal(array.values, model((4, 3)) / 2 + 1)
    assert (array.spacing, array.origin, array.unit) == ([2000, 1], [1000, -1], "km/s")


def test_axes_without_a_unit_are_not_guessed(tmp_path):
    np.savez(tmp_path / "model.npz", c=model((3, 2)), x=[0, 1, 2], y=[0, 1], xi=[0, 1e-3, 2e-3], yi=[0, 1e-3])
    assert read(tmp_path / "model.npz").spacing == []


def test_rsf_axes_and_moved_or_attached_samples(tmp_path):
    values = model((4, 3))
    save_rsf(tmp_path / "a.rsf", values,
             'd1=9 d1=0.02 d2=0.01 o2=1.5 unit1=km unit2="km" unit="km/s" in=/gone/a.rsf@')
    array = read(tmp_path / "a.rsf")
    assert (array.spacing, array.origin, array.unit) == ([10, 20], [1500, 0], "km/s")
    (tmp_path / "b.rsf").write_bytes(b'n1=3 n2=4 label1="depth n2=5" in="stdin" data_format="xdr_int"\n\f\f\4'
                                     + values.astype(">i4").tobytes())
    assert_array_equal(read(tmp_path / "b.rsf").values, values)


def test_seismic_spacing_and_shape(tmp_path):
    save_segy(tmp_path / "cube.sgy", model(), step=25, interval=12500)
    assert read(tmp_path / "cube.sgy").spacing == [50, 25, 12.5]
    assert_array_equal(read(tmp_path / "cube.sgy", (35, 6)).values, model().reshape(35, 6))
    save_segy(tmp_path / "metres.sgy", model(), step=25, interval=12)
    assert read(tmp_path / "metres.sgy").spacing == []
    # 257 samples look the same in both byte orders.
    save_su(tmp_path / "line.su", model((4, 257)), ">", (0.1, 5, 20, -100))
    array = read(tmp_path / "line.su")
    assert (array.spacing, array.origin) == ([20, 0.1], [-100, 5])
    assert_array_equal(array.values, model((4, 257)))


def test_raw_types_and_wrong_shapes(tmp_path):
    path = tmp_path / "model.bin"
    model((8, 6)).astype(">i2").tofile(path)
    assert_array_equal(read(f"{path}:int16be", (8, 6)).values, model((8, 6)))
    assert ":int16" in refusal("read", path, 8, 6)
    for values in (model((8, 6)), model((8, 6)) / 1000):
        values.astype("f4").tofile(path)
        for shape in ((4, 6), (8, 12), (8, 7)):
            assert "48 samples of float32" in refusal("read", path, *shape)
    assert "Give -shape" in refusal("read", path)
    np.tile(1500 + np.arange(70, dtype="f4"), (90, 1)).tofile(path)
    assert read(path, (90, 70)).notes == ""
    assert "90 x 70" in read(path, (70, 90)).notes


@pytest.mark.parametrize("name, options",
                         [("small.sgy", {}), ("small-lsb.sgy", {"endian": "little"}), ("f3.sgy", {})])
def test_public_segy(shared_data, name, options):
    with segyio.open(str(shared_data / "formats" / name), **options) as file:
        assert_array_equal(read(shared_data / "formats" / name).values, segyio.tools.cube(file))


def test_public_files(shared_data):
    formats = shared_data / "formats"
    assert_allclose(read(formats / "small.su").values, read(formats / "small.sgy").values, rtol=1e-6)
    assert read(shared_data / "crosshole_vp.segy").spacing == [1, 1]
    for name in ("anatomical.nii", "standard.nii.gz"):
        assert_array_equal(read(formats / name).values, nibabel.load(formats / name).get_fdata())
    assert "4 axes" in refusal("read", formats / "example_nifti2.nii.gz")
    for version in ("v6", "v7", "v7.3"):
        assert_array_equal(read(formats / f"array_{version}.mat:a2x2x2").values,
                           scipy.io.loadmat(formats / "array_v6.mat")["a2x2x2"])
    skull = read(shared_data / "skull_bm7.mat:skull_mask")
    with h5py.File(shared_data / "skull_bm7.mat") as file:
        assert_array_equal(skull.values, file["skull_mask"][()].T)
    assert_allclose([skull.spacing, skull.origin], [[5e-4] * 3, [0, -0.035, -0.035]])
