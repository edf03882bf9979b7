// Carries out a Plan on a Medium's slabs, by the method that it names.
#pragma once

#include <memory>

#include "preconditioner/method.hpp"
#include "tuning/plan.hpp"

namespace pseudodiff {

class Preconditioner {
 public:
  // Collective. Keeps FFTW's plans if the grids stay the same. The medium and the plan may go afterwards.
  // Returns false if the plan proves unstable, and must then be given another.
  [[nodiscard]] bool setUp(const Medium& medium, const Plan& plan, const TrueOperator& product);

  // It needs a set-up.
  void apply(const Complex* in, Complex* out, bool transposed) { method_->apply(in, out, transposed); }
  // Null before a set-up.
  Method* method() const { return method_.get(); }
  bool sweeps() const { return sweeps_; }
  Index nodeCount() const { return method_ ? method_->nodeCount() : 0; }
  // The choices in force, a line each.
  const std::vector<std::string>& description() const { return description_; }

 private:
  std::unique_ptr<Method> method_;
  bool sweeps_ = false;
  std::vector<std::string> description_;
};

}  // namespace pseudodiff
