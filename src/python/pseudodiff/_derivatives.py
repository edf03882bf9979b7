"""The solves to first order in the medium and the sources' amplitudes, and the adjoint of that."""
from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, Union

import numpy as np
from numpy.typing import ArrayLike

from ._calls import Progress
from ._results import Results, Run

PROPERTIES = ("speed", "density", "attenuation")
KINDS: dict[str, type] = {name: float for name in PROPERTIES}
KINDS["amplitudes"] = complex
Names = Union[str, Sequence[str]]
Observable = Literal["recordings", "pressure"]


@dataclass
class Gradient:
    """Derivatives by each sample, in m/s, kg/m3 and dB/cm. What was not asked for is None.

    `amplitudes` has one complex number for each source of each shot in turn: its parts are the derivatives by
    the two parts of that source's strength, which for a transducer is its velocity times its amplitude.
    """

    speed: Any = None
    density: Any = None
    attenuation: Any = None
    amplitudes: Any = None


def fitted(name: str, values: ArrayLike, shape: tuple[int, ...], kind: type) -> np.ndarray:
    """Axes of length 1 do not count, so that one frequency needs no axis of its own."""
    array = np.asarray(values)
    if array.squeeze().shape != tuple(size for size in shape if size != 1):
        raise ValueError(f"{name} has the shape {array.shape}, and needs {shape}.")
    if not np.can_cast(array.dtype, kind, "same_kind") or not np.isfinite(array).all():
        raise ValueError(f"{name} must hold finite {'real ' if kind is float else ''}numbers.")
    return array.astype(kind).reshape(shape)


class Linearisation(Results):
    """The results of some shots, with their derivatives. Later calls on the simulation do not change it."""

    def __init__(self, run: Run, progress: bool | None) -> None:
        super().__init__(run)
        self._progress = progress
        self._shapes = {name: tuple(run.about["shape"]) for name in PROPERTIES}
        self._shapes["amplitudes"] = (sum(run.about["sources"]),)

    def shaped_as_recordings(self, values: ArrayLike) -> np.ndarray:
        if self.recordings.size == 0:
            raise ValueError("There are no recordings. Give receivers.")
        return fitted("The array for the recordings", values, self.recordings.shape, complex)

    def change(self, of: Observable = "recordings", **changes: ArrayLike) -> np.ndarray:
        """The change that small changes of speed, density, attenuation or amplitudes make: one solve each."""
        shape = self._shape_of(of)
        with Progress(self._progress, "Linearised solve", len(self)) as show:
            pairs = self._run.job.change(self._run.solves, self._parameters(changes), of == "pressure", show)
        return np.reshape([field if of == "pressure" else recorded for recorded, field in pairs], shape)

    def adjoint(self, recordings: ArrayLike | None = None, pressure: ArrayLike | None = None, *,
                by: Names = "speed") -> Gradient:
        """The gradient of any real misfit J, from its derivatives by the recordings, the pressure or both.

        Give dJ/dRe + i dJ/dIm, in the shape of each. For J = sum |residual|^2 / 2, that is the residual.
        """
        if recordings is None and pressure is None:
            raise ValueError("Give the misfit's derivative by the recordings or by the pressure.")
        by_receiver = by_sample = np.empty((len(self), 0), complex)
        if recordings is not None:
            by_receiver = self.shaped_as_recordings(recordings).reshape(len(self), -1)
        if pressure is not None:
            by_sample = fitted("pressure", pressure, self._shape_of("pressure"), complex)
            by_sample = by_sample.reshape(len(self), -1)
        names = self._checked([by] if isinstance(by, str) else by)
        zeros = self._parameters({name: np.zeros(self._shapes[name]) for name in names})
        with Progress(self._progress, "Adjoint solve", len(self)) as show:
            parts = self._run.job.gradient(self._run.solves, list(zip(by_receiver, by_sample)), zeros, show)
        arrays = dict(zip(PROPERTIES, parts[:3]), amplitudes=np.concatenate([np.empty(0), *parts[3]]))
        return Gradient(**{name: arrays[name].reshape(self._shapes[name]) for name in names})

    def operator(self, by: str = "speed", of: Observable = "recordings") -> Any:
        """change() and adjoint() as a real LinearOperator of SciPy, for lsqr or Gauss-Newton.

        Its vectors are flat, and hold complex numbers as pairs: use array.ravel().view(float).
        """
        from scipy.sparse.linalg import LinearOperator
        inputs, outputs = self._shapes[self._checked([by])[0]], self._shape_of(of)
        kind = KINDS[by]

        def unflattened(vector: np.ndarray, shape: tuple[int, ...], kind: type) -> np.ndarray:
            return np.reshape(fitted("The vector", vector, (vector.size,), float).view(kind), shape)

        def matvec(vector: np.ndarray) -> np.ndarray:
            return self.change(of, **{by: unflattened(vector, inputs, kind)}).ravel().view(float)

        def rmatvec(vector: np.ndarray) -> np.ndarray:
            gradient = self.adjoint(**{str(of): unflattened(vector, outputs, complex)}, by=by)
            return getattr(gradient, by).ravel().view(float)

        size = (2 * int(np.prod(outputs)), int(np.prod(inputs)) * (2 if kind is complex else 1))
        return LinearOperator(size, matvec, rmatvec, dtype=float)

    def _shape_of(self, of: str) -> tuple[int, ...]:
        if of not in ("recordings", "pressure"):
            raise ValueError(f"There is no derivative of {of}. Use recordings or pressure.")
        return self.recordings.shape if of == "recordings" else self._run.counts + self._shapes["speed"]

    def _checked(self, names: Sequence[str]) -> Sequence[str]:
        for name in names:
            if name not in self._shapes:
                raise ValueError(f"There is no derivative by {name}. Use one of: {', '.join(self._shapes)}.")
        return names

    def _parameters(self, given: dict[str, Any]) -> tuple[Any, Any, Any, list[np.ndarray]]:
        arrays = {name: fitted(name, given[name], self._shapes[name], KINDS[name])
                  for name in self._checked(list(given))}
        speed, density, attenuation = (arrays.get(name, np.empty(0)) for name in PROPERTIES)
        ends = np.cumsum(self._run.about["sources"])[:-1]
        amplitudes = np.split(arrays["amplitudes"], ends) if "amplitudes" in arrays else []
        return speed, density, attenuation, amplitudes
