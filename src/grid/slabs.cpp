#include "grid/slabs.hpp"

#include <algorithm>

namespace pseudodiff {

std::vector<Index> evenStarts(Index count, int parts) {
  std::vector<Index> starts(parts + 1);
  for (int part = 0; part <= parts; ++part)
    starts[part] = part * (count / parts) + std::min<Index>(part, count % parts);
  return starts;
}

Slabs::Slabs(MPI_Comm comm, const Shape& shape, std::vector<Index> starts)
    : comm_(comm), shape_(shape), starts_(std::move(starts)) {
  checkMpi(MPI_Comm_rank(comm, &rank_));
}

Slabs::Slabs(MPI_Comm comm, const Shape& shape) : Slabs(comm, shape, {}) {
  int ranks = 0;
  checkMpi(MPI_Comm_size(comm, &ranks));
  starts_ = evenStarts(shape[2], ranks);
}

int Slabs::ownerOf(Index plane) const {
  return static_cast<int>(std::upper_bound(starts_.begin(), starts_.end(), plane) - starts_.begin()) - 1;
}

}  // namespace pseudodiff
