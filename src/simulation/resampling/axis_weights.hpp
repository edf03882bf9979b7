// Linear maps along one axis, between the model's samples and the solver's points.
#pragma once

#include <map>

#include "simulation/model/material_map.hpp"

namespace helmholtz {

// A sparse matrix, by rows.
struct AxisWeights {
  std::vector<Index> starts{0}, inputs;
  std::vector<double> weights;

  Index rows() const { return sizeOf(starts) - 1; }
  void addRow(const std::map<Index, double>& row);
  bool isIdentityOn(Index size) const;
};

std::vector<Index> distinctRising(std::vector<Index> indices);

enum class Window {
  nearest,  // the sample whose cell holds the point
  hat,      // two steps wide, and never overshoots
  lanczos,  // band-limits
};

// Averages the cells under a window round each of this rank's points, moved by `shift` steps. Past the
// model the medium is mirrored in a wall, repeated on a periodic axis, and otherwise continued unchanged.
AxisWeights cellAverages(const ModelGrid& cells, int axis, const SourceAxis& points, Window window,
                         double shift = 0);

// The same under a Gaussian, whose deviation is a length.
AxisWeights gaussianAverages(const ModelGrid& cells, int axis, const SourceAxis& points, double deviation);
// The weight of a standard Gaussian beyond x.
inline double gaussianTail(double x) { return std::erfc(x / std::sqrt(2.0)) / 2; }

// Interpolates from all of `points` to `samples` of the model, exactly as a receiver there would.
AxisWeights sincInterpolation(SourceAxis points, const ModelGrid& model, int axis, Range samples);

}  // namespace helmholtz
