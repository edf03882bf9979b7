#include "simulation/derivatives/linear_chain.hpp"

#include <utility>

#include "simulation/resampling/planes.hpp"

namespace helmholtz {

void LinearChain::scale(Values factors) { steps_.emplace_back(std::move(factors)); }

void LinearChain::filter(int axis, AxisWeights weights) {
  if (weights.isIdentityOn(size_[axis])) return;
  Index outer = 1, inner = 1;
  for (int other = 0; other < 3; ++other)
    if (other != axis) (other < axis ? outer : inner) *= size_[other];
  const Index inputs = std::exchange(size_[axis], weights.rows());
  steps_.emplace_back(Filter{std::move(weights), outer, inputs, inner});
}

void LinearChain::append(const LinearChain& chain) {
  steps_.insert(steps_.end(), chain.steps_.begin(), chain.steps_.end());
  size_ = chain.size_;
}

Values LinearChain::Filter::run(const Values& values, bool transposed) const {
  Values result(outer * (transposed ? inputs : weights.rows()) * inner);
  for (Index line = 0; line < outer; ++line)
    for (Index row = 0; row < weights.rows(); ++row)
      for (Index tap = weights.starts[row]; tap < weights.starts[row + 1]; ++tap) {
        Index from = (line * inputs + weights.inputs[tap]) * inner,
              to = (line * weights.rows() + row) * inner;
        if (transposed) std::swap(from, to);
        addMultiple(weights.weights[tap], &values[from], inner, &result[to]);
      }
  return result;
}

void LinearChain::take(const Step& step, Values& values, bool transposed) {
  if (const auto* factors = std::get_if<Values>(&step))
    std::transform(values.begin(), values.end(), factors->begin(), values.begin(), std::multiplies<>());
  else
    values = std::get<Filter>(step).run(values, transposed);
}

Values LinearChain::apply(Values values) const {
  for (const Step& step : steps_) take(step, values, false);
  return values;
}

Values LinearChain::applyTransposed(Values values) const {
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) take(*step, values, true);
  return values;
}

}  // namespace helmholtz
