"""Bad input ends the run before the solve, with one message that names the cause."""
import os
import resource

import nibabel
import numpy as np
import pytest

RUN = "-spacing 10 -frequency 15 -source_point 100,100"
GOOD = "-speed c.npy " + RUN


@pytest.fixture(autouse=True)
def models(helmholtz):
    speed = np.full((60, 40), 1500.0)

    def spoilt(value):
        values = speed.copy()
        values[47, 3] = values[50, 9] = value
        return values

    helmholtz.save(c=speed, zero=spoilt(0), negative=spoilt(-3), nan=spoilt(np.nan), slow=spoilt(50),
                   km=speed / 1000, slowness=1 / speed, turned=speed.T,
                   sea=np.where(np.indices(speed.shape)[1] < 5, 1.2, 1000))
    speed.astype("f4").tofile(helmholtz.folder / "c.bin")
    helmholtz.write("cut.npy", "")
    (helmholtz.folder / "cut.npy").write_bytes((helmholtz.folder / "c.npy").read_bytes()[:-100])
    helmholtz.write("options.txt", "# -source_point 1,1\n-source_point 2,2\n")
    helmholtz.write("twice.txt", "-source_point 1,1\n-native_grid\n-source_point 2,2\n")
    helmholtz.write("near.csv", "x,y\n100,90\n")
    helmholtz.write("far.csv", "x,y\n100,9000\n")
    helmholtz.write("materials.csv", "label,name\n1,skin\n")


@pytest.mark.parametrize("options, words", [
    (f"-speed missing.npy {RUN}", ["missing.npy"]),
    (f"-speed nan.npy {RUN}", ["NaN", "2 samples", "index 47, 3"]),
    (f"{GOOD} -ksp_type gmress", ["gmress"]),
    (f"{GOOD} -options_file twice.txt", ["-source_point is given twice in twice.txt"]),
])
def test_every_rank_ends_with_one_message(helmholtz, options, words):
    message = helmholtz.refusal(options, ranks=3)
    assert all(word in message for word in words), message


@pytest.mark.parametrize("options, words", [
    (f"-speed c.bin -shape 60,41 {RUN}", ["c.bin"]),
    (f"-speed c.npy -shape 40,60 {RUN}", ["60 x 40", "40 x 60"]),
    (f"-speed cut.npy {RUN}", ["cut.npy"]),
    (f"-speed zero.npy {RUN}", ["zero at 2 samples", "470 m, 30 m"]),
    (f"-speed negative.npy {RUN}", ["negative at 2 samples"]),
    (f"-speed nan -shape 60,40 {RUN}", ["finite"]),
    (f"{GOOD} -density zero.npy", ["density is zero"]),
    (f"{GOOD} -quality negative.npy", ["Q must be positive"]),
    (f"{GOOD} -density turned.npy", ["60 x 40", "its transpose"]),
    (f"-speed km.npy {RUN}", ["-speed_unit km/s"]),
    (f"-speed slowness.npy {RUN}", ["slowness"]),
    (f"-speed slow.npy {RUN}", ["Only 2 of 2400", "index 47, 3", "-min_speed"]),
    (f"-labels c.npy -materials materials.csv {RUN}", ["label 1500"]),
    (f"-masks bone=c.npy {RUN}", ["'bone'", "cortical"]),
    ("-speed c.npy -spacing 0.5 -frequency 500kHz -source_point 1,1", ["-spacing 0.5mm"]),
    ("-speed c.npy -spacing 0.5mm -frequency 500 -source_point 0,0", ["500kHz"]),
    ("-speed c.npy -spacing 10 -frequency 70 -source_point 0,0 -native_grid",
     ["2.14 points", "-native_grid"]),
    ("-speed c.npy -spacing 10 -frequency 15 -source_point 100,396",
     ["outside", "y = 396 m", "0 m to 390 m"]),
    ("-speed c.npy -spacing 10 -frequency 15 -source_point 100", ["2 axes"]),
    ("-speed c.npy -spacing 10 -frequency 15 -source_point 100, 100", ["without spaces"]),
    ("-speed c.npy -spacing 10 -frequency 15 -source_point 9,0 -boundary free", ["free face"]),
    ("-speed c.npy -frequency 15 -source_point 1,1", ["-spacing"]),
    ("-speed c.npy -spacing 10kHz -frequency 15 -source_point 1,1", ["10kHz"]),
    (f"{GOOD} -origin 500100,6200100", ["500100 m to 500690 m"]),
    ("-speed c.npy -density sea.npy -spacing 10 -frequency 15 -source_point 300,45.01",
     ["on its surface", "Move it"]),
    ("-speed c.npy -spacing 10 -frequency 15 -origin 5e5,0 -plane_wave 1,0 -quality 100", ["-origin"]),
    ("-speed c.npy -spacing 10 -frequency 15 -origin 5e5,0 -plane_wave -1,0 -quality 100", ["-origin"]),
    (f"{GOOD} -receivers far.csv", ["receiver", "outside"]),
    (f"{GOOD} -boundary_x_low periodic", ["both"]),
    (f"{GOOD} -boundary_z_low free", ["last axis is y"]),
    (f"{GOOD} -densty 1000", ["Did you mean -density?"]),
    (f"{GOOD} -ksp_rtoll 1e-3", ["Did you mean -ksp_rtol?"]),
    (f"{GOOD} -pc_pseudodiff_node 3", ["Did you mean -pc_pseudodiff_nodes?"]),
    (f"{GOOD} -ksp_rtol 1e6", ["1e+06", "field of zeros"]),
    (f"{GOOD} -ksp_atol 1", ["field of zeros"]),
    (f"{GOOD} -Source_point 50,50", ["-source_point is given twice"]),
    (f"{GOOD} -receivers far.csv -receivers near.csv", ["-receivers is given twice"]),
    (f"{GOOD} -options_file options.txt -receivers near.csv -output options.txt", ["is an input"]),
    (f"{GOOD} -options_file absent.txt", ["absent.txt"]),
    (f"{GOOD} -output nowhere/field.npy", ["nowhere"]),
    (f"{GOOD} -output ./c.npy", ["is an input"]),
    (f"-speed 1500 -shape 90000,90000,90000 {RUN},100", ["needs at least", "would fit"]),
])
def test_refusal_names_the_cause(helmholtz, options, words):
    message = helmholtz.refusal(options + " -report run.json")
    assert all(word in message for word in words), message
    assert not (helmholtz.folder / "run.json").exists()


