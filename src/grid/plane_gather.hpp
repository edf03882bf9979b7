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

  // Collective. Value is real or complex, in either precision.
  template <class Value>
  void fetch(const Value* slab, std::vector<Value>& halo) const {
    halo.resize(haloSize());
    fetchBytes(slab, halo.data(), sizeof(Value));
  }
  void fetchBytes(const void* slab, void* halo, Index bytesPerValue) const;
  Index haloSize() const { return sizeOf(foreign_) * slabs_.planeSize(); }

  // Plane z, which is this rank's or was wanted.
  template <class Value>
  const Value* plane(Index z, const Value* slab, const std::vector<Value>& halo) const {
    return planeIn(z, slab, halo.data());
  }
  template <class Pointer>
  Pointer planeIn(Index z, Pointer slab, Pointer halo) const {
    if (slabs_.holds(z)) return slab + (z - slabs_.firstPlane()) * slabs_.planeSize();
    return halo + slotOf(z) * slabs_.planeSize();
  }

 private:
  Index slotOf(Index z) const;

  Slabs slabs_;
  std::vector<Index> foreign_;  // rising
  OwnedSF forest_;              // one root or leaf per plane
};

}  // namespace pseudodiff
