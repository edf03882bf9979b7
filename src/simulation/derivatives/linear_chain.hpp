// A linear map between whole arrays, as a chain of scalings and of weights along one axis.
#pragma once

#include <variant>

#include "simulation/resampling/axis_weights.hpp"

namespace helmholtz {

using Values = std::vector<Complex>;

class LinearChain {
 public:
  // The identity on arrays of this size, in C order.
  explicit LinearChain(const Indices& size) : size_(size) {}

  // Each adds a last step.
  void scale(Values factors);
  void filter(int axis, AxisWeights weights);
  void append(const LinearChain& chain);

  // Of the result.
  const Indices& size() const { return size_; }
  Values apply(Values values) const;
  // Without conjugation.
  Values applyTransposed(Values values) const;

 private:
  struct Filter {
    AxisWeights weights;
    Index outer, inputs, inner;  // the array that it takes, with its axis in the middle

    Values run(const Values& values, bool transposed) const;
  };
  using Step = std::variant<Values, Filter>;
  static void take(const Step& step, Values& values, bool transposed);

  Indices size_;
  std::vector<Step> steps_;
};

}  // namespace helmholtz
