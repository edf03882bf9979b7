"""Positions in a file's own coordinates, sheared scans, other orders of axes, extension and cropping."""
import h5py
import nibabel
import numpy as np
import pytest
import scipy.io
import segyio
from format_tools import save_netcdf, save_segy
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from scan_tools import oblique_affine, save_dicom_series, save_nrrd, words
from scipy.special import hankel1

BOWL = "-frequency 500kHz -bowl_aperture 14mm -bowl_velocity 0.04"


def error(field, exact):
    return np.linalg.norm(field - exact) / np.linalg.norm(exact)


def save_scan(helmholtz, name, values, affine):
    nibabel.save(nibabel.Nifti1Image(values, affine), helmholtz.folder / name)


def places(affine, shape):
    """Of all voxels, in metres."""
    return 1e-3 * nibabel.affines.apply_affine(affine, np.moveaxis(np.indices(np.r_[shape, 1][:3]), 0, -1))


@pytest.mark.parametrize("tilt, ranks", [(0, 1), (20, 2)])
def test_a_point_in_scanner_coordinates(helmholtz, tilt, ranks):
    affine = oblique_affine((1, 1.25, 1.5), tilt)
    if tilt:
        affine[:3, 0] += 0.2 * affine[:3, 1] + 0.1 * affine[:3, 2]
    at = places(affine, (17, 15, 13))
    save_scan(helmholtz, "water.nii", np.full(at.shape[:3], 1500.0), affine)
    source, receiver = at[6, 8, 5], at[13, 3, 9] + 2e-4
    helmholtz.write("r.csv", f"x,y,z\n{words(receiver, ',')}\n")
    helmholtz.run(f"-speed water.nii -frame file -frequency 150kHz -source_point {words(source, ',')} "
                  "-receivers r.csv -receiver_output d.csv -output p.nii,p.h5,p.png -report run.json", ranks)

    def exact(distance):
        return np.exp(2j * np.pi * 100 * distance) / (4 * np.pi * distance)

    image = nibabel.load(helmholtz.folder / "p.nii")
    distance = np.linalg.norm(places(image.affine, image.shape) - source, axis=-1)
    assert error(np.asarray(image.dataobj)[distance > 7e-3], exact(distance[distance > 7e-3])) < 0.01
    recorded = np.genfromtxt(helmholtz.folder / "d.csv", delimiter=",", names=True)
    assert_allclose([recorded[name] for name in "xyz"], receiver, rtol=1e-11)
    pressure = recorded["real"] + 1j * recorded["imaginary"]
    assert error(pressure, exact(np.linalg.norm(receiver - source))) < 0.01
    assert_allclose(helmholtz.report()["peak_position"], source, atol=1e-3 if tilt else 1e-8)
    with h5py.File(helmholtz.folder / "p.h5") as file:
        assert_allclose(file["pressure"].attrs["affine"], 1e-3 * affine[:3], atol=1e-8)


def test_one_scan_in_three_formats_gives_one_field(helmholtz):
    affine = oblique_affine((1, 1.25, 1.5), tilt=15)
    scan = np.zeros((14, 12, 10), "i2")
    scan[8:11, 2:, :7] = np.random.default_rng(5).integers(400, 1800, (3, 10, 7))
    save_scan(helmholtz, "scan.nii.gz", scan, affine)
    save_nrrd(helmholtz.folder / "scan.nrrd", scan, affine, "gzip")
    save_dicom_series(helmholtz.folder / "series", scan, affine)
    ras = places(affine, scan.shape)[3, 5, 4]
    fields = [helmholtz.solve(f"-ct {name} -frame file -frequency 100kHz -ppw 4 -layer_points 6 "
                              f"-source_point {words(ras * signs, ',')}")[0]
              for name, signs in (("scan.nii.gz", 1), ("scan.nrrd", [-1, -1, 1]), ("series/", [-1, -1, 1]))]
    assert fields[0].shape == scan.shape
    assert max(error(field, fields[0]) for field in fields[1:]) < 1e-4


def test_a_slab_in_a_sheared_scan_has_its_true_thickness(helmholtz):
    # Rows slide along the slab, so that its faces are the same in both scans.
    speed = np.full((121, 61), 1500.0)
    speed[:, 24:36] = 2000
    upright, sheared = np.diag([0.25, 0.25, 1, 1]), np.diag([0.25, 0.25, 1, 1])
    sheared[0, 1], sheared[0, 3] = 0.25 * np.tan(np.radians(25)), -3.5
    helmholtz.write("r.csv", "x,y\n" + "".join(f"{x}mm,13mm\n" for x in range(10, 21)))
    recorded = []
    for affine in (upright, sheared):
        save_scan(helmholtz, "scan.nii", speed, affine)
        helmholtz.run("-speed scan.nii -frame file -frequency 500kHz -source_point 15mm,2mm -receivers r.csv "
                      "-receiver_output d.npy")
        recorded.append(np.load(helmholtz.folder / "d.npy"))
    assert error(recorded[1], recorded[0]) < 0.02


