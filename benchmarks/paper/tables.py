"""The paper's tables, as Markdown."""
import math

import numpy as np

from runs import Runner, figure, markdown

CENTRE = {"omega_over_pi": 80, "ppw": 12, "delta": 4, "inverse_eta": 800, "damping": 20}
SWEEPS = {
    "omega_over_pi": ("ω/π", [20, 40, 80, 160, 320]),
    "ppw": ("PPW", [3, 4, 6, 12, 24, 48]),
    "delta": ("δ", [1, 2, 4, 8, 16]),
    "inverse_eta": ("1/η", [200, 400, 800, 1600, 3200]),
    "damping": ("a", [5, 10, 20, 40, 80]),
}
NODES = [0, 1, 2, 4, 8, 16, 32]


def grid_size(case: dict[str, int]) -> int:
    return case["omega_over_pi"] * case["ppw"] // 2


def row_name(nodes: int) -> str:
    return f"M = {nodes}" if nodes else "P"


def spectra(runner: Runner, largest_grid: int) -> str:
    """The five spectral tables, computed from the cheapest entry to the dearest."""
    cases = {(key, value, nodes): {**CENTRE, key: value, "nodes": nodes}
             for key, (_, values) in SWEEPS.items() for value in values for nodes in NODES}
    radius = {cell: runner.number("largest", "modulus", case) if grid_size(case) <= largest_grid else math.nan
              for cell, case in sorted(cases.items(), key=lambda item: (grid_size(item[1]), item[0][2]))}
    return "".join(
        markdown(f"max |λ|² against {symbol}", [symbol, *map(str, values)],
                 [[row_name(nodes), *(figure(radius[key, value, nodes] ** 2) for value in values)]
                  for nodes in NODES])
        for key, (symbol, values) in SWEEPS.items())


def conditions(runner: Runner, largest_grid: int) -> str:
    """The ratio of the extreme eigenvalues. The smallest is dear, so the frequency table stops early."""
    rows = []
    for omega, all_nodes in [(20, NODES[:5]), (40, NODES[:5]), (80, [0, 8])]:
        for nodes in all_nodes:
            case = {**CENTRE, "omega_over_pi": omega, "nodes": nodes}
            if grid_size(case) <= largest_grid:
                high, low = (runner.number(end, "modulus", case) for end in ("largest", "smallest"))
                rows.append([str(omega), row_name(nodes), *map(figure, (high, low, high / low, high**2))])
    return markdown("Extreme eigenvalues", ["ω/π", "", "largest", "smallest", "ratio", "largest²"], rows)


def complexity(runner: Runner, largest_grid: int) -> str:
    """The order is the slope of T / log N against N², both on logarithmic scales."""
    sizes = [size for size in (180, 360, 720, 1440, 2880) if size <= largest_grid]
    times = {nodes: np.array([runner.number("time", "seconds", {**CENTRE, "omega_over_pi": size // 6,
                                                                "nodes": nodes}) for size in sizes])
             for nodes in (2, 4, 8)}
    logs = np.log(sizes)

    def slope(values: np.ndarray) -> str:
        return figure(np.cov(2 * logs, np.log(values))[0, 1] / np.var(2 * logs, ddof=1))

    unit = times[2][0]
    return markdown(f"Time of one evaluation, in units of {figure(1e3 * unit)} ms",
                    ["N", *map(str, sizes), "order β", "slope of T"],
                    [[row_name(nodes), *map(figure, row / unit), slope(row / logs), slope(row)]
                     for nodes, row in times.items()])


def interpolation(runner: Runner, largest_grid: int) -> str:
    """A low frequency and a wide edge, so that the speeds of a small grid fill their range evenly."""
    case = {"omega_over_pi": 8, "ppw": min(8, largest_grid // 4), "delta": 2, "inverse_eta": 5, "damping": 20}
    counts = [4, 8, 16, 32, 64]
    errors = [runner.number("interpolation", "error", {**case, "nodes": nodes}) for nodes in counts]
    scaled = [error * (nodes - 1) ** 2 for error, nodes in zip(errors, counts)]
    return markdown("Relative error of Q against the direct sum", ["M", *map(str, counts)],
                    [["error", *map(figure, errors)], ["error × (M − 1)²", *map(figure, scaled)]])
