#include "spectral/rank_transpose.hpp"

#include <limits>

#include "spectral/fftw_mpi.hpp"
#include "spectral/planning.hpp"

namespace pseudodiff {

// This plan comes from the planner that we share with the host. Unlike that of a transform, it holds no table
// that the host's fftw_mpi_cleanup would free.
template <class Real>
RankTranspose<Real>::RankTranspose(MPI_Comm comm, Index size, std::complex<Real>* from,
                                   std::complex<Real>* to)
    : from_(reinterpret_cast<Real*>(from)), to_(reinterpret_cast<Real*>(to)) {
  int ranks = 0;
  checkMpi(MPI_Comm_size(comm, &ranks));
  require(2 * size * ranks <= std::numeric_limits<int>::max(), PETSC_ERR_SUP, "A rank would exchange ",
          size * ranks, " points, which is more than FFTW's messages hold. Use more ranks.");
  // With one row per rank these change no order, and spare FFTW its local passes.
  constexpr unsigned flags = FFTW_ESTIMATE | FFTW_MPI_TRANSPOSED_IN | FFTW_MPI_TRANSPOSED_OUT;
  FftwMpi<Real>::initialise();
  planTogether<Real>(comm, {}, [&] {
    plan_ = ownedMpiPlan<Real>(
        FftwMpi<Real>::planTranspose(ranks, ranks, 2 * size, 1, 1, from_, to_, comm, flags));
  });
}

template <class Real>
void RankTranspose<Real>::run(Real* from, Real* to) const {
  if (plan_) FftwMpi<Real>::executeReal(static_cast<typename Fftw<Real>::Plan>(plan_.get()), from, to);
}

template class RankTranspose<float>;
template class RankTranspose<double>;

}  // namespace pseudodiff
