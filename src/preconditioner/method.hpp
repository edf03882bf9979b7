// One way to invert a Medium's operator approximately: a fixed linear operator on complex slabs.
#pragma once

#include <string>
#include <vector>

#include "support/numbers.hpp"

namespace pseudodiff {

class Method {
 public:
  virtual ~Method() = default;

  // Collective. `in` and `out` are distinct, and the transpose has no conjugation.
  virtual void apply(const Complex* in, Complex* out, bool transposed) = 0;
  // Along the wave speed.
  virtual Index nodeCount() const = 0;
  // The choices in force, a line each.
  virtual std::vector<std::string> description() const = 0;
};

}  // namespace pseudodiff
