#include "medium/matrix/outline.hpp"

#include <algorithm>

namespace pseudodiff {

namespace {

// A few rows may hold constraints or other distant entries.
constexpr double mostFarShare = 0.02;
// One-sided differences at the ends reach farther than the stencil, but in a smaller share of the rows.
constexpr double leastShareInReach = 0.25;

struct RowCounts {
  double coupled = 0, far = 0, empty = 0, notFinite = 0, complexCouplings = 0;
  double atDistance[3][maxReach + 1] = {};
  double wrapping[3] = {};  // rows of the first plane that reach around to the last
};

void countRow(const StencilRow& row, RowCounts& counts) {
  counts.notFinite += !std::isfinite(row.sum.real() + row.sum.imag());
  counts.far += row.reachesFar;
  counts.empty += row.isDecoupled() && row.diagonal == 0.0;
  counts.coupled += !row.isDecoupled();
  std::array<bool, 3> wraps{};
  for (const Coupling& coupling : row.couplings) {
    counts.complexCouplings += coupling.value.imag() != 0;
    for (int axis = 0; axis < 3; ++axis) {
      if (coupling.step[axis] == 0) continue;
      ++counts.atDistance[axis][std::abs(coupling.step[axis])];
      wraps[axis] = wraps[axis] || (row.point[axis] == 0 && coupling.step[axis] < 0);
    }
  }
  for (int axis = 0; axis < 3; ++axis) counts.wrapping[axis] += wraps[axis];
}

// `coupledInPlane` is left to be summed over the ranks.
RowCounts countRows(const StencilRows& rows, std::array<std::vector<double>, 3>& coupledInPlane) {
  RowCounts counts;
  for (int axis = 0; axis < 3; ++axis) coupledInPlane[axis].assign(rows.shape()[axis], 0);
  rows.forEach([&](const StencilRow& row) {
    countRow(row, counts);
    for (int axis = 0; axis < 3; ++axis) coupledInPlane[axis][row.point[axis]] += !row.isDecoupled();
  });
  sumOverRanks(rows.comm(), &counts);
  return counts;
}

void checkCounts(const RowCounts& counts) {
  require(counts.notFinite == 0, PETSC_ERR_FP, static_cast<Index>(counts.notFinite),
          " rows of the matrix hold NaN or infinity. Mend its assembly.");
  require(counts.empty == 0, PETSC_ERR_ARG_WRONG, static_cast<Index>(counts.empty),
          " rows of the matrix are zero. Give each a diagonal entry.");
  if (counts.coupled == 0) refuseMatrix("it is diagonal", "Use -pc_type jacobi");
  if (counts.far > mostFarShare * counts.coupled)
    refuseMatrix(joined(static_cast<Index>(counts.far), " rows couple points more than ", maxReach,
                        " steps apart, so it is unstructured or numbered for another grid"),
                 "Check the grid's sizes and their order, and keep a row for every point");
}

Index usualReach(const double (&atDistance)[maxReach + 1]) {
  const double most = *std::max_element(atDistance, atDistance + maxReach + 1);
  Index reach = maxReach;
  while (reach > 0 && atDistance[reach] <= leastShareInReach * most) --reach;
  return reach;
}

}  // namespace

void refuseMatrix(const std::string& cause, const std::string& cure) {
  throw Error(PETSC_ERR_SUP, joined("pseudodiff cannot serve this matrix: ", cause, ". ", cure,
                                    ", or choose a general preconditioner such as -pc_type gamg or lu."));
}

Outline outlineOf(StencilRows& rows) {
  std::array<std::vector<double>, 3> coupledInPlane;
  RowCounts counts = countRows(rows, coupledInPlane);
  if (counts.coupled == 0) {  // as in a very short time step
    rows.keepWeakCouplings();
    counts = countRows(rows, coupledInPlane);
  }
  checkCounts(counts);

  Outline outline;
  outline.hasComplexCouplings = counts.complexCouplings > 0;
  for (int index = 0; index < 3; ++index) {
    std::vector<double>& coupled = coupledInPlane[index];
    reduceInPlace(rows.comm(), MPI_SUM, coupled);
    AxisOutline& axis = outline.axes[index];
    const auto isUsed = [](double count) { return count > 0; };
    axis.first = std::find_if(coupled.begin(), coupled.end(), isUsed) - coupled.begin();
    axis.count = coupled.rend() - std::find_if(coupled.rbegin(), coupled.rend(), isUsed) - axis.first;
    axis.reach = usualReach(counts.atDistance[index]);
    axis.periodic =
        axis.reach == 0 || (axis.count == sizeOf(coupled) && 2 * counts.wrapping[index] > coupled.front());
  }
  return outline;
}

}  // namespace pseudodiff
