"""Finite-element systems and real pairs, with the iterations allowed and words that the view must hold."""
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import sparse

import matrices as m
from cases import Case
from elements import Elements, absorbing_ball, as_pairs, ball, pair_order, uniform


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


def with_pocket(width, step=0.25, degree=2, **keywords):
    """A slow, lossless disc, in which waves circle."""
    inside = ball(0.1 * width, 0.18 * width)
    return Elements((width, width), step, degree, speed=lambda x: np.where(inside(x), 1, 1.5), **keywords)


def on_dmda(elements, most, words):
    """With the DMDA's own coordinates, whose first axis is the fastest."""
    found = case(elements, most, words)
    nx, ny = np.ceil(np.array(elements.sizes) / elements.step).astype(int) * elements.degree + 1
    return replace(found, options=f"-dmda {ny},{nx},1", positions=np.insert(found.positions, 2, 0, axis=1))


def in_round_pml(dimension, radius, step, degree=2, **keywords):
    outer = radius + 0.8
    return Elements((2 * outer,) * dimension, step, degree, faces="dddddd", round_layer=radius, layer=0.8,
                    hole=lambda x: ~ball(0, outer)(x), **keywords)


def in_flow(*mach, sizes=(9, 8), step=0.2, degree=2, **keywords):
    return Elements(sizes, step, degree, flow=lambda x: np.broadcast_to(mach, x.shape), **keywords)


def whirl(mach, width):
    """A rigid rotation, which reaches `mach` amid the faces."""
    return Elements((width, width), 0.2, 2, flow=lambda x: 2 * mach / width * x[..., ::-1] * [1, -1])


def round_cases():
    matrix, positions = absorbing_ball(1, 0.25, 2)
    disc = case(in_round_pml(2, 3, 0.25), 20, "curved PML")
    return {
        "absorbing_ball": MeshCase(matrix, 30, "open to open", "", positions),
        "disc_pml": disc,
        "disc_pml_conjugate": replace(disc, matrix=disc.matrix.conj(), words="exp(+i omega t)"),
        "strong_disc_pml": case(in_round_pml(2, 3, 0.25, stretch=12j), 24, "curved PML"),
        "ball_pml": case(in_round_pml(3, 0.8, 0.27), 50, "curved PML"),
    }


def flow_cases():
    oblique = case(in_flow(0.24, -0.18), 20, "uniform flow")
    return {
        "oblique_flow": oblique,
        "flow_transposed": replace(oblique, options="-transposed"),
        "flow_conjugate": replace(oblique, matrix=oblique.matrix.conj()),
        "flow_between_walls": case(in_flow(0.4, 0, sizes=(12, 3), faces="aann"), 40, "Neumann to Neumann"),
        "flow_in_pml": case(in_flow(0, 0.2, faces="pppp"), 24, "uniform flow: Mach 0.2"),
        "flow_on_a_grid": case(in_flow(0.3, 0, step=0.08, degree=1, jitter=0), 24, "uniform flow"),
        "flow_3d": case(in_flow(0.1, 0.2, 0.2, sizes=(2.2, 2, 1.8), step=0.22), 24, "uniform flow: Mach 0.3"),
        "slow_whirl": case(whirl(0.04, 6), 40, "flow that is left out: Mach 0.03"),
    }


