// One way to invert a Medium's operator approximately: a fixed linear operator on complex slabs.
#pragma once

#include <string>
#include <vector>

#include "medium/medium.hpp"
#include "support/precision.hpp"

namespace pseudodiff {

class HelmholtzShell;

// The host's operator on slabs, for a method that needs residuals.
struct TrueOperator {
  FieldOperator whole;              // empty if there is none
  HelmholtzShell* shell = nullptr;  // if it is our own
  bool withDensity = true;          // which only the shell can leave out
};

class Method {
 public:
  virtual ~Method() = default;

  // Collective. `in` and `out` are distinct, and the transpose has no conjugation.
  virtual void apply(const Complex* in, Complex* out, bool transposed) = 0;
  // The same on vectors in single precision, for a method that takes them.
  virtual bool takesSingle() const { return false; }
  virtual void applySingle(const SingleComplex*, SingleComplex*) {}
  // Whether several threads may apply it at once.
  virtual bool isReentrant() const { return false; }
  // Along the wave speed.
  virtual Index nodeCount() const = 0;
  // Of the whole grid, or work that takes as long.
  virtual double transformsPerApply() const = 0;
  // The choices in force, a line each.
  virtual std::vector<std::string> description() const = 0;
};

}  // namespace pseudodiff
