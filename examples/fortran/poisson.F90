! Assembles Poisson's equation with no DM. The preconditioner finds the grid, and solves it in one iteration.
program poisson
#include <petsc/finclude/petscksp.h>
  use petscksp
  implicit none

  interface
    integer(c_int) function PseudodiffInitializePackage() bind(C, name="PseudodiffInitializePackage")
      use, intrinsic :: iso_c_binding, only: c_int
    end function
  end interface

  PetscInt, parameter :: nx = 200, ny = 150
  PetscScalar, parameter :: one = 1, four = 4
  Mat A
  Vec exact, b, x
  KSP ksp
  PC pc
  PetscInt row, first, last
  PetscReal error
  PetscErrorCode ierr
  character(len=80) line

  PetscCallA(PetscInitialize(ierr))
  if (PseudodiffInitializePackage() /= 0) error stop

  PetscCallA(MatCreate(PETSC_COMM_WORLD, A, ierr))
  PetscCallA(MatSetSizes(A, PETSC_DECIDE, PETSC_DECIDE, nx*ny, nx*ny, ierr))
  PetscCallA(MatSetUp(A, ierr))
  PetscCallA(MatGetOwnershipRange(A, first, last, ierr))
  do row = first, last - 1
    PetscCallA(MatSetValue(A, row, row, four, INSERT_VALUES, ierr))
    if (mod(row, nx) > 0) call couple(row - 1)
    if (mod(row, nx) < nx - 1) call couple(row + 1)
    if (row >= nx) call couple(row - nx)
    if (row < nx*(ny - 1)) call couple(row + nx)
  end do
  PetscCallA(MatAssemblyBegin(A, MAT_FINAL_ASSEMBLY, ierr))
  PetscCallA(MatAssemblyEnd(A, MAT_FINAL_ASSEMBLY, ierr))
  PetscCallA(MatCreateVecs(A, x, b, ierr))
  PetscCallA(VecDuplicate(x, exact, ierr))
  PetscCallA(VecSet(exact, one, ierr))
  PetscCallA(MatMult(A, exact, b, ierr))

  PetscCallA(KSPCreate(PETSC_COMM_WORLD, ksp, ierr))
  PetscCallA(KSPSetOperators(ksp, A, A, ierr))
  PetscCallA(KSPGetPC(ksp, pc, ierr))
  PetscCallA(PCSetType(pc, "pseudodiff", ierr))
  PetscCallA(KSPSetFromOptions(ksp, ierr))
  PetscCallA(KSPSolve(ksp, b, x, ierr))
  PetscCallA(VecAXPY(x, -one, exact, ierr))
  PetscCallA(VecNorm(x, NORM_INFINITY, error, ierr))
  write (line, '("Largest error: ", es8.1, a)') error, new_line("a")
  PetscCallA(PetscPrintf(PETSC_COMM_WORLD, line, ierr))

  PetscCallA(KSPDestroy(ksp, ierr))
  PetscCallA(MatDestroy(A, ierr))
  PetscCallA(VecDestroy(exact, ierr))
  PetscCallA(VecDestroy(b, ierr))
  PetscCallA(VecDestroy(x, ierr))
  PetscCallA(PetscFinalize(ierr))

contains

  subroutine couple(column)
    PetscInt, intent(in) :: column
    PetscCallA(MatSetValue(A, row, column, -one, INSERT_VALUES, ierr))
  end subroutine
end program