def served_cases():
    pml, plain = case(quadratic(faces="ppnp"), 15, "Neumann to PML"), case(quadratic(), 24)
    flat_in_3d = np.insert(1e-3 * plain.positions + 5, 1, 0.25, axis=1)
    leaning = case(plane(0.1, jitter=0, speed=uniform), 12, "grid sheared")
    squares = case(quadratic(False, jitter=0), 24, "mesh with positions")
    return round_cases() | flow_cases() | {
        "triangles1": case(plane(0.1), 24, "open to open"),
        "triangles2_shuffled": plain.shuffled(),
        "triangles3": case(plane(0.45, 3), 24),
        "quadrilaterals1": case(plane(0.1, 1, False), 24),
        "quadrilaterals2_on_a_grid": squares,
        "quadrilaterals3": case(plane(0.45, 3, False), 24),
        "tetrahedra2": case(box(0.28, 2), 24),
        "tetrahedra2_on_a_grid": case(Elements((2.5,) * 3, 0.25, 2, jitter=0), 24, "mesh with positions"),
        "few_tetrahedra2_on_a_grid": case(Elements((1.5,) * 3, 0.25, 2, jitter=0), 24, "mesh with positions"),
        "coarse_tetrahedra2": case(Elements((3.2,) * 3, 0.4, 2, jitter=0), 36, "open to open"),
        "hexahedra1": case(box(0.12, 1, False), 24),
        "tetrahedra3": case(box(0.45, 3), 24),
        "hexahedra3": case(box(0.45, 3, False), 24),
        "hexahedra2_pml": case(box(0.3, 2, False, faces="papnap", layer=0.6), 40, "PML"),
        "graded_3d": case(box(0.25, 2, warp=lambda x: x * (0.3 + 0.7 * abs(x) / abs(x).max())), 33),
        "curved_dmda": on_dmda(plane(0.1, 1, False), 24, "positions from the DMDA"),
        "quadratic_dmda": on_dmda(quadratic(False, jitter=0), 24, "positions from the DMDA"),
        "plex_section": replace(squares, positions=None, options="-plex 28,24", words="from the DMPlex"),
        "nest": replace(plain, options="-convert nest"),
        "blocks": replace(plain, options="-mat_type baij"),
        "penalty": case(quadratic(faces="aaad", hole=ball(0.5, 1.2)), 32, "Dirichlet", dirichlet="penalty"),
        "no_direct_solve": replace(plain, options="-pc_pseudodiff_direct_pc_type none"),
        "pocket": case(with_pocket(12), 16, "along edges and in slow pockets"),
        "pocket_twice_as_wide": case(with_pocket(24), 16, "along edges and in slow pockets"),
        "leaning_triangles": leaning,
        "leaning_transposed": replace(leaning, options="-transposed"),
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
        "too_many": dict(positions=np.vstack([x, x[:7]]), words=f"{len(x) + 7} positions"),
        "out_of_order": dict(positions=linear.shuffled().positions, words="not in the order of the rows"),
        "axes_in_two_units": dict(positions=x * [1, 2], words="differs by direction"),
        "unknown_factors": dict(options="-pc_pseudodiff_direct_pc_factor_mat_solver_type x1", words="x1"),
        "elasticity": dict(matrix=coupled, words="elasticity"),
        "elasticity_by_row": dict(matrix=coupled, positions=np.repeat(x, 2, 0), words="elasticity"),
        "maxwell": dict(matrix=maxwell, positions=midpoints, words="Maxwell"),
        "only_x": dict(positions=x[:, :1], words="not those of a 1D mesh"),
        "askew_without_memory": dict(matrix=strip.matrix, positions=strip.positions @ [[1, 1], [-1, 1]],
                                     options="-pc_pseudodiff_factor_memory 1e5", words="does not fit"),
        "quadratic": dict(matrix=on_grid(False).assemble()[0], positions=None, words="PCSetCoordinates"),
        "sorted_triangles": dict(matrix=on_grid().assemble()[0], positions=None, words="take turns"),
    }
    return {name: replace(linear, **change) for name, change in changes.items()}


