"""Phases that refocus an ultrasound array through a skull, from one solve.

By reciprocity, the wave from a point at the target reaches each element with the phase that the element's own
wave has at the target. Driving each element with the opposite phase makes all of them arrive in step.

    python3 examples/refocus/refocus.py --helmholtz build/bin/helmholtz --folder refocus
"""
import argparse
import subprocess
from pathlib import Path

import numpy as np

# A slice of 70 x 64 mm. The beam runs along x, and y = 0 is the array's axis.
FREQUENCY, SPACING = 500e3, 0.5e-3
X, Y = np.meshgrid(SPACING * np.arange(141), SPACING * np.arange(-64, 65), indexing="ij")
TARGET = np.array([0.052, 0.0])
ELEMENTS, RADIUS, HALF_ANGLE, VELOCITY = 32, 0.05, 0.6, 0.04


def write_skull(folder: Path) -> None:
    """A curved plate of bone, 4 to 8 mm thick, with the brain behind it. Put your own masks here."""
    depth = 0.07 - np.hypot(X - 0.09, Y)
    thickness = 0.006 + 0.002 * np.sin(2 * np.pi * Y / 0.04)
    np.save(folder / "bone.npy", ((depth > 0) & (depth <= thickness)).astype(np.uint8))
    np.save(folder / "brain.npy", (depth > thickness).astype(np.uint8))


def element_centres() -> np.ndarray:
    """On an arc about the target, so that equal phases focus there in water."""
    angles = np.linspace(-HALF_ANGLE, HALF_ANGLE, ELEMENTS)
    return TARGET + RADIUS * np.column_stack([-np.cos(angles), np.sin(angles)])


def solve(helmholtz: str, folder: Path, *options: str) -> None:
    medium = ["-masks", f"cortical={folder / 'bone.npy'},brain={folder / 'brain.npy'}",
              "-spacing", str(SPACING), "-origin", f"0,{Y.min()}", "-frequency", str(FREQUENCY)]
    subprocess.run([helmholtz, *medium, *options], check=True, stdout=subprocess.DEVNULL)


def correcting_phases(helmholtz: str, folder: Path) -> np.ndarray:
    """The one solve: a point source at the target, and a receiver at each element."""
    np.savetxt(folder / "elements.txt", element_centres(), header="x y", comments="")
    solve(helmholtz, folder, "-source_point", f"{TARGET[0]},{TARGET[1]}", "-receivers",
          str(folder / "elements.txt"), "-receiver_output", str(folder / "arrivals.npy"))
    return -np.angle(np.load(folder / "arrivals.npy")[0, 0])


def write_array(path: Path, phases_by_shot: dict[str, np.ndarray]) -> None:
    """One row per element and shot. Each element is a flat piston that faces the target."""
    width = 0.9 * RADIUS * 2 * HALF_ANGLE / (ELEMENTS - 1)
    rows = ["shot,kind,x,y,focus_x,focus_y,aperture,velocity,phase"]
    for shot, phases in phases_by_shot.items():
        rows += [f"{shot},piston,{x},{y},{TARGET[0]},{TARGET[1]},{width},{VELOCITY},{phase}"
                 for (x, y), phase in zip(element_centres(), phases)]
    path.write_text("\n".join(rows) + "\n")


def describe(shot: str, field: np.ndarray) -> str:
    amplitude = abs(field)
    at_target = amplitude.flat[np.hypot(X - TARGET[0], Y - TARGET[1]).argmin()]
    peak = np.where(X > 0.04, amplitude, 0).argmax()  # behind the bone
    return (f"{shot:9}  {at_target / 1e3:5.1f} kPa at the target, peak {amplitude.flat[peak] / 1e3:5.1f} kPa "
            f"at ({X.flat[peak] * 1e3:.1f}, {Y.flat[peak] * 1e3:.1f}) mm")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--helmholtz", default="helmholtz", help="the program")
    parser.add_argument("--folder", type=Path, default=Path("refocus"), help="for inputs and results")
    arguments = parser.parse_args()
    helmholtz, folder = arguments.helmholtz, arguments.folder
    folder.mkdir(parents=True, exist_ok=True)

    write_skull(folder)
    shots = {"plain": np.zeros(ELEMENTS), "refocused": correcting_phases(helmholtz, folder)}
    write_array(folder / "array.csv", shots)

    # The check: fire the array without and with the correction.
    solve(helmholtz, folder, "-sources", str(folder / "array.csv"),
          "-output", f"{folder / '{shot}.npy'},{folder / '{shot}.png'}")
    for shot in shots:
        print(describe(shot, np.load(folder / f"{shot}.npy")))


if __name__ == "__main__":
    main()
