"""Phases that refocus an ultrasound array through a skull, from one solve.

By reciprocity, the wave from a point at the target reaches each element with the phase that the element's own
wave has at the target. Driving each element with the opposite phase makes all of them arrive in step.
"""
import argparse
from pathlib import Path

import numpy as np

import pseudodiff

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--folder", type=Path, default=Path("refocus"), help="for the results")
folder = parser.parse_args().folder
folder.mkdir(parents=True, exist_ok=True)

# A slice of 70 x 64 mm, with the beam along x. A curved plate of bone, 4 to 8 mm thick, covers the brain.
x, y = np.meshgrid(0.5e-3 * np.arange(141), 0.5e-3 * np.arange(-64, 65), indexing="ij")
depth, thickness = 0.07 - np.hypot(x - 0.09, y), 0.006 + 0.002 * np.sin(2 * np.pi * y / 0.04)
simulation = pseudodiff.Simulation(masks={"cortical": depth > 0, "brain": depth > thickness}, spacing="0.5mm",
                                   origin=(0, y.min()), frequency="500kHz")

# Flat elements on an arc about the target, so that equal phases focus there in water.
target, radius, angles = np.array([0.052, 0.0]), 0.05, np.linspace(-0.6, 0.6, 32)
centres = target + radius * np.column_stack([-np.cos(angles), np.sin(angles)])
width = 0.9 * radius * (angles[1] - angles[0])

# The one solve: a point source at the target, and a receiver at each element.
arrivals = simulation.solve(pseudodiff.Point(target), receivers=centres).recordings
np.save(folder / "arrivals.npy", arrivals)

# The check: fire the array without and with the correction.
for name, phases in {"plain": np.zeros(len(centres)), "refocused": -np.angle(arrivals)}.items():
    array = [pseudodiff.Piston(centre, target - centre, width, velocity=0.04, amplitude=np.exp(1j * phase))
             for centre, phase in zip(centres, phases)]
    result = simulation.solve(array, receivers=[target], focus_box=(0.04, 0.07))
    result.save(folder / f"{name}.png")
    peak_x, peak_y = 1e3 * np.array(result.report["peak_position"])
    print(f"{name:9}  {abs(result.recordings[0]) / 1e3:5.1f} kPa at the target, "
          f"peak {result.report['peak_pressure'] / 1e3:5.1f} kPa at ({peak_x:.1f}, {peak_y:.1f}) mm")
