"""Derivatives against differences of whole solves, and the adjoint against the linearised map."""
from dataclasses import replace

import numpy as np
import pytest

from pseudodiff import Piston, Point, Simulation

CASES = {
    "resampled": ((17, 13), {}),
    "own grid, walls and a sponge": ((17, 13), {"native_grid": True, "boundary_y_low": "free",
                                                "boundary_x_low": "rigid", "boundary_x_high": "sponge"}),
    "power law, periodic": ((17, 13), {"attenuation_power": 1.3, "attenuation_frequency": 7,
                                       "boundary_y": "periodic", "frequency": (15, 20)}),
    "line": ((40,), {}),
    "lossy box": ((7, 6, 8), {"boundary": "rigid", "boundary_y": "periodic", "boundary_z_low": "free",
                              "order": 6, "attenuation_power": 1, "attenuation_frequency": 1})}
STEPS = {"speed": 2, "density": 4, "attenuation": 1e-5, "amplitudes": 1}


class Case:
    def __init__(self, shape, options):
        self.random = random = np.random.default_rng(len(shape))
        self.medium = {"speed": random.uniform(1500, 1900, shape),
                       "density": random.uniform(1000, 2000, shape),
                       "attenuation": random.uniform(1e-4, 2e-4, shape)}
        places = random.uniform(10, 10 * np.array(shape) - 20, (6, len(shape)))
        self.shots = [[Point(places[0], 1 + 1j), Piston(places[1], np.ones(len(shape)), 8, amplitude=1e-6)],
                      [Point(places[2], delay=0.004)]]
        options = {"spacing": 10, "frequency": 20, "receivers": places[3:], "ksp_rtol": 1e-9, **options}
        self.simulation = Simulation(**{**self.medium, **options})
        self.linear = self.simulation.linearise(self.shots, field=True)

    def noise(self, shape):
        return self.random.normal(size=shape) + 1j * self.random.normal(size=shape)

    def direction(self, name):
        if name == "amplitudes":
            return self.noise(3) * [1, 1e-6, 1]
        return STEPS[name] * self.random.uniform(-1, 2, self.simulation.shape)

    def moved(self, name, change):
        if name == "amplitudes":
            changes = iter(change)
            self.simulation.update(**self.medium)
            return self.simulation.solve_many([[replace(source, amplitude=source.amplitude + next(changes))
                                                for source in shot] for shot in self.shots])
        self.simulation.update(**{**self.medium, name: self.medium[name] + change})
        return self.simulation.solve_many(self.shots)

    def error_of_change(self, name):
        direction = self.direction(name)
        difference = (self.moved(name, direction).pressure - self.moved(name, -direction).pressure) / 2
        change = self.linear.change("pressure", **{name: direction})
        return np.linalg.norm(change - difference) / np.linalg.norm(difference)


@pytest.fixture(scope="module", params=CASES.values(), ids=CASES)
def case(request):
    return Case(*request.param)


@pytest.mark.parametrize("name", STEPS)
def test_linearised_map_is_the_central_difference(case, name):
    assert case.error_of_change(name) < 2e-3


def test_adjoint_passes_the_dot_product_test(case):
    linear = case.linear
    at_receivers, at_samples = case.noise(linear.recordings.shape), case.noise(linear.pressure.shape)
    gradient = linear.adjoint(at_receivers, at_samples, by=list(STEPS))
    for name in STEPS:
        change = {name: case.direction(name)}
        forward = np.vdot(at_receivers, linear.change(**change))
        forward += np.vdot(at_samples, linear.change("pressure", **change))
        assert np.vdot(getattr(gradient, name), change[name]).real == pytest.approx(forward.real, rel=1e-6)


@pytest.mark.parametrize("name", ["speed", "density", "attenuation"])
def test_gradient_passes_a_taylor_test(name):
    case = Case((17, 13), {})
    observed = 1.2j * case.linear.recordings
    misfit, gradient = case.simulation.gradient(case.shots, observed, by=name)
    direction, steps = case.direction(name), np.array([4, 2, 1])
    remainders = [np.sum(abs(case.moved(name, step * direction).recordings - observed) ** 2) / 2 - misfit
                  - step * np.sum(getattr(gradient, name) * direction) for step in steps]
    assert np.diff(np.log(np.abs(remainders))) / np.diff(np.log(steps)) == pytest.approx([2, 2], abs=0.15)


@pytest.mark.parametrize("options", [{"attenuation": None, "quality": 5}, {"plane_wave": (1, 0.3)},
                                     {"source_field": np.full((17, 13), 0.01)}, {"density": 1200}], ids=str)
def test_other_media_and_sources_have_their_derivatives(options):
    case = Case((17, 13), options)
    case.medium.update({name: value for name, value in options.items() if name in case.medium})
    inner = np.pad(np.ones((11, 7)), 3) if "plane_wave" in options else 1  # The wave itself is held fixed.
    case.direction = lambda name: inner * Case.direction(case, name)
    assert case.error_of_change("speed") < 2e-3 and case.error_of_change("density") < 2e-3


def test_derivatives_hold_under_air():
    air = np.arange(17)[:, None] / 8 + 0.6 > np.arange(13)
    case = Case((17, 13), {"receivers": [(100, 90), (120, 29)]})
    case.medium["speed"][air], case.medium["density"][air] = 343, 1.2
    case.shots = [[Point((60, 70)), Point((40, 20))], [Point((130, 80))]]
    case.simulation.update(**case.medium)
    case.linear = case.simulation.linearise(case.shots, field=True)
    case.direction = lambda name: (1 if name == "amplitudes" else ~air) * Case.direction(case, name)
    assert case.error_of_change("speed") < 0.01 and case.error_of_change("density") < 0.01
    test_adjoint_passes_the_dot_product_test(case)


def test_scipy_solves_with_the_operator():
    from scipy.sparse.linalg import lsqr
    case = Case((40,), {})
    strengths = case.direction("amplitudes")
    data = case.moved("amplitudes", strengths).pressure - case.linear.pressure
    by_strength = case.linear.operator("amplitudes", "pressure")
    found = lsqr(by_strength, data.ravel().view(float), atol=0, btol=1e-9)[0]
    assert found.view(complex) == pytest.approx(strengths, rel=1e-3)
    operator = case.linear.operator()
    left, right = case.random.normal(size=operator.shape[0]), case.random.normal(size=operator.shape[1])
    assert left @ (operator @ right) == pytest.approx((operator.T @ left) @ right, rel=1e-6)


def test_misshapen_arrays_are_refused():
    linear = Case((40,), {}).linear
    for call in (lambda: linear.change(speed=np.ones(39)), lambda: linear.change(speed=np.full(40, 1j)),
                 lambda: linear.adjoint(np.ones(6)), lambda: linear.adjoint(linear.recordings, by="q"),
                 linear.adjoint):
        with pytest.raises(ValueError):
            call()


def test_pytorch_differentiates_a_solve():
    torch = pytest.importorskip("torch")
    from pseudodiff.torch import solve
    case = Case((8,), {"boundary": "rigid"})

    def recordings(speed, density, amplitudes):
        return solve(case.simulation, case.shots, speed=speed, density=density, amplitudes=1e-3 * amplitudes)

    inputs = [torch.tensor(values, requires_grad=True)
              for values in (case.medium["speed"], case.medium["density"], np.array([1 + 2j, 1e-5, 3j]))]
    assert torch.autograd.gradcheck(recordings, inputs, eps=1e-2, atol=1e-9, rtol=1e-4, nondet_tol=1e-9)
