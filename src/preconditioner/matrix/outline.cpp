#include "preconditioner/matrix/outline.hpp"

#include <algorithm>

namespace pseudodiff {

namespace {

// A few rows may hold constraints or other distant entries.
constexpr double mostFarShare = 0.02;

struct Census {
  double coupled = 0, far = 0, empty = 0, notFinite = 0, complexCouplings = 0;
  double atDistance[3][maxReach + 1] = {};
  double wrapping[3] = {};  // rows of the first plane that reach around to the last
};

void countRow(const StencilRow& row, Census& census) {
  census.notFinite += !std::isfinite(row.sum.real() + row.sum.imag());
  census.far += row.reachesFar;
  census.empty += row.isDecoupled() && row.diagonal == 0.0;
  census.coupled += !row.isDecoupled();
  std::array<bool, 3> wraps{};
  for (const Coupling& coupling : row.couplings) {
    census.complexCouplings += coupling.value.imag() != 0;
    for (int axis = 0; axis < 3; ++axis) {
      if (coupling.step[axis] == 0) continue;
      ++census.atDistance[axis][std::abs(coupling.step[axis])];
      wraps[axis] = wraps[axis] || (row.point[axis] == 0 && coupling.step[axis] < 0);
    }
  }
  for (int axis = 0; axis < 3; ++axis) census.wrapping[axis] += wraps[axis];
}

// `coupledInPlane` is left to be summed over the ranks.
Census takeCensus(const StencilRows& rows, std::array<std::vector<double>, 3>& coupledInPlane) {
  Census census;
  for (int axis = 0; axis < 3; ++axis) coupledInPlane[axis].assign(rows.shape()[axis], 0);
  rows.forEach([&](const StencilRow& row) {
    countRow(row, census);
    for (int axis = 0; axis < 3; ++axis) coupledInPlane[axis][row.point[axis]] += !row.isDecoupled();
  });
  sumOverRanks(rows.comm(), &census);
  return census;
}

void checkCensus(const Census& census) {
  require(census.notFinite == 0, PETSC_ERR_FP, static_cast<Index>(census.notFinite),
          " rows of the matrix hold NaN or infinity. Mend its assembly.");
  require(census.empty == 0, PETSC_ERR_ARG_WRONG, static_cast<Index>(census.empty),
          " rows of the matrix are zero. Give each a diagonal entry.");
  if (census.coupled == 0) refuseMatrix("it is diagonal", "Use -pc_type jacobi");
  if (census.far > mostFarShare * census.coupled)
    refuseMatrix(joined(static_cast<Index>(census.far), " rows couple points more than ", maxReach,
                        " steps apart, so it is unstructured or numbered for another grid"),
                 "Check the grid's sizes and their order, and keep a row for every point");
}

// One-sided differences at the ends reach farther than the stencil, but are few.
Index usualReach(const double (&atDistance)[maxReach + 1]) {
  const double most = *std::max_element(atDistance, atDistance + maxReach + 1);
  Index reach = maxReach;
  while (reach > 0 && atDistance[reach] <= 0.25 * most) --reach;
  return reach;
}

}  // namespace

void refuseMatrix(const std::string& cause, const std::string& cure) {
  throw Error(PETSC_ERR_SUP, joined("pseudodiff cannot serve this matrix: ", cause, ". ", cure,
                                    ", or choose a general preconditioner such as -pc_type gamg or lu."));
}

Outline outlineOf(StencilRows& rows) {
  std::array<std::vector<double>, 3> coupledInPlane;
  Census census = takeCensus(rows, coupledInPlane);
  if (census.coupled == 0) {  // as in a very short time step
    rows.keepWeakCouplings();
    census = takeCensus(rows, coupledInPlane);
  }
  checkCensus(census);

  Outline outline;
  outline.hasComplexCouplings = census.complexCouplings > 0;
  for (int index = 0; index < 3; ++index) {
    std::vector<double>& coupled = coupledInPlane[index];
    reduceInPlace(rows.comm(), MPI_SUM, coupled);
    AxisOutline& axis = outline.axes[index];
    const auto isUsed = [](double count) { return count > 0; };
    axis.first = std::find_if(coupled.begin(), coupled.end(), isUsed) - coupled.begin();
    axis.count = coupled.rend() - std::find_if(coupled.rbegin(), coupled.rend(), isUsed) - axis.first;
    axis.reach = usualReach(census.atDistance[index]);
    axis.periodic =
        axis.reach == 0 || (axis.count == sizeOf(coupled) && 2 * census.wrapping[index] > coupled.front());
  }
  return outline;
}

}  // namespace pseudodiff
