"""The gradient of a waveform misfit by the adjoint solve, and its Taylor test.

The misfit is J(c) = 1/2 sum |p(r) - d(r)|^2 over shots and receivers r. Its derivative by every sample of the
speed c costs one more solve for each shot.
"""
import numpy as np

import pseudodiff

# Two boreholes in a section of 600 x 500 m, with sources in one and receivers in the other.
x, y = np.meshgrid(10.0 * np.arange(61), 10.0 * np.arange(51), indexing="ij")
shots = [pseudodiff.Point((53, depth)) for depth in (105, 250, 395)]
receivers = [(547, depth) for depth in np.linspace(55, 445, 14)]
start = 2000 + y
truth = start + 150 * np.exp(-(np.hypot(x - 320, y - 230) / 60) ** 2)

simulation = pseudodiff.Simulation(speed=truth, spacing=10, frequency=25, receivers=receivers, ksp_rtol=1e-9)
observed = simulation.solve_many(shots).recordings
simulation.update(speed=start)
misfit, gradient = simulation.gradient(shots, observed)

# Halving the step halves the change of J, and quarters what the right gradient leaves of it.
direction = np.random.default_rng(0).uniform(-1, 2, x.shape)
print("step (m/s)  change of J  remainder")
for step in (1, 0.5, 0.25, 0.125):
    simulation.update(speed=start + step * direction)
    change = np.sum(abs(simulation.solve_many(shots).recordings - observed) ** 2) / 2 - misfit
    print(f"{step:10}  {change:11.3e}  {change - step * np.sum(gradient.speed * direction):9.3e}")
