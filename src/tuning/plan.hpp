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
  // All plans for this medium, in the order in which they are tried.
  std::vector<Rung> rungs;
  bool hasWaves = false;
};

// Collective. It depends on the medium and the settings alone, never on the number of ranks.
Plan choosePlan(const Medium& medium, const Settings& settings, Index rung = 0);

}  // namespace pseudodiff
