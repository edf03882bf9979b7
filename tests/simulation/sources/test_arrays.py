"""Transducers and receivers as their tables and scans come, against Rayleigh integrals."""
import csv

import nibabel
import numpy as np
import pytest
from exact import error, green
from scipy.spatial.transform import Rotation
from scipy.special import jv

K, SURFACE_PRESSURE = 2 * np.pi * 300e3 / 1500, 6e4
VOLUME = "-speed 1500 -frequency 300kHz -shape 17,17,17 -spacing 1.25mm -origin 0,-10mm,-10mm"
SLICE = "-speed 1500 -frequency 300kHz -shape 41,61 -spacing 1mm -origin 0,-30mm"
POINTS = np.moveaxis(np.indices((17, 17, 17)), 0, -1) * 1.25e-3 - [0, 0.01, 0.01]
X, Y = np.meshgrid(1e-3 * np.arange(41), 1e-3 * np.arange(-30, 31), indexing="ij")


def rectangle_field(points, centre, width, height):
    """`width` and `height` are the vectors along its sides."""
    nodes, weights = np.polynomial.legendre.leggauss(8)
    area = np.linalg.norm(np.cross(width, height))
    return -2j * K * SURFACE_PRESSURE * area / 4 * sum(
        a * b * green(K, np.linalg.norm(points - centre - u * width / 2 - v * height / 2, axis=-1), 3)
        for u, a in zip(nodes, weights) for v, b in zip(nodes, weights))


def solve_in_oblique_scan(helmholtz, options):
    """The scan is of water, turned and mirrored. Returns its voxels beyond x = 7 mm, and the field there."""
    affine = np.eye(4)
    affine[:3, :3] = Rotation.from_euler("xz", [100, 12], degrees=True).as_matrix() * [1.25, -1.25, 1.25]
    affine[:3, 3] = [12, 0, 0] - affine[:3, :3] @ [6, 7, 7]
    nibabel.save(nibabel.Nifti1Image(np.full((13, 15, 15), 1500.0), affine), helmholtz.folder / "water.nii")
    field, _ = helmholtz.solve(f"-speed water.nii -frame file -frequency 300kHz {options}")
    points = 1e-3 * nibabel.affines.apply_affine(affine, np.moveaxis(np.indices(field.shape), 0, -1))
    return points[points[..., 0] > 7e-3], field[points[..., 0] > 7e-3]


def test_a_rectangle_lies_along_its_side(helmholtz):
    helmholtz.write("two.csv", "x,y,z,kind,width,height,normal_x,normal_y,normal_z,side_x,side_y,side_z,"
                               "velocity\n"
                               "1mm,-4mm,0,rectangle,7mm,2mm,1,0,0,,,,0.04\n"
                               "1mm,5mm,1mm,,6mm,1mm,1,0,0,0,3,4,0.04\n")
    points, field = solve_in_oblique_scan(helmholtz, "-sources two.csv")
    exact = (rectangle_field(points, [1e-3, -4e-3, 0], np.array([0, 7e-3, 0]), np.array([0, 0, 2e-3]))
             + rectangle_field(points, [1e-3, 5e-3, 1e-3], np.array([0, 3.6e-3, 4.8e-3]),
                               np.array([0, -0.8e-3, 0.6e-3])))
    assert error(field, exact) < 0.01


@pytest.mark.parametrize("titles, place", [("Element,X,Y,Z\n", "-array_focus 14mm,2mm,0"),
                                           ("", "-array_origin 14mm,2mm,0")])
def test_a_makers_table_is_sized_aimed_and_placed(helmholtz, titles, place):
    """The elements lie 11 mm from the table's zero and face down its z, with no plane of symmetry."""
    across = np.array([(4, 0.5), (-3, 2), (-1, -4), (0.5, 2.5)])
    table = np.column_stack([across, np.sqrt(121 - (across**2).sum(1))])
    rows = [f"{i + 1},{x},{y},{z}\n" for i, (x, y, z) in enumerate(table)]
    helmholtz.write("maker.csv", titles + "".join(rows))
    field, _ = helmholtz.solve(f"{VOLUME} -sources maker.csv -sources_unit mm -element_width 3mm "
                               "-element_height 1mm -element_focus 0,0,0 -element_velocity 0.04 "
                               f"{place} -array_direction 12,5,0 -array_side 0,0,1")
    x, z = np.array([0, 0, 1]), -np.array([12, 5, 0]) / 13
    y = np.cross(z, x)
    exact = 0
    for offset in table @ [x, y, z]:
        width = np.cross(y, offset) / np.linalg.norm(np.cross(y, offset))
        height = np.cross(offset / 11, width)
        exact += rectangle_field(POINTS[9:], 1e-3 * (offset + [14, 2, 0]), 3e-3 * width, 1e-3 * height)
    assert error(field[9:], exact) < 0.01


