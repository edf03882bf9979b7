"""What is read off a field, against the same reading of an exact one."""
import numpy as np
import pytest
from exact import CORTICAL, WATER, bowl_behind_layers, transmitted, wavenumber
from scipy.optimize import brentq, minimize_scalar

K, RADIUS, RIM = 2 * np.pi * 500e3 / 1500, 0.012, 0.009
BONE = (2700, 1675, 4 + 4.7 * np.sqrt(500 / 1700))  # 1500 HU
NEPERS = wavenumber(CORTICAL, 500e3).imag
ARC = "-frequency 500kHz -bowl_apex 0,0 -bowl_focus 40mm,0 -bowl_aperture 30mm -bowl_velocity 0.04"
X, Y = np.meshgrid(0.25 + 0.5 * np.arange(-1, 170), 0.5 * np.arange(-60, 61), indexing="ij")
SCAN = f"-ct scan.npy -spacing 0.5mm -origin -0.25mm,-30mm {ARC}"


def bowl(along, across=0.0):
    """The Rayleigh integral's amplitude."""
    polar = (np.arange(200)[:, None] + 0.5) / 200 * np.arcsin(RIM / RADIUS)
    turn = (np.arange(40) + 0.5) / 40 * np.pi
    ring = RADIUS * np.sin(polar)
    r = np.hypot(along - RADIUS * (1 - np.cos(polar)), abs(ring * np.exp(1j * turn) - across))
    return K * 6e4 * RADIUS * np.arcsin(RIM / RADIUS) * abs(np.mean(ring * np.exp(1j * K * r) / r))


def test_a_tilted_focus_between_coarse_samples(helmholtz):
    top = minimize_scalar(lambda x: -bowl(x), bounds=(0.007, 0.013), options={"xatol": 1e-7})
    half = -top.fun / 2
    length = brentq(lambda x: bowl(x) - half, top.x, 0.018) - brentq(lambda x: bowl(x) - half, 0.005, top.x)
    width = 2 * brentq(lambda r: bowl(top.x, r) - half, 0, 0.002)
    way, apex = np.array([6, 2, 3]) / 7, np.array([3.5, 8.15, 8.15]) * 1e-3
    field, report = helmholtz.solve(
        f"-speed 1500 -shape 14,13,13 -spacing 1.5mm -frequency 500kHz -bowl_aperture {2 * RIM} "
        f"-bowl_apex {','.join(map(str, apex))} -bowl_focus {','.join(map(str, apex + RADIUS * way))} "
        "-bowl_velocity 0.04", ranks=2)
    assert abs(field).max() < 0.9 * 2 * half
    assert report["peak_pressure"] == pytest.approx(2 * half, rel=0.005)
    assert report["peak_intensity"] == pytest.approx((2 * half) ** 2 / 3e6, rel=0.01)
    assert report["mechanical_index"] == pytest.approx(2 * half / 1e6 / np.sqrt(0.5), rel=0.005)
    assert report["peak_position"] == pytest.approx(apex + top.x * way, abs=0.15e-3)
    assert report["beam_widths"] == pytest.approx([length, width, width], rel=0.015)
    assert abs(np.dot(report["beam_axes"][0], way)) > 0.9995
    assert max(report["focal_widths"]) < 0.6 * length


@pytest.mark.parametrize("ranks", [1, 3])
def test_the_focus_of_a_scan_is_behind_the_bone(helmholtz, ranks):
    helmholtz.save(scan=np.where((X > 20) & (X < 27), 1500, 0))
    field, report = helmholtz.solve(f"{SCAN} -ppw 9", ranks)
    x = np.arange(27.5, 84, 0.1) * 1e-3
    exact = abs(bowl_behind_layers([(0.020, BONE), (0.027, WATER)], x, np.zeros(1), 2, 0.040, 0.030))[:, 0]
    assert report["peak_pressure"] == pytest.approx(exact.max(), rel=0.02)
    assert report["peak_position"] == pytest.approx([x[exact.argmax()], 0], abs=1e-3)
    assert exact[0] > exact.max() / 2 > exact[-1]
    assert report["beam_widths"][0] == pytest.approx(x[exact > exact.max() / 2][-1] - 0.027, abs=1e-3)
    assert (report["focus_region"], report["peak_material"]) == ("behind_bone", "water behind bone")
    for material, region in [("water", X < 20), ("bone", (X > 20) & (X < 27))]:
        largest_sample = abs(field[region]).max()
        assert report["material_peaks"][material]["pressure"] >= 0.9999 * largest_sample > exact.max()


