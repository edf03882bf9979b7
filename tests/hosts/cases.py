"""Systems that the plugin must serve, with the iterations allowed and words that its view must hold."""
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

import matrices as m

PLANE, BOX, WIDE = (37, 48), (11, 14, 17), (70, 90)
WALL_FAMILIES = [["periodic"], ["dirichlet", "neumann"], ["cell_dirichlet", "cell_neumann"]]
CG, DMDA = "-ksp_type cg", "-dmda 48,37,1"


@dataclass
class Case:
    matrix: sparse.spmatrix
    most: int
    words: str = ""
    options: str = ""
    is_direct: bool = field(default=False, kw_only=True)

    def system(self):
        """The right-hand side is in the matrix's range, also where that is singular."""
        rows = self.matrix.shape[0]
        return self.matrix, self.matrix @ m.smooth_noise(rows, 1, blur=1), self.options

    def check(self, outcome):
        assert outcome.iterations <= self.most and outcome.residual < 2e-8, outcome.text
        assert self.words in outcome.text
        # Factors would hide a poor reading of the matrix.
        assert ("method: a direct solve" in outcome.text) == self.is_direct, outcome.text


def exact_cases():
    """The transforms diagonalise these, so one iteration solves them; two with Dirichlet rows kept."""
    five, speed2 = m.laplacian(PLANE), 1 + 3 * m.smooth_noise(PLANE, 2)
    compact = five + m.product(*map(m.line, PLANE)) / 6
    cases = {
        f"{low}_to_{high}": Case(m.shifted(m.star(m.line(37), m.line(48, low, high)), 0.3), 1)
        for low, high in [("periodic", "periodic"), ("dirichlet", "neumann"), ("neumann", "dirichlet"),
                          ("neumann", "neumann"), ("cell_dirichlet", "cell_neumann"),
                          ("cell_neumann", "cell_dirichlet"), ("cell_dirichlet", "cell_dirichlet")]
    }
    for end in ["periodic", "neumann", "cell_neumann"]:
        cases[f"singular_{end}"] = Case(-m.laplacian(BOX, end), 1, "", "-constant_null_space")
    for end in ["periodic", "dirichlet", "neumann", "cell_neumann"]:
        cases[f"order8_{end}"] = Case(m.shifted(m.laplacian(PLANE, end, order=8), 0.9), 1, "reach 4")
    for kind in ["baij", "sbaij"]:
        cases[f"stored_as_{kind}"] = Case(-five, 1, "", f"-mat_type {kind}")
    for kind in ["sell", "is", "nest"]:
        cases[f"stored_as_{kind}"] = Case(-five, 1, "", f"-convert {kind}")
    return cases | {
        "blocks_of_two": Case(-five, 1, "x: 48 points", "-mat_type baij -matload_block_size 2"),
        "line": Case(m.shifted(m.line(257), 0.1), 1, "x: 257 points, reach 1, Dirichlet to Dirichlet"),
        "line_order4": Case(m.line(100, order=4), 1, "x: 100 points, reach 2"),
        "order4_even_sizes": Case(m.laplacian((24, 32), order=4), 1, "y: 24 points, reach 2"),
        "two_lines": Case(m.laplacian((2, 30)), 1, "y: 2 points"),
        "unequal_steps": Case(m.star(m.line(11, h=3e-4), m.line(14, "neumann", h=1e-3),
                                     m.line(17, "periodic", h=2e-5)), 1, "z: 11 points"),
        "split_dmda": Case(m.laplacian(BOX), 1, "a DMDA", "-dmda 17,14,11"),
        "flat_dmda": Case(m.shifted(five, -2.0), 1, "y: 37 points", DMDA),
        "given_grid": Case(five, 1, "given sizes", "-pc_pseudodiff_grid 48,37"),
        "scaled_rows": Case(m.diagonal(speed2 * np.sign(speed2 - 2.5)) @ m.shifted(five, 0.2), 1),
        "rows_kept": Case(m.held(-five, m.rim(PLANE), 1e3), 2, "", DMDA),
        "rows_and_columns_kept": Case(m.held(-five, m.rim(PLANE), columns=True), 1, "", CG),
        "nine_points": Case(m.shifted(compact, 0.5), 1),
        "elements_2d": Case(m.finite_elements(PLANE, 0.4, "neumann"), 1, "Neumann to Neumann"),
        "elements_3d": Case(m.finite_elements(BOX, 0.4), 1, "Dirichlet to Dirichlet"),
        "penalty": Case(m.shifted(-m.laplacian(PLANE, "cell_neumann"), 1e30 * m.rim(PLANE)), 1, "Dirichlet"),
        "short_time_step": Case(m.shifted(-1e-9 * five, 1.0), 1),
        "schroedinger_step": Case(m.shifted(0.5j * five, 1.0), 1),
        "heat_step": Case(m.shifted(-1e-3 * m.laplacian(PLANE, "cell_neumann"), 1.0), 1, "", CG),
    }


