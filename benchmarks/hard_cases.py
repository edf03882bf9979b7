"""The parts of performance.py that count iterations on strong PMLs and on bodies that trap waves."""
import os
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy import ndimage

from against_release import TIGHT
from models import rough_earth
from runner import Runner, Table

MATERIALS = {"Steel": (5900, 7800), "Lead": (2160, 11340), "Foam": (900, 100)}
LAYER = 10


def bodies(runner: Runner, _: Path) -> Table:
    x, y = np.indices((161, 161)) - 80
    radius, along, across = np.hypot(x, y), 0.94 * y - 0.34 * x, 0.94 * x + 0.34 * y
    shapes = {"Disc": radius < 48, "Plate": (abs(along) < 48) & (abs(across) < 9),
              "Shell": (radius < 48) & (radius > 39)}
    yield ("Material", *shapes)
    with tempfile.TemporaryDirectory() as folder:
        for material, (speed, density) in MATERIALS.items():
            counts = []
            for inside in shapes.values():
                np.save(Path(folder, "c.npy"), np.where(inside, speed, 1500.0))
                np.save(Path(folder, "rho.npy"), np.where(inside, density, 1000.0))
                run = runner.helmholtz(f"-speed {folder}/c.npy -density {folder}/rho.npy -spacing 1 -ppw 6 "
                                       f"-frequency 125 -source_point 10,70 {TIGHT}")
                counts.append(run.iterations)
            yield (material, *counts)


def hosts(runner: Runner, data: Path) -> Table:
    os.environ.update(PSEUDODIFF_BUILD=str(runner.build), MPIEXEC="mpiexec")
    sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests/hosts"))
    from matrices import compact_with_pml
    from running import solve_all

    plane = ndimage.zoom(np.fromfile(data / "marmousi2_vp.bin", "<f4").reshape(500, 174).T, 0.64, order=1)
    box = rough_earth((28, 28, 20)).T
    # The speeds, the points per shortest wavelength, the averaging and the share of the mass.
    stencils = {"5 points": (plane, 8, 0.0, 0.0), "9 points": (plane, 4, 0.1135, 0.0938),
                "7 points": (box, 8, 0.0, 0.0), "27 points": (box, 4, 1 / 12, 0.075)}
    peaks = 1, 4, 10
    yield ("Stencil", *(f"1 + {peak}i" for peak in peaks))
    for name, (speed, ppw, averaging, mass) in stencils.items():
        k2 = np.pad((2 * np.pi / ppw * 1500 / speed.astype(float)) ** 2, LAYER, "edge")
        source = np.zeros(k2.shape)
        source[(LAYER + 2, *(n // 2 for n in k2.shape[1:]))] = 1
        systems = {f"peak{peak}": (compact_with_pml(k2, peak, averaging, mass, LAYER), source, TIGHT)
                   for peak in peaks}
        with tempfile.TemporaryDirectory() as folder:
            yield (name, *(outcome.iterations for outcome in solve_all(systems, Path(folder), 2).values()))
