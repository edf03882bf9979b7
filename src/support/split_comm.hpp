// A communicator of our own, on which no message can meet a host's.
#pragma once

#include "support/errors.hpp"

namespace pseudodiff {

class SplitComm {
 public:
  // Collective. The ranks of `parent` that give the same colour.
  SplitComm(MPI_Comm parent, int colour) { checkMpi(MPI_Comm_split(parent, colour, 0, &comm_)); }
  // Collective. Those that share this rank's memory.
  static SplitComm ofMachine(MPI_Comm parent) { return SplitComm(parent); }
  SplitComm(const SplitComm&) = delete;
  SplitComm& operator=(const SplitComm&) = delete;
  ~SplitComm() { MPI_Comm_free(&comm_); }

  operator MPI_Comm() const { return comm_; }

 private:
  explicit SplitComm(MPI_Comm parent) {
    checkMpi(MPI_Comm_split_type(parent, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &comm_));
  }

  MPI_Comm comm_ = MPI_COMM_NULL;
};

}  // namespace pseudodiff