def definite_cases():
    five, neumann = m.laplacian(PLANE), m.laplacian(PLANE, "cell_neumann")
    drift = m.along(sparse.diags([-0.05, 0.05], [-1, 1], (48, 48)), 1, PLANE)
    corner = np.arange(five.shape[0]) == 0
    holes = m.diagonal(1.0 - m.disc(PLANE))
    walled = holes @ five @ holes
    walled -= m.diagonal(np.ravel(walled.sum(1)) * ~m.rim(PLANE).ravel()) + m.diagonal(m.disc(PLANE) * 1.0)
    return {
        "smooth_coefficient": Case(-m.divergence(1000 ** m.smooth_noise(PLANE, 3, 9)), 13, "", CG),
        "jump": Case(-m.divergence(1 + 99.0 * m.disc(PLANE)), 42, "", CG),
        "rough_coefficient": Case(-m.divergence(1000 ** m.smooth_noise(PLANE, 3, 1)), 30),
        "jump_in_rows": Case(m.held(m.divergence(1 + 99.0 * m.disc(PLANE)), m.rim(PLANE)), 26),
        "pinned_point": Case(m.held(-neumann, corner), 8),
        "raised_diagonal": Case(m.shifted(-neumann, corner * 1.0), 8, "", CG),
        "weak_robin": Case(m.shifted(neumann, -0.01 * m.faces_met(PLANE)), 10, "Neumann"),
        "strong_robin": Case(m.shifted(neumann, -0.4 * m.faces_met(PLANE)), 14, "Dirichlet"),
        "one_sided": Case(m.one_sided(m.shifted(five, -0.01), PLANE, [40, -40]), 24, "Neumann"),
        "one_sided_order2": Case(m.one_sided(m.shifted(five, -0.01), PLANE, [-3, 4, -1]), 24, "Neumann"),
        "ghost_cells_kept": Case(m.one_sided(five, PLANE, [0.5, 0.5]), 24, "Dirichlet"),
        "mixed_centring": Case(m.laplacian(PLANE, "dirichlet", "cell_neumann"), 10),
        "order4_cut": Case(m.laplacian(PLANE, "cut", order=4), 8, "Dirichlet"),
        "held_disc": Case(m.held(five, m.disc(PLANE), columns=True), 18),
        "round_domain": Case(m.held(five, ~m.disc(PLANE, 0.45)), 18),
        "walled_disc": Case(walled, 13),
        "graded_grid": Case(m.star(m.diagonal(np.geomspace(1, 9, 37)) @ m.line(37), m.line(48)), 28,
                            "y: 37 points, reach 1, Dirichlet to Dirichlet"),
        "advection": Case(five + drift, 13),
    }


def wave_cases():
    speed2 = (1 + m.smooth_noise(WIDE, 4)) ** 2
    k2, density = 0.6 / speed2, 1 + 1.0 * m.disc(WIDE)
    five, loss = m.laplacian(WIDE), m.sponge(WIDE, 18)
    cube = 0.9 / (1 + 0.5 * m.smooth_noise((24, 26, 28), 5, 3)) ** 2
    cases = {f"absorbing_{form}": Case(m.absorbing(k2, form), 28, "absorbing rows to absorbing rows")
             for form in ["ghost", "halved", "cell", "one_sided"]}
    return cases | {
        "absorbing_conjugate": Case(-m.absorbing(k2, "ghost").conj(), 20, "exp(+i omega t)"),
        "absorbing_3d": Case(m.absorbing(cube, "ghost"), 20, "z: 24 points, reach 1, absorbing rows"),
        "pml": Case(m.with_pml(k2), 20, "PML of 10 points", "-dmda 90,70,1"),
        "pml_symmetric": Case(m.with_pml(k2, symmetric=True), 20, "matrix: symmetric"),
        "pml_conjugate": Case(m.with_pml(k2).conj(), 20, "exp(+i omega t)"),
        "pml_free_top": Case(m.with_pml(k2, free_top=True), 20, "Dirichlet to PML"),
        "pml_3d": Case(m.with_pml(cube, 6, symmetric=True), 20, "z: 24 points, reach 1, PML"),
        "density": Case(m.with_pml(k2, density=density), 20),
        "density_symmetric": Case(m.with_pml(k2, density=density, symmetric=True), 20),
        "speed_squared": Case(m.shifted(m.diagonal(speed2) @ five, 0.6 * (1 + 1j * loss)), 20, "sponge"),
        "sponge_periodic": Case(m.shifted(m.laplacian(WIDE, "periodic", order=4), k2 * (1 - 1j * loss)), 20,
                                "sponge"),
        "real_box": Case(m.shifted(five, k2 / 40), 12),
        "lossy_box": Case(m.shifted(five, k2 * (1 + 0.1j)), 15, "Dirichlet to Dirichlet"),
    }


