// The source of a scattered field, s = (L - L0) q, for the incident wave q and the operators L of the medium
// and L0 of the background. Taking both from the solver covers density, air and faces as it discretises them.
#include "simulation/sources/scattering.hpp"

#include <pseudodiff/helmholtz.h>

#include "simulation/sources/geometry.hpp"
#include "simulation/sources/grid_operator.hpp"
#include "simulation/sources/incident.hpp"

namespace helmholtz {

using pseudodiff::check;
using pseudodiff::OwnedMat;
using pseudodiff::OwnedVec;
using pseudodiff::ReadEntries;
using pseudodiff::WriteEntries;

namespace {

OwnedVec vectorLike(Vec vector) {
  OwnedVec result;
  check(VecDuplicate(vector, result.out()));
  return result;
}

// L q. It leaves q at zero wherever the operator holds the pressure there.
OwnedVec appliedToPressure(Mat matrix, Vec pressure) {
  OwnedVec result = vectorLike(pressure);
  check(MatHelmholtzSourceToRightHandSide(matrix, pressure));
  check(VecScale(pressure, -1));
  check(MatMult(matrix, pressure, result));
  check(MatHelmholtzSolutionToPressure(matrix, pressure));
  check(MatHelmholtzSolutionToPressure(matrix, result));
  return result;
}

Index pointsFromFace(const SourceAxis& axis, int side, Index i) { return side == 0 ? i : axis.size - 1 - i; }

// The wave fades through the layers about as a PML would fade it, so that it has no jump where they end.
double fading(const SourceGrid& grid, const Position& direction, const std::array<Index, 3>& index) {
  constexpr double nepersAcrossLayer = 4.6;
  double nepers = 0;
  for (int a = 0; a < grid.dimensions; ++a)
    for (int side = 0; side < 2; ++side) {
      const Index layer = grid.axes[a].layerPoints[side];
      const Index depth = layer - pointsFromFace(grid.axes[a], side, index[a]);
      if (depth <= 0) continue;
      const double fraction = static_cast<double>(depth) / static_cast<double>(layer);
      nepers += nepersAcrossLayer * std::abs(direction[a]) * fraction * fraction * fraction;
    }
  return std::exp(-nepers);
}

// Whether it is the total field, and not the scattered one, that meets the condition of a face near this
// point. That is so at free and rigid faces, and where the wave leaves through a medium not the background.
bool totalFieldMeetsFace(const SourceGrid& grid, const Position& direction, int order,
                         const std::array<Index, 3>& index, bool inBackground) {
  bool meets = false;
  for (int a = 0; a < grid.dimensions; ++a)
    for (int side = 0; side < 2; ++side) {
      const SourceAxis& axis = grid.axes[a];
      if (axis.periodic() || pointsFromFace(axis, side, index[a]) >= axis.layerPoints[side] + order) continue;
      const double outward = side == 0 ? -direction[a] : direction[a];
      if (outward < -1e-9 && !axis.mirrors(side)) return false;
      meets = meets || axis.mirrors(side) || !inBackground;
    }
  return meets;
}

}  // namespace

OwnedMat backgroundOperator(const SourceGrid& grid, Complex gridWavenumber, Mat helmholtz, int order) {
  OwnedMat background = operatorOn(grid, order);
  OwnedVec work;
  check(MatCreateVecs(helmholtz, work.out(), nullptr));
  check(VecSet(work, gridWavenumber * gridWavenumber));
  check(MatHelmholtzSetWavenumberSquared(background, work));
  check(MatAssemblyBegin(background, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(background, MAT_FINAL_ASSEMBLY));
  return background;
}

void addScatteringSource(Mat helmholtz, Mat background, Vec direct, Vec s) {
  check(VecAXPY(s, -1, appliedToPressure(background, direct)));
  const OwnedVec outsideAir = vectorLike(direct);
  check(VecCopy(direct, outsideAir));
  check(VecAXPY(s, 1, appliedToPressure(helmholtz, outsideAir)));
  check(VecAYPX(direct, -1, outsideAir));
}

void addIncidentWave(const SourceGrid& grid, const IncidentWave& wave, Complex wavenumber, Mat helmholtz,
                     int order, Vec s, Vec incident, Complex gridWavenumber) {
  const Position direction = unitVector(wave.direction);
  const OwnedVec pressure = vectorLike(s), work = vectorLike(s), diagonal = vectorLike(s);
  {
    const WriteEntries q(pressure);
    grid.forEachPoint([&](Index i, const std::array<Index, 3>& index) {
      q[i] = fading(grid, direction, index) *
             incidentPressure(wave, grid.dimensions, wavenumber, grid.positionOf(index));
    });
  }
  const OwnedMat background = backgroundOperator(grid, gridWavenumber, helmholtz, order);
  const OwnedVec inBackground = appliedToPressure(background, pressure);
  const OwnedVec inMedium = appliedToPressure(helmholtz, pressure);
  check(VecAXPY(incident, 1, pressure));

  check(MatGetDiagonal(background, work));
  check(MatGetDiagonal(helmholtz, diagonal));
  const ReadEntries lq(inMedium), l0q(inBackground), d(diagonal), d0(work);
  const WriteEntries source(s);
  grid.forEachPoint([&](Index i, const std::array<Index, 3>& index) {
    const bool same = std::norm(d[i] - d0[i]) <= 1e-10 * std::norm(d0[i]);
    source[i] += totalFieldMeetsFace(grid, direction, order, index, same) ? lq[i] : lq[i] - l0q[i];
  });
}

}  // namespace helmholtz
