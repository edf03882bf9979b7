"""Matrices as other programs assemble them. Shapes are NumPy's, so the last axis is the fastest."""
from functools import reduce

import numpy as np
from scipy import ndimage, sparse

CENTRAL = {2: [1], 4: [4 / 3, -1 / 12], 8: [8 / 5, -1 / 5, 8 / 315, -1 / 560]}
# Where the point `depth` steps beyond an end takes its value from, counted inwards, and with what sign.
GHOSTS = {
    "dirichlet": lambda depth: (max(depth - 2, 0), -1 if depth > 1 else 0),
    "neumann": lambda depth: (depth, 1),
    "cell_dirichlet": lambda depth: (depth - 1, -1),
    "cell_neumann": lambda depth: (depth - 1, 1),
    "cut": lambda depth: (0, 0),
}


def line(n, low="dirichlet", high=None, order=2, h=1.0):
    """The second difference along one axis."""
    matrix = np.eye(n) * -2 * sum(CENTRAL[order])
    for i in range(n):
        for distance, weight in enumerate(CENTRAL[order], 1):
            for j in (i - distance, i + distance):
                if low == "periodic" or 0 <= j < n:
                    matrix[i, j % n] += weight
                    continue
                inwards, sign = GHOSTS[low](-j) if j < 0 else GHOSTS[high or low](j - n + 1)
                matrix[i, inwards if j < 0 else n - 1 - inwards] += sign * weight
    return sparse.csr_matrix(matrix / h**2)


def product(*factors):
    return reduce(lambda a, b: sparse.kron(a, b, "csr"), factors)


def along(matrix, axis, shape):
    return product(*[matrix if a == axis else sparse.identity(n) for a, n in enumerate(shape)])


def diagonal(values):
    return sparse.diags(np.ravel(values), format="csr")


def star(*lines):
    shape = [each.shape[0] for each in lines]
    return sum(along(each, axis, shape) for axis, each in enumerate(lines))


def laplacian(shape, *ends, **keywords):
    return star(*[line(n, *ends, **keywords) for n in shape])


def shifted(matrix, k2):
    return matrix + diagonal(np.ravel(k2) * np.ones(matrix.shape[0]))


def finite_elements(shape, k2, end="dirichlet"):
    """Multilinear elements with their consistent mass: 9 or 27 points."""
    halves = [diagonal([0.5, *np.ones(n - 2), 0.5] if end == "neumann" else np.ones(n)) for n in shape]
    stiff = [half @ line(n, end) for half, n in zip(halves, shape)]
    mass = [half + each / 6 for half, each in zip(halves, stiff)]
    terms = [product(*mass[:a], stiff[a], *mass[a + 1:]) for a in range(len(shape))]
    return sum(terms) + k2 * product(*mass)


def rim(shape):
    return np.pad(np.zeros([n - 2 for n in shape], bool), 1, constant_values=True)


def held(matrix, mask, value=1.0, columns=False):
    """Dirichlet rows, as MatZeroRows leaves them, or MatZeroRowsColumns."""
    keep = diagonal(1.0 - mask)
    return (keep @ matrix @ keep if columns else keep @ matrix) + diagonal(value * mask)


def one_sided(matrix, shape, taps, own=0.0):
    """Replaces the rows of all faces by taps . (u0, u1, ...) + own u0, counted inwards."""
    for axis, n in enumerate(shape):
        ends = np.zeros((n, n))
        ends[0, :len(taps)] = taps
        ends[-1] = ends[0, ::-1]
        face = np.isin(np.indices(shape)[axis], [0, n - 1])
        matrix = held(matrix, face, own * np.ones(shape)) + along(sparse.csr_matrix(ends), axis, shape)
    return matrix


def faces_met(shape):
    return sum(np.isin(index, [0, n - 1]) * 1.0 for index, n in zip(np.indices(shape), shape))


def absorbing(k2, form):
    """du/dn = i k u on all faces."""
    shape, k = k2.shape, np.sqrt(k2)
    if form == "one_sided":
        return one_sided(shifted(laplacian(shape), k2), shape, [-7, 7], 7j * k)
    if form == "cell":
        return shifted(laplacian(shape, "cell_neumann"), k2 + 1j * k * faces_met(shape))
    ghost = shifted(laplacian(shape, "neumann"), k2 + 2j * k * faces_met(shape))
    return ghost if form == "ghost" else diagonal(0.5 ** faces_met(shape)) @ ghost


def depth_in_layer(n, width, offset=0.0, low=True):
    i = np.arange(n + (offset != 0)) + offset
    return np.maximum(np.maximum(width - i, 0) * low, np.maximum(i - (n - 1 - width), 0)) / width


def divergence(b, stretch=lambda axis, offset: 1.0):
    """div(b grad), with harmonic means on the faces and zero beyond the ends."""
    total = 0
    for axis, n in enumerate(b.shape):
        difference = sparse.diags([1.0, -1.0], [0, -1], (n + 1, n))
        mean = sparse.diags(1 / np.ravel(abs(difference).sum(1))) @ abs(difference)
        faces = diagonal(1 / (along(mean, axis, b.shape) @ (1 / b.ravel())))
        inner = along(diagonal(np.ones(n + 1) / stretch(axis, -0.5)) @ difference, axis, b.shape)
        outer = along(diagonal(np.ones(n) / stretch(axis, 0.0)) @ difference.T, axis, b.shape)
        total = total - outer @ faces @ inner
    return total


def with_pml(k2, width=10, density=None, symmetric=False, free_top=False):
    shape, b = k2.shape, np.ones(k2.shape) if density is None else 1 / density
    strength = 1.5 * np.log(1e3) / (np.sqrt(k2.real.mean()) * width)

    def stretch(axis, offset):
        return 1 + 1j * strength * depth_in_layer(shape[axis], width, offset, axis > 0 or not free_top) ** 2

    matrix = shifted(divergence(b, stretch), b * k2)
    if symmetric:
        return product(*[diagonal(stretch(axis, 0.0)) for axis in range(k2.ndim)]) @ matrix
    return diagonal(1 / b) @ matrix


def compact_with_pml(k2, peak, averaging, mass, width=8):
    """9 or 27 points, with a stretch that rises to 1 + i peak. Each second difference is averaged over the
    other axes with the weight `averaging` at each side, and k^2 gives the share `mass` to each neighbour."""
    def stretched(n):
        difference = sparse.diags([1.0, -1.0], [0, -1], (n + 1, n))
        outer, inner = (diagonal(1 / (1 + 1j * peak * depth_in_layer(n, width, o) ** 2)) for o in (0.0, -0.5))
        return -outer @ difference.T @ inner @ difference

    means = [sparse.identity(n) + averaging * line(n) for n in k2.shape]
    terms = [product(*means[:a], stretched(n), *means[a + 1:]) for a, n in enumerate(k2.shape)]
    return sum(terms) + diagonal(k2) + mass * laplacian(k2.shape) @ diagonal(k2)


def sponge(shape, width):
    return sum(np.meshgrid(*[depth_in_layer(n, width) ** 2 for n in shape], indexing="ij"))


def smooth_noise(shape, seed, blur=5.0):
    """From 0 to 1."""
    noise = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=shape), blur)
    return (noise - noise.min()) / np.ptp(noise)


def disc(shape, radius=0.25):
    return sum((index / (n - 1) - 0.5) ** 2 for index, n in zip(np.indices(shape), shape)) < radius**2
