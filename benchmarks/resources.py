"""The parts of performance.py on threads, vector instructions, size and many shots."""
import tempfile
from pathlib import Path

from against_release import BENCHMARK_4, TIGHT
from runner import Runner, Table

MIB = 2**20
SHOTS = 64


def threads(runner: Runner, _: Path) -> Table:
    yield ("Ranks", "Threads", "Vector bits", "Set-up", "Solve", "Times faster than the first row",
           "Bytes per point")
    runner.helmholtz(f"{BENCHMARK_4} -ksp_max_it 1", 1, must_converge=False)
    mixes = (1, 1, 512), (1, 2, 512), (2, 1, 512), (1, 2, 256)
    # In turns, since a shared machine's speed drifts.
    rounds = [[runner.with_vector_bits(bits).helmholtz(f"{BENCHMARK_4} -threads {count}", ranks)
               for ranks, count, bits in mixes] for _ in range(3)]
    first = None
    for (ranks, count, bits), runs in zip(mixes, zip(*rounds)):
        run = sorted(runs, key=lambda each: each.seconds)[1]
        first = first or run
        yield (ranks, count, f"up to {bits}", f"{run.report['setup_seconds']:.1f}",
               f"{run.report['solve_seconds']:.1f}", f"{first.seconds / run.seconds:.2f}",
               f"{run.memory / run.points:.0f}")


def growth(runner: Runner, _: Path) -> Table:
    yield ("Benchmark 4 at", "Million points", "Iterations", "Seconds", "Microseconds per point",
           "Bytes per point")
    for frequency in "300kHz", "750kHz":
        options = f"{BENCHMARK_4} -frequency {frequency}"
        runner.helmholtz(f"{options} -ksp_max_it 1", 1, must_converge=False)
        run = runner.helmholtz(options, 1)
        yield (frequency, f"{run.points / 1e6:.1f}", run.iterations, f"{run.seconds:.1f}",
               f"{1e6 * run.seconds / run.points:.2f}", f"{run.memory / run.points:.0f}")


def shots(runner: Runner, data: Path) -> Table:
    yield ("Solver", "Ranks", "Iterations", "Seconds", "Times ours", "MiB")
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "shots.csv")
        table.write_text("shot,x,y\n" + "".join(f"{i},{275 + 150 * i},40\n" for i in range(SHOTS)))
        survey = (f"-speed {data / 'marmousi2_vp.bin'} -shape 500,174 -spacing 20 -sources {table} "
                  f"-frequency 12 -ppw 4 {TIGHT}")
        ours = None
        for name, which, ranks, options in (("Ours, on 2 threads", runner, 1, ""), ("Ours", runner, 2, ""),
                                            ("The first release", runner.release(), 2, ""),
                                            ("MUMPS, factored once", runner, 2, "-pc_type lu")):
            run = which.helmholtz(f"{survey} {options}", ranks)
            ours = ours or run
            yield (name, ranks, run.iterations, f"{run.seconds:.1f}", f"{run.seconds / ours.seconds:.1f}",
                   f"{run.memory / MIB:.0f}")
