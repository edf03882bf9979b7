// Number types, and their sums over ranks.
#pragma once

#include <petscsys.h>

#include <complex>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "support/errors.hpp"

namespace pseudodiff {

using Index = std::int64_t;
using Complex = std::complex<double>;

inline constexpr double pi = 3.141592653589793238462643383279502884;
inline constexpr bool complexPetsc = !std::is_same_v<PetscScalar, PetscReal>;
static_assert(std::is_same_v<PetscReal, double>, "pseudodiff needs a PETSc built in double precision");

// Real PETSc keeps the real part.
template <class Real>
PetscScalar toScalar(std::complex<Real> value) {
#ifdef PETSC_USE_COMPLEX
  return {value.real(), value.imag()};
#else
  return value.real();
#endif
}

template <class Container>
Index sizeOf(const Container& items) {
  return static_cast<Index>(items.size());
}

inline void reduceInPlace(MPI_Comm comm, MPI_Op operation, std::vector<double>& values) {
  const int count = static_cast<int>(values.size());
  checkMpi(MPI_Allreduce(MPI_IN_PLACE, values.data(), count, MPI_DOUBLE, operation, comm));
}

inline double reduced(MPI_Comm comm, MPI_Op operation, double value) {
  checkMpi(MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, operation, comm));
  return value;
}

inline bool onAnyRank(MPI_Comm comm, bool condition) { return reduced(comm, MPI_MAX, condition ? 1 : 0) > 0; }

}  // namespace pseudodiff
