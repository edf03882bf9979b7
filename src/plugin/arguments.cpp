#include "plugin/arguments.hpp"

#include <algorithm>
#include <cmath>

#include "support/handles.hpp"
#include "support/threads.hpp"

namespace pseudodiff {

void requireEntries(Vec vector, const char* name, Range range) {
  requireHandle(vector, VEC_CLASSID, name);
  const ReadEntries entries(vector);
  const auto isBad = [range](PetscScalar value) {
    return !std::isfinite(std::real(value) + std::imag(value)) ||
           (range == Range::positive && std::real(value) <= 0) || (range == Range::nonZero && value == 0.0);
  };
  std::atomic<Index> bad{0};
  forEachRange(entries.size(), 1, [&](Index first, Index end) {
    bad += std::count_if(entries.begin() + first, entries.begin() + end, isBad);
  });
  const double total = reduced(PetscObjectComm(asObject(vector)), MPI_SUM, static_cast<double>(bad));
  const char* expected = range == Range::positive  ? "positive and finite"
                         : range == Range::nonZero ? "finite and non-zero"
                                                   : "finite";
  require(total == 0, PETSC_ERR_ARG_OUTOFRANGE, "The ", name, " is not ", expected, " at ",
          static_cast<Index>(total), " points. Mend those values.");
}

}  // namespace pseudodiff
