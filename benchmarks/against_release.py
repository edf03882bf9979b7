"""The parts of performance.py that run each case with this build and with the first release."""
import tempfile
from pathlib import Path

import numpy as np

from models import rough_earth
from runner import Run, Runner, Table

COMPARISON = ("Iterations", "Seconds", "Release: iterations", "Release: seconds", "Times faster")
SHOT = "-spacing 20 -source_point 5000,40"
TIGHT = "-ksp_rtol 1e-6"
BENCHMARK_4 = "-model aubry4 -ksp_rtol 1e-4"


def marmousi(data: Path) -> str:
    return f"-speed {data / 'marmousi2_vp.bin'} -shape 500,174 {SHOT}"


def compared(ours: tuple[float, float], theirs: tuple[float, float]) -> tuple[object, ...]:
    """Each is the iterations and the seconds."""
    return ours[0], f"{ours[1]:.2f}", theirs[0], f"{theirs[1]:.2f}", f"{theirs[1] / ours[1]:.1f}"


def both(runner: Runner, options: str, ranks: int = 2, warm: bool = True) -> tuple[Run, Run]:
    """With `warm`, a run of one iteration first leaves FFTW's plans in the cache."""
    def run(which: Runner) -> Run:
        if warm:
            which.helmholtz(f"{options} -ksp_max_it 1", ranks, must_converge=False)
        return which.helmholtz(options, ranks)

    return run(runner), run(runner.release())


def figures(runs: tuple[Run, Run]) -> tuple[object, ...]:
    return compared(*((run.iterations, run.seconds) for run in runs))


def draw(curves: dict[str, dict[int, tuple[Run, Run]]], path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator

    figure = Figure(figsize=(8, 3.1), layout="constrained")
    for axes, quantity in zip(figure.subplots(1, 2), ("iterations", "seconds")):
        for colour, (model, runs) in zip(("C0", "C1"), curves.items()):
            for which, (style, label) in enumerate((("o-", "sweeps"), ("x--", "first release"))):
                axes.loglog(list(runs), [getattr(pair[which], quantity) for pair in runs.values()], style,
                            color=colour, label=f"{model}, {label}")
        axes.set(xlabel="Frequency in Hz", ylabel=quantity.capitalize())
        axes.set_xticks([6, 12, 24, 48], ["6", "12", "24", "48"])
        axes.tick_params(axis="x", which="minor", bottom=False, labelbottom=False)
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
    axes.legend(fontsize="small")
    figure.savefig(path, dpi=100)


def frequency(runner: Runner, data: Path) -> Table:
    yield ("Model", "Hz", *COMPARISON)
    models = {"Marmousi II": (marmousi(data), (6, 12, 24, 48)),
              "Overthrust": (f"-speed {data / 'overthrust2d_vp.npy'} {SHOT}", (15, 30, 60))}
    curves: dict[str, dict[int, tuple[Run, Run]]] = {name: {} for name in models}
    for name, (model, frequencies) in models.items():
        for hertz in frequencies:
            curves[name][hertz] = both(runner, f"{model} {TIGHT} -ppw 4 -frequency {hertz}", warm=False)
            yield (name, hertz, *figures(curves[name][hertz]))
    draw(curves, runner.build / "frequency.png")
    alone = both(runner, f"{marmousi(data)} {TIGHT} -ppw 4 -frequency 48", 1, warm=False)
    yield ("Marmousi II without mpiexec", 48, *figures(alone))
    for hertz in 6, 12, 24:
        run = runner.helmholtz(f"{marmousi(data)} -density {data / 'marmousi2_rho.bin'} -boundary_y_low free "
                               f"{TIGHT} -ppw 4 -frequency {hertz}")
        yield ("With density, under a free surface", hertz, run.iterations, f"{run.seconds:.2f}", "", "", "")


WHOLE_RUN = ("Run", "Million points", *COMPARISON, "Bytes per point", "Release: bytes per point")


def whole_run(name: str, runs: tuple[Run, Run]) -> tuple[object, ...]:
    return (name, f"{runs[0].points / 1e6:.1f}", *figures(runs),
            *(f"{run.memory / run.points:.0f}" for run in runs))


def volumes(runner: Runner, _: Path) -> Table:
    yield WHOLE_RUN
    yield whole_run("Benchmark 4", both(runner, BENCHMARK_4))
    with tempfile.TemporaryDirectory() as folder:
        np.save(Path(folder, "earth.npy"), rough_earth((208, 208, 112)))
        yield whole_run("A rough earth", both(runner, f"-speed {folder}/earth.npy -spacing 25 -frequency 15 "
                                                      "-ppw 4 -source_point 2500,2600,50 -ksp_rtol 1e-6"))


def head(runner: Runner, data: Path) -> Table:
    yield WHOLE_RUN
    skull = data / "skull_bm8.mat"
    model = (f"-masks cortical={skull}:skull_mask,brain={skull}:brain_mask -frequency 500kHz "
             "-bowl_apex 0,0,0 -bowl_focus 64mm,0,0 -bowl_aperture 64mm -bowl_velocity 0.04 -ksp_rtol 1e-4")
    yield whole_run("Benchmark 8", both(runner, model, warm=False))


def others(runner: Runner, data: Path) -> Table:
    yield ("Case", *COMPARISON)
    yield ("The paper's disc", *figures(both(runner, "-model disc -ksp_rtol 1e-6")))
    yield ("Marmousi II at 12 Hz, order 2",
           *figures(both(runner, f"{marmousi(data)} {TIGHT} -frequency 12 -order 2 -ppw 10", warm=False)))
    for size in 64, 96:
        results = (which.rough_cube(f"-size {size} {Runner.OURS}") for which in (runner, runner.release()))
        yield (f"The rough cube, {size}³", *compared(*((r["iterations"], r["seconds"]) for r in results)))
