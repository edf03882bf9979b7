"""Bowls behind flat layers, as in the benchmarks of Aubry et al. (2022)."""
import numpy as np
import pytest
from exact import AUBRY, BRAIN, CORTICAL, SKIN, WATER, bowl_behind_layers, error, sampled

STEP = 0.5e-3
BOWL = "-frequency 500kHz -bowl_apex 0,0 -bowl_focus 64mm,0 -bowl_aperture 64mm -bowl_velocity 0.04"


def assert_matches(field, exact, x):
    peaks = [np.unravel_index(abs(values).argmax(), values.shape)[0] for values in (field, exact)]
    assert abs(field).max() == pytest.approx(abs(exact).max(), rel=0.015)
    assert abs(x[peaks[0]] - x[peaks[1]]) < 0.501e-3
    assert error(field, exact) < 0.02


def width(line):
    fine = np.interp(np.arange(0, len(line) - 1, 0.001), np.arange(len(line)), line)
    low = np.flatnonzero(fine < fine.max() / 2)
    return (low[low > fine.argmax()][0] - low[low < fine.argmax()][-1]) * 0.001 * STEP


@pytest.mark.parametrize("number", [1, 3, 4])
def test_built_in_benchmark_in_2d(helmholtz, number):
    field, report = helmholtz.solve(f"-model aubry{number} -shape 241,141")
    x = np.arange(74, 241) * STEP
    exact = bowl_behind_layers(AUBRY[number], x, np.arange(-70, 71) * STEP, 2)
    assert_matches(field[74:], exact, x)

    amplitude, (speed, density, _) = abs(exact), AUBRY[number][-1][1]
    i, j = np.unravel_index(amplitude.argmax(), exact.shape)
    assert report["peak_pressure"] == pytest.approx(amplitude.max(), rel=0.015)
    assert report["peak_position"] == pytest.approx([x[i], 0], abs=0.501e-3)
    assert report["focal_widths"] == pytest.approx([width(amplitude[:, j]), width(amplitude[i])], rel=0.02)
    assert report["peak_intensity"] == pytest.approx(amplitude.max() ** 2 / (2 * speed * density), rel=0.03)


@pytest.mark.parametrize("layers", [
    AUBRY[4],
    [(0.0205, CORTICAL), (0.0245, BRAIN)],
    [(0.015, SKIN), (0.022, (2500, 1600, 6)), (0.033, WATER)],
])
def test_layers_from_files(helmholtz, layers):
    x, y = (np.arange(220) + 0.5) * STEP, np.arange(-70, 71) * STEP
    speed, density, loss = np.repeat(sampled(layers, x)[:, :, None], len(y), 2)
    helmholtz.save(c=speed, rho=density, alpha=loss)
    field, _ = helmholtz.solve(f"-speed c.npy -density rho.npy -attenuation alpha.npy -spacing 0.5mm "
                               f"-origin 0.25mm,-35mm {BOWL}")
    behind = x > layers[-1][0] + 0.5e-3
    assert_matches(field[behind], bowl_behind_layers(layers, x[behind], y, 2), x[behind])


def test_small_bowl_through_bone_in_3d(helmholtz):
    layers = [(0.012, CORTICAL), (0.015, BRAIN)]
    x, y = (np.arange(62) + 0.5) * STEP, np.arange(-22, 23) * STEP
    helmholtz.save(labels=np.broadcast_to(np.searchsorted([0.012, 0.015], x)[:, None, None], (62, 45, 45)))
    helmholtz.write("tissues.csv", "label,name\n1,cortical\n2,brain\n")
    field, report = helmholtz.solve(
        "-labels labels.npy -materials tissues.csv -spacing 0.5mm -origin 0.25mm,-11mm,-11mm "
        "-frequency 500kHz "
        "-bowl_apex 0,0,0 -bowl_focus 24mm,0,0 -bowl_aperture 21mm -bowl_velocity 0.04 -ksp_rtol 1e-3",
        ranks=2)
    exact = bowl_behind_layers(layers, x[31:], y, radius=0.024, aperture=0.021)
    assert error(field[31:, :, 22], exact) < 0.02
    assert error(field[31:, 22, :], exact) < 0.02
    assert report["focus_region"] == "brain"
    assert 0.9999 <= report["peak_pressure"] / abs(field[30:]).max() < 1.02


def test_spherical_shells_match_a_finer_file(helmholtz):
    helmholtz.write("axis.csv", "x,y\n" + "".join(f"{x},0.001\n" for x in np.arange(40, 60) * 1e-3))
    x, y = np.meshgrid((np.arange(1200) + 0.5) * 5e-5, np.arange(-175, 176) * 2e-4, indexing="ij")
    speed, density, loss = sampled(AUBRY[4], 0.105 - np.hypot(x - 0.105, y).T)
    helmholtz.save(c=speed, rho=density, alpha=loss)
    helmholtz.run("-model aubry6 -shape 121,141 -receivers axis.csv -receiver_output built_in.npy")
    helmholtz.run("-speed c.npy -density rho.npy -attenuation alpha.npy -spacing 0.05mm,0.2mm "
                  "-origin 0.025mm,-35mm "
                  f"{BOWL} -receivers axis.csv -receiver_output file.npy")
    assert error(np.load(helmholtz.folder / "built_in.npy"), np.load(helmholtz.folder / "file.npy")) < 0.02


def test_piston_gives_a_plane_wave_of_rho_c_v(helmholtz):
    field, _ = helmholtz.solve("-model aubry2 -transducer piston -shape 101,40 -boundary_y periodic")
    k = 2 * np.pi / 6 + 1j * np.log(10) / 400
    # With loss, the impedance is rho omega / k.
    assert error(field[8:, 11], 60e3 * k.real / k * np.exp(1j * k * np.arange(8, 101))) < 0.003
