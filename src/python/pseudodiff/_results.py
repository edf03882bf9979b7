"""What a solve returns."""
from __future__ import annotations

import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, Union

import numpy as np

from . import _native, _plots
from ._arguments import GROUPS, RESULTS, arguments_of, command_line
from ._calls import LOCK, warning_once

Path = Union[str, "os.PathLike[str]"]


def coordinates_of(about: dict[str, Any]) -> list[np.ndarray]:
    return [first + step * np.arange(size)
            for first, step, size in zip(about["first"], about["steps"], about["shape"])]


@dataclass
class Run:
    """The solves of one job, by frequency and then by shot."""

    job: _native.Job
    about: dict[str, Any]
    solves: list[_native.Solved]
    fields: list[np.ndarray | None]

    @property
    def counts(self) -> tuple[int, int]:
        return len(self.about["frequencies"]), len(self.about["shots"])

    def field(self, task: int) -> np.ndarray:
        if (pressure := self.fields[task]) is None:
            raise ValueError("This solve kept no field. Solve with field=True.")
        return pressure

    def stacked(self, arrays: Sequence[np.ndarray]) -> np.ndarray:
        if len({array.shape for array in arrays}) > 1:
            raise ValueError("The shots differ in their number of receivers. Take each one's result.")
        return np.reshape(arrays, self.counts + arrays[0].shape)

    def report(self, solves: Sequence[_native.Solved]) -> dict[str, Any]:
        with LOCK:
            return json.loads(self.job.report(solves))

    def save(self, solves: Sequence[_native.Solved], keyword: str, paths: Sequence[Path],
             options: dict[str, Any]) -> None:
        for other in options:
            if GROUPS.get(other) != RESULTS:
                raise ValueError(f"save() cannot take {other}. It takes the options of results.")
        names = [os.fspath(path) for path in paths]
        if any("," in name for name in names):
            raise ValueError("The name of a result cannot hold a comma. Choose another.")
        reports = [name for name in names if name.endswith(".json")]
        if len(reports) > 1:
            raise ValueError("There is one report. Name one .json file.")
        others = ",".join(name for name in names if name not in reports)
        named = {keyword: others or None, "report": reports[0] if reports else None}
        with warning_once(set()) as texts:
            self.job.save(solves, command_line(arguments_of({**named, **options}))[0], texts)


class Result:
    """One shot at one frequency. On several ranks, `report` and `save` are calls that all must make."""

    def __init__(self, run: Run, task: int) -> None:
        self._run, self._task = run, task
        frequency, shot = divmod(task, run.counts[1])
        self.frequency: float = run.about["frequencies"][frequency]
        self.shot: str = run.about["shots"][shot]

    def __repr__(self) -> str:
        return f"<Result of shot {self.shot} at {self.frequency:g} Hz>"

    @property
    def pressure(self) -> np.ndarray:
        """Complex, in pascals and in the model's shape."""
        return self._run.field(self._task)

    @property
    def recordings(self) -> np.ndarray:
        """The pressure at each receiver."""
        return self._run.solves[self._task].recordings()

    @cached_property
    def report(self) -> dict[str, Any]:
        """The program's report: iterations, relative_residual, peak_pressure, peak_position and the rest."""
        return self._run.report([self._run.solves[self._task]])

    def save(self, *paths: Path, **options: Any) -> None:
        """Writes fields and pictures as -output does, the recordings as .csv, and the report as .json."""
        self._run.save([self._run.solves[self._task]], "output", paths, options)

    def plot(self, show: Literal["amplitude", "log", "real"] = "amplitude", ax: Any = None) -> Any:
        """Draws the field with Matplotlib, in 3D the plane through its largest value. Returns the axes."""
        about = self._run.about
        return _plots.plot_field(self.pressure, coordinates_of(about), about["names"], show, ax)


class Results:
    """Each shot at each frequency. Indexing and iterating give a Result, by frequency and then by shot."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self.frequencies = np.array(run.about["frequencies"])
        self.shots: list[str] = run.about["shots"]

    def __len__(self) -> int:
        return len(self._run.solves)

    def __iter__(self) -> Iterator[Result]:
        return (self[task] for task in range(len(self)))

    def __getitem__(self, index: int | tuple[int, int]) -> Result:
        """By its number, or by those of its frequency and its shot."""
        tasks = np.arange(len(self))
        task = tasks.reshape(self._run.counts)[index] if isinstance(index, tuple) else tasks[index]
        return Result(self._run, int(task))

    @cached_property
    def pressure(self) -> np.ndarray:
        """[frequency, shot, ...the model's axes]"""
        return self._run.stacked([result.pressure for result in self])

    @cached_property
    def recordings(self) -> np.ndarray:
        """[frequency, shot, receiver]"""
        return self._run.stacked([solved.recordings() for solved in self._run.solves])

    @cached_property
    def report(self) -> dict[str, Any]:
        return self._run.report(self._run.solves)

    def save(self, *paths: Path, **options: Any) -> None:
        """As Result.save. The name of a field gets its shot and frequency, at {shot} and {frequency}."""
        self._run.save(self._run.solves, "output", paths, options)


class Gather:
    """Time traces. `pressure` is [shot, receiver, time], and `wavelet` is what the band left of it."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self.pressure, self.time_step, self.wavelet = run.job.traces(run.solves)
        self.times = self.time_step * np.arange(self.pressure.shape[-1])
        self.frequencies = np.array(run.about["frequencies"])

    @cached_property
    def report(self) -> dict[str, Any]:
        return self._run.report(self._run.solves)

    def save(self, *paths: Path) -> None:
        """Writes the traces as .sgy, .segy or .npy, and the report as .json."""
        self._run.save(self._run.solves, "trace_output", paths, {})

    def plot(self, shot: int = 0, ax: Any = None) -> Any:
        """Draws one shot with Matplotlib, and returns the axes."""
        traces = self.pressure[shot] if self.pressure.ndim == 3 else self.pressure
        return _plots.plot_traces(traces, self.times, ax)
