"""Ways to give a medium, and faults that users of other solvers have reported."""
import numpy as np
import pytest
from exact import CORTICAL, WATER, bowl_behind_layers, distances, error, green, transmitted, wavenumber

X = np.arange(200) * 0.3e-3
LINE = "-spacing 0.3mm -frequency 500kHz -source_point 3mm"
K = wavenumber(WATER, 5e5)


def behind(layers, frequency=5e5):
    """The field of LINE's source at X[130:]."""
    passed, k = transmitted(layers, frequency, 0)
    first = wavenumber(WATER, frequency)
    return 0.5j / first * np.exp(-3e-3j * first) * passed * np.exp(1j * k * (X[130:] - layers[-1][0]))


def test_density_jump_transmits_in_full(helmholtz):
    helmholtz.save(rho=np.where(X < 0.0299, 1000, 2000))
    field, _ = helmholtz.solve(f"-speed 1500 -density rho.npy {LINE}")
    assert error(field[130:], 4 / 3 * green(K, X[130:] - 3e-3, 1)) < 0.02


def test_lossless_tank_converges_to_the_full_field(helmholtz):
    field, report = helmholtz.solve("-speed 1500 -shape 121,81 -spacing 0.5mm -frequency 500kHz "
                                    "-source_point 20mm,20mm")
    r = distances((121, 81), 0.5e-3, (0.02, 0.02))
    assert report["iterations"] < 60
    assert error(field[r > 3e-3], green(K, r, 2)[r > 3e-3]) < 0.01


@pytest.mark.parametrize("ppw", [5, 9.3])
def test_bowl_pressure_is_the_same_on_any_grid(helmholtz, ppw):
    _, report = helmholtz.solve(f"-model aubry1 -shape 161,141 -ppw {ppw}")
    exact = bowl_behind_layers([(0.03, WATER)], np.arange(100, 140) * 0.5e-3, [0], 2)
    assert report["peak_pressure"] == pytest.approx(abs(exact).max(), rel=0.005)


@pytest.mark.parametrize("loss, decibels", [
    ("-attenuation 2", 6),
    ("-attenuation 20Np/m", 20 * np.log10(np.exp(20 * 0.03))),
    ("-attenuation 4 -attenuation_power 2", 3),
    ("-attenuation 1 -attenuation_power 1 -attenuation_frequency 250kHz", 6),
    ("-quality 50", 20 * np.log10(np.exp(np.pi * 10 / 50))),
])
def test_attenuation_over_three_centimetres(helmholtz, loss, decibels):
    field, _ = helmholtz.solve(f"-speed 1500 -shape 200 {LINE} {loss}")
    assert 20 * np.log10(abs(field[60] / field[160])) == pytest.approx(decibels, abs=0.02)


def test_absorbed_power_is_what_the_piston_gives(helmholtz):
    _, report = helmholtz.solve("-speed 1500 -attenuation 1 -shape 1200,4 -spacing 1mm -frequency 100kHz "
                                "-boundary_y periodic "
                                "-piston_center 600mm,1.5mm -piston_normal 1,0 -piston_aperture 4mm "
                                "-piston_velocity 0.1")
    assert report["absorbed_power"] == pytest.approx(2 * 0.5 * 1.5e6 * 0.1**2 * 4e-3, rel=0.01)


def test_output_keeps_the_axes_of_the_model(helmholtz):
    rng = np.random.default_rng(1)
    speed, density = rng.uniform(1500, 2000, (14, 11, 9)), rng.uniform(1000, 2000, (14, 11, 9))
    helmholtz.save(c=speed, rho=density, ct=speed.transpose(2, 0, 1), rhot=density.transpose(2, 0, 1))
    common = "-frequency 15 -ppw 5 -layer_points 5 -ksp_rtol 1e-5"
    field, _ = helmholtz.solve("-speed c.npy -density rho.npy -spacing 20,25,30 -source_point 60,200,30 "
                               f"{common}")
    turned, _ = helmholtz.solve("-speed ct.npy -density rhot.npy -spacing 30,20,25 -source_point 30,60,200 "
                                f"{common}")
    assert np.unravel_index(abs(field).argmax(), field.shape) == (3, 8, 1)
    assert error(turned, field.transpose(2, 0, 1)) < 1e-3


def test_air_is_a_mirror_and_does_not_set_the_grid(helmholtz):
    shape, source = (121, 101), (0.0121, 0.0152)
    air = np.indices(shape)[1] >= 80
    helmholtz.save(c=np.where(air, 343, 1500), rho=np.where(air, 1.2, 1000))
    field, report = helmholtz.solve("-speed c.npy -density rho.npy -spacing 0.25mm -frequency 250kHz "
                                    "-source_point 12.1mm,15.2mm")
    r = distances(shape, 0.25e-3, source)
    exact = green(K / 2, r, 2) - green(K / 2,
                                       distances(shape, 0.25e-3, (source[0], 2 * 19.875e-3 - source[1])), 2)
    assert report["grid_spacing"] == pytest.approx([1e-3, 1e-3])
    assert not field[air].any()
    assert error(field[~air & (r > 6e-3)], exact[~air & (r > 6e-3)]) < 0.03


