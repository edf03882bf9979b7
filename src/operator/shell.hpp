// The MATSHELL around the Helmholtz operator.
#pragma once

#include <optional>
#include <tuple>

#include "grid/dmda_layout.hpp"
#include "grid/slab_map.hpp"
#include "operator/product.hpp"

namespace pseudodiff {

class HelmholtzShell {
 public:
  static OwnedMat create(DM da);
  static OwnedMat create(MPI_Comm comm, int dimension, const Shape& shape);
  // Null if `matrix` is not ours.
  static HelmholtzShell* find(Mat matrix);

  // Null if it was made without one.
  DM da() const;
  OwnedVec newVector(bool single) const;
  const DmdaLayout& layout() const { return layout_; }
  const std::shared_ptr<SlabMap>& map() const { return map_; }

  // Marks the matrix as changed.
  Coefficients& edit();
  // Both are collective.
  const Coefficients& prepared();
  template <class Real>
  Product<Real>& product() {
    prepared();
    auto& product = std::get<std::optional<Product<Real>>>(products_);
    return product ? *product : product.emplace(coefficients_);
  }

  // Of what MatCreateVecs makes.
  bool makesSingleVectors = false;

 private:
  HelmholtzShell(DmdaLayout layout, std::shared_ptr<SlabMap> map);
  static OwnedMat wrap(std::unique_ptr<HelmholtzShell> shell, DM da);

  Mat matrix_ = nullptr;  // owns this object, and keeps its communicator alive
  DmdaLayout layout_;
  std::shared_ptr<SlabMap> map_;
  Coefficients coefficients_;
  bool prepared_ = false;
  std::tuple<std::optional<Product<float>>, std::optional<Product<double>>> products_;
};

}  // namespace pseudodiff
