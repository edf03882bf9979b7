"""Solves that PyTorch can differentiate. Only this module needs it: `import pseudodiff.torch`."""
from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import torch

from ._derivatives import PROPERTIES, Observable
from ._simulation import Simulation
from ._sources import Shots, sources_by_shot


def _array(tensor: torch.Tensor) -> np.ndarray:
    return tensor.detach().cpu().resolve_conj().resolve_neg().numpy()


def _with_strengths(shots: Shots, strengths: np.ndarray) -> Shots:
    lists = sources_by_shot(shots)
    if lists is None or strengths.size != sum(map(len, lists.values())):
        raise ValueError("amplitudes needs shots that are made of sources, and one number for each source.")
    values = iter(strengths.ravel())

    def changed(source: Any) -> Any:
        source = replace(source, amplitude=next(values))
        return replace(source, velocity=1) if hasattr(source, "velocity") else source

    return {name: list(map(changed, sources)) for name, sources in lists.items()}


class _Solve(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, simulation: Simulation, shots: Any, of: str, names: list[str],  # type: ignore
                *tensors: torch.Tensor) -> torch.Tensor:
        arrays = dict(zip(names, map(_array, tensors)))
        if "amplitudes" in arrays:
            shots = _with_strengths(shots, arrays.pop("amplitudes"))
        if arrays:
            # Tensors are in SI units and are not clipped, as the derivatives assume.
            units = {f"{name}_unit": None for name in arrays if name != "attenuation"}
            simulation.update(**arrays, **units, **({"min_speed": None} if "speed" in arrays else {}))
        ctx.linear, ctx.of, ctx.names = simulation.linearise(shots, field=of == "pressure"), of, names
        ctx.save_for_backward(*tensors)
        return torch.from_numpy(getattr(ctx.linear, of)).to(tensors[0].device)

    @staticmethod
    @torch.autograd.function.once_differentiable
    def backward(ctx: Any, weights: torch.Tensor) -> tuple[torch.Tensor | None, ...]:  # type: ignore
        wanted = [name for name, needed in zip(ctx.names, ctx.needs_input_grad[4:]) if needed]
        gradient = ctx.linear.adjoint(**{ctx.of: _array(weights)}, by=wanted)

        def like(name: str, tensor: torch.Tensor) -> torch.Tensor:
            values = torch.from_numpy(getattr(gradient, name))
            values = values.real if values.is_complex() and not tensor.is_complex() else values
            return (values.sum() if tensor.dim() == 0 else values.reshape(tensor.shape)).to(tensor)

        return (None,) * 4 + tuple(like(name, tensor) if name in wanted else None
                                   for name, tensor in zip(ctx.names, ctx.saved_tensors))


def solve(simulation: Simulation, shots: Shots | Any = None, of: Observable = "recordings",
          **tensors: torch.Tensor) -> torch.Tensor:
    """The recordings or the pressure, by frequency and shot, for tensors of the parameters.

    speed, density and attenuation update the simulation. amplitudes replaces the strength of each source.
    """
    if not tensors or not set(tensors) <= {*PROPERTIES, "amplitudes"} or of not in ("recordings", "pressure"):
        raise ValueError("Give tensors for speed, density, attenuation or amplitudes, and ask for the "
                         "recordings or the pressure.")
    return _Solve.apply(simulation, shots, of, list(tensors), *tensors.values())
