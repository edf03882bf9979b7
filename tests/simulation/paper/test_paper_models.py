"""The disc and the head through the program, against a direct solve of the paper's equations."""
import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

OMEGA, SIZE = 20 * np.pi, 120
X, Y = np.meshgrid(*2 * [np.arange(SIZE) / SIZE - 0.5], indexing="ij")
RADIUS = np.hypot(X, Y)


def error_of(field, speed, damping, source):
    second = SIZE**2 * sparse.diags([1, 1, -2, 1, 1], [1 - SIZE, -1, 0, 1, SIZE - 1], (SIZE, SIZE))
    mass = np.broadcast_to(OMEGA**2 + 1j * OMEGA * damping, X.shape)
    matrix = sparse.diags(speed.ravel() ** 2) @ sparse.kronsum(second, second) + sparse.diags(mass.ravel())
    exact = spsolve(matrix.tocsc(), source.ravel())
    return np.linalg.norm(field.ravel() - exact) / np.linalg.norm(exact)


def test_disc(helmholtz):
    field, _ = helmholtz.solve("-model disc -omega 20pi -disc_contrast 2 -disc_edge 0.01 -disc_damping 15 "
                               "-ksp_rtol 1e-8")
    assert error_of(field, 1 + 2 / (1 + np.exp(-(0.05 - RADIUS) / 0.01)), 15, np.exp(1j * OMEGA * X)) < 1e-5


def test_head_from_labels(helmholtz):
    depth = 0.251 - np.hypot(X - 0.03, Y)
    labels = (depth > 0).astype(np.uint8) + (depth > 0.03)
    helmholtz.save(labels=labels)
    field, _ = helmholtz.solve("-model head -omega 20pi -labels labels.npy -scattered -ksp_rtol 1e-8")

    c, a = np.array([1, 6.71, 4.55])[labels], np.array([20.9, 258, 10.7])[labels]
    height, rayleigh, k = Y - 0.3, OMEGA * 0.01**2 / 2, OMEGA * np.sqrt(1 + 20.9j / OMEGA)
    width, curvature = 0.01 * np.sqrt(1 + (height / rayleigh) ** 2), height / (height**2 + rayleigh**2)
    beam = 0.01 / width * np.exp(-(X / width) ** 2 - 1j * k * (height + curvature * X**2 / 2))
    source = -(OMEGA**2 * (1 - c**2) * (1 + 20.9j / OMEGA) + 1j * OMEGA * (a - 20.9)) * beam
    assert error_of(field, c * (1 - 0.4j * np.maximum(RADIUS - 0.375, 0)), a, source) < 1e-5


def test_passes_carry_the_head_through_its_sharp_skull(helmholtz):
    model = "-model head -omega 80pi -ksp_rtol 1e-6"
    _, default = helmholtz.solve(model)
    _, one_pass = helmholtz.solve(f"{model} -pc_pseudodiff_coarse_passes 1")
    assert default["iterations"] < one_pass["iterations"] / 3
