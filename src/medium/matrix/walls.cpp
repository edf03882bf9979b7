#include "medium/matrix/walls.hpp"

#include <algorithm>

namespace pseudodiff {

namespace {

// Of two that fit equally well, the earlier is taken.
constexpr std::array<Wall, 4> candidateWalls{
    {{End::neumann, true}, {End::neumann, false}, {End::dirichlet, false}, {End::dirichlet, true}}};

// An absorbing row has an imaginary part of about k h in its sum. This share of it counts as absorbing.
constexpr double leastAbsorption = 0.1;
// A Dirichlet wall leaks 1 and a Neumann wall 0, so a Robin wall on a short axis is judged halfway.
constexpr double largestRobinLimit = 0.5;
// A varying coefficient gives the end's rows a misfit of up to this multiple of the inner rows'.
constexpr double innerMisfitAllowance = 2;
// The couplings' shape outweighs the row's sum, which a Robin term also changes.
constexpr double misfitOverLeak = 4;
constexpr double tiedScores = 1e-6;

struct FaceSurvey {
  // Of the end's rows under each candidate.
  std::array<Mean, candidateWalls.size()> misfit, wavenumberSquared, fromSum;
  // Of the first rows that the end does not reach. The last is their coupling along the axis over the
  // stencil's.
  Mean innerWavenumberSquared, innerMisfit, innerStiffness;
  Mean reachesOutwards;  // to decoupled rows
  Mean oneSidedLeak;     // of rows with no coupling along the face: their sum over their flux
};

// The coefficient of the inward derivative in a row at an end.
Complex inwardFlux(const StencilRow& row, int axis, int side) {
  Complex flux = 0;
  for (const Coupling& coupling : row.couplings)
    flux += coupling.value * static_cast<double>(side == 0 ? coupling.step[axis] : -coupling.step[axis]);
  return flux;
}

bool isOneSided(const StencilRow& row, const Outline& outline, int axis) {
  const auto alongAxis = [&](const Coupling& c) {
    return c.step[(axis + 1) % 3] == 0 && c.step[(axis + 2) % 3] == 0;
  };
  return outline.dimension() > 1 && std::all_of(row.couplings.begin(), row.couplings.end(), alongAxis);
}

class FaceReader {
 public:
  FaceReader(const MeanStencil& stencil, const Outline& outline, int axis, int side)
      : stencil_(stencil), outline_(outline), axis_(axis), side_(side) {
    for (Index i = 0; i < sizeOf(trials_); ++i) {
      trials_[i] = outline;
      Wall& wall = trials_[i].axes[axis].walls[side];
      wall.kind = candidateWalls[i].kind;
      wall.cellCentred = candidateWalls[i].cellCentred;
    }
  }

  Wall read(const StencilRows& rows) {
    rows.forEach([&](const Shape& point) { return wants(point); }, [&](const StencilRow& row) { add(row); });
    sumOverRanks(rows.comm(), &survey_);
    Wall wall = survey_.reachesOutwards.value().real() > 0.5                     ? Wall{End::dirichlet}
                : 2 * survey_.oneSidedLeak.count > survey_.reachesOutwards.count ? oneSidedWall()
                                                                                 : bestFittingWall();
    wall.layer = along().walls[side_].layer;
    if (wall.layer > 0) wall.absorbingRows = false;
    return wall;
  }

 private:
  const AxisOutline& along() const { return outline_.axes[axis_]; }

  bool wants(const Shape& point) const {
    const Index depth = along().depth(side_, point[axis_]);
    if (depth != 0 && (depth != along().reach || !along().hasInterior())) return false;
    const int second = (axis_ + 1) % 3, third = (axis_ + 2) % 3;
    return outline_.axes[second].isTypical(point[second]) && outline_.axes[third].isTypical(point[third]);
  }

  void add(const StencilRow& row) {
    if (row.isDecoupled()) return;
    if (along().depth(side_, row.point[axis_]) > 0) return addInner(row);
    const auto outwards = [&](const Coupling& c) {
      return along().depth(side_, row.point[axis_] + c.step[axis_]) < 0;
    };
    survey_.reachesOutwards.add(std::any_of(row.couplings.begin(), row.couplings.end(), outwards) ? 1 : 0);
    if (const Complex flux = inwardFlux(row, axis_, side_); flux != 0.0 && isOneSided(row, outline_, axis_))
      survey_.oneSidedLeak.add(row.sum / flux);
    for (Index i = 0; i < sizeOf(trials_); ++i) {
      const RowFit fit = stencil_.fit(row, trials_[i]);
      survey_.misfit[i].add(fit.misfit);
      survey_.wavenumberSquared[i].add(fit.wavenumberSquared);
      survey_.fromSum[i].add(fit.wavenumberSquaredFromSum);
    }
  }

