// The choices for one variant of the sweeps.
#pragma once

#include "tuning/ladder.hpp"
#include "tuning/medium_survey.hpp"
#include "tuning/reasons.hpp"
#include "tuning/settings.hpp"

namespace pseudodiff {

struct SweepPlan {
  struct Stage {
    int axis;            // of a Shape
    Index meetingPlane;  // among the unknowns
  };

  std::vector<Stage> stages;
  // Of the nodes, from the slowest medium to the fastest: outside the other axes' PMLs, and inside.
  std::vector<double> wavenumbers, layerWavenumbers;
  double flatShare = 0;  // of the way to the next node, over which a node's weight stays 1
  // A wave at an angle a to the swept axis meets k^2 (1 + i grazingLoss sin(a)^grazingPower).
  double grazingLoss = 0, grazingPower = 0;
  // A guide is an axis whose walls or periodic faces keep waves in, however steep they are. The sweeps along
  // the other axes must carry those, so there a takes no account of it, and a pivot reaches all across it.
  std::array<bool, 3> guides{};
  double guidedLoss = 0;  // Im k^2 / k^2 that even such waves meet
  double mediumLoss = 0;  // of which a point's turn holds only what a wave along the axis meets
  // Two cures for the overshoot at jumps in density, which each sweep would otherwise add to.
  bool leavesOutDensity = false;   // of the residual between two sweeps
  std::vector<double> relaxation;  // weights of Jacobi steps: then after the last sweep, and else around each
  // Nepers per step at a point whose k differs from a neighbour's in its plane by the largest node's k.
  double edgeLoss = 0;
  double sharpJump = 1;  // as a share of that k; the loss falls off faster for smaller jumps
  double layerLoss = 0;  // Im k^2 / k^2 deep in the swept axis's own PML
  // A PML's depth is |ln stretch|. One that stays below the least depth gets no nodes, and a deeper one gets
  // them at even steps of at most levelStep.
  double leastLayerDepth = 0, levelStep = 1;
  double reach = 0, reachInLayers = 0;  // of a pivot within its plane, as lengths
  // Modes along a plane's rows beyond this wavenumber take the symbol of one angle across the rows.
  double highWavenumber = HUGE_VAL, angleAcrossHighModes = 0;
  double largestGrowth = 0;  // of noise in a sweep that counts as stable

  bool isGuided(int swept, int by) const { return guides[by] && !guides[swept]; }
};

// One way to sweep a medium.
struct SweepVariant {
  enum class Density { asItIs, leftOut, relaxed };

  Choice<int> damping;  // among Tuning::sweepDampings
  Choice<Density> density;
  std::array<bool, 3> guides;
  bool alongOneAxis = false;
  Rung::Kind kind = Rung::Kind::iterative;

  bool isGuided() const { return guides != std::array<bool, 3>{}; }
};

Index usualSweepNodes(const MediumSurvey& survey);

SweepPlan chooseSweeps(const Medium& medium, const MediumSurvey& survey, const Settings& settings,
                       const SweepVariant& variant, Reasons& reasons);

}  // namespace pseudodiff
