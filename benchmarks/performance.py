"""Prints the tables of docs/performance.md and docs/clusters.md. Run it on an idle machine."""
import argparse
from pathlib import Path
from typing import Callable

import against_release
import finite_elements
import hard_cases
import python_package
import resources
from runner import Runner, Table

GIB = 2.0**30
MUMPS = "-pc_type lu -pc_factor_mat_solver_type mumps"
NODE_SUM = "-pc_pseudodiff_method node_sum"
ONE_PASS = "-pc_pseudodiff_coarse_passes 1"
# A rival stops once it has taken this many times our time.
PATIENCE = 15


def cost_in_transforms(runner: Runner, name: str, model: str, iterations: int) -> tuple[object, ...]:
    """The first restart cycle is taken off, since it pays for the first touch of the vectors' pages."""
    first, run = (runner.helmholtz(f"-model {model} -ksp_rtol 1e-14 -ksp_max_it {limit}", must_converge=False)
                  for limit in (5, iterations))

    def later(event: str, figure: str) -> float:
        return run.events[event][figure] - first.events[event][figure]

    times = runner.transforms(run)
    costs = (*(later(event, "seconds") / later(event, "count") for event in ("PCApply", "MatMult")),
             later("KSPSolve", "seconds") / (run.iterations - first.iterations),
             times["theirs"], times["ours"])
    return (name, " × ".join(map(str, run.report["grid"])), f"{1e3 * times['unit']:.0f} ms",
            *(f"{cost / times['unit']:.2f}" for cost in costs))


def kernels(runner: Runner, _: Path) -> Table:
    yield ("Model", "Grid", "T", "Preconditioner", "Operator", "Iteration",
           "Round trip, FFTW-MPI", "Round trip, ours")
    yield cost_in_transforms(runner, "Benchmark 4", f"aubry4 {NODE_SUM}", 55)
    yield cost_in_transforms(runner, "Disc", "disc", 20)


RIVALS = ("Solver", "Iterations", "True residual", "Seconds", "Times ours", "GiB", "Times ours")


def beside(name: str, theirs: dict[str, float], ours: dict[str, float]) -> tuple[object, ...]:
    bound = "" if theirs["relative_residual"] < 1.01e-6 else "over "
    memory = theirs["peak_memory_bytes"]
    return (name, theirs["iterations"], f"{theirs['relative_residual']:.0e}",
            f"{bound}{theirs['seconds']:.2f}", f"{bound}{theirs['seconds'] / ours['seconds']:.1f}",
            f"{memory / GIB:.2f}", f"{memory / ours['peak_memory_bytes']:.1f}")


def median_of_three(measure: Callable[[], dict[str, float]]) -> dict[str, float]:
    """Our runs are short, and so vary more than the rivals'."""
    return sorted((measure() for _ in range(3)), key=lambda result: result["seconds"])[1]


def compare_programs(runner: Runner, model: str, rivals: dict[str, str]) -> Table:
    def result(options: str) -> dict[str, float]:
        run = runner.helmholtz(f"{model} -ksp_rtol 1e-6 {options}", must_converge=not options)
        return {**run.report, "seconds": run.seconds}

    ours = median_of_three(lambda: result(""))
    yield beside("pseudodiff", ours, ours)
    for name, options in rivals.items():
        yield beside(name, result(options), ours)


def disc(runner: Runner, _: Path) -> Table:
    yield RIVALS
    yield from compare_programs(runner, "-model disc", {
        "The paper's method, M = 8, GMRES(10)":
            "-pc_pseudodiff_variant paper -pc_pseudodiff_nodes 8 -ksp_type gmres -ksp_gmres_restart 10 "
            "-ksp_pc_side left -ksp_max_it 300",
        "MUMPS": MUMPS})


def examples(runner: Runner, _: Path) -> Table:
    yield ("Model", "ω", "Passes", "Iterations", "Seconds")
    for model in "disc", "head":
        for omega, options in (400, ONE_PASS), (400, ""), (600, ""), (800, ""):
            run = runner.helmholtz(f"-model {model} -omega {omega}pi -ksp_rtol 1e-6 {options}")
            yield (model, f"{omega}π", 1 if options else "default", run.iterations, f"{run.seconds:.1f}")


