"""Waves through a slow layer, assembled with five points and absorbing rows. It needs complex PETSc.

    PETSC_OPTIONS="-dll_append PREFIX/lib/libpseudodiff.so" mpiexec -n 2 python3 absorbing_rows.py
"""
import math

from petsc4py import PETSc

NX, NY = 160, 120

matrix = PETSc.Mat().createAIJ(NX * NY, nnz=5)
for row in range(*matrix.getOwnershipRange()):
    y, x = divmod(row, NX)
    kh = 2 * math.pi / (10 if 50 < y < 70 else 14)
    diagonal = complex(kh**2)
    for i, j in [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)]:
        if 0 <= i < NX and 0 <= j < NY:
            matrix[row, i + NX * j] = 1
            diagonal -= 1
        else:
            diagonal += 1j * kh
    matrix[row, row] = diagonal
matrix.assemble()

field, source = matrix.createVecs()
source[NX // 2 + NX * 20] = -1
source.assemble()

solver = PETSc.KSP().create()
solver.setOperators(matrix)
solver.getPC().setType("pseudodiff")
solver.setPCSide(PETSc.PC.Side.RIGHT)
solver.setTolerances(rtol=1e-6, max_it=200)
solver.setFromOptions()
solver.solve(source, field)
residual = (source - matrix * field).norm()
PETSc.Sys.Print(f"{solver.getIterationNumber()} iterations. Residual: {residual:.1e}")
