"""Seeded models that the benchmarks make for themselves."""
import numpy as np
from scipy import ndimage


def rough_earth(shape: tuple[int, int, int]) -> np.ndarray:
    """Speeds by x, y and depth: 1500 m/s in the sea, over folded, uneven beds that reach 4500 m/s."""
    random = np.random.default_rng(7)

    def noise(size: tuple[int, ...], blur: float) -> np.ndarray:
        values = ndimage.gaussian_filter(random.normal(size=size), blur)
        return values / values.std()

    depth = np.linspace(0, 1, shape[2]) + 0.05 * noise(shape[:2], 14)[..., None]
    beds = 24
    bed = np.clip((depth * beds).astype(int), 0, beds - 1)
    rock = (1800 + 2300 * bed / beds) * (1 + 0.1 * random.normal(size=beds)[bed] + 0.04 * noise(shape, 2))
    return np.where(depth < 0.1, 1500, np.clip(rock, 1600, 4500)).astype(np.float32)