@pytest.mark.skipif("ASAN_OPTIONS" in os.environ, reason="the address sanitizer cannot start under a cap")
def test_job_beyond_a_memory_cap_says_what_would_fit(helmholtz):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

    message = helmholtz.refusal("-model aubry4", preexec_fn=cap)
    frequency = message.split("-frequency ")[1].split()[0]
    lines = helmholtz.run(f"-model aubry4 -frequency {frequency} -info", preexec_fn=cap).stdout.split()
    needed, available = float(lines[-6]), float(lines[-3])
    assert 0.7 * available < needed <= available


def test_cures_work(helmholtz):
    expected, _ = helmholtz.solve(GOOD)
    for cured in ("-speed slow.npy -min_speed 1500", "-speed km.npy -speed_unit km/s"):
        assert np.allclose(helmholtz.solve(f"{cured} {RUN}")[0], expected, atol=1e-6)


def test_coarse_native_grid_gets_a_warning(helmholtz):
    assert "order 2 needs 12.8" in helmholtz.run(f"{GOOD} -native_grid -order 2").stderr


def test_mirrored_scan_gets_a_warning(helmholtz):
    for name, sign in (("skull", 1), ("alike", 1), ("mirrored", -1)):
        image = nibabel.Nifti1Image(np.ones((4, 4, 4), "u1"), np.diag([sign, 1.0, 1, 1]))
        nibabel.save(image, helmholtz.folder / f"{name}.nii")
    warnings = helmholtz.run("-info -masks cortical=skull.nii,skin=alike.nii,brain=mirrored.nii").stderr
    assert "skull.nii and mirrored.nii have different affines" in warnings and "alike" not in warnings


@pytest.mark.parametrize("option, faint, right", [("-masks cortical=", 0.4, 1), ("-ct ", 1, 1500)])
def test_a_scan_with_nothing_in_it_gets_a_warning(helmholtz, option, faint, right):
    helmholtz.save(faint=faint * np.eye(20), right=right * np.eye(20))
    assert "gives a uniform medium" in helmholtz.run(f"{option}faint.npy {RUN} -info").stderr
    assert "uniform" not in helmholtz.run(f"{option}right.npy {RUN} -info").stderr


@pytest.mark.parametrize("kind, enough", [("pml", 5), ("sponge", 20)])
def test_thin_layers_get_a_warning(helmholtz, kind, enough):
    run = f"{GOOD} -info -native_grid -boundary {kind} -layer_points "
    assert f"Give -layer_points {enough} or more" in helmholtz.run(run + "1").stderr
    assert "too thin" not in helmholtz.run(f"{run}{enough}").stderr


def test_idle_options_get_a_warning(helmholtz):
    warnings = helmholtz.run(f"{GOOD} -density_unit g/cm3 -attenuation_power 1 -trust_units -groups 1").stderr
    assert sorted(line.split()[2] for line in warnings.splitlines() if "no effect" in line) == [
        "-attenuation_power", "-density_unit"]


def test_coarse_source_field_gets_a_warning(helmholtz):
    run = "-speed c.npy -source_field c.npy -frequency 15 -info -spacing "
    assert "has 2.5 samples" in helmholtz.run(run + "40").stderr
    assert "-source_field" not in helmholtz.run(run + "25").stderr
