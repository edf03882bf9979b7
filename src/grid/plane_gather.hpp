// Copies of other ranks' planes: the halo of a stencil, however thin the slabs are.
#pragma once

#include "grid/slabs.hpp"
#include "support/handles.hpp"

namespace pseudodiff {

class PlaneGather {
 public:
  PlaneGather() = default;
  // Collective. `wanted` may repeat planes and include this rank's own.
  PlaneGather(const Slabs& slabs, std::vector<Index> wanted);
  PlaneGather(const PlaneGather&) = delete;
  PlaneGather& operator=(PlaneGather&&) = default;

  // Collective. Value is double or complex double.
  template <class Value>
  void fetch(const Value* slab, std::vector<Value>& halo) const {
    halo.resize(sizeOf(foreign_) * slabs_.planeSize());
    fetchDoubles(slab, halo.data(), std::is_same_v<Value, double> ? 1 : 2);
  }

  // Plane z, which is this rank's or was wanted.
  template <class Value>
  const Value* plane(Index z, const Value* slab, const std::vector<Value>& halo) const {
    if (slabs_.holds(z)) return slab + (z - slabs_.firstPlane()) * slabs_.planeSize();
    return halo.data() + slotOf(z) * slabs_.planeSize();
  }

 private:
  Index slotOf(Index z) const;
  void fetchDoubles(const void* slab, void* halo, Index doublesPerValue) const;

  Slabs slabs_;
  std::vector<Index> foreign_;  // rising
  OwnedSF forest_;              // one root or leaf per plane
};

}  // namespace pseudodiff
