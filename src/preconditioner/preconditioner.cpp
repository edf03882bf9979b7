#include "preconditioner/preconditioner.hpp"

#include "preconditioner/node_sum/engine.hpp"
#include "preconditioner/sweeps/sweeps.hpp"

namespace pseudodiff {

bool Preconditioner::setUp(const Medium& medium, const Plan& plan, const TrueOperator& product) {
  description_.clear();
  sweeps_ = plan.sweeps.has_value();
  if (plan.nodeSum) setUpNodeSum(method_, medium, *plan.nodeSum, plan.doublePrecision, plan.planning);
  if (plan.sweeps && !setUpSweeps(method_, medium, plan, product)) return false;

  description_ = method_->description();
  description_.insert(description_.begin(),
                      joined(plan.variant == PC_PSEUDODIFF_PAPER ? "paper" : "tuned", " variant in ",
                             plan.doublePrecision ? "double" : "single", " precision"));
  return true;
}

}  // namespace pseudodiff
