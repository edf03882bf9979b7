"""The gradient of a waveform misfit by the adjoint solve, and its Taylor test.

The misfit is J(c) = 1/2 sum |p(r) - d(r)|^2 over shots and receivers r. A change of k^2 = omega^2 / c^2 acts
as the source dk^2 p, and by reciprocity its effect on all receivers comes from one more field per shot:

    dJ = Re integral q p dk^2 dx,    where q is radiated by the receivers with amplitudes conj(p(r) - d(r)).

So the adjoint solve is an ordinary run with another table of sources. The density here is uniform; otherwise
q takes the amplitudes times the density at each receiver, and the integrand is divided by the density.

    python3 examples/gradient/gradient.py --helmholtz build/bin/helmholtz --folder gradient
"""
import argparse
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np

# Two boreholes in a section of 600 x 500 m, with sources in one and receivers in the other.
FREQUENCY, SPACING = 25.0, 10.0
X, Y = np.meshgrid(SPACING * np.arange(61), SPACING * np.arange(51), indexing="ij")
SOURCES = [(53.0, depth) for depth in (105.0, 250.0, 395.0)]
RECEIVERS = [(547.0, depth) for depth in np.linspace(55, 445, 14)]

# For each shot, its points as (x, y, complex amplitude).
Shots = list[list[tuple[float, float, complex]]]


@dataclass
class Solver:
    helmholtz: str
    folder: Path

    def run(self, speed: np.ndarray, shots: Shots) -> tuple[np.ndarray, np.ndarray]:
        """The fields [shot, x, y] and the receivers' data [shot, receiver]."""
        folder = self.folder
        np.save(folder / "speed.npy", speed)
        np.savetxt(folder / "receivers.txt", RECEIVERS, header="x y", comments="")
        rows = [f"{shot} {x} {y} {abs(amplitude)} {np.angle(amplitude)}\n"
                for shot, points in enumerate(shots) for x, y, amplitude in points]
        (folder / "sources.txt").write_text("shot x y amplitude phase\n" + "".join(rows))
        # On the model's own grid the samples are the unknowns, so this misfit has an exact gradient.
        subprocess.run([self.helmholtz, "-speed", str(folder / "speed.npy"), "-spacing", str(SPACING),
                        "-native_grid", "-frequency", str(FREQUENCY), "-ksp_rtol", "1e-9",
                        "-sources", str(folder / "sources.txt"), "-receivers", str(folder / "receivers.txt"),
                        "-output", str(folder / "field{shot}.npy"),
                        "-receiver_output", str(folder / "data.npy")], check=True, stdout=subprocess.DEVNULL)
        fields = np.array([np.load(folder / f"field{shot}.npy") for shot in range(len(shots))])
        return fields, np.load(folder / "data.npy")[0]

    def forward(self, speed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self.run(speed, [[(x, y, 1)] for x, y in SOURCES])


def misfit(data: np.ndarray, observed: np.ndarray) -> float:
    return float(np.sum(abs(data - observed) ** 2) / 2)


def misfit_and_gradient(solver: Solver, speed: np.ndarray, observed: np.ndarray) -> tuple[float, np.ndarray]:
    """J, and its derivative by each sample of the speed."""
    fields, data = solver.forward(speed)
    adjoint_shots = [[(x, y, amplitude) for (x, y), amplitude in zip(RECEIVERS, residuals.conj())]
                     for residuals in data - observed]
    adjoint_fields, _ = solver.run(speed, adjoint_shots)
    k2_by_speed = -2 * (2 * np.pi * FREQUENCY) ** 2 / speed**3
    gradient = SPACING**2 * k2_by_speed * np.sum(adjoint_fields * fields, axis=0).real
    # The outermost samples also fill the absorbing layer, which the integral leaves out. Hold them fixed.
    return misfit(data, observed), np.pad(gradient[1:-1, 1:-1], 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--helmholtz", default="helmholtz", help="the program")
    parser.add_argument("--folder", type=Path, default=Path("gradient"), help="for inputs and results")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    solver = Solver(arguments.helmholtz, arguments.folder)

    start = 2000 + Y
    _, observed = solver.forward(start + 150 * np.exp(-(np.hypot(X - 320, Y - 230) / 60) ** 2))
    value, gradient = misfit_and_gradient(solver, start, observed)
    np.save(arguments.folder / "gradient.npy", gradient)

    # Halving the step halves the change of J, and quarters what the right gradient leaves of it.
    direction = np.pad(np.random.default_rng(0).uniform(-1, 2, X[1:-1, 1:-1].shape), 1)
    print("step (m/s)  change of J  remainder")
    for step in (1, 0.5, 0.25, 0.125):
        change = misfit(solver.forward(start + step * direction)[1], observed) - value
        print(f"{step:10}  {change:11.3e}  {change - step * np.sum(gradient * direction):9.3e}")


if __name__ == "__main__":
    main()