def beam(along, across, dimensions):
    """The wave of a complex source point: a beam with its waist at the origin, and 1 Pa there."""
    def wave(x, r):
        distance = np.sqrt((x - 12e-3j) ** 2 + r**2)
        return np.sinc(K * distance / np.pi) if dimensions == 3 else jv(0, K * distance)

    return wave(along, across) / wave(0, 0)


@pytest.mark.parametrize("form", ["complex", "polar", "table"])
def test_a_measured_line_sends_its_beam_on_and_nothing_back(helmholtz, form):
    line = np.arange(-12, 13) * 2e-3
    measured = beam(-0.015, line - 2e-3, 2)
    helmholtz.save(p=measured, amplitude=abs(measured), phase=-np.angle(measured))
    helmholtz.write("scan.csv", "Y,Z,pressure (kPa),phase (deg)\n" + "".join(
        f"{1e3 * y},30,{abs(p) / 1e3},{np.angle(p, deg=True)}\n" for y, p in zip(line[::-1], measured[::-1])))
    files = {"complex": "p.npy -source_plane_spacing 2mm", "table": "scan.csv -sources_unit mm",
             "polar": "amplitude.npy -source_plane_phase phase.npy -source_plane_conjugate "
                      "-source_plane_spacing 2mm"}
    field, _ = helmholtz.solve(f"{SLICE} -source_plane {files[form]} -source_plane_center 10mm,0 "
                               "-source_plane_normal 12,5")
    along, across = (12 * (X - 0.01) + 5 * Y) / 13, (12 * Y - 5 * (X - 0.01)) / 13
    assert error(field[along > 3e-3], beam(along - 0.015, across - 2e-3, 2)[along > 3e-3]) < 0.01
    assert abs(field[along < -4e-3]).max() < 0.01


def test_a_measured_plane_keeps_its_axes(helmholtz):
    def pressure(x, y, z):
        return beam(x - 0.004, np.hypot(y - 1e-3, z + 0.5e-3), 3)

    helmholtz.save(p=pressure(2e-3, *np.meshgrid(np.linspace(-0.01, 0.01, 11), np.linspace(-0.01, 0.01, 21),
                                                 indexing="ij")))
    points, field = solve_in_oblique_scan(
        helmholtz, "-source_plane p.npy -source_plane_spacing 2mm,1mm "
                   "-source_plane_center 2mm,0,0 -source_plane_normal 1,0,0")
    assert error(field, pressure(*points.T)) < 0.015


def test_receivers_keep_their_names_and_shots(helmholtz):
    helmholtz.write("shots.csv", "shot,x,z\nwest,5,-10\neast,5,10\n")
    helmholtz.write("line.csv", "station,shot,x,z\nA1,east,30,5\nB2,,25,-20\nC3,east,35,0\n")
    helmholtz.run(f"{SLICE} -sources shots.csv -sources_unit mm -receivers line.csv -receivers_unit mm "
                  "-receiver_output r.csv,r.npy -groups 2", ranks=2)
    with open(helmholtz.folder / "r.csv") as file:
        rows = list(csv.DictReader(file))
    assert [(row["shot"], row["name"], row["receiver"]) for row in rows] == [
        ("west", "B2", "1"), ("east", "A1", "0"), ("east", "B2", "1"), ("east", "C3", "2")]
    exact = green(K, 1e-3 * np.hypot([20, 25, 20, 30], [10, 5, 30, 10]), 2)
    recorded = [complex(float(row["real"]), float(row["imaginary"])) for row in rows]
    assert recorded == pytest.approx(exact, rel=0.01)
    assert float(rows[0]["z"]) == -0.02
    array = np.load(helmholtz.folder / "r.npy")
    assert array.shape == (1, 2, 3) and array[~np.isnan(array)] == pytest.approx(exact, rel=0.01)


@pytest.mark.parametrize("table, options, cause", [
    ("x,y,z\n0.01,0.01,0.01", "-sources t.csv", "x and z"),
    ("x,y,width,aperture,normal_x,normal_y\n0.01,0,0.002,0.002,1,0", "-sources t.csv", "Give either"),
    ("x,y\n0.01,0\n0.02,0.01", "-sources t.csv -element_aperture 2mm", "-element_focus"),
    ("x,y\n0.01,0\n0.01,0.01", "-sources t.csv -element_width 2mm -array_focus 0,0", "one focus"),
    ("Element,X,Y\n1,10,0\n2,10,5", "-sources t.csv", "-sources_unit"),
    ("x,y,shot\n0.01,0,7", "-source_point 0,0 -receivers t.csv", "no shot is called"),
    ("x,real,imag\n0,1,0\n0.001,1,0\n0.0025,1,0", "-source_plane t.csv -source_plane_center 0,0 "
                                                  "-source_plane_normal 1,0", "even grid"),
    ("1\n2\n1", "-source_plane t.csv -source_plane_spacing 1mm -source_plane_center 0,0 "
                "-source_plane_normal 1,0", "needs its phase")])
def test_what_cannot_be_meant_is_refused(helmholtz, table, options, cause):
    helmholtz.write("t.csv", table + "\n")
    assert cause in helmholtz.refusal(f"{SLICE} {options}")
