"""Quick looks through Matplotlib, on axes in the model's coordinates that the caller can draw on."""
from __future__ import annotations

from typing import Any

import numpy as np

LOG_RANGE_DECIBELS = 60
# A point source would otherwise set the scale, and hide its waves.
CLIPPED_PERCENTILE = 99.5


def axes_for(ax: Any) -> Any:
    if ax is not None:
        return ax
    from matplotlib import pyplot
    return pyplot.subplots(layout="constrained")[1]


def draw(ax: Any, across: np.ndarray, down: np.ndarray, values: np.ndarray, label: str, **style: Any) -> None:
    if style.pop("signed"):
        limit = np.percentile(abs(values), CLIPPED_PERCENTILE) or 1
        style.update(cmap="RdBu_r", vmin=-limit, vmax=limit)
    mesh = ax.pcolormesh(across, down, values.T, shading="nearest", rasterized=True, **style)
    ax.figure.colorbar(mesh, ax=ax, label=label)


def plot_field(pressure: np.ndarray, coordinates: list[np.ndarray], names: str, show: str, ax: Any) -> Any:
    if show not in ("amplitude", "log", "real"):
        raise ValueError(f"show={show!r} is unknown. Use amplitude, log or real.")
    ax = axes_for(ax)
    # The user's x goes across, whichever axis of the array it is.
    order = np.argsort(list(names))
    pressure, coordinates = pressure.transpose(order), [coordinates[axis] for axis in order]
    if pressure.ndim == 3:
        layer = np.unravel_index(abs(pressure).argmax(), pressure.shape)[2]
        pressure = pressure[:, :, layer]
        ax.set_title(f"z = {coordinates[2][layer]:g} m")
    values, label = (pressure.real, "Re p (Pa)") if show == "real" else (abs(pressure), "|p| (Pa)")
    if show == "log":
        values = 20 * np.log10(np.maximum(values / (values.max() or 1), 10 ** (-LOG_RANGE_DECIBELS / 20)))
        label = "|p| (dB)"
    if pressure.ndim == 1:
        ax.plot(coordinates[0], values)
        ax.set(xlabel="x (m)", ylabel=label)
        return ax
    draw(ax, coordinates[0], coordinates[1], values, label, signed=show == "real")
    ax.set(xlabel="x (m)", ylabel="y (m)", aspect="equal")
    # Nobody scans a body of ten metres, so this is the Earth, and y is its depth.
    if len(coordinates) == 2 and np.ptp(coordinates[0]) > 10:
        ax.invert_yaxis()
    return ax


def plot_traces(traces: np.ndarray, times: np.ndarray, ax: Any) -> Any:
    ax = axes_for(ax)
    draw(ax, np.arange(len(traces)), times, traces, "p (Pa)", signed=True)
    ax.set(xlabel="receiver", ylabel="time (s)")
    ax.invert_yaxis()
    return ax
