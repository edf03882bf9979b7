// The interpolated symbol: sum over nodes m of phi_m(x) q_m(xi).
#pragma once

#include <algorithm>
#include <cmath>

#include "tuning/medium_survey.hpp"
#include "tuning/reasons.hpp"
#include "tuning/settings.hpp"

namespace pseudodiff {

// The sum of the hat functions at the whole numbers `low` to `high`.
struct Hats {
  double low = -HUGE_VAL;
  double high = HUGE_VAL;

  static Hats at(Index knot) { return {static_cast<double>(knot), static_cast<double>(knot)}; }
  double operator()(double position) const {
    const double above = position - low, below = high - position,
                 height = (above < below ? above : below) + 1;
    const double positive = height > 0 ? height : 0;
    return positive < 1 ? positive : 1;
  }
};

// What the nodes spread along: the wave speed, the loss, and the depth in an absorbing layer.
enum Coordinate { alongSpeed, alongLoss, alongLayer, coordinateCount };

// q_m = factor / (wavenumberSquared + shift - S), and phi_m is the product of the hats.
struct Node {
  Complex wavenumberSquared;
  Complex shift = 0;
  Complex factor = 1;
  std::array<Hats, coordinateCount> hats;
};

struct Interpolation {
  std::vector<Node> nodes;
  Index speedNodes = 0;  // the paper's M
  // Where each point of the slab lies among the nodes; empty along a coordinate that is not used.
  std::array<std::vector<double>, coordinateCount> positions;
  Node rest;                      // serves the wavenumbers that the coarse grid cannot hold
  double shortestWavelength = 0;  // among the nodes; 0 if no waves travel
  bool needsDouble = false;       // whether rounding in single precision would limit the solver

  // phi_m at `count` points of the slab.
  void weigh(const Node& node, Index first, Index count, double* weights) const;
};

// Both are collective.
Interpolation tunedInterpolation(const Medium& medium, MediumSurvey survey, const Settings& settings,
                                 Reasons& reasons);
Interpolation paperInterpolation(const Medium& medium, const Settings& settings);

// 0 at knots[0], 1 at knots[1] and so on; linear between rising knots and constant beyond them.
double positionAmong(const std::vector<double>& knots, double value);

// The inverse: linear between values[0], values[1] and so on, and constant beyond them.
template <class Value>
Value valueAt(const std::vector<Value>& values, double position) {
  position = std::clamp(position, 0.0, static_cast<double>(values.size() - 1));
  const double below = std::floor(position);
  const Value low = values[std::lround(below)];
  return low + (position - below) * (values[std::lround(std::ceil(position))] - low);
}

// `count` values from `low` to `high`.
std::vector<double> evenlySpaced(double low, double high, int count);

// The user's shift for a node, if any. Throws if their number fits neither one nor all `count` nodes.
std::optional<double> givenShift(const Settings& settings, Index node, Index count);

}  // namespace pseudodiff
