"""Waveform inversion of a marine survey from a smooth start, by SciPy's L-BFGS, a frequency at a time."""
import argparse
from pathlib import Path

import numpy as np
from scipy.ndimage import gaussian_filter
from scipy.optimize import minimize

import pseudodiff

SPACING, WATER_SPEED = 40.0, 1500.0
SLOWEST, FASTEST, SMOOTHING_METRES = 1400, 5000, 400


def true_speed(marmousi: Path | None) -> np.ndarray:
    """Every second sample of Marmousi II, or else folded layers with a fast lens."""
    if marmousi is not None:
        return np.fromfile(marmousi, "<f4").reshape(500, 174)[::2, ::2].astype(float)
    x, y = np.meshgrid(SPACING * np.arange(125), SPACING * np.arange(50), indexing="ij")
    layers = 1700 + 250 * np.floor((y + 120 * np.sin(x / 600)) / 320)
    return np.where(y < 240, WATER_SPEED, layers + 500 * (np.hypot((x - 2800) / 3, y - 950) < 170))


def improved(speed: np.ndarray, scale: np.ndarray, simulation: pseudodiff.Simulation,
             shots: list[pseudodiff.Point], observed: np.ndarray, iterations: int) -> np.ndarray:
    """The unknowns are changes of the speed, in units of `scale`."""
    def speed_at(change: np.ndarray) -> np.ndarray:
        return speed + scale * change.reshape(speed.shape)

    def misfit(change: np.ndarray) -> tuple[float, np.ndarray]:
        simulation.update(speed=speed_at(change))
        value, gradient = simulation.gradient(shots, observed)
        return value / size, (scale * gradient.speed).ravel() / size

    size = np.sum(abs(observed) ** 2) / speed.size
    bounds = [np.divide(limit - speed, scale, np.zeros_like(speed), where=scale > 0).ravel()
              for limit in (SLOWEST, FASTEST)]
    return speed_at(minimize(misfit, np.zeros(speed.size), jac=True, method="L-BFGS-B",
                             bounds=np.transpose(bounds), options={"maxiter": iterations}).x)


def draw(path: Path, speeds: dict[str, np.ndarray]) -> None:
    from matplotlib.figure import Figure
    figure = Figure(figsize=(7, 6.6), layout="constrained")
    axes = figure.subplots(len(speeds), sharex=True)
    for ax, (title, speed) in zip(axes, speeds.items()):
        width, depth = SPACING * np.array(speed.shape) / 1e3
        image = ax.imshow(speed.T, extent=(0, width, depth, 0), vmin=WATER_SPEED, vmax=speeds["True"].max())
        ax.set(title=title, ylabel="depth (km)")
    axes[-1].set_xlabel("x (km)")
    figure.colorbar(image, ax=axes, label="speed (m/s)", shrink=0.6)
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--marmousi", type=Path, help="Marmousi II's speed, as 500 x 174 raw float32")
    parser.add_argument("--frequencies", type=float, nargs="+", default=[2, 3, 4, 5.5], help="in Hz")
    parser.add_argument("--shots", type=int, default=12)
    parser.add_argument("--iterations", type=int, default=10, help="at each frequency")
    parser.add_argument("--picture", type=Path, default=Path("inversion.png"))
    arguments = parser.parse_args()

    truth = true_speed(arguments.marmousi)
    # The water is known. Deeper samples take larger steps, since the data feel them less.
    is_rock = np.cumsum(truth != WATER_SPEED, axis=1) > 0
    scale = is_rock * np.linspace(20, 200, truth.shape[1])
    speed = start = np.where(is_rock, gaussian_filter(truth, SMOOTHING_METRES / SPACING), truth)
    length = SPACING * (len(truth) - 1)
    shots = [pseudodiff.Point((x, SPACING)) for x in np.linspace(0.02, 0.98, arguments.shots) * length]
    receivers = [(x, SPACING) for x in np.linspace(0, length, len(truth) // 2)]

    print(f"start   error {np.sqrt(np.mean((speed - truth) ** 2)):.1f} m/s")
    for frequency in arguments.frequencies:
        simulation = pseudodiff.Simulation(speed=truth, spacing=SPACING, frequency=frequency, ppw=4,
                                           receivers=receivers, ksp_rtol=1e-4)
        observed = simulation.solve_many(shots, field=False).recordings
        speed = improved(speed, scale, simulation, shots, observed, arguments.iterations)
        print(f"{frequency:3g} Hz  error {np.sqrt(np.mean((speed - truth) ** 2)):.1f} m/s", flush=True)
    draw(arguments.picture, {"True": truth, "Start": start, "Inverted": speed})


if __name__ == "__main__":
    main()
