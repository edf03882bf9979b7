// The MATSHELL around the Helmholtz operator.
#pragma once

#include <optional>

#include "grid/dmda_layout.hpp"
#include "grid/slab_map.hpp"
#include "operator/product.hpp"

namespace pseudodiff {

class HelmholtzShell {
 public:
  static OwnedMat create(DM da);
  // Null if `matrix` is not ours.
  static HelmholtzShell* find(Mat matrix);

  const DmdaLayout& layout() const { return layout_; }
  const std::shared_ptr<SlabMap>& map() const { return map_; }

  // Marks the matrix as changed.
  Coefficients& edit();
  // Collective.
  const Coefficients& prepared();
  Product& product();

 private:
  explicit HelmholtzShell(DM da);

  Mat matrix_ = nullptr;  // owns this object, and keeps the DMDA and its communicator alive
  DmdaLayout layout_;
  std::shared_ptr<SlabMap> map_;
  Coefficients coefficients_;
  std::optional<Product> product_;  // there while the coefficients are prepared
};

}  // namespace pseudodiff
