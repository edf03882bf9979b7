#include "simulation/resampling/own_samples.hpp"

#include "formats/input_error.hpp"
#include "simulation/resampling/planes.hpp"

namespace helmholtz {

namespace {

// Interpolates planes of the solver's grid to those of a sheared scan, row by row.
class PlaneShear {
 public:
  PlaneShear(const SourceGrid& grid, const ShearedGrid& samples)
      : grid_(grid), samples_(samples), byRow_(samples.slides[1][2] != 0 ? samples.grid.size[1] : 1) {}

  void apply(Index index, const Plane<Complex>& plane, Complex* result) {
    const auto startOf = [&](Index row) { return samples_.positionAt({1.0 * index, 1.0 * row, 0}); };
    const Plane<Complex> rows = filtered(plane, 1, weightsFrom(1, startOf(0)[1]));
    for (Index row = 0; row < rows.rows; ++row) {
      auto& [start, weights] = byRow_[row % sizeOf(byRow_)];
      if (const double own = startOf(row)[2]; start != own) start = own, weights = weightsFrom(2, own);
      filterLines<1>(weights, &rows.values[row * rows.columns], rows.columns, result + row * weights.rows());
    }
  }

 private:
  AxisWeights weightsFrom(int axis, double start) const {
    ModelGrid line = samples_.grid;
    line.origin[axis] = start;
    return sincInterpolation(grid_.axes[axis], line, axis, {0, line.size[axis]});
  }

  const SourceGrid& grid_;
  const ShearedGrid& samples_;
  // A gantry tilts about one axis, so rows mostly start where they did in the last plane.
  std::vector<std::pair<std::optional<double>, AxisWeights>> byRow_;
};

ModelField shearedField(const SourceGrid& grid, const Complex* pressure, const ShearedGrid& samples) {
  ModelGrid halfway = samples.grid;
  for (int axis = 1; axis < 3; ++axis) {
    halfway.size[axis] = grid.axes[axis].size;
    halfway.origin[axis] = grid.axes[axis].origin;
    halfway.spacing[axis] = grid.axes[axis].spacing;
  }
  ModelField field = interpolateToModel(grid, pressure, halfway);
  std::vector<Complex> values(field.planes.count() * samples.grid.planeSize());
  PlaneShear shear(grid, samples);
  Plane<Complex> plane(halfway.size[1], halfway.size[2]);
  for (Index i = 0; i < field.planes.count(); ++i) {
    std::copy_n(&field.pressure[i * halfway.planeSize()], halfway.planeSize(), plane.values.begin());
    shear.apply(field.planes.first + i, plane, &values[i * samples.grid.planeSize()]);
  }
  field.grid = samples.grid;
  field.pressure = std::move(values);
  return field;
}

}  // namespace

ModelField fieldAtOwnSamples(const SourceGrid& grid, const Complex* pressure, const OwnSamples& own,
                             const ModelCensus& census) {
  ModelField field = own.places.isSheared() ? shearedField(grid, pressure, own.places)
                                            : interpolateToModel(grid, pressure, own.places.grid);
  if (census.airSamples == 0) return field;
  collectively(field.comm, [&] {
    own.medium.forEachPlane(field.planes, [&](Index index, const MaterialPlane& materials) {
      const Index start = (index - field.planes.first) * sizeOf(materials);
      for (Index i = 0; i < sizeOf(materials); ++i)
        if (census.isAir(materials[i])) field.pressure[start + i] = 0;
    });
  });
  return field;
}

}  // namespace helmholtz
