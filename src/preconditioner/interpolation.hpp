// The interpolated symbol: sum over nodes m of phi_m(x) q_m(xi).
#pragma once

#include <algorithm>
#include <cmath>

#include "preconditioner/medium.hpp"
#include "preconditioner/settings.hpp"

namespace pseudodiff {

// The sum of the hat functions at the whole numbers `low` to `high`.
struct Hats {
  double low = -HUGE_VAL;
  double high = HUGE_VAL;

  double operator()(double position) const {
    return std::clamp(std::min(position - low, high - position) + 1, 0.0, 1.0);
  }
};

// q_m = factor / (wavenumberSquared - S), and phi_m is the product of two hat functions.
struct Node {
  Complex wavenumberSquared;  // with the shift
  double shift = 0;
  Complex factor = 1;
  Hats speed, loss;
};

struct Interpolation {
  std::vector<Node> nodes;
  // Where each point of the slab lies among the nodes. Either is empty if it does not vary.
  std::vector<double> speedPosition, lossPosition;
  Node rest;                      // serves the wavenumbers that the coarse grid cannot hold
  double shortestWavelength = 0;  // among the nodes; 0 if no waves travel
  bool needsDouble = false;       // whether rounding in single precision would limit the solver

  double weight(const Node& node, Index local) const {
    return (speedPosition.empty() ? 1 : node.speed(speedPosition[local])) *
           (lossPosition.empty() ? 1 : node.loss(lossPosition[local]));
  }
};

// Both are collective.
Interpolation tunedInterpolation(const Medium& medium, const Settings& settings);
Interpolation paperInterpolation(const Medium& medium, const Settings& settings);

// The paper's c^2 at a point. An operator in another form is read with omega = 1.
Complex speedSquared(const Medium& medium, Index local);

// 0 at knots[0], 1 at knots[1] and so on; linear between rising knots and constant beyond them.
double positionAmong(const std::vector<double>& knots, double value);

// `count` values from `low` to `high`.
std::vector<double> evenlySpaced(double low, double high, int count);

// The user's shift for a node, if any. Throws if their number fits neither one nor all `count` nodes.
std::optional<double> givenShift(const Settings& settings, Index node, Index count);

}  // namespace pseudodiff