def strong_pml_cases():
    """Beds from 4 to 11 points per wavelength, which the five and seven points see at twice that."""
    def beds(shape):
        depth = np.indices(shape)[0] / shape[0] + 0.2 * m.smooth_noise(shape, 8)
        return 2.4 / (1 + 0.35 * np.floor(5 * np.clip(depth - 0.2, 0, 0.99))) ** 2

    jo_shin_suh = 0.1135, 0.0938
    plane, box = beds((56, 80)), beds((22, 20, 24))
    cases = {}
    for peak in 1, 4, 10:
        cases[f"five_points_{peak}"] = m.compact_with_pml(plane / 4, peak, 0, 0)
        cases[f"nine_points_{peak}"] = m.compact_with_pml(plane, peak, *jo_shin_suh)
    cases["seven_points_10"] = m.compact_with_pml(box / 4, 10, 0, 0, 6)
    cases["twenty_seven_points_5"] = m.compact_with_pml(box, 4.8, 1 / 12, 0.075, 6)
    return {name: Case(matrix, 40, "points to PML of") for name, matrix in cases.items()}


def refused_cases():
    five, random = m.laplacian(PLANE), np.random.default_rng(6)
    order, inside = random.permutation(five.shape[0]), m.disc(PLANE, 0.45).ravel()
    upwind = m.along(sparse.diags([-1.0, 1.0], [-1, 0], (48, 48)), 1, PLANE)
    pair = m.product(five, np.eye(2)) + m.product(sparse.identity(37 * 48), [[0, 0.1], [0.2, 0]])
    broken = five.copy()
    broken.data[-1] = np.nan
    return {
        "unstructured": Case(five[order][:, order], 0, "fit no rectangular grid"),
        "points_left_out": Case(five[inside][:, inside], 0, "keep a row for every point"),
        "two_fields": Case(pair, 0, "-pc_type fieldsplit"),
        "sizes_swapped": Case(five, 0, "numbered for another grid", "-pc_pseudodiff_grid 37,48"),
        "sizes_wrong": Case(five, 0, "-sizes_wrong_pc_pseudodiff_grid gives", "-pc_pseudodiff_grid 48,36"),
        "biharmonic": Case(five @ five, 0, "not a Laplacian"),
        "hyperbolic": Case(m.star(m.line(37), -3 * m.line(48)), 0, "not a Laplacian"),
        "transport": Case(upwind - 1e-3 * five, 0, "strong advection"),
        "only_diagonal": Case(sparse.identity(50), 0, "-pc_type jacobi"),
        "not_finite": Case(broken, 0, "1 rows of the matrix hold NaN"),
        "empty_row": Case(m.held(five, np.arange(five.shape[0]) == 7, 0.0), 0, "matrix are zero"),
    }


def random_case(seed):
    """Any dimension, order, spacings, walls and row scales: one iteration must solve it."""
    random = np.random.default_rng(seed)
    order, lines = random.choice([2, 2, 4, 8]), []
    for _ in range(random.integers(1, 4)):
        walls = WALL_FAMILIES[random.integers(3)]
        lines.append(m.line(random.integers(order + 4, 18), *random.choice(walls, 2), order,
                            random.uniform(0.5, 2)))
    matrix = m.shifted(m.star(*lines), random.uniform(-1, 1))
    scale = random.uniform(1, 3, matrix.shape[0]) * 10.0 ** random.integers(-9, 9)
    scale = scale * random.choice([1, -1, 1j])
    return Case(m.diagonal(scale) @ matrix, 1)


def random_cases():
    return {f"random{seed}": random_case(seed) for seed in range(40)}
