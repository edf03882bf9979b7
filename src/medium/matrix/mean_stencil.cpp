#include "medium/matrix/mean_stencil.hpp"

#include <algorithm>

namespace pseudodiff {

namespace {

// Relative to the terms of a sum, less than this is rounding.
constexpr double roundingOfSums = 2e-14;
// A row whose second moment is this small beside its couplings, both squared, holds no Laplacian.
constexpr double leastMomentSquared = 1e-6;
// A coupling that fewer of the rows have belongs to a constraint or a boundary, not to the stencil.
constexpr double leastShareOfRows = 0.1;
// Rows of triangles and tetrahedra have at most half of the diagonals. With more, only holes take some away.
constexpr double mostShareOfDiagonals = 0.6;
// No stencil of a Laplacian couples a farther point this much more strongly than its neighbour.
constexpr double mostFarOverNear = 1.5;
// From here on, a row's projection on the stencil is too small to serve as its scale.
constexpr double unrelatedMisfit = 0.99;

// Up to this misfit, a row is taken for the same stencil at another k.
constexpr double similarMisfit = 0.1;

double squared(Index number) { return static_cast<double>(number * number); }

double withoutRounding(double sum, double size) { return std::abs(sum) > roundingOfSums * size ? sum : 0; }

// The steps along an axis that lead to the same unknown, directly or through a wall, with their signs.
struct Images {
  std::array<std::pair<Index, double>, 3> items;
  int count = 0;

