// A medium as samples on a grid, read a few planes at a time.
#pragma once

#include <cmath>
#include <cstdint>
#include <functional>

#include "formats/array_file.hpp"
#include "simulation/common/ranks.hpp"
#include "simulation/model/frame.hpp"

namespace helmholtz {

using Indices = std::array<Index, 3>;

// Sample i sits at origin + i * spacing and fills the cell around it. Axes past `dimensions` have one sample.
struct ModelGrid {
  int dimensions = 0;
  Indices size{1, 1, 1};
  Position spacing{1, 1, 1}, origin{};
  Frame frame = {};

  ArrayShape shape() const { return {size.begin(), size.begin() + dimensions}; }
  Index planeSize() const { return size[1] * size[2]; }
  Index samples() const { return size[0] * planeSize(); }
  double extent(int axis) const { return static_cast<double>(size[axis] - 1) * spacing[axis]; }
  double coordinate(int axis, Index i) const { return origin[axis] + static_cast<double>(i) * spacing[axis]; }
  double cellSize() const { return spacing[0] * spacing[1] * spacing[2]; }

  Indices indicesOf(Index offset) const {
    return {offset / planeSize(), offset % planeSize() / size[2], offset % size[2]};
  }
  Position positionOf(const Indices& at) const {
    return {coordinate(0, at[0]), coordinate(1, at[1]), coordinate(2, at[2])};
  }
  // In C order.
  Index offsetNearest(const Position& position) const;
  // In the user's coordinates, as "5000 m, 40 m".
  std::string textOf(const Position& position) const;
};

struct Material {
  double speed = 1500, density = 1000;
  // The attenuation is loss * frequency^power, in nepers per metre.
  double loss = 0, power = 0;
  bool isBrain = false, isBone = false;
  std::uint16_t name = 0;  // its place among the model's names of materials

  double attenuation(double frequency) const {
    return loss * (power == 0 || loss == 0 ? 1 : power == 1 ? frequency : std::pow(frequency, power));
  }
  Complex wavenumber(double frequency) const {
    return {2 * pseudodiff::pi * frequency / speed, attenuation(frequency)};
  }
};

using MaterialPlane = std::vector<Material>;
// For loops on threads: a sample takes about as long as plain work on so many values.
inline constexpr Index workOfSample = 8;

// Of so many `planes` that a rank needs from a file.
Index planesPerRead(Index planeSize, Index planes);

class MaterialMap {
 public:
  using Files = std::vector<std::shared_ptr<ArrayFile>>;
  using PlaneVisitor = std::function<void(Index plane, const MaterialPlane&)>;
  using Reader = std::function<void(const std::vector<Index>& planes, const PlaneVisitor&)>;

  MaterialMap() = default;
  // `convert` gets the values that the files have at one sample. The grid begins at their sample `first`.
  static MaterialMap fromFiles(const ModelGrid& grid, Files files,
                               std::function<Material(const double*)> convert, const Indices& first = {});
  // `reader` does the work of forEachPlane.
  static MaterialMap fromReader(const ModelGrid& grid, Reader reader);
  static MaterialMap fromFormula(const ModelGrid& grid, std::function<Material(const Position&)> formula);

  const ModelGrid& grid() const { return grid_; }

  // Does not communicate, and throws if a file is at fault. `planes` rise.
  void forEachPlane(const std::vector<Index>& planes, const PlaneVisitor& visit) const;
  void forEachPlane(Range planes, const PlaneVisitor& visit) const;

 private:
  void convertPlane(const std::vector<std::vector<double>>& block, Index offset, MaterialPlane& plane) const;
  void evaluatePlane(Index index, MaterialPlane& plane) const;

  ModelGrid grid_;
  Files files_;
  Indices first_{};
  Reader reader_;
  std::function<Material(const double*)> convert_;
  std::function<Material(const Position&)> formula_;
};

}  // namespace helmholtz
