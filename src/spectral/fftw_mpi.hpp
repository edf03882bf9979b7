// FFTW's MPI interface in its two precisions, under one name.
#pragma once

#include <fftw3-mpi.h>

#include <memory>

#include "spectral/fftw.hpp"
#include "support/errors.hpp"

namespace pseudodiff {

template <class Real>
struct FftwMpi;

#define PSEUDODIFF_FFTW_MPI(Real, prefix)                                  \
  template <>                                                              \
  struct FftwMpi<Real> {                                                   \
    static constexpr auto initialise = prefix##init;                       \
    static constexpr auto localSizes = prefix##local_size_many_transposed; \
    static constexpr auto planTranspose = prefix##plan_many_transpose;     \
    static constexpr auto planFourier = prefix##plan_many_dft;             \
    static constexpr auto planReal = prefix##plan_many_r2r;                \
    static constexpr auto executeFourier = prefix##execute_dft;            \
    static constexpr auto executeReal = prefix##execute_r2r;               \
  }

PSEUDODIFF_FFTW_MPI(float, fftwf_mpi_);
PSEUDODIFF_FFTW_MPI(double, fftw_mpi_);
#undef PSEUDODIFF_FFTW_MPI

template <class Real>
using OwnedMpiPlan = std::shared_ptr<std::remove_pointer_t<typename Fftw<Real>::Plan>>;

template <class Real>
OwnedMpiPlan<Real> ownedMpiPlan(typename Fftw<Real>::Plan plan) {
  require(plan != nullptr, PETSC_ERR_LIB, "FFTW's MPI interface found no plan for this grid. Use one rank.");
  return {plan, Fftw<Real>::destroy};
}

}  // namespace pseudodiff
