"""Time-harmonic acoustic waves: arrays in, fields and gradients out.

    simulation = pseudodiff.Simulation(speed=array, spacing=20, frequency=9)
    pressure = simulation.solve(pseudodiff.Point((3000, 60))).pressure

Keywords are the options of the program helmholtz. Units are SI, and time goes as exp(-i omega t).
"""
import os

from . import _native
from ._calls import InputWarning
from ._derivatives import Gradient, Linearisation
from ._native import NotConverged
from ._results import Gather, Result, Results
from ._simulation import Simulation
from ._sources import Bowl, Piston, Point, Rectangle, Source

__version__ = _native.version
__all__ = ["Bowl", "Gather", "Gradient", "InputWarning", "Linearisation", "NotConverged", "Piston", "Point",
           "Rectangle", "Result", "Results", "Simulation", "Source"]

# PETSc must start on all ranks of a job at once, and perhaps only some will make a Simulation.
if any(name in os.environ for name in ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK")):
    _native.start()
