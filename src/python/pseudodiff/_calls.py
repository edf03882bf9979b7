"""What surrounds a call into the library: its lock, its warnings and its progress."""
from __future__ import annotations

import inspect
import sys
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

# PETSc serves one thread at a time.
LOCK = threading.RLock()


class InputWarning(UserWarning):
    """The input is unusual, but may be meant."""


def depth_of_caller() -> int:
    """How many frames lie between the caller of this and the user's code."""
    frame, depth = inspect.currentframe(), 0
    while frame is not None and frame.f_globals["__name__"].split(".")[0] in (__package__, "contextlib"):
        frame, depth = frame.f_back, depth + 1
    return depth


@contextmanager
def warning_once(given: set[str]) -> Iterator[list[str]]:
    """Warns of each text that is added to the list, unless `given` holds it."""
    texts: list[str] = []
    with LOCK:
        yield texts
    for text in texts:
        if text not in given:
            warnings.warn(text, InputWarning, stacklevel=depth_of_caller())
            given.add(text)


class Progress:
    """One line that changes, and is gone at the end. By default a terminal or a notebook gets it."""

    QUIET_SECONDS, INTERVAL_SECONDS = 1.0, 0.2

    def __init__(self, wanted: bool | None, title: str, solves: int) -> None:
        self.active = wanted
        if wanted is None:
            self.active = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self.title, self.solves, self.begun, self.width, self.plan = title, solves, 0, 0, ""
        self.due = time.monotonic() + (0 if wanted else self.QUIET_SECONDS)

    def __enter__(self) -> Progress:
        LOCK.acquire()
        return self

    def __exit__(self, *raised: object) -> None:
        LOCK.release()
        if self.width > 0:
            self.write(" " * self.width + "\r")

    def __call__(self, iteration: int, residual: float, later_plan: str) -> None:
        if iteration == 0:
            self.begun = min(self.begun + 1, self.solves)
        # A new plan may take long to set up, and shows nothing meanwhile.
        is_news, self.plan = later_plan not in ("", self.plan), later_plan
        if self.active and (is_news or time.monotonic() >= self.due):
            self.due = time.monotonic() + self.INTERVAL_SECONDS
            count = f" {self.begun} of {self.solves}" if self.solves > 1 else ""
            plan = f", by {later_plan}" if later_plan else ""
            line = f"{self.title}{count}: iteration {iteration}, residual {residual:.1e}{plan}"
            self.write(line.ljust(self.width))
            self.width = max(self.width, len(line))

    @staticmethod
    def write(text: str) -> None:
        print("\r" + text, end="", file=sys.stderr, flush=True)
