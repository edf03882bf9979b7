#include "preconditioner/sweeps/pivot_symbols.hpp"

#include <algorithm>

namespace pseudodiff {

std::vector<Complex> massesOf(const Medium& medium, const PlaneLayout& layout, const ThreePointRow& row,
                              const SweepNode& node, const SweepPlan& plan,
                              const std::array<std::vector<double>, 2>& angles) {
  const auto partsOf = [&](int axis, int which) {
    std::vector<double> parts;
    for (const double angle : angles[which]) parts.push_back(medium.axes[axis].symbol(angle));
    return parts;
  };
  const std::vector<double> along = partsOf(layout.along, 0), across = partsOf(layout.across, 1);
  const Complex fa = node.factors[0].own, fb = node.factors[1].own;
  const Complex ca = node.factors[0].inCrossTerms, cb = node.factors[1].inCrossTerms;
  const auto cross = [&](int a, int b) { return medium.cross[a + b - 1]; };
  const Complex withinPlane = cross(layout.along, layout.across) * (ca + cb) / 2.0;
  const Complex withAlong = cross(layout.swept, layout.along) * (1.0 + ca) / 2.0;
  const Complex withAcross = cross(layout.swept, layout.across) * (1.0 + cb) / 2.0;
  const Complex withBoth = medium.cross[3] * (1.0 + ca + cb) / 3.0;
  const double k2 = node.wavenumber * node.wavenumber, h2 = std::pow(medium.axes[layout.swept].spacing(), 2);
  const bool guidesAlong = plan.isGuided(layout.swept, layout.along),
             guidesAcross = plan.isGuided(layout.swept, layout.across);

  std::vector<Complex> masses;
  masses.reserve(along.size() * across.size());
  for (const double a : along)
    for (const double b : across) {
      const Complex inPlane = fa * a + fb * b + withinPlane * (a * b);
      const Complex guided = (guidesAlong ? fa * a : 0) + (guidesAcross ? fb * b : 0);
      const Complex free = guided == 0.0 ? inPlane : fa * a + fb * b - guided;
      const double sineToFourth = free == 0.0 ? 0 : std::norm(free) / std::norm(k2 - guided);
      const double steepness = 1 - std::sqrt(std::max(1 - guided.real() / k2, 0.0));
      const double loss =
          plan.guidedLoss + plan.mediumLoss * steepness +
          plan.grazingLoss * (sineToFourth < 1 ? std::pow(sineToFourth, plan.grazingPower / 4) : 1);
      const Complex kh2 = h2 * (k2 * Complex(1, loss) - inPlane);
      // A compact stencil couples the planes less for such a mode. That matters to a wave's phase, whereas
      // a mode that dies out needs the right size, which the three-point row has only without it.
      const Complex coupling = 1.0 + withAlong * a + withAcross * b + withBoth * (a * b);
      const Complex mass = kh2.real() > 0 ? row.mass(kh2 / coupling) : kh2;
      masses.emplace_back(mass.real(), std::max(mass.imag(), 0.0));
    }
  return masses;
}

void forEachPivot(const SweptRows& rows, const std::vector<Complex>& masses, double layerLoss,
                  const std::function<void(Index plane, const std::vector<Complex>& pivots)>& visit) {
  const Index modes = sizeOf(masses);
  std::vector<Complex> settled(modes), pivots(modes), meeting(modes);
  std::transform(masses.begin(), masses.end(), settled.begin(), settledPivot);
  visit(-1, settled);
  for (Index i = 0; i < modes; ++i)
    meeting[i] = rows.cell[rows.meeting] * masses[i] + rows.offset[rows.meeting];

  for (const Index step : {1, -1}) {
    const Index start = step > 0 ? 0 : rows.planes() - 1;
    const auto behind = [&](Index plane) { return rows.coupling[step > 0 ? plane : plane + 1]; };
    const std::vector<Complex>* previous = &settled;
    if (behind(start) != 1.0 && behind(start) != 0.0) {
      const Complex stretch = 1.0 / behind(start);
      for (Index i = 0; i < modes; ++i) pivots[i] = stretch * settledPivot(stretch * stretch * masses[i]);
      previous = &pivots;
    }
    for (Index plane = start; plane != rows.meeting; plane += step) {
      if (rows.isSettled(plane)) {
        previous = &settled;
        continue;
      }
      const Complex cell = rows.cell[plane];
      const double depth = std::min(1.0, std::norm(std::log(cell)));
      const Complex offset = rows.offset[plane] + cell * Complex(0, depth * layerLoss),
                    square = behind(plane) * behind(plane);
      for (Index i = 0; i < modes; ++i)
        pivots[i] = 1.0 / (cell * masses[i] + offset - square * (*previous)[i]);
      previous = &pivots;
      visit(plane, pivots);
    }
    const Complex square = behind(rows.meeting) * behind(rows.meeting);
    for (Index i = 0; i < modes; ++i) meeting[i] -= square * (*previous)[i];
  }
  for (Complex& pivot : meeting) pivot = 1.0 / pivot;
  visit(rows.meeting, meeting);
}

}  // namespace pseudodiff
