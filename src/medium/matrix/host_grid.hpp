// The grid behind a host's vectors, and how it numbers the points.
#pragma once

#include <petscdm.h>

#include "grid/slab_map.hpp"

namespace pseudodiff {

class HostGrid {
 public:
  // All are collective. Axes of one point are dropped, so that a flat 3D grid is still shared by all ranks.
  explicit HostGrid(DM da);
  // Natural order with the first size fastest, of which this rank holds `localSize` entries.
  HostGrid(MPI_Comm comm, const std::vector<Index>& sizes, Index localSize);
  // Any order. `natural` holds x + nx (y + ny z) for this rank's entries, and `pointOf` knows every column
  // that its rows touch.
  HostGrid(MPI_Comm comm, const std::vector<Index>& sizes, const std::vector<Index>& natural,
           std::function<Shape(Index global)> pointOf);

  const std::shared_ptr<const SlabMap>& map() const { return map_; }
  MPI_Comm comm() const { return map_->slabs().comm(); }
  const Shape& shape() const { return shape_; }
  int dimension() const { return static_cast<int>(places_.size()); }
  // Where the host's axis lies in the Shape; -1 if it was dropped.
  int placeOf(int hostAxis) const { return places_[hostAxis]; }

  // Remembers the last point found, since the next one usually follows it along x.
  struct Cursor {
    Index global = -1, lineEnd = -1;
    Shape point{};
  };
  const Shape& locate(Index global, Cursor& cursor) const {
    if (global == cursor.global + 1 && global < cursor.lineEnd)
      ++cursor.global, ++cursor.point[0];
    else
      cursor = search(global);
    return cursor.point;
  }

 private:
  void placeWholeAxes(const std::vector<Index>& sizes);
  void placeAxes(const std::vector<std::vector<Index>>& hostStarts);
  Cursor search(Index global) const;

  Shape shape_{1, 1, 1};
  // Where the blocks start along each axis. Points are numbered block by block, as in a DMDA.
  std::array<std::vector<Index>, 3> starts_{{{0, 1}, {0, 1}, {0, 1}}};
  std::function<Shape(Index)> pointOf_;  // in place of the blocks
  std::vector<int> places_;
  std::shared_ptr<const SlabMap> map_;
};

}  // namespace pseudodiff
