"""Finite-element systems and real pairs, with the iterations allowed and words that the view must hold."""
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import sparse

import matrices as m
from cases import Case
from elements import Elements, as_pairs, ball


@dataclass
class MeshCase(Case):
    positions: np.ndarray | None = None

    def system(self):
        b = np.random.default_rng(1).normal(size=self.matrix.shape[0])
        return self.matrix, b, *([] if self.positions is None else [self.positions]), self.options

    def shuffled(self):
        order = np.random.default_rng(2).permutation(len(self.positions))
        return replace(self, matrix=self.matrix[order][:, order], positions=self.positions[order])


def lens(x):
    return 1.5 - 0.5 * np.exp(-((x - 0.5) ** 2).sum(-1) / 4)


def towards_centre(x):
    return x * (0.03 + 0.97 * abs(x).max(-1, keepdims=True) / abs(x).max())


def case(elements, most, words="", options="", dirichlet="rows"):
    matrix, positions = elements.assemble(dirichlet)
    return MeshCase(matrix, most, words, options, positions)


plane = partial(Elements, (7, 6), speed=lens)
quadratic = partial(plane, 0.25, 2)
box = partial(Elements, (2.2, 2, 1.8), speed=lens)


def served_cases():
    pml, plain = case(quadratic(faces="ppnp"), 15, "Neumann to PML"), case(quadratic(), 24)
    flat_in_3d = np.insert(1e-3 * plain.positions + 5, 1, 0.25, axis=1)
    return {
        "triangles1": case(plane(0.1), 24, "open to open"),
        "triangles2_shuffled": plain.shuffled(),
        "triangles3": case(plane(0.45, 3), 24),
        "quadrilaterals1": case(plane(0.1, 1, False), 24),
        "quadrilaterals2_on_a_grid": case(quadratic(False, jitter=0), 24, "mesh with positions"),
        "quadrilaterals3": case(plane(0.45, 3, False), 24),
        "tetrahedra2": case(box(0.28, 2), 24),
        "hexahedra1": case(box(0.12, 1, False), 24),
        "shuffled_grid": case(plane(0.1, jitter=0), 24, "grid from the coordinates").shuffled(),
        "other_units": replace(plain, matrix=-3e7j * plain.matrix, positions=flat_in_3d, words="z: "),
        "graded": case(Elements((5, 5), 0.14, 2, warp=towards_centre), 33, "algebraic multigrid"),
        "density": case(quadratic(b=lambda x: np.where(ball(1, 1.5)(x), 0.4, 1)), 32),
        "loss": case(quadratic(speed=lambda x: lens(x) * np.where(x[..., 0] > 1, 1 - 0.1j, 1)), 24),
        "walls": case(quadratic(faces="nada"), 24, "Neumann to open"),
        "eliminated_wall": case(quadratic(faces="aaad"), 24, "open to Dirichlet", dirichlet="eliminated"),
        "soft_hole": case(quadratic(hole=ball(0.5, 1.2)), 32),
        "hard_hole": case(quadratic(hole=ball(0.5, 1.2), soft_hole=False), 42),
        "pml": pml,
        "pml_conjugate": replace(pml, matrix=pml.matrix.conj(), words="exp(+i omega t)"),
        "pml_transposed": replace(pml, options="-transposed"),
        "no_waves": case(Elements((0.5, 0.5), 0.02, faces="dddd"), 20, "multigrid alone", "-ksp_type cg"),
    }


def edge_elements(n):
    """Maxwell's curl curl - k^2 with Whitney's elements on squares, and the edges' midpoints."""
    difference, same = sparse.diags([-1.0, 1.0], [0, 1], (n, n + 1)), sparse.identity(n)
    curl = sparse.hstack([-m.product(difference, same), m.product(same, difference)])
    midpoints = [np.indices(shape).reshape(2, -1).T + offset
                 for shape, offset in (((n + 1, n), (0, 0.5)), ((n, n + 1), (0.5, 0)))]
    return sparse.csr_matrix(m.shifted(curl.T @ curl, -0.3)), np.concatenate(midpoints)


def refused_cases():
    linear, on_grid = case(Elements((4, 3), 0.1), 0), partial(Elements, (6, 5), 0.25, 2, jitter=0)
    x, coupled = linear.positions, m.product(linear.matrix, [[1, 0.3], [0.3, 2]])
    strip = case(Elements((400, 0.5), 0.1), 0)
    maxwell, midpoints = edge_elements(24)
    changes = {
        "no_coordinates": dict(matrix=linear.shuffled().matrix, positions=None, words="PCSetCoordinates"),
        "nan": dict(positions=np.where(x == x[-1], np.nan, x), words="NaN or infinite"),
        "all_equal": dict(positions=0 * x + 1, words="all equal"),
        "too_few": dict(positions=x[:-5], words=f"{len(x) - 5} positions"),
        "out_of_order": dict(positions=linear.shuffled().positions, words="not in the order of the rows"),
        "axes_in_two_units": dict(positions=x * [1, 2], words="differs by direction"),
        "elasticity": dict(matrix=coupled, words="elasticity"),
        "elasticity_by_row": dict(matrix=coupled, positions=np.repeat(x, 2, 0), words="elasticity"),
        "maxwell": dict(matrix=maxwell, positions=midpoints, words="Maxwell"),
        "askew": dict(matrix=strip.matrix, positions=strip.positions @ [[1, 1], [-1, 1]], words="GB"),
        "quadratic": dict(matrix=on_grid(False).assemble()[0], positions=None, words="PCSetCoordinates"),
        "sorted_triangles": dict(matrix=on_grid().assemble()[0], positions=None, words="take turns"),
    }
    return {name: replace(linear, **change) for name, change in changes.items()}


def pair_cases():
    """{name: (the complex system, the same in real pairs)}"""
    on_grid = MeshCase(sparse.csr_matrix(m.with_pml(0.6 / (1 + m.smooth_noise((47, 55), 4)) ** 2)), 0)
    on_mesh = case(quadratic(faces="padp"), 0)
    graded = case(Elements((5, 5), 0.16, 2, warp=towards_centre, faces="pppp"), 0)
    forms = {
        "grid_interleaved": (on_grid, "interleaved", False, ""),
        "grid_blocks_symmetric": (on_grid, "blocks", True, ""),
        "grid_block_size": (on_grid, "interleaved", True, "-mat_type baij -matload_block_size 2"),
        "grid_transposed": (on_grid, "interleaved", True, "-transposed"),
        "mesh_interleaved_symmetric": (on_mesh, "interleaved", True, ""),
        "mesh_blocks": (on_mesh, "blocks", False, "-pc_pseudodiff_complex_pairs blocks"),
        "mesh_transposed": (on_mesh, "blocks", True, "-transposed"),
        "graded_mesh": (graded, "interleaved", False, ""),
    }
    pairs = {}
    for name, (whole, order, symmetric, options) in forms.items():
        positions = whole.positions
        if positions is not None and symmetric:  # one position for each row, not for each pair
            positions = np.repeat(positions, 2, 0) if order == "interleaved" else np.tile(positions, (2, 1))
        words = f"{order}, {'' if symmetric else 'un'}symmetric form"
        pairs[name] = (replace(whole, options="-transposed" * ("-transposed" in options)),
                       MeshCase(as_pairs(whole.matrix, order, symmetric), 0, words, options, positions))
    return pairs
