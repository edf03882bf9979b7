"""Numbers that are valid but mean something else, and names and options that other programs would misread."""
import csv

import h5py
import numpy as np
import pytest
import segyio
from format_tools import save_netcdf, save_segy
from numpy.testing import assert_allclose
from scipy.special import hankel1

GRID = "-spacing 10 -frequency 10"
SPEED = np.linspace(1500, 3300, 21) * np.ones((31, 1))


def test_a_ct_with_water_at_1024(helmholtz):
    head = np.repeat([-1000, 35, 1500, 35], [10, 3, 3, 15]) * np.ones((21, 1))
    helmholtz.save(true=head, shifted=head + 1024, bath=np.maximum(head, 0) + 1024)
    run = "-info -spacing 1mm -frequency 200kHz -ct"
    assert "-ct_offset 1024" in helmholtz.refusal(f"{run} bath.npy")
    assert "-ct_offset 1024" in helmholtz.run(f"{run} shifted.npy").stderr
    true, mended = (helmholtz.run(f"{run} {name}") for name in ("true.npy", "shifted.npy -ct_offset 1024"))
    for done in (true, mended):
        assert "1024" not in done.stderr and "1500 to 2700 m/s, 1000 to 1675 kg/m3" in done.stdout


@pytest.mark.parametrize("unit, numbers", [("s2/km2", 1e6 / SPEED**2), ("s2/m2", SPEED**-2),
                                           ("us/ft", 304800 / SPEED / 2), ("cm/s", 100 * SPEED)])
def test_advice_lists_each_unit_with_its_speeds(helmholtz, unit, numbers):
    speeds = "3000 to 6600 m/s" if unit == "us/ft" else "1500 to 3300 m/s"
    helmholtz.save(c=numbers)
    errors = helmholtz.run(f"-info c.npy {GRID}", status=0 if unit == "us/ft" else 2).stderr
    assert f"-speed_unit {unit} gives {speeds}" in errors
    assert speeds in helmholtz.run(f"-info c.npy {GRID} -speed_unit {unit}").stdout


def test_a_file_in_feet(helmholtz):
    save_segy(helmholtz.folder / "c.sgy", SPEED.clip(0, 2400) / 0.3048, 5, step=30, interval=30000)
    with segyio.open(str(helmholtz.folder / "c.sgy"), "r+", ignore_geometry=True) as file:
        file.bin.update(mfeet=2)
    assert "-speed_unit ft/s gives 1500 to 2400 m/s" in helmholtz.run("-info c.sgy -frequency 10").stderr
    assert helmholtz.run("-info c.sgy -frequency 10 -speed_unit ft/s").stderr == ""


def test_missing_samples(helmholtz):
    gaps = SPEED > 3250
    save_netcdf(helmholtz.folder / "c.nc", np.ma.array(SPEED, mask=gaps), fill=2000.0)
    assert "NaN or infinite at 31 samples" in helmholtz.refusal(f"-info c.nc {GRID}")
    assert "1500 to 3210 m/s" in helmholtz.run(f"-info c.nc {GRID} -crop 0,300,0,190").stdout
    helmholtz.save(c=np.where(gaps, 9999, SPEED))
    assert "mark for missing" in helmholtz.refusal(f"-info c.npy {GRID}")


def test_an_empty_mask_among_several(helmholtz):
    helmholtz.save(bone=SPEED > 3000, brain=SPEED < 0)
    errors = helmholtz.run(f"-info -masks cortical=bone.npy,brain=brain.npy {GRID}", ranks=2).stderr
    assert "brain.npy is empty" in errors and "bone.npy" not in errors


def test_zeros_that_mean_vacuum_and_receivers_that_hear_nothing(helmholtz):
    above = SPEED < 1800
    helmholtz.save(c=np.where(above, 340, SPEED), rho=np.where(above, 1.2, 2000), c0=SPEED * ~above,
                   rho0=2000 * ~above)
    run = f"{GRID} -source_point 150,120"
    expected, _ = helmholtz.solve(f"-speed c.npy -density rho.npy {run}")
    field, _ = helmholtz.solve(f"-speed c0.npy -density rho0.npy {run}")
    assert_allclose(field, expected, atol=1e-3 * abs(expected).max())
    assert "-density has zeros too" in helmholtz.refusal(f"-speed c0.npy {run}")
    helmholtz.write("r.csv", "x,y\n100,100\n100,10\n0,100\n")
    errors = helmholtz.run(f"-info c0.npy -density rho0.npy {run} -receivers r.csv -boundary_x free").stderr
    assert "100 m, 10 m, lies in air" in errors and "0 m, 100 m, lies on a free face" in errors


def test_the_medium_of_a_kwave_file(helmholtz):
    with h5py.File(helmholtz.folder / "input.h5", "w") as file:
        scalars = {"Nx": 41, "Ny": 31, "Nz": 1, "dx": 5e-4, "dy": 4e-4, "c0": 1600, "alpha_power": 1.5,
                   "alpha_coeff": 6, "absorbing_flag": 1}
        for name, value in scalars.items():
            file[name] = np.full((1, 1, 1), value, "u8" if name[0] == "N" else "f4")
        file["rho0"] = file["rho0_sgx"] = np.full((1, 31, 41), 1200, "f4")
    run = "-frequency 400kHz -source_point 12mm,4mm"
    field, _ = helmholtz.solve(f"-speed input.h5 {run}")
    y, x = np.indices((31, 41))
    distance = np.hypot(5e-4 * x - 12e-3, 4e-4 * y - 4e-3)
    wavenumber = 2 * np.pi * 400e3 / 1600 + 1j * 6 * 0.4**1.5 * 5 * np.log(10)
    far = distance > 4e-3
    assert_allclose(field[far], 0.25j * hankel1(0, wavenumber * distance[far]), rtol=0.01)
    assert "1600 m/s, 1200 kg/m3, lossy" in helmholtz.run(f"-info input.h5 {run}").stdout


@pytest.mark.parametrize("encoding, ranks", [("utf-8-sig", 1), ("utf-16", 2)])
def test_options_files_as_editors_save_them(helmholtz, encoding, ranks):
    text = "-speed 1700 # rock\r\n\r\n% grid\r\n\u2013shape\u00a051,41\r\n-spacing 10\r\n-frequency 99\r\n"
    (helmholtz.folder / "a.opts").write_bytes(text.encode(encoding))
    printed = helmholtz.run("-info -options_file a.opts -frequency 10", ranks).stdout
    assert "51 x 41 samples" in printed and "1700 m/s" in printed and "at 10 Hz" in printed
    (helmholtz.folder / "a.opts").write_bytes("-speed 1700\n-spacing 1 mm\n".encode(encoding))
    assert "a.opts, line 2" in helmholtz.refusal("-options_file a.opts", ranks)


def test_names_of_shots_are_safe(helmholtz):
    helmholtz.write("s.csv", "x,y,shot\n10,10,=1+1\n20,10,a<b>\n30,10,first\n40,10,FIRST\n50,10,-5\n")
    helmholtz.write("r.csv", "x,y\n50,50\n")
    done = helmholtz.run(f"-speed 1500 -shape 11,11 {GRID} -sources s.csv -receivers r.csv "
                         "-output p.npy,d.csv")
    assert "first and FIRST differ only in letter case" in done.stderr
    assert (helmholtz.folder / "p_shota_b_.npy").exists()
    with open(helmholtz.folder / "d.csv") as file:
        assert [row["shot"] for row in csv.DictReader(file)] == ["'=1+1", "a<b>", "first", "FIRST", "-5"]
