"""Sources, each of which is one row of the program's table of sources."""
from __future__ import annotations

import cmath
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike

# The fields that hold coordinates, and how their columns begin.
PREFIXES = {"position": "", "apex": "", "center": "", "focus": "focus_", "normal": "normal_", "side": "side_"}


@dataclass(frozen=True)
class Source:
    """`amplitude` is complex. It is a point's strength, and multiplies a transducer's velocity."""

    def row(self) -> dict[str, Any]:
        cells: dict[str, Any] = {"kind": type(self).__name__.lower()}
        for name, value in ((each.name, getattr(self, each.name)) for each in fields(self)):
            if name == "amplitude":
                cells["amplitude"], cells["phase"] = cmath.polar(value)
            elif name in PREFIXES and value is not None:
                if np.size(value) > 3:
                    raise ValueError(f"The {name} of a {cells['kind']} has {np.size(value)} coordinates. "
                                     "For several sources, give a list of them.")
                cells.update({PREFIXES[name] + axis: at for axis, at in zip("xyz", np.ravel(value))})
            elif value is not None:
                cells[name] = value
        return cells


@dataclass(frozen=True)
class Point(Source):
    """s = amplitude * delta, anywhere in the model."""

    position: ArrayLike
    amplitude: complex = 1
    delay: float = 0


@dataclass(frozen=True)
class Bowl(Source):
    """A spherical cap about `focus`, or an arc in 2D. `aperture` and `hole` are diameters."""

    apex: ArrayLike
    focus: ArrayLike
    aperture: float
    velocity: float = 1
    hole: float = 0
    amplitude: complex = 1
    delay: float = 0


@dataclass(frozen=True)
class Piston(Source):
    """A flat disc, or a strip in 2D. `aperture` and `hole` are diameters."""

    center: ArrayLike
    normal: ArrayLike
    aperture: float
    velocity: float = 1
    hole: float = 0
    amplitude: complex = 1
    delay: float = 0


@dataclass(frozen=True)
class Rectangle(Source):
    """A flat element whose width lies along `side`."""

    center: ArrayLike
    normal: ArrayLike
    width: float
    height: float | None = None
    velocity: float = 1
    side: ArrayLike | None = None
    amplitude: complex = 1
    delay: float = 0


# Sources that fire together.
Shot = Union[Source, Sequence[Source]]
Shots = Union[Sequence[Shot], Mapping[Any, Shot]]


def sources_in(shot: Any) -> list[Source] | None:
    """None for anything else, such as a table."""
    if isinstance(shot, Source):
        return [shot]
    is_list = isinstance(shot, (list, tuple)) and len(shot) > 0
    return list(shot) if is_list and all(isinstance(each, Source) for each in shot) else None


def sources_by_shot(shots: Any) -> dict[Any, list[Source]] | None:
    """Shots in a list are named by their index. None for a table."""
    if isinstance(shots, (list, tuple)):
        shots = dict(enumerate(shots))
    named = shots if isinstance(shots, Mapping) else {0: shots}
    lists = {name: sources_in(shot) or [] for name, shot in named.items()}
    if any(lists.values()) and not all(lists.values()):
        raise ValueError("Each shot must be a source, or a list of sources that is not empty.")
    return lists if any(lists.values()) else None


def table_of(shots: Any) -> Any:
    lists = sources_by_shot(shots)
    if lists is None:
        return shots
    rows = [{"shot": name, **source.row()} for name, sources in lists.items() for source in sources]
    titles = dict.fromkeys(title for row in rows for title in row)
    return {title: [row.get(title) for row in rows] for title in titles}
