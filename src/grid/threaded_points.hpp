// Slabs::forEachPoint on this rank's threads.
#pragma once

#include "grid/slabs.hpp"
#include "support/threads.hpp"

namespace pseudodiff {

// Calls visit(local index of its first point, y, z) for each line along x.
template <class Visit>
void forEachLineOnThreads(const Slabs& slabs, Visit&& visit) {
  const Index nx = slabs.shape()[0], ny = slabs.shape()[1];
  forEachRange(slabs.planes() * ny, nx, [&](Index first, Index end) {
    for (Index line = first; line < end; ++line) visit(line * nx, line % ny, slabs.firstPlane() + line / ny);
  });
}

template <class Visit>
void forEachPointOnThreads(const Slabs& slabs, Visit&& visit) {
  forEachLineOnThreads(slabs, [&, nx = slabs.shape()[0]](Index start, Index y, Index z) {
    for (Index x = 0; x < nx; ++x) visit(start + x, Shape{x, y, z});
  });
}

}  // namespace pseudodiff
