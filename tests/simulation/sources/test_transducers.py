"""Transducers, tables and source fields through the program, against exact fields."""
import numpy as np
import pytest
from scipy.special import hankel1

WATER = "-speed 1500 -density 1000 -frequency 500kHz"
K, SURFACE_PRESSURE = 2 * np.pi * 500e3 / 1500, 1500 * 1000 * 0.04
SLICE = f"{WATER} -shape 61,41 -spacing 0.5mm"
X, Y = np.meshgrid(0.5e-3 * np.arange(61), 0.5e-3 * np.arange(41), indexing="ij")


def error(field, exact):
    return np.linalg.norm(field - exact) / np.linalg.norm(exact)


def point_field(x, y):
    return 0.25j * hankel1(0, K * np.hypot(X - x, Y - y))


def strip_field(x, low, high):
    """The Rayleigh integral of a piston in 2D."""
    nodes, weights = np.polynomial.legendre.leggauss(60)
    half = (high - low) / 2
    return -2j * K * SURFACE_PRESSURE * half * sum(w * point_field(x, low + half * (1 + t))
                                                   for t, w in zip(nodes, weights))


@pytest.mark.parametrize("ppw", [5, 6, 9])
def test_a_bowls_pressure_does_not_depend_on_the_grid(helmholtz, ppw):
    radius, rim, z = 0.010, 0.006, 1e-3 * np.arange(5, 15) - 0.2e-3
    field, _ = helmholtz.solve(f"{WATER} -shape 16,15,15 -spacing 1mm -origin 0,-7mm,-7mm -ppw {ppw} "
                               "-bowl_apex 0.2mm,0,0 -bowl_focus 10.2mm,0,0 -bowl_aperture 12mm "
                               "-bowl_velocity 0.04")
    to_rim = np.hypot(z - radius + np.sqrt(radius**2 - rim**2), rim)
    o_neil = SURFACE_PRESSURE * (np.exp(1j * K * z) - np.exp(1j * K * to_rim)) / (1 - z / radius)
    assert error(field[5:15, 7, 7], o_neil) < 0.01


def test_a_second_transducer_adds_to_the_first(helmholtz):
    helmholtz.write("two.csv", "x (mm), y (mm), normal_x, normal_y, aperture (mm), velocity, phase (deg)\n"
                               "2.1, 5, 1, 0, 6, 0.04,\n3.3, 15, 1, 0, 4, 0.08, 90\n")
    field, _ = helmholtz.solve(f"{SLICE} -sources two.csv -piston_center 1mm,10mm -piston_normal 1,0 "
                               "-piston_aperture 3mm -piston_velocity 0.04")
    exact = strip_field(2.1e-3, 2e-3, 8e-3) + 2j * strip_field(3.3e-3, 13e-3, 17e-3)
    assert error(field[14:], (exact + strip_field(1e-3, 8.5e-3, 11.5e-3))[14:]) < 0.01


@pytest.mark.parametrize("face, sign", [("free", -1), ("rigid", 1)])
def test_a_point_beside_a_face_has_its_image(helmholtz, face, sign):
    field, _ = helmholtz.solve(f"{SLICE} -boundary_x_low {face} -source_point 0.3mm,10.1mm")
    assert error(field[8:], (point_field(0.3e-3, 10.1e-3) + sign * point_field(-0.3e-3, 10.1e-3))[8:]) < 0.01


def test_a_piston_in_a_rigid_face_is_baffled(helmholtz):
    field, _ = helmholtz.solve(f"{SLICE} -boundary_x_low rigid -piston_center 0,10mm -piston_normal 1,0 "
                               "-piston_aperture 7mm -piston_velocity 0.04")
    assert error(field[8:], strip_field(0, 6.5e-3, 13.5e-3)[8:]) < 0.01


def test_a_table_without_titles_holds_points(helmholtz):
    helmholtz.write("points.txt", "0.0021 0.0052 1 0\n0.0033 0.0141 2 0.7\n")
    exact = point_field(0.0021, 0.0052) + 2 * np.exp(0.7j) * point_field(0.0033, 0.0141)
    assert error(helmholtz.solve(f"{SLICE} -sources points.txt")[0][14:], exact[14:]) < 0.01


@pytest.mark.parametrize("grid, ranks", [("-native_grid", 1), ("-ppw 5.5", 3), ("-ppw 9", 1)])
def test_a_source_field_is_per_volume(helmholtz, grid, ranks):
    source = np.zeros(X.shape, complex)
    source[3, 25] = 2j / 0.5e-3**2
    helmholtz.save(s=source)
    field, _ = helmholtz.solve(f"{SLICE} -source_field s.npy {grid}", ranks)
    assert error(field[14:], 2j * point_field(1.5e-3, 12.5e-3)[14:]) < 0.01


@pytest.mark.parametrize("table, cause", [
    ("x,y,kind\n0.01,0.01,horn", "horn"),
    ("x,y,aperture\n0.01,0.01,0.002", "a point has no aperture"),
    ("x,y,kind,aperture\n0.01,0.01,bowl,0.002", "no focus"),
    ("x,y,kind,aperture\n0.01,0.01,piston,0.002", "normal"),
    ("x,y,focus_x,aperture\n0.01,0.01,0.02,0.002", "focus_y"),
    ("shot,x,y\na,0.01,0.01\n,0.02,0.01", "line 3"),
    ("x,y,normal_x,normal_y,aperture\n0.01,0.001,1,0,0.01", "outside"),
])
def test_a_faulty_table_is_refused(helmholtz, table, cause):
    helmholtz.write("bad.csv", table + "\n")
    assert cause in helmholtz.refusal(f"{SLICE} -sources bad.csv")
