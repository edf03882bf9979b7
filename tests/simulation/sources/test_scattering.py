"""Plane waves and beams through the program, against exact fields."""
import numpy as np
import pytest
from scipy.special import h1vp, hankel1, jv, jvp

K = 2 * np.pi * 500e3 / 1500


def error(field, exact):
    return np.linalg.norm(field - exact) / np.linalg.norm(exact)


def cylinder_series(x, y, radius, speed, density, incident):
    """What a fluid cylinder in water scatters, outside it. `incident` gives the weight of each J_n."""
    n = np.arange(-24, 25)[:, None]
    outer, inner = K * radius, K * radius * 1500 / speed
    slope = 1500 * 1000 / (speed * density) * jvp(n, inner) / jv(n, inner)
    coefficient = (slope * jv(n, outer) - jvp(n, outer)) / (h1vp(n, outer) - slope * hankel1(n, outer))
    modes = hankel1(n, K * np.hypot(x, y)) * np.exp(1j * n * np.arctan2(y, x))
    return np.sum(incident(n) * coefficient * modes, axis=0)


# Density alone scatters a fifth as much as the others, so the pixels of the outline count for more.
@pytest.mark.parametrize("speed, density, tolerance, ranks",
                         [(1800, 1000, 0.005, 1), (1500, 1500, 0.05, 1), (2200, 1800, 0.02, 2)])
def test_a_cylinder_scatters_as_its_series_says(helmholtz, speed, density, tolerance, ranks):
    x, y = np.meshgrid(*2 * [5e-5 * np.arange(-160, 161)], indexing="ij")
    inside = np.hypot(x, y) < 4e-3
    helmholtz.save(c=np.where(inside, speed, 1500.0), rho=np.where(inside, density, 1000.0))
    options = ("-speed c.npy -density rho.npy -spacing 0.05mm -origin -8mm,-8mm -frequency 500kHz -ppw 12 "
               "-plane_wave 4,-3 -incident_amplitude 2")
    chosen = (np.hypot(x, y) > 5.5e-3) & (np.arange(x.size).reshape(x.shape) % 97 == 0)
    exact = 2 * cylinder_series(x[chosen], y[chosen], 4e-3, speed, density,
                                lambda n: (1j / (0.8 - 0.6j)) ** n)
    assert error(helmholtz.solve(f"{options} -scattered", ranks)[0][chosen], exact) < tolerance
    incident = 2 * np.exp(1j * K * (0.8 * x - 0.6 * y))
    assert error(helmholtz.solve(options)[0][chosen], exact + incident[chosen]) < 0.01


@pytest.mark.parametrize("shape, direction", [((80,), "1"), ((80, 12), "1,0")])
def test_a_plane_wave_enters_a_half_space(helmholtz, shape, direction):
    """The second medium runs into the absorbing layers, where the incident wave has no business."""
    x = np.indices(shape)[0] * 0.25e-3 - 9.875e-3
    helmholtz.save(c=np.where(x > 0, 2000, 1500.0), rho=np.where(x > 0, 1800, 1000.0))
    field, _ = helmholtz.solve(f"-speed c.npy -density rho.npy -spacing 0.25mm -frequency 500kHz -ppw 10 "
                               f"-plane_wave {direction}")
    reflection = (2.4 - 1) / (2.4 + 1)
    exact = np.where(x > 0, (1 + reflection) * np.exp(0.75j * K * x),
                     np.exp(1j * K * x) + reflection * np.exp(-1j * K * x)) * np.exp(1j * K * 9.875e-3)
    assert error(field[abs(x) > 2e-3], exact[abs(x) > 2e-3]) < 0.01


@pytest.mark.parametrize("face, sign", [("free", -1), ("rigid", 1)])
def test_a_face_reflects_a_beam(helmholtz, face, sign):
    """The beam is summed from plane waves, whose weights are those of a complex source point."""
    field, _ = helmholtz.solve(f"-speed 1500 -shape 41,81 -spacing 0.5mm -origin -20mm,-20mm "
                               f"-frequency 500kHz -beam_focus -5mm,0 -beam_direction 1,0 -beam_waist 4mm "
                               f"-boundary_x_high {face}")
    x, y = np.meshgrid(0.5e-3 * np.arange(-40, 1), 0.5e-3 * np.arange(-40, 41), indexing="ij")
    angles = np.linspace(-1, 1, 101)
    weights = np.exp((K * 4e-3) ** 2 / 2 * (np.cos(angles) - 1))
    exact = sum(weight * mirror * np.exp(1j * K * ((along + 5e-3) * np.cos(angle) + y * np.sin(angle)))
                for angle, weight in zip(angles, weights / weights.sum())
                for along, mirror in [(x, 1), (-x, sign)])
    assert error(field, exact) < 0.01


