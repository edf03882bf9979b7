// A vector's entries as complex numbers: its own, its interleaved pairs, or a copy of real ones.
#pragma once

#include <algorithm>

#include "support/handles.hpp"
#include "support/numbers.hpp"

namespace pseudodiff {

class ComplexEntries {
 public:
  explicit ComplexEntries(bool paired) : copies_(!complexPetsc && !paired) {}

  bool areReal() const { return copies_; }

  // Calls action(in, out) on the entries. Real vectors keep the real part of its result.
  template <class Action>
  void apply(Vec in, Vec out, Action&& action) {
    const ReadEntries input(in);
    const WriteEntries output(out);
    if (!copies_)
      return action(reinterpret_cast<const Complex*>(input.data()),
                    reinterpret_cast<Complex*>(output.data()));
    in_.assign(input.begin(), input.end());
    out_.resize(in_.size());
    action(in_.data(), out_.data());
    std::transform(out_.begin(), out_.end(), output.begin(), toScalar<double>);
  }

 private:
  bool copies_;
  std::vector<Complex> in_, out_;
};

}  // namespace pseudodiff
