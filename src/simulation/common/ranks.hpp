// Communicators, and shares of work among their ranks.
#pragma once

#include <algorithm>
#include <numeric>

#include "support/numbers.hpp"
#include "support/split_comm.hpp"

namespace helmholtz {

using pseudodiff::checkMpi;
using pseudodiff::Index;
using pseudodiff::SplitComm;

inline int rankIn(MPI_Comm comm) {
  int rank = 0;
  checkMpi(MPI_Comm_rank(comm, &rank));
  return rank;
}

inline int ranksIn(MPI_Comm comm) {
  int ranks = 0;
  checkMpi(MPI_Comm_size(comm, &ranks));
  return ranks;
}

struct Range {
  Index first = 0, end = 0;

  Index count() const { return end - first; }
  bool holds(Index i) const { return i >= first && i < end; }
};

// Part `part` of `count` things, split as a DMDA splits its planes.
inline Range shareOf(Index count, Index part, Index parts) {
  const auto start = [&](Index p) { return p * (count / parts) + std::min(p, count % parts); };
  return {start(part), start(part + 1)};
}

inline Range shareOf(Index count, MPI_Comm comm) { return shareOf(count, rankIn(comm), ranksIn(comm)); }

// Collective. The values of all ranks, end to end, on the first. Together they are under 2 GiB.
template <class Value>
std::vector<Value> gatheredOnFirst(MPI_Comm comm, const std::vector<Value>& own) {
  const int bytes = static_cast<int>(own.size() * sizeof(Value));
  std::vector<int> counts(ranksIn(comm)), starts(counts.size() + 1);
  checkMpi(MPI_Gather(&bytes, 1, MPI_INT, counts.data(), 1, MPI_INT, 0, comm));
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  std::vector<Value> all(starts.back() / sizeof(Value));
  checkMpi(
      MPI_Gatherv(own.data(), bytes, MPI_BYTE, all.data(), counts.data(), starts.data(), MPI_BYTE, 0, comm));
  return all;
}

}  // namespace helmholtz
