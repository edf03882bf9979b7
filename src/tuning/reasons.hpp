// Why each automatic choice was made, a line each. PETSc's -info prints them.
#pragma once

#include <string>
#include <type_traits>
#include <vector>

#include "support/errors.hpp"

namespace pseudodiff {

using Reasons = std::vector<std::string>;

template <class Value>
struct Choice {
  Value value;
  std::string because;
};

// The choice's value, after noting its reason.
template <class Value>
Value noted(Reasons& reasons, const char* subject, const Choice<Value>& choice) {
  if constexpr (std::is_same_v<Value, bool>)
    reasons.push_back(joined(subject, choice.value ? ": yes" : ": no", ", because ", choice.because));
  else
    reasons.push_back(joined(subject, ": ", choice.value, ", because ", choice.because));
  return choice.value;
}

}  // namespace pseudodiff
