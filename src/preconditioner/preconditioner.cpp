#include "preconditioner/preconditioner.hpp"

#include "preconditioner/node_sum/engine.hpp"

namespace pseudodiff {

void Preconditioner::setUp(const Medium& medium, const Plan& plan,
                           [[maybe_unused]] const FieldOperator& product) {
  description_.clear();
  if (plan.nodeSum) setUpNodeSum(method_, medium, *plan.nodeSum, plan.doublePrecision, plan.planning);

  description_ = method_->description();
  description_.insert(description_.begin(),
                      joined(plan.variant == PC_PSEUDODIFF_PAPER ? "paper" : "tuned", " variant in ",
                             plan.doublePrecision ? "double" : "single", " precision"));
}

}  // namespace pseudodiff
