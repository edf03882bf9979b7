"""The residual curves and the field pictures of both examples."""
import math
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from runs import Results, Runner, figure, markdown

PIXELS = 600


def draw(path: Path, example: str, omega: int, field: Path, paper: Results, plain: Results) -> None:
    size = 6 * omega
    step = max(size // PIXELS, 1)
    amplitude = abs(np.memmap(field, ">c16", "r", shape=(size, size))[::step, ::step]).T
    amplitude /= amplitude.max()
    picture = Figure(figsize=(10, 4), layout="constrained")
    left, right = picture.subplots(1, 2)
    image = left.imshow(amplitude, origin="lower", extent=(-0.5, 0.5, -0.5, 0.5),
                        **({"norm": "log", "vmin": 1e-4} if example == "head" else {}))
    picture.colorbar(image, label="|u| / max |u|")
    title = f"{example}, ω = {omega}π, at a true residual of {figure(paper['true'][-1])}"
    left.set(title=title, xlabel="x", ylabel="y")
    right.semilogy(plain["preconditioned"], label="no preconditioner")
    right.semilogy(paper["preconditioned"], label="preconditioned residual")
    right.semilogy(10 * np.arange(len(paper["true"])), paper["true"], "o--", label="its true residual")
    right.set(xlabel="iteration of GMRES(10)", ylabel="relative residual")
    right.legend()
    picture.savefig(path, dpi=100)


def example_row(runner: Runner, example: str, omega: int) -> list[str]:
    field = runner.folder / f"{example}_{omega}.field"
    paper = runner.run("residuals", field, example=example, omega_over_pi=omega)
    plain = runner.run("residuals", example=example, omega_over_pi=omega, nodes=0)
    if paper and plain and field.exists():
        draw(field.with_suffix(".png"), example, omega, field, paper, plain)
        field.unlink()
    last = [results.get(name, [math.nan])[-1]
            for results, name in [(plain, "true"), (paper, "preconditioned"), (paper, "true")]]
    gains = [f"{math.log10(last[0] / residual):.1f}".replace("nan", "–") for residual in last[1:]]
    return [example, str(omega), *map(figure, last), *gains]


def examples(runner: Runner, largest_grid: int, frequencies: list[int]) -> str:
    rows = [example_row(runner, example, omega)
            for omega in frequencies if 6 * omega <= largest_grid for example in ("disc", "head")]
    header = ["example", "ω/π", "no preconditioner", "preconditioned", "true", "orders gained",
              "true orders gained"]
    return markdown("Relative residuals after 100 iterations", header, sorted(rows))
