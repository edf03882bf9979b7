"""Turns keywords into the program's command line. Arrays and tables become files that lie in memory."""
from __future__ import annotations

import csv
import io
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _native

# By keyword: its group in the program's help, and the form of its value there.
GROUPS = {name[1:]: group for group, name, _ in _native.options()}
FORMS = {name[1:]: form for _, name, form in _native.options()}
MEDIUM, RESULTS, TRACES = GROUPS["speed"], GROUPS["output"], GROUPS["duration"]


def shapes_set_up(keyword: str) -> bool:
    """As the medium, the grid and PETSc's options do, and sources and receivers do not."""
    return GROUPS.get(keyword) in (None, MEDIUM, GROUPS["model"], GROUPS["ppw"], GROUPS["memory_limit"])


@dataclass
class Argument:
    words: list[str]
    files: dict[str, bytes] = field(default_factory=dict)


def is_path(value: Any) -> bool:
    return isinstance(value, (str, os.PathLike))


def plain_array(value: Any) -> np.ndarray:
    """A masked sample is missing, and the program refuses a missing one as NaN."""
    return value.astype(np.result_type(value, 0.0)).filled(np.nan) if np.ma.isMA(value) else np.asarray(value)


def text_of(value: Any) -> str:
    if is_path(value):
        return os.fspath(value)
    if isinstance(value, (list, tuple, range)) or np.ndim(value) > 0:
        return ",".join(map(text_of, value))
    return str(np.asarray(value).item())


def array_file(name: str, value: Any) -> bytes:
    array = plain_array(value)
    if array.dtype.kind not in "biufc":
        raise ValueError(f"{name} holds {array.dtype}. Give an array of numbers, or the name of a file.")
    if array.dtype.char in "gG":
        array = array.astype(complex if array.dtype.kind == "c" else float)
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def table_file(name: str, value: Any) -> bytes:
    """From named columns, as a dict, a structured array or a DataFrame has them, or from rows of numbers."""
    titles = list(value.keys() if hasattr(value, "keys") else getattr(np.asarray(value).dtype, "names") or [])
    if titles:
        columns = [np.atleast_1d(np.asarray(value[title], dtype=object)) for title in titles]
        rows = [titles, *zip(*np.broadcast_arrays(*columns))]
    elif np.ndim(value) in (1, 2) and len(value) > 0:
        rows = list(np.reshape(value, (len(value), -1)))
    else:
        raise ValueError(f"{name} has the shape {np.shape(value)}. Give rows of numbers, or named columns.")
    stream = io.StringIO()
    csv.writer(stream).writerows([["" if cell is None else text_of(cell) for cell in row] for row in rows])
    return stream.getvalue().encode()


def argument_of(keyword: str, value: Any) -> Argument:
    option, form, name = "-" + keyword, FORMS.get(keyword), f"<{keyword}>"
    if isinstance(value, (bool, np.bool_)) and not form:
        return Argument([option] if value else [option, "false"])
    if form is not None and not is_path(value):
        if "=FILE" in form and isinstance(value, Mapping):
            files = {f"<{key}>": array_file(key, mask) for key, mask in value.items() if not is_path(mask)}
            items = [f"{key}={text_of(mask) if is_path(mask) else f'<{key}>'}" for key, mask in value.items()]
            return Argument([option, ",".join(items)], files)
        if "TABLE" in form:
            return Argument([option, name], {name: table_file(keyword, value)})
        if form in ("X", "FILE") and np.ndim(value) > 0:
            return Argument([option, name], {name: array_file(keyword, value)})
    return Argument([option, text_of(value)])


def arguments_of(keywords: Mapping[str, Any]) -> dict[str, Argument]:
    """None leaves an option out."""
    return {keyword: argument_of(keyword, value) for keyword, value in keywords.items() if value is not None}


def command_line(arguments: Mapping[str, Argument]) -> tuple[list[str], dict[str, bytes]]:
    return ([word for argument in arguments.values() for word in argument.words],
            {name: data for argument in arguments.values() for name, data in argument.files.items()})
