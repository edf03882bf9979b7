// Takes a host's vectors to complex fields on a Medium's slabs, and back.
#pragma once

#include <petscmat.h>

#include "medium/medium.hpp"

namespace pseudodiff {

class HostMap {
 public:
  virtual ~HostMap() = default;

  // Collective. Preconditions `in` with `inverse`, which is about the inverse of the Medium's operator.
  virtual void apply(const FieldOperator& inverse, Vec in, Vec out, bool transposed) = 0;
  // The host's own matrix on slabs, for as long as this map lives. It may be called during an apply.
  // Empty where the map is not one to one.
  virtual FieldOperator product() = 0;
};

}  // namespace pseudodiff