def test_without_the_frame_a_sheared_scan_counts_along_its_axes(helmholtz):
    affine = np.array([[0.5, 0.2, 0, 30], [0, 0.5, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
    image = nibabel.Nifti1Image(np.full((41, 41), 1500.0), affine)
    image.header.set_zooms((0.5, 0.5))
    nibabel.save(image, helmholtz.folder / "scan.nii")
    run = "-speed scan.nii -frequency 500kHz -source_point 10mm,10mm -output p.npy"
    done = helmholtz.run(run)
    assert "sheared" in done.stderr and "pixdim" not in done.stderr
    assert "30 mm, 0 m (RAS)" in done.stdout and "-frame file" in done.stdout
    at = places(affine, (41, 41))[:, :, 0]
    distance = np.linalg.norm(at - at[20, 20], axis=-1)
    far = distance > 3e-3
    exact = 0.25j * hankel1(0, 2 * np.pi / 3e-3 * distance[far])
    assert error(np.load(helmholtz.folder / "p.npy")[far], exact) < 0.01
    assert "slanted" in helmholtz.refusal(run + " -boundary_y_low free")
    helmholtz.write("array.csv", "x,y\n0,0\n0,1mm\n")
    assert "distort" in helmholtz.refusal(run + " -sources array.csv -array_origin 5mm,5mm")


def test_an_sform_that_disagrees_with_pixdim(helmholtz):
    image = nibabel.Nifti1Image(np.full((9, 9, 9), 1500.0), np.diag([0.5, 0.5, 0.5, 1]))
    image.header.set_zooms((1, 1, 1))
    nibabel.save(image, helmholtz.folder / "scan.nii")
    done = helmholtz.run("-info scan.nii -frequency 100kHz")
    assert "1 mm apart" in done.stdout and "0.5 mm by its sform" in done.stderr
    done = helmholtz.run("-info scan.nii -frequency 100kHz -frame file")
    assert "0.5 mm apart" in done.stdout and done.stderr == ""


def test_sections_that_are_saved_otherwise(helmholtz):
    x, z = 5000 + 25.0 * np.arange(41), 10.0 * np.arange(31) - 200
    speed = 2000 + np.add.outer(x - 5000, 4 * z) / 2
    helmholtz.save(upright=speed, depth_first=speed.T)
    run = "-frequency 10 -source_point 5300,-150 -boundary_y_low free -focus_box 5500,6000 -ksp_rtol 1e-8"
    grid = "-spacing 25,10 -origin 5000,-200"

    def solve(options):
        field, report = helmholtz.solve(f"{options} {run}")
        return field, report["peak_position"]

    expected, peak = solve(f"-speed upright.npy {grid}")
    save_netcdf(helmholtz.folder / "rising.nc", speed.T[::-1], axes={"z": (z[::-1], "m"), "x": (x, "m")})
    save_segy(helmholtz.folder / "line.sgy", speed, 5, interval=10000)
    with segyio.open(str(helmholtz.folder / "line.sgy"), "r+", ignore_geometry=True) as file:
        for header, easting in zip(file.header, x):
            header.update({segyio.su.cdpx: int(100 * easting), segyio.su.delrt: -200})
    for options, stored in ((f"-speed depth_first.npy -axis_order yx {grid}", expected.T),
                            ("-speed rising.nc -frame file", expected.T[::-1]),
                            ("-speed line.sgy -frame file", expected)):
        field, position = solve(options)
        assert error(field, stored) < 2e-3, options
        assert_allclose(position, peak, atol=0.5)
    assert "first sample at 5000 m, -200 m" in helmholtz.run("-info line.sgy -frequency 10").stdout
    assert "y = -210 m, and the model spans -200 m to 100 m" in helmholtz.refusal(
        "-speed rising.nc -frame file -frequency 10 -source_point 5300,-210")
    assert "says where it lies" in helmholtz.refusal(f"-speed upright.npy -frame file {grid} {run}")

    # Both have one name, and so one title.
    (helmholtz.folder / "raw").mkdir()
    speed.astype("f4").tofile(helmholtz.folder / "raw" / "model")
    (helmholtz.folder / "rising.nc").rename(helmholtz.folder / "model")
    pictures = []
    for options in (f"-speed raw/model -shape 41,31 {grid}", "-speed model -frame file"):
        helmholtz.run(f"{options} {run} -output p.png,p.mat")
        pictures.append(np.asarray(Image.open(helmholtz.folder / "p.png"), float))
    assert abs(pictures[0] - pictures[1]).mean() < 0.5
    saved = scipy.io.loadmat(helmholtz.folder / "p.mat")
    assert_allclose(saved["x"][0], x)
    assert_allclose(saved["y"][0], z[::-1], atol=1e-9)
    assert_allclose(saved["affine"], [[0, 25, 5000], [-10, 0, 100]])


def test_a_model_on_its_side_gets_a_warning(helmholtz):
    scipy.io.savemat(helmholtz.folder / "a.mat", {"vp": np.full((8, 9), 1500), "x": range(9), "z": range(8)})
    helmholtz.save(deep=np.full((9, 30), 1500))
    for name in ("a.mat:vp", "deep.npy"):
        assert "-axis_order yx" in helmholtz.run(f"-info {name} -spacing 10").stderr
    assert helmholtz.run("-info deep.npy -spacing 10 -axis_order xy").stderr == ""
    assert "Name each once" in helmholtz.refusal("-info deep.npy -spacing 10 -axis_order zyx")


def test_files_whose_axes_run_opposite_ways_get_a_warning(helmholtz):
    for name, depths in (("c.nc", [0, 5, 10]), ("rho.nc", [10, 5, 0])):
        axes = {"x": ([0, 5], "m"), "z": (depths, "m")}
        save_netcdf(helmholtz.folder / name, np.full((2, 3), 1500.0), axes=axes)
    assert "different affines" in helmholtz.run("-info c.nc -density rho.nc").stderr


def skull():
    x, y = np.mgrid[0:30:61j, -10:10:41j]
    depth = 25 - np.hypot(x - 37, y)
    return np.where((depth > 0) & (depth < 3), 1500, 0).astype("i2")


def test_a_transducer_beyond_a_scan_lies_in_water(helmholtz):
    helmholtz.save(padded=skull(), tight=skull()[20:], speed=1500 + skull()[20:])
    run = f"-spacing 0.5mm {BOWL} -bowl_apex 0,0 -bowl_focus 22mm,0"
    expected, _ = helmholtz.solve(f"-ct padded.npy -origin 0,-10mm {run}")
    run += " -origin 10mm,-10mm"
    field, report = helmholtz.solve(f"-ct tight.npy {run}", ranks=2)
    assert error(field, expected[20:]) < 1e-3 and report["shape"] == [41, 41]
    assert "-extend" in helmholtz.refusal(f"-speed speed.npy {run}")
    assert "10 mm at low x" in helmholtz.run(f"-info speed.npy {run} -extend").stdout
    assert "outside" in helmholtz.refusal(f"-ct tight.npy {run} -bowl_focus -22mm,0")
    assert "outside" in helmholtz.refusal("-ct tight.npy " + run.replace("apex 0,0", "apex -2,0"))
    helmholtz.save(tight=skull()[20:] - 1000 * (skull()[20:] == 0))
    assert "-ct_air water" in helmholtz.run(f"-info -ct tight.npy {run}").stderr


def test_a_transducer_beyond_a_slanted_face_lies_in_water(helmholtz):
    # The first row is bone, which must not continue outwards to the bowl.
    affine = np.array([[0.5, 0.2, 0, 0], [0, 0.5, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
    scan = np.zeros((81, 51), "i2")
    scan[:, 22:27] = 1000
    image = nibabel.Nifti1Image(scan, affine)
    nibabel.save(image, helmholtz.folder / "padded.nii")
    nibabel.save(image.slicer[:, 22:], helmholtz.folder / "tight.nii")
    run = f"-frame file {BOWL} -bowl_apex 24mm,4mm -bowl_focus 24mm,20mm"
    expected, _ = helmholtz.solve(f"-ct padded.nii {run}")
    assert error(helmholtz.solve(f"-ct tight.nii {run}")[0], expected[:, 22:]) < 0.02


def test_a_cropped_scan_keeps_its_place(helmholtz):
    affine = np.array([[-0.5, 0, 0, 40], [0, 0.5, 0, -10], [0, 0, 1, 7], [0, 0, 0, 1]])
    image = nibabel.Nifti1Image(skull(), affine)
    save_scan(helmholtz, "whole.nii", skull(), affine)
    nibabel.save(image.slicer[4:51, 3:39], helmholtz.folder / "part.nii")
    run = f"-frame file {BOWL} -bowl_apex 37mm,0 -bowl_focus 20mm,0"
    expected, _ = helmholtz.solve(f"-ct part.nii {run}")
    done = helmholtz.run(f"-ct whole.nii -crop 15mm,38.2mm,-8.5mm,9mm {run} "
                         "-output p.nii -phase_output a.nii")
    assert "ITK" in done.stderr and "a.nii" not in done.stderr
    for name, values in (("p.nii", expected), ("a.nii", np.angle(expected))):
        result = nibabel.load(helmholtz.folder / name)
        assert_allclose(result.dataobj, values, rtol=1e-6, atol=1e-6)
        assert_array_equal(result.affine, image.slicer[4:51, 3:39].affine)
    assert "no sample along y" in helmholtz.refusal(f"-ct whole.nii -crop 0,1,11mm,12mm {run}")
