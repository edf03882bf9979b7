// An MPI datatype for a run of numbers. Counting in such runs keeps MPI's int counts small.
#pragma once

#include "support/numbers.hpp"

namespace pseudodiff {

class MpiBlock {
 public:
  MpiBlock(Index count, MPI_Datatype element) {
    checkMpi(MPI_Type_contiguous(static_cast<int>(count), element, &type_));
    checkMpi(MPI_Type_commit(&type_));
  }
  MpiBlock(const MpiBlock&) = delete;
  MpiBlock& operator=(const MpiBlock&) = delete;
  ~MpiBlock() { MPI_Type_free(&type_); }

  operator MPI_Datatype() const { return type_; }

 private:
  MPI_Datatype type_ = MPI_DATATYPE_NULL;
};

}  // namespace pseudodiff
