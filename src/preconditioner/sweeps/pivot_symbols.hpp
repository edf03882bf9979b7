// The symbols of a node's inverse pivots: what they would be if the medium were the node's everywhere.
#pragma once

#include <functional>

#include "preconditioner/sweeps/plane_layout.hpp"
#include "preconditioner/sweeps/three_point_row.hpp"
#include "preconditioner/sweeps/zones.hpp"

namespace pseudodiff {

// All of this has time as exp(-i omega t).
struct SweepNode {
  double wavenumber;
  std::array<StretchFactors, 2> factors;  // along and across the rows
};

// The three-point row's mass for each pair of angles along and across the rows, as [along][across].
std::vector<Complex> massesOf(const Medium& medium, const PlaneLayout& layout, const ThreePointRow& row,
                              const SweepNode& node, const SweepPlan& plan,
                              const std::array<std::vector<double>, 2>& angles);

// Calls visit(plane, pivots) for the planes that are not settled, after visit(-1, the settled pivots).
// Deep in a PML, the masses gain `layerLoss` i.
void forEachPivot(const SweptRows& rows, const std::vector<Complex>& masses, double layerLoss,
                  const std::function<void(Index plane, const std::vector<Complex>& pivots)>& visit);

}  // namespace pseudodiff
