"""PETSc's own tutorials, unmodified."""
import re
from functools import cache
from pathlib import Path

import pytest

from running import PLUGIN, ROOT, compile_host, output_of

TUTORIALS = Path("/usr/share/petsc/3.18/share/petsc/examples/src")
pytestmark = pytest.mark.skipif(not TUTORIALS.exists(), reason=f"{TUTORIALS} is missing")


@pytest.fixture(scope="module")
def tutorial(tmp_path_factory):
    @cache
    def built(name):
        package, example = name.split()
        source = TUTORIALS / package.replace("ksp", "ksp/ksp") / "tutorials" / f"{example}.c"
        return compile_host(source, tmp_path_factory.mktemp(package) / example)

    return built


def run(program, options, ranks=1, plugin=PLUGIN, **keywords):
    return output_of([program, "-dll_append", plugin, "-pc_type", "pseudodiff", "-ksp_rtol", "1e-8",
                      "-ksp_converged_reason", *options.split()], ranks, **keywords)


def iterations_of(*arguments):
    text = run(*arguments)
    assert "DIVERGED" not in text
    return [int(count) for count in re.findall(r"Linear solve converged .* iterations (\d+)", text)]


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("name, options", [
    ("ksp ex11", "-n 200 -sigma1 10000 -norandom"),
    ("ksp ex45", "-da_grid_x 23 -da_grid_y 17 -da_grid_z 31"),
    ("ksp ex46", "-da_grid_x 257 -da_grid_y 101"),
    ("ksp ex50", "-da_grid_x 97 -da_grid_y 120"),
])
def test_constant_coefficients_are_solved_at_once(tutorial, name, options, ranks):
    (count,) = iterations_of(tutorial(name), options, ranks)
    assert count <= 2


@pytest.mark.parametrize("name, options", [("ksp ex29", "-rho 10"), ("snes ex5", "")])
def test_iterations_do_not_grow_with_refinement(tutorial, name, options):
    coarse = iterations_of(tutorial(name), options + " -da_refine 3", 1)
    fine = iterations_of(tutorial(name), options + " -da_refine 6", 3)
    assert max(fine) <= max(coarse) <= 8


@pytest.mark.parametrize("name, options, ranks, most", [
    ("ksp ex45", "-da_grid_x 3 -da_grid_y 3 -da_grid_z 3", 3, 2),
    ("ksp ex46", "-da_grid_x 40 -da_grid_y 2", 3, 1),
    ("ksp ex50", "-da_grid_x 3 -da_grid_y 3", 1, 1),
    ("ksp ex29", "-rho 10 -bc_type neumann -da_refine 4", 2, 2),
    ("ksp ex45", "-da_refine 2 -pc_type mg -pc_mg_levels 2 -pc_mg_galerkin -mg_coarse_pc_type pseudodiff "
                 "-mg_coarse_ksp_type gmres -ksp_type fgmres", 2, 10),
    ("ksp ex46", "-da_refine 2 -pc_type bjacobi -sub_pc_type pseudodiff", 2, 25),
    ("ksp ex46", "-da_refine 2 -pc_type composite -pc_composite_type multiplicative "
                 "-pc_composite_pcs pseudodiff,jacobi", 2, 1),
    ("ts ex13", "-ts_max_steps 3 -da_refine 2", 2, 2),
])
def test_other_uses(tutorial, name, options, ranks, most):
    assert max(iterations_of(tutorial(name), options, ranks)) <= most


def test_several_unknowns_are_refused_and_the_cure_works(tutorial):
    text = run(tutorial("ksp ex34"), "-da_dof 2", 2, succeeds=False)
    (cure,) = re.findall(r"2 unknowns per point. Give each its own block with (.*?),", text)
    assert max(iterations_of(tutorial("ksp ex34"), "-da_dof 2 " + cure, 2)) <= 2


def test_the_guide_lists_exactly_the_options_of_help(tutorial):
    text = run(tutorial("ksp ex46"), "-help -citations")
    guide = (ROOT / "petsc-plugin.md").read_text()
    offered = set(re.findall(r"^ *(-pc_pseudodiff_\w+).*\((\w+)\)$", text, re.M))
    assert offered and offered == set(re.findall(r"^\| `(-pc_pseudodiff_\w+).*`(\w+)` \|$", guide, re.M))
    assert len(offered) == len(set(re.findall(r"^ *-pc_pseudodiff_\w+", text, re.M)))
    assert "Tahsin Khajah" in text


def test_the_guide_names_every_function():
    headers = "".join((ROOT / "include/pseudodiff" / name).read_text() for name in ("pc.h", "ladder.h"))
    functions = re.findall(r"PetscErrorCode (\w+)\(", headers)
    guide = (ROOT / "petsc-plugin.md").read_text()
    assert functions and [name for name in functions if name not in guide] == []
