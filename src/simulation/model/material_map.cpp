#include "simulation/model/material_map.hpp"

#include <numeric>

#include "simulation/common/wording.hpp"
#include "support/threads.hpp"

namespace helmholtz {

Index ModelGrid::offsetNearest(const Position& position) const {
  Index offset = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double nearest = std::floor((position[axis] - origin[axis]) / spacing[axis] + 0.5 + 1e-9);
    offset = offset * size[axis] +
             static_cast<Index>(std::clamp(nearest, 0.0, static_cast<double>(size[axis] - 1)));
  }
  return offset;
}

std::string ModelGrid::textOf(const Position& position) const {
  return lengthsText(frame.toUser(position).data(), dimensions);
}

// Each read may inflate a whole file, so reads are few. Past 32 MiB, one is a quarter of the rank's share.
Index planesPerRead(Index planeSize, Index planes) {
  return std::max((Index{1} << 22) / planeSize, planes / 4) + 1;
}

MaterialMap MaterialMap::fromReader(const ModelGrid& grid, Reader reader) {
  MaterialMap medium;
  medium.grid_ = grid;
  medium.reader_ = std::move(reader);
  return medium;
}

MaterialMap MaterialMap::fromFiles(const ModelGrid& grid, Files files,
                                   std::function<Material(const double*)> convert, const Indices& first) {
  MaterialMap medium;
  medium.grid_ = grid;
  medium.files_ = std::move(files);
  medium.first_ = first;
  medium.convert_ = std::move(convert);
  return medium;
}

MaterialMap MaterialMap::fromFormula(const ModelGrid& grid,
                                     std::function<Material(const Position&)> formula) {
  MaterialMap medium;
  medium.grid_ = grid;
  medium.formula_ = std::move(formula);
  return medium;
}

void MaterialMap::convertPlane(const std::vector<std::vector<double>>& block, Index offset,
                               MaterialPlane& plane) const {
  pseudodiff::forEachRange(sizeOf(plane), workOfSample, [&](Index first, Index end) {
    std::vector<double> values(block.size());
    for (Index i = first; i < end; ++i) {
      bool repeats = i > first;
      for (std::size_t file = 0; file < block.size(); ++file) {
        repeats = repeats && values[file] == block[file][offset + i];
        values[file] = block[file][offset + i];
      }
      plane[i] = repeats ? plane[i - 1] : convert_(values.data());
    }
  });
}

void MaterialMap::evaluatePlane(Index index, MaterialPlane& plane) const {
  const Index columns = grid_.size[2];
  pseudodiff::forEachRange(grid_.size[1], columns * workOfSample, [&](Index first, Index end) {
    for (Index j = first; j < end; ++j)
      for (Index k = 0; k < columns; ++k) plane[j * columns + k] = formula_(grid_.positionOf({index, j, k}));
  });
}

void MaterialMap::forEachPlane(const std::vector<Index>& planes, const PlaneVisitor& visit) const {
  if (reader_) return reader_(planes, visit);
  const Index blockPlanes = planesPerRead(grid_.planeSize(), sizeOf(planes));
  std::vector<std::vector<double>> block(files_.size());
  Range held;
  MaterialPlane plane(planes.empty() ? 0 : grid_.planeSize());
  for (const Index index : planes) {
    if (!held.holds(index)) {
      held = {index, *(std::lower_bound(planes.begin(), planes.end(), index + blockPlanes) - 1) + 1};
      for (auto& values : block) values = std::vector<double>();
      Box box = Box::slab(grid_.shape(), held.first, held.count());
      for (int axis = 0; axis < box.axes(); ++axis) box.first[axis] += first_[axis];
      for (std::size_t file = 0; file < files_.size(); ++file) block[file] = files_[file]->read(box);
    }
    if (formula_)
      evaluatePlane(index, plane);
    else
      convertPlane(block, (index - held.first) * grid_.planeSize(), plane);
    visit(index, plane);
  }
}

void MaterialMap::forEachPlane(Range planes, const PlaneVisitor& visit) const {
  std::vector<Index> list(planes.count());
  std::iota(list.begin(), list.end(), planes.first);
  forEachPlane(list, visit);
}

}  // namespace helmholtz