def test_air_reflects_a_plane_wave_whole(helmholtz):
    air = np.arange(80) >= 60
    helmholtz.save(c=np.where(air, 340, 1500.0), rho=np.where(air, 1.2, 1000))
    field, _ = helmholtz.solve("-speed c.npy -density rho.npy -spacing 0.25mm -frequency 500kHz "
                               "-native_grid -plane_wave 1")
    x = 0.25e-3 * np.arange(40)
    waves = np.linalg.lstsq(np.exp(1j * K * np.outer(x, [1, -1])), field[:40], rcond=None)[0]
    assert [waves[0], abs(waves[1])] == pytest.approx([1, 1], abs=0.005)
    assert abs(field[air]).max() < 1e-6


def test_a_plane_wave_refracts_between_periodic_sides(helmholtz):
    """In 3D and along the last axis. One period across 9 mm makes the sine of the angle a third."""
    x, _, z = 0.25e-3 * np.indices((36, 4, 60)) - np.reshape([0, 0, 7.375e-3], (3, 1, 1, 1))
    helmholtz.save(c=np.where(z < 0, 2000, 1500.0), rho=np.where(z < 0, 1800, 1000.0))
    field, _ = helmholtz.solve(f"-speed c.npy -density rho.npy -spacing 0.25mm -origin 0,0,-7.375mm -ppw 10 "
                               f"-frequency 500kHz -boundary_x periodic -boundary_y periodic "
                               f"-plane_wave 1,0,{-8**0.5}", 2)
    above, below = K * np.sqrt(1 - 1 / 9), K * np.sqrt(0.75**2 - 1 / 9)
    reflection = (above - below / 1.8) / (above + below / 1.8)
    exact = np.where(z < 0, (1 + reflection) * np.exp(-1j * below * z),
                     np.exp(-1j * above * z) + reflection * np.exp(1j * above * z)) * np.exp(1j * K / 3 * x)
    assert error(field[abs(z) > 2e-3], exact[abs(z) > 2e-3]) < 0.01


def line_sources(points):
    """Each is x, y and a strength."""
    return lambda n: sum(0.25j * strength * hankel1(n, K * np.hypot(x, y)) / np.exp(1j * n * np.arctan2(y, x))
                         for x, y, strength in points)


STRIP = [(-6e-3, 2e-3 * t, -2j * K * 1.5e6 * 2e-3 * w) for t, w in zip(*np.polynomial.legendre.leggauss(20))]


@pytest.mark.parametrize("source, points, speed, density, ranks", [
    ("-source_point -6mm,1mm", [(-6e-3, 1e-3, 1)], 1499, 1000, 1),
    ("-source_field s.npy", [(-6e-3, 1e-3, 1j)], 1485, 1000, 1),
    ("-piston_center -6mm,0 -piston_normal 1,0 -piston_aperture 4mm -piston_velocity 1", STRIP,
     1700, 1200, 2)], ids=["point", "field", "piston"])
def test_any_source_leaves_its_echo_alone(helmholtz, source, points, speed, density, ranks):
    """The direct field is absent right up to the source, however weak the echo is."""
    x, y = np.meshgrid(*2 * [5e-5 * np.arange(-160, 161)], indexing="ij")
    inside = np.hypot(x, y) < 2e-3
    helmholtz.save(c=np.where(inside, speed, 1500.0), rho=np.where(inside, density, 1000.0),
                   s=np.where(np.hypot(x + 6e-3, y - 1e-3) < 1e-6, 1j / 5e-5**2, 0))
    field, _ = helmholtz.solve("-speed c.npy -density rho.npy -spacing 0.05mm -origin -8mm,-8mm "
                               f"-frequency 500kHz -ppw 10 {source} -scattered", ranks)
    chosen = (np.hypot(x, y) > 3.5e-3) & (np.arange(x.size).reshape(x.shape) % 97 == 0)
    exact = cylinder_series(x[chosen], y[chosen], 2e-3, speed, density, line_sources(points))
    assert error(field[chosen], exact) < 0.02


def test_the_echo_of_air_is_the_image_of_the_source(helmholtz):
    x, y = np.meshgrid(0.25e-3 * np.arange(60), 0.25e-3 * np.arange(81), indexing="ij")
    helmholtz.save(c=np.where(x > 12.1e-3, 340, 1500.0), rho=np.where(x > 12.1e-3, 1.2, 1000))
    field, _ = helmholtz.solve("-speed c.npy -density rho.npy -spacing 0.25mm -frequency 500kHz -ppw 24 "
                               "-source_point 6mm,10mm -scattered")
    image = -0.25j * hankel1(0, K * np.hypot(x - 18.25e-3, y - 10e-3))
    assert error(abs(field[:48]), abs(image[:48])) < 0.03
