#include "simulation/measurements/peak_search.hpp"

#include "simulation/resampling/axis_weights.hpp"
#include "simulation/sources/geometry.hpp"
#include "simulation/sources/point_stencil.hpp"
#include "support/threads.hpp"

namespace helmholtz {

namespace {

// The planes of the solver's grid that the field in the cells of some planes of the model depends on.
std::vector<Index> planesAroundCells(const SourceAxis& axis, const ModelGrid& model, Range samples) {
  if (samples.count() == 0) return {};
  const auto pointBelow = [&](Index sample) {
    return static_cast<Index>(
        std::floor((model.coordinate(0, sample) - model.spacing[0] / 2 - axis.origin) / axis.spacing));
  };
  std::vector<Index> planes;
  for (Index i = pointBelow(samples.first) - sincRadius; i <= pointBelow(samples.end) + sincRadius + 1; ++i)
    if (const BoxImage image = imageInBox(axis, i); image.sign != 0) planes.push_back(image.local);
  return distinctRising(planes);
}

}  // namespace

// The model's samples or the solver's points.
struct PeakSearch::Lattice {
  ModelGrid grid;
  std::vector<const Complex*> planes;
  std::array<std::vector<Index>, 3> cells;  // the offset that each index adds to that of its cell, or -1

  Index cellOf(const Indices& at) const {
    for (int a = 0; a < 3; ++a)
      if (at[a] < 0 || at[a] >= grid.size[a] || cells[a][at[a]] < 0) return -1;
    return cells[0][at[0]] + cells[1][at[1]] + cells[2][at[2]];
  }
  double squaredAt(const Indices& at) const { return squaredOf(planes[at[0]][at[1] * grid.size[2] + at[2]]); }