  Images(const AxisOutline& axis, Index from, Index step) {
    items[count++] = {step, 1};
    if (!axis.holds(from + step)) return;
    for (int side = 0; side < 2; ++side) {
      const Wall& wall = axis.walls[side];
      const Index depth = axis.depth(side, from + step);
      if (wall.kind == End::periodic || (depth == 0 && wall.passesThroughEndPoint())) continue;
      const Index beyond = wall.cellCentred ? 1 : wall.kind == End::dirichlet ? 2 : 0;
      const Index distance = axis.depth(side, from) + depth + beyond;
      if (distance <= axis.reach) items[count++] = {distance, wall.kind == End::dirichlet ? -1 : 1};
    }
  }
  auto begin() const { return items.begin(); }
  auto end() const { return items.begin() + count; }
};

// What a PML multiplies a coupling by.
Complex stretchFactor(const Shape& step, const std::array<Complex, 3>& inverseSquares) {
  Complex sum = 0;
  double axes = 0;
  for (int axis = 0; axis < 3; ++axis)
    if (step[axis] != 0) sum += inverseSquares[axis], ++axes;
  return sum / axes;
}

}  // namespace

template <class Weight>
double MeanStencil::sumOf(Weight&& weight) const {
  double sum = 0;
  for (Index z = -reach_[2]; z <= reach_[2]; ++z)
    for (Index y = -reach_[1]; y <= reach_[1]; ++y)
      for (Index x = -reach_[0]; x <= reach_[0]; ++x)
        sum += weight(Shape{x, y, z}) * values_[slotOf({x, y, z})];
  return sum;
}

MeanStencil::MeanStencil(const StencilRows& rows, const Outline& outline) {
  for (int axis = 0; axis < 3; ++axis) reach_[axis] = outline.axes[axis].reach;
  average(rows, outline);
  checkShape(outline);
  const double unit =
      std::max({inverseSpacingSquared(0), inverseSpacingSquared(1), inverseSpacingSquared(2)});
  for (double& value : values_) value /= unit;
  squares_ = sumOf([&](const Shape& step) { return entryAt(step); });
  values_[0] = -sumOf([](const Shape&) { return 1.0; });
}

void MeanStencil::average(const StencilRows& rows, const Outline& outline) {
  std::vector<Mean> means(values_.size());
  double counted = 0;
  const auto wanted = [&](const Shape& point) {
    return rows.isSample(point) && outline.isTypical(point) && !outline.isInLayer(point);
  };
  rows.forEach(wanted, [&](const StencilRow& row) {
    Complex moment = 0;
    double size = 0;
    for (const auto& [column, step, value] : row.couplings) {
      moment += value * (squared(step[0]) + squared(step[1]) + squared(step[2]));
      size += std::norm(value);
    }
    if (std::norm(moment) <= leastMomentSquared * size) return;
    const Complex inverse = 1.0 / moment;
    ++counted;
    for (const Coupling& coupling : row.couplings) means[slotOf(coupling.step)].add(coupling.value * inverse);
  });
  sumOverRanks(rows.comm(), means.data(), sizeOf(means));
  double most = 0;
  for (const Mean& mean : means) most = std::max(most, mean.count);
  for (Index slot = 0; slot < sizeOf(means); ++slot)
    if (means[slot].count > leastShareOfRows * most) values_[slot] = means[slot].value().real();

  shares_.fill(1);
  const double rowCount = reduced(rows.comm(), MPI_SUM, counted);
  for (const Shape& step : {Shape{1, 1, 0}, Shape{1, 0, 1}, Shape{0, 1, 1}, Shape{1, 1, 1}}) {
    const Index slot = slotOf(step);
    const double share = means[slot].count / (rowCount * std::exp2(step[0] + step[1] + step[2]));
    if (values_[slot] != 0 && share < mostShareOfDiagonals) values_[slot] *= shares_[slot] = share;
  }
}

void MeanStencil::checkShape(const Outline& outline) const {
  for (int axis = 0; axis < 3; ++axis) {
    if (reach_[axis] == 0) continue;
    const std::vector<double> along = weights(axis);
    const auto strongest = std::max_element(along.begin(), along.end());
    // The pattern of a grid two points wide is the same, and at this size any preconditioner will do.
    const bool tiny = outline.dimension() == 1 && outline.axes[axis].count <= 2 * maxReach;
    if (!tiny && strongest != along.begin() && *strongest > mostFarOverNear * std::abs(along.front()))
      refuseMatrix(joined("its rows couple most strongly to rows ", strongest - along.begin() + 1,
                          " apart, as with several unknowns per point"),
                   "Give each its own block with -pc_type fieldsplit -fieldsplit_pc_type pseudodiff");
    if (!(inverseSpacingSquared(axis) > 0 && along.front() > 0))
      refuseMatrix("its stencil is not a Laplacian along every axis",
                   "Pass the second-order part of the operator as the preconditioning matrix");
  }
  if (outline.dimension() == 0)
    refuseMatrix("no row couples neighbouring points", "Check the grid's sizes and their order");
}

std::vector<double> MeanStencil::weights(int axis) const {
  std::vector<double> along;
  for (Index distance = 1; distance <= reach_[axis]; ++distance)
    along.push_back(sumOf([&](const Shape& step) { return step[axis] == distance ? 1.0 : 0.0; }));
  return along;
}

double MeanStencil::inverseSpacingSquared(int axis) const {
  return sumOf([&](const Shape& step) { return squared(step[axis]) / 2; });
}

// With T = 4 sin^2(theta / 2), cos(j theta) = 1 - j^2 T / 2 + ..., which is exact for a compact stencil.
std::array<double, 4> MeanStencil::cross() const {
  const auto coefficient = [&](std::initializer_list<int> axes) {
    for (const int axis : axes)
      if (reach_[axis] == 0) return 0.0;
    double sum = -sumOf([&](const Shape& step) {
      double product = 1;
      for (const int axis : axes) product *= -squared(step[axis]) / 2;
      return product;
    });
    for (const int axis : axes) sum /= inverseSpacingSquared(axis);
    return sum;
  };
  return {coefficient({0, 1}), coefficient({0, 2}), coefficient({1, 2}), coefficient({0, 1, 2})};
}

double MeanStencil::folded(const Shape& point, const Shape& step, const Outline& outline) const {
  double sum = 0;
  for (const auto& [z, zSign] : Images(outline.axes[2], point[2], step[2]))
    for (const auto& [y, ySign] : Images(outline.axes[1], point[1], step[1]))
      for (const auto& [x, xSign] : Images(outline.axes[0], point[0], step[0]))
        sum += xSign * ySign * zSign * values_[slotOf({x, y, z})];
  return sum;
}

RowFit MeanStencil::fit(const StencilRow& row, const Outline& outline) const {
  bool folds = false, stretches = false;
  std::array<Complex, 3> inverseSquares{1, 1, 1};
  for (int index = 0; index < 3; ++index) {
    const AxisOutline& axis = outline.axes[index];
    const Index i = row.point[index];
    folds = folds || !axis.isInterior(i - 1) || !axis.isInterior(i + 1);
    if (axis.stretch.empty() || !axis.isInLayer(i)) continue;
    stretches = true;
    inverseSquares[index] = 1.0 / (axis.stretch[i] * axis.stretch[i]);
  }

  RowFit fit;
  // In a PML, the second moment along the axis that is stretched least gives the scale.
  const auto kept = [&](int axis) { return reach_[axis] > 0 ? std::norm(inverseSquares[axis]) : 0; };
  const int plain = stretches ? std::max({0, 1, 2}, [&](int a, int b) { return kept(a) < kept(b); }) : 0;
  Complex product = 0, moment = 0;
  double expectedMoment = 0;
  double rowSquares = 0, stencilSum = folds ? folded(row.point, {}, outline) : diagonal();
  for (const auto& [column, step, value] : row.couplings) {
    const double expected = folds ? folded(row.point, step, outline) / shares_[slotOf(step)] : entryAt(step);
    const Complex unstretched = stretches ? value / stretchFactor(step, inverseSquares) : value;
    product += expected * unstretched;
    fit.stencilSquares += expected * expected;
    rowSquares += std::norm(unstretched);
    stencilSum += expected;
    moment += value * squared(step[plain]);
    expectedMoment += expected * squared(step[plain]);
  }
  fit.misfit = fit.stencilSquares > 0 ? 1 - std::norm(product) / (fit.stencilSquares * rowSquares) : 1;
  // A row unlike the stencil still needs a scale of its own size.
  fit.scale = fit.misfit < unrelatedMisfit ? product / fit.stencilSquares
              : row.diagonal != 0.0        ? row.diagonal / diagonal()
                                           : std::sqrt(rowSquares / squares_) + (row.reachesFar ? 1 : 0);
  if (stretches && moment != 0.0 && expectedMoment > 0)
    fit.scale = moment / (expectedMoment * inverseSquares[plain]);
  // A compact stencil's shape changes with k. Only its second moment leaves waves along the axes their speed.
  if (!stretches && !folds && isCompact() && fit.misfit < similarMisfit) {
    Complex whole = 0;
    double expectedWhole = 0;
    for (const auto& [column, step, value] : row.couplings) {
      const double distance = squared(step[0]) + squared(step[1]) + squared(step[2]);
      whole += value * distance;
      expectedWhole += entryAt(step) * distance;
    }
    if (expectedWhole > 0 && whole != 0.0) fit.scale = whole / expectedWhole;
  }
  const Complex sum = row.sum / fit.scale;
  const double size = -diagonal(), imaginary = withoutRounding(sum.imag(), size);
  fit.wavenumberSquaredFromSum = {withoutRounding(sum.real(), size), imaginary};
  fit.wavenumberSquared = {withoutRounding(sum.real() - withoutRounding(stencilSum, size), size), imaginary};
  return fit;
}

}  // namespace pseudodiff
