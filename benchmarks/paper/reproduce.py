"""Regenerates the tables and figures of the paper. An interrupted run goes on where it stopped."""
import argparse
import os
from functools import partial
from pathlib import Path
from typing import Callable

import figures
import tables
from runs import Runner

PARTS = ["interpolation", "complexity", "spectra", "conditions", "examples"]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--build", type=Path, default=Path("build"), help="the build folder")
    parser.add_argument("--output", type=Path, help="the folder for results; by default BUILD/paper")
    parser.add_argument("--largest-grid", type=int, default=4800, metavar="N", help="leave out larger grids")
    parser.add_argument("--frequencies", type=int, nargs="+", default=[400, 600, 800], metavar="W",
                        help="omega / pi of the examples")
    parser.add_argument("--ranks", type=int, default=1, help="MPI ranks for the spectra and the examples")
    parser.add_argument("--saved-only", action="store_true", help="print what is there, and compute nothing")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    output = arguments.output or arguments.build / "paper"
    output.mkdir(parents=True, exist_ok=True)
    parts: dict[str, Callable[[Runner, int], str]] = {
        "interpolation": tables.interpolation, "complexity": tables.complexity, "spectra": tables.spectra,
        "conditions": tables.conditions,
        "examples": partial(figures.examples, frequencies=arguments.frequencies),
    }
    for part in arguments.parts:
        command = [str(arguments.build / "benchmarks" / "paper_experiment")]
        if arguments.ranks > 1 and part in ("spectra", "examples"):
            command = [os.environ.get("MPIEXEC", "mpiexec"), "-n", str(arguments.ranks), *command]
        text = parts[part](Runner(command, output, arguments.saved_only), arguments.largest_grid)
        (output / f"{part}.md").write_text(text, encoding="utf-8")
        print(text, end="", flush=True)
    print(f"The tables and pictures are in {output}")


if __name__ == "__main__":
    main()
