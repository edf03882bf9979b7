"""Exact fields to test against. Units are SI, and a material is (speed, density, dB/cm)."""
import numpy as np
from scipy.special import hankel1, j0

WATER, SKIN, BRAIN = (1500, 1000, 0), (1610, 1090, 0.2), (1560, 1040, 0.3)
CORTICAL, TRABECULAR = (2800, 1850, 4), (2300, 1700, 8)
# Layers behind water, as (start, material).
AUBRY = {1: [(0.0365, WATER)], 3: [(0.030, CORTICAL), (0.0365, WATER)],
         4: [(0.026, SKIN), (0.030, CORTICAL), (0.0315, TRABECULAR), (0.0355, CORTICAL), (0.0365, BRAIN)]}


def error(field, exact):
    return np.linalg.norm(field - exact) / np.linalg.norm(exact)


def wavenumber(material, frequency):
    return 2 * np.pi * frequency / material[0] + 1j * material[2] * 5 * np.log(10)


def distances(shape, spacing, point):
    return np.linalg.norm(np.moveaxis(np.indices(shape), 0, -1) * spacing - np.asarray(point), axis=-1)


def green(k, r, dimensions):
    r = np.maximum(r, 1e-12)
    if dimensions == 1:
        return 0.5j / k * np.exp(1j * k * r)
    return 0.25j * hankel1(0, k * r) if dimensions == 2 else np.exp(1j * k * r) / (4 * np.pi * r)


def transmitted(layers, frequency, lateral):
    """For a wave exp(i kx x) in water: its pressure where the last layer starts, and kx there.

    Sums the echoes of each layer, from the back to the front."""
    materials = [WATER] + [material for _, material in layers]
    normal = [np.sqrt(wavenumber(m, frequency) ** 2 - lateral**2 + 0j) for m in materials]
    starts = [0] + [start for start, _ in layers]
    echo, passed = 0, 1
    for i in reversed(range(len(layers))):
        before, after = normal[i] / materials[i][1], normal[i + 1] / materials[i + 1][1]
        step = (before - after) / (before + after)
        crossing = np.exp(1j * normal[i] * (starts[i + 1] - starts[i]))
        passed = passed * crossing * (1 + step) / (1 + step * echo)
        echo = crossing**2 * (step + echo) / (1 + step * echo)
    return passed, normal[-1]


def midpoints(end, count):
    return (np.arange(count) + 0.5) * end / count, end / count


def bowl_behind_layers(layers, x, r, dimensions=3, radius=0.064, aperture=0.064, frequency=5e5,
                       velocity=0.04):
    """The field [x, r] in the last layer, of a bowl with its apex at 0. In 2D the bowl is an arc."""
    k = wavenumber(WATER, frequency).real
    direction, direction_step = midpoints(np.pi / 2, 3000)
    polar, polar_step = midpoints(np.arcsin(aperture / (2 * radius)), 600)
    lateral, across, depth = k * np.sin(direction), radius * np.sin(polar), radius * (1 - np.cos(polar))
    mode = j0 if dimensions == 3 else np.cos
    # The Weyl integral of a ring, or of a pair of lines, times the strength -2 i omega rho v of the sheet.
    measure = np.outer(lateral, across) / 2 if dimensions == 3 else 1 / np.pi
    rings = measure * mode(np.outer(lateral, across)) * np.exp(-1j * np.outer(k * np.cos(direction), depth))
    strength = 4 * np.pi * frequency * WATER[1] * velocity
    spectrum = strength * rings.sum(1) * radius * polar_step * direction_step
    passed, normal = transmitted(layers, frequency, lateral)
    return (np.exp(1j * np.outer(x - layers[-1][0], normal)) * spectrum * passed) @ mode(np.outer(lateral, r))


def sampled(layers, x):
    """Speed, density and attenuation at depths x."""
    materials = np.array([WATER] + [material for _, material in layers], float)
    return materials[np.searchsorted([start for start, _ in layers], x)].T
