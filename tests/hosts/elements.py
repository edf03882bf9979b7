"""Lagrange finite elements on distorted boxes, assembled without any code of the library's. Lengths are in
wavelengths of a medium with k = 2 pi."""
import itertools
from dataclasses import dataclass
from typing import Callable

import numpy as np
from scipy import sparse


def monomials(points, powers):
    return np.prod(points[:, None] ** powers, 2)


def reference_cell(dimension, degree, simplex, more_points=0):
    """Its nodes as whole steps, and the basis functions' values and gradients at weighted Gauss points."""
    nodes = np.array([n for n in np.ndindex((degree + 1,) * dimension) if not simplex or sum(n) <= degree])
    x, w = np.polynomial.legendre.leggauss(degree + 1 + more_points)
    points = np.array(list(itertools.product((x + 1) / 2, repeat=dimension)))
    weights = np.prod(list(itertools.product(w / 2, repeat=dimension)), 1)
    for axis in range(1, dimension * simplex):  # collapses the cube
        left = 1 - points[:, :axis].sum(1)
        points[:, axis] *= left
        weights = weights * left
    inverse = np.linalg.inv(monomials(nodes / degree, nodes))
    gradients = [nodes[:, axis] * monomials(points, np.maximum(nodes - step, 0)) @ inverse
                 for axis, step in enumerate(np.eye(dimension, dtype=int))]
    return nodes, weights, monomials(points, nodes) @ inverse, np.stack(gradients, 1)


def uniform(x):
    return np.ones(x.shape[:-1])