  void addInner(const StencilRow& row) {
    const RowFit fit = stencil_.fit(row, outline_);
    survey_.innerWavenumberSquared.add(fit.wavenumberSquared);
    survey_.innerMisfit.add(fit.misfit);
    survey_.innerStiffness.add(std::abs(row.secondMoment(axis_) / fit.scale) /
                               stencil_.inverseSpacingSquared(axis_));
  }

  // What the end's rows sum to beyond a candidate's, in units of their coupling along the axis.
  Complex leakBeyond(Index candidate) const {
    const double measured = survey_.innerStiffness.value().real(), stiffness = measured > 0 ? measured : 1;
    const Complex sum = survey_.fromSum[candidate].value();
    return (survey_.wavenumberSquared[candidate].value() - sum +
            (sum - survey_.innerWavenumberSquared.value()) / stiffness) /
           stencil_.inverseSpacingSquared(axis_);
  }

  // The inner k h, squared.
  Complex innerWaves() const {
    return survey_.innerWavenumberSquared.value() / stencil_.inverseSpacingSquared(axis_);
  }

  bool absorbs(Complex leak) const {
    return innerWaves().real() > 0 &&
           std::abs(leak.imag()) > leastAbsorption * std::sqrt(std::abs(innerWaves()));
  }

  // From here on, a Robin condition is nearer to Dirichlet's than to Neumann's.
  double robinLimit() const {
    return std::min(largestRobinLimit, 1 / std::sqrt(static_cast<double>(along().count)));
  }

  Wall oneSidedWall() const {
    const Complex leak = survey_.oneSidedLeak.value();
    if (absorbs(leak)) return {End::neumann, true, true};
    return {std::abs(leak) < robinLimit() ? End::neumann : End::dirichlet, true};
  }

  Wall bestFittingWall() const {
    Wall best;
    Complex bestLeak;
    double bestScore = HUGE_VAL;
    for (Index i = 0; i < sizeOf(candidateWalls); ++i) {
      const Complex leak = leakBeyond(i);
      const double misfit =
          survey_.misfit[i].value().real() - innerMisfitAllowance * survey_.innerMisfit.value().real();
      const double score = misfitOverLeak * std::sqrt(std::max(misfit, 0.0)) + std::abs(leak.real());
      if (score < bestScore - tiedScores) best = candidateWalls[i], bestLeak = leak, bestScore = score;
    }
    if (absorbs(bestLeak)) return {End::neumann, !best.passesThroughEndPoint(), true};
    const double perFlux = bestLeak.real() / (best.passesThroughEndPoint() ? 2 : 1);
    if (best.kind == End::neumann && innerWaves().real() <= 0 && perFlux < -robinLimit())
      return {End::dirichlet};
    return best;
  }

  const MeanStencil& stencil_;
  const Outline& outline_;
  int axis_, side_;
  std::array<Outline, candidateWalls.size()> trials_;
  FaceSurvey survey_;
};

}  // namespace

void findWalls(const StencilRows& rows, const MeanStencil& stencil, Outline& outline) {
  const Outline bare = outline;
  for (int axis = 0; axis < 3; ++axis)
    for (int side = 0; side < 2 && !bare.axes[axis].periodic; ++side)
      outline.axes[axis].walls[side] = FaceReader(stencil, bare, axis, side).read(rows);
}

std::optional<Complex> conditionScale(const StencilRow& row, const MeanStencil& stencil,
                                      const Outline& outline) {
  for (int index = 0; index < 3; ++index) {
    const AxisOutline& axis = outline.axes[index];
    for (int side = 0; side < 2 && !axis.periodic; ++side) {
      if (axis.depth(side, row.point[index]) != 0) continue;
      const Wall& wall = axis.walls[side];
      if (!wall.absorbingRows && !isOneSided(row, outline, index)) continue;
      const Complex flux = inwardFlux(row, index, side);
      if (flux == 0.0) continue;
      if (wall.kind == End::dirichlet) return row.diagonal != 0.0 ? row.diagonal / stencil.diagonal() : flux;
      // A source in such a row is a flux into the grid, whatever the row's other terms are.
      return flux / stencil.inverseSpacingSquared(index);
    }
  }
  return std::nullopt;
}

}  // namespace pseudodiff
