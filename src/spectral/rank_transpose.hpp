// The exchange between ranks, as FFTW-MPI's planned transpose of a square matrix of equal parcels.
#pragma once

#include <memory>

#include "support/numbers.hpp"

namespace pseudodiff {

// All is collective. Parcel r of `from` goes to rank r, and parcel r of `to` comes from it.
template <class Real>
class RankTranspose {
 public:
  RankTranspose() = default;
  // A parcel holds `size` values.
  RankTranspose(MPI_Comm comm, Index size, std::complex<Real>* from, std::complex<Real>* to);

  // Leaves `from` as it was.
  void execute() const { run(from_, to_); }
  // From `to` to `from`.
  void executeBackwards() const { run(to_, from_); }

 private:
  void run(Real* from, Real* to) const;

  Real *from_ = nullptr, *to_ = nullptr;
  std::shared_ptr<void> plan_;
};

}  // namespace pseudodiff
