"""A host's own matrix of a real model costs about as many iterations as our operator of the same order."""
import os

import numpy as np
import pytest
from scipy import ndimage

import matrices as m
from running import BUILD, ROOT, output_of, solve_all, write_petsc

MODEL = ROOT.parent / "shared/data/marmousi2_vp.bin"
LAYER = 10
SOLVER = "-ksp_rtol 1e-6"
FREQUENCY, PPW = float(os.environ.get("MARMOUSI_HZ", 3)), float(os.environ.get("MARMOUSI_PPW", 8))
pytestmark = pytest.mark.skipif(not MODEL.exists(), reason=f"{MODEL} is missing")


def marmousi(frequency, ppw):
    """(k h)^2 by depth and distance, and a source near the surface."""
    speed = np.fromfile(MODEL, "<f4").reshape(500, 174).T.astype(float)
    step = speed.min() / frequency / ppw
    k2 = (2 * np.pi * frequency * step) ** 2 * ndimage.zoom(speed**-2, 20 / step, order=1)
    source = np.zeros(k2.shape)
    source[max(2, round(40 / step)), round(5000 / step)] = 1
    return k2, source


def own_iterations(k2, source, folder, options=""):
    write_petsc(folder / "operator.bin", k2, source)
    options += f" -da_grid_x {k2.shape[1]} -da_grid_y {k2.shape[0]} -pc_type pseudodiff -ksp_type fgmres"
    return int(output_of([BUILD / "tests/operator_host", *options.split(), *SOLVER.split()], cwd=folder))


def test_hosts_need_few_more_iterations_than_our_operator(tmp_path):
    k2, source = marmousi(FREQUENCY, PPW)
    padded = np.pad(k2, LAYER, "edge"), np.pad(source, LAYER)
    systems = {"pml": (m.with_pml(padded[0], LAYER), padded[1], SOLVER),
               "symmetric_pml": (m.with_pml(padded[0], LAYER, symmetric=True), padded[1], SOLVER)}
    systems |= {form: (m.absorbing(k2, form), source, SOLVER) for form in ["ghost", "one_sided"]}
    outcomes, own = solve_all(systems, tmp_path), own_iterations(*padded, tmp_path)
    print("our operator", own, {name: outcome.iterations for name, outcome in outcomes.items()})
    for name, outcome in outcomes.items():
        # One-sided rows have no couplings along their face, which the sweeps' planes assume.
        assert outcome.residual < 1.1e-6 and outcome.iterations <= (2.5 if name == "one_sided" else 1.5) * own


@pytest.mark.parametrize("order", [2, 8])
def test_our_operator_is_recognised_from_its_entries(tmp_path, order):
    k2, source = marmousi(FREQUENCY, PPW if order == 2 else 4)
    padded = np.pad(k2, LAYER, "edge"), np.pad(source, LAYER)
    own, read = (own_iterations(*padded, tmp_path, f"-order {order} {how}") for how in ["", "-assembled"])
    print("order", order, "our operator", own, "assembled", read)
    assert read <= 1.15 * own