def marmousi(runner: Runner, data: Path) -> Table:
    yield ("Hz", "Order", *RIVALS)
    model = against_release.marmousi(data)
    # Without layers the grid is smaller and does not wrap around, so this is a lower bound for MUMPS.
    rivals = {"MUMPS, no layers": f"{MUMPS} -boundary rigid"}
    for frequency, order, ppw in (12, 8, 4), (24, 8, 4), (12, 2, 10):
        options = f"{model} -frequency {frequency} -order {order} -ppw {ppw}"
        for row in compare_programs(runner, options, rivals):
            yield (frequency, order, *row)


def compare_on_cube(runner: Runner, size: int, rivals: dict[str, str]) -> Table:
    yield RIVALS
    ours = median_of_three(lambda: runner.rough_cube(f"-size {size} {Runner.OURS}"))
    yield beside("pseudodiff", ours, ours)
    for name, options in rivals.items():
        limit = f"-seconds {PATIENCE * ours['seconds']}"
        yield beside(name, runner.rough_cube(f"-size {size} -assemble {limit} {options}"), ours)


def direct(runner: Runner, _: Path) -> Table:
    return compare_on_cube(runner, 64, {"MUMPS": f"-ksp_type preonly {MUMPS}"})


def iterative(runner: Runner, _: Path) -> Table:
    krylov = "-ksp_type fgmres -ksp_gmres_restart 10"
    ilu = f"{krylov} -pc_type bjacobi -sub_pc_type ilu -sub_pc_factor_levels"
    smoother = ("-pc_use_amat 0 -mg_levels_ksp_type richardson -mg_levels_ksp_max_it 1 "
                "-mg_levels_pc_type bjacobi")
    multigrid = (f"{krylov} {smoother} -pc_type mg -pc_mg_galerkin pmat -mg_coarse_pc_type lu "
                 "-mg_coarse_pc_factor_mat_solver_type mumps -pc_mg_levels")
    rivals = {"ILU(0)": f"{ilu} 0", "ILU(2)": f"{ilu} 2", "GAMG": f"{krylov} {smoother} -pc_type gamg"}
    inverses = {"ILU(2)": f"{ilu} 2", "3 grids": f"{multigrid} 3", "4 grids": f"{multigrid} 4"}
    for shift in 0.3, 0.6, 1:
        for name, options in inverses.items():
            rivals[f"Shifted by {shift}, {name}"] = f"{options} -laplacian_shift {shift}"
    return compare_on_cube(runner, 96, rivals)


def traffic(runner: Runner, _: Path) -> Table:
    yield ("Ranks", "Transforms, bytes per point", "Operator, planes per rank", "Both, MB")
    for ranks in 2, 4, 8:
        run = runner.helmholtz(f"-model aubry4 {NODE_SUM} -ksp_max_it 2 -ksp_view", ranks,
                               must_converge=False)
        transforms = run.number_after("bytes sent by the transforms per apply:")
        halo = run.events["MatMult"]["bytes"] / run.events["MatMult"]["count"]
        plane = 16 * run.points / run.report["grid"][0]
        yield (ranks, f"{transforms / run.points:.1f}", f"{halo / plane / ranks:.1f}",
               f"{(transforms + halo) / 1e6:.0f}")


PARTS: dict[str, Callable[[Runner, Path], Table]] = {
    part.__name__: part
    for part in (against_release.frequency, against_release.volumes, against_release.head,
                 against_release.others, resources.threads, resources.growth, resources.shots,
                 hard_cases.hosts, hard_cases.bodies, kernels, examples, disc, direct,
                 iterative, marmousi, traffic, python_package.python, finite_elements.finite_elements)}
MODEL_FILES = {"head": "skull_bm8.mat",
               **dict.fromkeys(("frequency", "others", "hosts", "marmousi", "shots"), "marmousi2_vp.bin")}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--release", type=Path, default=Path("build-release/build"),
                        help="a build of the first release")
    parser.add_argument("--data", type=Path, default=Path("../shared/data"),
                        help="the folder of the real models")
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(unknown)}; choose among {', '.join(PARTS)}")
    runner, data = Runner(arguments.build, arguments.release), arguments.data.resolve()
    for name in arguments.parts or PARTS:
        print(f"\n## {name}\n")
        if name in MODEL_FILES and not (data / MODEL_FILES[name]).exists():
            print(f"Skipped: {data} has no {MODEL_FILES[name]}. Name its folder with DATA=.")
            continue
        for index, row in enumerate(PARTS[name](runner, data)):
            print("| " + " | ".join(map(str, row)) + " |", flush=True)
            if index == 0:
                print("|---" * len(row) + "|")


if __name__ == "__main__":
    main()
