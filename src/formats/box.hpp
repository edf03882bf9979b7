// Boxes of array indices, in the user's axis order. Values over a box are in C order: last axis fastest.
#pragma once

#include <string>
#include <vector>

#include "support/numbers.hpp"

namespace helmholtz {

using pseudodiff::Complex;
using pseudodiff::Index;
using pseudodiff::sizeOf;

// Samples along each axis.
using ArrayShape = std::vector<Index>;

inline Index samplesIn(const ArrayShape& shape) {
  Index samples = 1;
  for (const Index length : shape) samples *= length;
  return samples;
}

// As "500 x 174".
inline std::string shapeText(const ArrayShape& shape) {
  std::string text;
  for (const Index length : shape) text += (text.empty() ? "" : " x ") + std::to_string(length);
  return text;
}

// One to three axes. An empty box is normal.
struct Box {
  std::vector<Index> first;
  ArrayShape count;

  static Box whole(const ArrayShape& shape) { return {std::vector<Index>(shape.size(), 0), shape}; }

  // Whole planes of the first axis.
  static Box slab(const ArrayShape& shape, Index firstPlane, Index planes) {
    Box box = whole(shape);
    box.first[0] = firstPlane;
    box.count[0] = planes;
    return box;
  }

  int axes() const { return static_cast<int>(count.size()); }
  Index end(int axis) const { return first[axis] + count[axis]; }
  Index size() const { return samplesIn(count); }
  bool empty() const { return size() == 0; }
};

}  // namespace helmholtz
