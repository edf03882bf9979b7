"""Our plans survive what a host does with FFTW."""
import os

import pytest

from running import BUILD, PLUGIN, output_of


@pytest.mark.parametrize("transforms", ["fused", "fftw_mpi"])
def test_plans_survive_a_cleanup_and_borrowed_names(transforms):
    if "U fftw_plan" in output_of(["nm", "-D", PLUGIN]):
        pytest.skip("this build shares the serial FFTW with its host")
    # glibc overwrites freed memory, so that a plan which still used it would fail.
    environment = os.environ | {"MALLOC_PERTURB_": "85"}
    options = f"-pc_type pseudodiff -pc_pseudodiff_transforms {transforms} -ksp_type idr -ksp_rtol 1e-9"
    text = output_of([BUILD / "tests/fftw_host", *options.split()], ranks=2, env=environment)
    assert text.split() == ["1", "1"]
