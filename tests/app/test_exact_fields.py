"""Point sources, stencils and faces against exact fields."""
import numpy as np
import pytest
from exact import distances, error, green

K = 2 * np.pi / 100
UNIFORM = "-speed 1500 -frequency 15"


def text(values):
    return ",".join(map(str, values))


@pytest.mark.parametrize("shape, spacing, source", [
    ((200,), (7,), (403.3,)),
    ((201, 121), (12, 17), (803.3, 1111.1)),
    ((31, 25, 21), (20, 20, 20), (203.3, 251.7, 5)),
])
def test_point_source_is_within_one_percent(helmholtz, shape, spacing, source):
    field, _ = helmholtz.solve(f"{UNIFORM} -shape {text(shape)} -spacing {text(spacing)} -source_point "
                               f"{text(source)}")
    r = distances(shape, spacing, source)
    assert field.shape == shape
    assert error(field[r > 100], green(K, r, len(shape))[r > 100]) < 0.01


@pytest.mark.parametrize("order", [2, 4, 6, 8])
@pytest.mark.parametrize("kind, mode", [("free", np.sin), ("rigid", np.cos)])
def test_stencil_converges_at_its_order_up_to_the_walls(helmholtz, order, kind, mode):
    errors = []
    for steps in (16, 32):
        x, y = np.indices((steps + 1, steps + 1)) / steps
        exact = mode(3 * np.pi * x) * mode(2 * np.pi * y)
        helmholtz.save(s=(13 * np.pi**2 - (2.4 * np.pi) ** 2) * exact)
        field, _ = helmholtz.solve(f"-speed 1000 -frequency 1200 -shape {text(x.shape)} -spacing "
                                   f"{1 / steps} -native_grid "
                                   f"-order {order} -boundary {kind} -source_field s.npy -pc_type lu "
                                   "-ksp_rtol 1e-12")
        errors.append(error(field, exact))
    assert np.log2(errors[0] / errors[1]) == pytest.approx(order, abs=0.15)


@pytest.mark.parametrize("faces, mirrors", [
    ("-boundary_y_low free", [(1, 0, -1)]),
    ("-boundary_x_high rigid", [(0, 660, 1)]),
    ("-boundary_x_high free -boundary_y_low rigid", [(0, 660, -1), (1, 0, 1)]),
])
def test_wall_mirrors_a_source_beside_it(helmholtz, faces, mirrors):
    shape, source = (61, 47), (651.2, 6.1)
    field, _ = helmholtz.solve(f"{UNIFORM} -shape {text(shape)} -spacing 11 -source_point {text(source)} "
                               f"{faces} "
                               "-layer_points 20")
    images = [(np.array(source), 1)]
    for axis, wall, sign in mirrors:
        images += [(np.where(np.arange(2) == axis, 2 * wall - at, at), sign * weight) for at,
                   weight in images]
    exact = sum(weight * green(K, distances(shape, 11, at), 2) for at, weight in images)
    far = distances(shape, 11, source) > 100
    assert error(field[far], exact[far]) < 0.01


@pytest.mark.parametrize("kind, period, signs", [("periodic", 671, (1, 0)), ("free", 1320, (1, -1))])
def test_closed_axis_repeats_the_source(helmholtz, kind, period, signs):
    field, _ = helmholtz.solve(f"{UNIFORM} -quality 10 -shape 61 -spacing 11 -source_point 20 -boundary "
                               f"{kind}")
    x = np.arange(61) * 11
    exact = sum(sign * green(K * (1 + 0.05j), abs(x - at - n * period), 1)
                for n in range(-9, 10) for sign, at in zip(signs, (20, -20)))
    assert error(field[12:52], exact[12:52]) < 0.005


@pytest.mark.parametrize("kind, thickest, bound", [("pml", 10, 1e-3), ("sponge", 45, 1e-2)])
def test_layer_reflects_little(helmholtz, kind, thickest, bound):
    field, report = helmholtz.solve("-speed 1500 -frequency 25 -shape 134 -spacing 10 -source_point 0 "
                                    f"-boundary {kind} "
                                    "-ksp_rtol 1e-9")
    x = np.arange(30, 134) * 10
    (forward, back), *_ = np.linalg.lstsq(np.exp(2j * np.pi / 60 * np.outer(x, [1, -1])), field[30:],
                                          rcond=None)
    assert report["layer_points"][0][1] <= thickest
    assert abs(back / forward) < bound


def test_plane_wave_meets_a_half_space(helmholtz):
    x = np.arange(200) * 5.0
    helmholtz.save(c=np.where(x < 500, 1500, 2000), rho=np.where(x < 500, 1000, 1500))
    field, _ = helmholtz.solve("-speed c.npy -density rho.npy -spacing 5 -frequency 15 -plane_wave 1 "
                               "-scattered")
    assert error(field[:80], np.exp(1j * K * (2 * 497.5 - x[:80])) / 3) < 0.02


@pytest.mark.parametrize("spacing, source", [(400, (-199, 1390)), (33, (-16, 115))])
def test_source_in_the_outer_half_of_a_cell_stays_out_of_the_layer(helmholtz, spacing, source):
    field, _ = helmholtz.solve(f"{UNIFORM} -shape 4,4 -spacing {spacing} -source_point {text(source)}")
    r = distances((4, 4), spacing, source)
    assert error(field[r > 100], green(K, r, 2)[r > 100]) < 0.01
