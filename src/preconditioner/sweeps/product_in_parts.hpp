// The operator's product with a field, for a reader that goes through the slab once. Our own operator makes
// it a part at a time, which spares a whole vector.
#pragma once

#include "operator/shell.hpp"
#include "preconditioner/method.hpp"

namespace pseudodiff {

template <class Value>
class ProductInParts {
 public:
  // Both outlive this. `store` grows as needed.
  ProductInParts(const Slabs& slabs, ZeroedArray<Value>& store) : slabs_(slabs), store_(store) {}

  // Collective. The reader will come in steps of so many planes.
  void start(const TrueOperator& product, const Value* u, bool transposed, Index step) {
    if constexpr (complexPetsc) {
      if (product.shell != nullptr) {
        own_ = &product.shell->product<RealOf<Value>>(product.withDensity);
        if (transposed) {
          endPlane_ = slabs_.planes();
          return own_->applyTransposed(u, store_.atLeast(slabs_.localSize()), false);
        }
        own_->fetchHalo(u_ = u);
        const Index wanted = std::max(leastPlanes, slabs_.planes() / mostParts);
        partPlanes_ = std::min((wanted + step - 1) / step * step, slabs_.planes());
        store_.atLeast(partPlanes_ * slabs_.planeSize());
        return;
      }
    }
    if constexpr (std::is_same_v<Value, Complex>)
      product.whole(u, store_.atLeast(slabs_.localSize()), transposed);
    endPlane_ = slabs_.planes();
  }

  // Makes these planes of the slab ready.
  void reach(Index firstPlane, Index planes) {
    if (firstPlane + planes <= endPlane_) return;
    firstPlane_ = firstPlane;
    endPlane_ = std::min(firstPlane + partPlanes_, slabs_.planes());
    if constexpr (complexPetsc) own_->applyToPlanes(u_, firstPlane_, endPlane_ - firstPlane_, store_.data());
  }

  const Value* at(Index local) const { return &store_[local - firstPlane_ * slabs_.planeSize()]; }

 private:
  // Each part starts the stencil's rings anew, which costs as much as a few planes.
  static constexpr Index leastPlanes = 32, mostParts = 6;

  const Slabs& slabs_;
  ZeroedArray<Value>& store_;
  Product<RealOf<Value>>* own_ = nullptr;
  const Value* u_ = nullptr;
  Index partPlanes_ = 0, firstPlane_ = 0, endPlane_ = 0;
};

}  // namespace pseudodiff
