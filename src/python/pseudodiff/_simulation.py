"""A model and its solver."""
from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import GROUPS, MEDIUM, RESULTS, TRACES, Argument, arguments_of, command_line, shapes_set_up
from ._calls import Progress, warning_once
from ._derivatives import Gradient, Linearisation, Names
from ._results import Gather, Result, Results, Run, coordinates_of
from ._sources import Shot, Shots, sources_in, table_of


def refuse_misplaced(keywords: Mapping[str, Any], for_traces: bool = False) -> None:
    for keyword in keywords:
        if GROUPS.get(keyword) == RESULTS or keyword == "trace_output":
            raise ValueError(f"{keyword} is about files. Give it to save() of the result.")
        if GROUPS.get(keyword) == TRACES and not for_traces:
            raise ValueError(f"{keyword} is about time traces. Give it to traces().")
        if keyword in ("groups", "info", "help", "version"):
            raise ValueError(f"{keyword} is the program's alone. To share out shots, split `comm`.")


class Simulation:
    """Keeps its set-up from one solve to the next.

    Keywords are the options of helmholtz and of PETSc's solver, without their dash. Where the program takes a
    file, they also take an array or a table, which is copied. Bad input raises ValueError.

    With an mpi4py `comm`, its ranks share each solve. They all make the same calls, and get whole results.
    `progress` is on by default in a terminal and in a notebook.
    """

    def __init__(self, *, comm: Any = None, progress: bool | None = None, **options: Any) -> None:
        if comm is not None and not (hasattr(comm, "py2f") and comm and not comm.Is_inter()):
            raise ValueError("comm must be an intracommunicator of mpi4py, and not the null one.")
        self._comm = comm
        self._progress = progress if comm is None or comm.Get_rank() == 0 else False
        self._arguments: dict[str, Argument] = {}
        self._warned: set[str] = set()
        self._change(options, keeps_set_up=False)

    @property
    def shape(self) -> tuple[int, ...]:
        """Of the model, and so of each field and gradient."""
        return tuple(self._model["shape"])

    @property
    def coordinates(self) -> list[np.ndarray]:
        """Of the samples along each axis, in metres."""
        return coordinates_of(self._model)

    @property
    def notes(self) -> list[str]:
        """What was assumed about the model's files."""
        return self._model["notes"]

    def update(self, **options: Any) -> None:
        """Changes some options, and None removes one. A new medium keeps the solver's grid and its plans."""
        keeps = all(GROUPS.get(keyword) == MEDIUM or not shapes_set_up(keyword) for keyword in options)
        self._change(options, keeps_set_up=keeps and not {"air_density", "attenuation_power"} & set(options))

    def solve(self, sources: Shot | Any = None, **options: Any) -> Result:
        """One shot: a source, a list of sources that fire together, or a table of them.

        Keywords add or override sources and receivers for this call, as in plane_wave=(1, 0).
        """
        job = self._read([sources] if sources_in(sources) else sources, options)
        about = job.describe()
        if len(about["frequencies"]) * len(about["shots"]) > 1:
            raise ValueError("There are several shots or frequencies. Use solve_many().")
        return Result(self._run(job, field=True), 0)

    def solve_many(self, shots: Shots | Any = None, *, field: bool = True, **options: Any) -> Results:
        """Each shot at each frequency. Without `field`, only the recordings are kept."""
        return Results(self._run(self._read(shots, options), field))

    def linearise(self, shots: Shots | Any = None, *, field: bool = False, **options: Any) -> Linearisation:
        """Solves as solve_many() does, and keeps what the derivatives need: one field for each solve."""
        job = self._read(shots, options)
        if obstacle := job.describe()["obstacle"]:
            raise ValueError(obstacle)
        return Linearisation(self._run(job, field, grid_field=True), self._progress)

    def gradient(self, shots: Shots | Any, observed: ArrayLike, by: Names = "speed",
                 **options: Any) -> tuple[float, Gradient]:
        """The misfit sum |recordings - observed|^2 / 2, and its gradient by the parameters named."""
        linear = self.linearise(shots, **options)
        residual = linear.recordings - linear.shaped_as_recordings(observed)
        return float(np.vdot(residual, residual).real / 2), linear.adjoint(residual, by=by)

    def traces(self, shots: Shots | Any = None, *, duration: float | str, **options: Any) -> Gather:
        """What the receivers record in time. Give ricker=, a peak frequency, or wavelet= and time_step=."""
        job = self._read(shots, {"duration": duration, **options}, for_traces=True)
        return Gather(self._run(job, field=False))

    def _change(self, options: Mapping[str, Any], keeps_set_up: bool) -> None:
        """Leaves the simulation as it was if the options are refused."""
        refuse_misplaced(options)
        arguments = self._overridden(options)
        with warning_once(self._warned) as texts:
            workspace: _native.Workspace = self._workspace if keeps_set_up else _native.Workspace(
                None if self._comm is None else self._comm.py2f())
            self._model: dict[str, Any] = workspace.inspect(*command_line(arguments), texts)
            self._workspace: _native.Workspace = workspace
            self._arguments = arguments

    def _overridden(self, options: Mapping[str, Any]) -> dict[str, Argument]:
        if "sources" in options:
            options = {**options, "sources": table_of(options["sources"])}
        return {**{key: kept for key, kept in self._arguments.items() if key not in options},
                **arguments_of(options)}

    def _read(self, shots: Any, options: Mapping[str, Any], for_traces: bool = False) -> _native.Job:
        refuse_misplaced(options, for_traces)
        for keyword in options:
            if shapes_set_up(keyword):
                raise ValueError(f"{keyword} is no option of sources or receivers. Check its spelling, or "
                                 "give it to Simulation() or to update().")
        changes = {**options, **({"frequency": None} if for_traces else {})}
        arguments = self._overridden(changes if shots is None else {**changes, "sources": shots})
        with warning_once(self._warned) as texts:
            return self._workspace.read(*command_line(arguments), texts)

    def _run(self, job: _native.Job, field: bool, grid_field: bool = False) -> Run:
        about = job.describe()
        tasks = len(about["frequencies"]) * len(about["shots"])
        with Progress(self._progress, "Solve", tasks) as show:
            solves = []
            for task in range(tasks):
                show.begun = task  # A shot that was solved with an earlier one shows no iterations.
                solves.append(job.solve(task, field, grid_field, show))
            return Run(job, about, solves, [solved.pressure() for solved in solves])
