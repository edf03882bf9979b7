#include "medium/mesh/flow.hpp"

#include "medium/asymmetry.hpp"
#include "medium/mesh/patches.hpp"

namespace pseudodiff {

namespace {

// Phases are told apart by their side of a line on which no host's is likely to lie.
constexpr Complex signLine(1, 0.37);

// The terms of the rows' symbol, b (xi . T xi + 2 k M . xi - k^2), integrated over their volume.
struct FlowSums {
  double mass = 0;
  Position convection{};
  std::array<double, patchCount> massByPatch{};
  std::array<Position, patchCount> convectionByPatch{};
  std::array<Position, 3> stiffness{};
  double rows = 0, movingRows = 0;

  void negateTerms() {
    const auto negate = [](auto& values) {
      for (double& value : values) value = -value;
    };
    mass = -mass;
    negate(convection), negate(massByPatch);
    for (Position& patch : convectionByPatch) negate(patch);
    for (Position& row : stiffness) negate(row);
  }
};

// Only rows count that lie on no boundary, and in no PML or absorber.
void addRowToFlow(const AssembledMatrix& matrix, const RowPoints& points, Index local, FlowSums& sums) {
  Complex diagonal, mass;
  std::array<Complex, 3> drift{};
  std::array<std::array<Complex, 3>, 3> stiffness{};
  double firstSizes = 0;
  points.forEachCoupling(matrix, local, [&](Index column, const Position& offset, Complex value) {
    mass -= value;
    if (column == matrix.firstRow() + local) diagonal = value;
    for (int a = 0; a < 3; ++a) {
      drift[a] += value * offset[a];
      for (int b = 0; b <= a; ++b) stiffness[a][b] -= value * (offset[a] * offset[b] / 2);
    }
    firstSizes += std::sqrt(std::norm(value) * dotProduct(offset, offset));
  });
  if (diagonal == 0.0 || firstSizes == 0) return;

  // The diagonal gives the matrix's phase, but in a supersonic flow not its sign.
  const Complex turn = std::conj(diagonal) / std::copysign(std::abs(diagonal), (diagonal * signLine).real());
  Position normal{}, convection{};
  for (int a = 0; a < 3; ++a) {
    normal[a] = (turn * drift[a]).real();
    convection[a] = -(turn * drift[a]).imag() / 2;
  }
  mass *= turn;
  if (lengthOf(normal) > MeshTuning::boundaryDrift * firstSizes ||
      std::abs(mass.imag()) > MeshTuning::mostLossInFlow * std::abs(mass))
    return;
  ++sums.rows;
  sums.movingRows += lengthOf(convection) > MeshTuning::leastConvection * firstSizes;
  const Index patch = patchOfRow(points, local);
  sums.mass += mass.real();
  sums.massByPatch[patch] += mass.real();
  for (int a = 0; a < 3; ++a) {
    sums.convection[a] += convection[a];
    sums.convectionByPatch[patch][a] += convection[a];
    for (int b = 0; b < 3; ++b)
      sums.stiffness[a][b] += (turn * stiffness[std::max(a, b)][std::min(a, b)]).real();
  }
}

std::optional<UniformFlow> meanFlowOf(const FlowSums& sums, const RowPoints& points) {
  const double convection = lengthOf(sums.convection);
  if (convection == 0) return std::nullopt;
  Position direction{};
  double along = 0, trace = 0, length = 0;
  for (int a = 0; a < 3; ++a) direction[a] = sums.convection[a] / convection;
  for (int a = 0; a < 3; ++a) {
    along += direction[a] * dotProduct(sums.stiffness[a], direction);
    trace += sums.stiffness[a][a];
    length += std::abs(direction[a]) * points.extent()[a];
  }
  const double across = (trace - along) / (points.dimension() - 1);
  if (!(along > 0 && across > 0) || convection / along * length < MeshTuning::leastFlowPhase)
    return std::nullopt;

  UniformFlow flow;
  flow.mach = convection / std::sqrt(sums.mass * across);
  const double lengthening = std::sqrt(across / along) - 1;
  for (int a = 0; a < 3; ++a) {
    flow.carrier[a] = -sums.convection[a] / along;
    for (int b = 0; b < 3; ++b) flow.stretch[a][b] = lengthening * direction[a] * direction[b];
    flow.stretch[a][a] += 1;
  }
  return flow;
}

}  // namespace

Flow flowOf(const AssembledMatrix& matrix, const RowPoints& points) {
  if (matrix.isReal() || points.dimension() == 1 || isSymmetricMatrix(matrix)) return {};
  FlowSums sums;
  for (Index local = 0; local < matrix.localSize(); ++local) addRowToFlow(matrix, points, local, sums);
  sumOverRanks(matrix.comm(), &sums);
  if (sums.rows < MeshTuning::leastInnerShare * static_cast<double>(matrix.size()) ||
      sums.movingRows < MeshTuning::leastMovingShare * sums.rows)
    return {};
  if (sums.mass < 0) sums.negateTerms();
  const double stiffness = std::max({sums.stiffness[0][0], sums.stiffness[1][1], sums.stiffness[2][2]});
  if (!(sums.mass > 0 && stiffness > 0)) return {};
  const double longest = *std::max_element(points.extent().begin(), points.extent().end());
  const std::optional<UniformFlow> mean = meanFlowOf(sums, points);
  double size = 0;
  for (Index patch = 0; patch < patchCount; ++patch) {
    Position left = sums.convectionByPatch[patch];
    for (int a = 0; a < 3 && mean; ++a) left[a] -= sums.convection[a] * sums.massByPatch[patch] / sums.mass;
    size += lengthOf(left);
  }
  return {mean, size / std::sqrt(sums.mass * stiffness), size / stiffness * longest};
}

}  // namespace pseudodiff