def direct_cases():
    """Scalar wave equations on which the grid fails its trial, or for which there is none."""
    strip = case(Elements((400, 0.5), 0.1), 2, "GB")
    bend = case(Elements((12, 12), 0.25, 2, faces="anan",
                         hole=lambda x: abs(np.hypot(*(x + 6).T) - 10.5) > 1.5), 2, "trial of")
    chamber = Elements((7, 2.4, 2.4), 0.3, 2, faces="aannnn",
                       hole=lambda x: np.hypot(*x.T[1:]) > np.where(abs(x.T[0]) < 2, 1.1, 0.5))
    scaled = m.diagonal(2 + np.sin(bend.positions[:, 0])) @ bend.matrix
    along, across = strip.positions.T
    arc = (100 + across[:, None]) * np.stack([np.cos(along / 100), np.sin(along / 100)], 1)
    cases = {
        "bend": bend,
        "bend_transposed": replace(bend, options="-transposed"),
        "bend_scaled_transposed": replace(bend, matrix=scaled, words="LU by MUMPS", options="-transposed"),
        "chamber": case(chamber, 2, "trial of"),
        "askew": replace(strip, positions=strip.positions @ [[1, 1], [-1, 1]]),
        "arc": replace(strip, positions=arc),
        "uneven_line": case(Elements((20,), 0.3, 3), 2, "1D and uneven"),
        "fast_whirl": case(whirl(0.4, 5), 2, "flow that is far from uniform"),
        "supersonic": case(in_flow(1.5, 0, sizes=(4, 4)), 2, "not subsonic"),
    }
    return {name: replace(found, is_direct=True) for name, found in cases.items()}


def real_cases():
    """Lossless cavities, whose matrices are real."""
    on_grid = m.shifted(m.laplacian((60, 67)), 0.4 / (1 + m.smooth_noise((60, 67), 4, 8)) ** 2)
    on_mesh = case(quadratic(faces="dndn"), 35, "sweeps")
    return {"grid_cavity": MeshCase(on_grid, 35, "sweeps", "-pc_pseudodiff_trial 0"),
            "mesh_cavity": replace(on_mesh, matrix=on_mesh.matrix.real)}


def pair_cases(ranks):
    """{name: (the complex system, the same in real pairs)}"""
    on_grid = MeshCase(sparse.csr_matrix(m.with_pml(0.6 / (1 + m.smooth_noise((48, 55), 4)) ** 2)), 0)
    on_mesh = case(quadratic(faces="padp"), 0)
    graded = case(Elements((5, 5), 0.16, 2, warp=towards_centre, faces="pppp"), 0)
    leaning = case(plane(0.1, jitter=0, speed=uniform), 0)
    forms = {
        "grid_interleaved": (on_grid, "interleaved", False, ""),
        "grid_blocks_symmetric": (on_grid, "blocks", True, ""),
        "grid_block_size": (on_grid, "interleaved", True, "-mat_type baij -matload_block_size 2"),
        "grid_transposed": (on_grid, "interleaved", True, "-transposed"),
        "grid_dmda": (on_grid, "interleaved", True, "-dmda 55,48,1"),
        "grid_blocks_by_rank": (on_grid, "blocks by rank", False, ""),
        "grid_leaning_transposed": (leaning, "interleaved", True, "-transposed"),
        "mesh_nest": (on_mesh, "blocks by rank", True, "-convert nest"),
        "mesh_interleaved_symmetric": (on_mesh, "interleaved", True, ""),
        "mesh_blocks": (on_mesh, "blocks", False, "-pc_pseudodiff_complex_pairs blocks"),
        "mesh_transposed": (on_mesh, "blocks", True, "-transposed"),
        "holed_mesh": (case(Elements((16, 16), 0.25, 2, hole=ball(0, 2.5)), 0), "interleaved", False, ""),
        "mesh_in_flow": (case(in_flow(0.3, 0), 0), "interleaved", False, ""),
        "graded_mesh": (graded, "interleaved", False, ""),
    }
    pairs = {}
    for name, (whole, order, symmetric, options) in forms.items():
        by_rank, order = "rank" in order and ranks > 1, order.split()[0]
        rows, positions = pair_order(whole.matrix.shape[0], order, ranks if by_rank else 1), whole.positions
        if positions is not None and symmetric:  # one position for each row, not for each pair
            positions = np.tile(positions, (2, 1))[rows]
        words = f"{order}{' on each rank' * by_rank}, {'' if symmetric else 'un'}symmetric form"
        pairs[name] = (replace(whole, options="-transposed" * ("-transposed" in options)),
                       MeshCase(as_pairs(whole.matrix, rows, symmetric), 0, words, options, positions))
    return pairs
