// The equation is div(1/rho grad p) + k^2/rho p, so k^2/rho is filtered at the points. Between two points,
// 1/rho is filtered across the flux and rho along it, which is exact for layers in either direction. The
// density at the points only scales the unknowns.
#include "simulation/resampling/band_limit.hpp"

#include "simulation/resampling/planes.hpp"

namespace helmholtz {

namespace {

std::array<AxisWeights, 3> averagesOnAxes(const MaterialMap& medium, const SourceGrid& grid, Window window,
                                          double shift = 0) {
  std::array<AxisWeights, 3> weights;
  for (int axis = 0; axis < 3; ++axis)
    weights[axis] = cellAverages(medium.grid(), axis, grid.axes[axis], window, shift);
  return weights;
}

template <class Value, class Property>
Plane<Value> planeOf(const ModelGrid& grid, const MaterialPlane& materials, Property property) {
  Plane<Value> plane(grid.size[1], grid.size[2]);
  // Each range has a copy of the property, which may remember its last value.
  forEachRange(sizeOf(materials), workOfSample, [&](Index first, Index end) {
    std::transform(materials.begin() + first, materials.begin() + end, plane.values.begin() + first,
                   property);
  });
  return plane;
}

// Air takes the typical material, so that the window does not ring with its contrast.
const Material& filled(const ModelCensus& census, const Material& material) {
  return census.isAir(material) ? census.typical : material;
}

Plane<Complex> stiffnessPlane(const ModelGrid& grid, const MaterialPlane& materials,
                              const ModelCensus& census, const WavenumberOf& wavenumber) {
  return planeOf<Complex>(grid, materials,
                          [&, last = Material{0}, value = Complex()](const Material& given) mutable {
                            const Material& m = filled(census, given);
                            if (m.speed == last.speed && m.density == last.density && m.loss == last.loss &&
                                m.power == last.power)
                              return value;
                            last = m;
                            const Complex k = wavenumber(m);
                            return value = k * k / m.density;
                          });
}

// What both kinds of grid hold at their points.
class PointFilter {
 public:
  PointFilter(const MaterialMap& medium, const ModelCensus& census, const WavenumberOf& wavenumber,
              const SourceGrid& grid, bool native, const GridMedium& result)
      : cells_(medium.grid()),
        census_(census),
        wavenumber_(wavenumber),
        result_(result),
        sharp_(averagesOnAxes(medium, grid, native ? Window::nearest : Window::lanczos)),
        smooth_(averagesOnAxes(medium, grid, native ? Window::nearest : Window::hat)),
        stiffness_(sharp_[0], storeIn<Complex>(result.wavenumberSquared)),
        density_(smooth_[0], storeIn<double>(result.density)),
        air_(smooth_[0], storeIn<double>(result.air)) {}

  const std::array<AxisWeights, 3>& weights() const { return sharp_; }

  std::vector<Index> planesNeeded() const {
    std::vector<Index> planes = sharp_[0].inputs;
    planes.insert(planes.end(), smooth_[0].inputs.begin(), smooth_[0].inputs.end());
    return planes;
  }

  void push(Index index, const MaterialPlane& materials) {
    const auto density = [&](const Material& material) { return filled(census_, material).density; };
    const auto air = [&](const Material& material) { return census_.isAir(material) ? 1.0 : 0.0; };
    stiffness_.push(index, filtered(stiffnessPlane(cells_, materials, census_, wavenumber_), sharp_));
    if (result_.density != nullptr)
      density_.push(index, filtered(planeOf<double>(cells_, materials, density), smooth_));
    if (result_.air != nullptr) air_.push(index, filtered(planeOf<double>(cells_, materials, air), smooth_));
  }

  void finish(Index points) const {
    forEachIndex(points, [&](Index i) {
      result_.wavenumberSquared[i] *= result_.density != nullptr ? result_.density[i] : census_.density.least;
    });
  }

 private:
  const ModelGrid& cells_;
  const ModelCensus& census_;
  const WavenumberOf& wavenumber_;
  GridMedium result_;
  std::array<AxisWeights, 3> sharp_, smooth_;
  PlaneStream<Complex> stiffness_;
  PlaneStream<double> density_, air_;
};

class FaceFilter {
 public:
  FaceFilter(const MaterialMap& medium, const ModelCensus& census, const SourceGrid& grid,
             const std::array<AxisWeights, 3>& atPoints, const GridMedium& result)
      : cells_(medium.grid()),
        census_(census),
        faces_(result.faceDensity),
        atPoints_(atPoints),
        atFaces_(averagesOnAxes(medium, grid, Window::lanczos, 0.5)),
        alongFirst_(atFaces_[0], [this](Index row, const Plane<double>& density) { store(0, row, density); }),
        acrossFirst_(atPoints[0],
                     [this](Index row, const Plane<double>& buoyancy) { finishPlane(row, buoyancy); }) {}

  const std::vector<Index>& planesNeeded() const { return atFaces_[0].inputs; }

  void push(Index index, const MaterialPlane& materials) {
    const Plane<double> buoyancy = planeOf<double>(
        cells_, materials, [&](const Material& material) { return 1 / filled(census_, material).density; });
    alongFirst_.push(index, densityOf(filtered(buoyancy, atPoints_)));
    acrossFirst_.push(index, buoyancy);
  }

 private:
  Plane<double> densityOf(Plane<double> buoyancy) const {
    const double least = densityFloor / census_.density.most;
    forEachIndex(sizeOf(buoyancy.values),
                 [&](Index i) { buoyancy.values[i] = 1 / std::max(buoyancy.values[i], least); });
    return buoyancy;
  }

  void finishPlane(Index row, const Plane<double>& buoyancy) const {
    for (int axis = 1; axis < 3; ++axis) {
      if (faces_[axis] == nullptr) continue;
      const int across = 3 - axis;
      store(axis, row,
            filtered(densityOf(filtered(buoyancy, across, atPoints_[across])), axis, atFaces_[axis]));
    }
  }

  void store(int axis, Index row, const Plane<double>& density) const {
    const double least = densityFloor * census_.density.least;
    double* to = faces_[axis] + row * sizeOf(density.values);
    forEachIndex(sizeOf(density.values), [&](Index i) { to[i] = std::max(density.values[i], least); });
  }

  const ModelGrid& cells_;
  const ModelCensus& census_;
  std::array<double*, 3> faces_;
  const std::array<AxisWeights, 3>& atPoints_;
  std::array<AxisWeights, 3> atFaces_;
  PlaneStream<double> alongFirst_, acrossFirst_;
};

}  // namespace

void resampleMedium(const MaterialMap& medium, const ModelCensus& census, const WavenumberOf& wavenumber,
                    const SourceGrid& grid, bool native, const GridMedium& result) {
  PointFilter points(medium, census, wavenumber, grid, native, result);
  std::vector<Index> planes = points.planesNeeded();
  std::optional<FaceFilter> faces;
  if (result.faceDensity[0] != nullptr) {
    faces.emplace(medium, census, grid, points.weights(), result);
    planes.insert(planes.end(), faces->planesNeeded().begin(), faces->planesNeeded().end());
  }
  medium.forEachPlane(distinctRising(planes), [&](Index index, const MaterialPlane& materials) {
    points.push(index, materials);
    if (faces) faces->push(index, materials);
  });
  points.finish(grid.localSize());
}

}  // namespace helmholtz
