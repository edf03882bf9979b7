// Every automatic choice, as plain data. The preconditioner only carries it out.
#pragma once

#include "tuning/domain.hpp"
#include "tuning/interpolation.hpp"
#include "tuning/sweep_plan.hpp"

namespace pseudodiff {

struct NodeSumPlan {
  Interpolation interpolation;
  Domain domain;
  int passes = 1;
  double smoothing = 0;  // the weights' blur, in shortest wavelengths
  // The paper's variant differs in these three.
  bool continuousSymbol = false;  // xi^2 in place of the stencil's own symbol
  bool paperForm = false;         // rows scaled to c^2 (k^2 - S), and a PML's stretch ignored
  bool weightsFirst = true;       // before the transform, in an apply that is not transposed
};

struct Plan {
  PCPseudodiffVariant variant = PC_PSEUDODIFF_TUNED;
  bool doublePrecision = false;
  Planning planning;
  // One part per method, of which exactly one is set.
  std::optional<NodeSumPlan> nodeSum;
  std::optional<SweepPlan> sweeps;
  Reasons reasons;
};

// Collective. It depends on the medium and the settings alone, never on the number of ranks.
// `failures` is how many plans for this medium have proved unstable.
Plan choosePlan(const Medium& medium, const Settings& settings, int failures = 0);

}  // namespace pseudodiff
