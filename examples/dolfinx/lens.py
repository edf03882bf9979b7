"""Waves through a slow lens, with dolfinx's quadratic triangles. It needs complex PETSc.

    export PETSC_DIR=/usr/lib/petscdir/petsc-complex  # on Debian, with python3-dolfinx-complex
    PETSC_OPTIONS="-dll_append PREFIX/lib/libpseudodiff.so" mpiexec -n 2 /usr/bin/python3 lens.py
"""
import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI

square = mesh.create_rectangle(MPI.COMM_WORLD, [np.zeros(2), np.full(2, 12.0)], [48, 48])
space = fem.FunctionSpace(square, ("Lagrange", 2))
k, source = fem.Function(space), fem.Function(space)
k.interpolate(lambda x: 2 * np.pi / (1.5 - 0.5 * np.exp(-((x[0] - 6) ** 2 + (x[1] - 6) ** 2) / 4)))
source.interpolate(lambda x: np.exp(-((x[0] - 2) ** 2 + (x[1] - 5) ** 2) / 0.15**2))

u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
waves = (ufl.inner(ufl.grad(u), ufl.grad(v)) - k**2 * ufl.inner(u, v)) * ufl.dx
outflow = 1j * k * ufl.inner(u, v) * ufl.ds

# LinearProblem gives its solver a prefix of its own, so a global -pc_type would not reach it.
problem = fem.petsc.LinearProblem(waves - outflow, ufl.inner(source, v) * ufl.dx, petsc_options={
    "pc_type": "pseudodiff", "ksp_pc_side": "right", "ksp_rtol": 1e-6, "ksp_error_if_not_converged": True})
owned = space.dofmap.index_map.size_local
problem.solver.getPC().setCoordinates(space.tabulate_dof_coordinates()[:owned])
field = problem.solve()

residual = (problem.b - problem.A * field.vector).norm() / problem.b.norm()
if MPI.COMM_WORLD.rank == 0:
    print(f"{problem.solver.getIterationNumber()} iterations. Relative residual: {residual:.1e}")
