#include "simulation/measurements/focus.hpp"

#include "formats/input_error.hpp"
#include "simulation/model/sheared_grid.hpp"

namespace helmholtz {

namespace {

struct PeakSearch {
  double squared = -1, impedance = 0, heatingSum = 0, peakHeating = 0;
  Index offset = 0;

  void addPlane(ModelField& field, Index index, const MaterialPlane& materials, const ModelCensus& census,
                double frequency, const FocusRegion& region) {
    const Index start = (index - field.planes.first) * field.grid.planeSize();
    Index i = 0;
    for (Index j = 0; j < field.grid.size[1]; ++j)
      for (Index k = 0; k < field.grid.size[2]; ++k, ++i) {
        const Material& material = materials[i];
        Complex& pressure = field.pressure[start + i];
        if (census.isAir(material)) pressure = 0;
        const double here = pressure.real() * pressure.real() + pressure.imag() * pressure.imag();
        const double z = material.density * material.speed;
        if (!field.impedance.empty()) field.impedance[start + i] = static_cast<float>(z);
        if (material.loss > 0) {
          const double heating = material.attenuation(frequency) * here / z;
          heatingSum += heating;
          peakHeating = std::max(peakHeating, heating);
        }
        if (here > squared && region.boxHolds(field.grid, {index, j, k}) &&
            (material.isBrain || !region.inBrain))
          squared = here, impedance = z, offset = index * field.grid.planeSize() + i;
      }
  }

  void reduce(MPI_Comm comm) {
    struct {
      double value;
      int rank;
    } best{squared, rankIn(comm)};
    checkMpi(MPI_Allreduce(MPI_IN_PLACE, &best, 1, MPI_DOUBLE_INT, MPI_MAXLOC, comm));
    squared = best.value;
    checkMpi(MPI_Bcast(&impedance, 1, MPI_DOUBLE, best.rank, comm));
    checkMpi(MPI_Bcast(&offset, 1, MPI_INT64_T, best.rank, comm));
    heatingSum = pseudodiff::reduced(comm, MPI_SUM, heatingSum);
    peakHeating = pseudodiff::reduced(comm, MPI_MAX, peakHeating);
  }
};

// In samples, from the peak to where the amplitude has halved.
double halfWidth(const std::vector<Complex>& line, Index peak, Index step) {
  const double half = std::abs(line[peak]) / 2;
  for (Index i = peak + step; i >= 0 && i < sizeOf(line); i += step) {
    const double inner = std::abs(line[i - step]), outer = std::abs(line[i]);
    if (outer < half) return static_cast<double>(std::abs(i - peak)) - (half - outer) / (inner - outer);
  }
  return NAN;
}

double widthAlong(const ModelField& field, const Indices& peak, int axis) {
  Selection selection{peak};
  selection.first[axis] = 0;
  selection.count[axis] = field.grid.size[axis];
  const std::vector<Complex> line = gatherSelection(field, field.pressure, selection);
  if (line.empty()) return NAN;
  return (halfWidth(line, peak[axis], -1) + halfWidth(line, peak[axis], 1)) * field.grid.spacing[axis];
}

}  // namespace

FocusRegion FocusRegion::between(const ModelGrid& grid, std::vector<double> ends,
                                 std::optional<double> fromX) {
  if (ends.empty() && fromX && *fromX < grid.coordinate(0, grid.size[0] - 1)) ends = {*fromX, HUGE_VAL};
  FocusRegion region;
  region.isEverywhere = ends.empty();
  region.box = ShearedGrid{grid}.samplesWithin(ends, "-focus_box");
  if (!grid.frame.isAligned()) region.obliqueEnds = ends;
  return region;
}

bool FocusRegion::boxHolds(const ModelGrid& grid, const Indices& sample) const {
  if (!box[0].holds(sample[0]) || !box[1].holds(sample[1]) || !box[2].holds(sample[2])) return false;
  if (obliqueEnds.empty()) return true;
  const Position at = grid.frame.toUser(grid.positionOf(sample));
  for (std::size_t i = 0; 2 * i < obliqueEnds.size(); ++i)
    if (at[i] < obliqueEnds[2 * i] || at[i] > obliqueEnds[2 * i + 1]) return false;
  return true;
}

Focus measureFocus(ModelField& field, const MaterialMap* medium, const ModelCensus& census, double frequency,
                   const FocusRegion& region) {
  PeakSearch search;
  const auto visit = [&](Index index, const MaterialPlane& materials) {
    search.addPlane(field, index, materials, census, frequency, region);
  };
  collectively(field.comm, [&] {
    if (medium != nullptr) return medium->forEachPlane(field.planes, visit);
    const MaterialPlane plain(field.grid.planeSize());
    for (Index index = field.planes.first; index < field.planes.end; ++index) visit(index, plain);
  });
  search.reduce(field.comm);

  Focus focus;
  focus.pressure = std::sqrt(search.squared);
  const Indices peak = field.grid.indicesOf(search.offset);
  const Position forUser = field.grid.frame.toUser(field.grid.positionOf(peak));
  focus.position.assign(forUser.begin(), forUser.begin() + field.grid.dimensions);
  focus.widths.resize(field.grid.dimensions);
  for (int axis = 0; axis < field.grid.dimensions; ++axis)
    focus.widths[field.grid.frame.coordinateOf(axis)] = widthAlong(field, peak, axis);
  focus.intensity = search.squared / (2 * search.impedance);
  focus.absorbedPower = search.heatingSum * field.grid.cellSize();
  focus.peakHeating = search.peakHeating;
  return focus;
}

}  // namespace helmholtz