def test_marrow_is_part_of_the_bone(helmholtz):
    helmholtz.save(scan=np.where((X > 20) & (X < 29) & (abs(X - 24.5) > 1.5), 1500, 0))
    field, report = helmholtz.solve(SCAN)
    assert abs(field[abs(X - 24.5) < 1.5]).max() > 1.1 * report["peak_pressure"]
    assert report["peak_pressure"] == pytest.approx(abs(field[X > 29]).max(), rel=0.02)


@pytest.mark.parametrize("bone", [(X > 20) & (X < 27) & (abs(Y) > 14), (X > 56) & (X < 60)],
                         ids=["window", "beyond"])
def test_a_beam_that_crosses_no_bone_keeps_its_focus(helmholtz, bone):
    helmholtz.save(scan=np.where(bone, 1500, 0))
    field, report = helmholtz.solve(SCAN)
    assert report["peak_material"] == "water"
    assert report["peak_pressure"] >= 0.9999 * abs(field[~bone]).max()


def test_each_material_has_its_peak(helmholtz):
    """The samples are half a wavelength apart, so all miss the crests of the standing wave alike."""
    x = 0.75 + 1.5 * np.arange(20)
    helmholtz.save(bone=x > 15)
    field, report = helmholtz.solve("-masks cortical=bone.npy -spacing 1.5mm -origin 0.75mm "
                                    "-frequency 500kHz -plane_wave 1 -ppw 20")
    passed, _ = transmitted([(0.015, CORTICAL)], 500e3, 0)
    crest, impedance = abs(passed), CORTICAL[0] * CORTICAL[1]
    assert abs(field[x < 15]).max() < 0.5
    peaks = report["material_peaks"]
    assert peaks["water"]["pressure"] == pytest.approx(crest, rel=0.015)
    assert peaks["cortical"]["pressure"] == pytest.approx(crest, rel=0.015)
    assert peaks["cortical"]["intensity"] == pytest.approx(crest**2 / (2 * impedance), rel=0.03)
    assert report["peak_heating"] == pytest.approx(NEPERS * crest**2 / impedance, rel=0.03)


def test_a_flat_array_has_no_focus_behind_it(helmholtz):
    y = np.arange(-7, 8) * 1.5
    rows = [f"0,{at},{-K * np.hypot(at, 12) / 1e3}\n" for at in y]
    helmholtz.write("strip.csv", "x,y,phase\n" + "".join(rows))
    for way in (1, -1):
        _, report = helmholtz.solve("-speed 1500 -shape 41,27 -spacing 1mm -origin -20mm,-13mm "
                                    "-frequency 500kHz -sources strip.csv -sources_unit mm "
                                    f"-element_width 1.4mm -element_normal {way},0")
        assert report["peak_position"] == pytest.approx([way * 0.0115, 0], abs=1e-3)


def test_maps_of_intensity_and_heating(helmholtz):
    """The bone is endless, so it holds a single decaying wave."""
    x = 0.125 + 0.25 * np.arange(80)
    helmholtz.save(bone=x > 5)
    helmholtz.run("-masks cortical=bone.npy -spacing 0.25mm -origin 0.125mm -frequency 500kHz -ppw 16 "
                  "-plane_wave 1 -intensity_output i.npy,i.png -heating_output q.npy -report run.json", 2)
    entering = abs(transmitted([(0.005, CORTICAL)], 500e3, 0)[0]) ** 2 / (2 * CORTICAL[0] * CORTICAL[1])
    exact = entering * np.exp(-2e-3 * NEPERS * (x[24:] - 5))
    intensity, heating = (np.load(helmholtz.folder / name) for name in ("i.npy", "q.npy"))
    assert intensity[24:] == pytest.approx(exact, rel=0.01)
    assert heating[24:] == pytest.approx(2 * NEPERS * exact, rel=0.01)
    assert not heating[:20].any()
    absorbed = entering * (1 - np.exp(-0.03 * NEPERS))
    assert helmholtz.report()["absorbed_power"] == pytest.approx(absorbed, rel=0.01)
