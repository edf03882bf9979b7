"""Well-posed problems for helmholtz, one for each seed. Lengths are in wavelengths of water."""
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

WATER = 1500.0  # m/s, and so the frequency in Hz
KINDS = "duct", "room", "layers", "lens", "shell", "air"
FILLINGS = ["uniform", "layers", "lens", "rough"]
# Speed and density of bone, plastic, aluminium, steel, lead, gold and foam.
SOLIDS = (2800, 1850), (2350, 1180), (6320, 2700), (5900, 7800), (2160, 11340), (3240, 19300), (900, 100)
LAYERS, WALLS = ["pml", "pml", "pml", "sponge"], ["free", "rigid"]
LAYER_POINTS = {"pml": 16, "sponge": 50}
# By dimension, with the layers. A problem is shortened until it fits.
MOST_POINTS = {1: 2e4, 2: 8e4, 3: 2e5}


@dataclass
class Problem:
    seed: int
    kind: str
    extent: np.ndarray
    speed: np.ndarray
    density: np.ndarray
    options: str

    def __str__(self):
        sides = " x ".join(f"{side:.3g}" for side in self.extent)
        return f"{self.seed}: {self.kind} of {sides} {self.options}"

    def saved_in(self, folder):
        """The options of a run in that folder."""
        np.save(folder / "speed.npy", self.speed)
        np.save(folder / "density.npy", self.density)
        return f"-speed speed.npy -density density.npy {self.options}"


def log_uniform(random, least, most):
    return float(np.exp(random.uniform(np.log(least), np.log(most))))


def faces_of(random, kind, dimensions):
    """The low and the high face of each axis. Waves can leave everything but a room."""
    def closed():
        return ["periodic"] * 2 if random.random() < 0.2 else list(random.choice(WALLS, 2))

    def open_at_one_end_or_both(axis):
        # Sponges are so thick that a volume can afford them on one axis only.
        layers = LAYERS if dimensions < 3 or axis == 0 else ["pml"] * len(LAYERS)
        other = random.choice(layers + WALLS[:random.integers(3)])
        return list(random.permutation([random.choice(layers), other]))

    if kind == "room":
        return [closed() for _ in range(dimensions)]
    share_closed = 1 if kind == "duct" else 0.15
    return [closed() if axis > 0 and random.random() < share_closed else open_at_one_end_or_both(axis)
            for axis in range(dimensions)]


def extent_of(random, kind, faces, points_per_length):
    slender = kind == "duct" or (kind != "air" and random.random() < 0.1)
    aspect = log_uniform(random, 5, 500) if slender else log_uniform(random, 1, 4)
    shape = np.array([1, 1 / aspect, log_uniform(random, 1, 2) / aspect][:len(faces)]).clip(max=1)
    # Most are long, since those are the hard ones.
    extent = shape * (log_uniform(random, 0.1, 3) if random.random() < 0.2 else log_uniform(random, 3, 500))
    layers = [5 + sum(LAYER_POINTS.get(face, 0) for face in pair) for pair in faces]
    while np.prod(extent * points_per_length + layers) > MOST_POINTS[len(faces)] and extent[0] > 1:
        extent *= 0.9
    return extent


def medium_of(random, kind, solid, place):
    """Speed and density at `place`, whose coordinates run from 0 to 1."""
    speed, density = np.full(place[0].shape, WATER), np.full(place[0].shape, 1000.0)
    radius = np.sqrt(sum((x - random.uniform(0.45, 0.55)) ** 2 for x in place))
    depth = place[-1] + random.uniform(0, 0.05) * np.sin(random.uniform(2, 12) * place[0])
    filling = random.choice(FILLINGS) if kind in ("duct", "room", "air") else kind
    if filling == "layers":
        bed = np.searchsorted(np.sort(random.uniform(0.1, 0.9, random.integers(1, 8))), depth)
        speed *= np.r_[1, random.uniform(1, 3, 8)][bed]
        density *= np.r_[1, random.uniform(1, 2.7, 8)][bed] if random.random() < 0.6 else 1
    elif filling == "lens":
        bump = np.exp(-(radius / random.uniform(0.1, 0.3)) ** random.choice([2, 8]))
        speed *= 1 + random.uniform(0.1, 1) * (bump if random.random() < 0.5 else 1 - bump)
    elif filling == "rough":
        noise = ndimage.gaussian_filter(random.standard_normal(speed.shape), random.uniform(2, 8))
        speed *= 1 + random.uniform(0.05, 0.8) * (noise - noise.min()) / np.ptp(noise)
    elif filling == "shell":
        inside = abs(radius - 0.3) < random.uniform(0.02, 0.07)
        speed[inside], density[inside] = solid
    if kind == "air":
        air = radius < 0.15 if random.random() < 0.4 else depth > 0.85
        speed[air], density[air] = 343, 1.2
    return speed, density


def listed(values):
    return ",".join(f"{value:.6g}" for value in values)


def problem(seed):
    random = np.random.default_rng(seed)
    kind, dimensions = KINDS[seed % len(KINDS)], random.choice([1, 2, 3], p=[0.1, 0.6, 0.3])
    ppw, order = round(log_uniform(random, 4, 20), 1), random.choice([2, 4, 6, 8], p=[0.1, 0.1, 0.05, 0.75])
    ppw = max(ppw, {2: 10, 4: 6}.get(order, 4))
    solid = SOLIDS[random.integers(len(SOLIDS))]
    slowness = WATER / min(WATER, solid[0]) if kind == "shell" else 1
    faces = faces_of(random, kind, dimensions)
    extent = extent_of(random, kind, faces, ppw * slowness)
    samples = np.maximum(np.ceil(5 * slowness * extent), 24).astype(int)
    speed, density = medium_of(random, kind, solid, np.meshgrid(*(np.linspace(0, 1, n) for n in samples),
                                                                indexing="ij"))
    source = extent * random.uniform(0.05, 0.3, dimensions)

    axes = random.permutation(dimensions)
    options = (f"-frequency {WATER:g} -ppw {ppw} -order {order} "
               f"-spacing {listed((extent / (samples - 1))[axes])} -source_point {listed(source[axes])}")
    for name, axis in zip("xyz", axes):
        options += f" -boundary_{name}_low {faces[axis][0]} -boundary_{name}_high {faces[axis][1]}"
    # Without any loss, a room could be at a resonance.
    if kind == "room" or random.random() < 0.2:
        options += f" -quality {log_uniform(random, 20, 2000):.0f}"
    return Problem(seed, kind, extent[axes], speed.transpose(axes), density.transpose(axes), options)
