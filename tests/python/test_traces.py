"""Gathers in a uniform medium against the exact ones, from Python and from the program."""
import numpy as np
import pytest
import segyio

from pseudodiff import Piston, Point, Simulation

SPEED, PEAK = 1500, 10
RECEIVERS = np.array([(250, 100), (400, 130), (590, 280)])


def ricker(times):
    squared = (np.pi * (PEAK * times - 1.2)) ** 2
    return (1 - 2 * squared) * np.exp(-squared)


def exact_in_a_plane(times, distance):
    """The wavelet, convolved with 1 / (2 pi sqrt(t^2 - r^2 / c^2)) by the substitution t = r cosh(u) / c."""
    u = (np.arange(2000) + 0.5) * 0.002
    return ricker(times[:, None] - distance / SPEED * np.cosh(u)).sum(axis=1) * 0.002 / (2 * np.pi)


def errors(traces, exact):
    return np.linalg.norm(traces - exact, axis=-1) / np.linalg.norm(exact, axis=-1)


def test_gather_is_within_one_percent_and_the_program_writes_the_same(helmholtz):
    gather = Simulation(speed=SPEED, shape=(61, 31), spacing=10, receivers=RECEIVERS).traces(
        Point((50, 100)), duration=0.7, ricker=PEAK)
    exact = [exact_in_a_plane(gather.times, distance) for distance in np.hypot(*(RECEIVERS - (50, 100)).T)]
    assert errors(gather.pressure[0], exact).max() < 0.01
    assert errors(gather.wavelet, ricker(gather.times)) < 0.01

    np.savetxt(helmholtz.folder / "r.txt", RECEIVERS)
    helmholtz.run("-speed 1500 -shape 61,31 -spacing 10 -source_point 50,100 -receivers r.txt "
                  "-duration 700ms -ricker 10 -trace_output g.sgy,g.npy -groups 2", ranks=2)
    assert errors(np.load(helmholtz.folder / "g.npy"), gather.pressure).max() < 1e-6
    with segyio.open(helmholtz.folder / "g.sgy", ignore_geometry=True) as file:
        assert errors(file.trace.raw[:], gather.pressure[0]).max() < 1e-6
        assert file.samples == pytest.approx(1e3 * gather.times)
        header, field = file.header[2], segyio.TraceField
        places = [header[key] / -header[field.SourceGroupScalar]
                  for key in (field.SourceX, field.SourceDepth, field.GroupX, field.ReceiverGroupElevation)]
        assert places == [50, 100, 590, -280] and header[field.offset] == 540


def test_sampled_wavelet_delay_and_transducer_and_no_wrap_around():
    """A piston on a line sends out rho c v(t). Between walls its echoes never end, and would wrap."""
    times = 0.002 * np.arange(150)
    simulation = Simulation(speed=SPEED, shape=61, spacing=10, receivers=[420], boundary="rigid")
    gather = simulation.traces(Piston(100, 1, 1, velocity=2, delay=0.05), duration=1, wavelet=ricker(times),
                               time_step=0.002)
    paths = [abs(420 - side * 100 - 1200 * image) for side in (1, -1) for image in range(-2, 3)]
    exact = 2 * 1000 * SPEED * sum(ricker(gather.times - 0.05 - path / SPEED) for path in paths)
    assert errors(gather.pressure[0, 0], exact) < 0.02


def test_band_limits_the_frequencies_and_shapes_the_wavelet():
    gather = Simulation(speed=SPEED, shape=61, spacing=10, receivers=[400]).traces(
        Piston(100, 1, 1), duration=1.5, ricker=PEAK, band=(0, 20), time_step=0.004)
    assert 18 < gather.frequencies.max() < 20
    assert errors(gather.pressure[0, 0, 50:], 1000 * SPEED * gather.wavelet[:-50]) < 0.02


@pytest.mark.parametrize("options, message", [
    ({}, "one wavelet"), ({"ricker": 1}, "shorter than the wavelet"), ({"wavelet": [0, 1, 0]}, "-time_step"),
    ({"ricker": 10, "time_step": 0.1}, "too long"), ({"ricker": 10, "band": (80, 90)}, "holds nothing"),
    ({"ricker": "1MHz"}, "frequencies"), ({"ricker": 10, "receivers": None}, "-receivers"),
    ({"ricker": 10, "plane_wave": 1}, "no start in time")])
def test_faulty_requests_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        Simulation(speed=SPEED, shape=61, spacing=10, receivers=[400]).traces(Point(9), duration=1, **options)