@dataclass
class Elements:
    """-div(b grad u) - b k^2 u in a box around the origin. Functions take positions along their last axis."""
    sizes: tuple
    step: float
    degree: int = 1
    simplex: bool = True
    speed: Callable = uniform  # complex for a loss
    b: Callable = uniform
    faces: str = "aaaaaa"  # low and high of each axis: Absorbing, Neumann, Dirichlet or PML
    hole: Callable | None = None  # where cells are left out
    soft_hole: bool = True
    warp: Callable = np.copy
    jitter: float = 0.15
    layer: float = 1.0
    stretch: complex = 4j
    round_layer: float | None = None  # the radius at which a radial PML starts
    flow: Callable | None = None  # the Mach vector

    def cells(self):
        """The nodes' positions, and each cell's nodes."""
        dimension, degree = len(self.sizes), self.degree
        counts = np.ceil(np.array(self.sizes) / self.step).astype(int)
        shape = counts * degree + 1
        corners = np.indices(counts + 1).transpose(*range(1, dimension + 1), 0)
        shifts = np.random.default_rng(1).uniform(-1, 1, corners.shape) * (corners % counts != 0)
        vertices = self.warp(((corners + self.jitter * shifts) / counts - 0.5) * self.sizes)
        nodes = reference_cell(dimension, degree, self.simplex)[0]
        ends = reference_cell(dimension, 1, self.simplex)[0]
        if self.simplex:  # Kuhn's cut of a cube
            paths = itertools.permutations(np.eye(dimension, dtype=int))
            frames = [np.cumsum(path, 0) for path in paths]
        else:
            frames = [np.eye(dimension, dtype=int)]
        blend = monomials(nodes / degree, ends) @ np.linalg.inv(monomials(ends, ends))
        origins = np.indices(counts).reshape(dimension, -1).T[:, None]
        steps = np.concatenate([origins * degree + nodes @ frame for frame in frames])
        cells = np.ravel_multi_index(steps.T, shape).T
        cell_corners = np.concatenate([origins + ends @ frame for frame in frames])
        positions = np.zeros((shape.prod(), dimension))
        positions[cells] = blend @ vertices[tuple(cell_corners.transpose(2, 0, 1))]
        return positions, cells

    def stretches(self, x):
        low, high = (np.array([kind == "p" for kind in self.faces[side::2]][:x.shape[-1]]) for side in (0, 1))
        depth = np.maximum(abs(x) - np.array(self.sizes) / 2 + self.layer, 0) / self.layer
        return 1 + self.stretch * depth**2 * np.where(x < 0, low, high)

    def radial_frames(self, x, slopes):
        """The stretches and the slopes along axes of which the first points outwards."""
        r = np.linalg.norm(x, axis=-1, keepdims=True)
        depth, first = np.maximum(r - self.round_layer, 0) / self.layer, np.eye(x.shape[-1])[0]
        s = 1 + self.stretch * depth**2 * np.where(first, 1, depth * self.layer / (3 * r))
        mirror = x / r + np.copysign(first, x)
        mirror /= np.linalg.norm(mirror, axis=-1, keepdims=True)
        return s, slopes - 2 * mirror[..., None] * (mirror[..., None, :] @ slopes)

    def integrals(self, positions, cells):
        """The matrix, and each basis function's integral with the normal over the boundary."""
        _, weights, values, gradients = reference_cell(len(self.sizes), self.degree, self.simplex)
        at = positions[cells]
        jacobians = gradients[:1 if self.simplex else None] @ at[:, None]
        volumes, slopes = abs(np.linalg.det(jacobians)) * weights, np.linalg.inv(jacobians) @ gradients
        centres, s = at.mean(1)[:, None], self.stretches(values @ at)
        if self.round_layer:
            s, slopes_in_frame = self.radial_frames(values @ at, slopes)
        measure = volumes * self.b(centres) * s.prod(2)
        flat = (slopes_in_frame if self.round_layer else slopes).reshape(len(cells), -1, cells.shape[1])
        local = (flat * (measure[..., None] / s**2).reshape(len(cells), -1, 1)).transpose(0, 2, 1) @ flat
        local -= (values.T * (measure * (2 * np.pi / self.speed(centres)) ** 2)[:, None]) @ values
        if self.flow:
            along = np.einsum("cqa,cqan->cqn", self.flow(values @ at), slopes)
            skew = 2j * np.pi * values.T @ (measure[..., None] * along)
            local -= (measure[..., None] * along).transpose(0, 2, 1) @ along + skew - skew.transpose(0, 2, 1)
        rows, columns = np.broadcast_arrays(cells[:, :, None], cells[:, None])
        normals = np.zeros(positions.shape)
        np.add.at(normals, cells, np.einsum("cq,cqan->cna", volumes, slopes))
        matrix = sparse.csr_matrix((local.ravel(), (rows.ravel(), columns.ravel())), (len(positions),) * 2)
        return matrix, normals

    def assemble(self, dirichlet="rows"):
        """The matrix and the positions. Dirichlet points are `rows` of the identity, `eliminated`, or
        held by a `penalty`."""
        positions, cells = self.cells()
        held = np.zeros(len(positions), bool)
        if self.hole:
            dropped = self.hole(positions[cells].mean(1))
            held[cells[dropped]] = self.soft_hole
            cells = cells[~dropped]
        parts = np.array_split(cells, 1 + len(cells) // 20000)  # to spare the memory
        matrix, normals = map(sum, zip(*(self.integrals(positions, part) for part in parts)))
        impedance = 2j * np.pi * self.b(positions) / self.speed(positions)
        for face, kind in enumerate(self.faces[:2 * len(self.sizes)]):
            axis, sign = face // 2, face % 2 * 2 - 1
            on_face = sign * positions[:, axis] > (sign * positions[:, axis]).max() - 1e-9
            held |= on_face & (kind in "dp")
            matrix -= sparse.diags(impedance * sign * normals[:, axis] * on_face * (kind == "a"))
        penalty = dirichlet == "penalty"
        free = sparse.diags(1.0 * (~held | penalty))
        kept = np.isin(np.arange(len(positions)), cells) & (~held | (dirichlet != "eliminated"))
        matrix = sparse.csr_matrix(free @ matrix @ free + sparse.diags((1e30 if penalty else 1.0) * held))
        return matrix[kept][:, kept], positions[kept]


def absorbing_ball(radius, step, degree):
    """Tetrahedra in a cube that bulges, with Sommerfeld's condition. By Gauss's theorem, the surface's mass
    matrix is about the integral of div(u v x / radius)."""
    def rounded(x):
        squares = (x / radius) ** 2
        return x * (1 - 0.16 * (squares.sum(-1, keepdims=True) - squares))

    elements = Elements((2 * radius,) * 3, step, degree, faces="nnnnnn", warp=rounded)
    (matrix, positions), cells = elements.assemble(), elements.cells()[1]
    _, weights, values, gradients = reference_cell(3, degree, True, more_points=1)
    jacobians = gradients[0] @ positions[cells]
    outwards = np.einsum("cqa,qan->cqn", values @ positions[cells] @ np.linalg.inv(jacobians), gradients)
    half = (values.T * weights) @ (1.5 * values + outwards) * abs(np.linalg.det(jacobians))[:, None, None]
    rows, columns = np.broadcast_arrays(cells[:, :, None], cells[:, None])
    surface = sparse.csr_matrix((half.ravel(), (rows.ravel(), columns.ravel())))
    return matrix - 2j * np.pi / radius * (surface + surface.T), positions


def ball(centre, radius):
    return lambda x: np.linalg.norm(x - centre, axis=-1) < radius


def pair_order(count, order, ranks=1):
    """Where each row comes from in [real parts, imaginary parts]: `interleaved`, or in two `blocks` on each
    of so many ranks."""
    rows = np.arange(2 * count).reshape(2, count if order == "interleaved" else ranks, -1)
    return rows.transpose(1, 0, 2).ravel()


def as_pairs(matrix, rows, symmetric):
    """The real matrix of a complex one, in the order of pair_order. Rows of the identity stay so."""
    sign = sparse.diags(np.where(symmetric & (matrix.getnnz(1) > 1), -1.0, 1.0))
    real = sparse.bmat([[matrix.real, -matrix.imag], [sign @ matrix.imag, sign @ matrix.real]], "csr")
    return real[rows][:, rows]