  // The top of parabolas through the neighbours in its group. Negative if one of those is higher.
  double promiseAt(const Indices& at, double squared, const Groups& groups) const {
    std::array<std::array<double, 2>, 3> beside{};
    const int group = groups[cellOf(at)];
    for (int a = grid.dimensions - 1; a >= 0; --a)
      for (int side = 0; side < 2; ++side) {
        Indices next = at;
        next[a] += 2 * side - 1;
        const Index cell = cellOf(next);
        beside[a][side] = cell >= 0 && groups[cell] == group ? squaredAt(next) : -1;
        if (side == 0 ? beside[a][side] >= squared : beside[a][side] > squared) return -1;
      }
    const double here = std::sqrt(squared);
    double top = here;
    for (int a = 0; a < grid.dimensions; ++a) {
      if (beside[a][0] < 0 || beside[a][1] < 0) continue;
      const double before = std::sqrt(beside[a][0]), after = std::sqrt(beside[a][1]),
                   bend = 2 * here - before - after;
      if (bend > 0) top += (after - before) * (after - before) / (8 * bend);
    }
    return top * top;
  }
};

PeakSearch::PeakSearch(const SourceGrid& grid, const Complex* slab, const ModelField& field,
                       const Groups& groups)
    : whole_(grid), field_(field), groups_(groups), planes_(grid.axes[0].size) {
  whole_.axes[0].first = 0;
  whole_.axes[0].count = grid.axes[0].size;
  received_ = exchangePlanes(grid, slab, [&](int rank) {
    return planesAroundCells(whole_.axes[0], field.grid,
                             shareOf(field.grid.size[0], rank, ranksIn(grid.comm)));
  });
  for (Index i = 0; i < grid.axes[0].count; ++i)
    planes_[grid.axes[0].first + i] = slab + i * grid.axes[1].size * grid.axes[2].size;
  for (const auto& [index, plane] : received_) planes_[index] = plane.data();
}

// A peak lies no further out than the outermost samples.
Index PeakSearch::sampleAlong(int axis, double coordinate) const {
  const ModelGrid& model = field_.grid;
  const double place = (coordinate - model.origin[axis]) / model.spacing[axis];
  if (place < -1e-6 || place > static_cast<double>(model.size[axis] - 1) + 1e-6) return -1;
  const auto sample = static_cast<Index>(place + 0.5 + 1e-9);
  return axis > 0 ? sample : field_.planes.holds(sample) ? sample - field_.planes.first : -1;
}

Index PeakSearch::cellAt(const Position& position) const {
  Index offset = 0;
  for (int axis = 0; axis < field_.grid.dimensions; ++axis) {
    const Index sample = sampleAlong(axis, position[axis]);
    if (sample < 0) return -1;
    offset = offset * field_.grid.size[axis] + sample;
  }
  return offset;
}

double PeakSearch::squaredAt(const Position& position) const {
  return squaredOf(PointStencil(whole_, position).sample(planes_, whole_.axes[1].size * whole_.axes[2].size));
}

void PeakSearch::addStarts(const Lattice& lattice, const std::vector<bool>& keepsAll,
                           std::vector<Peak>& peaks) const {
  // No top between points is this much higher than they are.
  constexpr double mostGain = 4;
  // Parts that do not depend on the number of threads. Each takes every few planes, and so soon meets high
  // values.
  constexpr Index mostParts = 8;
  const Index parts = std::min(lattice.grid.samples() / pseudodiff::leastValuesOfThread + 1, mostParts);
  std::vector<std::vector<Peak>> found(parts);
  pseudodiff::forEachTask(parts, lattice.grid.samples() * workOfSample, [&](Index part) {
    std::vector<double> highest(keepsAll.size());
    Indices at{};
    for (at[0] = part; at[0] < lattice.grid.size[0]; at[0] += parts)
      for (at[1] = 0; at[1] < lattice.grid.size[1] && lattice.cells[0][at[0]] >= 0; ++at[1])
        for (at[2] = 0; at[2] < lattice.grid.size[2] && lattice.cells[1][at[1]] >= 0; ++at[2]) {
          if (lattice.cells[2][at[2]] < 0) continue;
          const int group =
              groups_[lattice.cells[0][at[0]] + lattice.cells[1][at[1]] + lattice.cells[2][at[2]]];
          const double squared = lattice.squaredAt(at);
          if (group == noGroup || mostGain * squared < highest[group]) continue;
          if (!keepsAll[group]) highest[group] = std::max(highest[group], squared);
          if (const double promise = lattice.promiseAt(at, squared, groups_); promise >= 0)
            found[part].push_back({lattice.grid.positionOf(at), squared, promise, group});
        }
  });
  const Index earlier = sizeOf(peaks);
  for (const std::vector<Peak>& some : found) peaks.insert(peaks.end(), some.begin(), some.end());
  std::sort(peaks.begin() + earlier, peaks.end(),
            [](const Peak& a, const Peak& b) { return a.position < b.position; });
}

std::vector<Peak> PeakSearch::starts(const std::vector<bool>& keepsAll, bool samplesOnly) const {
  const ModelGrid& model = field_.grid;
  std::vector<Lattice> lattices{{model, std::vector<const Complex*>(model.size[0]), {}}};
  for (Index i = 0; i < field_.planes.count(); ++i)
    lattices[0].planes[field_.planes.first + i] = field_.pressure.data() + i * model.planeSize();
  ModelGrid points = model;
  bool finer = false;
  for (int a = 0; a < model.dimensions; ++a) {
    const SourceAxis& axis = whole_.axes[a];
    points.size[a] = axis.size, points.spacing[a] = axis.spacing, points.origin[a] = axis.origin;
    finer = finer || axis.spacing < 0.99 * model.spacing[a];
  }
  if (finer && !samplesOnly) lattices.push_back({points, planes_, {}});
  const Indices strides{model.planeSize(), model.size[2], 1};
  std::vector<Peak> peaks;
  for (Lattice& lattice : lattices) {
    for (int a = 0; a < 3; ++a)
      for (Index i = 0; i < lattice.grid.size[a]; ++i)
        lattice.cells[a].push_back(strides[a] * sampleAlong(a, lattice.grid.coordinate(a, i)));
    addStarts(lattice, keepsAll, peaks);
  }
  std::stable_sort(peaks.begin(), peaks.end(),
                   [](const Peak& a, const Peak& b) { return a.promise > b.promise; });
  return peaks;
}

// Hooke and Jeeves's pattern search, which follows a ridge that runs across the axes and stops at walls.
Peak PeakSearch::climb(Peak peak, bool withinCell) const {
  constexpr int halvings = 6, mostMoves = 30;
  const Index home = cellAt(peak.position);
  const auto movedTo = [&](const Position& position) {
    const Index cell = cellAt(position);
    const bool allowed = withinCell ? cell == home : cell >= 0 && groups_[cell] == peak.group;
    return Peak{position, allowed ? squaredAt(position) : -1, peak.promise, peak.group};
  };
  double reach = 0.5;  // in steps of the solver's grid
  const auto explored = [&](Peak best) {
    for (int a = 0; a < whole_.dimensions; ++a)
      for (const double sign : {1, -1}) {
        Position position = best.position;
        position[a] += sign * reach * whole_.axes[a].spacing;
        if (const Peak trial = movedTo(position); trial.squared > best.squared) {
          best = trial;
          break;
        }
      }
    return best;
  };
  for (int halving = 0; halving < halvings; ++halving, reach /= 2) {
    Position stride{};
    for (int move = 0; move < mostMoves; ++move) {
      const bool inStride = lengthOf(stride) > 0;
      const Peak trial = explored(inStride ? movedTo(moved(peak.position, 1, stride)) : peak);
      const bool gains = trial.squared > (1 + 1e-9) * peak.squared;
      if (!gains && !inStride) break;
      stride = gains ? displacement(peak.position, trial.position) : Position{};
      if (gains) peak = trial;
    }
  }
  return peak;
}

Peak PeakSearch::snapped(Peak peak, double floor) const {
  constexpr double interpolationError = 1e-3;
  floor = std::max((1 - 1e-9) * floor, (1 - interpolationError) * peak.squared);
  const ModelGrid& model = field_.grid;
  const Position centre = model.positionOf(model.indicesOf(model.offsetNearest(peak.position)));
  for (int a = model.dimensions - 1; a >= 0; --a) {
    Position position = peak.position;
    position[a] = centre[a];
    if (std::abs(centre[a] - peak.position[a]) > whole_.axes[a].spacing / 4) continue;
    if (const double squared = squaredAt(position); squared >= floor)
      peak.position = position, peak.squared = squared;
  }
  return peak;
}

}  // namespace helmholtz