def test_air_pocket_gives_a_finite_field(helmholtz):
    helmholtz.save(air=distances((81, 81), 1, (50, 40)) < 9)
    field, _ = helmholtz.solve("-masks air=air.npy -spacing 0.5mm -frequency 500kHz -source_point 5mm,20mm",
                               ranks=2)
    assert np.isfinite(field).all()
    assert abs(field[62, 40]) < 0.2 * abs(green(K, 0.026, 2))


def test_second_transducer_adds_to_the_first(helmholtz):
    tank = "-speed 1500 -shape 61,61 -spacing 0.5mm -frequency 500kHz -ksp_rtol 1e-8"
    bowl = "-bowl_apex 1mm,15mm -bowl_focus 20mm,15mm -bowl_aperture 20mm -bowl_velocity 0.04"
    piston = "-piston_center 15mm,1mm -piston_normal 0,1 -piston_aperture 10mm -piston_velocity 0.1"
    both, first, second = (helmholtz.solve(f"{tank} {sources}")[0]
                           for sources in (f"{bowl} {piston}", bowl, piston))
    assert error(both, first + second) < 1e-6
    assert "twice" in helmholtz.refusal(f"{tank} {bowl} {bowl}")


@pytest.mark.parametrize("medium, material", [
    ("-masks Cortical=mask.npy", CORTICAL),
    ("-masks resin=mask.npy -materials table.csv", (2400, 1200, 3)),
    ("-labels labels.npy -materials table.csv", (2400, 1200, 3)),
    ("-ct scan.npy", (2420, 1517.5, 4 + 4.7 * np.sqrt(0.5))),
    ("-speed slowness.npy -speed_unit s/km -density grams.npy -density_unit g/cm3", (2500, 1800, 0)),
])
def test_slab_of_a_named_material(helmholtz, medium, material):
    slab = (X > 0.0209) & (X < 0.0269)
    helmholtz.save(mask=slab, labels=7 * slab, scan=np.where(slab, 1150, 40),
                   slowness=np.where(slab, 0.4, 1 / 1.5),
                   grams=np.where(slab, 1.8, 1))
    helmholtz.write("table.csv", "Label;Name;Speed (km/s);Density;Attenuation\r\n7;Resin;2,4;1200;3\r\n")
    field, _ = helmholtz.solve(f"{medium} {LINE} -ppw 8")
    assert error(field[130:], behind([(0.02085, material), (0.02685, WATER)])) < 0.01


def test_built_in_tissue_loses_in_proportion_to_frequency(helmholtz):
    helmholtz.save(mask=(X > 0.0209) & (X < 0.0269))
    field, _ = helmholtz.solve("-masks cortical=mask.npy -spacing 0.3mm -frequency 1MHz -source_point 3mm "
                               "-ppw 10")
    assert error(field[130:], behind([(0.02085, (2800, 1850, 8)), (0.02685, WATER)], 1e6)) < 0.01


def test_milli_is_not_mega(helmholtz):
    for unit, pascals in (("mPa", 1e-3), ("MPa", 1e6)):
        field, report = helmholtz.solve("-speed 1500 -shape 50 -spacing 100 -frequency 500mHz -plane_wave 1 "
                                        f"-incident_amplitude 5{unit}")
        assert report["frequency"] == 0.5 and abs(field) == pytest.approx(5 * pascals, rel=0.01)


def test_row_sets_the_power_of_a_built_in_attenuation(helmholtz):
    helmholtz.save(labels=np.ones(200))
    helmholtz.write("materials.csv", "label,name,power\n1,cortical,2\n")
    field, _ = helmholtz.solve("-labels labels.npy -materials materials.csv -spacing 0.3mm -frequency 250kHz "
                               "-source_point 3mm")
    # A quarter of 4 dB/cm, over 3 cm.
    assert 20 * np.log10(abs(field[50] / field[150])) == pytest.approx(3, rel=0.01)


@pytest.mark.parametrize("medium", ["-speed c.npy -quality 40", "-labels c.npy -materials materials.csv"])
def test_quality_follows_a_raised_speed(helmholtz, medium):
    helmholtz.save(c=np.full(200, 300))
    helmholtz.write("materials.csv", "label,speed,q\n300,300,40\n")
    field, _ = helmholtz.solve(f"{medium} -min_speed 1500 {LINE}")
    assert np.log(abs(field[50] / field[150])) == pytest.approx(K.real / 80 * 0.03, rel=0.01)
