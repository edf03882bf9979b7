"""Finite-element matrices with positions, in a program that is not linked to the library."""
from dataclasses import replace

import pytest

import mesh_cases
import position_files
from running import solve_all

SERVED, REFUSED = mesh_cases.served_cases(), mesh_cases.refused_cases()
DIRECT = mesh_cases.direct_cases()
# Between them, these take every path on which ranks exchange something.
IN_PARALLEL = ["triangles2_shuffled", "tetrahedra2", "shuffled_grid", "graded", "eliminated_wall",
               "soft_hole", "pml_transposed", "curved_dmda", "plex_section", "nest", "penalty",
               "hexahedra2_pml", "blocks", "pocket", "leaning_transposed", "ball_pml", "disc_pml",
               "flow_transposed", "coarse_tetrahedra2"]
RUNS = {1: [*SERVED, "bend", "chamber"], 3: [*IN_PARALLEL, *REFUSED, *DIRECT]}


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    cases, folder = SERVED | REFUSED | DIRECT, tmp_path_factory.mktemp("meshes")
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


@pytest.mark.parametrize("ranks, name", [(n, name) for n in RUNS for name in RUNS[n] if name in DIRECT])
def test_what_no_grid_serves_is_solved_directly_and_the_view_says_why(outcomes, ranks, name):
    DIRECT[name].check(outcomes[ranks][name])


@pytest.mark.parametrize("ranks", [1, 3])
def test_positions_from_a_file_do_what_those_of_the_host_do(ranks, tmp_path):
    given = mesh_cases.case(mesh_cases.Elements((3, 2), 0.25, 2), 24).shuffled()
    good = position_files.write_good(given.positions, tmp_path)
    bad = position_files.write_bad(given.positions, tmp_path)
    systems = {name: replace(given, positions=None, options=f"-pc_pseudodiff_coordinates {name}").system()
               for name in [*good, *bad]}
    systems["given"] = given.system()
    systems["overruled"] = (*systems["plain"][:2], given.positions[::-1], systems["plain"][2])
    outcomes = solve_all(systems, tmp_path, ranks)
    given.check(outcomes["given"])
    for name in [*good, "overruled"]:
        assert outcomes[name].iterations == outcomes["given"].iterations, outcomes[name].text
    assert "positions from plain" in outcomes["plain"].text
    for name, words in bad.items():
        text = outcomes[name].text
        assert text.count("error: ") == 1 and f"The file {name} of" in text and words in text, text
