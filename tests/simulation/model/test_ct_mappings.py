"""Each mapping from Hounsfield units, by what a plate of 7 mm lets through."""
import numpy as np
import pytest
from exact import WATER, transmitted

SCAN = "-ct scan.npy -spacing 0.25mm -origin 0.125mm -plane_wave 1 -ppw 16"
TABLES = {"full.csv": "HU,density (g/cm3),speed,attenuation,power\n0,1,1500,0,\n500,1.4,2000,12,1.2\n"
                      "1500,2,3000,4,1.2\n",
          "bone.csv": "HU,density,speed\n300,1200,1800\n900,1700,2600\n",
          "scanner.csv": "Hounsfield;rho\n-1000;1,2\n0;1000\n2000;2200\n"}


def loss(hounsfield, densest=2000):
    return 4 + 4.7 * np.sqrt(1 - (hounsfield - 300) / (densest - 300))


def plate(helmholtz, options):
    """It has 1000 HU, which is thus the largest value of the scan."""
    x = 0.125 + 0.25 * np.arange(120)
    helmholtz.save(scan=np.where((x > 10) & (x < 17), 1000, 0))
    for name, text in TABLES.items():
        helmholtz.write(name, text)
    return helmholtz.solve(f"{SCAN} {options}")


@pytest.mark.parametrize("mapping, frequency, bone", [
    ("pseudodiff", 250e3, (2300, 1450, loss(1000) / 2)),
    ("bric", 500e3, (3100, 1900, 4 * 0.5**1.43)),
    ("full.csv", 500e3, (2500, 1700, 8 * 0.5**1.2)),
    ("bone.csv", 500e3, (2600, 1700, loss(700 / 900 * 2000))),
    ("scanner.csv", 500e3, (1500 + 1600 * 600 / 900, 1600, loss(600 / 900 * 2000))),
])
def test_a_plate_transmits_as_its_mapping_says(helmholtz, mapping, frequency, bone):
    field, report = plate(helmholtz, f"-ct_mapping {mapping} -frequency {frequency}")
    passed, _ = transmitted([(0.010, bone), (0.017, WATER)], frequency, 0)
    assert abs(field[90:]).mean() == pytest.approx(abs(passed), rel=0.005)
    assert report["ct_mapping"].startswith(mapping)


@pytest.mark.parametrize("mapping, largest, words", [
    ("pseudodiff", 1500, "air under -500 HU, water under 300 HU, and from 300 to 2000 HU 1740 to 3100 m/s, "
                         "1135 to 1900 kg/m3, 4 to 8.7 dB/cm at 500 kHz"),
    ("bric", 1500, "bric: water under 300 HU, and from 300 to 1500 HU 1820 to 3100 m/s, 1180 to 1900 kg/m3, "
                   "1.485 to 3.229 dB/cm at 500 kHz, growing as f^1.43"),
    ("bric", 3000, "from 300 to 2000 HU 1740 to 3100 m/s")])
def test_the_mapping_in_force_is_printed(helmholtz, mapping, largest, words):
    helmholtz.save(scan=np.linspace(-1000, largest, 50))
    done = helmholtz.run(f"-info -ct scan.npy -spacing 1mm -frequency 500kHz -ct_mapping {mapping}")
    assert words in done.stdout


@pytest.mark.parametrize("table, cause", [
    ("hu,density\n1000,1500\n0,1000", "Sort"),
    ("hu,density\n0,1\n1000,1.5", "g/cm3"),
    ("hu,speed\n0,1500\n1000,2000", "no column density"),
    ("hu,density,alpha\n300,1200,\n1000,1500,4", "blank cell"),
    ("hu,density\n1000,1500", "two or more"),
    ("hu,density,alpha,power\n300,1200,5,1\n1000,1500,4,2", "another power")])
def test_a_faulty_calibration_is_refused(helmholtz, table, cause):
    helmholtz.save(scan=np.linspace(0, 1000, 50))
    helmholtz.write("bad.csv", table + "\n")
    assert cause in helmholtz.refusal(f"{SCAN} -frequency 500kHz -ct_mapping bad.csv")
