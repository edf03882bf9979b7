// This rank's rows of a host's matrix, as complex numbers in any build.
#pragma once

#include <optional>

#include "support/handles.hpp"
#include "support/numbers.hpp"

namespace pseudodiff {

// A row whose couplings are this small beside its diagonal holds a value by a penalty.
inline constexpr double penaltyRatio = 1e-4;

class AssembledMatrix {
 public:
  // Whether the entries can be read, which they cannot from a shell.
  static bool isReadable(Mat matrix);
  // Collective. Keeps an AIJ copy of a format whose whole rows cannot be read. With `paired`, each 2 x 2
  // block of the real matrix is one complex entry, as Pairs arranges them.
  explicit AssembledMatrix(Mat matrix, bool paired = false);

  Mat handle() const { return matrix_; }
  MPI_Comm comm() const { return PetscObjectComm(asObject(matrix_)); }
  bool isPaired() const { return paired_; }
  bool isReal() const { return !complexPetsc && !paired_; }
  Index size() const { return size_; }
  Index firstRow() const { return first_; }
  Index localSize() const { return end_ - first_; }

  // Calls visit(column, value) for the entries of one of this rank's rows that are not zero.
  template <class Visit>
  void forEachEntry(Index row, Visit&& visit) const {
    const auto stored = static_cast<PetscInt>(paired_ ? 2 * row : row);
    PetscInt count = 0;
    const PetscInt* columns = nullptr;
    const PetscScalar* values = nullptr;
    check(MatGetRow(matrix_, stored, &count, &columns, &values));
    for (PetscInt i = 0; i < count; ++i) {
      Index column = columns[i];
      Complex value = values[i];
      if (paired_) {  // the block's first row holds the real part and minus the imaginary part
        if (column % 2 == 1)
          value = {0, -value.real()};
        else if (i + 1 < count && columns[i + 1] == column + 1)
          value.imag(-std::real(values[++i]));
        column /= 2;
      }
      if (value != 0.0) visit(column, value);
    }
    check(MatRestoreRow(matrix_, stored, &count, &columns, &values));
  }

 private:
  OwnedMat matrix_;
  bool paired_;
  PetscInt size_ = 0, first_ = 0, end_ = 0;
};

// Both are collective. The second gives the matrix itself if it is AIJ.
OwnedMat aijCopyOf(Mat matrix);
OwnedMat asAij(Mat matrix);

// Refuses a matrix in which no wave or Poisson equation can be seen. The error's code is PETSC_ERR_SUP.
[[noreturn]] void refuseMatrix(const std::string& cause, const std::string& cure);

// A refusal of a scalar wave equation that no grid can stand for. The PC then solves it directly, and passes
// this on only if the factors are beyond its means.
struct BeyondGrid : Error {
  BeyondGrid(const std::string& causeOfIt, const std::string& cure);
  std::string cause;
};

// The result of `read`, or nothing if it refuses the matrix.
template <class Read>
auto unlessRefused(Read&& read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const Error& error) {
    if (error.code != PETSC_ERR_SUP) throw;
    return std::nullopt;
  }
}

// Refuses a matrix with so many rows that hold NaN or infinity, or nothing.
void requireSoundRows(double notFinite, double empty);

// The cure for a finite-element matrix that comes without positions.
inline constexpr const char* giveCoordinates =
    "For finite elements, call PCSetCoordinates(pc, dim, n, xyz) with the position of each of this rank's n "
    "unknowns, after the PC has its type";

}  // namespace pseudodiff
