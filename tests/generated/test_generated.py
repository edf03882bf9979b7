"""The first of the generated problems. `make check-generated` solves a thousand."""
import pytest

from check import outcome_of
from conftest import BUILD

# No plan that has stalled stays in force for this long.
MOST_ITERATIONS = 200


@pytest.mark.parametrize("seed", range(36))
def test_solved_and_if_small_as_lu_does(seed):
    outcome = outcome_of(seed, BUILD)
    assert outcome.faults == [], str(outcome.problem)
    assert outcome.report["iterations"] <= MOST_ITERATIONS, str(outcome.problem)
