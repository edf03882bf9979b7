// The pseudodifferential preconditioner of a Medium.
#pragma once

#include <variant>

#include "preconditioner/engine.hpp"

namespace pseudodiff {

class Preconditioner {
 public:
  // Collective. Keeps its plans if the grids stay the same.
  void setUp(const Medium& medium, const Settings& settings);
  // Collective. `in` and `out` are the user's vectors.
  void apply(Vec in, Vec out, bool transposed);

  bool isSetUp() const { return map_ != nullptr; }
  Index nodeCount() const { return nodeCount_; }
  // The choices in force, a line each.
  const std::vector<std::string>& description() const { return description_; }

 private:
  template <class Real>
  Engine<Real>& engineFor(Domain domain, const Settings& settings);

  std::shared_ptr<const SlabMap> map_;
  std::variant<std::monostate, Engine<float>, Engine<double>> engine_;
  Index nodeCount_ = 0;
  std::vector<std::string> description_;
};

}  // namespace pseudodiff
