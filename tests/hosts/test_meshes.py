"""Finite-element matrices with positions, in a program that is not linked to the library."""
import pytest

import mesh_cases
from running import solve_all

SERVED, REFUSED = mesh_cases.served_cases(), mesh_cases.refused_cases()
# Between them, these take every path on which ranks exchange something.
IN_PARALLEL = ["triangles2_shuffled", "tetrahedra2", "shuffled_grid", "graded", "eliminated_wall",
               "soft_hole", "pml_transposed", "curved_dmda", "plex_section", "nest", "penalty",
               "hexahedra2_pml", "blocks", "pocket", "leaning_transposed"]
RUNS = {1: [*SERVED], 3: [*IN_PARALLEL, *REFUSED]}


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    cases, folder = SERVED | REFUSED, tmp_path_factory.mktemp("meshes")
    return {ranks: solve_all({name: cases[name].system() for name in names}, folder, ranks)
            for ranks, names in RUNS.items()}


@pytest.mark.parametrize("ranks, name", [(n, name) for n in RUNS for name in RUNS[n] if name in SERVED])
def test_served(outcomes, ranks, name):
    SERVED[name].check(outcomes[ranks][name])


def test_iterations_hardly_grow_with_the_frequency(outcomes):
    assert outcomes[1]["pocket_twice_as_wide"].iterations <= 1.3 * outcomes[1]["pocket"].iterations


def test_the_direct_solve_saves_iterations_and_can_be_left_out(outcomes):
    default, without = outcomes[1]["triangles2_shuffled"], outcomes[1]["no_direct_solve"]
    assert "direct solve" in default.text and "direct solve for" not in without.text
    assert default.iterations < without.iterations


@pytest.mark.parametrize("name", REFUSED)
def test_refused_on_all_ranks_with_one_message(outcomes, name):
    text = outcomes[3][name].text
    assert text.count("error: ") == 1 and REFUSED[name].words in text
