"""Assembled matrices in a program that is not linked to the library."""
import pytest

import cases
from running import solve_all

SERVED = cases.exact_cases() | cases.definite_cases() | cases.wave_cases() | cases.random_cases()
SERVED |= cases.strong_pml_cases()
REFUSED = cases.refused_cases()
BATCH = 70  # PETSc 3.18 holds at most 512 options


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    systems = [(name, case.system()) for name, case in (SERVED | REFUSED).items()]
    found = {1: {}, 3: {}}
    for first in range(0, len(systems), BATCH):
        for ranks in found:
            batch = dict(systems[first:first + BATCH])
            found[ranks] |= solve_all(batch, tmp_path_factory.mktemp("systems"), ranks)
    return found


@pytest.mark.parametrize("name", SERVED)
def test_served_alike_on_one_and_three_ranks(outcomes, name):
    one, three = outcomes[1][name], outcomes[3][name]
    SERVED[name].check(one)
    SERVED[name].check(three)
    assert abs(one.iterations - three.iterations) <= max(1, 0.03 * one.iterations)


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("name", REFUSED)
def test_refused_with_one_message(outcomes, name, ranks):
    text = outcomes[ranks][name].text
    assert text.count("error: ") == 1 and REFUSED[name].words in text
