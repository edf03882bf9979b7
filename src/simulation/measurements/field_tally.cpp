#include "simulation/measurements/field_tally.hpp"

#include "formats/input_error.hpp"
#include "simulation/sources/geometry.hpp"
#include "support/huge_pages.hpp"

namespace helmholtz {

void FieldTally::addHeating(double heating, const Peak& sample) {
  constexpr std::size_t mostKept = 16;
  hottest.emplace(heating, sample);
  if (hottest.size() > mostKept) {
    hottest.erase(hottest.begin());
    leastKept_ = hottest.begin()->first;
  }
}

FieldTally::FieldTally(const Problem& problem, Index shot, double frequency, ModelField& field)
    : groups(field.pressure.size()),
      names_(std::max(static_cast<int>(problem.model.materialNames.size()), 1)) {
  const ModelGrid& grid = field.grid;
  const FocusRegion& region = problem.focusRegion;
  const Illumination light = illuminationOf(problem.survey, shot, grid);
  if (region.kind == FocusRegion::Kind::behindBone) shadow.emplace(grid, light);
  const bool onlyFront =
      light.front && !problem.survey.scatteredOnly && region.kind != FocusRegion::Kind::box;
  const Position front = light.front.value_or(Position{});
  // The paper's models have no units, so only an outline needs their medium.
  const bool readsMedium = !problem.model.paper || !field.impedance.empty();
  field.impedance = pseudodiff::largeVector<float>(field.pressure.size());

  // What some rows of a plane add to the figures that all share.
  struct Findings {
    double absorbed = 0;
    int boneGroup = -1;
    std::vector<Index> bones;
    std::vector<std::pair<double, Peak>> hot;
  };
  const auto addRows = [&](Index index, const MaterialPlane& materials, Range rows, Findings& found) {
    Index cell = (index - field.planes.first) * grid.planeSize() + rows.first * grid.size[2];
    auto next = materials.begin() + rows.first * grid.size[2];
    for (Index j = rows.first; j < rows.end; ++j)
      for (Index k = 0; k < grid.size[2]; ++k, ++cell) {
        const Material& material = *next++;
        const Indices sample{index, j, k};
        const double impedance = material.density * material.speed;
        field.impedance[cell] = static_cast<float>(impedance);
        if (problem.census.isAir(material)) {
          field.pressure[cell] = 0;
          groups[cell] = PeakSearch::noGroup;
          continue;
        }
        const bool isMirrorImage =
            onlyFront &&
            dotProduct(displacement(light.viewpoints[0], grid.positionOf(sample)), front) < -1e-9;
        groups[cell] = groupOf(material, region.holds(grid, sample, material) && !isMirrorImage);
        if (shadow && material.isBone) {
          found.bones.push_back(field.planes.first * grid.planeSize() + cell);
          found.boneGroup = std::max(found.boneGroup, groupOf(material, false));
        }
        if (material.loss == 0) continue;
        const double attenuation = material.attenuation(frequency), squared = squaredOf(field.pressure[cell]);
        const double heating = attenuation * squared / impedance;
        found.absorbed += heating;
        if (heating > leastKept_) found.hot.emplace_back(heating, Peak{grid.positionOf(sample), squared});
      }
  };
  const auto addPlane = [&](Index index, const MaterialPlane& materials) {
    const Index workOfRow = grid.size[2] * workOfSample, step = pseudodiff::itemsInRange(workOfRow);
    std::vector<Findings> findings(grid.size[1] / step + 1);
    pseudodiff::forEachRange(grid.size[1], workOfRow, [&](Index first, Index end) {
      addRows(index, materials, {first, end}, findings[first / step]);
    });
    for (const Findings& found : findings) {
      absorbedPower += found.absorbed;
      boneGroup = std::max(boneGroup, found.boneGroup);
      for (const Index sample : found.bones) shadow->addBone(sample);
      for (const auto& [heating, sample] : found.hot)
        if (heating > leastKept_) addHeating(heating, sample);
    }
  };
  collectively(field.comm, [&] {
    if (readsMedium) return problem.model.medium.forEachPlane(field.planes, addPlane);
    const MaterialPlane plain(grid.planeSize());
    for (Index index = field.planes.first; index < field.planes.end; ++index) addPlane(index, plain);
  });
  absorbedPower = grid.cellSize() * pseudodiff::reduced(field.comm, MPI_SUM, absorbedPower);
  if (!shadow) return;
  shadow->share(field.comm);
  checkMpi(MPI_Allreduce(MPI_IN_PLACE, &boneGroup, 1, MPI_INT, MPI_MAX, field.comm));
}

}  // namespace helmholtz
