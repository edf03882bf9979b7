"""What the defaults get right unasked: terrain, strong jumps, long paths and grazing waves."""
import numpy as np
import pytest
from exact import distances, error, green, transmitted
from scipy.special import hankel1, jv

K = 2 * np.pi / 200
LAND = "-speed c.npy -density rho.npy -frequency 10"


def text(values):
    return ",".join(map(str, values))


def save_air(helmholtz, air, density=2000):
    helmholtz.save(c=np.where(air, 340, 2000), rho=np.where(air, 1.2, density))


def recorded(helmholtz, options, source, receivers, ranks=1):
    header = ",".join("xyz"[:len(source)])
    helmholtz.write("r.csv", "\n".join([header, *map(text, receivers)]))
    helmholtz.run(f"{options} -source_point {text(source)} -receivers r.csv -receiver_output d.npy", ranks)
    return np.load(helmholtz.folder / "d.npy").ravel()


def less_its_image(places, source, image):
    direct, echo = (green(K, np.linalg.norm(places - at, axis=-1), len(at)) for at in (source, image))
    return direct - echo


@pytest.mark.parametrize("depth, ranks", [(25, 1), (10, 3)])
def test_land_shot_under_a_slope(helmholtz, depth, ranks):
    slope, foot = np.radians(10), np.array([1000, 300])
    along, down = np.array([np.cos(slope), np.sin(slope)]), np.array([-np.sin(slope), np.cos(slope)])
    save_air(helmholtz, (np.moveaxis(np.indices((401, 241)), 0, -1) * 5 - foot) @ down < 0)
    line = foot + np.outer(np.r_[-700:-199:25, 200:701:25], along)
    receivers = np.r_[line + depth * down, line + 500 * down, [foot - 20 * down]]
    source, image = foot + depth * down, foot - depth * down
    found = recorded(helmholtz, f"{LAND} -spacing 5", source, receivers, ranks)
    assert found[-1] == 0
    for values, places in zip(np.split(found[:-1], 2), np.split(receivers[:-1], 2)):
        assert error(values, less_its_image(places, source, image)) < 0.05


def test_field_under_a_slope_in_3d(helmholtz):
    foot, down = np.array([240, 240, 90]), np.array([0.12, -0.16, np.sqrt(0.96)])
    places = np.moveaxis(np.indices((61, 61, 51)), 0, -1) * 8
    depths = (places - foot) @ down
    save_air(helmholtz, depths < 0)
    source, image = foot + 25 * down, foot - 25 * down
    field, _ = helmholtz.solve(f"{LAND} -spacing 8 -source_point {text(source)}", ranks=2)
    far = (depths > 0) & (np.linalg.norm(places - source, axis=-1) > 120)
    assert error(field[far], less_its_image(places, source, image)[far]) < 0.05


def test_rough_terrain_keeps_reciprocity(helmholtz):
    x, y = np.indices((121, 81)) * 10.0
    save_air(helmholtz, y < 200 + 60 * np.sin(x / 130) + 20 * np.cos(x / 41), density=1800 + y / 2)
    a, b = (10, 240), (820, 230)
    options = f"{LAND} -spacing 10 -boundary_x_low rigid -ksp_rtol 1e-10"
    there, back = recorded(helmholtz, options, a, [b], ranks=2), recorded(helmholtz, options, b, [a])
    assert abs(there) > 1e-4
    assert (1800 + a[1] / 2) * there == pytest.approx((1800 + b[1] / 2) * back, rel=1e-6)


def test_round_cavity_scatters_as_its_series_says(helmholtz):
    x, y = np.indices((241, 241)) * 5.0 - 600
    r, angle = np.hypot(x, y), np.arctan2(y, x)
    save_air(helmholtz, r < 170)
    field, _ = helmholtz.solve(f"{LAND} -spacing 5 -origin -600,-600 -plane_wave 1,0 -scattered")
    field, r, angle = (values[::4, ::4][r[::4, ::4] > 175] for values in (field, r, angle))
    exact = sum(-(2 if n else 1) * 1j**n * jv(n, K * 170) / hankel1(n, K * 170) * hankel1(n, K * r)
                * np.cos(n * angle) for n in range(16))
    assert error(field, exact) < 0.04


def test_thin_air_blocks_most_of_the_wave_and_is_warned_of(helmholtz):
    x, y = np.indices((161, 161)) * 5.0
    save_air(helmholtz, abs(y - 0.2 * x - 320) < 8)
    run = helmholtz.run(f"{LAND} -spacing 5 -source_point 400,150 -output field.npy")
    field = abs(np.load(helmholtz.folder / "field.npy"))
    assert "thinner than the solver's step" in run.stderr
    assert field[y - 0.2 * x > 420].max() < 0.2 * abs(green(K, 300, 2))


@pytest.mark.parametrize("slab", [(4500, 2500, 0), (5900, 7800, 0), (2160, 11340, 0)], ids=str)
def test_resolution_follows_the_contrast(helmholtz, slab):
    for start in (100, 103):
        inside = (np.arange(300) >= start) & (np.arange(300) < start + 30)
        helmholtz.save(c=np.where(inside, slab[0], 1500), rho=np.where(inside, slab[1], 1000))
        field, _ = helmholtz.solve("-speed c.npy -density rho.npy -spacing 0.1mm -frequency 500kHz "
                                   "-plane_wave 1 -pc_type lu")
        front, k = (start - 0.5) * 1e-4, 2 * np.pi / 3e-3
        passed, _ = transmitted([(front, slab), (front + 3e-3, (1500, 1000, 0))], 5e5, 0)
        behind = np.arange(200, 300) * 1e-4 - front - 3e-3
        assert error(field[200:], passed * np.exp(1j * k * behind)) < 0.02


def test_too_coarse_a_grid_for_the_contrast_is_warned_of(helmholtz):
    inside = distances((101, 101), 1, (50, 50)) < 10
    helmholtz.save(c=np.where(inside, 5900, 1500), rho=np.where(inside, 7800, 1000))
    steel = "-speed c.npy -density rho.npy -spacing 2mm -frequency 500kHz -source_point 0,0 -ksp_max_it 1"
    assert "Leave out -ppw" in helmholtz.run(f"{steel} -ppw 7 -info").stderr
    assert "The finer grid would take" in helmholtz.run(f"{steel} -memory_limit 200MB", status=3).stderr


def test_long_path_along_a_layer(helmholtz):
    shape, source = (501, 174), (30, 40)
    field, _ = helmholtz.solve("-speed 1500 -frequency 15 -shape 501,174 -spacing 10 -source_point 30,40")
    r = distances(shape, 10, source)
    assert error(field[r > 100], green(2 * K, r, 2)[r > 100]) < 0.01


def test_waves_keep_their_phase_over_a_thousand_wavelengths(helmholtz):
    x = np.arange(2001) * 50.0
    speed = 1500 + 300 * np.sin(np.pi * x / x[-1]) ** 2
    helmholtz.save(c=speed)
    field, _ = helmholtz.solve("-speed c.npy -spacing 50 -frequency 15 -source_point 0 -pc_type lu")
    k = 30 * np.pi / speed
    phase = 50 * (np.cumsum(k) - (k + k[0]) / 2)
    assert error(field[5:], (0.5j / np.sqrt(k * k[0]) * np.exp(1j * phase))[5:]) < 0.015
